"""Top-loaded and sectionalised towers, alone and in arrays (47 CFR 73.150 and 73.160)."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from compliance.errors import InputError
from compliance.radio.antennas.patterns import Pattern, integrated
from compliance.radio.levels import Floats


class Element(NamedTuple):
    """A tower and its place in an array. Lengths are electrical, and all angles in radians."""

    height: float
    top_loading: float = 0
    section: float = 0
    """The height of the insulator in a sectionalised tower."""
    section_loading: float = 0
    spacing: float = 0
    field_ratio: float = 1
    phase: float = 0
    bearing: float = 0


def vertical_factor(tower: Element, elevation_rad: Floats) -> Floats:
    """f(θ), which is 1 at the horizon (73.160(b))."""
    at_horizon = float(_moment(tower, np.zeros(1))[0])
    if abs(at_horizon) < 1e-12:
        raise InputError(
            f"A tower of {math.degrees(tower.height):g}° radiates nothing at the horizon, so its "
            "field has no measure. Check its height and loading."
        )
    level = np.cos(elevation_rad)
    factor = _moment(tower, np.sin(elevation_rad)) / (at_horizon * np.maximum(level, 1e-6))
    return np.where(level > 1e-6, factor, 0.0)


def _moment(tower: Element, sine: Floats) -> Floats:
    """The numerator of f(θ), with the regulation's letters."""

    def loaded(height: float, loading: float) -> Floats:
        phase = height * sine
        return np.asarray(
            math.cos(loading) * np.cos(phase) - sine * math.sin(loading) * np.sin(phase)
        )

    if not tower.section:
        return loaded(tower.height, tower.top_loading) - math.cos(tower.height + tower.top_loading)
    a, b, c, d = tower.section, tower.section_loading, tower.height, tower.top_loading
    x, lower = c + d - a, np.cos(a * sine)
    below = math.sin(x) * (math.cos(b) * lower - math.cos(a + b))
    return np.asarray(below + math.sin(b) * (loaded(c, d) - math.cos(x) * lower))


@lru_cache(maxsize=1024)
def tower_array(towers: tuple[Element, ...]) -> Pattern:
    """The theoretical pattern (73.150(b)(1), eq. 1)."""

    def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
        level, total = np.cos(elevation_rad), np.zeros(elevation_rad.shape, dtype=np.complex128)
        for tower in towers:
            phase = tower.spacing * level * np.cos(tower.bearing - azimuth_rad) + tower.phase
            total += tower.field_ratio * vertical_factor(tower, elevation_rad) * np.exp(1j * phase)
        return np.abs(total)

    size = max(tower.height + 2 * tower.spacing for tower in towers) / (2 * math.pi)
    places = {(tower.spacing, tower.spacing and tower.bearing) for tower in towers}
    return integrated(shape, size_wavelengths=size, omnidirectional=len(places) == 1)


def standard_pattern(theoretical: Pattern, towers: tuple[Element, ...]) -> Pattern:
    """1.05·√(E² + Q²), which allows for nulls that are never perfect (eq. 2), from 1 kW up."""
    shortest = min(towers, key=lambda tower: tower.height + tower.top_loading)
    root_sum_square = math.hypot(*(tower.field_ratio for tower in towers))
    fill = max(0.025 * root_sum_square, 10 / theoretical.k_mv_m)

    def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
        q = fill * vertical_factor(shortest, elevation_rad)
        return np.asarray(1.05 * np.hypot(theoretical.shape(elevation_rad, azimuth_rad), q))

    return replace(theoretical, shape=shape)
