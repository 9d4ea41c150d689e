"""Sea gain, polarisation loss and the time of day, by hand from ITU-R P.1147-4."""

import csv
import datetime
import math

import numpy as np
import ppigrf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compliance.radio.antennas import patterns
from compliance.radio.earth.geodesy import Points, Position, destination
from compliance.radio.earth.magnetism import declination_deg, dip_deg
from compliance.radio.methods import METHODS
from compliance.radio.methods.method import Conditions, Corrections, Transmitter
from compliance.radio.waves import sea_gain
from compliance.radio.waves.sea_gain import coastal_gain_db

MID_ATLANTIC = Position(30, -45)


def sky_wave(start, end, frequency_khz=1000, method="p1147", **conditions):
    transmitter = Transmitter(
        position=Position(*start), frequency_khz=frequency_khz, pattern=patterns.uniform(300)
    )
    found = METHODS[method].predict(
        transmitter, Points.of(Position(*end)), Conditions(**conditions)
    )
    wave = found.components[0]
    return {"field": wave.field_dbuv_m[0], **{key: v[0] for key, v in wave.values.items()}}


def ahead(start, azimuth_deg, distance_km):
    return destination(start, azimuth_deg=azimuth_deg, distance_km=distance_km).position(0)


def g0_db(distance_km, frequency_khz):
    return float(coastal_gain_db(np.array(distance_km), np.array(frequency_khz)))


def test_gain_on_the_coast_ends_at_the_figures_of_the_text():
    assert g0_db(6600, 1000) == pytest.approx(10, abs=0.05)
    assert g0_db(5100, 200) == pytest.approx(4.1, abs=0.05)


def test_gain_on_the_coast_follows_figure_2(samples):
    with (samples / "tables/p1147-sea-gain.csv").open(encoding="utf-8") as file:
        rows = [list(map(float, row)) for row in list(csv.reader(file))[1:]]
    assert len(rows) > 100  # every 50 km; the product has every second figure
    for distance_km, mf_db, lf_db in rows:
        assert g0_db(distance_km, 1000) == pytest.approx(mf_db, abs=0.1)
        assert g0_db(distance_km, 200) == pytest.approx(lf_db, abs=0.1)


@pytest.mark.parametrize("method", ["p1147", "ge75"])
def test_both_ends_gain_on_the_open_sea(method):
    end = ahead(MID_ATLANTIC, 0, 2000)
    found = sky_wave(MID_ATLANTIC, end, method=method)
    assert found["sea_gain_db"] == pytest.approx(2 * g0_db(2000, 1000), abs=0.01)


@pytest.mark.parametrize(
    ("sea_km", "land_again_km"), [(0, 999), (20, 999), (20, 50), (0, 30), (60, 70), (75, 999)]
)
def test_equations_3_to_7(monkeypatch, sea_km, land_again_km):
    """Northwards from the equator lie land, a strip of sea, and land to the far end."""

    def strip(row, column):
        north_km = ((row + 0.5) / 60 - 90) * 111.195
        return ((north_km >= sea_km) & (north_km < land_again_km)).astype(np.uint8)

    monkeypatch.setattr(sea_gain, "is_sea", strip)
    monkeypatch.setattr(sea_gain, "least_km_to_sea", lambda points: 0 * points.latitude)
    # At 7,000 km and 1,000 kHz: G0 = 10 dB, r1 = 71.4 km and r2 = 83.3 km.
    c1, c2 = 10 * sea_km / 71.4, 10 * max(1 - land_again_km / 83.3, 0)
    found = sky_wave((0, 20), ahead(Position(0, 20), 0, 7000))
    # Each of the two shores is placed to 2 km, which is 0.25 dB.
    assert found["sea_gain_db"] == pytest.approx(max(10 - c1 - c2, 0), abs=0.5)


def test_salt_caspian_gives_a_gain_and_the_great_lakes_give_none():
    off_baku, in_lake_superior = Position(40, 50.8), Position(47.5, -88)
    across = sky_wave(off_baku, ahead(off_baku, 80, 2000))
    assert across["sea_gain_db"] == pytest.approx(g0_db(2000, 1000), abs=0.01)
    assert sky_wave(in_lake_superior, ahead(in_lake_superior, 270, 2000))["sea_gain_db"] == 0


def test_coast_gives_no_gain_towards_the_land():
    arcachon = Position(44.5, -1.2)
    assert sky_wave(arcachon, (48, 20))["sea_gain_db"] == 0
    assert sky_wave(arcachon, (45, -100))["sea_gain_db"] > 8


def test_stated_sea_gain_is_a_least_value():
    end = ahead(MID_ATLANTIC, 0, 2000)
    computed = sky_wave(MID_ATLANTIC, end)
    assert sky_wave(MID_ATLANTIC, end, sea_gain_db=3) == computed
    stated = sky_wave(MID_ATLANTIC, end, sea_gain_db=19)
    assert stated["field"] - computed["field"] == pytest.approx(19 - computed["sea_gain_db"])


places = st.tuples(st.floats(-60, 70), st.floats(-179, 179))


@given(places, st.floats(0, 360), st.floats(100, 9000), st.sampled_from([200, 531, 1602]))
def test_corrections_are_the_same_both_ways_and_within_their_bounds(start, azimuth, km, khz):
    end = ahead(Position(*start), azimuth, km)
    there, back = sky_wave(start, end, khz), sky_wave(end, start, khz)
    assert there["field"] == pytest.approx(back["field"], abs=1e-6)
    assert 0 <= there["sea_gain_db"] <= 2 * g0_db(km, khz) + 1e-6
    assert -0.6 < there["polarisation_loss_db"] <= 56 * (khz > 300)


def igrf(latitude, longitude):
    """Dip and declination from the ppigrf package."""
    east, north, up = (
        each.item() for each in ppigrf.igrf(longitude, latitude, 0, datetime.datetime(2025, 1, 1))
    )
    return math.degrees(math.atan2(-up, math.hypot(east, north))), math.degrees(
        math.atan2(east, north)
    )


@pytest.mark.parametrize("place", [(9.1, 7.5), (-6.3, 106.9), (-15.7, -47.9), (47.2, 8.2)])
def test_grid_follows_the_igrf(place):
    points = Points.of(Position(*place))
    assert (dip_deg(points)[0], declination_deg(points)[0]) == pytest.approx(igrf(*place), abs=0.1)


@pytest.mark.parametrize("azimuth_deg", [0, 45, 90])
def test_equation_8_at_each_end(azimuth_deg):
    start = Position(12, 5)
    end = ahead(start, azimuth_deg, 500)
    expected_db = 0
    for place in (start, end):  # over 500 km here, the path turns by a degree at most
        dip, declination = igrf(*place)
        theta = 90 - abs(azimuth_deg - declination)
        expected_db += 180 / math.sqrt(36 + theta**2 + dip**2) - 2
    assert sky_wave(start, end)["polarisation_loss_db"] == pytest.approx(expected_db, rel=0.02)


def test_no_polarisation_loss_at_lf_or_under_a_steep_field():
    assert sky_wave((12, 5), (12, 10), 200)["polarisation_loss_db"] == 0
    assert sky_wave((47, 8), (47, 20))["polarisation_loss_db"] == 0


def test_only_ge75_lets_a_plan_leave_the_corrections_out():
    path, off = ((5, -10), (6, -30)), Corrections(sea_gain=False, polarisation_loss=False)
    assert sky_wave(*path, corrections=off) == sky_wave(*path)
    usual, bare = (sky_wave(*path, method="ge75", corrections=c) for c in (Corrections(), off))
    assert min(usual["sea_gain_db"], usual["polarisation_loss_db"]) > 3
    assert usual["field"] - bare["field"] == pytest.approx(
        usual["sea_gain_db"] - usual["polarisation_loss_db"]
    )


def sunset_utc(latitude, longitude, day_of_year):
    """Appendix 1, steps 1 to 8."""
    sin, cos = (lambda deg: math.sin(math.radians(deg))), (lambda deg: math.cos(math.radians(deg)))
    y = day_of_year + (18 - longitude / 15) / 24
    m = 0.9856 * y - 3.289
    sun = m + 1.916 * sin(m) + 0.020 * sin(2 * m) + 282.634
    ascension = math.degrees(math.atan2(0.91746 * sin(sun), cos(sun)))
    s = math.degrees(math.asin(0.39782 * sin(sun)))
    h = math.degrees(math.acos((cos(90.8333) - sin(s) * sin(latitude)) / (cos(s) * cos(latitude))))
    return (h / 15 + ascension / 15 - 0.06571 * y - 6.622 - longitude / 15) % 24


def at_the_clock(desk, start, end, *options):
    path = (f"--from={start}", f"--to={end}", "--frequency", "999kHz", "--antenna=short-vertical")
    return desk.done("field", "--method", "p1147", *path, *options, "--json").json


@pytest.mark.parametrize(
    ("start", "end", "point"),
    [("45,10", "55,10", (50, 10)), ("0,0", "0,30", (0, 6.745)), ("0,30", "0,0", (0, 6.745))],
)
def test_reference_time_is_six_hours_after_the_last_sunset(desk, start, end, point):
    values = at_the_clock(desk, start, end, "--month=1")["components"][0]["values"]
    expected = (sunset_utc(*point, 15) + 6) % 24
    assert values["reference_hour_utc"] == pytest.approx(expected, abs=3 / 60)


def test_hourly_loss_goes_by_the_clock(desk):
    def loss_db(hour):
        found = at_the_clock(desk, "45,10", "55,10", "--month=1", f"--hour-utc={hour}")
        return found["components"][0]["values"]["hourly_loss_db"]

    assert loss_db(sunset_utc(50, 10, 15)) == pytest.approx(12.4, abs=0.5)
    assert (loss_db(0), loss_db(11)) == (0, 30)


def test_no_hourly_loss_is_computed_under_the_midnight_sun(desk):
    path = ("--from=72,20", "--to=78,15", "--frequency=999kHz", "--antenna=short-vertical")
    refused = desk.run("field", "--method=p1147", *path, "--month=6", "--hour-utc=0")
    assert "only where the sun rises and sets" in " ".join(refused.err.split())
