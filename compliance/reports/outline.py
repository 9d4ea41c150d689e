"""A study's report before it has a form: the terminal, the workbook and the page all show this."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from pydantic import BaseModel

from compliance.notes import Note
from compliance.reports.table import NOTHING, table
from compliance.reports.terminal import note_lines, paragraphs


class Amount(NamedTuple):
    value: float | None
    decimals: int

    def __str__(self) -> str:
        return NOTHING if self.value is None else f"{self.value:z,.{self.decimals}f}"


class Table(NamedTuple):
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str | Amount]]
    note: str = ""
    long: bool = False
    """Only the workbook has room for it."""

    @property
    def marked_headings(self) -> list[str]:
        """With ">" before each that stands over figures."""
        cells = self.rows[0] if self.rows else self.headings
        return [">" * isinstance(c, Amount) + h for h, c in zip(self.headings, cells, strict=True)]


class Outline(NamedTuple):
    result: BaseModel
    title: str
    answer: Sequence[str]
    tables: Sequence[Table]
    source: str
    inputs: BaseModel
    chart: str = ""
    """What the result's chart shows, if it has one."""
    verdict: str = ""
    notes: Sequence[Note] = ()


def facts(title: str, *rows: tuple[str, float | None, int, str]) -> Table:
    """Each row is a name, its value, the decimals and the unit. One with no value is left out."""
    shown = [(name, Amount(v, decimals), unit) for name, v, decimals, unit in rows if v is not None]
    return Table(title, (title, "Value", "Unit"), shown)


def listing(
    title: str,
    records: Iterable[object],
    columns: Mapping[str, tuple[str, int | None]],
    note: str = "",
) -> Table:
    """`columns` has the heading and the decimals of each key; None for text."""
    rows = [
        [
            str(getattr(r, key)) if n is None else Amount(getattr(r, key), n)
            for key, (_, n) in columns.items()
        ]
        for r in records
    ]
    return Table(title, [heading for heading, _ in columns.values()], rows, note)


def outline_text(outline: Outline) -> str:
    def told(part: Table) -> str:
        lines = table(part.marked_headings, ([str(cell) for cell in row] for row in part.rows))
        title = "" if part.title == part.headings[0] else part.title
        return "\n".join(filter(None, (title, lines, part.note)))

    tables = (told(part) for part in outline.tables if part.rows and not part.long)
    return paragraphs(
        "\n".join([outline.title, *outline.answer]),
        *tables,
        note_lines(outline.notes),
    )
