"""Finds the row of headings in a pattern's table, and its columns of angles."""

from typing import NamedTuple

from compliance.files.tables.cells import Row, Unreadable, count_figures, is_comment
from compliance.files.tables.read import Table, as_text
from compliance.files.values.vocabulary import meaning_of, tokens
from compliance.model.stations.station_list import Cell

_ROWS_SEARCHED = 100


class Head(NamedTuple):
    table: Table
    rows: list[Row]
    """That of the headings, and perhaps one of units."""
    angles: dict[str, int]
    """The column of each of "azimuth", "elevation", "theta" and "phi" that the table has."""

    @property
    def place(self) -> str:
        return f"{self.table.place}, row {self.rows[0][0]}"

    @property
    def headings(self) -> list[str]:
        width = max(len(row) for _, row in self.rows)
        return [
            " ".join(as_text(cell) for _, row in self.rows for cell in row[n : n + 1]).strip()
            for n in range(width)
        ]


def find_head(table: Table) -> Head | None:
    """The last row above the figures that names an angle and something else."""
    rows, found = [row for row in table.rows[:_ROWS_SEARCHED] if not is_comment(row[1])], None
    for index, (number, header) in enumerate(rows):
        angles: dict[str, int] = {}
        for n, cell in enumerate(header):
            for word in tokens(as_text(cell)):
                if role := meaning_of(word, "azimuth", "elevation", "theta", "phi"):
                    angles.setdefault(role, n)
        if filled(header) > 1 and angles.keys() & {"azimuth", "phi", "elevation"}:
            units = [
                (n, row) for n, row in rows[index + 1 : index + 2] if is_words(row) and any(row[1:])
            ]
            if not (found and (number, header) in found.rows):  # units may name an angle too
                found = Head(table, [(number, header), *units], angles)
        elif found and count_figures(header) > 1:
            break
    return found


def filled(row: list[Cell]) -> int:
    return len(row) - row.count("")


def is_words(row: list[Cell]) -> bool:
    return not count_figures(row) and not any(isinstance(cell, Unreadable) for cell in row)
