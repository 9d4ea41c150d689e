"""Warns of columns that are not read, but look as if they matter."""

from collections.abc import Iterator, Sequence

from compliance.files.station_list.layout import Layout, Row
from compliance.files.tables import as_text
from compliance.files.vocabulary import meaning_of, tokens
from compliance.model.wording import counted, some


def about_ignored(layout: Layout, rows: Sequence[Row]) -> Iterator[str]:
    for column in (column for column in layout.columns if not column.meaning):
        words = tokens(column.heading)
        on_antenna = any(word == "ant" or word.startswith(("anten", "aerial")) for word in words)
        if on_antenna and not layout.all_of("antenna", "directivity"):
            yield (
                f'"{column.label}" is not read. If it says which antennas are directional, add '
                f'--column "directivity={column.label}".'
            )
        if any(meaning_of(word, "status") for word in words):
            cells = zip(rows, column.cells(rows), strict=True)
            if closed := [str(n) for (n, _), cell in cells if meaning_of(as_text(cell), "closed")]:
                yield (
                    f'"{column.label}" marks {counted(len(closed), "row")} as closed: '
                    f"{some(closed, 10)}. Every row counts as on the air, and can mask another "
                    "station's harm. Take closed stations out of the list."
                )
