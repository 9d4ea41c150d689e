"""The ground wave beyond 2,000 km, held to NTIA's LFMF and to geographiclib."""

import numpy as np
import pytest
from geographiclib.geodesic import Geodesic
from hypothesis import given
from hypothesis import strategies as st

from compliance.model.check.proposal import Proposal
from compliance.radio.antennas.patterns import short_vertical
from compliance.radio.earth.geodesy import Points, Position
from compliance.radio.earth.rasters import is_sea
from compliance.radio.earth.surface import DRY_LAND, EDGES, SEA_WATER, Surface
from compliance.radio.methods import ge75, ground_wave, p1147
from compliance.radio.methods.method import Conditions, Transmitter
from compliance.radio.waves.smooth_earth import Ground, reach_km
from compliance.radio.waves.transmitters import Source, Transmitters
from compliance.studies.check.assess import assess
from tests.support import GE75_DAY, fixed, partner, short_vertical_dbuv_m, station

SPHERE = Geodesic(6_371_000, 0)
SOUTH_PACIFIC = Position(-50, -160)  # open sea for 5,000 km to the east
DAY = Conditions(period="day")


def east_of(start, *distances_km):
    ends = [SPHERE.Direct(*start, 90, 1000 * km) for km in distances_km]
    return Points.of(*(Position(end["lat2"], end["lon2"]) for end in ends))


def mast(frequency_khz):
    return Transmitter(
        position=SOUTH_PACIFIC, frequency_khz=frequency_khz, pattern=short_vertical()
    )


def summed_powers(sources, points):
    """(µV/m)² by day, with a row for each point and a column for each source."""
    transmitters, count = (
        Transmitters(sources, ge75.METHOD, DAY, within_km=20_100),
        points.latitude.size,
    )
    return transmitters.at_sites(
        points, np.ones((count, len(sources)), np.float32), np.zeros(count)
    )[0]


@pytest.mark.parametrize("frequency_khz", [30, 153, 189, 279, 531, 1000])
@pytest.mark.parametrize("ground", [SEA_WATER, Ground(30, 40), DRY_LAND, Ground(0.01, 3)])
def test_curves_match_lfmf_up_to_10000_km(lfmf, frequency_khz, ground):
    distances = np.array([2000.0, 2300, 3000, 4000, 5000, 7500, 10_000])
    ours = short_vertical_dbuv_m(distances, frequency_khz=frequency_khz, ground=ground)
    assert ours == pytest.approx([lfmf(km, frequency_khz, ground) for km in distances], abs=0.01)


@pytest.mark.parametrize("frequency_khz", [153, 279, 531, 1000])
def test_reach_is_where_lfmf_falls_to_minus_60_over_sea(lfmf, frequency_khz):
    assert lfmf(reach_km(frequency_khz), frequency_khz, SEA_WATER) == pytest.approx(-60, abs=0.02)


def test_reach_stays_between_2000_and_10000_km():
    assert (reach_km(10_000), reach_km(10)) == (2000, 10_000)


@pytest.mark.parametrize("method", [ground_wave.METHOD, ge75.METHOD, p1147.METHOD])
def test_long_wave_over_the_ocean_matches_lfmf(lfmf, method):
    distances = (2300, 3000, 4000, 4500)
    found = method.predict(mast(189), east_of(SOUTH_PACIFIC, *distances), DAY)
    assert found.in_range.all()
    expected = [lfmf(km, 189, SEA_WATER) for km in distances]
    assert found.field_dbuv_m == pytest.approx(expected, abs=0.05)


def test_iceland_bounds_a_long_wave_station_in_spain(lfmf):
    """The path is all sea but for its very ends, so LFMF over sea holds to within 1 dB."""
    channel = {"frequency_khz": 189, "power_kw": 1, "antenna": "short-vertical"}
    ours = station(name="Ours", administration="E", latitude=43.6, longitude=-7.9, **channel)
    theirs = station(name="Theirs", administration="ISL", latitude=64.3, longitude=-15.3, **channel)
    proposal = Proposal(station="Ours", power_kw=2000, period="day")
    result = assess(fixed(ours, theirs), proposal, today=GE75_DAY)
    finding = partner(result, "ISL")
    assert result.verdict == "needs-coordination"
    assert finding.distance_km > 2000
    expected = lfmf(finding.distance_km, 189, SEA_WATER) + 10 * np.log10(2000)
    assert finding.field_dbuv_m == pytest.approx(expected, abs=1)


def test_each_of_many_transmitters_has_its_own_reach(lfmf):
    sources = [Source(mast(frequency_khz), 1, Surface()) for frequency_khz in (153, 1602)]
    distances = (2300, 3500, 5000)
    powers = summed_powers(sources, east_of(SOUTH_PACIFIC, *distances))
    expected = [lfmf(km, 153, SEA_WATER) for km in distances]
    assert 10 * np.log10(powers[:, 0]) == pytest.approx(expected, abs=0.05)
    assert not powers[1:, 1].any()


@pytest.mark.parametrize("frequency_khz", [30, 153, 531, 1710, 3000])
@pytest.mark.parametrize("land", [Ground(0.001, 1), Ground(0.1, 3), DRY_LAND])
def test_single_precision_holds_all_the_way_to_the_antipode(frequency_khz, land):
    points = east_of(SOUTH_PACIFIC, *np.linspace(1, 20_015, 60))
    powers = summed_powers([Source(mast(frequency_khz), 2000, Surface(land=land))], points)
    assert np.isfinite(powers).all()


@given(st.floats(-80, 80), st.floats(-180, 180), st.floats(0, 360), st.floats(2001, 10_000))
def test_long_path_follows_the_great_circle(north, east, azimuth_deg, distance_km):
    line = SPHERE.Line(north, east, azimuth_deg)
    middles = np.sin((np.arcsin(np.sqrt(EDGES[:-1])) + np.arcsin(np.sqrt(EDGES[1:]))) / 2) ** 2
    places = [line.Position(1000 * distance_km * share) for share in [*middles, 1]]
    *along, end = (Position(place["lat2"], place["lon2"]) for place in places)
    latitude, longitude = Points.of(*along)
    row = np.minimum((latitude + 90) * 60 + 1e-6, 10_799).astype(np.int32)
    column = (((longitude + 180) * 60 + 1e-6) % 21_600).astype(np.int32)
    (kinds,) = Surface().kinds(Points.of(Position(north, east)), Points.of(end))
    assert np.count_nonzero(kinds != is_sea(row, column)) <= 1  # one may lie on a cell's edge
