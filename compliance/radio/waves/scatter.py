"""The loss of a troposcatter path over a smooth earth: Rappallier 1967, and ITU-R P.617-5."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from compliance.radio.earth.geodesy import EARTH_RADIUS_KM
from compliance.radio.levels import Floats

LOWEST_MHZ, HIGHEST_MHZ, LONGEST_KM = 100, 10_000, 1000
EFFECTIVE_RADIUS_KM = 4 / 3 * EARTH_RADIUS_KM
WORST_MONTH_DB = 10
"""Over the year's median, on land in a temperate climate (eq. 8)."""


class Climate(NamedTuple):
    surface_refractivity: float = 310
    """Ns, of the paper."""
    sea_level_refractivity: float = 315
    refractivity_gradient: float = 40
    """N0 and ΔN, of P.617."""

    @property
    def radius_km(self) -> float:
        """The effective radius of the earth (P.617)."""
        return EARTH_RADIUS_KM * 157 / (157 - self.refractivity_gradient)


def horizon_mrad(height_m: float, radius_km: float = EFFECTIVE_RADIUS_KM) -> float:
    """The elevation of the radio horizon, which is negative as it lies below the horizontal."""
    return -1000 * math.sqrt(2 * height_m / 1000 / radius_km)


def scatter_angle_mrad(
    distance_km: ArrayLike, horizons_mrad: float, radius_km: float = EFFECTIVE_RADIUS_KM
) -> Floats:
    """Eqs. 6 and 7, with the sum of both horizon angles. Within sight it is not above 0."""
    return np.asarray(1000 * np.asarray(distance_km) / radius_km + horizons_mrad)


def free_space_db(distance_km: ArrayLike, frequency_mhz: float) -> Floats:
    return np.asarray(32.44 + 20 * np.log10(frequency_mhz * np.asarray(distance_km)))


def scatter_loss_db(angle_mrad: Floats, frequency_mhz: float, climate: Climate) -> Floats:
    """The year's median beyond free space: eq. 9 with its climate term."""
    climate_db = -0.2 * (climate.surface_refractivity - 310)
    return 60 + 10 * (angle_mrad / 17.45 - 1) + 10 * math.log10(frequency_mhz / 800) + climate_db


def coupling_loss_db(gains_dbi: float) -> float:
    """The aperture-to-medium coupling loss of P.617, for the sum of both antennas' gains."""
    return 0.07 * math.exp(0.055 * gains_dbi)


def p617_loss_db(
    distance_km: ArrayLike, angle_mrad: Floats, frequency_mhz: float, climate: Climate
) -> Floats:
    """The year's median between isotropic antennas, at sea level."""
    constant_db = 0.18 * climate.sea_level_refractivity - 0.23 * climate.refractivity_gradient
    spread_db = (
        22 * math.log10(frequency_mhz) + 35 * np.log10(angle_mrad) + 17 * np.log10(distance_km)
    )
    return np.asarray(constant_db + spread_db + coupling_loss_db(0))


def enhancement_db(angle_mrad: Floats, percent: float, climate: Climate) -> Floats:
    """Y of P.617: how far the median is exceeded for a share of the year up to 50 %."""
    crossing_km = (angle_mrad / 1000) ** 2 * climate.radius_km / 8
    rarity = math.log10(50 / percent) ** 0.67
    return np.asarray(0.035 * climate.sea_level_refractivity * np.exp(-crossing_km / 7.35) * rarity)
