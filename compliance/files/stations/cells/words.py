"""Reads cells that hold words: names, networks and antennas."""

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter

from compliance.errors import InputError
from compliance.files.tables.read import ESCAPED, as_text
from compliance.files.values.numbers import figure
from compliance.files.values.units import unit_key
from compliance.files.values.vocabulary import folded, meaning_of, tokens, words
from compliance.model.antenna import Antenna
from compliance.model.stations.station_list import Cell
from compliance.model.validation import problem_with
from compliance.notes import Mend

Key = TypeVar("Key", bound=Hashable)

_ANTENNA: TypeAdapter[Antenna] = TypeAdapter(Antenna)


def each(read: Callable[[Key], Any], cells: Sequence[Key]) -> list[Any]:
    """Each cell's value, or the `ValueError` that stands for it. Equal cells are read once."""
    values = by_cell(read, cells)
    return [values[cell] for cell in cells]


def by_cell(read: Callable[[Key], Any], cells: Iterable[Key]) -> dict[Key, Any]:
    """The value of each distinct cell, or the `ValueError` that stands for it."""
    values: dict[Key, Any] = dict.fromkeys(cells)
    for cell in values:
        try:
            values[cell] = read(cell)
        except ValueError as error:
            values[cell] = error.with_traceback(None)
    return values


def is_blank(cell: Cell) -> bool:
    if not isinstance(cell, str) or cell[:1].isdigit():
        return False
    return not folded(cell) or meaning_of(cell, "nothing") is not None


def is_sign(text: str) -> bool:
    """Such as a star or a dagger, which marks its row. A dash or a question mark does not."""
    return bool(text.strip("-–—−./? ")) and not folded(text)


def unescaped(text: str) -> str:
    return text[1:] if text.startswith("'") and ESCAPED.match(text, 1) else text


def network(cell: Cell) -> str | None:
    """A list may name the network, or only say that there is one."""
    if is_sign(as_text(cell)):
        raise ValueError("a sign may mean yes or no. Write the network's name, yes or no.")
    answer = meaning_of(as_text(cell), "yes", "no")
    if is_blank(cell) or answer == "no" or _denies_a_network(as_text(cell)):
        return None
    return "synchronised" if answer else as_text(cell)


def _denies_a_network(text: str) -> bool:
    """As "not synchronised", "asynchron" and "independent" do."""
    first, *rest = tokens(text) or [""]
    denies = meaning_of(first, "no", "nothing", "negation") and len(first) > 1
    return bool(
        (denies and not any(len(word) == 1 or re.search(r"\d", word) for word in rest))
        or re.match(r"(?:un|a|as|non|des?)s[yi]nc", first)
        or meaning_of(text, "unsynchronised")
    )


def antenna(cell: Cell) -> Any:
    """An antenna, or just "omnidirectional" or "directional", or None."""
    text = as_text(cell)
    if is_blank(cell):
        return None
    if found := meaning_of(text, "omnidirectional", "directional"):
        return found
    try:
        height = figure(text)
    except ValueError:
        text = text if "{" in text else re.sub(r"(?<=\d),(?=\d\d?\D|\d{3}wl)", ".", text)
    else:
        if (unit := unit_key(height.unit)) in ("m", "wavelengths"):
            size = height.value("comma" if "," in text else "point")
            text = f"vertical:{size}{'m' if unit == 'm' else 'wl'}"
    try:
        return _ANTENNA.validate_python(text)
    except ValueError as error:
        if ":" in text:
            raise ValueError(problem_with(error)) from None
        raise InputError(
            "this name of an antenna is not known. Write omnidirectional, directional, "
            "vertical:96m or the like.",
            Mend("ignore-column"),
        ) from None


def directivity(cell: Cell, *, asks_if_omnidirectional: bool = False) -> str | None:
    if is_blank(cell) and not is_sign(as_text(cell)):
        return None
    if found := meaning_of(as_text(cell), "omnidirectional", "directional", "no", "yes"):
        if found not in ("yes", "no"):
            return found
        return "omnidirectional" if (found == "yes") == asks_if_omnidirectional else "directional"
    raise ValueError("this says neither omnidirectional (ND) nor directional (DA). Write one.")


def azimuth(cell: Cell, *, answers: bool = False) -> str | None:
    """A direction of maximum radiation tells only that there is one.

    In a column of `answers`, yes or no, N and NO are no points of the compass.
    """
    text = as_text(cell)
    is_no = meaning_of(text, "no") and (answers or text not in ("N", "NO"))
    is_point = not (is_blank(cell) or is_no) and _compass().fullmatch(folded(text))
    if is_point or re.fullmatch(r"\d[\d.,°/; -]*", text):
        return "directional"
    return directivity(cell)


@cache
def _compass() -> re.Pattern[str]:
    """One or more points, as in NE, WSW, Nordost or NW/SE."""
    sides = {"o", *(word for side in ("north", "south", "east", "west") for word in words(side))}
    return re.compile(f"(?:{'|'.join(sorted(sides))}){{1,8}}")
