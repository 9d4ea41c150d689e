"""Derives sea.npz from borders.npz: python data/build_sea.py

For each band of latitude the file holds one bit a cell, set where its middle lies in no
country and on no unassigned land.
"""

from pathlib import Path
from typing import Any

import numpy as np

from compliance.radio.earth.rasters import COLUMNS, ROWS, ROWS_PER_BAND, Window
from compliance.radio.earth.territories import territory, territory_names


def main() -> None:
    bands: dict[str, Any] = {}
    for band, row in enumerate(range(0, ROWS, ROWS_PER_BAND)):
        window = Window(first_row=row, first_column=0, rows=ROWS_PER_BAND, columns=COLUMNS)
        sea = np.ones((ROWS_PER_BAND, COLUMNS), dtype=bool)
        for name in territory_names():
            sea &= ~window.filled(territory(name))
        bands[str(band)] = np.packbits(sea, bitorder="little")
    np.savez_compressed(Path(__file__).with_name("sea.npz"), **bands)


if __name__ == "__main__":
    main()
