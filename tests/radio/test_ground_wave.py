import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compliance.radio.waves.smooth_earth import Ground
from tests.support import short_vertical_dbuv_m


def test_figures_from_lfmf_at_1562_khz():
    distances = np.array([10.0, 45, 100, 200])
    fields = short_vertical_dbuv_m(distances, frequency_khz=1562, ground=Ground(3, 4))
    assert fields == pytest.approx([73.63, 44.10, 28.36, 12.05], abs=0.05)


@pytest.mark.parametrize("frequency_khz", [30, 153, 279, 531, 1000, 1710, 3000])
def test_sea_to_dry_ground_matches_lfmf(lfmf, frequency_khz):
    turn_km = 80 / (frequency_khz / 1000) ** (1 / 3)
    distances = np.array([*np.geomspace(1, 2000, 50), turn_km - 0.01, turn_km + 0.01])
    for pair in [(5000, 70), (1000, 80), (30, 40), (10, 30), (3, 80), (1, 15), (0.1, 3), (0.01, 3)]:
        ours = short_vertical_dbuv_m(distances, frequency_khz=frequency_khz, ground=Ground(*pair))
        theirs = [lfmf(distance, frequency_khz, Ground(*pair)) for distance in distances]
        assert ours == pytest.approx(theirs, abs=0.05)


@given(st.floats(1, 2000), st.floats(30, 3000), st.floats(-2, 3.7), st.floats(2, 81))
def test_any_path_matches_lfmf(lfmf, distance_km, frequency_khz, exponent, permittivity):
    ground = Ground(10**exponent, permittivity)
    ours = short_vertical_dbuv_m(
        np.array([distance_km]), frequency_khz=frequency_khz, ground=ground
    )
    assert ours[0] == pytest.approx(lfmf(distance_km, frequency_khz, ground), abs=0.05)
