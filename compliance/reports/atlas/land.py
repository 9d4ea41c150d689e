"""Borders and towns for one view of the map, as fine as that view can show."""

import math
from functools import cache
from typing import Any

import numpy as np
import shapely

from compliance.radio.earth.territories import territory, territory_names
from compliance.radio.earth.towns import all_towns
from compliance.reports.atlas.features import Json

_STEPS_ACROSS, _FINEST_LEVEL, _MOST_TOWNS = 1500, -9, 400


def land_and_towns(*, west: float, south: float, east: float, north: float) -> Json:
    """Longitudes may pass ±180°, and come back as they were asked for."""
    level = max(math.floor(math.log2((east - west) / _STEPS_ACROSS)), _FINEST_LEVEL)
    rings: list[list[list[float]]] = []
    for turn in range(math.ceil((west - 180) / 360), math.floor((east + 180) / 360) + 1):
        shift = np.array([360.0 * turn, 0])
        frame = west - shift[0], south, east - shift[0], north
        shapes = _simplified(level)
        near = shapes[shapely.intersects(shapely.envelope(shapes), shapely.box(*frame))]
        for part in shapely.get_parts(shapely.intersection(near, shapely.box(*frame))):
            if part.geom_type == "Polygon" and not part.is_empty:
                rings.append((shapely.get_coordinates(part.exterior) + shift).round(4).tolist())
    towns = all_towns()
    eastward = west + (towns.points.longitude - west) % 360
    latitude = towns.points.latitude
    inside = np.flatnonzero((eastward <= east) & (south <= latitude) & (latitude <= north))
    largest = inside[np.argsort(-towns.inhabitants[inside])[:_MOST_TOWNS]]
    places = np.column_stack([eastward[largest], latitude[largest]]).round(3).tolist()
    return {"land": rings, "towns": list(zip(towns.at(largest).names, places, strict=True))}


@cache
def _rings() -> Any:
    rings = (ring for name in territory_names() for ring in territory(name).rings)
    return np.array([shapely.Polygon(ring) for ring in rings if len(ring) > 3])


@cache
def _simplified(level: int) -> Any:
    """Every ring to within 2 ** level degrees, without those that this leaves nothing of."""
    shapes = shapely.simplify(_rings(), 2.0**level, preserve_topology=False)
    shapes = shapes[~shapely.is_empty(shapes)]
    faulty = ~shapely.is_valid(shapes)
    shapes[faulty] = shapely.buffer(shapes[faulty], 0)
    return shapes
