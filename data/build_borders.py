"""Derives borders.npz from Natural Earth 5.1.1, 1:10m, admin 0 countries.

    python data/build_borders.py ne_10m_admin_0_countries_deu.zip

For each ITU symbol the file holds the vertices of all rings, as differences of longitude and
latitude in whole steps, and under SYMBOL.rings the index at which each further ring starts.
"""

import csv
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np
import shapefile
import shapely
from shapely.geometry import shape

from compliance.radio.shapes import polygons, territory_of
from compliance.radio.territories import STEPS_PER_DEGREE, UNASSIGNED

HERE = Path(__file__).parent

# Land that has an ISO code of its own but no ITU symbol, and the country that it counts towards.
PART_OF = {"AX": "FI", "GG": "GB", "IM": "GB", "JE": "GB"}

# Land that has an ITU symbol but is drawn within another country: that country, and a box
# (west, south, east, north) around it. It counts for both.
DRAWN_WITHIN = {
    "BQ": ("NL", (-70, 11, -62, 19)),
    "CC": ("AU", (96, -13, 98, -11)),
    "CX": ("AU", (105, -11, 106, -10)),
    "GF": ("FR", (-56, 1, -51, 7)),
    "GP": ("FR", (-62.5, 15.5, -60.5, 17)),
    "MQ": ("FR", (-62, 14, -60, 15.2)),
    "RE": ("FR", (55, -22, 56, -20)),
    "TK": ("NZ", (-173, -10, -170, -8)),
    "YT": ("FR", (44, -14, 46, -12)),
}


def main(source: str) -> None:
    with (HERE / "administrations.csv").open(encoding="utf-8") as file:
        symbols = {row["iso2"]: row["symbol"] for row in csv.DictReader(file)}
    land: dict[str, list[Any]] = defaultdict(list)
    for country in shapefile.Reader(source).iterShapeRecords():
        assert country.record is not None
        code = str(country.record["ISO_A2_EH"])  # ISO_A2 is -99 for France and Norway
        symbol = symbols.get(PART_OF.get(code, code), UNASSIGNED)
        land[symbol] += polygons(shapely.make_valid(shape(country.shape)))  # Egypt is invalid
    for code, (parent, bounds) in DRAWN_WITHIN.items():
        box = shapely.box(*bounds)
        land[symbols[code]] = [part for part in land[symbols[parent]] if box.contains(part)]

    arrays: dict[str, Any] = {}
    for symbol in [*symbols.values(), UNASSIGNED]:
        whole = shapely.set_precision(shapely.union_all(land[symbol]), 1 / STEPS_PER_DEGREE)
        rings = [np.round(ring * STEPS_PER_DEGREE) for ring in territory_of(whole).rings]
        steps = np.diff(np.concatenate(rings), axis=0, prepend=0)
        arrays[symbol] = np.ascontiguousarray(steps.T, dtype=np.int32)
        arrays[f"{symbol}.rings"] = np.cumsum([len(ring) for ring in rings[:-1]], dtype=np.int32)
    np.savez_compressed(HERE / "borders.npz", **arrays)


if __name__ == "__main__":
    main(sys.argv[1])
