"""Reads the stations' classes, and tells their column from the others that lists call "class"."""

from collections.abc import Sequence

from compliance.files.stations.cells.words import each, is_blank
from compliance.files.stations.columns.layout import Column, Layout, Row
from compliance.files.tables.read import as_text
from compliance.files.values.vocabulary import meaning_of, vocabulary
from compliance.model.administrations import administrations
from compliance.model.base import checked_class
from compliance.model.stations.station_list import Cell
from compliance.notes import Mend


def station_class(cell: Cell) -> str | None:
    """From a cell such as "B" or "Clase B"."""
    if is_blank(cell):
        return None
    words = [word for word in as_text(cell).split() if not meaning_of(word, "class")]
    return checked_class(" ".join(words) or as_text(cell))


def choose_class_column(layout: Layout, rows: Sequence[Row], symbols: Sequence[object]) -> None:
    """Leaves the meaning to at most one column. `symbols` are the rows' administrations.

    Unless the user or an export names it, a column must hold the usual classes and nothing else.
    """
    columns = sorted(layout.all_of("class"), key=lambda column: column.rank)
    is_export = {"class", "audio_class"} <= {column.heading for column in layout.columns}
    named = [c for c in columns if c.rank < 0 or (is_export and c.heading == "class")]
    best = named[:1] or [c for c in columns if c.rank == columns[0].rank]
    chosen = None
    if named or (len(best) == 1 and _holds_classes(best[0], rows, symbols)):
        chosen = best[0]
    for column in columns:
        usual = set(each(station_class, column.cells(rows))) & _usual_classes()
        if column is not chosen:
            column.meaning = None
            if usual and not chosen:
                column.warn(
                    "column-unread",
                    "is not read. It may give the stations' classes under the plan, but as well a "
                    "national class or an audio class.",
                    Mend("confirm-column", f"class={column.label}"),
                )
        elif usual and not named and _is_bare(column) and column.full_heading != "class":
            column.warn(
                "heading-guessed",
                "is read as the stations' class under the plan. Check that it is no national "
                "class or audio class.",
                Mend("ignore-column", column.label),
            )


def _holds_classes(column: Column, rows: Sequence[Row], symbols: Sequence[object]) -> bool:
    """Under a bare heading, some must also be of a Region in which stations have classes."""
    classes = each(station_class, column.cells(rows))
    if not set(classes) <= {None, *_usual_classes()}:
        return False
    classed = {symbol for symbol, name in zip(symbols, classes, strict=True) if name}
    regions = {administrations()[s].region for s in classed if isinstance(s, str)}
    is_local = not regions.isdisjoint(vocabulary()["station_classes"]["regions"])
    return is_local or not _is_bare(column) or (not classed and column.heading == "class")


def _is_bare(column: Column) -> bool:
    return bool(column.meaning and column.meaning.sense == "bare")


def _usual_classes() -> set[str]:
    return set(vocabulary()["station_classes"]["names"])
