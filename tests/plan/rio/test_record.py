"""Interference that is accepted (4.10.2.4), and contours that must not overlap (4.10.4.2)."""

from dataclasses import replace

import numpy as np
import pytest

from compliance.radio.earth.geodesy import Points, Position
from compliance.radio.methods import rj81
from compliance.radio.methods.method import Conditions, Transmitter
from compliance.studies.plan.record import amended
from tests.plan.rio import by_hand
from tests.plan.rio.by_hand import CO_CHANNEL
from tests.plan.rio.pairs import ZONE_1, assert_threshold, finding_of, rules_broken
from tests.plan.rio.registers import RIO, adding, changing, judged, mast
from tests.support import fixed, within_db

OWN = ZONE_1.own(period="day", power_kw=10)
VICTIM = ZONE_1.victim(120)


def moved(km):
    """Towards the victim."""
    return dict(zip(("latitude", "longitude"), ZONE_1.at(km), strict=True))


def applied(register, changes, agreed_by=()):
    """The register once a case has changed its first station."""
    first, *rest = register.stations
    after, record = first.changed(changes), register.records["rj81"]
    record = amended(
        record,
        1,
        after,
        case=record.last_number + 1,
        agreed_by=agreed_by,
        site_agreed=bool(agreed_by),
    )
    ids = {station.key: id_ for id_, station in enumerate([after, *rest], start=1)}
    return replace(register, stations=(after, *rest), records={"rj81": record}, ids=ids)


@pytest.mark.parametrize(
    ("period", "rule", "offset_khz", "victim_km"),
    [
        ("day", "co-channel-day", 0, 120),
        ("night", "co-channel-night", 0, 500),
        ("day", "adjacent", 10, 80),
    ],
)
def test_interference_on_record_may_stay_but_not_grow(period, rule, offset_khz, victim_km):
    own = ZONE_1.own(period=period, power_kw=10, frequency_khz=1000 + offset_khz)
    victim = ZONE_1.victim(victim_km)
    as_new = judged(ZONE_1.register(victim), adding(own))
    assert finding_of(as_new, rule).max_power_kw < 5
    assert_threshold(ZONE_1.register(own, victim), changing(own), rule, 10)


def test_a_station_below_the_limit_may_rise_to_it(ground):
    own = OWN.changed({"power_kw": 0.01})
    power_kw = (500 / CO_CHANNEL / ground.uv_m(120 - ground.contour_km(500))) ** 2
    assert_threshold(ZONE_1.register(own, VICTIM), changing(own), "co-channel-day", power_kw)


def test_after_a_move_closer_the_field_on_record_is_the_limit(ground):
    gap_km = 120 - ground.contour_km(500)
    power_kw = 10 * (ground.uv_m(gap_km) / ground.uv_m(gap_km - 20)) ** 2
    register = ZONE_1.register(OWN, VICTIM)
    assert_threshold(register, changing(OWN, **moved(20)), "co-channel-day", power_kw)


def test_after_a_move_away_the_point_that_gains_least_decides(ground):
    """That is on the far side of the contour, though the field is highest on the near side."""
    contour = by_hand.circle(ZONE_1.at(120), ground.contour_km(500))[:181:4]
    fields = [
        [ground.uv_m(by_hand.distance_km(site, point)) for site in (ZONE_1.site, ZONE_1.at(-20))]
        for point in contour
    ]
    power_kw = min((max(50**0.5 * then, 500 / CO_CHANNEL) / now) ** 2 for then, now in fields)
    own = OWN.changed({"power_kw": 50})
    register = ZONE_1.register(own, VICTIM)
    point = assert_threshold(register, changing(own, **moved(-20)), "co-channel-day", power_kw)
    assert point.distance_km > 140


def test_interference_by_day_buys_nothing_at_night(ground):
    register = ZONE_1.register(OWN, ZONE_1.victim(500))
    power_kw = (2500 / CO_CHANNEL / by_hand.sky_uv_m(500 - ground.contour_km(2500))) ** 2
    assert_threshold(register, changing(OWN, period="always"), "co-channel-night", power_kw)


def test_interference_on_an_adjacent_channel_buys_nothing_on_the_same(ground):
    own = OWN.changed({"frequency_khz": 1010})
    power_kw = (500 / CO_CHANNEL / ground.uv_m(120 - ground.contour_km(500))) ** 2
    proposal = changing(own, frequency_khz=1000)
    assert_threshold(ZONE_1.register(own, VICTIM), proposal, "co-channel-day", power_kw)


def test_interference_on_the_second_adjacent_channel_counts_less_on_the_first(ground):
    own = OWN.changed({"frequency_khz": 1020})
    power_kw = (500 / ground.uv_m(80 - ground.contour_km(500), 1, 1010)) ** 2
    register = ZONE_1.register(own, ZONE_1.victim(80))
    assert_threshold(register, changing(own, frequency_khz=1010), "adjacent", power_kw)


def test_a_tolerated_move_and_the_move_back_buy_no_power():
    register = ZONE_1.register(OWN, VICTIM)
    assert judged(register, changing(OWN, **moved(2.9))).verdict == "compliant"
    back = judged(applied(register, moved(2.9)), changing(OWN, **moved(0), power_kw=10.2))
    assert (back.verdict, back.max_power_kw) == ("needs-coordination", 10)


def test_a_move_that_the_partner_agreed_to_is_accepted(ground):
    far_km = 120 + ground.contour_km(500)
    register = applied(ZONE_1.register(OWN, VICTIM), moved(2.9), agreed_by=["ARG"])
    back = judged(register, changing(OWN, **moved(0), power_kw=10.2))
    power_kw = 10 * (ground.uv_m(far_km - 2.9) / ground.uv_m(far_km)) ** 2
    assert (back.verdict, back.max_power_kw) == ("compliant", within_db(power_kw, 0.05))


@pytest.mark.parametrize(
    ("offset_khz", "field_uv_m"), [(10, 2500), (-20, 10_000), (30, 25_000), (-30, 25_000)]
)
@pytest.mark.parametrize("period", ["day", "night"])
def test_contours_may_touch_but_not_overlap(ground, period, offset_khz, field_uv_m):
    """The other contour goes on across the border, which lies 1 km before its station."""
    victim_km = ground.contour_km(field_uv_m) + 10
    power_kw = (field_uv_m / ground.uv_m(10, 1, 1000 + offset_khz)) ** 2
    register = ZONE_1.register(ZONE_1.victim(victim_km), border_km=victim_km - 1)
    proposal = ZONE_1.new(period=period, frequency_khz=1000 + offset_khz)
    assert_threshold(register, proposal, "overlap", power_kw, breach="non-compliant")


def test_40_khz_apart_contours_may_overlap():
    result = judged(ZONE_1.register(ZONE_1.victim(5)), ZONE_1.new(frequency_khz=1040))
    assert result.verdict == "compliant"


def test_contours_of_one_country_may_overlap():
    register = ZONE_1.register(mast("Neighbour", "PRG", ZONE_1.at(5), frequency_khz=1030))
    assert judged(register, ZONE_1.new()).verdict == "compliant"


def test_within_the_other_contour_no_power_is_low_enough(ground):
    victim = ZONE_1.victim(ground.contour_km(25_000, 50) - 3, power_kw=50)
    result = judged(ZONE_1.register(victim), ZONE_1.new(frequency_khz=1030, power_kw=0.001))
    assert (result.verdict, result.max_power_kw) == ("non-compliant", 0)
    assert rules_broken(result) == {"overlap"}


@pytest.mark.parametrize("victim_km", [3, 12])
def test_an_overlap_on_record_may_stay_but_not_grow(victim_km):
    own = OWN.changed({"frequency_khz": 1030})
    register = ZONE_1.register(own, ZONE_1.victim(victim_km))
    assert_threshold(register, changing(own), "overlap", 10, breach="non-compliant")


def test_a_tolerated_move_must_not_make_an_overlap(ground):
    """Article 4, 4.2.14. The contours are 1 km apart."""
    own = OWN.changed({"frequency_khz": 970})
    victim = ZONE_1.victim(ground.contour_km(25_000) + ground.contour_km(25_000, 10) + 1)
    register = ZONE_1.register(own, victim)
    verdicts = [judged(register, changing(own, **moved(km))).verdict for km in (0.3, 2)]
    assert verdicts == ["compliant", "non-compliant"]


def test_an_overlap_is_found_where_the_other_contour_runs_along_a_radial():
    """Vancouver's contour leaps outwards where its radials leave the coast.

    A witness needs no contour: it is a point at which both fields exceed 2,500 µV/m.
    """
    victim = mast("Victim", "CAN", (49.2, -123.15), power_kw=10)
    own = mast("Own", "USA", (48.819, -122.314), frequency_khz=1010, period="day", power_kw=0.9)
    circles = (by_hand.circle(own.position, km) for km in range(10, 50, 2))
    around = Points.of(*(Position(*point) for circle in circles for point in circle))

    def field_dbuv_m(station):
        transmitter = Transmitter(
            position=station.position,
            frequency_khz=station.frequency_khz,
            pattern=station.pattern(),
        )
        found = rj81.predict(transmitter, around, Conditions(period="day")).field_dbuv_m
        return found + 10 * np.log10(station.power_kw)

    assert np.minimum(field_dbuv_m(victim), field_dbuv_m(own)).max() > 69
    assert "overlap" in rules_broken(judged(fixed(victim, plan=RIO), adding(own)))


def test_a_site_within_the_other_contour_is_not_excused_by_the_field_from_outside(ground):
    radius_km = ground.contour_km(25_000, 50)
    own = OWN.changed({"frequency_khz": 1030})
    register = ZONE_1.register(own, ZONE_1.victim(100, power_kw=50))
    result = judged(register, changing(own, power_kw=1e-5, **moved(100 - radius_km + 3)))
    assert (result.verdict, result.max_power_kw) == ("non-compliant", 0)


@pytest.mark.parametrize(
    ("recorded_ms_m", "steps"),
    [
        (None, [moved(-2.8) | {"conductivity_ms_m": 30}]),
        (30, [{"conductivity_ms_m": 1}, moved(-2.8)]),
    ],
    ids=["a better soil is stated", "a poorer one was claimed"],
)
def test_a_tolerated_move_buys_no_credit_on_a_better_soil(recorded_ms_m, steps):
    register = ZONE_1.register(OWN.changed({"conductivity_ms_m": recorded_ms_m}), VICTIM)
    for step in steps[:-1]:
        register = applied(register, step)
    proposal = changing(OWN, **moved(-20), conductivity_ms_m=30)
    direct_kw = judged(register, proposal).max_power_kw
    assert direct_kw < OWN.power_kw
    assert judged(applied(register, steps[-1]), proposal).max_power_kw <= direct_kw


def test_the_soil_of_a_move_that_the_partner_agreed_to_is_accepted():
    wet = {"conductivity_ms_m": 30}
    register = applied(ZONE_1.register(OWN, VICTIM), moved(2.8) | wet, agreed_by=["ARG"])
    assert judged(register, changing(OWN, **moved(-20), **wet)).verdict == "compliant"


@pytest.mark.parametrize(
    ("twin_km", "twin_period", "step_km", "verdict"),
    [
        (0, "day", 2.8, "needs-coordination"),
        (-1.9, "day", 1, "needs-coordination"),
        (0, "day", 0.1, "compliant"),
        (0, "night", 2.8, "compliant"),
        (-8, "day", 2.8, "compliant"),
    ],
)
def test_a_tolerated_move_makes_no_second_transmitter(twin_km, twin_period, step_km, verdict):
    twin = OWN.changed({"name": "Twin", "period": twin_period} | moved(twin_km))
    register = ZONE_1.register(OWN, twin, VICTIM)
    assert judged(register, changing(OWN, **moved(step_km))).verdict == verdict
