"""Derives borders.npz from Natural Earth 5.1.1, 1:10m, admin 0 countries.

    python data/build_borders.py ne_10m_admin_0_countries_deu.zip

For each ITU symbol the file holds the vertices of all rings, as differences of longitude and
latitude in whole steps, and under SYMBOL.rings the index at which each further ring starts.
After it, run build_islands.py, build_sea.py and build_outlines.py.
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

from compliance.radio.antennas.shapes import geometry_of, polygons, territory_of
from compliance.radio.earth.territories import STEPS_PER_DEGREE, UNASSIGNED, Territory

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


# Land that is cut out of the unassigned rest by a box, whatever code the source gives it. Kosovo
# has no ISO code, and the parallel of 18.055° stands for the border across Saint Martin.
CUT_OUT = {
    "BL": (-62.95, 17.8, -62.7, 18),
    "CW": (-69.3, 11.9, -68.6, 12.5),
    "MF": (-63.2, 18.055, -62.95, 18.2),
    "SX": (-63.2, 17.95, -62.95, 18.055),
    "XK": (19.9, 41.7, 21.9, 43.4),
}

CASPIAN = shapely.Point(51, 42)


def read_countries(source: str, symbols: dict[str, str]) -> dict[str, Territory]:
    """The land of each ITU symbol but those of `CUT_OUT`, and the rest as `UNASSIGNED`."""
    symbols = {code: symbol for code, symbol in symbols.items() if code not in CUT_OUT}
    land: dict[str, list[Any]] = defaultdict(list)
    for country in shapefile.Reader(source).iterShapeRecords():
        assert country.record is not None
        code = str(country.record["ISO_A2_EH"])  # ISO_A2 is -99 for France and Norway
        symbol = symbols.get(PART_OF.get(code, code), UNASSIGNED)
        land[symbol] += polygons(shapely.make_valid(shape(country.shape)))  # Egypt is invalid
    for code, (parent, bounds) in DRAWN_WITHIN.items():
        box = shapely.box(*bounds)
        land[symbols[code]] = [part for part in land[symbols[parent]] if box.contains(part)]
    return {
        name: rounded(shapely.union_all(land[name])) for name in [*symbols.values(), UNASSIGNED]
    }


def completed(land: dict[str, Territory], symbols: dict[str, str]) -> dict[str, Territory]:
    """With the territories of `CUT_OUT`, and with the gaps between countries as unassigned land.

    The source leaves out some disputed areas, such as Abyei and the Golan. The only water that it
    draws within a continent is the Caspian Sea.
    """
    world = shapely.union_all([geometry_of(area) for area in land.values()])
    holes = [shapely.Polygon(ring) for part in polygons(world) for ring in part.interiors]
    gaps = [hole - world for hole in holes if not hole.contains(CASPIAN)]
    rest = shapely.union_all([geometry_of(land[UNASSIGNED]), *gaps])
    boxes = {symbols[code]: shapely.box(*bounds) for code, bounds in CUT_OUT.items()}
    cut_out = {symbol: rounded(rest & box) for symbol, box in boxes.items()}
    return land | cut_out | {UNASSIGNED: rounded(rest - shapely.union_all(list(boxes.values())))}


def rounded(geometry: Any) -> Territory:
    """With every vertex on a whole step, as the file holds it."""
    rings = territory_of(shapely.set_precision(geometry, 1 / STEPS_PER_DEGREE)).rings
    return Territory([np.round(ring * STEPS_PER_DEGREE) / STEPS_PER_DEGREE for ring in rings])


def write(land: dict[str, Territory], symbols: dict[str, str]) -> None:
    arrays: dict[str, Any] = {}
    for symbol in [*symbols.values(), UNASSIGNED]:
        rings = land[symbol].rings
        steps = np.diff(np.round(np.concatenate(rings) * STEPS_PER_DEGREE), axis=0, prepend=0)
        arrays[symbol] = np.ascontiguousarray(steps.T, dtype=np.int32)
        arrays[f"{symbol}.rings"] = np.cumsum([len(ring) for ring in rings[:-1]], dtype=np.int32)
    np.savez_compressed(HERE / "borders.npz", **arrays)


def symbols_by_code() -> dict[str, str]:
    with (HERE / "administrations.csv").open(encoding="utf-8") as file:
        return {row["iso2"]: row["symbol"] for row in csv.DictReader(file)}


def main(source: str) -> None:
    symbols = symbols_by_code()
    write(completed(read_countries(source, symbols), symbols), symbols)


if __name__ == "__main__":
    main(sys.argv[1])
