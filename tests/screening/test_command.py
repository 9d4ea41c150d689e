"""Italy screens a circular. HOME may have 1.127 kW (tests/plan/record/conftest.py)."""

import datetime
import math

import openpyxl
import pytest

from tests.plan.record.conftest import BY_HAND_KW, COLUMNS, HOME, VICTIM
from tests.screening.test_rows import AT_HOME, needs_answer, screened

PUBLISHED = str(datetime.date.today() - datetime.timedelta(days=10))
CIRCULAR = f"""{COLUMNS},Remarks
FAR,E,1206,40.5,-3.7,1,short-vertical,
{AT_HOME},4.3,short-vertical,
=BAD(),SUI,1089,47,7.67,much,short-vertical,
LOUD,AUT,1089,47.5,14,100,short-vertical,Urgent
OURS,I,1089,45,9,10,short-vertical,
"""


def run(office, *options):
    return office.desk.run("screen", office.desk.write("circular.csv", CIRCULAR), *options)


def cases(office):
    found = office.desk.done("case", "list", "--all", "--json").json
    return {case["revisions"][0]["proposal"]["station"]: case for case in found}, len(found)


def test_the_worst_for_us_comes_first_and_nothing_changes(italy):
    trail = italy.desk.sql("SELECT head FROM counters")
    outcome = run(italy, "--json")
    found = outcome.json["proposals"]
    assert [(p["row"], p["name"], p["effect"], p["affects_us"]) for p in found] == [
        (5, "LOUD", "affected", True),
        (3, "HOME", "affected", True),
        (4, "=BAD()", "undetermined", True),
        (6, "OURS", "affected", True),
        (2, "FAR", "not-affected", False),
    ]
    (harmed,) = found[1]["own_stations"]
    assert (found[1]["our_max_power_kw"], harmed["name"]) == (BY_HAND_KW, "VICTIM")
    assert harmed["increase_db"] == pytest.approx(6.2, abs=0.05)
    assert (outcome.status, italy.desk.sql("SELECT head FROM counters")) == (1, trail)


def test_the_terminal_and_the_workbook_tell_every_row(italy):
    text = run(italy, "--xlsx", "out.xlsx").out
    for said in (
        "2 of 3 proposals from neighbours that could be judged touch Italy.",
        'Row 4, =BAD(): "power_kw" = "much"',
        "Row 6, OURS: It affects our own VICTIM",
        "Rows 3, 5 and 6 draw on VICTIM",
        "Harmless to us: 1 other proposal",
        "Columns not read: Remarks.",
    ):
        assert said in text
    sheet = openpyxl.load_workbook(italy.desk.folder / "out.xlsx")["Proposals"]
    assert [cell.value for cell in sheet["A"]] == ["Row", 5, 3, 4, 6, 2]
    assert (sheet["B4"].value, sheet["B4"].data_type, sheet["H3"].value) == (
        "=BAD()",
        "s",
        BY_HAND_KW,
    )


def test_rows_that_pass_alone_are_named_where_they_add_up(italy):
    rows = [f"{name},SUI,1089,{site},0.1,short-vertical" for name, site in SITES.items()]
    name = italy.desk.write("two.csv", "\n".join([COLUMNS, *rows]))
    result = italy.desk.run("screen", name, "--json").json
    (shared,) = result["shared_stations"]
    assert {each["effect"] for each in result["proposals"]} == {"not-affected"}
    # HOME's 3.3 kW more give 6.2 dB, so 0.2 kW from nearly there give this much.
    by_hand_db = 10 * math.log10(1 + (10**0.62 - 1) * 0.2 / 3.3)
    assert (shared["name"], shared["rows"]) == ("VICTIM", [2, 3])
    assert shared["increase_db"] == pytest.approx(by_hand_db, abs=0.05)


SITES = {"ONE": "47.1,7.9", "TWO": "46.9,7.45"}


def test_a_doubt_keeps_a_row_from_being_harmless(italy):
    checked = italy.check("HOME", "--power", "1.127kW")
    (proposal,) = screened(italy, f"{AT_HOME},1.127,short-vertical")
    assert (proposal["effect"], proposal["affects_us"]) == ("not-affected", True)
    assert needs_answer(checked)
    assert proposal["safe_power_kw"] == checked["our_side"]["safe_power_kw"]


def test_our_own_batch_has_the_worst_verdict_first_and_no_plain_pass_in_doubt(pair):
    pair.desk.done("office", "set", "--administration", "SUI")
    rows = [f"{AT_HOME},{kw},short-vertical" for kw in (0.5, 1.127, 4.3)]
    name = pair.desk.write("batch.csv", "\n".join([COLUMNS, *rows, HOME.replace("1089", "1090")]))
    found = pair.desk.run("screen", name, "--json").json["proposals"]
    assert [(p["row"], p["verdict"], bool(p["doubts"])) for p in found] == [
        (5, "non-compliant", False),
        (4, "needs-coordination", False),
        (3, "compliant", True),
        (2, "compliant", False),
    ]
    assert found[1]["administrations_to_ask"] == ["I"]
    assert found[2]["safe_power_kw"] == pair.check("HOME", "--power", "1.127kW")["safe_power_kw"]
    assert "1 compliant, with doubts; 1 compliant." in pair.desk.run("screen", name).out


def test_without_an_office_there_are_verdicts_and_no_side(pair):
    name = pair.desk.write("same.csv", "\n".join([COLUMNS, HOME, VICTIM]))
    found = pair.desk.done("screen", name, "--json").json["proposals"]
    assert [(p["verdict"], p["affects_us"]) for p in found] == [("compliant", None)] * 2
    text = pair.desk.done("screen", name).out
    assert ("doubts unpriced" in text, "office set" in text) == (True, True)
    assert "office set" in pair.desk.refused("screen", name, "--open", "affected")


def test_cases_are_opened_once_for_each_publication(italy):
    italy.desk.done("case", "receive", "HOME", "--power", "4.3kW", "--published", PUBLISHED)
    first = run(italy, "--open", "affected", "--published", PUBLISHED, "--json")
    assert first.json["opened"] == [2]
    assert "no deadline is watched for row 4" in first.err
    again = run(italy, "--open", "3,5-6", "--published", PUBLISHED, "--json").json
    assert {p["name"]: p["case"] for p in again["proposals"] if p["case"]} == {
        "HOME": 1,
        "LOUD": 2,
        "OURS": 3,
    }
    opened, count = cases(italy)
    assert (count, opened["OURS"]["direction"]) == (3, "outgoing")
    assert opened["LOUD"]["our_answer"]["published"] == PUBLISHED
    assert run(italy, "--open", "3,6", "--published", "today", "--json").json["opened"] == [4]


def test_a_day_row_and_a_night_row_that_replace_one_station_make_one_case(italy):
    rows = [f"{AT_HOME},0.5,short-vertical,day", f"{AT_HOME},4.3,vertical:138m,night"]
    options = ("--open", "affected", "--published", PUBLISHED)
    for _ in range(2):
        found = screened(italy, *rows, columns=f"{COLUMNS},period", options=options)
        assert [(each["affects_us"], each["case"]) for each in found] == [(False, 1), (True, 1)]
    italy.desk.acting("head").done("case", "answer", 1, "agreed")
    italy.desk.done("case", "apply", 1)
    held = italy.desk.stations("--name", "HOME")
    assert {s["period"]: s["power_kw"] for s in held} == {"day": 0.5, "night": 4.3}


def test_repeated_rows_share_one_case(italy):
    raised, options = f"{AT_HOME},4.3,short-vertical", ("--open", "2-3", "--published", PUBLISHED)
    assert [each["case"] for each in screened(italy, raised, raised, options=options)] == [1, 1]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (("--open", "3,4", "--published", PUBLISHED), "Row 4 was not judged"),
        (("--open", "3,9", "--published", PUBLISHED), "no proposal in row 9"),
        (("--open", "6,3"), "Add --published"),
        (("--open", "3", "--published", "2999-01-01"), "in the future"),
        (("--open", "5-3"), "as in 2,5-7"),
        (("--xlsx", "out.txt"), ".xlsx"),
    ],
)
def test_a_bad_choice_opens_no_case(italy, options, said):
    name = italy.desk.write("circular.csv", CIRCULAR)
    assert said in italy.desk.refused("screen", name, *options)
