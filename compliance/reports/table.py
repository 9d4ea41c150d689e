"""Aligned tables of plain text."""

import io
from collections.abc import Iterable, Sequence

from rich.console import Console
from rich.table import Table
from rich.text import Text

NOTHING = "–"


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A heading that starts with ">" marks a column of figures, which is set flush right.

    No line is wrapped and no cell cut short, however narrow the terminal.
    """
    grid = Table(box=None, pad_edge=False, header_style=None)
    for heading in headings:
        figures = heading.startswith(">")
        grid.add_column(Text(heading.removeprefix(">")), justify="right" if figures else "left")
    for row in rows:
        grid.add_row(*map(Text, row))
    page = io.StringIO()
    Console(file=page, width=100_000, height=25, color_system=None).print(grid)
    return "\n".join(line.rstrip() for line in page.getvalue().splitlines())


def figure(value: float | None, form: str = ".2f") -> str:
    return NOTHING if value is None else format(value, form)
