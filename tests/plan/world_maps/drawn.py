"""Made-up maps in the form that the ITU's geoportal serves."""

import json
from functools import cache

from compliance.files.plan.world_maps.read import read_world_map

EUROPE = (0, 40, 30, 60)


def ring(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def feature(properties, *rings):
    geometry = {"type": "MultiPolygon", "coordinates": [list(rings)]}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def soil(conductivity_ms_m, box=EUROPE):
    return feature({"gnd_cond": conductivity_ms_m}, ring(*box))


def zone(name, box=EUROPE):
    return feature({"gid": 1, "zone": name}, ring(*box))


def layer(*features, crs=None, **members):
    if crs:
        members["crs"] = {"type": "name", "properties": {"name": crs}}
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


@cache
def read(text, **options):
    return read_world_map(text, place="map.json", **options)


def drawn(*features, **members):
    return read(layer(*features, **members))
