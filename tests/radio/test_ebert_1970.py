"""The method against the paper's tables, and against an independent recomputation of them."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compliance.radio.antennas import patterns
from compliance.radio.earth.geodesy import Position, destination
from compliance.radio.methods import ebert_1970
from compliance.radio.methods.method import Conditions, Transmitter

SITE = Position(47.1896, 8.1755)
FIVE_KW_DB = 6.9897


def array(axis_deg=0.0):
    pattern = patterns.dipole_array(dipoles_per_row=2, height_wavelengths=0.2).turned(axis_deg)
    return replace(pattern, k_mv_m=127)


def predict(pattern, distance_km, azimuth_deg=0.0, frequency_khz=1562, **conditions):
    points = destination(SITE, azimuth_deg=azimuth_deg, distance_km=distance_km, radius_km=6367)
    transmitter = Transmitter(position=SITE, frequency_khz=frequency_khz, pattern=pattern)
    return ebert_1970.predict(transmitter, points, Conditions(**conditions))


def fields(prediction):
    return {part.name: part.field_dbuv_m[0] for part in prediction.components}


@pytest.mark.parametrize(
    ("edge_km", "inside", "outside"),
    [
        (391.5, "1F 2F", "1E 1F 2F"),
        (783, "1E 1F 2F", "1E 2E 1F 2F"),
        (925, "1E 2E 1F 2F", "1E 2E 2F"),
        (1850, "1E 2E 2F", "1E 2E"),
    ],
)
def test_zones_of_table_i_end_where_recomputed(edge_km, inside, outside):
    for distance_km, expected in ((edge_km - 1, inside), (edge_km + 1, outside)):
        prediction = predict(array(), distance_km, hours_after_sunset=2.6)  # f = 2·foE
        assert [p.name for p in prediction.components if p.counted[0]] == expected.split()


@pytest.mark.parametrize(
    ("distance_km", "height", "printed"),
    [
        (990, 0.25, [46.41, 46.52, 48.50, 48.19]),
        (990, 0.5, [47.60, 47.63, 49.15, 48.89]),
        (990, 0.625, [48.21, 48.22, 48.98, 48.82]),
        (1450, 0.25, [43.51, 43.74, 45.96, 45.59]),
        (1450, 0.5, [44.99, 45.10, 47.13, 46.79]),
        (1450, 0.625, [46.09, 46.10, 47.77, 47.47]),
    ],
)
def test_zones_v_to_ii_match_table_iii(distance_km, height, printed):
    prediction = predict(patterns.vertical(height), distance_km)
    stages = ebert_1970.through_the_night(prediction)[:4]
    assert [s.field_dbuv_m + FIVE_KW_DB for s in stages] == pytest.approx(printed, abs=0.05)
    assert prediction.field_dbuv_m[0] + FIVE_KW_DB == pytest.approx(max(printed), abs=0.05)


@pytest.mark.parametrize(("km", "hours"), [(990, [0, 0.9, 3, 4]), (1450, [0, 1.8, 5.2, 7.9])])
def test_zones_begin_at_the_hours_of_table_iii(km, hours):
    stages = ebert_1970.through_the_night(predict(array(), km))[:4]
    assert [s.from_hours_after_sunset for s in stages] == pytest.approx(hours, abs=0.05)


@pytest.mark.parametrize(
    ("distance_km", "phi_deg", "modes", "total"),
    [
        (990, 90, [-19.03, -0.02, 9.48, 17.19], 17.94),
        (1450, 311.4, [2.57, 5.57, 12.76, 13.80], 16.84),
    ],
)
def test_array_matches_section_4(distance_km, phi_deg, modes, total):
    prediction = predict(array(), distance_km, azimuth_deg=90 - phi_deg)
    assert list(fields(prediction).values())[:4] == pytest.approx(modes, abs=0.05)
    assert prediction.field_dbuv_m[0] == pytest.approx(total, abs=0.05)
    assert fields(prediction)["ground wave"] == -np.inf


def test_ground_wave_of_the_tall_mast_matches_lfmf():
    def day(distance_km):
        return predict(patterns.vertical(0.625), distance_km, period="day").field_dbuv_m[0]

    assert day(100) == pytest.approx(31.76, abs=0.05)
    assert day(39.4) + FIVE_KW_DB == pytest.approx(57, abs=0.05)


@pytest.mark.parametrize(
    ("power_kw", "phi_deg", "range_km"),
    [(145, 0, 557), (145, 20, 568), (145, 45, 551), (145, 70, 476), (145, 90, 453)],
)
def test_range_two_hours_after_sunset(power_kw, phi_deg, range_km):
    prediction = predict(array(), range_km, azimuth_deg=90 - phi_deg, hours_after_sunset=2)
    assert prediction.field_dbuv_m[0] + 10 * np.log10(power_kw) == pytest.approx(57, abs=0.05)


def test_ranges_at_1200_kw_span_701_to_777_km():
    distances = np.arange(500, 1000, 0.25)
    ranges = [
        distances[
            predict(array(), distances, 90 - phi, hours_after_sunset=2).field_dbuv_m
            >= 57 - 10 * np.log10(1200)
        ].max()
        for phi in (0, 20, 45, 70, 90)
    ]
    assert [min(ranges), max(ranges)] == pytest.approx([701, 777], abs=1)


@pytest.mark.parametrize(
    ("frequency_khz", "distance_km", "in_range"),
    [
        (500, 900, True),
        (499, 900, False),
        (1710, 900, True),
        (1711, 900, False),
        (1562, 1, True),
        (1562, 0.99, False),
        (1562, 0, False),
        (1562, 5000, True),
        (1562, 5001, False),
        (531, 4900, False),  # only 2F clears the horizon, and the E layer stops it all night
    ],
)
def test_range(frequency_khz, distance_km, in_range):
    prediction = predict(patterns.short_vertical(), distance_km, frequency_khz=frequency_khz)
    assert prediction.in_range[0] == in_range


def test_nan_is_out_of_range():
    with np.errstate(invalid="ignore"):
        assert not predict(patterns.short_vertical(), np.nan).in_range[0]


def test_lower_band_carries_a_warning():
    assert predict(array(), 900, frequency_khz=999).notes
    assert not predict(array(), 900, frequency_khz=1000).notes


def test_mode_below_the_horizon_does_not_exist():
    # One E hop ends at 2·a·acos(a / (a + 110 km)) = 2,350 km.
    assert fields(predict(patterns.short_vertical(), 2345))["1E"] > 0
    assert fields(predict(patterns.short_vertical(), 2355))["1E"] == -np.inf


@given(st.floats(2, 4600), st.floats(500, 1710), st.floats(0, 7.9))
def test_no_hour_beats_the_highest_of_the_night(distance_km, frequency_khz, hours):
    highest = predict(array(), distance_km, 30, frequency_khz)
    hourly = predict(array(), distance_km, 30, frequency_khz, hours_after_sunset=hours)
    stages = ebert_1970.through_the_night(highest)
    assert hourly.field_dbuv_m[0] <= highest.field_dbuv_m[0] + 1e-9
    assert max(s.field_dbuv_m for s in stages) == pytest.approx(highest.field_dbuv_m[0])


@given(st.floats(2, 4600), st.floats(0, 360), st.floats(0, 360))
def test_turning_array_and_path_together_changes_nothing(distance_km, azimuth_deg, turn_deg):
    straight = predict(array(), distance_km, azimuth_deg)
    turned = predict(array(turn_deg), distance_km, azimuth_deg + turn_deg)
    assert turned.field_dbuv_m == pytest.approx(straight.field_dbuv_m, abs=1e-4)
