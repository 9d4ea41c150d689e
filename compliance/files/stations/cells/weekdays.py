"""Reads the days of the week, by name or by number. In the results, 0 is Monday."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cache

from compliance.files.stations.cells.words import is_blank
from compliance.files.values.vocabulary import folded, meaning_of, vocabulary

ALL_WEEK = frozenset(range(7))
_DAY_ONE = {"sunday_first": 6, "monday_first": 0}
NUMBERINGS = tuple(_DAY_ONE)
_HOW = "Write them as in Mon-Fri, Sat Sun or 1234567."


def split_numbering(heading: str) -> tuple[str | None, str]:
    """The numbering that a heading gives, as in "Days (1 = Sunday)", and the rest of it."""
    key = re.compile(r"([17]) ?[=:] ?([^\W\d_]+)")
    if match := key.search(heading):
        days = {names.get(folded(match[2])) for names in _names().values()}
        for numbering, first in _DAY_ONE.items():
            if (first + int(match[1]) - 1) % 7 in days:
                return numbering, key.sub(" ", heading)
    return None, heading


def day_numbers(text: str) -> set[int] | None:
    """Those of 1234567, .23456., 1-5 or 1,3,5; None for anything else."""
    text = re.sub(r"^0(?=[.,])", "", text)  # what a spreadsheet makes of .234567
    in_places = len(text) == 7 and all(c in f"{n}.-_ " for n, c in enumerate(text, start=1))
    if not in_places:
        text = re.sub(r"([1-7]) ?[-–] ?([1-7])", _spelled_out, text)
    numbers = [int(c) for c in text if c in "1234567"]
    if numbers and re.fullmatch(r"[-1-7.,;/_ +]+", text) and len(set(numbers)) == len(numbers):
        return set(numbers)
    return None


def _spelled_out(ends: re.Match[str]) -> str:
    return "".join(str(day + 1) for day in _from_to(int(ends[1]) - 1, int(ends[2]) - 1))


def _from_to(first: int, last: int) -> list[int]:
    return [(first + n) % 7 for n in range((last - first) % 7 + 1)]


def languages_of(texts: Iterable[str]) -> Counter[str]:
    """How many of the texts each language can read."""
    return Counter(tongue for text in texts for tongue in _names() if _by_name(text, tongue))


def weekdays(text: str, *, numbering: str, languages: Counter[str]) -> frozenset[int]:
    """The column's language tells Dienstag from dimanche, and Donnerstag from domingo."""
    if numbers := day_numbers(text):
        return frozenset((_DAY_ONE[numbering] + n - 1) % 7 for n in numbers)
    if is_blank(text) or meaning_of(text, "every_day"):
        return ALL_WEEK
    read = {tongue: days for tongue in _names() if (days := _by_name(text, tongue))}
    if not read:
        raise ValueError(f"these are no days of the week. {_HOW}")
    most = max(languages[tongue] for tongue in read)
    likeliest = {days for tongue, days in read.items() if languages[tongue] == most}
    if len(likeliest) > 1:
        raise ValueError("this is another day in another language. Write its name in full.")
    return likeliest.pop()


def _by_name(text: str, language: str) -> frozenset[int]:
    """Empty unless every word is a day in that language."""
    names, days = _names()[language], set()
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text.replace(".", " "))
    text = re.sub(r"(?i)[- ]feira", "", text)
    text = re.sub(r" *[-–—] *| +(?:to|bis|à|a|al|au) +", "-", text)
    text = re.sub(r"(?i)^(?:from|von|du|de|dal) +", "", text)
    for part in re.split(r" (?:and|und|et|e|y) |[\s,;/+&]+", text.strip()):
        ends = [folded(end) for end in part.split("-")]
        if len(ends) > 2 or not names.keys() >= set(ends):
            return frozenset()
        days.update(_from_to(names[ends[0]], names[ends[-1]]))
    return frozenset(days)


@cache
def _names() -> dict[str, dict[str, int]]:
    """By language, the day that each name or beginning of one stands for."""
    return {
        language: {
            folded(name[:length]): day
            for day, name in enumerate(names)
            for length in range(2, len(name) + 1)
            if sum(other.startswith(name[:length]) for other in names) == 1
        }
        for language, names in vocabulary()["weekdays"].items()
    }
