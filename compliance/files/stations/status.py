"""Finds words in a list that make less of a station than its figures do."""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date

from compliance.files.remarks import unread_remarks
from compliance.files.stations.cells.signals import names_drm
from compliance.files.stations.cells.words import is_blank
from compliance.files.stations.columns.headings import interpret
from compliance.files.stations.columns.layout import Column, Layout, Row
from compliance.files.stations.columns.radiated import split_reference
from compliance.files.tables.ledger import Ledger
from compliance.files.tables.read import as_text
from compliance.files.values.vocabulary import meaning_of, tokens, words
from compliance.model.wording import counted, some
from compliance.notes import Mend, Note

_LONGEST_PHRASE = 4
_NOT_BEAMED = re.compile(r"\b(?:non?|not|omni)\W*(?:dir|DA\b)|\bda\b(?<!(?-i:DA))", re.IGNORECASE)
"""Denials, and the German and Italian word "da"."""
_PARTING = re.compile(r" [-–] |, ")
_MASKS = "They count as on the air, and can mask another station's harm."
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


def without_closed(
    layout: Layout, rows: Sequence[Row], ledger: Ledger
) -> tuple[list[Row], list[Note]]:
    """Skips the rows that a column plainly calls closed. Vaguer words only draw a warning."""
    notes, kept = [], list(rows)
    for column in (column for column in layout.columns if not column.meaning):
        if not (closing := _closing_cells(column, rows)):
            continue
        texts = map(as_text, column.cells(kept))
        numbers = {n: str(n) for (n, _), text in zip(kept, texts, strict=True) if text in closing}
        if numbers:
            ledger.skip("closed", numbers)
            kept = [row for row in kept if row[0] not in numbers]
            text = (
                f'Skipped {counted(len(numbers), "row")} that "{column.label}" marks as closed: '
                f"{some(numbers.values(), 10)}. Those already in the register stay there until a "
                "case removes them; the others are not protected."
            )
            notes.append(Note("closed-skipped", text, mend=Mend("take-closed", column.label)))
    return kept, notes


def _closing_cells(column: Column, rows: Sequence[Row]) -> set[str]:
    """Under a heading such as "DRM status", the words may be of something else than the station."""
    headed = meaning_of(column.heading, "closed", "status", "remarks")
    for word in () if headed else tokens(column.heading):
        rest = " ".join(other for other in tokens(column.heading) if other != word)
        if meaning_of(word, "status") and (of := interpret(rest)):
            headed = "status" if of.field in ("name", "licence") else None
    if not headed:
        return set()
    texts = {text for text in set(map(as_text, column.cells(rows))) if not is_blank(text)}
    answers = any(text == "1" or meaning_of(text, "yes") for text in texts)

    def closes(text: str) -> bool:
        years = [int(year) for year in re.findall(r"\b(?:19|20)\d\d\b", text)]
        if any(year >= date.today().year for year in years):
            return False
        if headed == "closed":
            return bool(text == "1" or meaning_of(text, "yes") or (years and not _undated(text)))
        if meaning_of(text, "no"):  # N and 0 may be codes, unless other rows say yes
            return headed == "status" and (answers or len(text) > 1)
        return bool(meaning_of(_undated(text) if years else text, "closed"))

    return set(filter(closes, texts))


def _undated(text: str) -> str:
    """Without a single date and the word for "since". A span of time is left in."""
    text = re.sub(r"(?:\d\d?[./]){0,2}\d{4}(?:-\d\d\b){0,2}(?![-–/])", " ", text, count=1)
    return " ".join(word for word in tokens(text) if not meaning_of(word, "since"))


def about_titles(layout: Layout) -> Iterator[Note]:
    """Quotes the titles. It warns of those, and of a sheet's name, that say what no column does."""
    table = layout.table
    titles = table.rows[: len(table.rows) - len(layout.body) - len(layout.header)]
    texts = {f"Row {n}": " ".join(map(as_text, row)).strip() for n, row in titles}
    has_times = layout.all_of("period", "hours", "hours_utc") or any(
        column.period for column in layout.columns
    )
    others = dict(texts)
    for place, text in {"The sheet's name": table.sheet or "", **texts}.items():
        long_words = " ".join(word for word in tokens(text) if len(word) > 2)
        times = mentions(long_words, "day", "night")
        if (
            mentions(text, "closed", "planned")
            or (len(times) == 1 and not has_times)
            or (names_drm(text) and not layout.all_of("modulation"))
            or (mentions(text, "sky_wave") and not layout.all_of("sky_wave_service"))
            or (split_reference(text)[0] and not layout.all_of("emrp", "cmf"))
        ):
            yield Note(
                "title-unread",
                f'{place}, "{text[:80]}", is not read. If it says when the stations are on the '
                "air, what they send or what their powers are, say so in the columns.",
            )
            others.pop(place, None)
    yield from unread_remarks(others.values(), "A title changes no station.", "minor")


def about_status(layout: Layout, rows: Sequence[Row]) -> Iterator[Note]:
    for column in layout.columns:
        if not (marks_of := _reader(layout, column)):
            continue
        texts = list(map(as_text, column.cells(rows)))
        marks = {t: found for t in set(texts) if (found := marks_of(t)) and not is_blank(t)}
        for mark, warning in _WARNINGS.items() if marks else ():
            marked = {text for text, found in marks.items() if mark in found}
            if numbers := [str(n) for (n, _), t in zip(rows, texts, strict=True) if t in marked]:
                count = counted(len(numbers), "row")
                text = f'"{column.label}" marks {count} {warning.format(some(numbers, 10))}'
                yield Note("marked-" + mark.replace("_", "-"), text)


def about_drm_in_names(layout: Layout, rows: Sequence[Row]) -> Iterator[Note]:
    for column in () if layout.all_of("modulation") else layout.all_of("name"):
        names = zip(rows, map(as_text, column.cells(rows)), strict=True)
        if numbers := [str(number) for (number, _), name in names if names_drm(name)]:
            yield Note(
                "marked-drm",
                f'"{column.label}" marks {counted(len(numbers), "row")} as DRM: '
                f'{some(numbers, 10)}. They count as AM. Give it in a column "Modulation".',
            )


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
        return _after_the_name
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
    known = {"beamed"} if layout.all_of("directivity") else set()
    # "Daytime only" limits the rows that say yes, but "Night" does not.
    asked = set() if mentions(column.heading, "night_figure") else {"part_time"}
    asked &= mentions(column.heading, "part_time")
    return lambda text: asked if meaning_of(text, "yes") else _unless_a_name(text) - known


def _in_words(text: str) -> set[str]:
    found = mentions(text, *_WARNINGS)
    return found - {"beamed"} if _NOT_BEAMED.search(text) else found


def _after_the_name(name: str) -> set[str]:
    found: set[str] = set()
    if "(" in name or "[" in name:
        found = _in_words(" ".join(re.findall(r"[(\[]([^)\]]*)", name)))
    for part in _PARTING.split(name)[1:]:
        found |= _unless_a_name(part)
    return found


def _unless_a_name(text: str) -> set[str]:
    """Words in capitals are a name, such as Winter Hill, and two letters are a code."""
    if text[:1].isdigit():
        return set()
    if meaning_of(text, "beamed") or (len(text) > 3 and meaning_of(text, "directional")):
        return {"beamed"}
    is_prose = not any(word[0].isupper() for word in text.split()[1:])
    is_plain = len(text) > 2 and (is_prose or meaning_of(text, *_WARNINGS))
    return _in_words(text) if is_plain else set()
