"""Brings a map's polygons into longitude and latitude, whatever its `crs` and order of axes."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from compliance.errors import InputError
from compliance.files.plan.world_maps.features import Polygon
from compliance.model.plan.maps import Axes
from compliance.model.wording import counted, site
from compliance.notes import Mend, Note
from compliance.radio.earth.world_maps import land_share
from compliance.radio.levels import Floats

_LONGITUDE_FIRST = re.compile(r"\bCRS:?84h?$", re.IGNORECASE)
# WGS 84 and ETRS89. Their definitions put latitude first, and most files do not.
_EITHER_FIRST = re.compile(r"\b(4326|4979|4258|4937)$")
_WEB_MERCATOR = re.compile(r"\b(3857|900913|3785|102100|102113)$")
_MERCATOR_RADIUS_M = 6_378_137
_POLE_DEG, _ROUND_DEG = 90.01, 360.01
_PIECES = 400
"""A projected map's edges are cut into pieces no longer than its width over this."""
_MOSTLY_SEA, _MOSTLY_LAND = 0.5, 0.8
_LONGEST_EDGE_DEG = 300


def to_degrees(
    polygons: Sequence[Polygon], crs: str | None, axes: Axes | None, place: str, *, on_land: bool
) -> list[Note]:
    """Converts the polygons in place. `on_land` says that such a map keeps to the land."""
    widest = np.max([np.abs(ring).max(axis=0) for rings in polygons for ring in rings], axis=0)
    if crs and not (_LONGITUDE_FIRST.search(crs) or _EITHER_FIRST.search(crs)):
        if axes == "lat-lon":
            _change(polygons, _swapped)
        _project(polygons, crs, place, widest.max())
        return []
    if widest.max() > _ROUND_DEG or widest.min() > _POLE_DEG:
        raise InputError(
            f"{place} has coordinates up to {widest[0]:,.0f} and {widest[1]:,.0f}, which are no "
            'longitude and latitude. Give it the right "crs", or export it in WGS 84 (EPSG:4326).'
        )
    notes: list[Note] = []
    if widest.max() > _POLE_DEG:
        evident: Axes = "lat-lon" if widest[1] > _POLE_DEG else "lon-lat"
        if axes not in (None, evident):
            raise InputError(
                f"{place}: in that order of the axes its latitudes would reach {widest.max():g}°. "
                "Name the other order, or none."
            )
        axes = evident
    elif not axes and crs and _EITHER_FIRST.search(crs):
        axes, notes = _likelier_axes(polygons, on_land=on_land)
    if axes == "lat-lon":
        _change(polygons, _swapped)
        notes.append(Note("axes-swapped", "The map was read with latitude first.", "minor"))
    return [*notes, *_about_long_edges(polygons)]


def _likelier_axes(polygons: Sequence[Polygon], *, on_land: bool) -> tuple[Axes, list[Note]]:
    """Longitude first, as GeoJSON has it, unless only the other order puts the map on land."""
    swapped = [[_swapped(ring) for ring in rings] for rings in polygons]
    if on_land:
        as_written, turned = land_share(polygons), land_share(swapped)
        if as_written < _MOSTLY_SEA and turned > _MOSTLY_LAND:
            return "lat-lon", []
        if turned < _MOSTLY_SEA and as_written > _MOSTLY_LAND:
            return "lon-lat", []
    points = np.concatenate([ring for rings in polygons for ring in rings])
    x, y = (points.min(axis=0) + points.max(axis=0)) / 2
    text = (
        "The map does not show whether longitude or latitude comes first. It was read with "
        f"longitude first, which puts its middle at {site(y, x)}, not at {site(x, y)}."
    )
    return "lon-lat", [Note("axes-assumed", text, mend=Mend("name-axes"))]


def _about_long_edges(polygons: Sequence[Polygon]) -> list[Note]:
    def leaps(ring: Floats) -> bool:
        spans = np.abs(np.diff(ring[:, 0]))
        return bool(((spans > _LONGEST_EDGE_DEG) & (spans < 359.99)).any())

    count = sum(any(map(leaps, rings)) for rings in polygons)
    text = (
        f"An edge spans more than {_LONGEST_EDGE_DEG}° of longitude in "
        f"{counted(count, 'polygon')}, and was drawn the long way round. If it is meant to cross "
        "the date line, cut the polygon in two there."
    )
    return [Note("long-edges", text)] if count else []


def _swapped(ring: Floats) -> Floats:
    return ring[:, ::-1]


def _change(polygons: Sequence[Polygon], change: Callable[[Floats], Floats]) -> None:
    for rings in polygons:
        rings[:] = map(change, rings)


def _project(polygons: Sequence[Polygon], crs: str, place: str, widest: float) -> None:
    is_mercator = bool(_WEB_MERCATOR.search(crs))
    if is_mercator and widest <= _ROUND_DEG:
        raise InputError(
            f'{place} names Web Mercator as its "crs", but its coordinates look like degrees. '
            'Correct the "crs", or remove it.'
        )
    convert = _from_mercator if is_mercator else _converter(crs, place)

    def in_degrees(ring: Floats) -> Floats:
        converted = convert(_with_short_edges(ring, 2 * widest / _PIECES or 1))
        if np.isfinite(converted).all():
            converted[:, 0] = np.unwrap(converted[:, 0], period=360)
            is_closed = abs(converted[0, 0] - converted[-1, 0]) < 180
            if is_closed and (np.abs(converted).max(axis=0) <= (540, _POLE_DEG)).all():
                return converted
        raise InputError(
            f'{place}: a polygon lies outside its "crs", {crs}, or round a pole. Export the map '
            "in WGS 84 (EPSG:4326)."
        )

    _change(polygons, in_degrees)
    for rings in polygons:  # a hole stays on its polygon's side of the date line
        middle_deg = (rings[0][:, 0].min() + rings[0][:, 0].max()) / 2
        for hole in rings[1:]:
            hole[:, 0] += 360 * round((middle_deg - hole[:, 0].mean()) / 360)


def _with_short_edges(ring: Floats, longest: float) -> Floats:
    """An edge that is straight in a projection is bent in degrees."""
    pieces = np.maximum(np.ceil(np.hypot(*np.diff(ring, axis=0).T) / longest), 1)
    if pieces.max() == 1:
        return ring
    corners = np.append(0, np.cumsum(pieces))
    along = np.arange(corners[-1] + 1)
    return np.column_stack([np.interp(along, corners, axis) for axis in ring.T])


def _from_mercator(ring: Floats) -> Floats:
    x, y = ring.T / _MERCATOR_RADIUS_M
    return np.column_stack([np.degrees(x), np.degrees(2 * np.arctan(np.tanh(y / 2)))])


def _converter(crs: str, place: str) -> Callable[[Floats], Floats]:
    try:
        from pyproj import Transformer
        from pyproj.exceptions import ProjError
    except ImportError:
        raise InputError(
            f'{place} has the "crs" {crs}, and converting that needs pyproj. Export the map in '
            "WGS 84 (EPSG:4326), or have pyproj installed.",
            Mend("install-grids"),
        ) from None
    try:
        transformer = Transformer.from_crs(crs, 4326, always_xy=True)
    except ProjError:
        raise InputError(
            f'{place}: its "crs", {crs[:200]}, is not known. Export the map in WGS 84 (EPSG:4326).'
        ) from None
    return lambda ring: np.column_stack(transformer.transform(ring[:, 0], ring[:, 1]))
