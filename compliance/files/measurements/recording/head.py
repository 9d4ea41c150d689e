"""The columns at the head of a logger's file: their headings, and what kind of cells they hold."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from compliance.errors import InputError
from compliance.files.measurements.recording.times import parts_of
from compliance.files.tables.cells import Row
from compliance.files.tables.read import as_text
from compliance.files.values.numbers import Figure, figure
from compliance.files.values.vocabulary import meaning_of, tokens
from compliance.model.stations.station_list import Cell

COMMENTS = ("#", "//", "%", ";", "!", "*")
_LONGEST_PREAMBLE = 10


@dataclass(frozen=True, kw_only=True)
class Head:
    place: str
    first_row: int
    above: list[list[str]]
    heading_rows: list[list[str]]
    """Those of `above` that give the headings."""
    headings: list[str]
    rows: list[list[Cell]]
    """The first samples."""
    columns: list[list[Cell]]
    """Without their empty cells."""
    kinds: list[str]
    """Of most cells: "date", "time", "date time", "number" or "text"."""

    def named(self, column: int, meaning: str) -> bool:
        return names(self.headings[column], meaning)

    def of_kind(self, kind: str) -> list[int]:
        return [n for n, own in enumerate(self.kinds) if own == kind]

    def figures(self, column: int) -> list[Figure]:
        return list(filter(None, map(figure_in, self.columns[column])))

    def all_are(self, column: int, form: str) -> bool:
        cells = [as_text(cell) for cell in self.columns[column]]
        return 10 * sum(bool(re.fullmatch(form, cell)) for cell in cells) > 9 * len(cells)


def read_head(place: str, rows: Sequence[Row]) -> Head:
    data = [
        (n, row)
        for n, row in rows
        if not as_text(row[0]).startswith(COMMENTS)
        and (
            sum(_kind(cell) != "text" for cell in row) > 1
            or any(parts_of(as_text(c)) == {"date", "time"} for c in row[:1] if row[1:])
        )
    ]
    if not data:
        raise InputError(
            f"{place} holds no row with both a time and a level that can be read, such as "
            "2021-12-04 21:00:00 and 41.5. Check that it is the right file."
        )
    # Figures above the headings, such as the receiver's position, are no samples.
    headed = next((n for n, row in rows if is_heading(row)), 0)
    if sum(n < headed for n, _ in data) <= min(_LONGEST_PREAMBLE, len(data) - 1):
        data = [(n, row) for n, row in data if n > headed]
    width = Counter(len(row) for _, row in data).most_common(1)[0][0]
    data = [(n, row) for n, row in data if len(row) == width]
    columns = [[cell for _, row in data if (cell := row[n]) != ""] for n in range(width)]
    kinds = [
        Counter(map(_kind, column)).most_common(1)[0][0] if column else "" for column in columns
    ]
    timed = [n for n, kind in enumerate(kinds) if kind in ("date", "time", "date time")]
    first_row = next(
        (n for n, row in data if all(_kind(row[c]) == kinds[c] for c in timed)), data[0][0]
    )
    # The first samples may have a word for their level or, below the headings, for their time.
    lead = next((n for n, kind in enumerate(kinds) if kind not in ("", "text")), 0)
    for n, row in reversed([entry for entry in rows if entry[0] < first_row]):
        has_time = len(row) > lead and _kind(row[lead]) == kinds[lead]
        is_below = 0 < headed < n and not as_text(row[0]).startswith(COMMENTS)
        if not (has_time or (is_below and list(map(_kind, row[1:])) == kinds[1:])):
            break
        first_row = n
    above = [list(map(as_text, row)) for n, row in rows if n < first_row]
    heading_rows, headings = _headings(above, kinds)
    return Head(
        place=place,
        first_row=first_row,
        above=above,
        heading_rows=heading_rows,
        headings=headings,
        rows=[row for _, row in data],
        columns=columns,
        kinds=kinds,
    )


def names(heading: str, meaning: str) -> bool:
    return any(meaning_of(word, meaning) for word in (heading, *tokens(heading)))


def without_flag(text: str) -> str:
    """A receiver marks a level as beyond its range, or as doubtful: >60.0, <10, 65.2*."""
    return text.strip().lstrip("<>≤≥=~ ").rstrip("*!? ")


def figure_in(cell: Cell) -> Figure | None:
    try:
        return figure(without_flag(cell) if isinstance(cell, str) else cell)
    except ValueError:
        return None


def _kind(cell: Cell) -> str:
    return " ".join(sorted(parts_of(as_text(cell)))) or ("number" if figure_in(cell) else "text")


def is_heading(row: list[Cell]) -> bool:
    return (
        len(row) > 1
        and all(_kind(cell) == "text" for cell in row)
        and any(names(as_text(cell), "time") for cell in row)
    )


def _headings(above: list[list[str]], kinds: list[str]) -> tuple[list[list[str]], list[str]]:
    """The rows that give the headings, and those.

    That is the last line above the data that is wide enough, even a comment. A row of units joins
    it.
    """

    def aligned(row: list[str]) -> list[str]:
        row = [row[0].lstrip("".join(COMMENTS) + " "), *row[1:]]
        row = row if row[0] or len(row) <= len(kinds) else row[1:]
        split = kinds[:2] == ["date", "time"] and len(row) == len(kinds) - 1 > 1
        return [row[0], *row] if split else row

    lines = [
        (written, row)
        for written in above
        if len(row := aligned(written)) >= len(kinds)
        and any(map(tokens, row))
        and not row[0].endswith((":", "="))
    ]
    only_units = len(lines) > 1 and (
        not any(meaning_of(w, "time", "level") for c in lines[-1][1] for w in tokens(c))
        or (not all(lines[-1][1]) and is_heading([*lines[-2][1]]) and all(lines[-2][1]))
    )
    chosen = lines[-2:] if only_units else lines[-1:]
    headings = [
        " ".join(row[n] for _, row in chosen).strip() or f"#{n + 1}" for n in range(len(kinds))
    ]
    return [written for written, _ in chosen], headings
