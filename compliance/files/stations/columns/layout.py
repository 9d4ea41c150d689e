"""Finds a table's header, and what it says that each column holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from compliance.errors import InputError
from compliance.files.stations.columns.headings import (
    AXES,
    GRID,
    Meaning,
    as_headed,
    interpret,
    named_field,
)
from compliance.files.stations.columns.radiated import split_reference
from compliance.files.stations.columns.wordy import guesses
from compliance.files.tables.read import Table, as_text
from compliance.files.values.units import UNITS, unit_key
from compliance.files.values.vocabulary import folded, tokens
from compliance.model.stations.schedule import Schedule
from compliance.model.stations.station_list import Cell
from compliance.notes import Mend, Note

Row = tuple[int, list[Cell]]

_ROWS_SEARCHED = 100
_ROWS_SAMPLED = 1000
COMMENT = ("#", "//")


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
        return {as_text(cell) for cell in self.cells(rows[:_ROWS_SAMPLED])} - {""}


@dataclass(frozen=True)
class Layout:
    table: Table
    columns: list[Column]
    body: list[Row]

    def all_of(self, *fields: str) -> list[Column]:
        return [column for column in self.columns if column.kind in fields]

    def one(self, name: str, period: str | None = None) -> Column | None:
        """The field's column for that time of day, else its general one."""
        ranked = sorted(self.all_of(name), key=lambda column: column.rank, reverse=True)
        found = {column.meaning.period: column for column in ranked if column.meaning}
        return found.get(period) or found.get(None)

    @property
    def lacks(self) -> list[str]:
        needs = {
            "name": self.all_of("name"),
            "frequency": self.all_of("frequency"),
            "coordinates (latitude and longitude)": self.all_of("coordinates")
            or all(self.all_of(axis) for axis in AXES),
            "power (or e.m.r.p. or c.m.f.)": self.all_of("power", "emrp", "cmf"),
        }
        return [need for need, met in needs.items() if not met]


def find_layout(table: Table, told: Sequence[str]) -> Layout:
    """The header is the row, or pair of rows, that names the most fields."""
    pairs = [told_column(pair) for pair in told]
    wanted = {folded(heading) for _, heading in pairs}

    def score(headings: list[str]) -> float:
        meanings = {m.option: m for heading in headings if (m := interpret(heading))}.values()
        named = len(wanted.intersection(map(folded, filter(None, headings))))
        return (
            len({(m.field, m.period) for m in meanings})
            + named
            + sum(bool(m.unit) for m in meanings) / 10
        )

    texts = [list(map(as_text, row)) for _, row in table.rows[: _ROWS_SEARCHED + 1]]
    candidates = [(headings, end) for end, headings in enumerate(texts, start=1)]
    candidates += [
        (_stacked(texts[end - 2], texts[end - 1]), end)
        for end in range(2, len(texts) + 1)
        if not any(re.match(r"[-+]?\d", cell) for cell in texts[end - 1])
    ]
    best = max(map(score, (headings for headings, _ in candidates)), default=0)
    equals = [pair for pair in candidates if score(pair[0]) == best]
    equals = [pair for pair in equals if not pair[0][0].startswith(COMMENT)] or equals
    headings, end = equals[0] if equals else ([], 0)
    if best < 2:  # no header that is known: the first of the widest rows, if it is all words
        widest = max(texts, key=lambda row: sum(map(bool, row)), default=[])
        is_data = any(re.match(r"[-+]?\d", cell) for cell in widest)
        end = texts.index(widest) + (not is_data) if widest else 0
        headings = [""] * len(widest) if is_data else widest
    headings = [" ".join(heading.split()) for heading in headings]
    columns = [Column(n, heading, interpret(heading)) for n, heading in enumerate(headings)]
    if "hours_utc" in headings:  # as in an export, where the cells have the register's own forms
        for own in (c for c in columns if c.heading in Schedule._fields):
            own.meaning = Meaning(own.heading)
    layout = Layout(table, columns, table.rows[end:])
    for rank, (meaning, heading) in enumerate(pairs, start=-len(pairs)):
        if column := find_column(columns, heading):
            if (headed := as_headed(meaning, column.heading)) != meaning:
                column.warn(
                    "heading-overrules",
                    f"is read as {headed.option}, as its heading says, and not as "
                    f"{meaning.option}. If the heading is wrong, correct it.",
                )
                meaning = headed
            # A field named without a unit keeps the heading's.
            read = column.meaning
            if read and read.field == meaning.field and meaning.unit is None:
                meaning = meaning._replace(unit=read.unit)
            stated = (read and read.unit) or unit_key("".join(tokens(column.heading)[-1:]))
            units = UNITS.get(meaning.field, {})
            if stated in units and meaning.unit not in (None, stated):
                column.warn(
                    "unit-overruled",
                    f"is read in {units[meaning.unit].symbol}, as you said, though its heading "
                    f"says {units[stated].symbol}.",
                )
            column.meaning = meaning._replace(rank=rank)
    _guess_what_lacks(layout)
    return layout


def _guess_what_lacks(layout: Layout) -> None:
    unread = {c.index: c.heading for c in layout.columns if c.heading and not c.meaning}
    known = {column.kind for column in layout.columns}
    for index, meaning in guesses(unread, known).items():
        column = layout.columns[index]
        column.meaning = meaning
        if meaning.unit != GRID:  # the figures will show whether it is one
            column.guessed = True
            column.warn(
                "heading-guessed",
                f"is read as {meaning.option}: not every word of the heading is known, but no "
                "other column could give that. Check it.",
                Mend("name-columns"),
            )


def told_column(pair: str) -> tuple[Meaning, str]:
    name, _, heading = pair.partition("=")
    if not heading.strip():
        raise InputError(f'Write the column "{pair}" as FIELD=HEADING, as in power_kw=Leistung.')
    return named_field(name), heading.strip()


def find_column(columns: list[Column], heading: str) -> Column | None:
    if re.fullmatch(r"#\d+", heading) and 0 < int(heading[1:]) <= len(columns):
        return columns[int(heading[1:]) - 1]
    found = [column for column in columns if column.heading == heading]
    found = found or [c for c in columns if c.heading and folded(c.heading) == folded(heading)]
    if len(found) > 1:
        numbers = " or ".join(f"#{column.index + 1}" for column in found)
        raise InputError(f'Several columns are headed "{heading}". Write {numbers}.')
    return found[0] if found else None


def _stacked(upper: list[str], lower: list[str]) -> list[str]:
    """Headings in two rows. An upper one may span several lower ones."""
    headings, spanning = [], ""
    for top, sub in zip_longest(upper, lower, fillvalue=""):
        spanning = top or (spanning if sub else "")
        both = f"{spanning} {sub}".strip()
        is_radiated = split_reference(spanning)[0] and unit_key(sub)  # "kW" alone is a power
        alone = interpret(sub)
        # "Height" is the mast's only if nothing above it says whose it is.
        stands_alone = alone and alone.sense != "bare" and not is_radiated
        headings.append(sub if stands_alone and not interpret(both) else both)
    return headings
