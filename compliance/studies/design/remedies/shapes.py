"""The best mast and the best high-angle array. There are few enough to try them all."""

from functools import partial
from itertools import product

import numpy as np
from numpy.typing import NDArray

from compliance.model.antenna.base import BaseAntenna
from compliance.model.antenna.simple import DipoleArray, Vertical
from compliance.radio.antennas.patterns import wavelength_m
from compliance.radio.levels import Floats, power_ratio
from compliance.rules.footing import IDEAL_NULL_DB
from compliance.studies.design.remedies.goal import Goal
from compliance.studies.design.remedies.rays import Rays

TALLEST_M = 350
_MAST_WAVELENGTHS = np.linspace(0.125, 0.625, 21)
_DIPOLES_PER_ROW, _DIPOLE_WAVELENGTHS = (1, 2, 3, 4), (0.15, 0.2, 0.25, 0.3)
_AXES_DEG = np.arange(0, 180, 2)
_COST_OF_A_ROW = 0.1
"""A further row of dipoles must be worth a tenth more people."""


def best_mast(goal: Goal, frequency_khz: float) -> Vertical:
    heights_m = np.minimum(_MAST_WAVELENGTHS * wavelength_m(frequency_khz), TALLEST_M)
    masts = [Vertical(height_m=height) for height in np.unique(heights_m.round()).tolist()]
    return max(masts, key=lambda mast: _merits(goal, mast, frequency_khz, _AXES_DEG[:1])[0])


def best_dipole_array(goal: Goal, frequency_khz: float) -> DipoleArray:
    found = {}
    for count, height in product(_DIPOLES_PER_ROW, _DIPOLE_WAVELENGTHS):
        array = DipoleArray(
            dipoles_per_row=count,
            height_wavelengths=height,
            axis_azimuth_deg=0,
            null_floor_db=IDEAL_NULL_DB,
        )
        merits = _merits(goal, array, frequency_khz, _AXES_DEG) - _COST_OF_A_ROW * count
        found[array.with_axis(float(_AXES_DEG[np.argmax(merits)]))] = merits.max()
    return max(found, key=found.__getitem__)


def _merits(
    goal: Goal, antenna: BaseAntenna, frequency_khz: float, axes_deg: NDArray[np.int_]
) -> Floats:
    """The antenna's merit at each axis, from its pattern at whole degrees."""
    pattern = antenna.ideal(frequency_khz)
    azimuths = np.radians(np.arange(1 if pattern.omnidirectional else 180))  # both ends are alike
    table = pattern.field_mv_m(np.radians(np.arange(91))[:, None], azimuths) ** 2
    filled = np.maximum(table, table.max() * power_ratio(-IDEAL_NULL_DB))

    def look_up(squares: Floats, rays: Rays) -> Floats:
        elevation, azimuth = (
            np.degrees(angle).round().astype(int)
            for angle in (rays.elevation_rad, rays.azimuth_rad)
        )
        turned = (azimuth - axes_deg[:, None]) % azimuths.size
        return np.asarray(squares[elevation, turned[..., None]])

    return goal.merit(goal.power_kw(partial(look_up, filled)), partial(look_up, table))
