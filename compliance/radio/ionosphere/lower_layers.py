"""The E layer and the absorption below it, by ITU-R P.1239 and P.533-12, section 5.2.2."""

import tomllib
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from compliance.radio.earth import magnetism, sun
from compliance.radio.earth.geodesy import Points
from compliance.radio.earth.regions import geomagnetic_sine
from compliance.radio.levels import Floats
from compliance.resources import bundled

_SEASON_OF_MONTH = np.array([0, 0, 1, 1, 1, 2, 2, 2, 1, 1, 1, 0])
"""Winter, equinox and summer, in the north."""


class Climate(NamedTuple):
    """What depends on the place alone, or on the place and the month, whose axis is in front."""

    points: Points
    foe_factor: Floats
    """The seasonal factor B times the latitude factor C of P.1239."""
    exponent: Floats
    """The diurnal exponent p."""
    overhead_absorption: Floats
    """AT at noon over F(χ) at noon."""


def climate_at(points: Points) -> Climate:
    latitude_rad, months = np.radians(points.latitude), _northern_months(points)
    noons = sun.overhead([sun.Occasion(month, 12, 0) for month in range(1, 13)])
    noon_rad = np.abs(np.subtract.outer(np.arcsin(noons[:, 2]), latitude_rad))
    cosine, is_low = np.cos(latitude_rad), np.abs(points.latitude) < 32
    power = np.where(is_low, 1.92 * cosine - 1.93, 0.11 - 0.49 * cosine)
    seasonal = np.cos(np.minimum(noon_rad, np.radians(80))) ** power
    table = _tables()["noon_absorption"]
    by_row = np.array(
        [np.interp(np.abs(points.latitude), 2.5 * np.arange(29), row) for row in table["rows"]]
    )
    at_noon = np.take_along_axis(by_row, np.array(table["row_of_month"])[months], axis=0)
    exponent = _diurnal_exponent(points, months)
    return Climate(
        points=points,
        foe_factor=seasonal * np.where(is_low, 23 + 116 * cosine, 92 + 35 * cosine),
        exponent=exponent,
        overhead_absorption=at_noon / _sunlit_share(noon_rad, exponent),
    )


def foe_and_absorption(
    climate: Climate, towards_sun: Floats, months: Floats, sunspots: Floats
) -> tuple[Floats, Floats]:
    """foE in MHz, and (1 + 0.0067·R12)·AT·F(χ)/F(χ at noon) of eq. 20, for each occasion."""
    month, sunspots = months.astype(np.intp) - 1, sunspots[:, None, None]
    zenith_rad = np.arccos(sun.zenith_cosine(towards_sun, climate.points))
    zenith_deg = np.degrees(zenith_rad)
    by_day_deg = np.minimum(zenith_deg, 90)
    twilight_deg = 6.27e-13 * np.square(np.square(np.square(np.maximum(by_day_deg - 50, 0))))
    power = np.where(np.abs(climate.points.latitude) <= 12, 1.31, 1.2)
    daily = np.exp(
        power * np.log(np.cos(np.radians(by_day_deg - twilight_deg)))
        - 0.28 * (zenith_deg - by_day_deg)
    )
    flux = 63.7 + 0.728 * sunspots + 0.00089 * sunspots**2
    lit = (1 + 0.0094 * (flux - 66)) * climate.foe_factor[month] * daily
    foe_mhz = np.sqrt(np.sqrt(np.maximum(lit, 0.004 * (1 + 0.021 * flux) ** 2)))
    share = _sunlit_share(zenith_rad, climate.exponent[month])
    return foe_mhz, (1 + 0.0067 * sunspots) * climate.overhead_absorption[month] * share


def penetration(over_foe: Floats) -> Floats:
    """Figure 2's factor, for the equivalent vertical frequency over foE."""
    return np.asarray(np.interp(over_foe, *_penetration_curve()))


def auroral_losses_db(points: Points, long_hops: bool) -> Floats:
    """Table 2 by month, place and three hours of local time, with its bands joined by lines."""
    table = np.array(_tables()["auroral_loss"]["long_hops" if long_hops else "short_hops"])
    table = np.pad(table, ((0, 0), (0, 2), (0, 0)))  # nothing is lost at lower latitudes
    latitude_deg = np.degrees(np.arcsin(np.minimum(np.abs(geomagnetic_sine(points)), 1)))
    band = np.clip((80 - latitude_deg) / 5, 0, 8)
    row, season = band.astype(np.intp), _SEASON_OF_MONTH[_northern_months(points)]
    higher, lower = table[season, row], table[season, row + 1]
    return np.asarray(higher + (lower - higher) * (band - row)[..., None])


def _sunlit_share(zenith_rad: Floats, exponent: Floats) -> Floats:
    """F(χ) of eq. 21."""
    cosine = np.cos(0.881 * np.minimum(zenith_rad, np.radians(102)))
    return np.asarray(np.maximum(cosine**exponent, 0.02))


def _northern_months(points: Points) -> Any:
    """For each month and place, the northern month of the same season, counted from 0."""
    return np.add.outer(np.arange(12), 6 * (points.latitude < 0)) % 12


def _diurnal_exponent(points: Points, months: Any) -> Floats:
    table = _tables()["diurnal_exponent"]
    dip_deg = np.minimum(np.abs(magnetism.modified_dip_1960_deg(points)), 70)
    knee_deg = np.array(table["knee_deg"])[months]
    beyond = dip_deg > knee_deg
    share = np.where(beyond, (dip_deg - knee_deg) / (70 - knee_deg), dip_deg / knee_deg)
    terms = np.moveaxis(np.array(table["polynomials"])[months, beyond.astype(np.intp)], -1, 0)
    return np.asarray(polyval(2 * share - 1, terms, tensor=False))


@cache
def _penetration_curve() -> tuple[Floats, Floats]:
    """The figure's two polynomials as points, so that their ends meet."""
    below, above = np.linspace(0, 1, 21), np.linspace(1.05, 2.2, 24)
    rising = polyval(below / 0.475 - 1, (0.225, 0.159, 0.044, -0.027, 0.127, 0.04, -0.093))
    falling = polyval((above - 1.65) / 0.55, (0.375, -0.049, 0.054, 0.034, -0.027, -0.07, 0.043))
    factors = np.minimum(np.concatenate([rising, falling, [0.34]]), 0.53) / 0.34
    return np.concatenate([below, above, [10]]), factors


@cache
def _tables() -> dict[str, Any]:
    return tomllib.loads(bundled("data", "p533.toml").read_text(encoding="utf-8"))
