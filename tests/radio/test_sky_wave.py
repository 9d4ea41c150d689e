"""The sky waves of GE75 and ITU-R P.1147."""

import csv
import math

import numpy as np
import pytest

from compliance.radio.antennas import patterns
from compliance.radio.earth.geodesy import Points, Position, destination
from compliance.radio.methods import METHODS, single_ray
from compliance.radio.methods.method import Conditions, Transmitter
from tests.support import GE75

POLE = Position(78.5, -69)
ALIKE = patterns.uniform(300)


@pytest.fixture(autouse=True)
def far_from_the_sea_and_the_equator(monkeypatch):
    """The paths here lie wherever their geomagnetic latitude puts them."""
    for correction in ("sea_gain_db", "polarisation_loss_db"):
        monkeypatch.setattr(single_ray, correction, lambda paths: np.zeros(()))


def sky(method, latitude_deg, distance_km, frequency_khz=1562, pattern=ALIKE, **conditions):
    """On a path whose middle, at that geomagnetic latitude, heads for the dipole's pole."""
    pole_km = math.radians(90 - latitude_deg) * 6371
    ends = destination(
        POLE, azimuth_deg=70, distance_km=pole_km + np.array([0.5, -0.5]) * distance_km
    )
    transmitter = Transmitter(
        position=ends.position(0), frequency_khz=frequency_khz, pattern=pattern
    )
    found = METHODS[method].predict(transmitter, ends.at([1]), Conditions(**conditions))
    return found.components[0].field_dbuv_m[0] if found.in_range[0] else None


@pytest.mark.parametrize(("distance_km", "expected"), [(500, 45.0), (1000, 34.3), (2000, 17.9)])
def test_ge75_at_52_degrees(distance_km, expected):
    assert sky("ge75", 52, distance_km) == pytest.approx(expected, abs=0.05)


def test_ge75_takes_the_f_layer_on_short_paths_and_halves_long_ones():
    # By hand: p = √(300² + 440²) = 532.5 km and k = 10.59.
    assert sky("ge75", 52, 300) == pytest.approx(105.3 - 54.53 - 5.64, abs=0.02)
    # 4,000 km span 36° of latitude. At 43° and 60° (for 61°), k is 7.10 and 16.78.
    assert sky("ge75", 52, 4000) == pytest.approx(105.3 - 72.05 - 4.005 * 11.94, abs=0.05)


def test_p1147_matches_a_third_partys_table(samples):
    with (samples / "tables/p1147.csv").open(encoding="utf-8") as file:
        rows = [list(map(float, row)) for row in list(csv.reader(file))[1:]]
    assert len(rows) == 16
    for latitude, distance_km, expected in rows:
        # The table has one latitude for the whole path, so both its halves are put there.
        arc = distance_km / 6371 / 4 if distance_km > 3000 else 0
        pole_km = (
            math.pi / 2 - math.asin(min(math.sin(math.radians(latitude)) / math.cos(arc), 1))
        ) * 6371
        middle = destination(POLE, azimuth_deg=0, distance_km=pole_km).position(0)
        ends = destination(
            middle, azimuth_deg=np.array([90, 270]), distance_km=distance_km / 2 - 1e-6
        )
        transmitter = Transmitter(position=ends.position(0), frequency_khz=1000, pattern=ALIKE)
        found = METHODS["p1147"].predict(transmitter, ends.at([1]), Conditions())
        assert found.components[0].field_dbuv_m[0] == pytest.approx(expected, abs=0.5)


@pytest.mark.parametrize(
    ("change", "expected_db"),
    [
        ({"frequency_khz": 200}, 3.2),
        ({"hours_after_sunset": 0}, -12.4),
        ({"hours_after_sunset": 2}, -2.798),
        ({"hours_after_sunset": 6}, 0),
        ({"hours_after_sunset": -2}, -30),
        ({"hours_after_sunrise": -3.5}, 0),
        ({"hours_after_sunrise": -1}, -(9.6 - 12.2 + 5.62 - 0.86)),
        ({"hours_after_sunrise": 0}, -9.6),
        ({"hours_after_sunrise": 3}, -30),
        ({"time_percent": 1}, 13),
        ({"time_percent": 1, "frequency_khz": 200}, 3.2 + 11.5),
        ({"time_percent": 10}, 8),
        ({"time_percent": 10, "frequency_khz": 200}, 3.2 + 6.5),
        ({"sea_gain_db": 4}, 4),
        ({"constants": (("sunspot_number", 100),)}, -1.02),
        ({"pattern": patterns.short_vertical()}, 20 * math.log10(math.cos(math.radians(8.97)))),
    ],
)
def test_p1147_by_hand(change, expected_db):
    # At 50° and 1,000 km: p = 1,019.8 km and k = 13.31.
    usual = 107 - 60.17 - 13.31 * math.sqrt(1.0198)
    assert sky("p1147", 50, 1000, **change) == pytest.approx(usual + expected_db, abs=0.02)


def test_p1147_halves_a_long_path_for_k_and_for_the_sunspots():
    # 4,000 km span 36° of latitude, so the halves lie at 41° and 59°: k is 10.02 and 19.99.
    quiet = 107 - 72.05 - 15.01 * math.sqrt(4.005)
    assert sky("p1147", 50, 4000) == pytest.approx(quiet, abs=0.05)
    # Only the half at 59° loses by the sun. It lies in Europe, where b is 1.
    active = sky("p1147", 50, 4000, constants=(("sunspot_number", 100),))
    assert active == pytest.approx(quiet - 4.005 / 2, abs=0.05)


@pytest.mark.parametrize(
    ("latitude", "longitude", "frequency_khz", "constant_db"),
    [(-25, 135, 999, 110), (-25, 135, 200, 110.2), (-10, 135, 999, 107), (-25, 25, 999, 107)],
)
def test_p1147_has_its_own_constant_for_the_south_of_region_3(
    latitude, longitude, frequency_khz, constant_db
):
    transmitter = Transmitter(
        position=Position(latitude, longitude - 3), frequency_khz=frequency_khz, pattern=ALIKE
    )
    ends = Points.of(Position(latitude, longitude + 3))
    wave = METHODS["p1147"].predict(transmitter, ends, Conditions()).components[0]
    losses_db = 20 * math.log10(wave.values["path_km"][0]) + wave.values["sky_loss_db"][0]
    assert wave.field_dbuv_m[0] + losses_db == pytest.approx(constant_db, abs=0.01)


@pytest.mark.parametrize(
    ("method", "distance_km", "frequency_khz", "in_range"),
    [
        ("p1147", 49, 999, False),
        ("p1147", 51, 1700, True),
        ("p1147", 12_001, 999, False),
        ("p1147", 500, 149, False),
        ("ge75", 2, 150, True),
        ("ge75", 500, 1611, False),
    ],
)
def test_ranges(method, distance_km, frequency_khz, in_range):
    assert (sky(method, 20, distance_km, frequency_khz) is not None) == in_range


def test_plan_can_correct_a_constant():
    corrected = sky("ge75", 52, 1000, constants=(("constant_db", 107),))
    assert corrected == pytest.approx(34.3 + 1.7, abs=0.05)


@pytest.mark.parametrize(
    ("start", "end", "antenna", "expected"),
    [
        ("47,8", "50,19", "vertical:0.25wl", []),
        ("-31,146", "-36,143", "short-vertical", ["Region 3"]),
        ("47,8", "50,19", "dipole-array:2x2:0.2wl:0deg", ["counts one ray"]),
    ],
)
def test_result_says_what_the_method_leaves_out(desk, start, end, antenna, expected):
    path = (f"--from={start}", f"--to={end}", "--frequency", "999kHz", "--antenna", antenna)
    provisional, *said = desk.done("field", "--method", "ge75", *path, "--json").json["warnings"]
    assert "provisional" in provisional
    assert len(said) == len(expected)
    assert all(part in text for part, text in zip(expected, said, strict=True))


def test_the_method_alone_has_the_figures_of_the_bundled_plan():
    assert dict(GE75.method_constants) == METHODS["ge75"].constants
