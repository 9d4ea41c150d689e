"""Recognises Swiss and British grid coordinates, and converts them with pyproj."""

import re
from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from compliance.errors import InputError
from compliance.files.values.coordinates import CoordinateError
from compliance.files.values.numbers import SIGNS, figure
from compliance.notes import Mend
from compliance.radio.earth.geodesy import Position

if TYPE_CHECKING:
    from pyproj import Transformer


class Grid(NamedTuple):
    name: str
    epsg: int
    countries: tuple[str, ...]
    eastings_km: tuple[int, int]
    northings_km: tuple[int, int]


class GridPoint(NamedTuple):
    grid: Grid
    easting_m: float
    northing_m: float

    @property
    def is_on_grid(self) -> bool:
        (west, east), (south, north) = self.grid.eastings_km, self.grid.northings_km
        return west <= self.easting_m / 1000 <= east and south <= self.northing_m / 1000 <= north


LV95 = Grid("Swiss grid coordinates (LV95)", 2056, ("SUI", "LIE"), (2480, 2840), (1070, 1300))
LV03 = Grid("Swiss grid coordinates (LV03)", 21781, ("SUI", "LIE"), (480, 840), (70, 300))
BRITISH = Grid("British grid coordinates", 27700, ("G",), (0, 700), (0, 1300))
GRIDS = (LV95, LV03, BRITISH)

_REFERENCE = re.compile(r"([HNOST])([A-HJ-Z]) ?(\d{4,10}|\d{2,5} \d{2,5})")
_LETTERS = "ABCDEFGHJKLMNOPQRSTUVWXYZ"
_METRES = re.compile(
    r"(?<![\d.,'])(?:\d{5,8}|\d{1,3}(?:[' ]\d{3}){1,2})(?:[.,]\d{1,4}(?!\d))?(?!\d)"
)
_LABEL = re.compile(r"\b(?:[XY] ?[:=]? ?|[EN] ?[:=]? ?(?=[12][' ]?\d{3}[' ]?\d{3}\b))")
"""E and N name a grid's axes only before seven digits, which no latitude has."""
_LARGEST_ANGLE = 1_800_000
"""180°, written as DDDMMSS."""
_UNREAD = (
    "these look like the metres of a grid, such as UTM. Only the Swiss and British grids are "
    "read, for sites in those countries. Give the latitude and longitude."
)


def point(cells: Sequence[str], *, country: str | None, in_metres: bool) -> GridPoint | None:
    """The point that one cell, or a northing and an easting, give; None if they may be angles.

    `in_metres` says that the headings rule out angles.
    """
    if len(cells) == 1 and (reference := _REFERENCE.fullmatch(cells[0].upper())):
        return _british(*reference.groups())
    if metres := _metres(cells):
        northing, easting = metres
        # The Swiss write either first, and no angle in Switzerland has such digits.
        points = [GridPoint(grid, max(metres), min(metres)) for grid in (LV95, LV03)]
        points += [GridPoint(BRITISH, easting, northing)] if in_metres else []
        for found in points:
            if found.is_on_grid and (country in found.grid.countries or found.grid is LV95):
                return found
    if in_metres:
        raise CoordinateError(
            None,
            _UNREAD
            if metres
            else "these are not the metres of a grid. If they are degrees, head the columns "
            "Latitude and Longitude.",
        )
    return None


def refuse_metres(cells: Sequence[str]) -> None:
    """For cells that are no angles: raises `CoordinateError` if a grid may be the cause."""
    if (metres := _metres(cells)) and (
        max(metres) > _LARGEST_ANGLE or GridPoint(LV03, max(metres), min(metres)).is_on_grid
    ):
        raise CoordinateError(None, _UNREAD)


def position(found: GridPoint, *, place: str) -> Position:
    """In WGS 84, to a few metres."""
    try:
        transformer = _transformer(found.grid.epsg)
    except ImportError:
        raise InputError(
            f"{place} holds {found.grid.name}, and converting them needs pyproj. Give the "
            "latitude and longitude, or have it installed.",
            Mend("install-grids"),
        ) from None
    longitude, latitude = transformer.transform(found.easting_m, found.northing_m)
    # Finer digits differ between versions of PROJ, and would show as changes.
    return Position(round(latitude, 5), round(longitude, 5))


@cache
def _transformer(epsg: int) -> "Transformer":
    from pyproj import Transformer

    return Transformer.from_crs(epsg, 4326, always_xy=True)


def _metres(cells: Sequence[str]) -> tuple[float, float] | None:
    """Two large figures with nothing beside them."""
    if "." in cells[0][:3]:  # decimal degrees, as in the bulk of long lists
        return None
    text = ";".join(cells).translate(SIGNS)
    text = _LABEL.sub("", text)
    if re.fullmatch(r"[1-9]\d\d\.\d{3}[ ;/]+[1-9]\d\d\.\d{3}", text):  # in kilometres
        text = text.replace(".", "")
    if len(cells) == 1 and len(groups := text.split()) in (4, 6) and "".join(groups).isdigit():
        half = len(groups) // 2
        text = f"{' '.join(groups[:half])};{' '.join(groups[half:])}"
    text = re.sub(r",(?=\d{5})", ";", text)
    if len(found := _METRES.findall(text)) != 2 or _METRES.sub("", text).strip(" ,;/|()"):
        return None
    one, other = (figure(number).value("comma" if "," in number else "point") for number in found)
    return one, other


def _british(major: str, minor: str, digits: str) -> GridPoint:
    """The middle of the square. Each letter counts from the north-west of a block of 5 by 5."""
    run = digits.replace(" ", "")
    half = len(run) // 2
    (row, column), (subrow, subcolumn) = (divmod(_LETTERS.index(c), 5) for c in (major, minor))
    side_m = 10 ** (5 - half)
    found = GridPoint(
        BRITISH,
        ((column - 2) * 5 + subcolumn) * 100_000 + (int(run[:half]) + 0.5) * side_m,
        (19 - row * 5 - subrow) * 100_000 + (int(run[half:]) + 0.5) * side_m,
    )
    if len(run) % 2 or digits.find(" ") not in (-1, half) or not found.is_on_grid:
        raise CoordinateError(None, "this is no British grid reference. Write it as in TM450494.")
    return found
