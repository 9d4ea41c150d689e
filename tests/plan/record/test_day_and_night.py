"""One proposal for day and night. By night HOME may have 1.127 kW, as worked out by hand.

By day only the ground wave counts, which is spent long before VICTIM, 650 km away.
"""

import json

import openpyxl
import pytest

from compliance.reports.check import seal
from tests.plan.record.conftest import BY_HAND_KW, COLUMNS, HOME, VICTIM, asked, new
from tests.support import within_db

LOUD_BY_DAY = ("HOME", "--power", "20kW", "--night-power", "1.1kW")
LOUD_BY_NIGHT_TOO = ("HOME", "--power", "20kW", "--night-power", "4kW")
BY_NIGHT = ("HOME", "--select", "period=night")


def parts(result):
    """The day's result and the night's."""
    return sorted([result, result["other_period"]], key=lambda p: p["inputs"]["after"]["period"])


def powers(office):
    return {s["period"]: s["power_kw"] for s in office.desk.stations() if s["name"] == "HOME"}


def test_full_power_by_day_passes_and_the_night_keeps_its_limit(pair):
    assert asked(pair.check("HOME", "--power", "20kW")) == ("needs-coordination", ["I"])
    result = pair.check(*LOUD_BY_DAY)
    day, night = parts(result)
    assert asked(result) == ("compliant", [])
    assert night["max_power_kw"] == BY_HAND_KW
    # Over wet soil the day's ground wave would reach Italy, so the part in doubt leads.
    assert result["safe_power_kw"] < result["inputs"]["after"]["power_kw"] == 20
    assert [p["inputs"]["before"]["power_kw"] for p in (day, night)] == [1, 1]
    assert [p["inputs"]["after"]["power_kw"] for p in (day, night)] == [20, 1.1]
    shown = pair.desk.run("check", *LOUD_BY_DAY).out
    assert "By day: COMPLIANT" in shown
    assert "By night: COMPLIANT" in shown


def test_the_worse_part_gives_the_verdict_and_both_name_partners(geneva):
    """NEAR is on the air by day alone, and 80 km away on the same channel."""
    rows = (f"{HOME},always", f"{VICTIM},always", "NEAR,F,1089,47.2,6.65,1,short-vertical,day")
    geneva.fixed(*rows, columns=f"{COLUMNS},period")
    assert asked(geneva.check(*LOUD_BY_DAY)) == ("needs-coordination", ["F"])
    assert asked(geneva.check("HOME", "--night-power", "4kW")) == ("needs-coordination", ["I"])
    assert asked(geneva.check(*LOUD_BY_NIGHT_TOO)) == ("needs-coordination", ["F", "I"])
    number = geneva.opened(*LOUD_BY_NIGHT_TOO)
    geneva.agrees(number, "I")
    assert "France has not been asked" in geneva.desk.not_allowed("case", "approve", number)
    geneva.agrees(number, "F", "--max-power", "10kW")
    assert "10 kW, and is affected by day" in geneva.desk.not_allowed("case", "approve", number)
    geneva.applied(number, "--max-power", "10kW")
    assert powers(geneva) == {"day": 10, "night": 4}


def test_applying_splits_the_row_in_the_register_and_on_record(pair):
    pair.applied(pair.opened(*LOUD_BY_DAY))
    assert powers(pair) == {"day": 20, "night": 1.1}
    assert pair.flagged() == set()
    pair.desk.done("verify")
    again = pair.check("HOME", "--night-power", "1.2kW")
    assert [p["inputs"]["records"][0]["before"]["power_kw"] for p in parts(again)] == [20, 1.1]
    assert (again["verdict"], again["max_power_kw"]) == ("needs-coordination", BY_HAND_KW)
    list_ = pair.imported("HOME,SUI,1089,47,7.67,1,short-vertical,day", columns=f"{COLUMNS},period")
    assert "overrules-case" in [note["code"] for note in list_["notes"]]


def test_a_split_neither_forgets_an_earlier_step_nor_counts_it_once_undone(pair):
    pair.applied(pair.opened("HOME", "--power", "1.1kW"))
    assert pair.check("HOME", "--night-power", "1.2kW")["max_power_kw"] == BY_HAND_KW
    pair.applied(pair.opened("HOME", "--night-power", "0.5kW"))
    assert powers(pair) == {"day": 1.1, "night": 0.5}
    # 0.5 dB is 12.2 % more. As that is 0.127 kW at 1 kW, noise weighs as 0.04 kW of HOME's.
    most_kw = pair.check(*BY_NIGHT, "--power", "2kW")["max_power_kw"]
    assert most_kw == within_db(0.5 + 0.122 * 0.54, 0.01)


def test_a_partner_s_cap_binds_only_the_part_that_affects_it(pair):
    number = pair.opened(*LOUD_BY_NIGHT_TOO)
    pair.agrees(number, "I", "--max-power", "3kW")
    assert "3 kW, and is affected by night" in pair.desk.not_allowed("case", "approve", number)
    case = pair.applied(number, "--max-night-power", "3kW")
    assert (case["decisions"][0]["max_power_kw"], powers(pair)) == (None, {"day": 20, "night": 3})
    assert "at 3 kW at most by night" in pair.desk.done("case", "show", number).out
    day, night = parts(pair.check("HOME", "--power", "25kW", "--night-power", "3.1kW"))
    assert (day["verdict"], night["verdict"]) == ("compliant", "needs-coordination")
    assert (night["max_power_kw"], night["limited_by"]["rule"]) == (3, "agreed-terms")


def test_terms_for_the_whole_station_stay_with_both_rows_until_each_is_lifted(pair):
    number = pair.opened("HOME", "--power", "3kW")
    pair.agrees(number, "I", "--max-power", "3kW")
    pair.applied(number)
    raised = ("HOME", "--power", "20kW", "--night-power", "3kW")
    assert [p["max_power_kw"] for p in parts(pair.check(*raised))] == [3, 3]
    pair.agrees(number := pair.opened(*raised), "I")
    pair.applied(number)
    day, night = parts(pair.check("HOME", "--power", "21kW", "--night-power", "3.1kW"))
    assert (day["verdict"], night["max_power_kw"]) == ("compliant", 3)


def test_admissible_caps_each_part_at_its_own_maximum(pair):
    pair.applied(pair.opened(*LOUD_BY_NIGHT_TOO), "--max-power", "admissible")
    assert powers(pair) == {"day": 20, "night": BY_HAND_KW}
    number = pair.opened(*BY_NIGHT, "--power", "1kW")
    assert "only one power" in pair.desk.refused(
        "case", "approve", number, "--max-night-power", "1kW"
    )


def test_apply_is_refused_whole_if_the_part_that_fared_better_gets_worse(pair):
    pair.desk.done("case", "approve", number := pair.opened(*LOUD_BY_DAY))
    pair.imported("NEAR,F,1089,47.2,6.65,1,short-vertical,day", columns=f"{COLUMNS},period")
    assert "For France by day" in pair.desk.not_allowed("case", "apply", number)
    assert powers(pair) == {"always": 1}


def test_clock_hours_do_not_put_the_day_s_power_into_the_night(geneva):
    geneva.fixed(f"{HOME},0400-0100", f"{VICTIM},", columns=f"{COLUMNS},hours_utc")
    result = geneva.check(*LOUD_BY_DAY)
    assert (result["verdict"], parts(result)[1]["max_power_kw"]) == ("compliant", BY_HAND_KW)
    geneva.applied(geneva.opened(*LOUD_BY_DAY))
    assert geneva.flagged() == set()
    far = new("FAR", "47.5,9", "20kW", "--night-power", "1W", "--hours-utc", "0400-0100")
    assert [p["verdict"] for p in parts(geneva.check(*far))] == ["compliant", "compliant"]
    assert "never on the air by night" in geneva.desk.refused(
        "check", *LOUD_BY_DAY, "--hours-utc", "1000-1300"
    )


def test_a_missing_period_is_added_as_new_and_both_rows_can_close(geneva):
    geneva.fixed(f"{HOME},day", f"{VICTIM},always", columns=f"{COLUMNS},period")
    added = geneva.check("HOME", "--night-power", "1kW")
    assert (added["inputs"]["before"], asked(added)) == (None, ("needs-coordination", ["I"]))
    geneva.agrees(number := geneva.opened("HOME", "--night-power", "1kW"), "I")
    geneva.applied(number)
    assert (powers(geneva), geneva.flagged()) == ({"day": 1, "night": 1}, set())
    geneva.applied(geneva.opened("HOME", "--remove", "--day-and-night"))
    assert powers(geneva) == {}
    geneva.desk.done("verify")


def test_another_proposal_sees_both_parts_of_a_pending_case(pair):
    pair.opened(*LOUD_BY_DAY)
    notes = {note["code"]: note["text"] for note in pair.check("HOME", "--power", "1.1kW")["notes"]}
    assert "pending case 1 " in notes["station-in-pending-case"]
    # The night's 1.1 kW takes most of the allowance that HOME's 1.127 kW would exhaust.
    rival = new("OTHER", "47,8", "0.08kW", "--period", "night")
    result = pair.check(*rival)
    (note,) = (note["text"] for note in result["notes"] if note["code"] == "competing-case")
    assert result["verdict"] == "compliant"
    assert "If it is applied first, the verdict is needs-coordination" in note


def test_a_file_has_tables_which_options_overrule(pair):
    text = 'station = "HOME"\n[day]\npower_kw = 20\n[night]\nantenna = "vertical:0.5wl"\n'
    file = pair.desk.write("p.toml", text)
    day, night = (p["inputs"]["after"] for p in parts(pair.check(file, "--power", "30kW")))
    assert (day["power_kw"], day["antenna"]["kind"]) == (30, "short-vertical")
    assert (night["power_kw"], night["antenna"]["kind"]) == (1, "vertical")
    for command in ("orient", "scan"):
        assert "sets day and night apart" in pair.desk.refused(command, file)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('period = "day"\n[night]', 'cannot have the period "day"'),
        ("power_kw = 2\nday.power_kw = 3\nnight.emrp_kw = 1", "would count for nothing"),
        ('action = "remove"\nnight.power_kw = 1', "a removal takes no power"),
        ("night.frequency_khz = 999", '"frequency_khz" is not a key here'),
        ("frequency_khz = 6000\n[night]", "Only at long and medium wave"),
    ],
)
def test_what_cannot_be_meant_is_refused(pair, text, message):
    file = pair.desk.write("p.toml", f'station = "HOME"\n{text}\n')
    assert message in pair.desk.refused("check", file)


@pytest.mark.pictures
def test_a_partner_s_workbook_holds_and_verifies_both_parts(pair):
    number = pair.opened(*LOUD_BY_NIGHT_TOO)
    pair.desk.done("case", "show", number, "--partner", "I", "--xlsx", "theirs.xlsx")
    assert pair.desk.done("verify", "theirs.xlsx", "--json").json["ok"]
    book = openpyxl.load_workbook(pair.desk.folder / "theirs.xlsx")
    assert {"Summary", "Findings by day", "Notice by day", "Notice by night"} < {*book.sheetnames}
    rows = {row[0]: row[1:3] for row in book["Summary"].iter_rows(values_only=True)}
    assert (rows["By day"], rows["By night"]) == ((20, "compliant"), (4, "needs-coordination"))

    record = seal.read_record(book)
    record["assessment"] = record["assessment"]["other_period"]
    book[seal.SHEET].delete_rows(1, book[seal.SHEET].max_row)
    text = json.dumps(record)
    for start in range(0, len(text), 30_000):
        book[seal.SHEET].append([text[start : start + 30_000]])
    book.save(pair.desk.folder / "day.xlsx")
    problems = pair.desk.run("verify", "day.xlsx", "--json").json["problems"]
    assert "not those of one proposal" in problems[0]


def test_our_side_and_our_cap_are_those_of_the_part_that_affects_us(geneva):
    """France's NEAR sets the day's far stricter limit, but Italy is harmed by night alone."""
    rows = (f"{HOME},always", f"{VICTIM},always", "NEAR,F,1089,47.2,6.65,1,short-vertical,day")
    geneva.fixed(*rows, columns=f"{COLUMNS},period")
    desk = geneva.desk
    desk.done("office", "set", "--administration", "I")
    result = geneva.check(*LOUD_BY_NIGHT_TOO)
    side = result["our_side"]
    assert result["inputs"]["after"]["period"] == "day"
    assert (side["effect"], side["period"], side["max_power_kw"]) == (
        "affected",
        "night",
        BY_HAND_KW,
    )
    assert side["other_period"]["effect"] == "not-affected"
    assert [station["name"] for station in result["own_stations"]] == ["VICTIM"]

    desk.acting("clerk").done("case", "receive", *LOUD_BY_NIGHT_TOO, "--published", "today")
    desk.acting("head").done("case", "answer", 1, "agreed", "--max-power", "3kW")
    assert "only up to 3 kW" in desk.not_allowed("case", "apply", 1, "--max-night-power", "4kW")
    assert "final at 20 kW by day and 3 kW by night" in desk.done("case", "apply", 1).out
    day, night = parts(geneva.check("HOME", "--day-and-night"))
    assert [[c["max_power_kw"] for c in p["inputs"]["agreed_caps"]] for p in (day, night)] == [
        [],
        [3],
    ]
    assert [p["inputs"]["records"][0]["before"]["power_kw"] for p in (day, night)] == [20, 3]
