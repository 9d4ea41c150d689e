"""The ITU's maps of ground conductivity and noise zones. A result names them, and holds no cell."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, PrivateAttr

from compliance.errors import InputError
from compliance.model.base import Frozen, Text
from compliance.notes import Mend, Note
from compliance.radio.earth.world_maps import Grid

MapKind = Literal["conductivity", "noise-zones"]
Axes = Literal["lon-lat", "lat-lon"]
ZONES = ("A", "B", "C")
"""A grid of noise zones holds their places here."""
TITLES = {"conductivity": "conductivity map", "noise-zones": "noise-zone map"}
_ABOUT_PLACES = ("axes-assumed", "long-edges", "map-incomplete")


class NamedMap(Frozen):
    kind: MapKind
    file: Text
    sha256: Annotated[str, Field(pattern="^[0-9a-f]{64}$")]
    """Of its cells, and so the same however the file is named or laid out."""

    @property
    def label(self) -> str:
        return f'{TITLES[self.kind]} "{self.file}" (digest {self.sha256[:12]})'


class MapSummary(NamedMap):
    """What a file held, as the register and its trail tell it."""

    features: int
    """How many the file holds."""
    features_used: int
    values: tuple[float, ...] | tuple[str, ...]
    """The conductivities in mS/m, or the zones."""
    south: float
    north: float
    west: float
    east: float
    notes: tuple[Note, ...]


class WorldMap(NamedTuple):
    summary: MapSummary
    grid: Grid

    @property
    def name(self) -> "MapName":
        summary = self.summary
        name = MapName(kind=summary.kind, file=summary.file, sha256=summary.sha256)
        return name.found_among([self])


@dataclass(frozen=True)
class _Content:
    """A name is equal to itself with or without the map that it stands for."""

    map: WorldMap | None = field(default=None, compare=False, repr=False)


class MapName(NamedMap):
    """Stands for a map in a plan. Read back from JSON, it must find its map again."""

    _content: _Content = PrivateAttr(default=_Content())

    def found_among(self, maps: Iterable[WorldMap]) -> Self:
        """The name with its map, if that is one of these."""
        name = self.model_copy()
        for held in maps:
            if (held.summary.kind, held.summary.sha256) == (self.kind, self.sha256):
                name._content = _Content(held)
        return name

    @property
    def is_found(self) -> bool:
        return self._content.map is not None

    @property
    def has_overlaps(self) -> bool:
        return self.map.grid.lowest is not self.map.grid

    @property
    def notes(self) -> list[Note]:
        """For a result that rests on it: its name, and any doubt about what it covers."""
        text = f"This result rests on the {self.label}."
        doubts = (note for note in self.map.summary.notes if note.code in _ABOUT_PLACES)
        return [Note("map-used", text, "minor"), *doubts]

    @property
    def map(self) -> WorldMap:
        if self._content.map is None:
            raise InputError(
                f"This rests on the {self.label}, which the register does not hold. It cannot be "
                "computed without that map.",
                Mend("load-map"),
            )
        return self._content.map
