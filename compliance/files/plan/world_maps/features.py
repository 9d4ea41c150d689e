"""The features of a large GeoJSON file, with their rings as arrays."""

import json
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from compliance.errors import InputError
from compliance.radio.levels import Floats

Polygon = list[Floats]
"""Its rings, each closed, with a row for each point."""
_WITHOUT_AREA = ("Point", "MultiPoint", "LineString", "MultiLineString")
_MEMBERS = {"type", "id", "bbox", "crs", "geometry", "geometry_name", "properties"}


class Feature(NamedTuple):
    properties: dict[str, Any]
    polygons: list[Polygon]
    has_other_parts: bool
    """Points or lines, which enclose no area."""


class Collection(NamedTuple):
    features: list[Feature]
    crs: str | None
    announced: int
    """How many features the server said that the layer has."""


def read_collection(text: str, place: str) -> Collection:
    try:
        document = json.loads(text, object_pairs_hook=partial(_object, place=place))
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{place} is not JSON: {error}. Download the layer again as GeoJSON, and unpack it if "
            "it is zipped."
        ) from None
    is_one = isinstance(document, dict) and document.get("type") == "Feature"
    listed = [document] if is_one else isinstance(document, dict) and document.get("features")
    if not isinstance(listed, list) or not listed:
        raise InputError(f'{place} lists no "features". Download the layer again as GeoJSON.')
    features, systems = [], {_crs(document)}
    for number, entry in enumerate(listed, start=1):
        where = f"{place}, feature {number}"
        properties = (entry.get("properties") or {}) if isinstance(entry, dict) else None
        if not isinstance(properties, dict):
            raise InputError(f'{where} is no feature with "properties". Export the file again.')
        parts = list(_parts(entry.get("geometry"), where))
        systems |= {_crs(entry), _crs(entry.get("geometry"))}
        beside = {key: value for key, value in entry.items() if key not in _MEMBERS}
        polygons = [part for part in parts if part]
        features.append(Feature(beside | properties, polygons, any(p is None for p in parts)))
    if len(named := sorted(filter(None, systems))) > 1:
        raise InputError(
            f'{place} has more than one "crs": {", ".join(named)}. Export it in one of them.'
        )
    counts = (document.get(key) for key in ("totalFeatures", "numberMatched"))
    announced = max((count for count in counts if isinstance(count, int)), default=0)
    return Collection(features, named[0] if named else None, announced)


def _object(pairs: list[tuple[str, Any]], *, place: str) -> dict[str, Any]:
    """Each geometry becomes arrays as soon as it is read, which takes a tenth of the memory."""
    members = dict(pairs)
    if len(members) < len(pairs):
        for key, value in pairs:
            kept = members[key]
            if value is not kept and (isinstance(value, dict | list) or value != kept):
                raise InputError(f'{place}: "{key}" stands twice in one object. Keep one.')
    if members.get("type") in ("Polygon", "MultiPolygon") and "coordinates" in members:
        given = members["coordinates"] or []
        try:
            polygons = [given] if members["type"] == "Polygon" else given
            members["coordinates"] = [[_ring(r) for r in rings if r != []] for rings in polygons]
        except (ValueError, TypeError, IndexError, KeyError, OverflowError):
            members["coordinates"] = None
    return members


def _ring(points: list[Any]) -> Floats:
    try:
        ring = np.array(points, dtype=float)[:, :2]
    except ValueError:  # only some of the points have a height
        ring = np.array([point[:2] for point in points], dtype=float)
    if ring.ndim != 2 or ring.shape[1] != 2 or not np.isfinite(ring).all():
        raise ValueError
    return ring if len(ring) > 1 and points[0] == points[-1] else np.vstack([ring, ring[:1]])


def _parts(geometry: Any, place: str) -> Iterator[Polygon | None]:
    """None stands for a point or a line."""
    if not geometry:
        return
    kind = geometry.get("type") if isinstance(geometry, dict) else None
    if kind in _WITHOUT_AREA:
        yield None
    elif kind == "GeometryCollection" and isinstance(geometry.get("geometries"), list):
        for member in geometry["geometries"]:
            yield from _parts(member, place)
    elif kind in ("Polygon", "MultiPolygon") and geometry.get("coordinates") is not None:
        yield from geometry["coordinates"]
    else:
        raise InputError(
            f"{place}: its geometry is no Polygon or MultiPolygon with pairs of numbers for "
            '"coordinates". Export the file again as GeoJSON.'
        )


def _crs(member: Any) -> str | None:
    crs = member.get("crs") if isinstance(member, dict) else None
    if isinstance(crs, dict) and isinstance(terms := crs.get("properties"), dict):
        crs = terms.get("name") or (terms.get("code") and f"EPSG:{terms['code']}") or crs
    return str(crs).strip() if crs else None
