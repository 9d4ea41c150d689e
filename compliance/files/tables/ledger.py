"""Holds a reader to account for every row and sheet of its file."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from compliance.files.tables.read import Table
from compliance.model.tally import Tally
from compliance.model.wording import counted, some
from compliance.notes import Note

ABOVE, REPEATED = "above the headings", "repeated headings"
COMMENTS, RULED = "comments", "ruled lines"
NO_DATA = (ABOVE, REPEATED, COMMENTS, RULED)
"""The reasons for skipping a row that every reader has."""


class Ledger:
    """A reader enters what becomes of each row. `close` fails if one is missing or there twice."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._heading: set[int] = set()
        self._skipped: dict[str, set[int]] = defaultdict(set)
        for number, reason in table.skipped:
            self.skip(reason, [number])

    def head(self, rows: Iterable[int]) -> None:
        self._heading.update(rows)

    def skip(self, reason: str, rows: Iterable[int]) -> None:
        """`reason` is shown to the user, as in "Skipped (comments): row 2"."""
        self._skipped[reason].update(rows)

    def close(
        self, *, taken: Iterable[int], rejected: Iterable[int], sheets: Mapping[str, str]
    ) -> Tally:
        """`sheets` gives the reason for each other sheet that the reader was offered."""
        table, bad = self._table, frozenset(rejected)
        in_file = {number for number, _ in (*table.rows, *table.problems, *table.skipped)}
        in_file.discard(0)  # the headings that a format implies
        heading, good = self._heading - {0}, frozenset(taken) - bad
        fates = [heading, good, bad, *self._skipped.values()]
        entered = set().union(*fates)
        others = {name: why or sheets.get(name) for name, why in table.other_sheets}
        if entered != in_file or sum(map(len, fates)) != len(in_file) or None in others.values():
            odd = (n for n in sorted(in_file | entered) if sum(n in f for f in fates) != 1)
            lost = [*map(str, odd), *(name for name, why in others.items() if not why)]
            raise AssertionError(f"{table.place}: not accounted for just once: {some(lost)}")
        return Tally(
            heading=tuple(sorted(heading)),
            taken=good,
            rejected=bad,
            skipped={why: tuple(sorted(rows)) for why, rows in self._skipped.items() if rows},
            sheet=table.sheet,
            skipped_sheets={name: why for name, why in others.items() if why},
        )


def notes_on_looks(table: Table, taken: Collection[int], read: Mapping[int, str]) -> list[Note]:
    """Where the person who sees a sheet may mean something else than was read.

    `read` gives the heading of each column that was read, by its index.
    """
    looks = table.looks

    def rows_of(cells: Iterable[tuple[int, int]]) -> set[int]:
        return {row + 1 for row, column in cells if column in read}

    kinds = {
        "hidden-rows": ({row + 1 for row in looks.hidden_rows}, "Hidden, but read all the same"),
        "struck-rows": (rows_of(looks.struck), "Struck through, but read all the same"),
        "struck-text": (rows_of(looks.corrected), "Read without the text that is struck through"),
        "footnote-marks": (rows_of(looks.footnoted), "Read without a raised footnote mark"),
    }
    notes = []
    for code, (rows, text) in kinds.items():
        if numbers := [str(number) for number in sorted(rows) if number in taken]:
            place = counted(len(numbers), "row") + "," if len(numbers) > 1 else "row"
            notes.append(Note(code, f"{text}: {place} {some(numbers, 10)}. Check what is meant."))
    if hidden := [f'"{heading}"' for n, heading in read.items() if n in looks.hidden_columns]:
        text = f"Hidden, but read all the same: column {some(hidden, 10)}. Check what is meant."
        notes.append(Note("hidden-columns", text))
    return notes
