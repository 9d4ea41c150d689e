"""Reads a number as people write it: with either decimal mark, grouped digits and a unit."""

import math
import re
from typing import Literal, NamedTuple

from compliance.model.stations.station_list import Cell

Mark = Literal["point", "comma"]

_FULL_WIDTH = {ord(sign) + 0xFEE0: ord(sign) for sign in "0123456789+-.,"}
SIGNS = str.maketrans("−–\u00a0\u202f\u2009’´`", "--   '''") | _FULL_WIDTH
_NUMBER = re.compile(r"([-+]?) ?([\d.,' ]*\d[.,]?)([eE][-+]?\d{1,3})? *(\D*)", re.ASCII)
_FORMS: dict[Mark, re.Pattern[str]] = {
    "point": re.compile(r"(\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\2\d{3})*)(?:\.(\d*))?"),
    "comma": re.compile(r"(\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\2\d{3})*)(?:,(\d*))?"),
}


class Figure(NamedTuple):
    """The value under each decimal mark; None where the text cannot be read with that mark."""

    point: float | None
    comma: float | None
    unit: str

    @property
    def is_ambiguous(self) -> bool:
        return None not in (self.point, self.comma) and self.point != self.comma

    @property
    def proves(self) -> Mark | None:
        return "point" if self.comma is None else "comma" if self.point is None else None

    def value(self, mark: Mark) -> float:
        """`mark` decides only where the text leaves doubt."""
        value = self.point if (self.proves or mark) == "point" else self.comma
        assert value is not None
        return value


def figure(cell: Cell) -> Figure:
    """Raises `ValueError` for anything but one finite number, perhaps with a word after it."""
    if not isinstance(cell, str):
        found = Figure(cell, cell, "")
    elif match := _NUMBER.fullmatch(cell.translate(SIGNS).strip()):
        sign, digits, exponent, unit = match.groups("")
        point, comma = (_value(sign, form.fullmatch(digits), exponent) for form in _FORMS.values())
        found = Figure(point, comma, unit)
    else:
        found = Figure(None, None, "")
    if found[:2] == (None, None) or not math.isfinite(found.value("point")):
        raise ValueError("this is not a number. Write one figure, as in 1562 or 0.5.")
    return found


def _value(sign: str, match: re.Match[str] | None, exponent: str) -> float | None:
    if match is None:
        return None
    whole, grouping, decimals = match.groups("")
    return float(f"{sign}{whole.replace(grouping, '')}.{decimals}{exponent}")
