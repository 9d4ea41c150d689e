"""Takes the marks of footnotes off a column of figures."""

from collections.abc import Sequence

from compliance.files.stations.columns.layout import Column, Row
from compliance.files.values.footnotes import without_mark
from compliance.model.stations.station_list import Cell
from compliance.model.wording import counted, some


def unmarked(column: Column, rows: Sequence[Row]) -> list[Cell]:
    """The column's cells without their footnote marks, of which it warns."""
    cells = column.cells(rows)
    plain = {c: bare for c in set(cells) if isinstance(c, str) and (bare := without_mark(c)) != c}
    if not plain:
        return cells
    marked = [str(number) for (number, _), cell in zip(rows, cells, strict=True) if cell in plain]
    example = next(cell for cell in cells if cell in plain)
    column.warn(
        "footnote",
        f'has a footnote mark, as in "{example}", in {counted(len(marked), "row")}: '
        f"{some(marked, 10)}. The marks are left out. Check that their notes change no figure.",
    )
    return [plain.get(cell, cell) if isinstance(cell, str) else cell for cell in cells]
