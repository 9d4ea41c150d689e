"""A station list as it was read, and what importing it does to the register."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from compliance.model.administrations import Symbol
from compliance.model.base import Frozen
from compliance.model.plan.record import EditionChanges
from compliance.model.stations.station import Station
from compliance.model.tally import Tally
from compliance.model.wording import exact
from compliance.notes import Mend, Note

Cell = str | float

ANTENNA_TYPE = "antenna_type"
"""Among its fields, says that a list tells more of an antenna than a height or azimuth."""


class Mapping(Frozen):
    """What a user says about a list, where the file itself leaves doubt."""

    columns: tuple[str, ...] = ()
    """Each as FIELD=HEADING."""
    administration: Symbol | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: Literal["point", "comma"] | None = None
    country_codes: Literal["itu", "iso"] | None = None
    o_means: Literal["east", "west"] | None = None
    bands: Literal["all"] | None = None
    site_file: str | None = None
    """The site file of an HFCC schedule."""


class ColumnReading(Frozen):
    """How one column of a list was read."""

    heading: str
    field: str | None
    """None for a column that is ignored."""
    unit: str | None
    note: str | None


class Fault(NamedTuple):
    row: int
    column: str | None
    value: Cell | None
    problem: str
    mends: tuple[Mend, ...] = ()


def as_notes(code: str, warnings: Iterable[Note | str]) -> list[Note]:
    """`code` is for those that are bare sentences."""
    return [Note(code, each) if isinstance(each, str) else each for each in warnings]


class Listed(NamedTuple):
    row: int
    station: Station


@dataclass(frozen=True, kw_only=True)
class StationList:
    place: str
    """The file and the sheet, as messages name them."""
    form: str
    columns: tuple[ColumnReading, ...]
    mapping: Mapping
    """Reads the next such file the same way."""
    fields: frozenset[str]
    """The keys of a station that the list has columns for."""
    entries: Sequence[Listed]
    faults: Sequence[Fault]
    cells: dict[int, list[Cell]]
    """The rows as they were written, by number."""
    tally: Tally
    skipped: int
    """The skipped rows that could have been stations: not titles, comments and the like."""
    notes: tuple[Note, ...]


class Difference(NamedTuple):
    row: int
    id: int | None
    """The register's number for the station; None for a new one."""
    before: Station | None
    after: Station | None

    def values(self) -> dict[str, tuple[Any, Any]]:
        """Each value of a changed station that differs, before and after."""
        old, new = (station.row() if station else {} for station in (self.before, self.after))
        return {key: (old[key], new[key]) for key in old if new and old[key] != new[key]}

    def in_words(self) -> str:
        values = self.values().items()
        return ", ".join(f"{key} {_told(old)} → {_told(new)}" for key, (old, new) in values)


def _told(value: object) -> str:
    if value is None:
        return "none"
    return exact(value) if isinstance(value, float) else str(value)[:80]


@dataclass(frozen=True, kw_only=True)
class Import:
    listed: StationList
    differences: Sequence[Difference]
    unchanged: int
    duplicates: int
    faults: Sequence[Fault]
    notes: tuple[Note, ...]
    matched: dict[int, Station] = field(default_factory=dict)
    """The list's own words on stations that the register held, by their numbers there."""
    parts: dict[Station, Station] = field(default_factory=dict)
    """The list's own words on each new station that is split off one that the register held."""
    editions: tuple[tuple[str, EditionChanges], ...] = ()
    """For a new edition, each plan's id and what happens to its record."""

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(note.text for note in self.notes)

    @property
    def tally(self) -> Tally:
        """With the rows that contradict each other or the register among the rejected."""
        return self.listed.tally.rejecting(fault.row for fault in self.faults)

    @property
    def counts(self) -> dict[str, int]:
        """Of stations, but `rejected` and `skipped` of rows."""
        added = sum(difference.before is None for difference in self.differences)
        return {
            "added": added,
            "changed": len(self.differences) - added,
            "unchanged": self.unchanged,
            "rejected": len({fault.row for fault in self.faults}),
            "duplicates": self.duplicates,
            "skipped": self.listed.skipped,
        }
