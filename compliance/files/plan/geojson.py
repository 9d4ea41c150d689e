"""Reads borders and conductivity maps from GeoJSON (RFC 7946)."""

import json
import re
from collections.abc import Collection, Iterator
from functools import partial
from itertools import islice, pairwise
from pathlib import Path
from typing import Any, NamedTuple

import shapely

from compliance.errors import InputError
from compliance.files.plan.geojson_properties import (
    BORDER_KEYS,
    GROUND_KEYS,
    belongs_to,
    properties_of,
    refuse_swapped_axes,
)
from compliance.files.plan.world_maps.read import map_text, read_world_map
from compliance.files.text import decode, read_bytes
from compliance.model.administrations import Symbol
from compliance.model.plan.geography import Borders, GroundMap, Polygons, Region
from compliance.model.validation import build, checked
from compliance.radio.earth.ground_maps import MapCells

LIMIT_MB = 10
_MOST_SHOWN = 10
_ITU_KEY = re.compile(r'"gnd[\W_]?cond\s*"\s*:', re.IGNORECASE)
_OWN_KEY = re.compile(r'"(conductivity|sigma)[\W_]*ms[\W_]*m\W*?"\s*:', re.IGNORECASE)
_MEMBERS = {"type", "geometry", "geometries", "coordinates", "properties"}
_CONTENTS = ("features", "geometry", "geometries", "coordinates")
# WGS 84 and ETRS89, in two dimensions and three. They differ by about a metre.
_LONGITUDE_AND_LATITUDE = re.compile(r"\b(CRS:?84h?|4326|4979|4258|4937)$", re.IGNORECASE)


class _Feature(NamedTuple):
    place: str
    properties: dict[str, Any]
    polygons: Polygons


def read_borders(path: Path, administration: str, *, shared_with: Collection[str] = ()) -> Borders:
    """Every feature is taken, unless its `administration` names another country.

    `shared_with` holds the symbols of the areas that read the same file.
    """
    symbol = checked(Symbol, administration, place=f'The area of {path}, "administration"')
    polygons: list[Any] = []
    for place, properties, parts in _features(path):
        written = properties_of(properties, BORDER_KEYS, place).get("administration")
        if belongs_to(symbol, written, parts, place, shared_with=shared_with):
            refuse_swapped_axes(symbol, parts, place)
            polygons += parts
    if not polygons:
        raise InputError(f'{path} has no polygon of {symbol}. Check the property "administration".')
    return build(Borders, {"file": path.name, "polygons": polygons}, place=str(path))


def read_ground_map(path: Path) -> GroundMap:
    """In the ITU's form, or as regions. Each of those must decide the ground somewhere."""
    text = map_text(path)
    if _ITU_KEY.search(text) and not _OWN_KEY.search(text):
        cells = read_world_map(text, place=str(path)).name
        if cells.kind == "conductivity":
            return GroundMap(file=cells.file, cells=cells)
    features, regions = _features(path), []
    for place, properties, polygons in features:
        given = properties_of(properties, GROUND_KEYS, place)
        regions.append(build(Region, {**given, "polygons": polygons}, place=place))
    ground_map = build(GroundMap, {"file": path.name, "regions": regions}, place=str(path))
    _refuse_idle_regions(ground_map, [feature.place for feature in features])
    return ground_map


def _refuse_idle_regions(ground_map: GroundMap, places: list[str]) -> None:
    cells, parts = MapCells(ground_map.raster), iter(ground_map.raster.regions)
    faults = []
    for place, region in zip(places, ground_map.regions, strict=True):
        idleness = cells.idleness(list(islice(parts, len(region.polygons))))
        if idleness == "too small":
            faults.append(
                f"{place} falls between the map's cells of {cells.side_km:.1f} km. Enlarge it, "
                "merge it with a neighbour, or remove it."
            )
        elif idleness == "covered":
            faults.append(f"{place} lies wholly under later features. Move it last, or remove it.")
        elif idleness and region.sea:
            faults.append(
                f'{place} has "sea": true but lies wholly on land, which includes lakes. Remove '
                '"sea", or check that longitude comes before latitude.'
            )
        elif idleness:
            faults.append(
                f'{place} lies wholly at sea. Add "sea": true if it is water, check that longitude '
                "comes before latitude, or remove it."
            )
    if len(faults) > _MOST_SHOWN:
        faults[_MOST_SHOWN:] = [f"{len(faults) - _MOST_SHOWN:,} more would have no effect either."]
    if faults:
        raise InputError("\n".join(faults))


def _object(pairs: list[tuple[str, Any]], *, path: Path) -> dict[str, Any]:
    """JSON lets the last of two equal keys win, which would lose what the first holds."""
    members: dict[str, Any] = {}
    for key, value in pairs:
        if members.setdefault(key, value) is not value and members[key] != value:
            raise InputError(f'{path}: "{key}" stands twice in one object. Keep one.')
    return members


def _features(path: Path) -> list[_Feature]:
    text = decode(read_bytes(path, limit_mb=LIMIT_MB, what="a map"), place=str(path))
    try:
        document = json.loads(text, object_pairs_hook=partial(_object, path=path))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not JSON: {error}. Export it again as GeoJSON.") from None
    _check_object(document, str(path))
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
        properties = feature.get("properties") or {}
        place = f"{path}, feature {number}"
        if not isinstance(properties, dict):
            raise InputError(f'{place}: its "properties" must be keys and values in braces.')
        # Written by hand, a property may stand beside "properties" and not within.
        beside = {key: value for key, value in feature.items() if key not in _MEMBERS}
        properties = beside | properties
        names = [value for key, value in properties.items() if key.lower() == "name" and value]
        place += f" ({names[0]})" if names else ""
        _check_object(feature, place)
        polygons = tuple(
            _polygon(rings, f"{place}, polygon {index}")
            for index, rings in enumerate(_parts(feature.get("geometry", feature), place), start=1)
        )
        features.append(_Feature(place, properties, polygons))
    return features


def _check_object(member: Any, place: str) -> None:
    """A collection, a feature and a geometry may each name a coordinate system (GeoJSON 2008)."""
    if not isinstance(member, dict):
        return
    contents = [key for key in _CONTENTS if member.get(key)]
    if len(contents) > 1:
        raise InputError(
            f'{place} has both "{contents[0]}" and "{contents[1]}". Make each a feature of its own.'
        )
    name = crs = member.get("crs")
    if isinstance(crs, dict) and isinstance(terms := crs.get("properties"), dict):
        name = terms.get("name") or terms.get("code") or crs
    if name and not _LONGITUDE_AND_LATITUDE.search(str(name).strip()):
        raise InputError(
            f'{place}, "crs": only longitude and latitude are read, not {json.dumps(name)}. Export '
            "it in WGS 84 (EPSG:4326)."
        )


def _parts(geometry: Any, place: str) -> Iterator[Any]:
    """The rings of each polygon, without heights and not yet checked."""
    _check_object(geometry, place)
    kind = geometry.get("type") if isinstance(geometry, dict) else None
    if kind not in ("Polygon", "MultiPolygon", "GeometryCollection"):
        raise InputError(
            f"{place}: its geometry is {kind or 'missing'}. Only Polygon and MultiPolygon "
            "enclose an area. Draw it as one of those, or remove it."
        )
    key = "geometries" if kind == "GeometryCollection" else "coordinates"
    if not (content := geometry.get(key)):
        raise InputError(f"{place}: its geometry is empty. Draw it again, or remove the feature.")
    try:
        for part in [content] if kind == "Polygon" else content:
            if kind == "GeometryCollection":
                yield from _parts(part, place)
            else:
                yield [[point[:2] for point in ring] for ring in part]
    except (KeyError, TypeError, RecursionError):
        raise InputError(
            f'{place}: its "{key}" are not those of a {kind}. Export it again.'
        ) from None


def _polygon(rings: Any, place: str) -> Any:
    unclosed = f"{place}: a ring needs four points or more, and must end where it starts."
    if not rings or any(len(ring) < 4 for ring in rings):
        raise InputError(unclosed)
    axes = f"{place} (longitude, then latitude, in degrees of WGS 84)"
    (polygon,) = checked(Polygons, [rings], place=axes)
    if any(ring[0] != ring[-1] for ring in polygon):
        raise InputError(unclosed)
    edges = [edge for ring in polygon for edge in pairwise(ring)]
    # An edge from -180° to 180° is a side of a box round the world, if it keeps its latitude.
    if any(abs(a[0] - b[0]) > 180 and (abs(a[0] - b[0]) < 360 or a[1] != b[1]) for a, b in edges):
        raise InputError(
            f"{place} crosses the date line. Cut it in two there or, if it is meant to go the long "
            "way round, add points to its long edges."
        )
    reason = shapely.is_valid_reason(shapely.Polygon(polygon[0], polygon[1:]))
    if reason != "Valid Geometry":
        raise InputError(
            f'{place} is not valid: {reason}. Repair it, as with "Fix geometries" in QGIS.'
        )
    return polygon
