"""A sheet that is one long table, with its headings frozen and filters set."""

import textwrap
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from compliance.reports.workbook.sheet import HEAD, Column, prepare_page, put

_TEXT = Alignment(horizontal="left", indent=1)
_WIDEST_PAGE = 220
"""In characters. More on one page would be too small to read."""


class Marked(NamedTuple):
    """A value on a coloured ground."""

    value: object
    fill: str


def add_grid(
    workbook: Workbook,
    name: str,
    columns: Sequence[Column],
    rows: Iterable[Sequence[object]],
    *,
    footer: str = "",
) -> None:
    """It serves a write-only workbook too, which keeps no rows in memory."""
    grid = workbook.create_sheet(name)
    prepare_page(grid, [column.width for column in columns], footer=footer, landscape=True)
    grid.page_setup.fitToWidth = int(sum(column.width for column in columns) // _WIDEST_PAGE) + 1
    grid.freeze_panes, grid.print_title_rows = "A2", "1:1"

    def cell(value: object, form: str | None) -> Any:
        if form in (None, "General") and not isinstance(value, str | Marked):
            return value
        made = WriteOnlyCell(grid)
        if isinstance(value, Marked):
            made.fill, value = PatternFill("solid", start_color=value.fill), value.value
        put(made, value)
        if isinstance(value, str):
            made.alignment = _TEXT
        elif form:
            made.number_format = form
        return made

    headings = [cell(Marked(column.heading, HEAD), None) for column in columns]
    for heading, column in zip(headings, columns, strict=True):
        heading.font = Font(name="Calibri", bold=True)
        # The indent keeps a heading clear of its filter's button.
        side: Any = "right" if column.form else "left"
        heading.alignment = Alignment(side, "top", wrap_text=True, indent=2 if column.form else 1)
    lines = max(len(textwrap.wrap(c.heading, max(int(c.width) - 3, 1))) for c in columns)
    grid.row_dimensions[1].height = 15 * max(lines, 1) + 2
    grid.append(headings)
    last = 1
    for row in rows:
        grid.append([cell(value, column.form) for value, column in zip(row, columns, strict=True)])
        last += 1
    grid.auto_filter.ref = grid.print_area = f"A1:{get_column_letter(len(columns))}{last}"


def fitted(
    headings: Sequence[str], rows: Sequence[Sequence[object]], most: int = 60
) -> list[Column]:
    """Columns as wide as their contents, with room for the filters' buttons."""

    def length(value: object) -> int:
        value = value.value if isinstance(value, Marked) else value
        return (
            0 if value is None else len(f"{value:.11g}" if isinstance(value, float) else str(value))
        )

    return [
        Column(
            heading,
            min(max([len(heading) + 2, *(length(row[n]) for row in rows[:5000])]), most) * 1.1 + 3,
            "General" if any(isinstance(row[n], int | float) for row in rows[:5000]) else None,
        )
        for n, heading in enumerate(headings)
    ]
