"""The best array of two or three towers, by a seeded differential evolution.

A design is a row for each tower but the first: its bearing, spacing and phase in degrees, and its
field ratio. The first stands at the site, with a ratio of 1. All are of one height.
"""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from compliance.model.antenna.towers import ArrayTower, TowerArray
from compliance.radio.antennas.patterns import wavelength_m
from compliance.radio.antennas.towers import Element, tower_array, vertical_factor
from compliance.radio.levels import Floats
from compliance.rules.footing import IDEAL_NULL_DB
from compliance.studies.design.limits import BUILDING_ERROR_DEG
from compliance.studies.design.remedies.goal import Goal
from compliance.studies.design.remedies.rays import Rays
from compliance.studies.design.remedies.shapes import TALLEST_M

FEED_ERROR = math.radians(BUILDING_ERROR_DEG)
"""A tower's current may be off by this share: in phase, or by as much in size."""
CLOSEST_DEG = 60
MOST_LOSS = 3
"""The towers may carry so many times the squared current of one alone, and lose as much more.

That leaves quarter-wave towers with 1 Ω each an efficiency of 92 %, and bars super-directivity.
"""
_LOWEST, _HIGHEST = np.array([0, CLOSEST_DEG, -180, 0.2]), np.array([360, 270, 180, 1])
_IS_ANGLE, _STEPS = np.array([True, False, True, False]), np.array([1, 1, 1, 0.01])
_FLOCK, _DRAWN, _GENERATIONS = 60, 10, {2: 40, 3: 120}
_SEED = 1970
_HORIZON = np.radians(np.arange(0, 360, 10))[:, None]
_SPACINGS_RAD = np.radians(np.arange(0, 541))


def best_tower_array(goal: Goal, frequency_khz: float, count: int) -> TowerArray:
    height_deg = min(90, math.floor(360 * TALLEST_M / wavelength_m(frequency_khz)))
    design = _evolve(lambda designs: merits(goal, designs, height_deg), count)
    others = (
        ArrayTower(
            height_deg=height_deg,
            bearing_deg=bearing % 360,
            spacing_deg=spacing,
            phase_deg=phase,
            field_ratio=round(ratio, 2),
        )
        for bearing, spacing, phase, ratio in design.tolist()
    )
    towers = (ArrayTower(height_deg=height_deg), *others)
    return TowerArray(towers=towers, null_floor_db=IDEAL_NULL_DB)


def merits(goal: Goal, designs: Floats, height_deg: float) -> Floats:
    """Each design's merit, with its nulls filled and its feed in error; -inf if it is not sound."""
    tower = Element(height=math.radians(height_deg))
    bearing, spacing, phase = (np.radians(designs[..., n]) for n in range(3))
    places, currents = spacing * np.exp(1j * bearing), designs[..., 3] * np.exp(1j * phase)

    # The radiated power, as the sum of the mutual resistances of all pairs.
    places, currents = np.insert(places, 0, 0, axis=1), np.insert(currents, 0, 1, axis=1)
    apart = np.abs(places[:, :, None] - places[:, None])
    products = (currents[:, :, None] * currents[:, None].conj()).real
    radiated = (products * np.interp(apart, _SPACINGS_RAD, _coupling(tower))).sum(axis=(1, 2))
    is_sound = (np.abs(currents) ** 2).sum(axis=1) <= MOST_LOSS * radiated
    is_sound &= (apart < math.radians(CLOSEST_DEG - 0.01)).sum(axis=(1, 2)) == places.shape[1]
    k_squared = (tower_array((tower,)).k_mv_m ** 2 / np.maximum(radiated, 1e-6))[:, None, None]

    def array_factor(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
        level = np.cos(elevation_rad)
        north, east = level * np.cos(azimuth_rad), level * np.sin(azimuth_rad)
        directions = np.array([north, east, np.ones_like(north)], np.float32).reshape(3, -1)
        terms = np.stack([places[:, 1:].real, places[:, 1:].imag, phase], axis=-1)
        angles = terms.astype(np.float32) @ directions
        ratios = designs[..., 3, None].astype(np.float32)
        real, imaginary = ((ratios * f(angles)).sum(axis=1) for f in (np.cos, np.sin))
        return np.asarray(np.sqrt((1 + real) ** 2 + imaginary**2).reshape(-1, *north.shape))

    peak = array_factor(np.zeros((1, 1)), _HORIZON).max(axis=1, keepdims=True)

    def as_designed(rays: Rays, error: float = 0) -> Floats:
        factor = array_factor(rays.elevation_rad, rays.azimuth_rad[:, None]) + error
        return np.asarray(k_squared * (factor * vertical_factor(tower, rays.elevation_rad)) ** 2)

    def at_most(rays: Rays) -> Floats:
        floor = k_squared * peak**2 * 10 ** (-IDEAL_NULL_DB / 10)
        return np.asarray(np.maximum(as_designed(rays, FEED_ERROR), floor))

    return np.where(is_sound, goal.merit(goal.power_kw(at_most), as_designed), -np.inf)


@lru_cache(maxsize=8)
def _coupling(tower: Element) -> Floats:
    """The mutual resistance of two such towers at each spacing, over their own."""
    elevation = np.radians(np.arange(1, 90, 2))
    azimuth = np.radians(np.arange(2.5, 90, 5))
    weights = vertical_factor(tower, elevation) ** 2 * np.cos(elevation)
    phases = _SPACINGS_RAD[:, None, None] * np.cos(elevation)[:, None] * np.cos(azimuth)
    return np.asarray(np.cos(phases).mean(axis=2) @ weights / weights.sum())


def _evolve(merit_of: Callable[[Floats], Floats], count: int) -> Floats:
    """The best design that the evolution finds (Storn and Price's, drawn to the best few)."""
    random, span = np.random.default_rng(_SEED), _HIGHEST - _LOWEST
    shape = (_FLOCK, count - 1, 4)

    def buildable(designs: Floats) -> Floats:
        wrapped = np.where(_IS_ANGLE, (designs - _LOWEST) % span + _LOWEST, designs)
        return np.asarray(np.round(wrapped.clip(_LOWEST, _HIGHEST) / _STEPS) * _STEPS + 0.0)

    def way(start: Floats, end: Floats) -> Floats:
        return np.where(_IS_ANGLE, (end - start + 180) % 360 - 180, end - start)

    drawn = buildable(_LOWEST + span * random.random((_DRAWN * count, *shape)))
    merit = np.concatenate([merit_of(each) for each in drawn])
    best = np.argsort(-merit, kind="stable")[:_FLOCK]
    flock, merit = drawn.reshape(-1, *shape[1:])[best], merit[best]
    for _ in range(_GENERATIONS[count]):
        leaders = np.argsort(-merit, kind="stable")[random.integers(_FLOCK // 5, size=_FLOCK)]
        one, other = flock[random.integers(_FLOCK, size=(2, _FLOCK))]
        stride = random.uniform(0.2, 0.9, (_FLOCK, 1, 1))
        moved = buildable(flock + stride * (way(flock, flock[leaders]) + way(one, other)))
        trials = np.where(random.random(shape) < 0.9, moved, flock)
        tried = merit_of(trials)
        better = tried > merit
        flock[better], merit[better] = trials[better], tried[better]
    return np.asarray(flock[np.argmax(merit)])
