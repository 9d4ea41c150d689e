"""Finds a table's header, and what it says that each column holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from compliance.errors import InputError
from compliance.files.stations.columns.above import join_upper_row, spanned
from compliance.files.stations.columns.column import Column as Column
from compliance.files.stations.columns.headings import (
    AXES,
    GRID,
    IGNORE,
    Meaning,
    as_headed,
    interpret,
    named_field,
)
from compliance.files.stations.columns.marks import answer, marked_field
from compliance.files.stations.columns.radiated import split_reference
from compliance.files.stations.columns.wordy import guesses
from compliance.files.tables.cells import count_figures, is_comment
from compliance.files.tables.read import Table, as_text
from compliance.files.values.units import UNITS, unit_key
from compliance.files.values.vocabulary import folded, tokens
from compliance.model.stations.schedule import Schedule
from compliance.model.stations.station_list import Cell
from compliance.notes import Mend

Row = tuple[int, list[Cell]]

_ROWS_SEARCHED = 100


@dataclass(frozen=True)
class Layout:
    table: Table
    columns: list[Column]
    body: list[Row]
    header: Sequence[Row] = ()
    """The rows that the headings stand in, just above the body."""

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


def _find_header(table: Table, told: Sequence[tuple[Meaning, str]]) -> tuple[list[str], int, int]:
    """The headings, and the slice of the rows that they stand in, which may be empty.

    The header is the row, or pair of rows, that names the most fields. A row of figures is none.
    """
    numbered = {int(h[1:]) - 1: m for m, h in told if re.fullmatch(r"#\d+", h)}
    of_figures = {n for n, m in numbered.items() if m.field in (*UNITS, *AXES, "coordinates")}
    wanted = {folded(heading) for _, heading in told if not re.fullmatch(r"#\d+", heading)}

    def score(headings: list[str]) -> float:
        meanings = {m.option: m for heading in headings if (m := interpret(heading))}.values()
        named = len(wanted.intersection(map(folded, filter(None, headings))))
        return (
            len({(m.field, m.period) for m in meanings})
            + named
            + sum(bool(m.unit) for m in meanings) / 10
        )

    rows = [row for _, row in table.rows[: _ROWS_SEARCHED + 1]]
    texts = [list(map(as_text, row)) for row in rows]
    may_head = [count_figures([c for n, c in enumerate(r) if n in of_figures]) < 2 for r in rows]
    candidates = [(texts[n], n, n + 1) for n in range(len(rows)) if may_head[n]]
    candidates += [
        (_stacked(texts[n], texts[n + 1]), n, n + 2)
        for n in range(len(rows) - 1)
        if may_head[n] and not count_figures(rows[n + 1])
    ]
    best = max(candidates, key=lambda c: (score(c[0]), not is_comment(rows[c[1]])), default=None)
    if best and score(best[0]) >= 2:
        return best
    # No heading is known: the fullest row of words above the first figures, unless it is a title.
    first = next((n for n, row in enumerate(rows) if count_figures(row) >= 2), len(rows))
    width = max(map(len, rows[first:] or rows), default=0)
    words = [sum(bool(folded(text)) for text in row) for row in texts[:first]]
    if words and (max(words) > 2 or first == len(rows)):
        top = words.index(max(words))
        return texts[top], top, top + 1
    return [""] * width, 0, 0


def find_layout(table: Table, told: Sequence[str]) -> Layout:
    """The table's columns, with the meaning that their headings or the user give them."""
    pairs = [told_column(pair) for pair in told]
    headings, start, end = _find_header(table, pairs)
    headings = [" ".join(heading.split()) for heading in headings]
    columns = [Column(n, heading, interpret(heading)) for n, heading in enumerate(headings)]
    if "hours_utc" in headings:  # as in an export, where the cells have the register's own forms
        for own in (c for c in columns if c.heading in Schedule._fields):
            own.meaning = Meaning(own.heading)
    start = join_upper_row(table, columns, start, end)
    layout = Layout(table, columns, table.rows[end:], table.rows[start:end])
    for rank, (meaning, heading) in enumerate(pairs, start=-len(pairs)):
        if column := find_column(columns, heading):
            settled = ("column-unread", "heading-guessed")
            column.warnings = [
                note
                for note in column.warnings
                if note.code not in settled and meaning.field != IGNORE
            ]
            if (headed := as_headed(meaning, column.full_heading)) != meaning:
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
            if read and read.period and column.above and meaning.field == read.field:
                meaning = meaning._replace(period=meaning.period or read.period)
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
    _read_marks(layout)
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


def _read_marks(layout: Layout) -> None:
    """Takes a column such as "DRM" or "Sky wave" for its field, if it holds only yes and no."""
    for column in (column for column in layout.columns if not column.meaning):
        field = marked_field(column.heading)
        if not field or layout.all_of(field):
            continue
        texts = column.filled(layout.body) - {column.heading}
        if texts and all(answer(text) is not None for text in texts):
            column.meaning = Meaning(field)
            column.note = "yes is taken as " + (
                "DRM" if field == "modulation" else "a sky-wave service"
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
    """Headings in two rows."""
    headings = []
    for spanning, sub in spanned(upper, lower):
        both = sub if spanning == sub else f"{spanning} {sub}".strip()
        is_radiated = split_reference(spanning)[0] and unit_key(sub)  # "kW" alone is a power
        headings.append(both if interpret(both) or is_radiated or not interpret(sub) else sub)
    return headings
