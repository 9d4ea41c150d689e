"""Polygons as grids of cells, in which millions of points can be looked up."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from compliance.radio.earth.geodesy import Points
from compliance.radio.earth.territories import Territory
from compliance.radio.levels import Bools, Floats
from compliance.resources import bundled

CELLS_PER_DEGREE = 60
ROWS, COLUMNS = 180 * CELLS_PER_DEGREE, 360 * CELLS_PER_DEGREE
"""Of the world's grid, counted from the south pole and from 180° west."""
ROWS_PER_BAND = 300
CELLS_PER_BLOCK = 12
"""To each side of a block in the coarse grid of distances from the sea."""
INLAND_STEP_KM = 2

Cells = NDArray[np.int32]

# A bit for each cell. Bands of latitude are read, and take memory, as paths reach them.
_SEA = np.zeros(ROWS * COLUMNS // 8, dtype=np.uint8)


@dataclass(frozen=True, kw_only=True)
class Window:
    """A part of the world's grid, with `stride` of its cells to each side of one here."""

    first_row: int
    first_column: int
    rows: int
    columns: int
    stride: int = 1

    def filled(self, area: Territory) -> Bools:
        """Whether the middle of each cell lies in the area."""
        latitude = (self.first_row + (np.arange(self.rows) + 0.5) * self.stride) / CELLS_PER_DEGREE
        row, longitude = area.crossings(latitude - 90)
        if not row.size:
            return np.zeros((self.rows, self.columns), dtype=bool)
        place = ((longitude + 180) * CELLS_PER_DEGREE - self.first_column) / self.stride
        turns = np.zeros((self.rows, self.columns + 1), dtype=np.uint8)
        np.bitwise_xor.at(turns, (row, np.clip(np.round(place), 0, self.columns).astype(int)), 1)
        return np.bitwise_xor.accumulate(turns, axis=1)[:, :-1].astype(bool)


def is_sea(row: Cells, column: Cells) -> NDArray[np.uint8]:
    """1 for each cell of the world's grid that is sea, and 0 for land, whoever owns it."""
    for band in range(row.min() // ROWS_PER_BAND, row.max() // ROWS_PER_BAND + 1):
        _load(band)
    cell = row * COLUMNS
    cell += column
    bits: NDArray[np.uint8] = _SEA.take(cell >> 3)
    bits >>= cell.astype(np.uint8) & 7
    bits &= 1
    return bits


def least_km_to_sea(points: Points) -> Floats:
    """No sea is closer to each point than this. The bound is coarse, and ends at 510 km."""
    blocks_per_degree = CELLS_PER_DEGREE / CELLS_PER_BLOCK
    row = ((points.latitude + 90) * blocks_per_degree).astype(np.intp)
    column = ((points.longitude + 180) * blocks_per_degree).astype(np.intp)
    steps = _inland()
    found = steps[np.minimum(row, len(steps) - 1), column % steps.shape[1]]
    return np.asarray(found * np.float32(INLAND_STEP_KM))


@cache
def _inland() -> NDArray[np.uint8]:
    with np.load(bundled("data", "sea.npz")) as arrays:
        return np.asarray(arrays["inland"])


@cache
def _load(band: int) -> None:
    with np.load(bundled("data", "sea.npz")) as bands:
        _SEA.reshape(ROWS // ROWS_PER_BAND, -1)[band] = bands[str(band)]
