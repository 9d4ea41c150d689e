"""The terms of Rio de Janeiro 1981, Article 4, tried on the rules of Geneva 1975."""

import datetime

import pytest

from compliance.resources import bundled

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
