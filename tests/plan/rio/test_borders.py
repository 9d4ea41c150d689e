"""Contours that end at the border (4.10.2, 4.10.3 and 4.10.4.1), here a parallel."""

import numpy as np
import pytest

from compliance.studies.check.assess import assess
from tests.plan.rio import by_hand
from tests.plan.rio.by_hand import CO_CHANNEL, distance_km
from tests.plan.rio.pairs import NORTH, ZONE_1, assert_threshold, finding_of, sky_limit_kw
from tests.plan.rio.registers import RIO, adding, judged, mast, with_land
from tests.support import GE75_DAY, fixed, within_db


def outline(pair, *, victim_km, border_km, radius_km):
    """The points of the border within a circle around the victim, and those of the circle left."""
    site, latitude = pair.at(victim_km), pair.at(border_km)[0]
    circle = by_hand.circle(site, radius_km)
    widest = max(longitude for _, longitude in circle) - site[1]
    border = [(latitude, site[1] + east) for east in np.linspace(0, widest, 400)]
    return (
        [point for point in border if distance_km(site, point) <= radius_km],
        [point for point in circle if point[0] < latitude],
    )


@pytest.mark.parametrize(
    ("rule", "offset_khz", "ratio"), [("co-channel-day", 0, CO_CHANNEL), ("adjacent", 10, 1)]
)
def test_on_the_border_the_stations_own_ground_wave_is_protected(ground, rule, offset_khz, ratio):
    """The worst point is where the contour meets the border, and not the nearest one."""
    site, radius_km = ZONE_1.at(100), ground.contour_km(500, 5)
    border, _ = outline(ZONE_1, victim_km=100, border_km=80, radius_km=radius_km)
    power_kw = min(
        (
            ground.uv_m(distance_km(site, point), 5)
            / ratio
            / ground.uv_m(distance_km(ZONE_1.site, point), 1, 1000 + offset_khz)
        )
        ** 2
        for point in [*border[:-1:20], border[-1]]
    )
    register = ZONE_1.register(ZONE_1.victim(100, power_kw=5), border_km=80)
    proposal = ZONE_1.new(period="day", frequency_khz=1000 + offset_khz)
    point = assert_threshold(register, proposal, rule, power_kw)
    assert point.latitude == pytest.approx(ZONE_1.at(80)[0], abs=0.001)
    assert distance_km(site, (point.latitude, point.longitude)) == pytest.approx(radius_km, abs=0.2)


def test_a_proposer_close_to_the_border_is_held_to_the_field_there(ground):
    power_kw = (ground.uv_m(30, 5) / ground.uv_m(5, 1, 1010)) ** 2
    register = ZONE_1.register(ZONE_1.victim(35, power_kw=5), border_km=5)
    proposal = ZONE_1.new(period="day", frequency_khz=1010)
    assert assert_threshold(register, proposal, "adjacent", power_kw).contour.on_border


def test_class_b_at_night_keeps_the_limit_of_its_site_along_the_border(ground):
    power_kw = (2500 / CO_CHANNEL / by_hand.sky_uv_m(1395)) ** 2
    assert ground.contour_km(2500, 50) > 30
    register = ZONE_1.register(ZONE_1.victim(1400, power_kw=50), border_km=1395)
    point = assert_threshold(register, ZONE_1.new(period="night"), "co-channel-night", power_kw)
    assert point.contour.on_border


@pytest.mark.parametrize(
    ("pair", "rule", "percent"),
    [(ZONE_1, "co-channel-night-a", 50), (NORTH, "co-channel-night-a-10", 10)],
)
def test_class_a_has_its_own_sky_wave_protected_along_the_border(pair, rule, percent):
    site, radius_km = pair.at(1200), by_hand.sky_contour_km(500, 50)
    border, circle = outline(pair, victim_km=1200, border_km=400, radius_km=radius_km)

    def permitted_uv_m(point):
        return by_hand.sky_uv_m(distance_km(site, point), 50) / CO_CHANNEL

    power_kw = sky_limit_kw(pair.site, border + circle, permitted_uv_m, percent)
    register = pair.register(pair.victim(1200, station_class="A", power_kw=50), border_km=400)
    point = assert_threshold(register, pair.new(period="night"), rule, power_kw)
    assert point.service == "sky-wave"


def test_class_a_has_its_ground_wave_protected_where_the_border_crosses_its_primary_area(ground):
    """The whole country lies within 30 km of the station, so no sky wave serves its border."""
    (latitude, longitude), half = ZONE_1.at(900), 0.2
    box = {"south": latitude - half, "north": latitude + half}
    plan = with_land("ARG", west=longitude - half, east=longitude + half, **box)
    corners = [(latitude + way * half, longitude + half) for way in (-1, 1)]

    def permitted_uv_m(point):
        return ground.uv_m(distance_km((latitude, longitude), point), 50) / CO_CHANNEL

    register = fixed(ZONE_1.victim(900, station_class="A", power_kw=50), plan=plan)
    power_kw = sky_limit_kw(ZONE_1.site, corners, permitted_uv_m)
    point = assert_threshold(register, ZONE_1.new(period="night"), "co-channel-night-a", power_kw)
    assert (point.service, point.contour.on_border) == ("ground-wave", True)


@pytest.mark.parametrize(
    ("pair", "rule", "percent"),
    [(ZONE_1, "co-channel-night-a", 50), (NORTH, "co-channel-night-a-10", 10)],
)
def test_class_a_has_a_sky_wave_below_the_nominal_field_protected_on_the_border(
    pair, rule, percent
):
    """4.10.2.2. The border lies in the ring between the ground wave's area and the sky wave's."""
    victim = pair.victim(1500, station_class="A", power_kw=25, antenna="vertical:0.5wl")
    register = pair.register(victim, border_km=1395)
    elevation = by_hand.elevation_rad(105)
    half_wave = (np.cos(np.pi * np.sin(elevation)) + 1) / (2 * np.cos(elevation))
    # A half-wave mast gives 380 mV/m along the ground, and a short one 300.
    own_uv_m = by_hand.sky_uv_m(105, 25) / np.cos(elevation) * half_wave * 380 / 300
    assert own_uv_m < 300
    power_kw = sky_limit_kw(pair.site, [pair.at(1395)], lambda _: own_uv_m / CO_CHANNEL, percent)
    result = judged(register, pair.new(period="night", power_kw=2 * power_kw))
    assert finding_of(result, rule).max_power_kw == within_db(power_kw, 0.3)


def test_the_sea_is_not_protected():
    """4.10.4.4. Barbados lies between 13.04° and 13.35° N, and 59.42° and 59.66° W."""
    register = fixed(mast("Victim", "BRB", (13.15, -59.55), power_kw=10), plan=RIO)
    result = judged(register, adding(mast("Own", "TRD", (10.5, -61.3), period="day")))
    point = finding_of(result, "co-channel-day").stations[0]
    assert 13.04 < point.latitude < 13.35
    assert -59.66 < point.longitude < -59.42


def test_an_island_that_the_borders_lack_keeps_its_whole_contour(ground):
    """The country's land begins 100 km beyond the station."""
    radius_km = ground.contour_km(500)
    register = ZONE_1.register(ZONE_1.victim(150), border_km=250)
    finding = finding_of(judged(register, ZONE_1.new(period="day")), "co-channel-day")
    power_kw = (500 / CO_CHANNEL / ground.uv_m(150 - radius_km)) ** 2
    assert finding.max_power_kw == within_db(power_kw, 0.05)


def test_dry_soil_lowers_the_field_that_is_protected_on_the_border():
    proposal = ZONE_1.new(period="day", conductivity_ms_m=3)
    register = ZONE_1.register(ZONE_1.victim(250, power_kw=5), border_km=230)
    result = assess(register, proposal, today=GE75_DAY)
    (drier,) = [doubt for doubt in result.doubts if doubt.code == "drier-soil"]
    assert drier.max_power_kw < result.max_power_kw
