"""Tells the rows of stations from comments, remarks and misshapen rows."""

import math
import re
from collections import Counter

from compliance.errors import InputError
from compliance.files.stations.cells.clock import is_hours
from compliance.files.stations.cells.words import each
from compliance.files.stations.columns.headings import AXES, IGNORE, interpret
from compliance.files.stations.columns.layout import Column, Layout, Row
from compliance.files.stations.status import mentions
from compliance.files.tables.cells import Unreadable, count_figures, is_comment, is_ruled_line
from compliance.files.tables.ledger import ABOVE, COMMENTS, REPEATED, RULED, Ledger
from compliance.files.tables.read import as_text
from compliance.files.values.numbers import Figure, Mark, figure
from compliance.files.values.units import UNITS, unit_key
from compliance.files.values.vocabulary import folded, meaning_of, vocabulary
from compliance.model.stations.station_list import Cell, Fault
from compliance.model.wording import counted, some
from compliance.notes import Mend, Note

_DIGIT = re.compile(r"\d")


def station_rows(layout: Layout, ledger: Ledger) -> tuple[list[Row], list[Fault], list[Note]]:
    """The rows to be read as stations, and those that cannot be. `ledger` gets all the others."""
    table, width = layout.table, len(layout.columns)
    key = [column.index for column in layout.all_of("frequency", "coordinates", *AXES)]
    powers = [column.index for column in layout.all_of("power", "emrp", "cmf")]
    top = table.rows[: len(table.rows) - len(layout.body)]
    above = [row for _, row in top]
    usual = Counter(len(row) for _, row in layout.body).most_common(1)[0][0] if layout.body else 0
    kinds = {column.index: column.kind for column in layout.columns if column.kind}
    body = table.spread(layout.body, lambda one, other: kinds.get(one, "") == kinds.get(other))
    telling = telling_columns(layout)
    ledger.head(number for number, _ in layout.header)
    faults = _above_the_header(top[: len(top) - len(layout.header)], key, ledger)
    hours = [column.index for column in layout.all_of("hours", "hours_utc", "period")]
    dittos = frozenset(vocabulary()["words"]["ditto"])
    rows, remarks = [], []
    for entry in body:
        number, row = entry
        keys = [row[index] for index in key if index < len(row)]
        has_figures = any(map(_has_a_digit, keys))
        if is_comment(row) and row[0] != "#":
            if not has_figures:
                ledger.skip(COMMENTS, [number])
                continue
            if table.separator:
                remarks.append(entry)
                continue
        if not has_figures:
            if is_ruled_line(row):
                ledger.skip(RULED, [number])
                continue
            if row not in above:
                _refuse_another_header(layout, entry)
            if row in above or _is_units(row):
                ledger.skip(REPEATED, [number])
                continue
        if not any(keys) and any(is_hours(as_text(row[n])) for n in hours if n < len(row)):
            problem = "it has hours, but no station. Add them to its cell: 0600-0900, 1700-2100."
            faults.append(Fault(number, None, None, problem))
        elif (
            len(row) - row.count("") == 1
            or not (any(keys) or any(row[index] for index in powers if index < len(row)))
            or (not any(keys) and mentions(as_text(row[0]), "total"))
            or ((not all(keys) or _is_sum(layout, entry)) and meaning_of(as_text(row[0]), "total"))
        ):
            remarks.append(entry)
        elif table.separator and len(row) > width and (len(row) > usual or any(row[width:])):
            problem = (
                f"it has {len(row)} cells under {width} headings. Put a cell that holds "
                f'"{table.separator}" in quotation marks, or give the last column a heading.'
            )
            faults.append(Fault(number, None, None, problem))
        elif table.ends_open and entry is body[-1] and len(row) < min(usual, width):
            problem = (
                "the file ends in the middle of this row. Complete it, or copy the file again."
            )
            faults.append(Fault(number, None, None, problem))
        elif (Unreadable in map(type, row) or not dittos.isdisjoint(row)) and (
            found := _without_a_value(entry, telling, dittos)
        ):
            faults += found
        else:
            rows.append(entry)
    ledger.skip("remarks", (number for number, _ in remarks))
    notes = _about_unreadable_headings(layout)
    if remarks:
        count = counted(len(remarks), "row")
        quoted = (f'{n} ("{" ".join(filter(None, map(as_text, r)))[:60]}")' for n, r in remarks)
        text = f"Skipped {count} taken for remarks: {some(quoted, 10)}. They change no station."
        notes.append(Note("remarks-skipped", text))
    return rows, faults, notes


def _has_a_digit(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_DIGIT.search(cell))


def telling_columns(layout: Layout) -> list[Column]:
    """Those that are read, or might be if their cells were in order."""
    helpers = [helper for column in layout.columns for helper in column.helpers]
    return [
        column
        for column in layout.columns
        if column.kind != IGNORE
        and (column.meaning or column in helpers or interpret(column.heading))
    ]


def _above_the_header(rows: list[Row], key: list[int], ledger: Ledger) -> list[Fault]:
    """Titles are skipped. Stations get there when a list is sorted together with its header."""
    faults = []
    for number, row in rows:
        keys = [row[index] for index in key if index < len(row)]
        numbers_columns = all(as_text(cell).isdigit() and len(as_text(cell)) < 3 for cell in keys)
        if count_figures(keys) >= 2 and not numbers_columns and not is_comment(row):
            problem = "it looks like a station, but stands above the headings. Move it below them."
            faults.append(Fault(number, None, None, problem))
        else:
            ledger.skip(ABOVE, [number])
    return faults


def _without_a_value(entry: Row, columns: list[Column], dittos: frozenset[str]) -> list[Fault]:
    """A ditto is not filled in, as the row above it changes when a list is sorted or cut."""
    repeats = "this stands for another cell. Write the value out."
    return [
        Fault(entry[0], column.label, cell, getattr(cell, "problem", repeats))
        for column in columns
        if isinstance(cell := column.cells([entry])[0], Unreadable)
        or (cell in dittos and (column.meaning or column.heading))  # else the sign of seconds
    ]


def _about_unreadable_headings(layout: Layout) -> list[Note]:
    return [
        Note(
            "unreadable-heading",
            f'Column {n + 1} is not read, as its heading is "{cell}". Correct the heading, or say '
            "what the column holds.",
            mend=Mend("name-column", f"FIELD=#{n + 1}"),
        )
        for _, row in layout.header
        for n, cell in enumerate(row[: len(layout.columns)])
        if isinstance(cell, Unreadable) and not layout.columns[n].meaning
    ]


def _is_sum(layout: Layout, entry: Row) -> bool:
    """Whether the last row's frequency is the sum of the others. A station may be named Somme."""
    if entry[0] != layout.body[-1][0]:
        return False
    *others, last = each(figure, layout.all_of("frequency")[0].cells(layout.body))
    marks: tuple[Mark, ...] = ("point", "comma")
    terms = [found for found in others if isinstance(found, Figure)]
    if not terms or not isinstance(last, Figure):
        return False
    return any(math.isclose(sum(t.value(mark) for t in terms), last.value(mark)) for mark in marks)


def _is_units(row: list[Cell]) -> bool:
    return all(not folded(cell) or unit_key(cell) for cell in map(as_text, row))


def _refuse_another_header(layout: Layout, entry: Row) -> None:
    """The rows below it would be read under the wrong headings or in the wrong units."""
    number, row = entry
    texts = list(map(as_text, row))
    if _is_units(row):
        stated = {c.index: c.meaning.unit for c in layout.all_of(*UNITS) if c.meaning}
        differs = any(
            unit_key(t) not in (None, stated[n]) for n, t in enumerate(texts) if n in stated
        )
    else:
        fields = {meaning.field for text in texts if (meaning := interpret(text))}
        differs = "frequency" in fields and len(fields) > 2
    if differs:
        raise InputError(
            f"{layout.table.place}, row {number}: other headings or units start here. Put the rows "
            "from here on in a file of their own, under a full header."
        )
