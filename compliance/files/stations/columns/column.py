"""A column of a station list, and what is known of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from compliance.files.stations.columns.headings import Meaning
from compliance.files.tables.cells import Row, Unreadable
from compliance.files.tables.read import as_text
from compliance.model.stations.station_list import Cell
from compliance.notes import Mend, Note

_ROWS_SAMPLED = 1000


@dataclass(eq=False)
class Column:
    index: int
    heading: str
    meaning: Meaning | None
    """None once it is known that the column is not read."""
    unit: str | None = None
    """The unit in which it was read, in words."""
    note: str | None = None
    guessed: bool = False
    """Its meaning rests on a part of its heading."""
    warnings: list[Note] = field(default_factory=list)
    helpers: list["Column"] = field(default_factory=list)
    """Columns that complete its cells: a unit, or minutes, seconds and a hemisphere."""
    above: str = ""
    """The text over its heading, in a header of two rows."""

    @property
    def full_heading(self) -> str:
        return f"{self.above} {self.heading}".strip()

    @property
    def label(self) -> str:
        return self.heading or f"#{self.index + 1}"

    @property
    def kind(self) -> str:
        return self.meaning.field if self.meaning else ""

    @property
    def rank(self) -> int:
        return self.meaning.rank if self.meaning else 0

    @property
    def period(self) -> str | None:
        return self.meaning.period if self.meaning else None

    def warn(self, code: str, text: str, mend: Mend | None = None) -> None:
        """`text` follows the column's heading."""
        if (note := Note(code, f'"{self.label}" {text}', mend=mend)) not in self.warnings:
            self.warnings.append(note)

    def read_as(self, field: str) -> Mend:
        return Mend("name-column", f"{field}={self.label}")

    def cells(self, rows: Sequence[Row]) -> list[Cell]:
        index = self.index
        return [row[index] if index < len(row) else "" for _, row in rows]

    def filled(self, rows: Sequence[Row]) -> set[str]:
        cells = self.cells(rows[:_ROWS_SAMPLED])
        return {as_text(cell) for cell in cells if not isinstance(cell, Unreadable)} - {""}
