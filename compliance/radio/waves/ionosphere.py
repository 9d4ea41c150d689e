"""The F2 layer: typed in, or the monthly medians of the CCIR maps as PyIRI holds them."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from compliance.errors import InputError
from compliance.notes import Mend
from compliance.radio.earth.geodesy import Points
from compliance.radio.earth.sun import Occasion, columns
from compliance.radio.levels import Floats

_EPOCH = 2020.5
"""Of the magnetic field. It is fixed, so that the same inputs always give the same result."""
_GRID_DEG = 2
_MOST_KEPT = 200
_SATURATED_SUNSPOTS, _HIGHEST_KM = 160, 500  # ITU-R P.533


class Layer(NamedTuple):
    fo_mhz: Floats
    height_km: Floats


Ionosphere = Callable[[Points, Sequence[Occasion]], Layer]
"""Gives arrays in the shape of the points, with one more axis in front for the occasions."""


def typed(fo_mhz: Sequence[float], height_km: Sequence[float]) -> Ionosphere:
    """The same all along a path. Each is one figure, or one for each hour from 0 UTC."""

    def layer(points: Points, occasions: Sequence[Occasion]) -> Layer:
        hours, everywhere = columns(occasions)[1], np.ones(points.latitude.shape)
        hourly = (np.interp(hours, np.arange(len(v)), v, period=24) for v in (fo_mhz, height_km))
        return Layer(*(np.multiply.outer(values, everywhere) for values in hourly))

    return layer


def mapped(points: Points, occasions: Sequence[Occasion]) -> Layer:
    """The mirror's height follows from M(3000)F2, by Shimazaki's formula."""
    maps, (months, hours, sunspots) = _pyiri().main_library, columns(occasions)
    terms_of = _kept_place_terms if points.latitude.size <= _MOST_KEPT else _place_terms
    by_place = terms_of(np.array(points, dtype=np.float64).tobytes())
    by_hour = maps.diurnal_functions(hours % 24)
    active = np.minimum(sunspots, _SATURATED_SUNSPOTS) / 100  # the maps are for R12 = 0 and 100
    found = []
    for n in range(2):
        rows = np.empty((months.size, len(by_place[n])))
        for month in np.unique(months):
            terms, then = _coefficients(int(month))[n], months == month
            quiet, lively = (by_hour[n][then] @ terms[..., level] for level in range(2))
            rows[then] = quiet + (lively - quiet) * active[then, None]
        found.append((rows @ by_place[n]).reshape(-1, *points.latitude.shape))
    return Layer(np.maximum(found[0], 0.1), np.minimum(1490 / found[1] - 176, _HIGHEST_KM))


def _place_terms(points: bytes) -> Any:
    """The maps' functions of place, for a row of latitudes and a row of longitudes."""
    flat = Points(*np.frombuffer(points).reshape(2, -1).copy())
    modip_deg = _pyiri().igrf_library.inc2modip(_inclination_deg(flat), flat.latitude)
    return _pyiri().main_library.set_gl_G(flat.longitude, flat.latitude, modip_deg)


_kept_place_terms = lru_cache(maxsize=256)(_place_terms)
"""A search for the worst moment asks for the same few places again and again."""


@cache
def _pyiri() -> Any:
    try:
        import PyIRI
    except ImportError:
        raise InputError(
            "The maps of the ionosphere come with PyIRI, which is not installed. In the "
            'program\'s folder, run: pip install ".[hf]". Without the internet, see '
            "docs/operation.md.",
            Mend("type-ionosphere"),
        ) from None
    return PyIRI


@cache
def _coefficients(month: int) -> tuple[Floats, Floats]:
    """The coefficients of the maps of foF2 and M(3000)F2."""
    fo, _, factor, _ = _pyiri().main_library.read_ccir_ursi_coeff(month, _pyiri().coeff_dir)
    return fo.astype(np.float64), factor.astype(np.float64)


@cache
def _inclinations_deg() -> Floats:
    """At 300 km, from the south pole and from 180° west. Each call of PyIRI reads a file."""
    east, north = np.meshgrid(
        np.arange(-180.0, 181, _GRID_DEG), np.arange(-90.0, 91, _GRID_DEG).clip(-89.9, 89.9)
    )
    found = _pyiri().igrf_library.inclination(
        _pyiri().coeff_dir, _EPOCH, east.ravel(), north.ravel(), 300.0, only_inc=True
    )
    return np.asarray(found).reshape(east.shape)


def _inclination_deg(points: Points) -> Floats:
    grid = _inclinations_deg()
    y, x = (points.latitude + 90) / _GRID_DEG, (points.longitude + 180) / _GRID_DEG
    row, column = (
        np.minimum(v.astype(np.intp), n - 2) for v, n in zip((y, x), grid.shape, strict=True)
    )
    low, high = (
        grid[r, column] + (x - column) * (grid[r, column + 1] - grid[r, column])
        for r in (row, row + 1)
    )
    return np.asarray(low + (y - row) * (high - low))
