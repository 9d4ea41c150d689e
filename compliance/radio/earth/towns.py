"""The world's towns and their inhabitants, from GeoNames."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from compliance.radio.earth.geodesy import EARTH_RADIUS_KM, Points, Position, distance_and_azimuth
from compliance.resources import bundled

SMALLEST = 1000
"""A place with fewer inhabitants is not held."""
STEPS_PER_DEGREE = 1000


@dataclass(frozen=True)
class Towns:
    """Some towns, as one array for each fact."""

    numbers: NDArray[np.intp]
    """The place of each in the file, which tells it from all others."""
    points: Points
    inhabitants: NDArray[np.int64]
    symbols: NDArray[np.str_]
    """The ITU's symbol of each town's country or area."""

    def at(self, chosen: Any) -> "Towns":
        """The towns that a mask, a slice or an array of indices picks."""
        return Towns(
            self.numbers[chosen],
            self.points.at(chosen),
            self.inhabitants[chosen],
            self.symbols[chosen],
        )

    @property
    def names(self) -> list[str]:
        return [_names()[number] for number in self.numbers]


@cache
def all_towns() -> Towns:
    """Every town, from south to north."""
    with np.load(bundled("data", "towns.npz")) as file:
        latitude, longitude = np.cumsum(file["latitude_steps"]), file["longitude"]
        return Towns(
            np.arange(latitude.size),
            Points(latitude / STEPS_PER_DEGREE, longitude / STEPS_PER_DEGREE),
            file["inhabitants"].astype(np.int64),
            file["symbols"][file["country"]],
        )


def towns_within(distance_km: float, site: Position) -> Towns:
    """The towns that lie no farther than this from the site."""
    towns, span_deg = all_towns(), math.degrees(distance_km / EARTH_RADIUS_KM)
    ends = site.latitude - span_deg, site.latitude + span_deg
    belt = towns.at(slice(*np.searchsorted(towns.points.latitude, ends)))
    return belt.at(distance_and_azimuth(site, belt.points)[0] <= distance_km)


@cache
def _names() -> list[str]:
    with np.load(bundled("data", "towns.npz")) as file:
        return bytes(file["names"]).decode().split("\n")
