"""No import, exception, removal or series of small steps gets round an agreement."""

import pytest

from tests.plan.record.conftest import BY_HAND_KW, COLUMNS, HOME, VICTIM, asked, new

ITALY = ("needs-coordination", ["I"])
AUSTRIAN = "THIRD,AUT,1089,48.08,14.33,20,short-vertical"
BILATERAL = """id = "bilateral"
title = "Bilateral cap"
channel_list = "none"

[[rules]]
id = "cap"
kind = "power-cap"
source = "Art. 1"
scope = "{scope}"
max_power_kw = {kw}
"""


def home(power_kw):
    return HOME.replace(",1,", f",{power_kw},")


def load_bilateral(geneva, kw, scope="station"):
    text = BILATERAL.format(kw=kw, scope=scope)
    geneva.desk.done("plan", "load", geneva.desk.write("bilateral.toml", text))


def test_the_pair_gives_the_figures_worked_by_hand(pair):
    result = pair.check("HOME", "--power", "4.3kW")
    (victim,) = [s for f in result["findings"] for s in f.get("stations", ())]
    assert (asked(result), result["max_power_kw"]) == (ITALY, BY_HAND_KW)
    assert victim["usable_before_dbuv_m"] == pytest.approx(74.05, abs=0.01)
    assert victim["increase_db"] == pytest.approx(6.2, abs=0.05)


def test_imported_power_is_not_agreed_power(pair):
    dry_run = pair.imported(home(500), options=["--dry-run"])
    assert "raises or changes HOME" in dry_run["warnings"][0]
    pair.imported(home(500))
    result = pair.check("HOME", "--power", "499kW")
    assert (asked(result), result["max_power_kw"]) == (ITALY, BY_HAND_KW)
    assert "Italy has not been asked" in pair.desk.not_allowed(
        "case", "approve", pair.opened("HOME", "--power", "499kW")
    )
    assert pair.flagged() == {"HOME"}
    pair.applied(pair.opened("HOME", "--power", "1kW"))
    assert pair.flagged() == set()


@pytest.mark.parametrize("administration", ["SUI", "I"])
def test_station_off_the_record_hides_nothing(pair, administration):
    pair.imported(f"LATE,{administration},1089,46.2,9.0,300,short-vertical")
    result = pair.check("HOME", "--power", "50kW")
    assert asked(result) == ITALY
    assert result["max_power_kw"] <= 1.127
    assert result["references"][0]["not_on_record"] == ["LATE"] * (administration == "I")


def test_interferer_counts_with_the_lesser_of_record_and_register(geneva):
    geneva.fixed(HOME, VICTIM, AUSTRIAN)
    usual = geneva.check("HOME")["max_power_kw"]
    geneva.imported(AUSTRIAN.replace(",20,", ",2000,"))
    assert geneva.check("HOME")["max_power_kw"] <= usual
    geneva.imported(AUSTRIAN.replace(",20,", ",2,"))
    assert geneva.check("HOME")["max_power_kw"] < usual


def test_small_steps_add_up(geneva):
    geneva.fixed(HOME, VICTIM, AUSTRIAN)
    first = geneva.check("HOME")["max_power_kw"]
    geneva.applied(geneva.opened("HOME", "--power", f"{first}kW"))
    second = geneva.check("HOME", "--power", f"{first * 1.01}kW")
    assert (asked(second), second["max_power_kw"]) == (("needs-coordination", ["AUT"]), first)
    assert geneva.check("HOME")["verdict"] == "compliant"


def test_a_plan_can_measure_each_step_by_itself(geneva):
    geneva.desk.done("plan", "copy", "ge75", "own.toml")
    text = (geneva.desk.folder / "own.toml").read_text(encoding="utf-8")
    geneva.desk.write("own.toml", text.replace("step_by_step = false", "step_by_step = true"))
    geneva.desk.done("plan", "load", "own.toml")
    geneva.fixed(HOME, VICTIM)
    geneva.applied(geneva.opened("HOME", "--power", "1.12kW"))
    assert geneva.check("HOME", "--power", "1.25kW")["verdict"] == "compliant"


def test_open_cases_for_new_stations_add_up(geneva):
    geneva.fixed(HOME, VICTIM, AUSTRIAN)
    alone = geneva.check(*new("A", "46.8,7.2", "1W"))["max_power_kw"]
    sites = {"A": "46.8,7.2", "B": "46.85,7.25"}
    numbers = [geneva.opened(*new(n, site, f"{alone * 0.8}kW")) for n, site in sites.items()]
    geneva.desk.done("case", "approve", numbers[1])
    assert "If it is applied first, the verdict is needs-coordination" in " ".join(
        geneva.check(*new("A", "46.8,7.2", f"{alone * 0.8}kW"))["warnings"]
    )
    geneva.applied(numbers[0])
    assert "was not applied" in geneva.desk.not_allowed("case", "apply", numbers[1])


def test_one_partners_agreement_does_not_reset_anothers_baseline(geneva):
    geneva.fixed(HOME, VICTIM, AUSTRIAN)
    result = geneva.check("HOME")
    limits = {f["administration"]: f["max_power_kw"] for f in result["findings"] if "point" in f}
    number = geneva.opened("HOME", "--power", f"{limits['I']}kW")
    geneva.agrees(number, "AUT")
    geneva.applied(number)
    assert asked(geneva.check("HOME", "--power", f"{limits['I'] * 1.01}kW")) == ITALY


def test_agreement_starts_the_count_again(pair):
    number = pair.opened("HOME", "--power", "100kW")
    pair.agrees(number, "I")
    pair.applied(number)
    # HOME now is all of the usable field, so 0.5 dB more of that is 0.5 dB more power.
    assert pair.check("HOME")["max_power_kw"] == pytest.approx(100 * 10**0.05, rel=0.002)


def test_partners_cap_lasts_until_it_agrees_again(pair):
    number = pair.opened("HOME", "--power", "100kW")
    pair.agrees(number, "I", "--max-power", "80kW")
    pair.applied(number, "--max-power", "80kW")
    result = pair.check("HOME", "--power", "81kW")
    assert (asked(result), result["max_power_kw"]) == (ITALY, 80)
    assert "only up to 80 kW" in pair.desk.run("check", "HOME", "--power", "81kW").out
    assert asked(pair.check("HOME", "--antenna", "vertical:0.25wl")) == ITALY
    pair.desk.done("plan", "fix-reference", "ge75")
    assert pair.check("HOME")["max_power_kw"] == 80
    number = pair.opened("HOME", "--power", "85kW")
    pair.agrees(number, "I")
    pair.applied(number)
    assert pair.check("HOME", "--power", "86kW")["verdict"] == "compliant"
    pair.desk.done("verify")


def test_cap_outlasts_a_revision_down_to_it(pair):
    number = pair.opened("HOME", "--power", "100kW")
    pair.agrees(number, "I", "--max-power", "80kW")
    revised = pair.desk.write("less.toml", 'station = "HOME"\npower_kw = 80')
    pair.desk.acting("author").done("case", "recheck", number, revised)
    pair.desk.acting("head")
    pair.agrees(number, "I")
    pair.applied(number)
    assert pair.check("HOME")["max_power_kw"] == 80


@pytest.mark.parametrize("way_round", [("--plan", "bilateral"), ("--date", "1970-06-01")])
def test_no_other_plan_or_date_and_no_exception_stands_in_for_an_agreement(pair, way_round):
    load_bilateral(pair, 600)
    number = pair.opened("HOME", "--power", "500kW", *way_round)
    for excuse in ((), ("--exception", "Urgent")):
        assert "Italy has not been asked" in pair.desk.not_allowed(
            "case", "approve", number, *excuse
        )
    pair.agrees(number, "I")
    assert pair.applied(number)["verdict"] == "needs-coordination"
    assert pair.flagged() == set()


def test_exception_changes_the_register_alone(pair):
    load_bilateral(pair, 1)
    pair.applied(pair.opened("HOME", "--power", "1.1kW"), "--exception", "For a trial")
    result = pair.check("HOME", "--plan", "ge75")
    assert (result["inputs"]["before"]["power_kw"], result["max_power_kw"]) == (1.1, BY_HAND_KW)
    assert result["inputs"]["records"][0]["before"]["power_kw"] == 1


def test_network_cap_takes_the_greater_of_record_and_register(geneva):
    load_bilateral(geneva, 10, scope="network")
    geneva.fixed(HOME, VICTIM, "RELAY,SUI,1089,46.2,9.0,8,short-vertical")
    for imported_kw, left_kw in ((1, 2), (9, 1)):
        geneva.imported(f"RELAY,SUI,1089,46.2,9.0,{imported_kw},short-vertical")
        assert geneva.check("HOME", "--plan", "bilateral")["max_power_kw"] == left_kw


@pytest.mark.parametrize(
    "change", [("--remove",), ("--frequency", "1404kHz"), ("--power", "1W"), ("--period", "day")]
)
def test_no_case_takes_away_a_victims_protection(pair, change):
    pair.applied(pair.opened("VICTIM", *change))
    result = pair.check("HOME", "--power", "50kW")
    assert (asked(result), result["max_power_kw"]) == (ITALY, BY_HAND_KW)


def test_fixing_again_lists_what_it_raises(pair):
    fixed = pair.fixed(home(300))
    assert [(r["before"]["power_kw"], r["after"]["power_kw"]) for r in fixed["raised"]] == [
        (1, 300)
    ]
    assert "HOME" in fixed["warnings"][0]
    assert pair.check("HOME")["verdict"] == "compliant"


@pytest.mark.parametrize("name", ["HOME", "RENAMED"])
def test_editions_buy_no_power(pair, name):
    pair.applied(pair.opened("HOME", "--power", "1.127kW"))
    pair.imported(home(1.126).replace("HOME", name), VICTIM, options=["--edition", "Next"])
    assert pair.check(name)["max_power_kw"] <= 1.127


def test_edition_takes_off_what_it_lacks_in_its_countries_and_bands(geneva):
    long_wave, gone = "LONG,I,189,37.5,14,10,short-vertical", "GONE,I,999,45,9,1,short-vertical"
    geneva.fixed(HOME, VICTIM, AUSTRIAN, long_wave, gone)
    (edition,) = geneva.imported(VICTIM, options=["--edition", "Second"])["editions"]
    assert [station["name"] for station in edition["taken_off"]] == ["GONE"]
    assert geneva.check("HOME")["references"][0]["edition"] == "Second"
    geneva.desk.done("verify")


def test_edition_must_be_whole_and_have_a_reference(geneva):
    file = geneva.desk.write("new.csv", f"{COLUMNS}\n{HOME}\n")
    assert "fix the reference" in geneva.desk.refused("import", file, "--edition", "First")
    geneva.fixed(HOME, VICTIM)
    file = geneva.desk.write("new.csv", f"{COLUMNS}\n{HOME}\n{VICTIM.replace(',10,', ',ten,')}\n")
    assert "must be whole" in geneva.desk.refused(
        "import", file, "--edition", "Second", "--skip-invalid"
    )


def test_corrected_plan_retraces_the_boundaries_and_records_nothing(pair):
    pair.imported(home(500))
    pair.desk.done("plan", "copy", "ge75", "own.toml")
    text = (pair.desk.folder / "own.toml").read_text(encoding="utf-8")
    pair.desk.done("plan", "load", pair.desk.write("own.toml", text.replace("= 18", "= 36")))
    result = pair.check("HOME")
    assert (asked(result), len(result["inputs"]["boundaries"][0]["radii_km"])) == (ITALY, 36)
    pair.desk.done("verify")


@pytest.mark.parametrize(
    "corrections",
    [
        [("= 18", "= 36")],
        [("= 18", "= 36"), ("= 36", "= 18")],
        [('id = "usable-field"', 'id = "renamed"')],
    ],
)
def test_corrected_plan_lets_no_later_interference_shrink_a_boundary(
    pair, snapshot_now, corrections
):
    def radii_km():
        (entry,) = (e for e in snapshot_now().records["ge75"].entries if e.station.name == "VICTIM")
        (radii,) = (radii for _, period, radii in entry.boundaries if period == "night")
        return radii[:: len(radii) // 18]

    pair.imported("LOUD,HRV,1089,45.5,16,300,short-vertical", options=("--edition", "2"))
    recorded_km = radii_km()
    pair.desk.done("plan", "copy", "ge75", "own.toml")
    text = (pair.desk.folder / "own.toml").read_text(encoding="utf-8")
    for old, corrected in corrections:
        assert old in text
        text = text.replace(old, corrected)
        pair.desk.done("plan", "load", pair.desk.write("own.toml", text))
    assert radii_km() == pytest.approx(recorded_km, rel=0.01)


def test_empty_network_is_refused_with_the_way_to_leave_one(pair):
    proposal = pair.desk.write("leave.toml", 'station = "HOME"\nnetwork = ""\n')
    assert "To leave a network" in pair.desk.run("check", proposal).err


@pytest.mark.parametrize("others", [(), ("FAR,AUS,1098,-33.9,151.2,10,short-vertical",)])
def test_record_with_no_neighbour_decides_nothing_unless_it_is_complete(geneva, others):
    geneva.fixed(HOME, *others)
    result = geneva.check("HOME", "--power", "2000kW")
    assert (result["verdict"], result["max_power_kw"]) == ("undetermined", None)
    assert {"I", "F", "D"} <= set(result["references"][0]["nothing_on_record"])
    geneva.fixed(HOME, options=["--complete"])
    assert geneva.check("HOME", "--power", "2000kW")["verdict"] == "compliant"


def test_scan_and_audit_go_by_the_record_as_a_check_does(pair):
    pair.imported(home(500), "LATE,SUI,1089,46.2,9.0,300,short-vertical")
    channels = pair.desk.run("scan", "HOME", "--json").json["channels"]
    (own,) = [channel for channel in channels if channel["frequency_khz"] == 1089]
    assert (own["verdict"], own["max_power_kw"]) == ("needs-coordination", BY_HAND_KW)
    assert pair.flagged() == {"HOME", "LATE"}


def test_approval_of_another_revision_is_refused_with_the_difference(pair):
    number = pair.opened("HOME", "--power", "1.05kW")
    revised = pair.desk.write("more.toml", 'station = "HOME"\npower_kw = 1.1')
    pair.desk.acting("author").done("case", "recheck", number, revised)
    refusal = pair.desk.acting("head").not_allowed("case", "approve", number, "--revision", 1)
    assert "Revision 1: 1.05 kW" in refusal
    assert "Revision 2: 1.1 kW" in refusal
    pair.desk.done("case", "approve", number, "--revision", 2)


def test_naming_another_plan_does_not_drop_the_doubts_from_the_decision(geneva):
    load_bilateral(geneva, 600)
    geneva.fixed(HOME, VICTIM, "SECOND,I,1089,40.9,14.3,50,short-vertical")
    case = geneva.applied(geneva.opened("HOME", "--power", "1.1kW", "--plan", "bilateral"))
    assert case["decisions"][0]["doubts"][0]["max_power_kw"] < 2
