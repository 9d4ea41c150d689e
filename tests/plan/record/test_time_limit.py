"""The year within which a published proposal must be final (Rules of Procedure on 3.2.12).

All dates are counted by hand on a calendar.
"""

import datetime
import types

import openpyxl
import pytest

from compliance.model.time_limit import TimeLimit
from compliance.reports.check.workbook import figures_workbook
from compliance.resources import bundled
from compliance.studies.cases.expiry import strictest
from tests.promises.kept import FIRST_RELEASE, unpack
from tests.support import DEMO

GE75_TEXT = bundled("data", "plans", "ge75.toml").read_text(encoding="utf-8")


class Procedure:
    """A case at 5 kW, which affects France and Germany, in an office whose clock can be set."""

    def __init__(self, desk, monkeypatch):
        self.desk, self._monkeypatch, self._ticks = desk, monkeypatch, iter(range(10**6))

    def on(self, day):
        class Date(datetime.date):
            @classmethod
            def today(cls):
                return datetime.date.fromisoformat(day)

        clock = types.SimpleNamespace(date=Date)
        self._monkeypatch.setattr("compliance.actions.cases.datetime", clock)
        self._monkeypatch.setattr(
            "compliance.actions.cases.now", lambda: f"{day}T12:00:00.{next(self._ticks):06}Z"
        )
        return self

    def opened(self, power="5kW"):
        self.desk.acting("author").done(
            "case", "open", DEMO / "ge75-proposal.toml", "--power", power
        )
        self.desk.acting("head")
        return self

    def records(self, reply, *partners, date=None):
        options = ("--date", date, "--reason", "On file") if date else ()
        for partner in partners:
            self.desk.done("case", "coordinate", 1, partner, reply, *options)
        return self

    @property
    def case(self):
        return self.desk.done("case", "list", "--all", "--json").json[0]

    @property
    def expiry(self):
        return self.case["expiry"]


@pytest.fixture
def office(desk, monkeypatch):
    return Procedure(desk.in_geneva(), monkeypatch)


@pytest.fixture
def published(office):
    """On 10 March 2023, so that the year holds a 29 February and has 366 days."""
    return office.on("2023-03-10").opened().records("asked", "F", "D")


@pytest.mark.parametrize(
    ("asked", "warns_from", "last_day"),
    [
        ("2024-02-29", "2024-12-28", "2025-02-28"),
        ("2023-02-28", "2023-12-28", "2024-02-28"),
        ("2023-04-30", "2024-02-29", "2024-04-30"),
        ("2023-08-31", "2024-06-30", "2024-08-31"),
        ("2023-12-31", "2024-10-31", "2024-12-31"),
        ("2024-01-31", "2024-11-30", "2025-01-31"),
    ],
)
def test_months_are_those_of_the_calendar(office, asked, warns_from, last_day):
    expiry = office.on(asked).opened().records("asked", "F").expiry
    assert (expiry["warns_from"], expiry["last_day"]) == (warns_from, last_day)


def test_case_and_list_warn_from_two_months_before_the_last_day(published):
    for day, status, code, task in [
        ("2024-01-09", "running", None, "a decision"),
        ("2024-01-10", "ending", "time-limit-ending", "a decision"),
        ("2024-03-10", "ending", "time-limit-ending", "a decision"),
        ("2024-03-11", "expired", "time-limit-expired", "a new start"),
    ]:
        case = published.on(day).case
        note = case["expiry"]["note"]
        assert (case["expiry"]["status"], note and note["code"], case["next"]) == (
            status,
            code,
            task,
        )
        for command in (("list",), ("show", 1)):
            text = published.desk.done("case", *command).out
            assert "2024-03-10" in text
            assert ("! Case 1 (2023-0001)" in text) == bool(code)


def test_case_is_applied_on_its_last_day(published):
    published.on("2024-03-10").desk.done("case", "approve", 1)
    published.desk.done("case", "apply", 1)
    expiry = published.on("2030-01-01").expiry
    assert (expiry["status"], expiry["last_day"], expiry["note"]) == ("met", "2024-03-10", None)


def test_approval_is_refused_a_day_later_even_as_an_exception(published):
    desk = published.on("2024-03-11").desk
    for options in ((), ("--exception", "Urgent")):
        refusal = desk.not_allowed("case", "approve", 1, *options)
        assert "had to be final by 2024-03-10" in refusal
        assert "compliance case recheck 1 --restart" in refusal


def test_approved_case_is_applied_late_only_after_a_new_start(published):
    desk = published.on("2024-03-10").desk
    desk.done("case", "approve", 1)
    published.on("2024-03-11").desk.done("case", "recheck", 1)
    assert "had to be final" in desk.not_allowed("case", "apply", 1)

    case = desk.done("case", "recheck", 1, "--restart", "--json").json
    assert (case["state"], case["revision"], case["expiry"]) == ("open", 2, None)
    assert [partner["status"] for partner in case["coordination"]] == ["to-ask", "to-ask"]
    assert "recheck. The procedure was started anew." in desk.done("log").out
    assert "France has not been asked" in desk.not_allowed("case", "approve", 1)
    old_date = ("--date", "2023-10-01", "--reason", "On file")
    assert "before the step" in desk.refused("case", "coordinate", 1, "F", "asked", *old_date)

    published.records("asked", "F", "D").records("agreed", "F", "D")
    assert published.expiry["last_day"] == "2025-03-11"
    desk.done("case", "approve", 1)  # who started it anew has not become its author
    desk.done("case", "apply", 1)
    desk.done("verify")


def test_earliest_asking_counts(office):
    office.on("2023-06-01").opened().records("asked", "D").records("asked", "F", date="2023-05-02")
    assert office.expiry["last_day"] == "2024-05-02"


@pytest.mark.parametrize("in_words", [None, "2023-04-02", "2024-03-12"])
def test_asking_one_partner_again_gives_the_other_s_agreement_no_more_time(office, in_words):
    office.on("2023-03-10").opened().records("asked", "F").on("2023-04-01").records("asked", "D")
    if in_words == "2023-04-02":
        office.on(in_words).records("agreed", "D").records("asked", "F")
    office.on("2024-03-11").records("asked", "F").records("agreed", "F")
    if in_words == "2024-03-12":
        office.on(in_words).records("agreed", "D")
    assert "had to be final by 2024-03-10" in office.desk.not_allowed("case", "approve", 1)


@pytest.mark.parametrize("dates", [["2023-09-01"], ["2024-03-11", "2023-09-01"]])
def test_corrected_dates_give_consent_by_silence_no_more_time(published, dates):
    for date in dates:
        published.on("2024-03-11").records("asked", "F", "D", date=date)
    assert {partner["status"] for partner in published.case["coordination"]} == {
        "agreed-by-silence"
    }
    assert "had to be final by 2024-03-10" in published.desk.not_allowed("case", "approve", 1)


def test_slip_in_the_year_can_be_corrected_while_no_agreement_rests_on_it(office):
    office.on("2024-01-15").opened().records("asked", "F", "D", date="2023-01-08")
    assert office.expiry["status"] == "expired"
    office.records("asked", "F", "D", date="2024-01-08").records("agreed", "F")
    assert office.on("2024-06-01").expiry["last_day"] == "2025-01-08"
    office.desk.done("case", "approve", 1)


def test_case_that_needs_no_agreement_has_no_limit(published):
    desk = published.on("2026-01-01").desk
    assert desk.done("case", "approve", 1, "--max-power", "1kW", "--json").json["expiry"] is None
    desk.done("case", "apply", 1)


def test_withdrawn_case_warns_no_more(published):
    published.on("2026-01-01").desk.done("case", "withdraw", 1)
    assert published.expiry is None


def test_list_puts_the_nearest_last_day_before_a_later_reply(published):
    desk = published.on("2024-02-01").opened().desk
    desk.done("case", "coordinate", 2, "F", "asked")
    assert [case["id"] for case in desk.done("case", "list", "--json").json] == [1, 2]


def with_limit(desk, terms):
    """A copy of the bundled plan with other terms, or with none."""
    (line,) = [line for line in GE75_TEXT.splitlines() if line.startswith("time_limit")]
    return desk.write("own.toml", GE75_TEXT.replace(line, terms and f"time_limit = {{ {terms} }}"))


def test_limit_is_the_plan_s_and_a_plan_without_one_has_none(published):
    desk = published.on("2025-01-01").desk
    desk.done("plan", "load", with_limit(desk, 'months = 30, source = "Article 9"'))
    expiry = desk.done("case", "recheck", 1, "--json").json["expiry"]
    assert (expiry["last_day"], expiry["warns_from"]) == ("2025-09-10", None)
    desk.done("plan", "load", with_limit(desk, ""))
    published.on("2030-01-01")
    assert desk.done("case", "approve", 1, "--json").json["expiry"] is None


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ('months = 2, reminder_months = 2, source = "A"', 'less than "months"'),
        ('months = 0, source = "A"', "months"),
        ('months = 1.5, source = "A"', "months"),
        ("months = 12", "source"),
    ],
)
def test_faulty_limit_is_refused(desk, terms, expected):
    refusal = desk.after(("init",)).refused("plan", "load", with_limit(desk, terms))
    assert "time_limit" in refusal
    assert expected in refusal


def test_of_several_plans_the_shortest_limit_counts():
    year, half = (TimeLimit(months=months, source="A") for months in (12, 6))
    assert strictest([year, None, half]) == half


def test_workbook_shows_the_last_day_and_the_warning(published, monkeypatch):
    monkeypatch.setattr("compliance.reports.cases.workbook.assessment_workbook", figures_workbook)
    desk = published.on("2024-02-01").desk
    desk.done("case", "show", 1, "--xlsx", "case.xlsx")
    sheet = openpyxl.load_workbook(desk.folder / "case.xlsx")["Decision"]
    text = " ".join(str(row[0]) for row in sheet.values)
    assert "The last day to make it final is 2024-03-10" in text
    assert "must be approved and applied by 2024-03-10" in text
    desk.done("verify", "case.xlsx")


def test_case_of_the_first_release_gets_the_limit_with_the_new_edition(desk, monkeypatch):
    unpack(FIRST_RELEASE / "history.db.gz", desk.folder / "compliance.db")
    desk.done("upgrade")
    office = Procedure(desk, monkeypatch).on("2040-01-01")
    assert [case["expiry"] for case in desk.done("case", "list", "--all", "--json").json] == [
        None
    ] * 5
    desk.acting("author").done("case", "open", "AGREED", "--power", "200kW")
    assert desk.done("case", "coordinate", 6, "I", "asked", "--json").json["expiry"] is None
    desk.done("plan", "load", "ge75")
    office.on("2041-01-02")
    assert "had to be final by 2041-01-01" in desk.acting("head").not_allowed("case", "approve", 6)
    assert desk.done("case", "recheck", 6, "--json").json["expiry"]["status"] == "expired"
    desk.done("verify")
