"""The seven columns of the matrix in Appendix 5, section 8, with the fields of Table IV."""

import pytest

from tests.plan.rio import by_hand
from tests.plan.rio.by_hand import CO_CHANNEL
from tests.plan.rio.pairs import (
    CENTRAL,
    NORTH,
    ZONE_1,
    ZONES,
    assert_threshold,
    rules_broken,
    sky_limit_kw,
)
from tests.plan.rio.registers import judged, mast

ADJACENT = {10: 1, -10: 1, 20: 10 ** (-29.5 / 20), -20: 10 ** (-29.5 / 20)}


def assert_ground_wave(ground, pair, rule, nominal_uv_m, *, name, period, offset_khz=0):
    """The proposer stands at some distance from the contour, whose nearest point decides."""
    gap_km = {0: 120, 10: 50, 20: 8}[abs(offset_khz)]
    ratio, frequency_khz = ADJACENT.get(offset_khz, CO_CHANNEL), 1000 + offset_khz
    victim = pair.victim(ground.contour_km(nominal_uv_m) + gap_km, station_class=name)
    power_kw = (nominal_uv_m / ratio / ground.uv_m(gap_km, 1, frequency_khz)) ** 2
    proposal = pair.new(period=period, frequency_khz=frequency_khz)
    point = assert_threshold(pair.register(victim), proposal, rule, power_kw)
    assert (point.period, point.distance_km) == (period, pytest.approx(gap_km, abs=0.2))


@pytest.mark.parametrize(
    ("name", "zone", "nominal_uv_m"),
    [("A", 1, 100), ("A", 2, 250), ("B", 1, 500), ("B", 2, 1250), ("C", 1, 500), ("C", 2, 1250)],
)
def test_co_channel_by_day(ground, name, zone, nominal_uv_m):
    assert_ground_wave(ground, ZONES[zone], "co-channel-day", nominal_uv_m, name=name, period="day")


@pytest.mark.parametrize(("zone", "nominal_uv_m"), [(1, 500), (2, 1250)])
def test_class_a_at_night_has_its_sky_wave_contour(zone, nominal_uv_m):
    pair = ZONES[zone]
    victim = pair.victim(1700, station_class="A", power_kw=100)
    contour = by_hand.circle(pair.at(1700), by_hand.sky_contour_km(nominal_uv_m, 100))
    power_kw = sky_limit_kw(pair.site, contour, lambda _: nominal_uv_m / CO_CHANNEL)
    proposal = pair.new(period="night")
    point = assert_threshold(pair.register(victim), proposal, "co-channel-night-a", power_kw)
    assert point.service == "sky-wave"


@pytest.mark.parametrize(
    ("pair", "nominal_uv_m", "rule", "percent"),
    [
        (ZONES[1], 500, "co-channel-night-a", 50),
        (ZONES[2], 1250, "co-channel-night-a", 50),
        (CENTRAL._replace(site=(15.6, -85.4)), 1000, "co-channel-night-a", 50),
        (NORTH, 500, "co-channel-night-a-10", 10),
    ],
)
def test_class_a_with_a_weak_sky_wave_has_its_ground_wave_contour(
    ground, pair, nominal_uv_m, rule, percent
):
    victim = pair.victim(350, station_class="A", power_kw=2)
    contour = by_hand.circle(pair.at(350), ground.contour_km(nominal_uv_m, 2))
    power_kw = sky_limit_kw(pair.site, contour, lambda _: nominal_uv_m / CO_CHANNEL, percent)
    point = assert_threshold(pair.register(victim), pair.new(period="night"), rule, power_kw)
    assert point.service == "ground-wave"


def test_class_a_at_50_percent_sums_the_others_at_each_point_of_its_contour():
    victim = ZONE_1.victim(1800, station_class="A", power_kw=50)
    site = (-25, -52)
    other = mast("Other", "B", site, power_kw=20)

    def permitted_uv_m(point):
        term = CO_CHANNEL * by_hand.sky_uv_m(by_hand.distance_km(site, point), 20)
        return by_hand.permitted_uv_m([term], 500) / CO_CHANNEL

    contour = by_hand.circle(ZONE_1.at(1800), by_hand.sky_contour_km(500, 50))
    power_kw = sky_limit_kw(ZONE_1.site, contour, permitted_uv_m)
    assert power_kw > 2 * sky_limit_kw(ZONE_1.site, contour, lambda _: 500 / CO_CHANNEL)
    register, proposal = ZONE_1.register(victim, other), ZONE_1.new(period="night")
    assert_threshold(register, proposal, "co-channel-night-a", power_kw)


@pytest.mark.parametrize("others", [[], [mast("Other", "USA", (44, -95), power_kw=50)]])
def test_class_a_at_10_percent_takes_each_signal_alone(others):
    victim = NORTH.victim(1800, station_class="A", power_kw=50)
    contour = by_hand.circle(NORTH.at(1800), by_hand.sky_contour_km(500, 50))
    power_kw = sky_limit_kw(NORTH.site, contour, lambda _: 500 / CO_CHANNEL, 10)
    register, proposal = NORTH.register(victim, *others), NORTH.new(period="night")
    point = assert_threshold(register, proposal, "co-channel-night-a-10", power_kw)
    assert point.name == "Victim"


def test_class_a_at_10_percent_in_zone_2():
    """No such administration has land there, so the station stands in Colombia."""
    pair = NORTH._replace(home="MEX", site=(18, -92))
    site = (5, -75)
    victim = mast("Victim", "USA", site, station_class="A", power_kw=100)
    contour = by_hand.circle(site, by_hand.sky_contour_km(1250, 100))
    near = [point for point in contour if by_hand.distance_km(pair.site, point) < 3000]
    power_kw = sky_limit_kw(pair.site, near, lambda _: 1250 / CO_CHANNEL, 10)
    proposal = pair.new(period="night")
    assert_threshold(pair.register(victim), proposal, "co-channel-night-a-10", power_kw)


@pytest.mark.parametrize(
    ("name", "zone", "nominal_uv_m"),
    [("B", 1, 2500), ("B", 2, 6500), ("C", 1, 4000), ("C", 2, 10_000)],
)
def test_classes_b_and_c_at_night(ground, name, zone, nominal_uv_m):
    pair = ZONES[zone]
    contour = by_hand.circle(pair.at(900), ground.contour_km(nominal_uv_m))
    power_kw = sky_limit_kw(pair.site, contour, lambda _: nominal_uv_m / CO_CHANNEL)
    register = pair.register(pair.victim(900, station_class=name))
    assert_threshold(register, pair.new(period="night"), "co-channel-night", power_kw)


@pytest.mark.parametrize("offset_khz", [10, -20])
@pytest.mark.parametrize("zone", [1, 2])
def test_adjacent_class_a_by_day(ground, zone, offset_khz):
    terms = {"name": "A", "period": "day", "offset_khz": offset_khz}
    assert_ground_wave(ground, ZONES[zone], "adjacent-day-a", 500, **terms)


@pytest.mark.parametrize("offset_khz", [-10, 20])
@pytest.mark.parametrize(("zone", "nominal_uv_m"), [(1, 500), (2, 1250)])
def test_adjacent_class_a_at_night(ground, zone, nominal_uv_m, offset_khz):
    terms = {"name": "A", "period": "night", "offset_khz": offset_khz}
    assert_ground_wave(ground, ZONES[zone], "adjacent-night-a", nominal_uv_m, **terms)


@pytest.mark.parametrize("offset_khz", [10, 20])
@pytest.mark.parametrize("period", ["day", "night"])
@pytest.mark.parametrize("name", ["B", "C"])
@pytest.mark.parametrize(("zone", "nominal_uv_m"), [(1, 500), (2, 1250)])
def test_adjacent_classes_b_and_c_have_their_daytime_contour(
    ground, zone, nominal_uv_m, name, period, offset_khz
):
    terms = {"name": name, "period": period, "offset_khz": offset_khz}
    assert_ground_wave(ground, ZONES[zone], "adjacent", nominal_uv_m, **terms)


@pytest.mark.parametrize(
    ("rule", "period", "offset_khz", "nominal_uv_m"),
    [
        ("co-channel-day", "day", 0, 500),
        ("adjacent-day-a", "day", 10, 500),
        ("adjacent-night-a", "night", 10, 1000),
    ],
)
def test_class_a_within_central_america(ground, rule, period, offset_khz, nominal_uv_m):
    terms = {"name": "A", "period": period, "offset_khz": offset_khz}
    assert_ground_wave(ground, CENTRAL, rule, nominal_uv_m, **terms)


def test_central_american_class_a_has_the_usual_contour_against_others(ground):
    pair = ZONE_1._replace(home="MEX", site=(18, -90.3), partner="GTM")
    assert_ground_wave(ground, pair, "co-channel-day", 100, name="A", period="day")


@pytest.mark.parametrize(
    ("name", "offset_khz", "period", "rules"),
    [
        ("A", 0, "day", {"co-channel-day"}),
        ("A", 0, "night", {"co-channel-night-a"}),
        ("B", 0, "night", {"co-channel-night"}),
        ("A", 10, "day", {"adjacent-day-a", "overlap"}),
        ("A", 10, "night", {"adjacent-night-a", "overlap"}),
        ("C", 10, "night", {"adjacent", "overlap"}),
        ("A", 30, "night", set()),
    ],
)
def test_each_case_falls_under_its_own_column(name, offset_khz, period, rules):
    register = ZONE_1.register(ZONE_1.victim(50, station_class=name))
    proposal = ZONE_1.new(period=period, frequency_khz=1000 + offset_khz, power_kw=50)
    assert rules_broken(judged(register, proposal)) == rules


@pytest.mark.parametrize(("own", "other"), [("day", "night"), ("night", "day")])
def test_stations_that_take_turns_do_not_interfere(own, other):
    register = ZONE_1.register(ZONE_1.victim(50, period=other))
    result = judged(register, ZONE_1.new(period=own))
    assert (result.verdict, result.max_power_kw) == ("compliant", 50)
