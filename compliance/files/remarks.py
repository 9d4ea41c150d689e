"""Quotes the titles and remarks of a file, as no reader can tell what free text means."""

from collections.abc import Iterable, Iterator

from compliance.files.tables.read import Table, as_text
from compliance.model.base import clean
from compliance.model.wording import some
from compliance.notes import Note, Weight

_MOST_QUOTED, _LONGEST = 40, 200


def text_beside(chosen: Table, tables: Iterable[Table]) -> Iterator[str]:
    """The worded rows at the top of a workbook's other sheets, such as a cover."""
    for table in (table for table in tables if table.sheet != chosen.sheet):
        lines = (" ".join(map(as_text, row)) for _, row in table.rows[:_MOST_QUOTED])
        yield from (line for line in lines if any(map(str.isalpha, line)))


def unread_remarks(lines: Iterable[str], outcome: str, weight: Weight = "major") -> list[Note]:
    """One note, if any line holds a letter or a digit. `outcome` says what holds all the same."""
    texts = (" ".join(clean(line).split()) for line in lines)
    quotes = dict.fromkeys(
        f'"{text[:_LONGEST]}{"…" * (len(text) > _LONGEST)}"'
        for text in texts
        if any(map(str.isalnum, text))
    )
    if not quotes:
        return []
    return [Note("remark-unread", f"Not read: {some(quotes, _MOST_QUOTED)}. {outcome}", weight)]
