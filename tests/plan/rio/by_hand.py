"""Annex 2 of Rio 1981 as it reads, for short verticals. Nothing here comes from the product.

Fields are in µV/m, and sites are pairs of latitude and longitude.
"""

import math
from types import SimpleNamespace

import numpy as np
from scipy.optimize import brentq

KM_PER_DEGREE = 111.18
CO_CHANNEL, SYNCHRONISED = 10 ** (26 / 20), 10 ** (8 / 20)
# Table III's column in µV/m, where the product has the one in decibels.
_TABLE_KM = [*range(100, 2000, 50), *range(2000, 3001, 100)]
# fmt: off
_TABLE_UV_M = [
    179.11, 117.18, 92.06, 77.54, 68.82, 62.06, 57.08, 52.86, 49.65, 46.78, 44.36, 41.95, 39.54,
    36.81, 34.40, 32.30, 29.89, 27.63, 25.54, 23.56, 21.84, 19.91, 18.30, 16.78, 15.32, 13.97,
    12.71, 11.55, 10.50, 9.53, 8.57, 7.72, 6.98, 6.34, 5.80, 5.32, 4.89, 4.49, 4.14, 3.61, 3.18,
    2.79, 2.55, 2.26, 2.03, 1.85, 1.69, 1.55, 1.43,
]
# fmt: on


def distance_km(one, other):
    """Appendix 5, 3.1."""
    (a_t, b_t), (a_r, b_r) = np.radians(one), np.radians(other)
    cosine = math.sin(a_t) * math.sin(a_r) + math.cos(a_t) * math.cos(a_r) * math.cos(b_r - b_t)
    return KM_PER_DEGREE * math.degrees(math.acos(min(cosine, 1)))


def azimuth_deg(one, other):
    """Appendix 5, 3.2."""
    (a_t, b_t), (a_r, b_r) = np.radians(one), np.radians(other)
    arc = math.radians(distance_km(one, other) / KM_PER_DEGREE)
    cosine = (math.sin(a_r) - math.cos(arc) * math.sin(a_t)) / (math.sin(arc) * math.cos(a_t))
    angle = math.degrees(math.acos(max(-1, min(cosine, 1))))
    return angle if math.sin(b_r - b_t) >= 0 else 360 - angle


def away(site, km, azimuth):
    """Appendix 5, 3.3."""
    a_t, arc, alpha = map(math.radians, (site[0], km / KM_PER_DEGREE, azimuth))
    a = math.asin(math.sin(a_t) * math.cos(arc) + math.cos(a_t) * math.sin(arc) * math.cos(alpha))
    cosine = (math.cos(arc) - math.sin(a_t) * math.sin(a)) / (math.cos(a_t) * math.cos(a))
    k = math.copysign(math.acos(max(-1, min(cosine, 1))), math.sin(alpha))
    return math.degrees(a), site[1] + math.degrees(k)


def circle(site, radius_km):
    return [away(site, radius_km, azimuth) for azimuth in range(360)]


def elevation_rad(km):
    """Equation 1."""
    arc = math.radians(km / 444.54)
    return max(math.atan(0.00752 / math.tan(arc)) - arc, 0)


def sky_uv_m(km, power_kw=1, percent=50):
    """Equations 1, 2 and 5, with Ec = 300 mV/m and f(θ) = cos θ."""
    assert _TABLE_KM[0] <= km <= _TABLE_KM[-1]
    elevation = elevation_rad(km)
    median = math.exp(np.interp(km, _TABLE_KM, np.log(_TABLE_UV_M)))
    return median * 3 * math.cos(elevation) * math.sqrt(power_kw) * {50: 1, 10: 10**0.4}[percent]


def sky_contour_km(field_uv_m, power_kw):
    return brentq(lambda km: sky_uv_m(km, power_kw) - field_uv_m, 300, 3000)


class Ground:
    """The ground wave over land, usually of 3 mS/m, from NTIA's LFMF."""

    def __init__(self, lfmf, conductivity_ms_m=3):
        self._lfmf, self._ms_m = lfmf, conductivity_ms_m

    def on(self, conductivity_ms_m):
        return Ground(self._lfmf, conductivity_ms_m)

    def uv_m(self, km, power_kw=1, frequency_khz=1000):
        land = SimpleNamespace(conductivity_ms_m=self._ms_m, permittivity=15)
        return 10 ** (self._lfmf(km, frequency_khz, land) / 20) * math.sqrt(power_kw)

    def contour_km(self, field_uv_m, power_kw=1):
        return brentq(lambda km: self.uv_m(km, power_kw) - field_uv_m, 1, 1000, xtol=1e-4)


def counted(contributions):
    """4.7.2, first paragraph."""
    kept = []
    for value in sorted(contributions, reverse=True):
        if value < 0.5 * math.hypot(*kept):
            break
        kept.append(value)
    return kept


def usable_uv_m(contributions):
    return math.hypot(*counted(contributions))


def harms(new, contributions, nominal_uv_m):
    """4.7.2, second paragraph."""
    kept = counted(contributions)
    enters = new >= 0.5 * math.hypot(*kept) or new > min(kept)
    return enters and usable_uv_m([*contributions, new]) >= nominal_uv_m


def permitted_uv_m(contributions, nominal_uv_m):
    """The least contribution that harms, found by trying ever greater ones."""
    tried = nominal_uv_m / 5
    for step in (1.002, 1.00002):
        while not harms(tried * step, contributions, nominal_uv_m):
            tried *= step
    return tried
