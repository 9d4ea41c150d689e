"""The method rj81 against the tables and the worked examples of the Agreement's Annex 2.

The examples of the ground wave were read off graphs, which lie up to 0.8 dB above the theory.
Those of section 1 use the graph for 1,180 to 1,240 kHz, and so are computed for its middle.
"""

import csv
import math

import numpy as np
import pytest
from scipy.optimize import brentq

from compliance.model.antenna.simple import Vertical
from compliance.radio.antennas.patterns import short_vertical, uniform
from compliance.radio.earth.geodesy import Points, Position, destination, distance_and_azimuth
from compliance.radio.earth.surface import Surface
from compliance.radio.methods import rj81
from compliance.radio.methods.method import Conditions, Transmitter
from compliance.radio.methods.sky_ranges import sky_range_km
from compliance.radio.waves import equivalent_distance, exclusion
from compliance.radio.waves.smooth_earth import Ground
from tests.plan.rio import by_hand

GRAPH_DB = 0.8
SITE = Position(-22, -61)
WET, DRY, SEA = Ground(40, 15), Ground(2, 15), Ground(5000, 80)


def db(field_uv_m):
    return 20 * math.log10(field_uv_m)


def field_dbuv_m(km, pattern, frequency_khz=1000, site=SITE, azimuth_deg=180, **conditions):
    """Of 1 kW."""
    transmitter = Transmitter(position=site, frequency_khz=frequency_khz, pattern=pattern)
    point = Points.of(Position(*by_hand.away(site, km, azimuth_deg)))
    return rj81.predict(transmitter, point, Conditions(**conditions)).field_dbuv_m[0]


def mixed_dbuv_m(grounds, ends_km):
    curves = equivalent_distance.curves_of(1000, grounds)
    kinds = np.arange(len(grounds), dtype=np.uint8)[None]
    return equivalent_distance.field_dbuv_m(curves, kinds, np.array([ends_km], float))[0]


def range_km(frequency_khz, grounds, ends_km, level_dbuv_m):
    curves = equivalent_distance.curves_of(frequency_khz, grounds)
    kinds, ends = np.arange(len(grounds), dtype=np.uint8)[None], np.array([ends_km], float)
    return equivalent_distance.range_km(curves, kinds, ends, np.array([level_dbuv_m]))[0]


def test_example_1a_field_over_one_soil():
    surface = Surface(land=Ground(4, 4))  # the method puts its own permittivity in its place
    found = field_dbuv_m(40, uniform(306), 1210, period="day", surface=surface) + db(5**0.5)
    assert found == pytest.approx(62.2, abs=GRAPH_DB)


def test_example_1b_distance_over_one_soil():
    level = db(500) - db(306 / 300 * 5**0.5)
    nearest, farthest = (range_km(1210, (Ground(4, 15),), [99], level + d) for d in (0, -GRAPH_DB))
    assert nearest < 62 < farthest


def test_example_2a_field_over_two_soils():
    assert mixed_dbuv_m((WET,), [30]) - db(3) == pytest.approx(69, abs=GRAPH_DB)
    assert mixed_dbuv_m((DRY,), [9.5]) - db(3) == pytest.approx(69, abs=GRAPH_DB)
    assert mixed_dbuv_m((WET, DRY), [30, 60]) + db(5 / 3) == pytest.approx(db(705), abs=GRAPH_DB)


def test_example_2b_distance_over_two_soils():
    level = db(500) - db(5 / 3)
    nearest, farthest = (range_km(1000, (WET, DRY), [30, 60], level + d) for d in (0, -GRAPH_DB))
    assert nearest < 66.5 < farthest


@pytest.mark.parametrize(
    "grounds", [(WET, DRY, WET), (DRY, SEA, DRY), (SEA, DRY, SEA), (DRY, WET, SEA)]
)
def test_kirkes_steps_with_the_curves_of_lfmf(lfmf, grounds):
    """2.3.2, a) to d)."""
    level = lfmf(20, 1000, grounds[0])
    for ground, length_km in zip(grounds[1:], (70, 40), strict=True):
        start_km = brentq(lambda km, on, to: lfmf(km, 1000, on) - to, 1, 2000, (ground, level))
        level = lfmf(start_km + length_km, 1000, ground)
    assert mixed_dbuv_m(grounds, [20, 90, 130]) == pytest.approx(level, abs=0.05)
    assert range_km(1000, grounds, [20, 90, 500], level) == pytest.approx(130, abs=0.5)


def test_a_contour_that_ends_before_the_ground_changes_ignores_the_change(lfmf):
    assert range_km(1000, (DRY, SEA), [30, 60], lfmf(25, 1000, DRY)) == pytest.approx(25, abs=0.05)


def test_a_path_out_to_sea_goes_by_kirke(lfmf):
    """The coast of Peru lies 53 km west of the site. Millington would give some 10 dB more."""
    land = Ground(3, 15)
    at_coast = lfmf(53, 1000, land)
    start_km = brentq(lambda km: lfmf(km, 1000, SEA) - at_coast, 1, 2000)
    where = {"site": Position(-12, -76.65), "azimuth_deg": 270}
    found = field_dbuv_m(200, short_vertical(), period="day", **where)
    assert found == pytest.approx(lfmf(start_km + 147, 1000, SEA), abs=1)


@pytest.mark.parametrize("end", [(-34.6, -58.4), (19.4, -99.1), (45.4, -75.7), (-8, -35)])
def test_section_3_path_parameters(end):
    km, azimuth = distance_and_azimuth(SITE, Points.of(Position(*end)), radius_km=rj81.RADIUS_KM)
    assert km[0] == pytest.approx(by_hand.distance_km(SITE, end))
    assert azimuth[0] == pytest.approx(by_hand.azimuth_deg(SITE, end))
    point = destination(SITE, azimuth_deg=azimuth, distance_km=km / 3, radius_km=rj81.RADIUS_KM)
    assert point.position(0) == pytest.approx(by_hand.away(SITE, km[0] / 3, azimuth[0]))


def test_example_4_exclusion():
    """It prints 3,812 and 4,555 µV/m from rounded decibels. Its own terms give 3,821 and 4,566."""
    terms = np.array([[2800.0, 2500, 2600, 1300, 1040]])
    ordered = exclusion.strongest_first(terms, 0.5)
    assert ordered[exclusion.counted(ordered, 0.5)].tolist() == [2800, 2600, 2500]
    assert db(exclusion.usable_uv_m(terms[:, [0, 2]], 0.5)[0]) == pytest.approx(71.6, abs=0.05)
    assert db(exclusion.usable_uv_m(terms, 0.5)[0]) == pytest.approx(73.2, abs=0.05)
    assert exclusion.usable_uv_m(terms, 0.5)[0] == pytest.approx(4566, abs=0.5)


@pytest.mark.parametrize(
    ("terms", "usable_uv_m"),
    [([], 0), ([100, 50], math.hypot(100, 50)), ([100, 49.9, 49.9], 100), ([10] * 9, 500**0.5)],
)
def test_a_term_is_excluded_only_below_half_of_the_sum(terms, usable_uv_m):
    assert exclusion.usable_uv_m(np.array([terms], float), 0.5)[0] == pytest.approx(usable_uv_m)


def test_permitted_contribution_matches_a_literal_reading():
    random = np.random.default_rng(472)
    for _ in range(400):
        spread = random.choice([0.1, 0.4, 1])
        terms = random.uniform(300, 2500) * random.lognormal(0, spread, random.integers(0, 10))
        found = exclusion.permitted_uv_m(terms[None], np.array([2500.0]), 0.5)[0]
        assert exclusion.usable_uv_m(terms[None], 0.5)[0] == pytest.approx(
            by_hand.usable_uv_m(terms)
        )
        assert by_hand.harms(found * (1 + 1e-7), terms.tolist(), 2500), terms
        lower = np.linspace(0.3, 1 - 1e-7, 100) * found
        assert not any(by_hand.harms(each, terms.tolist(), 2500) for each in lower.tolist()), terms


# fmt: off
TABLE_I = [
    75.3, 62.2, 51.6, 43.3, 36.9, 31.9, 27.9, 24.7, 22.0, 19.8, 18.0, 16.3, 14.9, 13.7, 12.6, 11.7,
    10.8, 10.0, 9.3, 8.6, 8.0, 7.4, 6.9, 6.4, 5.9, 5.4, 5.0, 4.6, 4.3, 3.9, 3.5, 3.2, 2.9, 2.6,
    2.3, 2.0, 1.7, 1.5, 1.2, 1.0, 0.7, 0.5, 0.2, 0.0, 0.0, 0.0, 0.0, 0.0,
]
# fmt: on


def test_elevations_match_table_i():
    found = np.degrees(rj81.elevation_rad(np.arange(50.0, 2401, 50)))
    assert found == pytest.approx(TABLE_I, abs=0.06)


@pytest.mark.parametrize(
    ("wavelengths", "elevation_deg", "share"),
    [
        (0.11, 60, 0.485),
        (0.19, 30, 0.839),
        (0.25, 20, 0.914),
        (0.25, 50, 0.559),
        (0.35, 40, 0.612),
        (0.5, 30, 0.577),
        (0.528, 70, 0.022),
        (0.625, 20, 0.582),
        (0.625, 58, 0.304),
    ],
)
def test_masts_match_table_ii(wavelengths, elevation_deg, share):
    pattern = Vertical(height_wavelengths=wavelengths).pattern(1000)
    level, raised = pattern.field_mv_m(np.radians([0, elevation_deg]), np.zeros(1))
    assert raised / level == pytest.approx(share, abs=0.001)


def test_curve_matches_table_iii(samples):
    with (samples / "tables" / "rj81-sky-wave.csv").open() as file:
        rows = np.array(list(csv.reader(file))[1:], float)
    assert len(rows) == 99
    assert rj81.curve_dbuv_m(rows[:, 0]) == pytest.approx(rows[:, 1], abs=0.05)


@pytest.mark.parametrize(("km", "level"), [(4300, -3.856), (8000, -14.5), (12_000, -20.1)])
def test_beyond_4250_km_the_curve_is_equation_3(km, level):
    assert rj81.curve_dbuv_m(np.array([km], float))[0] == pytest.approx(level, abs=0.001)


def test_below_100_km_the_slope_goes_on_or_the_first_value_holds():
    km = np.array([50.0])
    assert rj81.curve_dbuv_m(km)[0] == pytest.approx(45.06 + 3.68)
    assert rj81.curve_dbuv_m(km, lowest=True)[0] == 45.06


@pytest.mark.parametrize("percent", [50, 10])
@pytest.mark.parametrize("km", [100, 175, 500, 1025, 2250, 2900])
def test_sky_wave_follows_equations_2_4_and_5(km, percent):
    found = field_dbuv_m(km, short_vertical(), only="sky-wave", time_percent=percent)
    assert found == pytest.approx(db(by_hand.sky_uv_m(km, 1, percent)), abs=0.03)


def test_sky_wave_contour_is_where_the_median_last_has_the_level():
    transmitter = Transmitter(position=SITE, frequency_khz=1000, pattern=short_vertical())
    found = [
        sky_range_km(rj81.METHOD, transmitter, np.zeros(1), db(500 / power_kw**0.5))[0]
        for power_kw in (50, 1)
    ]
    assert found == [pytest.approx(by_hand.sky_contour_km(500, 50), abs=1), 0]
