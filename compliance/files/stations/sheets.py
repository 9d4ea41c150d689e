"""Picks the sheet that lists the stations, and says why each of the others is skipped."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from compliance.errors import InputError
from compliance.files.stations.bands import frequency_problem
from compliance.files.stations.cells.amounts import Amount, read_amounts
from compliance.files.stations.columns.layout import Layout, find_layout
from compliance.files.stations.columns.roles import settle
from compliance.files.stations.mapping import MAPPING_SHEET
from compliance.files.tables.cells import count_figures
from compliance.files.tables.read import Table
from compliance.model.base import clean
from compliance.model.stations.station_list import Mapping
from compliance.model.wording import listed, some
from compliance.notes import Mend, Note

_FIGURES_OF_A_STATION = 3


class Choice(NamedTuple):
    layout: Layout
    skipped: dict[str, str]
    """The reason for each other sheet."""
    notes: list[Note]


def choose_sheet(path: Path, tables: Sequence[Table], mapping: Mapping) -> Choice:
    """The one table that lists LF or MF stations."""
    layouts = [find_layout(table, mapping.columns) for table in tables if table.rows]
    if not layouts:
        raise InputError(f"{path} is empty. Check that it is the right file.")
    complete = [layout for layout in layouts if not layout.lacks]
    if len(complete) > 1:
        complete = [each for each in complete if _has_lf_or_mf(each, mapping)] or complete[:1]
    if len(complete) > 1:
        names = [f'"{layout.table.sheet}"' for layout in complete]
        raise InputError(
            f"{path} has stations on the sheets {listed(names)}. Import one at a time.",
            Mend("name-sheet", complete[0].table.sheet or ""),
        )
    layout = complete[0] if complete else min(layouts, key=lambda each: len(each.lacks))
    settle(layout, mapping.columns)
    if layout.lacks:
        headings = [f'"{clean(c.heading)[:40]}"' for c in layout.columns if c.heading]
        found = f"Its headings are {some(headings, 30)}." if headings else "It has no header row."
        raise InputError(
            f"{layout.table.place} has no column for the {listed(layout.lacks)}. {found}",
            Mend("name-missing-column"),
        )
    skipped = {table.sheet or "": "empty" for table in tables if not table.rows}
    notes = []
    for other in (each for each in layouts if each is not layout):
        name = other.table.sheet or ""
        if name == MAPPING_SHEET:
            skipped[name] = "the mapping"
        elif not any(count_figures(row) >= _FIGURES_OF_A_STATION for _, row in other.table.rows):
            skipped[name] = "no stations"
        elif other.all_of("frequency") and not _has_lf_or_mf(other, mapping):
            skipped[name] = "other bands"
            if mapping.bands:
                text = f'The sheet "{name}" is skipped, as one is read at a time. Import it too.'
                notes.append(Note("sheet-skipped", text, mend=Mend("name-sheet", name)))
        else:
            skipped[name] = "columns missing"
            text = (
                f'The sheet "{name}" holds figures, but is skipped: it has no column for the '
                f"{listed(other.lacks)}. If it lists stations, import it too."
            )
            notes.append(Note("sheet-skipped", text, mend=Mend("name-sheet", name)))
    return Choice(layout, skipped, notes)


def _has_lf_or_mf(layout: Layout, mapping: Mapping) -> bool:
    with suppress(InputError):  # a sheet that raises a question is not ruled out by that
        column = layout.all_of("frequency")[0]
        found = read_amounts(layout, column, layout.body, decimal=mapping.decimal)
        return any(isinstance(f, Amount) and not frequency_problem(f, "") for f in found)
    return True
