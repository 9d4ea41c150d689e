"""Derives outlines.npz from borders.npz: python data/build_outlines.py

The file holds a few points of each administration's border, as unit vectors in whole steps, and
the stretches of evenly spaced parallels that lie on its land.
"""

from pathlib import Path

import numpy as np

from compliance.model.administrations import administrations
from compliance.radio.earth.geodesy import EARTH_RADIUS_KM, unit_vectors
from compliance.radio.earth.territories import (
    OUTLINE_STEPS,
    PARALLELS_PER_DEGREE,
    Territory,
    territory,
)

# One vertex is kept from each cube of this side. Its diagonal of 43 km, and half of the longest
# edge of 11 km, stay within OUTLINE_SLACK_KM.
CUBE_KM = 25


def outline(area: Territory) -> np.ndarray:
    vectors = unit_vectors(area.edges[0])
    cubes = np.floor(vectors * EARTH_RADIUS_KM / CUBE_KM)
    kept = np.sort(np.unique(cubes, axis=0, return_index=True)[1])
    return np.asarray(np.round(vectors[kept] * OUTLINE_STEPS), dtype=np.int16)


def stretches(area: Territory, owner: int) -> np.ndarray:
    """Rows of the owner, the parallel, and the western and eastern end in hundredths of degrees."""
    latitudes = (np.arange(180 * PARALLELS_PER_DEGREE) + 0.5) / PARALLELS_PER_DEGREE - 90
    parallel, longitude = area.crossings(latitudes)
    order = np.lexsort((longitude, parallel))
    west, east = np.round(longitude[order] * 100).reshape(-1, 2).T
    rows = np.column_stack([np.full(west.size, owner), parallel[order][::2], west, east])
    return rows.astype(np.int16)


def main() -> None:
    symbols = list(administrations())
    outlines = [outline(territory(symbol)) for symbol in symbols]
    inland = [stretches(territory(symbol), owner) for owner, symbol in enumerate(symbols)]
    np.savez(  # not compressed, as unpacking would take longer than the search
        Path(__file__).with_name("outlines.npz"),
        symbols=symbols,
        starts=np.cumsum([0, *map(len, outlines[:-1])], dtype=np.int32),
        points=np.ascontiguousarray(np.concatenate(outlines).T),
        stretches=np.ascontiguousarray(np.concatenate(inland).T),
    )


if __name__ == "__main__":
    main()
