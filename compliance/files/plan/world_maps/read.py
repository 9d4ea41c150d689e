"""Draws a map's features into cells, and accounts for each one that leaves no trace."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from compliance.errors import InputError
from compliance.files.plan.world_maps.coordinates import to_degrees
from compliance.files.plan.world_maps.features import Collection, read_collection
from compliance.files.plan.world_maps.values import Values, values_of
from compliance.files.text import decode, read_bytes
from compliance.model.base import clean
from compliance.model.plan.maps import ZONES, Axes, MapSummary, WorldMap
from compliance.model.progress import Progress, silent
from compliance.model.wording import some
from compliance.notes import Note, Weight
from compliance.radio.earth.world_maps import CELL_KM, FATES, Canvas

LIMIT_MB = 200
_LOSSES: dict[str, tuple[str, Weight]] = {
    "no value": ("Left out, as they give no value", "minor"),
    "no area": ("Left out, as they have no polygon", "major"),
    "too small": (f"Left out, as they fall between the cells of {CELL_KM:.1f} km", "minor"),
    "at sea": ("Without effect, as they lie wholly at sea", "minor"),
    "slivers": ("Drawn without their parts that fall between the cells", "minor"),
    "lines": ("Drawn without their points and lines", "minor"),
}
Numbers = dict[str, list[int]]
"""By what befell them, the numbers of the features, from 1."""


def map_text(path: Path) -> str:
    return decode(read_bytes(path, limit_mb=LIMIT_MB, what="a map"), place=str(path))


def read_world_map(
    text: str,
    *,
    place: str,
    zone_key: str | None = None,
    axes: Axes | None = None,
    progress: Progress = silent,
) -> WorldMap:
    """The map of either kind that a GeoJSON text holds. `place` is the file's path or name."""
    collection = read_collection(text, place)
    values = values_of(collection.features, place, zone_key)
    polygons = [rings for n in values.by_feature for rings in collection.features[n].polygons]
    if not polygons:
        raise InputError(f"{place} has no polygon with a value. Download the layer again.")
    is_soil = values.kind == "conductivity"
    notes = [*values.notes, *to_degrees(polygons, collection.crs, axes, place, on_land=is_soil)]
    classes = sorted(set(values.by_feature.values()))
    canvas, numbers = _drawn(collection, values, classes, progress)
    losses = list(_losses(collection, numbers))
    if not numbers["drawn"]:
        raise InputError(
            f"{place} decides no cell of land. {' '.join(note.text for note in losses)} Check its "
            '"crs", and that longitude comes before latitude.'
        )
    grid = canvas.finish(classes)
    corners = np.array([[rings[0].min(axis=0), rings[0].max(axis=0)] for rings in polygons])
    (west, south), (east, north) = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
    summary = MapSummary(
        kind=values.kind,
        file=clean(Path(place).name)[:200] or "map",
        sha256=hashlib.sha256(grid.packed).hexdigest(),
        features=len(collection.features),
        features_used=len(numbers["drawn"]),
        values=tuple(classes) if is_soil else tuple(ZONES[int(zone)] for zone in classes),
        south=round(south, 2),
        north=round(north, 2),
        west=round(west, 2),
        east=round(east, 2),
        notes=(*notes, *losses),
    )
    return WorldMap(summary, grid)


def _drawn(
    collection: Collection, values: Values, classes: list[float], progress: Progress
) -> tuple[Canvas, Numbers]:
    canvas, count = Canvas(), len(collection.features)
    numbers: Numbers = defaultdict(list)
    for index, feature in enumerate(collection.features):
        progress("Drawing the features", index, count)
        if index not in values.by_feature or not feature.polygons:
            numbers["no area" if index in values.by_feature else "no value"].append(index + 1)
            continue
        class_ = 1 + classes.index(values.by_feature[index])
        fates, overlaps = zip(*(canvas.draw(p, class_) for p in feature.polygons), strict=True)
        fate = max(fates, key=FATES.index)
        if fate == "at sea" and values.kind == "noise-zones":
            fate = "drawn"
        befell = {
            fate: True,
            "overlaps": any(overlaps),
            "slivers": fate == "drawn" and "too small" in fates,
            "lines": fate == "drawn" and feature.has_other_parts,
        }
        for what in filter(befell.get, befell):
            numbers[what].append(index + 1)
    return canvas, numbers


def _losses(collection: Collection, numbers: Numbers) -> Iterator[Note]:
    count = len(collection.features)
    if collection.announced > count:
        yield Note(
            "map-incomplete",
            f"The file holds {count:,} of the layer's {collection.announced:,} features. If the "
            "server cut it short, download it again with a higher limit.",
        )

    def which(what: str) -> str:
        found = numbers[what]
        return f"{len(found):,} of {count:,} features (no. {some(map(str, found), 5)})"

    for what, (words, weight) in _LOSSES.items():
        if numbers[what]:
            yield Note("features-not-drawn", f"{words}: {which(what)}.", weight)
    if numbers["overlaps"]:
        yield Note(
            "features-overlap",
            f"Earlier features of another value are overlapped by {which('overlaps')}. There a "
            "check takes the value that is worse for the proposal.",
        )
