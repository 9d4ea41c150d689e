"""Warns of words in a list that make less of a station than its figures do."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from compliance.files.stations.cells.words import is_blank
from compliance.files.stations.columns.layout import Column, Layout, Row
from compliance.files.tables.read import as_text
from compliance.files.values.vocabulary import meaning_of, tokens, words
from compliance.model.wording import counted, some
from compliance.notes import Note

_LONGEST_PHRASE = 4
_NOT_BEAMED = re.compile(r"\b(?:non?|not|omni)\W*(?:dir|DA\b)|\bda\b(?<!(?-i:DA))", re.IGNORECASE)
"""Denials, and the German and Italian word "da"."""
_MASKS = "Every row counts as on the air, and can mask another station's harm."
_WARNINGS = {
    "closed": f"as closed: {{}}. {_MASKS} Take closed stations out of the list.",
    "planned": f"as planned: {{}}. {_MASKS} Take out those that have no assignment yet.",
    "part_time": (
        "as limited in time or power: {}. That is not read, so they count in full, and can mask "
        "another station's harm. Give the limits in columns for the period, hours or night power."
    ),
    "beamed": (
        "as directional: {}. That is not read, so they may count as radiating all round. Give it "
        'in a column "Directivity".'
    ),
}


def about_status(layout: Layout, rows: Sequence[Row]) -> Iterator[Note]:
    for column in layout.columns:
        if not (marks_of := _reader(layout, column)):
            continue
        texts = list(map(as_text, column.cells(rows)))
        marks = {text: marks_of(text) for text in set(texts) if not is_blank(text)}
        for mark, warning in _WARNINGS.items():
            marked = {text for text, found in marks.items() if mark in found}
            if numbers := [str(n) for (n, _), t in zip(rows, texts, strict=True) if t in marked]:
                count = counted(len(numbers), "row")
                text = f'"{column.label}" marks {count} {warning.format(some(numbers, 10))}'
                yield Note("marked-" + mark.replace("_", "-"), text)


def mentions(text: str, *meanings: str) -> set[str]:
    """Those of the meanings that a word or phrase of the text has."""
    parts = tokens(re.sub(r"\d+", " ", text))
    phrases = {
        "".join(parts[start : start + length])
        for start in range(len(parts))
        for length in range(1, _LONGEST_PHRASE + 1)
    }
    return {meaning for meaning in meanings if not phrases.isdisjoint(words(meaning))}


def _reader(layout: Layout, column: Column) -> Callable[[str], set[str]] | None:
    if column.kind == "name":
        return _in_brackets
    if column.meaning:
        return None
    if flags := mentions(column.heading, "closed", "planned"):
        is_clock = mentions(column.heading, "start_or_stop")
        return None if is_clock else lambda text: set() if meaning_of(text, "no") else flags
    headed = mentions(column.heading, "status", "remarks")
    if "status" in headed:
        return lambda text: {"closed"} if meaning_of(text, "no") else _in_words(text)
    if headed:
        return _in_words
    return partial(_as_a_whole, has_directivity=bool(layout.all_of("directivity")))


def _in_words(text: str) -> set[str]:
    found = mentions(text, *_WARNINGS)
    return found - {"beamed"} if _NOT_BEAMED.search(text) else found


def _in_brackets(name: str) -> set[str]:
    marks = re.findall(r"[(\[]([^)\]]*)", name)
    return mentions(" ".join(marks), "closed", "planned") if marks else set()


def _as_a_whole(text: str, *, has_directivity: bool) -> set[str]:
    """Under any other heading, part of a cell may be part of a name, and two letters a code."""
    if text[0].isdigit():
        return set()
    if not has_directivity and meaning_of(text, "beamed"):
        return {"beamed"}
    found = meaning_of(text, "closed", "planned") if len(text) > 3 else None
    return {found} if found else set()
