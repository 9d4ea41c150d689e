import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import sici

from compliance.radio.antennas import patterns


def resistance_ohm(pattern):
    return 60**2 * 1000 / pattern.k_mv_m**2  # Ebert 1970, eq. 10a


def array(count=2, height=0.2, **others):
    return patterns.dipole_array(dipoles_per_row=count, height_wavelengths=height, **others)


def at(pattern, elevation_deg, azimuth_deg=0):
    return pattern.relative(np.radians([elevation_deg]), np.radians([azimuth_deg]))[0]


@pytest.mark.parametrize(
    ("pattern", "recomputed_ohm", "printed_k", "printed_peak", "printed_gain"),
    [
        (patterns.short_vertical(), 40, 300, 1, 1),
        (patterns.vertical(0.25), 36.56, 314, 1, 1.095),
        (patterns.vertical(0.5), 99.54, 190, 2, 1.604),
        (patterns.vertical(0.625), 53.27, 261, 1.707, 2.20),
    ],
)
def test_verticals_match_table_ii(pattern, recomputed_ohm, printed_k, printed_peak, printed_gain):
    gain = (pattern.k_mv_m * at(pattern, 0) / 300) ** 2
    assert resistance_ohm(pattern) == pytest.approx(recomputed_ohm, abs=0.005)
    assert abs(20 * np.log10(pattern.k_mv_m / printed_k)) < 0.05
    assert at(pattern, 0) == pytest.approx(printed_peak, abs=0.0005)
    assert abs(10 * np.log10(gain / printed_gain)) < 0.05


def test_array_has_the_peak_of_table_ii_and_the_gain_that_nec_2_gives():
    assert at(array(), 90) == pytest.approx(3.804, abs=0.0005)
    assert resistance_ohm(array()) == pytest.approx(112.3, abs=0.05)
    assert array().k_mv_m == pytest.approx(179.0, abs=0.05)
    gain_dbi = 10 * np.log10(3 * (array().k_mv_m * at(array(), 90) / 300) ** 2)
    assert gain_dbi == pytest.approx(11.86, abs=0.05)


@given(st.floats(0.05, 10))
def test_vertical_has_half_the_resistance_of_the_textbook_dipole(height):
    # The closed form in sine and cosine integrals, for a dipole of twice the height.
    x = 4 * np.pi * height
    (si, ci), (si2, ci2) = sici(x), sici(2 * x)
    dipole_ohm = 60 * (
        np.euler_gamma + np.log(x) - ci
        + np.sin(x) / 2 * (si2 - 2 * si)
        + np.cos(x) / 2 * (np.euler_gamma + np.log(x / 2) + ci2 - 2 * ci)
    )  # fmt: skip
    assert resistance_ohm(patterns.vertical(height)) == pytest.approx(dipole_ohm / 2, rel=1e-6)


def test_tiny_mast_is_a_short_vertical():
    tiny = patterns.vertical(1e-6)
    assert tiny.k_mv_m * at(tiny, 60) == pytest.approx(150)


@given(st.integers(1, 8), st.floats(0.05, 1), st.floats(1, 89), st.floats(1, 89))
def test_array_follows_equation_23(count, height, elevation_deg, phi_deg):
    delta, phi, quarter = np.radians(elevation_deg), np.radians(phi_deg), np.pi / 2
    m, n = np.cos(delta) * np.sin(phi), np.cos(delta) * np.cos(phi)
    printed = (
        np.sin(count * quarter * m) * np.sin(count * quarter * n) * np.cos(quarter * m)
        * np.sin(2 * np.pi * height * np.sin(delta))
        / (np.sin(quarter * m) * np.sin(quarter * n) * np.sqrt(1 - m**2))
    )  # fmt: skip
    ours = at(array(count, height), elevation_deg, 90 - phi_deg)
    assert ours == pytest.approx(abs(printed), abs=1e-8)


@pytest.mark.parametrize("azimuth_deg", [0, 90, 180, 270])
@pytest.mark.parametrize("elevation_deg", [0, 30, 90])
def test_array_takes_the_limit_where_equation_23_is_zero_over_zero(elevation_deg, azimuth_deg):
    beside = at(array(3), abs(elevation_deg - 1e-5), azimuth_deg + 1e-5)
    assert at(array(3), elevation_deg, azimuth_deg) == pytest.approx(beside, abs=1e-4)
