import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import wofz

from compliance.radio.antennas import shapes
from compliance.radio.earth.geodesy import Points, Position, destination
from compliance.radio.earth.surface import DRY_LAND, SEA_WATER, Surface
from compliance.radio.earth.territories import territory
from compliance.radio.waves.mixed_paths import mixed_dbuv_m, sections
from compliance.radio.waves.smooth_earth import faddeeva
from tests.support import short_vertical_dbuv_m


def field(start, azimuth_deg, distance_km, frequency_khz=1562):
    end = destination(start, azimuth_deg=azimuth_deg, distance_km=distance_km)
    paths = (Points.of(start), end, np.array([distance_km], dtype=float))
    return mixed_dbuv_m(*paths, frequency_khz=frequency_khz, surface=Surface())[0]


def by_hand(lengths_km, grounds, level):
    """Millington's two sums, as ITU-R P.368 writes them."""

    def one_way(lengths, kinds):
        ends = np.cumsum(lengths)
        steps = zip(ends, kinds, kinds[1:], strict=False)
        return level(ends[-1], kinds[-1]) + sum(level(d, a) - level(d, b) for d, a, b in steps)

    return (one_way(lengths_km, grounds) + one_way(lengths_km[::-1], grounds[::-1])) / 2


def test_faddeeva_matches_scipy():
    z = np.geomspace(1e-4, 1e3, 60) * np.exp(1j * np.linspace(0, np.pi, 25))[:, None]
    assert faddeeva(z) == pytest.approx(wofz(z), rel=1e-10)


def test_sea_matters():
    assert field(Position(56, 3), 0, 200) == pytest.approx(60, abs=0.5)  # LFMF, North Sea
    assert field(Position(48, 3), 90, 200) == pytest.approx(12.05, abs=0.05)  # LFMF, France


@pytest.mark.parametrize(
    ("start", "azimuth_deg", "distance_km", "countries"),
    [
        ((49.3, -0.6), 345, 280, "F G"),
        ((53.6, 13.0), 10, 300, "D S"),
        ((41.0, 16.0), 60, 350, "I MNE ALB HRV BIH SRB"),
        ((39.5, -1.0), 90, 340, "E"),
        ((70.0, 23.0), 20, 250, "NOR"),
        ((-16.6, 179.3), 80, 150, "FJI"),
    ],
)
def test_raster_agrees_with_cutting_the_polygons(start, azimuth_deg, distance_km, countries):
    land = shapely.union_all([shapes.geometry_of(territory(s)) for s in countries.split()])
    middles_km = np.arange(0.05, distance_km, 0.1)
    points = destination(Position(*start), azimuth_deg=azimuth_deg, distance_km=middles_km)
    on_land = shapely.contains_xy(land, points.longitude, points.latitude)
    runs = np.split(on_land, np.flatnonzero(np.diff(on_land)) + 1)
    grounds = [DRY_LAND if run[0] else SEA_WATER for run in runs]

    def level(km, ground):
        return short_vertical_dbuv_m(np.array([max(km, 1.0)]), frequency_khz=999, ground=ground)[0]

    assert len(runs) > 1
    expected = by_hand([0.1 * len(run) for run in runs], grounds, level)
    assert field(Position(*start), azimuth_deg, distance_km, 999) == pytest.approx(expected, abs=1)


@given(st.floats(35, 80), st.floats(-10, 30), st.floats(0, 360), st.floats(20, 2000))
def test_field_is_the_same_both_ways_and_between_land_and_sea(north, east, azimuth_deg, km):
    start, distance = Position(north, east), np.array([km])
    end = destination(start, azimuth_deg=azimuth_deg, distance_km=km)
    there, back = (
        mixed_dbuv_m(*ends, distance, frequency_khz=756, surface=Surface())[0]
        for ends in ((Points.of(start), end), (end, Points.of(start)))
    )
    land, sea = (
        short_vertical_dbuv_m(distance, frequency_khz=756, ground=ground)[0]
        for ground in (DRY_LAND, SEA_WATER)
    )
    assert there == pytest.approx(back, abs=1e-6)
    assert land - 1e-9 <= there <= sea + 1e-9


def test_reported_sections_give_the_field_by_hand():
    start = Position(49.3, -0.6)
    end = destination(start, azimuth_deg=345, distance_km=280).position(0)
    ends_km, grounds = zip(*sections(start, end, 280, Surface()), strict=True)

    def level(km, ground):
        return short_vertical_dbuv_m(np.array([km]), frequency_khz=1562, ground=ground)[0]

    assert grounds[:3] == (DRY_LAND, SEA_WATER, DRY_LAND)
    assert field(start, 345, 280) == pytest.approx(by_hand(np.diff([0, *ends_km]), grounds, level))
