"""Top-loaded and sectionalised towers, alone and in arrays (47 CFR 73.150 and 73.160)."""

import cmath
import math
from collections.abc import Iterable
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

    @property
    def apparent_height(self) -> float:
        return self.height + self.top_loading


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


def placed_from(origin: Element, tower: Element) -> Element:
    """The tower as seen from the reference point, where its place is given from another tower."""
    place = cmath.rect(origin.spacing, origin.bearing) + cmath.rect(tower.spacing, tower.bearing)
    return tower._replace(spacing=abs(place), bearing=cmath.phase(place))


def constant_with_loss(towers: tuple[Element, ...], loss_ohm: float) -> float:
    """K_L for 1 kW, with that resistance in each tower where its current is greatest.

    Rio de Janeiro 1981, Annex 2, Appendix 3, eqs. 8 to 10.
    """
    k_mv_m = tower_array(towers).k_mv_m
    currents_a = (k_mv_m * tower.field_ratio * _amperes_per_mv_m(tower) for tower in towers)
    return k_mv_m * share_left_by_loss(currents_a, loss_ohm)


def share_left_by_loss(currents_a: Iterable[float], loss_ohm: float) -> float:
    """K_L/K, from the currents that 1 kW drives without loss (eqs. 9 and 10)."""
    loss_kw = loss_ohm * sum(current_a**2 for current_a in currents_a) / 1000
    return 1 / math.sqrt(1 + loss_kw)


def _amperes_per_mv_m(tower: Element) -> float:
    """The greatest current on the tower for 1 mV/m at 1 km along the ground (eq. 8).

    On a plain tower below 90° that is the base current. The two parts of a sectionalised one
    carry the same current at the insulator, which sets the ratio of their amplitudes.
    """
    if tower.section:
        upper, lower = tower.apparent_height - tower.section, tower.section_loading
        current = max(
            abs(math.sin(upper)) * _greatest_sine(lower, lower + tower.section),
            abs(math.sin(lower)) * _greatest_sine(tower.top_loading, upper),
        )
    else:
        current = _greatest_sine(tower.top_loading, tower.apparent_height)
    return current / (60 * abs(float(_moment(tower, np.zeros(1))[0])))


def _greatest_sine(start: float, end: float) -> float:
    """The greatest |sin| between two angles."""
    next_crest = start + (math.pi / 2 - start) % math.pi
    return 1.0 if next_crest <= end else max(abs(math.sin(start)), abs(math.sin(end)))
