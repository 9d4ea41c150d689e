"""Quotes the columns that are not read, as no reader knows every word for "closed" or "beamed"."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from compliance.files.stations.cells.words import is_blank, is_sign
from compliance.files.stations.columns.layout import Column, Row
from compliance.files.stations.status import mentions
from compliance.files.tables.read import as_text
from compliance.files.values.vocabulary import meaning_of, tokens
from compliance.model.base import clean
from compliance.model.wording import counted, some
from compliance.notes import Note

_MOST_STATES = 5
"""A column with more different cells names provinces or the like, and no states of operation."""
_ON_AIR = {"status": "yes", "closed": "no"}
"""Under each kind of heading, the answer that a station is on the air."""
_MOST_COLUMNS, _LONGEST_CELL = 60, 60


def quote_unread(columns: Iterable[Column], rows: Sequence[Row]) -> Iterator[Note]:
    """A major note of those that may set stations apart, and a minor one of the others."""
    telling, others = [], []
    for column in columns:
        cells = _rows_by_cell(column, rows)
        if all(map(is_blank, cells)) and not ("" in cells and any(map(is_sign, cells))):
            continue
        on_air = _ON_AIR.get(meaning_of(column.heading, *_ON_AIR) or "")
        if on_air and all(meaning_of(text, on_air) for text in cells):
            continue
        if _sets_apart(column, cells):
            telling.append(f'"{column.label}" holds {_rarest(cells, _MOST_STATES)}')
        else:
            others.append(f'"{column.label}" holds {_rarest(cells, 1)}')
    if telling:
        yield Note(
            "column-unread",
            f"These cells change no station: {_joined(telling)}. If one says that a station is "
            "closed, take it out; if it gives other times, powers or antennas, put those in their "
            "columns.",
        )
    if others:
        yield Note("column-unread", f"Of no effect: {_joined(others)}.", "minor")


def names_antenna(heading: str) -> bool:
    """Whether the heading speaks of the antenna."""
    return any(word == "ant" or word.startswith(("anten", "aerial")) for word in tokens(heading))


def _rows_by_cell(column: Column, rows: Sequence[Row]) -> dict[str, list[int]]:
    found = defaultdict(list)
    for (number, _), cell in zip(rows, column.cells(rows), strict=True):
        found[as_text(cell)].append(number)
    return found


def _sets_apart(column: Column, cells: dict[str, list[int]]) -> bool:
    """Whether it sorts the stations into a few kinds, marks only some, or is headed as if so."""
    return bool(
        1 < len(cells) <= _MOST_STATES
        or any(map(is_blank, cells))
        or mentions(column.heading, "status", "remarks", "pattern_gain")
        or names_antenna(column.heading)
    )


def _rarest(cells: dict[str, list[int]], most: int) -> str:
    """The rarest cells come first, as it is the exception that needs a look."""
    texts = sorted(filter(None, cells), key=lambda text: len(cells[text]))
    quotes = [f'"{clean(text)[:_LONGEST_CELL]}" ({_where(cells[text])})' for text in texts[:most]]
    if rest := texts[most:]:
        quotes.append(f"{len(rest):,} more")
    return some(quotes, most + 1)


def _where(numbers: list[int]) -> str:
    if len(numbers) > 3:
        return counted(len(numbers), "row")
    return f"row{'s' * (len(numbers) > 1)} {some(map(str, numbers))}"


def _joined(parts: list[str]) -> str:
    rest = len(parts) - _MOST_COLUMNS
    return "; ".join(parts[:_MOST_COLUMNS] + [f"and {counted(rest, 'more column')}"] * (rest > 0))
