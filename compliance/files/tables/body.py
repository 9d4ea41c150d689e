"""Tells the records of a plain table from its header, titles, comments and totals."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from compliance.errors import InputError
from compliance.files.tables.cells import Row, count_figures, is_comment, is_ruled_line
from compliance.files.tables.ledger import ABOVE, COMMENTS, REPEATED, RULED, Ledger
from compliance.files.tables.read import Table, as_text
from compliance.files.values.numbers import Mark, figure
from compliance.files.values.vocabulary import folded, meaning_of
from compliance.model.stations.station_list import Cell
from compliance.notes import Mend, Note

_ROWS_SEARCHED = 100
_MARKS: tuple[Mark, ...] = ("point", "comma")


class Header(NamedTuple):
    table: Table
    top: int | None
    """Its index among the rows. None for a table that begins with figures."""
    known: int


def find_header(table: Table, wanted: set[str]) -> Header:
    """The row with the most known headings; else the last row above the first figures."""
    rows = [row for _, row in table.rows[:_ROWS_SEARCHED]]
    scores = [sum(folded(as_text(cell)) in wanted - {""} for cell in row) for row in rows]
    if any(scores):
        return Header(table, scores.index(max(scores)), max(scores))
    first = next((n for n, row in enumerate(rows) if count_figures(row) >= 2), 1)
    is_headed = first and sum(cell != "" for cell in rows[first - 1]) > 1
    return Header(table, first - 1 if is_headed else None, 0)


def body_rows(
    table: Table, top: int | None, of_figures: Sequence[int], ledger: Ledger
) -> list[Row]:
    """The rows that should each be a record. `ledger` gets all the others."""
    header = [] if top is None else table.rows[top][1]
    body: list[Row] = []
    for index, (number, row) in enumerate(table.rows):
        figures = count_figures([row[n] for n in of_figures if n < len(row)])
        if index == top:
            ledger.head([number])
        elif is_comment(row) and (table.separator or not figures):
            ledger.skip(COMMENTS, [number])
        elif is_ruled_line(row):
            ledger.skip(RULED, [number])
        elif index - 1 == top and not figures and _repeats_units(row, header):
            ledger.head([number])
        elif row == header:
            ledger.skip(REPEATED, [number])
        elif figures < 2 and (index < top if top is not None else not body):
            ledger.skip(ABOVE, [number])
        elif top is not None and index < top:
            raise InputError(
                f"{table.place}, row {number} holds figures, but stands above the headings. Move "
                "it below them, or remove it."
            )
        else:
            body.append((number, row))
    if body and _is_total(body[-1][1], body[:-1], of_figures):
        ledger.skip("totals", [body.pop()[0]])
    return body


def _repeats_units(row: list[Cell], header: list[Cell]) -> bool:
    """Whether each cell says what its heading ends in, as "km" does under "distance_km"."""

    def plain(cell: Cell) -> str:
        return folded(as_text(cell).replace("°", "deg")).replace("μ", "u")

    return all(plain(top).endswith(plain(cell)) for top, cell in zip(header, row, strict=False))


def _is_total(last: list[Cell], others: Sequence[Row], of_figures: Sequence[int]) -> bool:
    """Whether the last row says so, or has the sum of the others in each column of figures."""

    def is_sum(n: int, mark: Mark) -> bool:
        terms = (
            figure(row[n]).value(mark) for _, row in others if row[n : n + 1] not in ([], [""])
        )
        return math.isclose(sum(terms), figure(last[n]).value(mark), rel_tol=1e-4)

    filled = [n for n in of_figures if last[n : n + 1] not in ([], [""])]
    if meaning_of(as_text(last[0]), "total") and len(filled) < len(of_figures):
        return True  # with all its figures, it may be a place named Somme
    if min(len(others), len(filled)) < 2:
        return False
    try:
        return any(all(is_sum(n, mark) for n in filled) for mark in _MARKS)
    except ValueError:  # the reader of the records names that cell
        return False


def other_sheets(chosen: Table, tables: Sequence[Table]) -> tuple[dict[str, str], list[Note]]:
    """Why each is skipped, and a warning of those that may hold more records."""
    skipped, notes = {}, []
    for table in (table for table in tables if table is not chosen):
        name = table.sheet or ""
        if any(count_figures(row) >= 3 for _, row in table.rows):
            skipped[name] = "one sheet is read at a time"
            text = f'The sheet "{name}" holds figures too, but only "{chosen.sheet}" is read.'
            notes.append(Note("sheet-skipped", text, mend=Mend("name-sheet", name)))
        else:
            skipped[name] = "no table" if table.rows else "empty"
    return skipped, notes
