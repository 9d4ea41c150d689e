"""The land of each administration, from the bundled Natural Earth borders."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from compliance.radio.geodesy import Points, Position, nearest_on_arcs
from compliance.radio.levels import Floats
from compliance.resources import bundled

STEPS_PER_DEGREE = 100_000
UNASSIGNED = "unassigned"


@dataclass(frozen=True, eq=False)
class Territory:
    """Closed rings of longitude and latitude, split at the date line, with short edges.

    A ring inside another is a hole.
    """

    rings: Sequence[Floats]

    @cached_property
    def edges(self) -> tuple[Points, Points]:
        starts = np.concatenate([ring[:-1] for ring in self.rings])
        ends = np.concatenate([ring[1:] for ring in self.rings])
        return Points(starts[:, 1], starts[:, 0]), Points(ends[:, 1], ends[:, 0])

    def contains(self, position: Position) -> bool:
        """Whether the way due east from the position crosses the border an odd number of times."""
        starts, ends = self.edges
        cut = (starts.latitude > position.latitude) != (ends.latitude > position.latitude)
        along = (position.latitude - starts.latitude[cut]) / (ends.latitude - starts.latitude)[cut]
        crossings = starts.longitude[cut] + along * (ends.longitude - starts.longitude)[cut]
        return bool(np.count_nonzero(crossings > position.longitude) % 2)

    def nearest_point(self, origin: Position) -> Position:
        """The origin itself if it lies inside, else the nearest point of the border."""
        return origin if self.contains(origin) else nearest_on_arcs(origin, *self.edges)


@cache
def territory_names() -> tuple[str, ...]:
    """Every ITU symbol, and `UNASSIGNED` for the land that has none."""
    with np.load(bundled("data", "borders.npz")) as borders:
        return tuple(name for name in borders.files if "." not in name)


@cache
def territory(symbol: str) -> Territory:
    with np.load(bundled("data", "borders.npz")) as borders:
        vertices = np.cumsum(borders[symbol], axis=1).T / STEPS_PER_DEGREE
        return Territory(np.split(vertices, borders[f"{symbol}.rings"]))
