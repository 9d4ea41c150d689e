"""The terms of Rio de Janeiro 1981, Article 4, tried on the rules of Geneva 1975."""

import datetime

import pytest

from compliance.resources import bundled
from tests.plan.record.conftest import BY_HAND_KW, COLUMNS, HOME, VICTIM, asked, new

GE75_TEXT = bundled("data", "plans", "ge75.toml").read_text(encoding="utf-8")


def with_terms(desk, terms, instead_of="move_tolerance_km = 0"):
    assert instead_of in GE75_TEXT
    return desk.write("own.toml", GE75_TEXT.replace(instead_of, terms))


def load(geneva, *terms):
    geneva.desk.done("plan", "load", with_terms(geneva.desk, *terms))


@pytest.mark.parametrize(("days_ago", "status"), [(60, "asked"), (61, "agreed-by-silence")])
def test_silence_is_consent_after_the_days_until_a_higher_power_starts_anew(pair, days_ago, status):
    load(pair, "reply_days = 60", "reply_weeks = 16")
    number = pair.opened("HOME", "--power", "5kW")
    day = datetime.date.today() - datetime.timedelta(days=days_ago)
    asking = ("case", "coordinate", number, "I", "asked", "--date", day, "--reason", "On file")
    (partner,) = pair.desk.done(*asking, "--json").json["coordination"]
    assert (partner["status"], partner["due"]) == (status, str(day + datetime.timedelta(days=60)))
    (partner,) = revised(pair, number, 'station = "HOME"\npower_kw = 6')["coordination"]
    assert partner["status"] == "to-ask"


def revised(geneva, number, proposal):
    path = geneva.desk.write("revised.toml", proposal)
    return geneva.desk.done("case", "recheck", number, path, "--json").json


def test_plan_gives_the_time_to_reply_once(geneva):
    assert "Keep one" in geneva.desk.refused(
        "plan", "load", with_terms(geneva.desk, "reply_days = 60")
    )


THEIRS = new("THEIRS", "42.42,12.67", "10kW", administration="I")
"""It is VICTIM of the calculation by hand."""
FAR = "FAR,S,1314,59,17,1,short-vertical"
RAISE = ("HOME", "--power", "4.3kW")


@pytest.fixture
def waiting(geneva):
    """Italy has nothing on record, and pending cases count for 180 days."""
    load(geneva, "pending_days = 180")
    geneva.fixed(HOME, FAR)
    return geneva


def opened_days_ago(geneva, monkeypatch, days, *proposal):
    then = datetime.datetime.now(datetime.UTC) - datetime.timedelta(days=days)
    with monkeypatch.context() as patch:
        patch.setattr("compliance.actions.cases.now", lambda: f"{then:%Y-%m-%dT%H:%M:%S.%fZ}")
        return geneva.opened(*proposal)


def test_pending_station_is_protected_like_one_in_the_register(waiting):
    desk, number = waiting.desk, waiting.opened(*THEIRS)
    result = waiting.check(*RAISE, "--date", "2099-01-01", "--xlsx", "a.xlsx")
    assert (asked(result), result["max_power_kw"]) == (("needs-coordination", ["I"]), BY_HAND_KW)
    (note,) = [note for note in result["notes"] if note["code"] == "pending-case-protected"]
    assert f"pending case {number} " in note["text"]
    assert desk.done("verify", "a.xlsx", "--json").json["problems"] == []
    offers = desk.done("scan", *RAISE, "--json").json["channels"]
    assert [o["max_power_kw"] for o in offers if o["frequency_khz"] == 1089] == [BY_HAND_KW]
    ours = waiting.opened(*RAISE)
    assert "Italy has not been asked" in desk.run("case", "approve", ours).err
    waiting.imported(HOME.replace(",1,", ",4.3,"))
    assert waiting.flagged() == {"HOME"}
    desk.done("case", "withdraw", number)
    assert waiting.flagged() == set()


@pytest.mark.parametrize(("days", "partners"), [(180, ["I"]), (181, [])])
def test_pending_case_counts_for_the_plans_days(waiting, monkeypatch, days, partners):
    opened_days_ago(waiting, monkeypatch, days, *THEIRS)
    assert waiting.check(*RAISE)["administrations_to_ask"] == partners


def test_days_are_counted_to_the_receipt_of_our_case(waiting, monkeypatch):
    opened_days_ago(waiting, monkeypatch, 200, *THEIRS)
    ours = opened_days_ago(waiting, monkeypatch, 30, *RAISE)
    assert "Italy has not been asked" in waiting.desk.run("case", "approve", ours).err


def test_later_case_binds_ours_only_once_ours_radiates_more(waiting):
    ours, _ = waiting.opened(*RAISE), waiting.opened(*THEIRS)
    waiting.desk.acting("author")
    verdicts = [
        revised(waiting, ours, f'station = "HOME"\npower_kw = {kw}')["verdict"] for kw in (3, 4, 5)
    ]
    assert verdicts == ["compliant", "compliant", "needs-coordination"]


def test_later_case_does_not_stop_ours_from_being_applied(waiting):
    ours, _ = waiting.opened(*RAISE), waiting.opened(*THEIRS)
    assert waiting.applied(ours)["state"] == "applied"


def test_own_cases_and_other_plans_are_left_alone(waiting):
    waiting.opened(*THEIRS)
    italian = waiting.check(*new("NEXT", "45,9", "1kW", administration="I"))
    assert "earlier_cases" not in italian["inputs"]
    other = GE75_TEXT.replace('id = "ge75"', 'id = "other"', 1)
    waiting.desk.done("plan", "load", waiting.desk.write("other.toml", other))
    waiting.desk.done("plan", "fix-reference", "other")
    findings = waiting.check(*RAISE)["findings"]
    assert [f["plan"] for f in findings if f["administration"] == "I"] == ["ge75"]


def test_pending_station_is_no_interferer(geneva):
    """LOUD is on record but gone from the register, so it hides nothing until it is back."""
    load(geneva, "pending_days = 180")
    geneva.fixed(HOME, VICTIM, "LOUD,I,1089,45,9,100,short-vertical,", columns=f"{COLUMNS},licence")
    geneva.desk.sql("DELETE FROM stations WHERE name = 'LOUD'")

    def allowed_kw():
        stations = [s for f in geneva.check(*RAISE)["findings"] for s in f.get("stations", ())]
        return {s["name"]: s["max_power_kw"] for s in stations}["VICTIM"]

    before_kw = allowed_kw()
    geneva.opened(*new("LOUD", "45,9", "100kW", administration="I"))
    assert allowed_kw() == before_kw


def test_both_parts_of_a_pending_case_for_day_and_night_are_protected(waiting):
    waiting.opened(
        *new("THEIRS", "42.42,12.67", "50kW", "--night-power", "10kW", administration="I")
    )
    result = waiting.check(*RAISE)
    protected = [case["station"] for case in result["inputs"]["earlier_cases"]]
    assert [(s["period"], s["power_kw"]) for s in protected] == [("day", 50), ("night", 10)]
    assert result["max_power_kw"] == BY_HAND_KW
