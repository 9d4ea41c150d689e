"""The land of each administration, from the bundled Natural Earth borders."""

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.radio.earth.geodesy import (
    EARTH_RADIUS_KM,
    Points,
    Position,
    apart_km,
    nearest_on_arcs,
    unit_vectors,
)
from compliance.radio.levels import Bools, Floats
from compliance.resources import bundled

STEPS_PER_DEGREE = 100_000
UNASSIGNED = "unassigned"
OFFSHORE_KM = 40
"""Within this of its land, a site may be on a coast or an islet that the borders lack."""

OUTLINE_STEPS = 32_767
"""The length of a unit vector in outlines.npz."""
OUTLINE_SLACK_KM = 50
"""No point of a border is farther than this from a point of its coarse outline."""
PARALLELS_PER_DEGREE = 4

Edges = tuple[Points, Points]
"""The start and the end of each."""


@dataclass(frozen=True, eq=False)
class Territory:
    """Closed rings of longitude and latitude, split at the date line, with short edges.

    A ring inside another is a hole.
    """

    rings: Sequence[Floats]

    @cached_property
    def edges(self) -> Edges:
        starts = np.concatenate([ring[:-1] for ring in self.rings])
        ends = np.concatenate([ring[1:] for ring in self.rings])
        return Points(starts[:, 1], starts[:, 0]), Points(ends[:, 1], ends[:, 0])

    def crossings(self, latitudes: Floats) -> tuple[NDArray[np.intp], Floats]:
        """Wherever one of these rising parallels meets the border: its index, and the longitude."""
        return _crossings(self.edges, latitudes)

    def contains(self, points: Points) -> Bools:
        return encloses(self.edges, points)

    def edges_between(self, south: float, north: float) -> Edges:
        """Those that `encloses` needs for points between these parallels."""
        starts, ends = self.edges
        lowest, highest = self._latitudes
        level = np.flatnonzero((highest >= south) & (lowest <= north))
        return starts.at(level), ends.at(level)

    @cached_property
    def _latitudes(self) -> Floats:
        return np.sort([end.latitude for end in self.edges], axis=0)

    def nearest_point(self, origin: Position) -> Position:
        """The origin itself if it lies inside, else the nearest point of the border."""
        inside = self.contains(Points.of(origin))[0]
        return origin if inside else nearest_on_arcs(origin, *self.edges)

    def rough_distance_km(self, points: Points) -> Floats:
        """Zero inside, else up to 15 km more than the distance to the border. For many points."""
        distance_km = np.zeros(points.latitude.size)
        outside = np.flatnonzero(~self.contains(points))
        for start in range(0, outside.size, 500):
            batch = outside[start : start + 500]
            targets = unit_vectors(Points(points.latitude[batch], points.longitude[batch]))
            cosine = (targets @ self.sparse_border).max(axis=1)
            distance_km[batch] = EARTH_RADIUS_KM * np.arccos(np.minimum(cosine, 1))
        return distance_km

    @cached_property
    def sparse_border(self) -> Floats:
        """One vertex from each cell of 0.1°, as columns of unit vectors."""
        starts = self.edges[0]
        cells = np.round(starts.latitude * 10) * 10_000 + np.round(starts.longitude * 10)
        kept = np.unique(cells, return_index=True)[1]
        return unit_vectors(Points(starts.latitude[kept], starts.longitude[kept])).T


def _crossings(edges: Edges, latitudes: Floats) -> tuple[NDArray[np.intp], Floats]:
    starts, ends = edges
    # The parallels that are level with an edge are one run of them.
    at_start, at_end = (np.searchsorted(latitudes, end.latitude) for end in edges)
    met = np.flatnonzero(at_start != at_end)
    last, count = np.maximum(at_start[met], at_end[met]), np.abs(at_start[met] - at_end[met])
    edge = np.repeat(met, count)
    index = np.arange(edge.size) - np.repeat(np.cumsum(count) - last, count)
    start, end = starts.at(edge), ends.at(edge)
    along = (latitudes[index] - start.latitude) / (end.latitude - start.latitude)
    return index, start.longitude + along * (end.longitude - start.longitude)


def encloses(edges: Edges, points: Points) -> Bools:
    """Whether the way due east from each point crosses the edges an odd number of times."""
    order = np.argsort(points.latitude)
    point, longitude = _crossings(edges, points.latitude[order])
    east = point[longitude > points.longitude[order][point]]
    inside = np.empty(order.size, dtype=bool)
    inside[order] = np.bincount(east, minlength=order.size) % 2
    return inside


@cache
def territory_names() -> tuple[str, ...]:
    """Every ITU symbol, and `UNASSIGNED` for the land that has none."""
    return tuple(name for name in _borders() if "." not in name)


@cache
def territory(symbol: str) -> Territory:
    vertices = np.cumsum(_borders()[symbol], axis=1).T / STEPS_PER_DEGREE
    return Territory(np.split(vertices, _borders()[f"{symbol}.rings"]))


@cache
def _borders() -> Mapping[str, NDArray[np.int32]]:
    """The file, opened only once. It is held in memory, as processes cannot share an open file."""
    arrays: Mapping[str, NDArray[np.int32]] = np.load(
        io.BytesIO(bundled("data", "borders.npz").read_bytes())
    )
    return arrays


class _Outlines(NamedTuple):
    """The arrays that data/build_outlines.py writes."""

    symbols: NDArray[np.str_]
    starts: NDArray[np.int32]
    points: NDArray[np.int16]
    stretches: NDArray[np.int16]


@cache
def _outlines() -> _Outlines:
    with np.load(bundled("data", "outlines.npz")) as arrays:
        return _Outlines(**arrays)


def countries_within(origin: Position, within_km: float) -> list[str]:
    """The ITU symbols whose land comes that close, nearest first.

    It reads coarse outlines alone. None is missed, but one up to `OUTLINE_SLACK_KM` farther may
    be listed too, and two whose distances differ by less may change places.
    """
    symbols, starts, points, (owner, parallel, west, east) = _outlines()
    target = (unit_vectors(Points.of(origin))[0] * OUTLINE_STEPS).astype(np.float32)
    squares = sum(np.square(axis - along) for axis, along in zip(points, target, strict=True))
    half_chord = np.sqrt(np.minimum.reduceat(squares, starts)) / (2 * OUTLINE_STEPS)
    distance_km = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(half_chord, 1))

    # Deep inside a country its outline is far away, but the nearest parallel runs over its land.
    nearest = int((origin.latitude + 90) * PARALLELS_PER_DEGREE)
    hundredths = ((origin.longitude + 180) % 360 - 180) * 100
    distance_km[owner[(parallel == nearest) & (west <= hundredths) & (hundredths <= east)]] = 0

    order = np.argsort(distance_km, kind="stable")
    return [str(symbols[n]) for n in order[distance_km[order] <= within_km + OUTLINE_SLACK_KM]]


@lru_cache(maxsize=2048)
def country_at(site: Position) -> str | None:
    """The ITU symbol whose land is nearest, unless the site is far out at sea."""
    near = countries_within(site, 0)
    return min(near, key=lambda s: apart_km(site, territory(s).nearest_point(site)), default=None)


def territories_near(origin: Position, within_km: float) -> list[str]:
    """At least every administration that comes that close, in the order of their symbols."""
    return sorted(countries_within(origin, within_km))
