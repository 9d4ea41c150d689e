"""A coverage as polygons: on a plane around the station, and as GeoJSON."""

import json
import math
from collections import defaultdict
from typing import Any

import numpy as np
import shapely

from compliance.model.design.coverage import Coverage, Radial, ServiceArea
from compliance.radio.antennas.shapes import polygons, split_at_date_line
from compliance.radio.earth.geodesy import EARTH_RADIUS_KM, Position, destination
from compliance.radio.levels import Floats

SELECTIVE = "selective-fading"


def zone_shapes(service: ServiceArea) -> dict[str, Any]:
    """Each zone, and where fading is selective, in km east and north of the station."""
    radials, pieces = service.radials, defaultdict(list)
    half = 180 / len(radials)
    for index, radial in enumerate(radials):
        left = _towards(radial, radials[index - 1])
        right = _towards(radial, radials[(index + 1) % len(radials)])
        azimuths = np.radians(radial.azimuth_deg + half * np.linspace(-1, 1, 5))
        ways = np.column_stack([np.sin(azimuths), np.cos(azimuths)])
        for stretch, one, other in zip(radial.stretches, left, right, strict=True):
            own = np.array([stretch.from_km, stretch.to_km])
            edges = np.array([one, (one + own) / 2, own, (other + own) / 2, other])
            ring = np.concatenate([ways * edges[:, :1], (ways * edges[:, 1:])[::-1]])
            # The hair's breadth makes neighbours overlap, so that they join without slivers.
            piece = shapely.make_valid(shapely.Polygon(ring)).buffer(0.001, join_style="bevel")
            for name in (stretch.zone, SELECTIVE)[: 1 + stretch.selective_fading]:
                pieces[name].append(piece)
    return {
        name: shapely.union_all(pieces[name])
        for name in (*service.zones_km2, SELECTIVE)
        if name in pieces
    }


def _towards(radial: Radial, neighbour: Radial) -> Floats:
    """The stretches' ends half way to the neighbour, if that has the same kinds of stretch."""
    kinds = [[(s.zone, s.selective_fading) for s in r.stretches] for r in (radial, neighbour)]
    both = (radial, neighbour) if kinds[0] == kinds[1] else (radial,)
    return np.asarray(np.mean([[(s.from_km, s.to_km) for s in r.stretches] for r in both], axis=0))


def zones_geojson(coverage: Coverage) -> bytes:
    features = []
    for case, service in coverage.cases.items():
        areas = dict([*service.zones_km2.items(), (SELECTIVE, service.selective_fading_km2)])
        for name, shape in zone_shapes(service).items():
            properties = {
                "case": case,
                "zone": name,
                "area_km2": areas[name],
                "station": service.station.name,
                "power_kw": service.station.power_kw,
                "min_field_dbuv_m": coverage.min_field_dbuv_m,
                "hours_after_sunset": coverage.hours_after_sunset,
            }
            parts = split_at_date_line(_on_the_globe(shape, service.station.position))
            geometry = {"type": "MultiPolygon", "coordinates": parts}
            features.append({"type": "Feature", "properties": properties, "geometry": geometry})
    return json.dumps(
        {"type": "FeatureCollection", "features": features}, ensure_ascii=False
    ).encode()


def _on_the_globe(shape: Any, site: Position) -> Any:
    """With longitudes that run on from the site's, past ±180° if need be."""
    for side in (1, -1):  # A slit behind each pole lets a zone that holds it be unrolled.
        pole_km = side * math.radians(90 - side * site.latitude) * EARTH_RADIUS_KM
        slit = shapely.LineString([(0, pole_km), (0, side * 30_000)]).buffer(0.001)
        shape = shape - slit - shapely.Point(0, pole_km).buffer(2)

    def unrolled(km: Floats) -> Floats:
        azimuth_deg = np.degrees(np.arctan2(km[:, 0], km[:, 1]))
        points = destination(site, azimuth_deg=azimuth_deg, distance_km=np.hypot(*km.T))
        east = (points.longitude - site.longitude + 180) % 360 - 180
        return np.column_stack([site.longitude + east, points.latitude])

    flat = shapely.make_valid(shapely.transform(shapely.segmentize(shape, 20), unrolled))
    return shapely.set_precision(shapely.union_all(polygons(flat)), 1e-5)
