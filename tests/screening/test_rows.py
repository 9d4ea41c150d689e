"""Each row is judged as `check` judges the proposal that a planner would type for it."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.plan.record.conftest import COLUMNS, HOME, VICTIM, new

TIMED = f"{COLUMNS},period,hours_utc,emrp_kw"
AT_HOME = "HOME,SUI,1089,47,7.67"


def screened(office, *rows, columns=COLUMNS, options=()):
    """The proposals in the order of the list."""
    name = office.desk.write("circular.csv", "\n".join([columns, *rows, ""]))
    outcome = office.desk.run("screen", name, *options, "--json")
    assert outcome.status in (0, 1), outcome.err
    return sorted(outcome.json["proposals"], key=lambda each: each["row"])


def gist(result):
    return result["verdict"], result["max_power_kw"], result["administrations_to_ask"]


def needs_answer(checked):
    side = checked["our_side"]
    return side["effect"] != "not-affected" or any(
        doubt["verdict"] != "compliant" for doubt in side["doubts"]
    )


def codes(proposal):
    return [note["code"] for note in proposal["notes"]]


@st.composite
def rows_with_their_options(draw):
    name = draw(st.sampled_from(["HOME", "NEW"]))
    frequency = draw(st.sampled_from([1089, 1098] if name == "NEW" else [1089]))
    latitude = draw(st.sampled_from([47, 46.8]))
    power, emrp = draw(st.sampled_from([(0.2, ""), (1.1, ""), (5, ""), ("", 3), (1, 2)]))
    antenna = draw(st.sampled_from(["short-vertical", "vertical:138m", "directional"]))
    period, hours = draw(
        st.sampled_from([("always", ""), ("day", ""), ("night", ""), ("always", "1800-2300")])
    )
    row = f"{name},SUI,{frequency},{latitude},7.67,{power},{antenna},{period},{hours},{emrp}"
    options = [name, "--site", f"{latitude},7.67", "--antenna", antenna, "--period", period]
    options += ["--add", "--administration", "SUI"] * (name == "NEW")
    options += ["--frequency", f"{frequency}kHz"]
    options += ["--power", f"{power}kW"] * bool(power) + ["--emrp", f"{emrp}kW"] * bool(emrp)
    return row, options + ["--hours-utc", hours] * bool(hours)


@settings(max_examples=5, suppress_health_check=list(HealthCheck))
@given(st.lists(rows_with_their_options(), min_size=2, max_size=3))
def test_a_row_fares_as_its_check_does_whatever_else_the_list_holds(italy, drawn):
    found = screened(italy, *(row for row, _ in drawn), columns=TIMED)
    for proposal, (row, options) in zip(found, drawn, strict=True):
        checked = italy.check(*options)
        assert gist(proposal) == gist(checked), row
        assert proposal["affects_us"] == needs_answer(checked), row
        assert proposal["our_max_power_kw"] == checked["our_side"]["max_power_kw"], row


def test_rows_that_an_import_takes_as_contradictions_or_repeats_are_each_judged(italy):
    hours = f"{COLUMNS},Time (UTC)"
    rows = [f"{AT_HOME},{kw},short-vertical,{span}" for kw, span in VARIANTS]
    found = screened(italy, *rows, columns=hours)
    for proposal, (kw, span) in zip(found, VARIANTS, strict=True):
        assert gist(proposal) == gist(
            italy.check("HOME", "--power", f"{kw}kW", "--hours-utc", span)
        )
    assert [codes(each) for each in found] == [["rows-contradict"]] * 3
    repeats = screened(italy, HOME, HOME)
    assert [codes(each) for each in repeats] == [["row-repeated"]] * 2


VARIANTS = [(5, "1800-2300"), (0.5, "1900-2100"), (5, "1000-2000")]


def test_day_and_night_columns_give_a_proposal_each(italy):
    columns = "name,administration,frequency_khz,latitude,longitude,Day power kW,Night power kW"
    found = screened(italy, f"{AT_HOME},2,5", columns=columns)
    by_period = {each["after"]["period"]: gist(each) for each in found}
    assert by_period == {
        "day": gist(italy.check("HOME", "--period", "day", "--power", "2kW")),
        "night": gist(italy.check("HOME", "--period", "night", "--power", "5kW")),
    }


def test_one_row_for_a_station_s_day_and_night_entries_changes_each(geneva):
    entries = [f"{HOME},day", f"{AT_HOME},0.5,short-vertical,night", f"{VICTIM},always"]
    geneva.fixed(*entries, columns=f"{COLUMNS},period")
    found = screened(geneva, f"{HOME},always", columns=f"{COLUMNS},period")
    assert {each["after"]["period"]: gist(each) for each in found} == {
        period: gist(geneva.check("HOME", "--select", f"period={period}", "--power", "1kW"))
        for period in ("day", "night")
    }


def test_a_row_that_repeats_the_register_is_judged_from_the_record(italy):
    raised = f"{AT_HOME},4.3,short-vertical"
    italy.imported(raised)
    (proposal,) = screened(italy, raised)
    assert gist(proposal) == gist(italy.check("HOME"))
    assert (proposal["effect"], codes(proposal)) == ("affected", ["entry-differs-from-record"])


def test_an_empty_cell_lifts_the_hours_and_leaves_the_antenna_unknown(geneva):
    geneva.fixed(f"{HOME},always,1000-1200,", f"{VICTIM},always,,", columns=TIMED)
    (proposal,) = screened(geneva, f"{AT_HOME},4.3,,always,,", columns=TIMED)
    options = ("--power", "4.3kW", "--hours-utc", "0000-2400")
    checked = geneva.check("HOME", *options, "--antenna", "assumed-short-vertical")
    assert gist(proposal) == gist(checked)
    assert proposal["verdict"] == "needs-coordination"


def test_a_second_transmitter_gets_no_credit_for_the_one_that_stays(geneva):
    licensed = f"{COLUMNS},licence"
    geneva.fixed(f"{HOME},L1", f"{VICTIM},", columns=licensed)
    retuned = "HOME,SUI,1098,47,7.67,1,short-vertical,L1"
    (alone,) = screened(geneva, retuned, columns=licensed)
    _, beside = screened(geneva, f"{HOME},L1", retuned, columns=licensed)
    assert (alone["proposal"]["action"], beside["proposal"]["action"]) == ("change", "add")


def test_a_row_with_a_name_that_was_corrected_means_that_station(italy):
    italy.desk.done("correct", "HOME", "--name", "HEIM", "--reason", "Spelling")
    (proposal,) = screened(italy, HOME)
    assert (proposal["name"], proposal["affects_us"]) == ("HEIM", False)


def test_under_rio_a_row_fares_as_its_check_does(desk):
    desk.in_rio().done("office", "set", "--administration", "ARG")
    rows = "name,administration,frequency_khz,latitude,longitude,power_kw\n"
    desk.write("circular.csv", rows + "VILLA EJEMPLO,URG,1180,-33,-56,10\n")
    (proposal,) = desk.run("screen", "circular.csv", "--json").json["proposals"]
    checked = desk.run("check", "VILLA EJEMPLO", "--power", "10kW", "--json").json
    assert gist(proposal) == gist(checked)
    assert {s["name"] for s in proposal["own_stations"]} == {
        s["name"] for s in checked["own_stations"]
    }


@pytest.mark.parametrize(
    ("columns", "held", "row", "said"),
    [
        ("audio_class", [f"{HOME},D"], f"{HOME},A", "audio class"),
        (
            "hours_utc,days,season",
            [f"{HOME},0100-0200,,2020-01-01/2990-01-01"],
            f"{HOME},0100-0200,,",
            "has a season",
        ),
        ("hours_utc", [f"{HOME},0100-0200", f"{HOME},0500-0600"], f"{HOME},0100-0600", "several"),
    ],
)
def test_what_no_proposal_can_say_is_not_judged_and_not_harmless(geneva, columns, held, row, said):
    geneva.imported(*held, columns=f"{COLUMNS},{columns}")
    geneva.desk.done("office", "set", "--administration", "I")
    filled = held[0].replace("HOME", "OTHER")  # an empty column is not read at all
    proposal, _ = screened(geneva, row, filled, columns=f"{COLUMNS},{columns}")
    assert (proposal["verdict"], proposal["affects_us"]) == ("undetermined", True)
    assert said in proposal["problem"]["text"]


def test_a_stricter_partner_does_not_hide_our_doubts(geneva):
    """Germany's station beside the site is swamped. That must change nothing for Italy."""
    geneva.fixed(VICTIM, "FAR,E,1089,40.5,-3.7,50,short-vertical")
    geneva.desk.done("office", "set", "--administration", "I")
    proposal = new("NEW", "47,7.67", "0.1kW")
    alone = geneva.check(*proposal)["our_side"]
    geneva.imported("NEAR,D,1089,47.8,8,1,short-vertical")
    assert geneva.check(*proposal)["our_side"] == alone
    assert alone["safe_power_kw"] < alone["max_power_kw"]
