"""A proposal's way from opening to the register."""

import datetime

import openpyxl
import pytest

from tests.support import DEMO, HEADER, PROPOSAL

GENEVA = DEMO / "ge75-proposal.toml"
RELAY = """action = "add"
station = "{}"
date = 1970-06-01
administration = "SUI"
frequency_khz = 1562
latitude = 46.899
longitude = 8.253
power_kw = {}
antenna = "vertical:0.5wl"
"""


def opened(office, *proposal):
    case = office.acting("author").done("case", "open", *proposal, "--json").json
    office.acting("head")
    return case["id"]


def relay(office, name, power_kw):
    return opened(office, office.write(f"{name}.toml", RELAY.format(name, power_kw)))


def shown(office, case_id=1):
    return office.done("case", "show", case_id, "--json").json


def ago(weeks, days=0):
    return datetime.date.today() - datetime.timedelta(weeks=weeks, days=days)


@pytest.fixture
def quiet(office):
    """Beromünster at 1 kW, which leaves about three quarters of the allowance."""
    office.imported(HEADER + "Beromünster,SUI,1562,47.1896,8.1755,1,vertical:0.5wl,always\n")
    return office


@pytest.fixture
def geneva(desk):
    """With a case at 5 kW, which affects France and Germany."""
    opened(desk.in_geneva(), GENEVA, "--power", "5kW")
    return desk


def test_open_approve_apply(office):
    number = opened(office, PROPOSAL, "--applicant", "SRG", "--file-reference", "X/1")
    assert "Possible: recheck, coordinate, approve" in office.not_allowed("case", "apply", number)
    assert "Another person" in office.acting("AUTHOR").not_allowed("case", "approve", number)
    assert (
        office.acting("head").done("case", "approve", number, "--json").json["state"] == "approved"
    )
    assert office.stations()[0]["power_kw"] == 5
    assert office.done("case", "apply", number, "--json").json["state"] == "applied"
    assert office.stations()[0]["power_kw"] == 145
    again = office.run("case", "apply", number, "--json")
    assert (again.status, again.json["state"], "Possible: note" in again.json["refused"]) == (
        1,
        "applied",
        True,
    )
    assert [a["step"] for a in shown(office)["assessments"]] == ["open", "approve", "apply"]
    assert (
        office.done("log", "--subject", "station", "--json").json[-1]["reason"]
        == "Case 1 (X/1): apply"
    )
    office.done("verify")
    assert "no case 7" in office.refused("case", "show", 7)


def test_failing_case_needs_a_cap_or_an_exception_which_the_report_shows(office):
    first, second = (opened(office, PROPOSAL, "--power", "2MW") for _ in range(2))
    assert "Cap it at 1,223 kW" in office.not_allowed("case", "approve", first)
    office.not_allowed("case", "approve", first, "--max-power", "1300kW")
    office.done("case", "approve", first, "--max-power", "admissible")
    office.done("case", "apply", first)
    assert office.stations()[0]["power_kw"] == 1223
    assert "must not be empty" in office.refused("case", "approve", second, "--exception", " ")
    office.done("case", "approve", second, "--exception", "=Trial for one night")
    office.done("case", "apply", second)
    office.done("case", "show", second, "--xlsx", "case.xlsx")
    book = openpyxl.load_workbook(office.folder / "case.xlsx")
    assert "Approved as an EXCEPTION, though non-compliant: =Trial for one night" in [
        row[0] for row in book.worksheets[0].values
    ]
    period = ("--from", ago(1), "--to", ago(-1), "--xlsx", "all.xlsx", "--json")
    decisions = office.done("case", "decisions", *period).json
    assert [(d["outcome"], d["power_kw"]) for d in decisions] == [
        ("approved", 1223),
        ("applied", 1223),
        ("approved", 2000),
        ("applied", 2000),
    ]
    assert office.done("case", "decisions", "--from", ago(9), "--to", ago(1), "--json").json == []


def test_cases_that_fit_alone_but_not_together(quiet):
    first, second, small = (
        relay(quiet, "First", 3),
        relay(quiet, "Second", 3),
        relay(quiet, "Small", 0.5),
    )
    assert any(
        "1 (" in text and "is non-compliant" in text
        for text in shown(quiet, second)["assessment"]["warnings"]
    )
    for number in (first, second, small):
        quiet.done("case", "approve", number)
    quiet.done("case", "apply", first)
    refusal = quiet.not_allowed("case", "apply", second)
    assert "is now non-compliant" in refusal
    assert "New since: First." in refusal
    quiet.done("case", "apply", small)
    assert quiet.done("case", "recheck", second, "--json").json["state"] == "open"
    quiet.done("case", "reject", second, "--reason", "No room")
    assert quiet.done("case", "list", "--json").json == []


def test_exception_covers_only_what_the_approver_saw(quiet):
    loud, other = relay(quiet, "Loud", 6), relay(quiet, "Other", 1)
    quiet.done("case", "approve", loud, "--exception", "Emergency")
    quiet.done("case", "approve", other)
    quiet.done("case", "apply", other)
    assert "New since: Other" in quiet.not_allowed("case", "apply", loud)
    quiet.done("case", "recheck", loud)
    quiet.imported(HEADER + "Third,SUI,1562,46.5,7,1,vertical:0.5wl,always\n")
    assert "Recheck it first" in quiet.not_allowed(
        "case", "approve", loud, "--exception", "Emergency"
    )


def test_station_that_changed_or_vanished_under_a_case(office):
    change, removal = (
        opened(office, PROPOSAL),
        opened(office, office.write("r.toml", 'station = "Beromünster"\naction = "remove"')),
    )
    office.done("case", "approve", change)
    office.imported(HEADER + "Beromünster,SUI,1562,47.2,8.2,5,vertical:0.625wl,always\n")
    assert "entry of Beromünster has changed" in office.not_allowed("case", "apply", change)
    office.done("case", "approve", removal)
    office.done("case", "apply", removal)
    assert "no longer fits" in office.not_allowed("case", "apply", change)
    assert office.stations() == []
    office.done("verify")


def test_approval_waits_for_every_partner(geneva):
    assert "France has not been asked" in geneva.not_allowed(
        "case", "approve", 1, "--exception", "Hurry"
    )
    assert "Possible: asked" in geneva.not_allowed("case", "coordinate", 1, "F", "agreed")
    assert "future" in geneva.refused("case", "coordinate", 1, "F", "asked", "--date", ago(-1))
    for symbol in ("F", "D"):
        geneva.done("case", "coordinate", 1, symbol, "asked")
    geneva.done("case", "coordinate", 1, "D", "objected")
    geneva.done("case", "coordinate", 1, "F", "agreed", "--max-power", "4.5kW")
    refusal = geneva.not_allowed("case", "approve", 1)
    assert "Germany has objected" in refusal
    assert "France has agreed only up to 4.5 kW" in refusal
    geneva.done("case", "approve", 1, "--max-power", "4.5kW")  # too little to affect Germany
    geneva.done("case", "apply", 1)
    assert geneva.done("audit", "--plan", "ge75", "--json").json["counts"]["compliant"] == 10
    geneva.done("verify")


@pytest.mark.parametrize(
    ("asked", "information", "status"),
    [
        (ago(16), False, "asked"),
        (ago(16, 1), False, "agreed-by-silence"),
        (ago(24), True, "information-requested"),
        (ago(24, 1), True, "agreed-by-silence"),
    ],
    ids=["16 weeks", "a day more", "24 weeks", "and a day"],
)
def test_silence_is_consent_after_16_weeks_or_24(geneva, asked, information, status):
    geneva.done("case", "coordinate", 1, "F", "asked", "--date", asked, "--reason", "On file")
    if information:
        geneva.done("case", "coordinate", 1, "F", "information-requested", "--date", ago(20))
    (case,) = geneva.done("case", "list", "--json").json
    assert (case["coordination"][1]["status"], case["next"]) == (status, "ask D")
    assert case["due"] == (None if status == "agreed-by-silence" else str(ago(0)))


def test_changed_proposal_or_late_objection_starts_again(geneva):
    for symbol in ("F", "D"):
        geneva.done(
            "case", "coordinate", 1, symbol, "asked", "--date", ago(30), "--reason", "On file"
        )
    geneva.done("case", "approve", 1)
    assert geneva.done("case", "coordinate", 1, "F", "objected", "--json").json["state"] == "open"
    changed = geneva.done("case", "recheck", 1, GENEVA, "--json").json
    assert {partner["status"] for partner in changed["coordination"]} == {"to-ask"}
    assert "before the step" in geneva.refused(
        "case", "coordinate", 1, "F", "asked", "--date", ago(30), "--reason", "On file"
    )
    assert "wrote the proposal" in geneva.not_allowed("case", "approve", 1)
    first = geneva.done("case", "show", 1, "--assessment", 1, "--json").json["assessment"]
    assert first["inputs"]["after"]["power_kw"] == 5


def test_partner_gets_its_own_findings_and_no_notes(geneva):
    geneva.done("case", "note", 1, "Confidential remark")
    geneva.done("case", "show", 1, "--xlsx", "f.xlsx", "--partner", "F")
    geneva.done("case", "show", 1, "--xlsx", "own.xlsx")
    theirs, ours = (openpyxl.load_workbook(geneva.folder / name) for name in ("f.xlsx", "own.xlsx"))

    def text(book):
        return " ".join(str(value) for sheet in book for row in sheet.values for value in row)

    assert ("Confidential" in text(ours), "Germany" in text(ours)) == (True, True)
    assert (
        "Confidential" in text(theirs),
        "Germany" in text(theirs),
        "France" in text(theirs),
    ) == (False, False, True)
    (notice,) = [row for row in ours["Notice"].values if row[0] == 1089]
    assert (notice[1], *notice[3:7], *notice[9:11]) == (
        "MUSTERDORF",
        "SUI",
        "07E40 47N00",
        9,
        5,
        "A",
        pytest.approx(69),
    )
    geneva.done("verify", "f.xlsx")
    geneva.done("verify", "own.xlsx")


def test_a_date_that_gives_consent_at_once_needs_a_reason_and_can_be_corrected(geneva):
    asking = ("case", "coordinate", 1, "F", "asked", "--date")
    assert "Check the date" in geneva.not_allowed(*asking, ago(53))
    geneva.done(*asking, ago(53), "--reason", "Published last year")
    geneva.done(*asking, ago(1))
    (france,) = [p for p in shown(geneva)["coordination"] if p["administration"] == "F"]
    assert (france["status"], france["due"]) == ("asked", str(ago(-15)))
    assert f"F asked {ago(1)}" in geneva.done("log").out


def test_import_that_undoes_a_case_says_so(office):
    office.done("case", "approve", number := opened(office, PROPOSAL))
    office.done("case", "apply", number)
    found = office.done("import", DEMO / "stations.csv", "--dry-run", "--json").json
    assert "overrules what case 1" in found["warnings"][0]


def test_old_date_does_not_carry_a_case_past_the_treaty_of_today(office):
    number = opened(office, PROPOSAL)
    office.done("case", "approve", number)
    office.done("plan", "load", "ge75")
    assert "Under Geneva 1975" in office.not_allowed("case", "apply", number)
    assert office.done("case", "recheck", number, "--json").json["state"] == "open"
    assert "non-compliant under Geneva 1975" in office.not_allowed("case", "approve", number)
    office.done("case", "approve", number, "--exception", "A museum's replica")
    office.done("case", "apply", number)
    office.done("case", "show", number, "--xlsx", "case.xlsx")
    office.done("verify", "case.xlsx")


def test_approved_case_outlives_a_correction_of_its_station(desk):
    desk.in_geneva().done("case", "open", "Musterdorf", "--power", "1.5kW")
    desk.acting("head").done("case", "approve", 1)
    desk.done("correct", "Musterdorf", "--name", "Dörfli", "--remark", "Seen", "--reason", "Typo")
    desk.done("case", "apply", 1)
    (row,) = desk.stations("--name", "Dörfli")
    assert (row["power_kw"], row["remark"]) == (1.5, "Seen")
    assert row["standing"][0]["status"] == "on-record"
    desk.done("verify")
