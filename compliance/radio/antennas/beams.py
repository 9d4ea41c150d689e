"""The patterns of beam antennas that point north: curtains for short wave, and dishes."""

import math
from functools import lru_cache

import numpy as np

from compliance.errors import InputError
from compliance.radio.antennas.patterns import (
    ISOTROPIC_MV_M,
    Pattern,
    integrated,
    wavelength_m,
    wire,
)
from compliance.radio.levels import Floats

_SCREEN = 0.8
"""The share of the field that a screen of wires reflects. It leaves 19 dB from front to back."""


@lru_cache(maxsize=1024)
def curtain(
    *,
    dipoles_per_row: int,
    rows: int,
    height_wavelengths: float,
    slew_deg: float,
    reflector: bool,
    ratio: float,
) -> Pattern:
    """Horizontal half-wave dipoles, half a wavelength apart and a quarter before their screen.

    Sizes are those at the design frequency, and `ratio` is the frequency over that one.
    """

    def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
        level, rise = np.cos(elevation_rad), np.sin(elevation_rad)
        across, ahead = level * np.sin(azimuth_rad), level * np.cos(azimuth_rad)
        step = np.pi * ratio * (across - level * math.sin(math.radians(slew_deg)))
        row = sum(np.cos((n - (dipoles_per_row - 1) / 2) * step) for n in range(dipoles_per_row))
        stack = sum(
            np.sin(2 * np.pi * ratio * (height_wavelengths + n / 2) * rise) for n in range(rows)
        )
        q = _SCREEN * reflector
        screen = np.sqrt(1 + q * q - 2 * q * np.cos(np.pi * ratio * np.maximum(ahead, 0)))
        return np.asarray(wire(np.pi / 2 * ratio, across) * row * stack * screen)

    size = ratio * (height_wavelengths + max(rows, dipoles_per_row) / 2)
    return integrated(shape, size_wavelengths=size, omnidirectional=False)


def dish_gain_dbi(diameter_m: float, frequency_khz: float) -> float:
    """A dish's gain on its axis by ITU-R F.699, which is an efficiency of 60 %."""
    if diameter_m < wavelength_m(frequency_khz):
        raise InputError(
            f"A dish of {diameter_m:g} m is less than a wavelength across on "
            f"{frequency_khz / 1000:,g} MHz. Check its size and the frequency."
        )
    return 20 * math.log10(diameter_m / wavelength_m(frequency_khz)) + 7.7


def dish_beamwidth_deg(diameter_m: float, frequency_khz: float) -> float:
    """The angle between the points of half power, on the main lobe of `dish`."""
    return 2 * math.sqrt(3 / 2.5e-3) * wavelength_m(frequency_khz) / diameter_m


def dish(*, diameter_m: float, height_m: float, frequency_khz: float) -> Pattern:
    """The envelope of ITU-R F.699, aimed at the horizon."""
    peak_dbi, size = (
        dish_gain_dbi(diameter_m, frequency_khz),
        diameter_m / wavelength_m(frequency_khz),
    )
    size_db = 10 * math.log10(min(size, 100))
    back_dbi = 10 - size_db if frequency_khz >= 1e6 else -2 - size_db / 2

    def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
        off_deg = np.degrees(np.arccos(np.cos(elevation_rad) * np.cos(azimuth_rad)))
        side_dbi = np.maximum(52 - size_db - 25 * np.log10(np.maximum(off_deg, 1e-9)), back_dbi)
        side_dbi = np.minimum(side_dbi, 2 + 15 * math.log10(size))
        gain_dbi = np.maximum(peak_dbi - 2.5e-3 * (size * off_deg) ** 2, side_dbi)
        return np.asarray(10 ** ((gain_dbi - peak_dbi) / 20))

    k_mv_m = ISOTROPIC_MV_M * 10 ** (peak_dbi / 20)
    return Pattern(shape=shape, k_mv_m=k_mv_m, omnidirectional=False, height_m=height_m)
