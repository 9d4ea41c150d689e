"""Reads borders and conductivity maps from GeoJSON (RFC 7946)."""

import json
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import shapely

from compliance.errors import InputError
from compliance.files.text import decode, read_bytes
from compliance.model.geography import Borders, GroundMap, Polygons, Region
from compliance.model.validation import build, checked

LIMIT_MB = 10


class _Feature(NamedTuple):
    place: str
    properties: dict[str, Any]
    polygons: Polygons


def read_borders(path: Path, administration: str) -> Borders:
    """Of features that name their `administration`, only that one's are taken."""
    polygons = [
        polygon
        for feature in _features(path)
        if str(feature.properties.get("administration", administration)).upper()
        == administration.upper()
        for polygon in feature.polygons
    ]
    if not polygons:
        raise InputError(
            f'{path} has no polygon of {administration}. Check the property "administration".'
        )
    return build(Borders, {"file": path.name, "polygons": polygons}, place=str(path))


def read_ground_map(path: Path) -> GroundMap:
    regions = []
    for place, properties, polygons in _features(path):
        keys = {key: properties.get(key) for key in ("conductivity_ms_m", "permittivity", "sea")}
        given = {key: value for key, value in keys.items() if value is not None}
        regions.append(build(Region, {**given, "polygons": polygons}, place=place))
    return build(GroundMap, {"file": path.name, "regions": regions}, place=str(path))


def _features(path: Path) -> list[_Feature]:
    text = decode(read_bytes(path, limit_mb=LIMIT_MB, what="a map"), place=str(path))
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not JSON: {error}. Export it again as GeoJSON.") from None
    crs = json.dumps(document.get("crs")) if isinstance(document, dict) else "null"
    if not any(name in crs for name in ("null", "CRS84", "4326", "4258")):
        raise InputError(
            f'{path}, "crs": only longitude and latitude are read. Export it in WGS 84.'
        )
    listed = (
        document.get("features")
        if isinstance(document, dict) and "features" in document
        else [document]
    )
    if not isinstance(listed, list) or not listed:
        raise InputError(f'{path} lists no "features". Export it again as GeoJSON.')
    features = []
    for number, entry in enumerate(listed, start=1):
        feature = entry if isinstance(entry, dict) else {}
        properties = given if isinstance(given := feature.get("properties"), dict) else {}
        place = f"{path}, feature {number}" + (
            f" ({name})" if (name := properties.get("name")) else ""
        )
        polygons = tuple(_polygons(feature.get("geometry", feature), place))
        features.append(_Feature(place, properties, polygons))
    return features


def _polygons(geometry: Any, place: str) -> Iterator[Any]:
    kind = geometry.get("type") if isinstance(geometry, dict) else None
    if kind not in ("Polygon", "MultiPolygon"):
        raise InputError(
            f"{place}: its geometry is {kind or 'missing'}. Only Polygon and MultiPolygon enclose "
            "an area."
        )
    try:
        parts = geometry["coordinates"] if kind == "MultiPolygon" else [geometry["coordinates"]]
        flat = [[[point[:2] for point in ring] for ring in rings] for rings in parts]
    except (KeyError, TypeError):
        raise InputError(
            f'{place}: its "coordinates" are not those of a {kind}. Export it again.'
        ) from None
    for number, rings in enumerate(flat, start=1):
        where = f"{place}, polygon {number}"
        if not rings or any(len(ring) < 4 or ring[0] != ring[-1] for ring in rings):
            raise InputError(
                f"{where}: a ring needs four points or more, and must end where it starts."
            )
        (polygon,) = checked(Polygons, [rings], place=f"{where} (longitude, then latitude)")
        steps = (abs(a[0] - b[0]) for ring in polygon for a, b in pairwise(ring))
        if any(180 < step < 360 for step in steps):
            raise InputError(f"{where} crosses the date line. Cut it in two there.")
        if (
            reason := shapely.is_valid_reason(shapely.Polygon(polygon[0], polygon[1:]))
        ) != "Valid Geometry":
            raise InputError(
                f'{where} is not valid: {reason}. Repair it, as with "Fix geometries" in QGIS.'
            )
        yield polygon
