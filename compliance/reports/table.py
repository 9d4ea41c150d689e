"""Aligned tables of plain text."""

from collections.abc import Iterable, Sequence

from rich.cells import cell_len

NOTHING = "–"


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A heading that starts with ">" marks a column of figures, which is set flush right.

    No line is wrapped and no cell cut short, however narrow the terminal.
    """
    lines = [[heading.removeprefix(">") for heading in headings], *rows]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]

    def padded(cell: str, width: int, heading: str) -> str:
        gap = " " * (width - cell_len(cell))
        return gap + cell if heading.startswith(">") else cell + gap

    return "\n".join("  ".join(map(padded, line, widths, headings)).rstrip() for line in lines)


def figure(value: float | None, form: str = ".2f") -> str:
    return NOTHING if value is None else format(value, form)
