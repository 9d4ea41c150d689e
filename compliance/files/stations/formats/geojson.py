"""Turns GeoJSON points into a table: a row for each feature, a column for each property."""

import json
import re
from collections.abc import Iterator
from typing import Any

from compliance.errors import InputError
from compliance.files.stations.columns.headings import AXES, SITE, interpret
from compliance.files.tables.read import Table
from compliance.files.values.grids import GRIDS
from compliance.model.stations.station_list import Cell

# WGS 84, ETRS89, NAD83 and SIRGAS 2000, which differ by a metre or two.
_IN_DEGREES = re.compile(r"\b(CRS:?84h?|4326|4979|4258|4937|4269|4674)$", re.IGNORECASE)
_SAME_DEG = 0.01


def recognises(start: str) -> bool:
    return bool(re.match(r'\s*(?:\[\s*)?\{\s*"', start))


def read(text: str, place: str, limit_rows: int) -> Table:
    """The rows are numbered as the features are, from 1."""
    document = _parsed(text, place)
    features = document["features"] if document["type"] == "FeatureCollection" else [document]
    if len(features) > limit_rows:
        raise InputError(f"{place} has more than the limit of {limit_rows:,} features. Split it.")
    axes = _axes(document.get("crs"), place)
    found, problems = {}, []
    for number, feature in enumerate(features, start=1):
        try:
            found[number] = _row(feature, in_degrees=axes[0] == "longitude")
        except ValueError as error:
            problems.append((number, str(error)))
    keys = list(dict.fromkeys(key for _, properties in found.values() for key in properties))
    rows: list[tuple[int, list[Cell]]] = [(0, [*axes, *keys])]
    rows += [
        (number, [*point, *(_cell(properties.get(key)) for key in keys)])
        for number, (point, properties) in found.items()
    ]
    if problems and not found:
        raise InputError(f"{place} holds no station. Feature {problems[0][0]}: {problems[0][1]}")
    return Table(place=place, form="GeoJSON", rows=rows, problems=tuple(problems))


def _parsed(text: str, place: str) -> dict[str, Any]:
    try:
        document = json.loads(text, parse_int=_whole)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{place}, line {error.lineno}: the JSON is broken or cut off here. Export it again."
        ) from None
    except RecursionError:
        document = None
    if isinstance(document, dict) and (
        document.get("type") == "Feature"
        or (
            document.get("type") == "FeatureCollection"
            and isinstance(document.get("features"), list)
        )
    ):
        return document
    raise InputError(
        f"{place} is JSON, but not GeoJSON features, and so is not read as a station list. "
        "Export the stations as GeoJSON, xlsx or CSV."
    )


def _whole(digits: str) -> Cell:
    """A long one, such as a licence's number, keeps all its digits."""
    return float(digits) if len(digits) < 16 else digits


def _axes(crs: Any, place: str) -> tuple[str, str]:
    """The headings of a point's two figures."""
    named = crs.get("properties") if isinstance(crs, dict) else None
    name = str(named.get("name") if isinstance(named, dict) else crs)
    if crs is None or _IN_DEGREES.search(name):
        return "longitude", "latitude"
    if any(name.endswith(f":{grid.epsg}") for grid in GRIDS):
        return "easting", "northing"
    raise InputError(
        f'{place} has its points in "{name[:60]}", which is not read. Export it in WGS 84.'
    )


def _row(feature: Any, *, in_degrees: bool) -> tuple[list[float], dict[str, Any]]:
    """The point, and the properties but for those that repeat it."""
    geometry = feature.get("geometry") if isinstance(feature, dict) else None
    match geometry:
        case {"type": "Point", "coordinates": [float(x), float(y), *_]}:
            point = [x, y]
        case {"type": "MultiPoint", "coordinates": [[float(x), float(y), *_]]}:
            point = [x, y]
        case {"type": "Point"}:
            raise ValueError("its point lacks two numbers. Write them without quotation marks.")
        case _:
            raise ValueError("its geometry is not one point. Give it the station's site.")
    if in_degrees and not (abs(x) <= 180 and abs(y) <= 90):
        raise ValueError("its point is not a longitude and a latitude. Export it in WGS 84.")
    written = feature.get("properties")
    properties = {}
    for key, value in _flattened(written) if isinstance(written, dict) else ():
        meaning = interpret(key)
        if not meaning or meaning.field not in SITE or meaning.period:
            properties[key] = value
        elif in_degrees and meaning.field in AXES and not meaning.unit and isinstance(value, float):
            own = y if meaning.field == "latitude" else x
            if abs(value) <= 180 and abs(abs(value) - abs(own)) > _SAME_DEG:
                raise ValueError(f'"{key}" is {value:g}, but its point has {own:g}. Correct one.')
    if properties.pop("power_assumed", None) is True:  # of an export: it stays an assumption
        properties["power_kw"] = None
    return point, properties


def _flattened(properties: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    """The members of an object each get a column. That of an antenna stays whole."""
    for key, value in properties.items():
        if isinstance(value, dict) and key != "antenna":
            yield from ((f"{key} {member}", inner) for member, inner in value.items())
        else:
            yield key, value


def _cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value.encode(errors="replace").decode().strip()
    return value if isinstance(value, float) else "" if value is None else json.dumps(value)
