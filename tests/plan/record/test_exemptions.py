"""What an exempt change gains is no credit for a change that is not exempt."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from compliance.model.check.proposal import Proposal
from compliance.studies.check.inputs import gather
from compliance.studies.check.judgement import outcome_of
from compliance.studies.plan.record import amended, traced
from tests.support import GE75, GE75_DAY, fixed, station, within_db

TOLERANT = GE75.model_copy(update={"move_tolerance_km": 10})
DRM = {"modulation": "drm:A:64qam:1", "power_kw": 19.95}
HOME = station(
    name="Home",
    frequency_khz=1089,
    latitude=47.19,
    longitude=7.67,
    power_kw=100,
    antenna="short-vertical",
)

STEPWISE = TOLERANT.model_copy(
    update={
        "rules": tuple(
            rule.model_copy(update={"step_by_step": True}) if rule in GE75.traced_rules else rule
            for rule in GE75.rules
        )
    }
)


def foreign(**values):
    return HOME.changed({"name": "Victim", "administration": "F"} | values)


DIGITAL = foreign(latitude=46.9, longitude=2, power_kw=50, modulation=DRM["modulation"])
ADJACENT = foreign(latitude=46.75, longitude=4.83, power_kw=20, frequency_khz=1080, audio_class="A")
NEAR = foreign(administration="D", latitude=48.1, longitude=8.2, period="day")


def outcome(register, change):
    proposal = Proposal(station="Home", **change)
    return outcome_of(gather(register, proposal, today=GE75_DAY, at=None))


def applied(register, change, agreed_by=()):
    assert agreed_by or outcome(register, change).verdict == "compliant"
    home = register.stations[0].changed(change)
    record = amended(register.records["ge75"], 1, home, case=1, agreed_by=agreed_by)
    return replace(
        register,
        stations=(home, *register.stations[1:]),
        records={"ge75": traced(TOLERANT, record)},
    )


@pytest.mark.parametrize(
    ("home", "victim", "there", "back"),
    [
        (HOME, DIGITAL, DRM, {"modulation": "am"}),
        (HOME.changed({"audio_class": "D"}), ADJACENT, DRM, {"modulation": "am"}),
        (HOME.changed({"period": "day"}), NEAR, {"latitude": 47.27}, {"latitude": 47.19}),
    ],
)
@pytest.mark.parametrize("trimmed", [False, True])
@pytest.mark.parametrize("plan", [TOLERANT, STEPWISE], ids=["summed", "step-by-step"])
def test_round_trip_buys_no_power(home, victim, there, back, trimmed, plan):
    register = fixed(home, victim, plan=plan)
    direct_kw = outcome(register, back).max_power_kw
    register = applied(register, there)
    if trimmed:
        register = applied(register, {"power_kw": register.stations[0].power_kw * 0.99})
    assert outcome(register, back).max_power_kw == within_db(direct_kw, 0.02)


def test_converted_station_may_keep_or_lower_what_it_has():
    register = applied(fixed(HOME, DIGITAL, plan=TOLERANT), DRM)
    assert outcome(register, {"power_kw": 19}).max_power_kw == 19.95


def test_return_to_am_keeps_the_credit_that_is_sure():
    # If the neighbour has class D, DRM disturbs it 0.2 dB more than AM of class D (Section B7).
    rows = (HOME.changed({"audio_class": "D"}), ADJACENT.changed({"audio_class": None}))
    register = applied(fixed(*rows, plan=TOLERANT), DRM)
    assert 19.95 * 10**0.02 < outcome(register, {"modulation": "am"}).max_power_kw < 100


def test_conversion_to_which_the_partner_agreed_is_credit():
    # For a DRM neighbour, DRM is 8.6 dB worse than AM (Section B7).
    register = applied(fixed(HOME, DIGITAL, plan=TOLERANT), DRM, agreed_by=["F"])
    assert outcome(register, {"modulation": "am"}).max_power_kw > 19.95 * 10**0.86


STEPS = st.fixed_dictionaries(
    {
        "modulation": st.sampled_from(["am", DRM["modulation"]]),
        "latitude": st.sampled_from([47.19, 47.23, 47.27, 47.4]),
    }
)


@settings(max_examples=10)
@given(st.sampled_from([DIGITAL, ADJACENT, NEAR]), st.lists(STEPS, min_size=2, max_size=5))
def test_no_series_of_conversions_and_moves_buys_power(victim, steps):
    register = fixed(HOME.changed({"audio_class": "D"}), victim, plan=TOLERANT)
    back = {"modulation": "am", "latitude": 47.19}
    direct_kw = outcome(register, back).max_power_kw
    for step in steps:
        register = applied(register, step | {"power_kw": outcome(register, step).max_power_kw})
    assert outcome(register, back).max_power_kw < direct_kw * 10**0.002
