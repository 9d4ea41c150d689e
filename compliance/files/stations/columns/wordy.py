"""Guesses at headings that are not known in every word, for what a list cannot do without.

The words that say nothing of the quantity, its unit or its time of day are dropped, and the rest
is read like any other heading.
"""

import re
from collections.abc import Collection, Mapping
from functools import cache

from compliance.files.stations.columns.headings import (
    AXES,
    GRID,
    POWERS,
    SITE,
    Meaning,
    interpret,
    synonyms,
)
from compliance.files.stations.columns.radiated import split_reference
from compliance.files.values.footnotes import without_mark
from compliance.files.values.units import UNITS, unit_key
from compliance.files.values.vocabulary import meaning_of, tokens, vocabulary, words

_LONGEST_HEADING = 200
_LONGEST_PHRASE = 6
_SHORTEST_STEM = 8
"""Of a compound, such as Betriebsfrequenz."""
_YEAR = re.compile(r"(?:19|20)\d\d")
_OF_ANGLES = ("degrees", "minutes", "seconds", "north", "south", "east", "west")


def guesses(unread: Mapping[int, str], known: Collection[str]) -> dict[int, Meaning]:
    """By column, for the fields that are not `known` and that only one column could give."""
    sites = ("coordinates",) if "coordinates" in known or set(AXES) <= set(known) else ()
    lacking = {"frequency", *POWERS, *SITE} - set(known)
    lacking -= set(POWERS if set(POWERS) & set(known) else ()) | set(SITE if sites else ())
    if not lacking:
        return {}
    found = {n: m for n, heading in unread.items() if (m := _guess(heading)) and m.field in lacking}
    slots = [_slot(meaning) for meaning in found.values()]
    return {n: meaning for n, meaning in found.items() if slots.count(_slot(meaning)) == 1}


def _slot(meaning: Meaning) -> tuple[str | None, ...]:
    """Columns of one slot compete."""
    part = meaning.unit if meaning.unit in ("minutes", "seconds") else None
    return meaning.field, meaning.period, part


def _guess(heading: str) -> Meaning | None:
    if len(heading) > _LONGEST_HEADING or re.search(r"\bmW\b", heading):
        return None
    sense, rest = split_reference(without_mark(heading))
    parts = [part for word in tokens(rest) for part in _uncompounded(word)]
    if any(map(_is_not_emitted, parts)):
        return None
    if not sense and (grid := _of_a_grid(parts)):
        return grid
    phrases, others = _quantities(parts)
    if sense:
        phrases = [sense, *(p for p in phrases if synonyms()[p].field not in ("power", "emrp"))]
    if len({synonyms()[phrase].field for phrase in phrases}) != 1:
        return None
    field = synonyms()[phrases[0]].field
    period = [word for word in others if len(word) > 2 and meaning_of(word, "day", "night")]
    units = {unit for word in others if (unit := unit_key(word))}
    if field in SITE:
        sides = [word for word in others if meaning_of(word, *_OF_ANGLES)]
        return None if units - {"deg"} else interpret(" ".join([*period, phrases[0], *sides]))
    if not re.search(r"[(\[]\s*MW\s*[)\]]", heading):
        units.discard("mw")  # medium wave
    if len(units) != 1 or not units <= UNITS[field].keys():
        return None
    if any(re.search(r"\d", word) and not _YEAR.fullmatch(word) for word in others):
        return None  # as in "x 100 W"
    if field == "power" and _of_radiation().intersection(others):
        return None
    return interpret(" ".join([*period, phrases[0], *units]))


def _quantities(parts: list[str]) -> tuple[list[str], list[str]]:
    """The longest phrases that name a needed field, run together, and the other words."""
    phrases, others = [], []
    while parts:
        for length in range(min(_LONGEST_PHRASE, len(parts)), 0, -1):
            phrase = "".join(parts[:length])
            meaning = synonyms().get(phrase)
            # Short ones are other words too, such as "long" and "par".
            is_plain = len(phrase) > 4 or phrase in ("freq", "lat", "lon", "cmf", "pwr")
            if meaning and is_plain and meaning.field in ("frequency", *POWERS, *SITE):
                phrases.append(phrase)
                break
        else:
            others.append(parts[0])
        parts = parts[length:]
    return phrases, others


def _uncompounded(word: str) -> list[str]:
    if word not in synonyms():
        for cut in range(3, len(word) - _SHORTEST_STEM + 1):
            if word[cut:] in synonyms():
                return [word[:cut], word[cut:]]
    return [word]


def _is_not_emitted(word: str) -> bool:
    stems = () if unit_key(word) else words("not_emitted")
    return word in stems or any(word[:length] in stems for length in range(4, len(word)))


@cache
def _of_radiation() -> frozenset[str]:
    """The words that make a radiated power of a power, wherever they stand."""
    headings = vocabulary()["headings"]
    spellings = [
        spelling
        for sense in headings["emrp"]["ranks"]
        for language in headings["emrp"][sense].values()
        for spelling in language
    ]
    found = {word for spelling in spellings for word in tokens(spelling) if len(word) > 3}
    return frozenset(found)


def _of_a_grid(parts: list[str]) -> Meaning | None:
    """A heading such as "Easting (m)", "X LV95" or "Grid reference"."""
    named = [word for word in parts if meaning_of(word, "grid")]
    rest = [word for word in parts if word not in (*named, "m") and not _is_coordinates(word)]
    if len(rest) == 1 and (axis := meaning_of(rest[0], "easting", "northing")):
        return Meaning("longitude" if axis == "easting" else "latitude", GRID)
    return Meaning("coordinates") if named else None


def _is_coordinates(word: str) -> bool:
    return word in synonyms() and synonyms()[word].field == "coordinates"
