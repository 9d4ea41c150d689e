"""The F2 layer: typed in, or the monthly medians of the CCIR maps as PyIRI holds them."""

import re
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np

from compliance.errors import InputError
from compliance.notes import Mend
from compliance.radio.earth.geodesy import Points
from compliance.radio.earth.magnetism import modified_dip_1960_deg
from compliance.radio.earth.sun import Occasion, columns
from compliance.radio.levels import Floats

SATURATED_SUNSPOTS, _HIGHEST_KM = 160, 500  # ITU-R P.533
_MOST_KEPT = 200
_POWERS = (12, 12, 9, 5, 2, 1, 1, 1, 1), (7, 8, 6, 3, 2, 1, 1)
"""For foF2 and M(3000)F2, how many powers of the dip's sine go with each wave in longitude."""
_SHAPES = (2, 76, 13), (2, 49, 9)
"""Their coefficients: for R12 = 0 and 100, by function of place, by function of the hour."""


class Layer(NamedTuple):
    fo_mhz: Floats
    m3000: Floats
    height_km: Floats


Ionosphere = Callable[[Points, Sequence[Occasion]], Layer]
"""Gives arrays in the shape of the points, with one more axis in front for the occasions."""


def typed(fo_mhz: Sequence[float], height_km: Sequence[float]) -> Ionosphere:
    """The same all along a path. Each is one figure, or one for each hour from 0 UTC."""

    def layer(points: Points, occasions: Sequence[Occasion]) -> Layer:
        hours, everywhere = columns(occasions)[1], np.ones(points.latitude.shape)
        hourly = (np.interp(hours, np.arange(len(v)), v, period=24) for v in (fo_mhz, height_km))
        fo, height = (np.multiply.outer(values, everywhere) for values in hourly)
        return Layer(fo, 1490 / (height + 176), height)

    return layer


def mapped(points: Points, occasions: Sequence[Occasion]) -> Layer:
    """The mirror's height follows from M(3000)F2, by Shimazaki's formula."""
    months, hours, sunspots = columns(occasions)
    terms_of = _kept_place_terms if points.latitude.size <= _MOST_KEPT else _place_terms
    by_place = terms_of(np.array(points, dtype=np.float64).tobytes())
    angles = np.radians(15 * (hours % 24) - 180)[:, None] * np.arange(1, 7)
    by_hour = np.ones((hours.size, 13))
    by_hour[:, 1::2], by_hour[:, 2::2] = np.sin(angles), np.cos(angles)
    active = np.minimum(sunspots, SATURATED_SUNSPOTS)[:, None] / 100
    found = np.empty((2, months.size, points.latitude.size))
    for month in np.unique(months):
        then = months == month
        for n, terms in enumerate(_coefficients(int(month))):
            quiet, lively = by_hour[then, : terms.shape[2]] @ (terms.swapaxes(1, 2) @ by_place[n])
            found[n, then] = quiet + (lively - quiet) * active[then]
    fo_mhz, m3000 = found.reshape(2, -1, *points.latitude.shape)
    return Layer(np.maximum(fo_mhz, 0.1), m3000, np.minimum(1490 / m3000 - 176, _HIGHEST_KM))


def _place_terms(points: bytes) -> list[Floats]:
    """The maps' functions of place, for a row of latitudes and a row of longitudes."""
    flat = Points(*np.frombuffer(points).reshape(2, -1))
    latitude_rad, longitude_rad = np.radians(flat)
    powers = np.sin(np.radians(modified_dip_1960_deg(flat))) ** np.arange(12.0)[:, None]
    found = []
    for counts in _POWERS:
        rows = [powers[: counts[0]]]
        for order, count in enumerate(counts[1:], start=1):
            waves = np.array([np.cos(order * longitude_rad), np.sin(order * longitude_rad)])
            rows.extend(powers[:count, None] * waves * np.cos(latitude_rad) ** order)
        found.append(np.concatenate(rows))
    return found


_kept_place_terms = lru_cache(maxsize=256)(_place_terms)
"""A search for the worst moment asks for the same few places again and again."""


@cache
def _coefficients(month: int) -> tuple[Floats, Floats]:
    """Of the maps of foF2 and M(3000)F2. Importing PyIRI to read them would take seconds."""
    package = find_spec("PyIRI")
    if package is None or package.origin is None:
        raise InputError(
            "The maps of the ionosphere come with PyIRI, which is not installed. In the "
            'program\'s folder, run: pip install ".[hf]". Without the internet, see '
            "docs/tasks/operation.md.",
            Mend("type-ionosphere"),
        )
    file = Path(package.origin).parent / "coefficients" / "CCIR" / f"ccir{month + 10}.asc"
    figures = np.array(re.findall(r"-?\d*\.\d+E[+-]\d\d", file.read_text("ascii")), np.float64)
    fo, m3000 = np.split(figures, [np.prod(_SHAPES[0])])
    return fo.reshape(_SHAPES[0]), m3000.reshape(_SHAPES[1])
