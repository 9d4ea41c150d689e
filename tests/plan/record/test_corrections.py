"""A corrected name, licence or remark changes nothing else, and nothing brings the old one back."""

import datetime
import io

import openpyxl
import pytest

from tests.plan.record.conftest import BY_HAND_KW, COLUMNS, HOME, VICTIM, new

LICENSED = f"{COLUMNS},licence"
EDITION = ("--edition", "Next")


def correct(desk, station, *changes):
    return desk.done("correct", station, *changes, "--reason", "Misspelt", "--json").json


def refusal(desk, station, *changes):
    return desk.not_allowed("correct", station, *changes, "--reason", "Misspelt")


def labels(desk):
    return [(s["id"], s["name"], s["licence"]) for s in desk.stations("--administration", "SUI")]


def statuses(row):
    return {each["plan"]: each["status"] for each in row["standing"]}


def test_station_keeps_its_id_record_and_allowance(pair):
    desk, before = pair.desk, pair.check("HOME", "--power", "2kW")
    boundaries = desk.sql("SELECT station_id, since, boundaries FROM recorded_stations")
    (row,) = correct(desk, "home", "--name", "Heim", "--licence", "L-1")["stations"]
    correct(desk, "VICTIM", "--name", "Vittima")
    assert (row["id"], statuses(row)) == (1, {"ge75": "on-record"})
    assert row["standing"][0]["recorded"]["name"] == "Heim"
    assert desk.sql("SELECT station_id, since, boundaries FROM recorded_stations") == boundaries
    after = pair.check("Heim", "--power", "2kW")
    assert after["max_power_kw"] == before["max_power_kw"] == BY_HAND_KW
    assert [note["code"] for note in after["notes"]] == [note["code"] for note in before["notes"]]
    assert [station["name"] for station in after["inputs"]["others"]] == ["Vittima"]
    assert "Correction of HOME. Misspelt" in desk.done("log", "--subject=station", "--id=1").out
    desk.done("verify")


def test_any_other_change_needs_a_case(pair):
    for change in (("--power", "5kW"), ("--site=47,8",), ("--name", "Heim", "--network", "N")):
        assert "needs a case" in refusal(pair.desk, "HOME", *change)
    assert "--reason" in pair.desk.refused("correct", "HOME", "--name", "Heim")
    assert "nothing to correct" in pair.desk.refused("correct", "HOME", "--name=HOME", "--reason=x")
    assert "needs a name" in pair.desk.refused("correct", "HOME", "--name=", "--reason=x")
    assert "Did you mean" in pair.desk.refused("correct", "HOMME", "--name=Heim", "--reason=x")


def test_remark_is_internal_and_under_the_trail(pair):
    desk, before = pair.desk, pair.check("HOME", "--power", "2kW")
    correct(desk, "HOME", "--remark", "Owner in arrears")
    assert pair.check("HOME", "--power", "2kW")["inputs"] == before["inputs"]
    pair.imported(HOME)
    assert desk.stations("--name", "HOME")[0]["remark"] == "Owner in arrears"
    desk.done("export", "list.xlsx")
    sheet = openpyxl.load_workbook(io.BytesIO((desk.folder / "list.xlsx").read_bytes())).active
    assert not {"id", "remark", "Owner in arrears"} & {c for row in sheet.values for c in row}
    assert correct(desk, "HOME", "--remark", "")["stations"][0]["remark"] is None
    desk.sql("""UPDATE station_corrections SET corrections = '{"remark": "Forged"}'""")
    assert "in remark" in desk.run("verify").out


def test_day_and_night_are_renamed_together_but_keep_a_licence_each(geneva):
    rows = (f"{HOME},D,day", f"{HOME},N,night", f"{VICTIM},,always")
    geneva.fixed(*rows, columns=f"{LICENSED},period")
    correct(geneva.desk, "HOME", "--select", "period=day", "--name", "Heim", "--licence", "T")
    assert labels(geneva.desk) == [(1, "Heim", "T"), (2, "Heim", "N")]
    assert geneva.imported(*rows, columns=f"{LICENSED},period")["unchanged"] == 3
    correct(geneva.desk, "Heim", "--select", "licence=T", "--licence", "N")
    correct(geneva.desk, "Heim", "--name", "Daheim")
    assert labels(geneva.desk) == [(1, "Daheim", "N"), (2, "Daheim", "N")]


@pytest.mark.parametrize("approved_first", [False, True])
def test_pending_case_goes_on_with_its_agreement(geneva, approved_first):
    geneva.fixed(f"{HOME},OLD", f"{VICTIM},", columns=LICENSED)
    desk = geneva.desk
    text = 'station = "HOME"\npower_kw = 4\nlicence = "OLD"\n[select]\nlicence = "OLD"\n'
    number = geneva.opened(desk.write("proposal.toml", text))
    geneva.agrees(number, "I", "--max-power", "3kW")
    if approved_first:
        desk.done("case", "approve", number, "--max-power", "3kW")
    assert correct(desk, "HOME", "--name", "Hiem", "--licence", "NEW")["cases"] == [number]
    correct(desk, "Hiem", "--name", "Heim")
    correct(desk, "VICTIM", "--name", "Vittima")
    assert "Heim" in desk.done("case", "list").out
    notes = geneva.check("Heim", "--power", "2kW")["notes"]
    assert "station-in-pending-case" in [note["code"] for note in notes]
    if not approved_first:
        assert desk.done("case", "recheck", number, "--json").json["revision"] == 1
        desk.done("case", "approve", number, "--max-power", "3kW")
    desk.done("case", "apply", number)
    correct(desk, "Heim", "--name", "Daheim")
    (row,) = desk.stations("--administration", "SUI")
    assert (row["id"], row["name"], row["licence"], row["power_kw"]) == (1, "Daheim", "NEW", 3)
    assert statuses(row) == {"ge75": "on-record"}
    assert [(t["administration"], t["max_power_kw"]) for t in row["agreed_terms"]] == [("I", 3)]
    assert geneva.check("Daheim", "--power", "4kW")["inputs"]["agreed_caps"][0]["case"] == number
    assert "HOME" in desk.sql("SELECT proposal FROM case_revisions")[0][0]
    desk.done("verify")


@pytest.mark.parametrize(
    ("proposal", "left"),
    [
        (("HOME", "--remove"), []),
        (("HOME", "--frequency", "1530kHz"), [(1, "Heim", "L")]),
        (new("HOME", "47,7.67", "0.01kW", "--period=day"), [(1, "Heim", "L"), (3, "Heim", "L")]),
    ],
)
def test_other_kinds_of_case_do_not_bring_the_old_name_back(geneva, proposal, left):
    geneva.fixed(f"{HOME},night", f"{VICTIM},always", columns=f"{COLUMNS},period")
    number = geneva.opened(*proposal)
    correct(geneva.desk, "HOME", "--name", "Heim", "--licence", "L")
    assert geneva.applied(number)["revision"] == 1
    assert labels(geneva.desk) == left


def test_neighbours_case_goes_on_with_our_answer(pair):
    desk = pair.desk
    desk.done("office", "set", "--administration", "I")
    desk.done("case", "receive", "HOME", "--power", "4kW", "--published", datetime.date.today())
    desk.acting("head").done("case", "answer", 1, "agreed", "--max-power", "3kW")
    correct(desk, "HOME", "--name", "Heim")
    correct(desk, "VICTIM", "--name", "Vittima")
    desk.acting("planner").done("case", "apply", 1)
    (row,) = desk.stations("--administration", "SUI")
    assert (row["name"], row["power_kw"], statuses(row)) == ("Heim", 3, {"ge75": "on-record"})
    desk.done("verify")


def test_case_of_a_new_namesake_keeps_its_station(geneva):
    geneva.fixed(HOME, VICTIM, "Heim,SUI,1530,47,7.67,1,short-vertical")
    number = geneva.opened("Heim", "--power", "0.5kW")
    assert correct(geneva.desk, "HOME", "--name", "Heim")["cases"] == []
    geneva.applied(number)
    assert [s["power_kw"] for s in geneva.desk.stations("--name", "Heim")] == [1, 0.5]


@pytest.mark.parametrize("options", [(), EDITION])
@pytest.mark.parametrize(
    ("name", "licence"), [("HOME", "OLD"), ("HOME", None), ("Heim", "OLD"), ("Heim", "NEW")]
)
def test_list_with_the_old_or_new_name_doubles_nothing(geneva, options, name, licence):
    geneva.fixed(f"{HOME},OLD", f"{VICTIM},", columns=LICENSED)
    correct(geneva.desk, "HOME", "--name", "Heim", "--licence", "NEW")
    row = HOME.replace("HOME", name)
    rows, columns = ((f"{row},{licence}", f"{VICTIM},"), LICENSED) if licence else ((row,), COLUMNS)
    result = geneva.imported(*rows, columns=columns, options=options)
    assert (result["added"], result["changed"]) == (0, 0)
    is_told = "corrected-name" in [note["code"] for note in result["notes"]]
    assert is_told == (licence != "NEW")
    assert labels(geneva.desk) == [(1, "Heim", "NEW")]
    assert geneva.desk.stations("--name", "Heim")[0]["standing"][0]["recorded"]["name"] == "Heim"


def test_old_name_can_pass_to_another_station(pair):
    correct(pair.desk, "HOME", "--name", "Heim")
    elsewhere = "HOME,SUI,1089,46.2,9.0,1,short-vertical"
    assert pair.imported(HOME.replace("HOME", "Heim"), elsewhere)["added"] == 1
    assert pair.imported(elsewhere)["unchanged"] == pair.imported(HOME)["unchanged"] == 1
    assert sorted(labels(pair.desk)) == [(1, "Heim", None), (3, "HOME", None)]


def test_two_stations_do_not_become_one_nor_one_two(geneva):
    others = ("Same,SUI,1089,46.2,9", "Beside,SUI,1098,46.2,9", "Pair,SUI,1530,46.2,9")
    others += ("Pair,SUI,1539,47,7",)
    geneva.fixed(HOME, VICTIM, *(f"{each},1,short-vertical" for each in others))
    geneva.opened(*new("Planned", "46.5,8", "0.01kW"))
    for name in ("same", "Beside", "Planned"):
        assert "one station with" in refusal(geneva.desk, "HOME", "--name", name)
    select = ("--select", "frequency_khz=1530")
    assert "needs a case" in refusal(geneva.desk, "Pair", *select, "--name", "Single")


def test_standing_under_each_plan(pair):
    pair.desk.done("plan", "load", "copenhagen-1948")
    pair.imported(HOME.replace(",1,", ",2,"), "Late,SUI,1530,46.2,9,1,short-vertical")
    rows = {row["name"]: row for row in pair.desk.stations()}
    assert {name: statuses(row)["ge75"] for name, row in rows.items()} == {
        "HOME": "differs",
        "VICTIM": "on-record",
        "Late": "not-on-record",
    }
    assert statuses(rows["HOME"])["copenhagen-1948"] == "keeps-no-record"
    (recorded,) = [each["recorded"] for each in rows["HOME"]["standing"] if each["recorded"]]
    assert (rows["HOME"]["id"], recorded["power_kw"]) == (1, 1)
