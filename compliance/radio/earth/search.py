"""Finds where in a territory a quantity that depends on a few transmitters is lowest.

Fields change with the logarithm of the distance from a transmitter and with the azimuth, so the
first points are spread evenly in those, along the border and inland. Then the surroundings of the
lowest are tried again and again, each time more closely.
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from compliance.radio.earth.geodesy import (
    EARTH_RADIUS_KM,
    Points,
    Position,
    destination,
    unit_vectors,
)
from compliance.radio.earth.territories import Territory
from compliance.radio.levels import Floats

_FIRST_SPACING = 0.03
"""As a share of the distance from the nearest transmitter."""
_ROUNDS, _CLOSER = 4, 3
_KEPT = 48
_NEAREST_RAD = 1 / EARTH_RADIUS_KM
_GOLDEN = (5**0.5 - 1) / 2

Segments = tuple[Points, Points]


def lowest_point(
    area: Territory,
    origins: tuple[Position, ...],
    values: Floats,
    value: Callable[[Points], Floats],
) -> Position:
    """The point of the area with the lowest value. Of equals, the earlier is taken.

    `values` are those at the `first_points`.
    """
    centres = unit_vectors(Points.of(*origins))
    points, segments = first_points(area, origins), _border(area, origins)
    spacing = _FIRST_SPACING
    settled = values.min() == values.max(where=values < np.inf, initial=-np.inf)
    for _ in range(0 if settled or np.isinf(values.min()) else _ROUNDS):
        order = np.argsort(values, kind="stable")[: min(20 * _KEPT, int((values < np.inf).sum()))]
        order = order[_thinned(points.at(order), centres, spacing / 2)[:_KEPT]]
        points, values = points.at(order), values[order]
        around = _around(points, spacing * _reach(unit_vectors(points), centres))
        segments = _near(segments, points, centres, spacing)
        spacing /= _CLOSER
        segments = _cut(segments, centres, spacing / 2)
        fresh = Points.joined(segments[0], around.at(area.contains(around)))
        fresh = fresh.at(_thinned(fresh, centres, spacing / 2))
        points, values = Points.joined(points, fresh), np.concatenate([values, value(fresh)])
    return points.position(np.argmin(values))


@lru_cache(maxsize=32)
def first_points(area: Territory, origins: tuple[Position, ...]) -> Points:
    """Points all over the territory, with one on or beside every island. The nearest come first."""
    centres = unit_vectors(Points.of(*origins))
    border = _border(area, origins)[0]
    nearest = Points.of(*(area.nearest_point(origin) for origin in origins))
    farthest = border.at(np.argmin(unit_vectors(border) @ centres.T, axis=0))
    parts = [nearest, farthest, border.at(_thinned(border, centres, _FIRST_SPACING / 2))]
    corners = unit_vectors(Points.joined(nearest, border))
    azimuth_deg = np.degrees(np.arange(0, 2 * np.pi, _FIRST_SPACING))[:, None]
    # Each radial has distances of its own, so that no narrow ring falls between them all.
    stagger = np.arange(azimuth_deg.size)[:, None] * _GOLDEN % 1
    for index, origin in enumerate(origins):
        arcs = np.log(np.maximum(np.arccos(np.clip(corners @ centres[index], -1, 1)), _NEAREST_RAD))
        steps = np.arange(arcs.min(), arcs.max(), _FIRST_SPACING) + stagger * _FIRST_SPACING
        grid = destination(
            origin, azimuth_deg=azimuth_deg, distance_km=EARTH_RADIUS_KM * np.exp(steps)
        )
        grid = Points(grid.latitude.ravel(), grid.longitude.ravel())
        grid = grid.at(np.argmax(unit_vectors(grid) @ centres.T, axis=1) == index)
        parts.append(grid.at(area.contains(grid)))
    return Points.joined(*parts)


@lru_cache(maxsize=32)
def _border(area: Territory, origins: tuple[Position, ...]) -> Segments:
    return _cut(area.edges, unit_vectors(Points.of(*origins)), _FIRST_SPACING / 2)


def _reach(vectors: Floats, centres: Floats) -> Floats:
    """The chord from each point to the nearest transmitter, on a sphere of radius 1."""
    cosine = np.minimum((vectors @ centres.T).max(axis=1), 1)
    return np.asarray(np.maximum(np.sqrt(2 - 2 * cosine), _NEAREST_RAD))


def _thinned(points: Points, centres: Floats, spacing: float) -> NDArray[np.intp]:
    """The index of the first point in each cell of about that size, in rising order."""
    vectors = unit_vectors(points)
    octave = np.round(np.log2(spacing * _reach(vectors, centres)))
    cells = np.column_stack([np.floor(vectors / 2 ** octave[:, None]), octave]).astype(np.int64)
    keys = cells @ np.array([1, 2**19 + 21, 2**38 + 2**21 + 7, 2**57 + 11])
    return np.sort(np.unique(keys, return_index=True)[1])


def _cut(segments: Segments, centres: Floats, spacing: float) -> Segments:
    """Halves segments until none is longer than the spacing."""
    done: list[Segments] = []
    while True:
        starts, ends = segments
        first, last = unit_vectors(starts), unit_vectors(ends)
        long = np.linalg.norm(last - first, axis=1) > spacing * _reach(first, centres)
        done.append((starts.at(~long), ends.at(~long)))
        if not long.any():
            return Points.joined(*(s for s, _ in done)), Points.joined(*(e for _, e in done))
        starts, ends = starts.at(long), ends.at(long)
        middles = Points(*((a + b) / 2 for a, b in zip(starts, ends, strict=True)))
        segments = Points.joined(starts, middles), Points.joined(middles, ends)


def _near(segments: Segments, points: Points, centres: Floats, spacing: float) -> Segments:
    """The segments that start within one and a half spacings of any point."""
    vectors = unit_vectors(points)
    radius = 1.5 * spacing * _reach(vectors, centres)
    near = (unit_vectors(segments[0]) @ vectors.T >= 1 - radius**2 / 2).any(axis=1)
    return segments[0].at(near), segments[1].at(near)


def _around(points: Points, radius_rad: Floats) -> Points:
    """A sunflower of points about each."""
    number = np.arange(1, 25)
    turn = 2 * np.pi * _GOLDEN * (number + np.arange(radius_rad.size)[:, None] * _GOLDEN)
    arc = radius_rad[:, None] * np.sqrt(number / number.size)
    up = unit_vectors(points)
    east = unit_vectors(Points(np.zeros_like(points.latitude), points.longitude + 90))
    across, along = (arc * np.cos(turn))[..., None], (arc * np.sin(turn))[..., None]
    vectors = up[:, None] + across * east[:, None] + along * np.cross(up, east)[:, None]
    return Points.towards(vectors.reshape(-1, 3))
