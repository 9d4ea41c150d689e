"""A territory's border and coast as one line, on which a place is the distance from its start."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from compliance.radio.earth.geodesy import EARTH_RADIUS_KM, Points, Position, unit_vectors
from compliance.radio.earth.territories import Territory
from compliance.radio.levels import Floats

MARK_KM = 4.0
"""The line has a mark at each vertex, and between them at least this often."""
_KM_PER_DEGREE = math.radians(EARTH_RADIUS_KM)


@dataclass(frozen=True)
class Border:
    territory: Territory

    def at(self, places_km: Floats) -> Points:
        (starts, ends), corners_km = self.territory.edges, self._corners_km
        places_km = np.clip(places_km, 0, corners_km[-1])
        edge = np.searchsorted(corners_km[1:-1], places_km, side="right")
        share = (places_km - corners_km[edge]) / (corners_km[edge + 1] - corners_km[edge])
        return Points(
            *(a[edge] + share * (b[edge] - a[edge]) for a, b in zip(starts, ends, strict=True))
        )

    def marks_within(self, distance_km: float, site: Position) -> Floats:
        """The places of the marks on all stretches that come this close to the site."""
        places_km, vectors = self._marks
        cosine = math.cos(min((distance_km + MARK_KM) / EARTH_RADIUS_KM, math.pi))
        return np.asarray(places_km[unit_vectors(Points.of(site))[0] @ vectors >= cosine])

    @cached_property
    def _corners_km(self) -> Floats:
        starts, ends = self.territory.edges
        east = (ends.longitude - starts.longitude) * np.cos(np.radians(starts.latitude))
        lengths_km = np.hypot(ends.latitude - starts.latitude, east) * _KM_PER_DEGREE
        return np.concatenate([[0], np.cumsum(np.maximum(lengths_km, 1e-6))])

    @cached_property
    def _marks(self) -> tuple[Floats, Floats]:
        lengths_km = np.diff(self._corners_km)
        parts = np.ceil(lengths_km / MARK_KM).astype(np.intp)
        places_km = np.concatenate([[0], np.cumsum(np.repeat(lengths_km / parts, parts))[:-1]])
        places_km += 1e-7  # on the edge that starts there, whatever the rounding
        return places_km, np.ascontiguousarray(unit_vectors(self.at(places_km)).T)


@lru_cache(maxsize=256)
def border_of(territory: Territory) -> Border:
    return Border(territory)
