"""Derives sea.npz from borders.npz: python data/build_sea.py

For each band of latitude the file holds one bit a cell, set where its middle lies in no
country and on no unassigned land. Under "inland" it holds, for each block of cells, a distance
within which there is surely no sea.
"""

from pathlib import Path
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from compliance.radio.earth.geodesy import EARTH_RADIUS_KM, Points, unit_vectors
from compliance.radio.earth.rasters import (
    CELLS_PER_BLOCK,
    CELLS_PER_DEGREE,
    COLUMNS,
    INLAND_STEP_KM,
    ROWS,
    ROWS_PER_BAND,
    Window,
)
from compliance.radio.earth.territories import territory, territory_names


def inland(has_sea: np.ndarray) -> np.ndarray:
    """For each block, the least way to a block that has sea, in steps of `INLAND_STEP_KM`."""
    side_deg = CELLS_PER_BLOCK / CELLS_PER_DEGREE
    north_deg, east_deg = (np.indices(has_sea.shape) + 0.5) * side_deg
    middles = unit_vectors(Points(np.asarray(north_deg - 90), np.asarray(east_deg - 180)))
    chords = KDTree(middles[has_sea]).query(middles, distance_upper_bound=0.1)[0]
    diagonal = np.radians(side_deg) * np.sqrt(2)
    steps = (chords - diagonal) * EARTH_RADIUS_KM / INLAND_STEP_KM
    return np.asarray(steps.clip(0, 255), dtype=np.uint8)


def main() -> None:
    bands: dict[str, Any] = {}
    has_sea = []
    for band, row in enumerate(range(0, ROWS, ROWS_PER_BAND)):
        window = Window(first_row=row, first_column=0, rows=ROWS_PER_BAND, columns=COLUMNS)
        sea = np.ones((ROWS_PER_BAND, COLUMNS), dtype=bool)
        for name in territory_names():
            sea &= ~window.filled(territory(name))
        bands[str(band)] = np.packbits(sea, bitorder="little")
        blocks = sea.reshape(-1, CELLS_PER_BLOCK, COLUMNS // CELLS_PER_BLOCK, CELLS_PER_BLOCK)
        has_sea.append(blocks.any(axis=(1, 3)))
    bands["inland"] = inland(np.concatenate(has_sea))
    np.savez_compressed(Path(__file__).with_name("sea.npz"), **bands)


if __name__ == "__main__":
    main()
