"""Cuts and joins polygons of longitude and latitude, with shapely."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely

from compliance.radio.earth.territories import Territory

Rings = Sequence[Sequence[Sequence[float]]]
"""A polygon's outline, then its holes, as GeoJSON has them."""

# Edges are straight in longitude and latitude. Cut this short, they stay within a few metres of
# the great circle between their ends.
_LONGEST_EDGE_DEG = 0.1


def polygons(geometry: Any) -> list[Any]:
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return [part for part in parts if part.geom_type == "Polygon" and not part.is_empty]


def joined(parts: Iterable[Rings]) -> Any:
    return shapely.union_all([shapely.Polygon(rings[0], rings[1:]) for rings in parts])


def geometry_of(area: Territory) -> Any:
    """Its outlines run anticlockwise, and each is followed by its holes."""
    parts: list[list[Any]] = []
    for ring in area.rings:
        if shapely.LinearRing(ring).is_ccw:
            parts.append([])
        parts[-1].append(ring)
    return shapely.make_valid(shapely.MultiPolygon([(rings[0], rings[1:]) for rings in parts]))


def within_box(geometry: Any, *, south: float, north: float, west: float, east: float) -> Any:
    """A box whose west lies east of its east spans the date line."""
    spans = [(west, east)] if west < east else [(west, 180), (-180, east)]
    return geometry & shapely.union_all([shapely.box(w, south, e, north) for w, e in spans])


def territory_of(geometry: Any) -> Territory:
    return Territory(
        [
            shapely.get_coordinates(ring)
            for part in polygons(geometry)
            for ring in shapely.get_rings(
                shapely.geometry.polygon.orient(shapely.segmentize(part, _LONGEST_EDGE_DEG))
            )
        ]
    )


def split_at_date_line(geometry: Any) -> list[Rings]:
    """Polygons whose longitudes run past ±180°, as GeoJSON wants them (RFC 7946, 3.1.6 and 9)."""
    world = shapely.box(-180, -90, 180, 90)
    shifted = (
        shapely.transform(geometry, np.array([shift, 0]).__add__) for shift in (-360, 0, 360)
    )
    parts = [part for whole in shifted for part in polygons(whole & world)]
    return [
        [
            tuple(map(tuple, shapely.get_coordinates(ring).tolist()))
            for ring in shapely.get_rings(shapely.geometry.polygon.orient(part))
        ]
        for part in parts
    ]
