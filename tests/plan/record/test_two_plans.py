"""A bilateral plan beside Geneva 1975 loosens nothing under either."""

import pytest

from tests.cases.test_incoming import ago, received
from tests.plan.record.conftest import BY_HAND_KW, new
from tests.plan.record.test_record import BILATERAL, load_bilateral

QUICK = """id = "quick"
title = "Fourteen days"
method = "ge75"
channel_list = "none"
reply_days = 14
silence_is_consent = true

[[rules]]
id = "distance"
kind = "coordination-distance"
source = "Art. 1"
binds = "SUI"
protects = ["I"]
distances = [{emrp_kw = 2000, land_km = 300}]
"""


@pytest.fixture
def quick(pair):
    pair.desk.done("plan", "load", pair.desk.write("quick.toml", QUICK))
    return pair


def test_a_breach_of_a_plan_that_protects_no_station_may_affect_us(pair):
    load_bilateral(pair, 5)
    pair.desk.done("office", "set", "--administration", "I")

    def effect(power, *more):
        return pair.check(*new("FAR", "47,8", power, *more, frequency="1197kHz"))["our_side"][
            "effect"
        ]

    assert effect("500kW") == effect("500kW", "--plan", "bilateral") == "undetermined"
    assert effect("1kW", "--antenna", "directional") == "undetermined"
    assert effect("5kW") == "not-affected"


@pytest.mark.parametrize("in_words", [False, True])
def test_what_only_the_bilateral_plan_asked_for_settles_no_step_under_geneva(quick, in_words):
    number = quick.opened("HOME", "--power", "1.1kW")
    quick.desk.done("case", "coordinate", number, "I", "asked", "--date", ago(15), "--reason", "x")
    if in_words:
        quick.desk.done("case", "coordinate", number, "I", "agreed")
    quick.applied(number)
    assert quick.check("HOME", "--plan", "ge75")["max_power_kw"] == BY_HAND_KW


def test_silence_for_geneva_s_own_sixteen_weeks_settles_the_step(quick):
    number = quick.opened("HOME", "--power", "4.3kW")
    quick.desk.done("case", "coordinate", number, "I", "asked", "--date", ago(113), "--reason", "x")
    quick.applied(number)
    assert quick.check("HOME", "--power", "4.7kW", "--plan", "ge75")["verdict"] == "compliant"


def test_our_silence_makes_a_change_final_only_after_the_longer_time(quick):
    quick.desk.done("office", "set", "--administration", "I")
    assert received(quick, days_ago=15)["our_answer"]["status"] == "missed"
    assert "not answered" in quick.desk.not_allowed("case", "apply", 1)
    received(quick, days_ago=113)
    quick.desk.done("case", "apply", 2)


def test_a_plan_that_comes_into_force_later_is_named_if_it_would_refuse(pair):
    text = f"valid_from = {ago(-30)}\n" + BILATERAL.format(kw=1.05, scope="station")
    pair.desk.done("plan", "load", pair.desk.write("later.toml", text))

    def said(power):
        result = pair.check("HOME", "--power", power)
        assert result["verdict"] == "compliant"
        return [note["text"] for note in result["notes"] if note["code"] == "plan-in-force-later"]

    (text,) = said("1.1kW")
    assert all(part in text for part in (ago(-30), "non-compliant", "1.05 kW"))
    assert said("1.05kW") == []
