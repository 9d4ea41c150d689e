"""Reads a list's coordinates, in one column or several."""

from collections.abc import Sequence
from typing import Any

from compliance.errors import InputError
from compliance.files.stations.cells.countries import likely_countries
from compliance.files.stations.cells.marks import unmarked
from compliance.files.stations.cells.packed import unpacked
from compliance.files.stations.cells.unsigned import offer_hemispheres
from compliance.files.stations.cells.words import each, is_blank
from compliance.files.stations.columns.headings import GRID, SITE
from compliance.files.stations.columns.layout import Column, Layout, Row
from compliance.files.tables.cells import count_figures
from compliance.files.tables.read import as_text
from compliance.files.values import coordinates, grids
from compliance.files.values.coordinates import CoordinateError
from compliance.files.values.grids import GridPoint
from compliance.files.values.vocabulary import meaning_of, tokens, vocabulary
from compliance.model.stations.station_list import Mapping
from compliance.model.wording import listed, site
from compliance.notes import Mend, Note
from compliance.radio.earth.geodesy import Position

# The hemisphere that a heading names, and the one that a minus sign then means.
_LETTERS = {"south": ("S", "N"), "west": ("W", "E"), "?": ("O", "")}


def read_sites(
    layout: Layout, rows: Sequence[Row], mapping: Mapping
) -> dict[str | None, list[Any]]:
    """By time of day, for each row a `Position` or a `CoordinateError`.

    A time of day has None where its cells are empty, and the general site then counts.
    """
    countries = likely_countries(layout, rows, mapping)
    sites: dict[str | None, list[Any]] = {}
    for period in (None, "day", "night"):
        if columns := [c for name in SITE for c in layout.all_of(name) if c.period == period]:
            sites[period] = _sites(layout, columns, rows, countries, mapping.o_means)
    empty = CoordinateError("latitude", "it is empty. Fill it in.")
    sites[None] = [next(filter(None, found), empty) for found in zip(*sites.values(), strict=True)]
    return sites


def _sites(
    layout: Layout,
    columns: Sequence[Column],
    rows: Sequence[Row],
    countries: Sequence[str | None],
    o_means: str | None,
) -> list[Any]:
    texts = [_texts(column, rows) for column in columns]
    o_means = o_means or _meaning_of_o(layout, columns[-1], texts[-1])
    forms = {column.meaning.unit for column in columns if column.meaning}
    if any({"easting", "northing"} & set(tokens(column.heading)) for column in columns):
        forms.add(GRID)

    def read(row: tuple[tuple[str, ...], str | None]) -> Position | GridPoint | None:
        cells, country = row
        if all(map(_is_empty, cells)):
            return None
        if not all(cells):
            raise CoordinateError(
                "longitude" if cells[0] else "latitude", "it is empty. Fill it in."
            )
        point = grids.point(cells, country=country, in_metres=GRID in forms)
        return point or _in_degrees(cells, forms, o_means)

    cells = list(zip(*texts, strict=True))
    sites = each(read, list(zip(cells, countries, strict=True)))
    if points := dict.fromkeys(found for found in sites if isinstance(found, GridPoint)):
        place = f'{layout.table.place}, "{columns[0].label}"'
        converted = {point: grids.position(point, place=place) for point in points}
        names = listed(sorted({point.grid.name for point in points}))
        columns[0].warn("grid-converted", f"is read as {names}, and converted to WGS 84.")
        sites = [converted[found] if isinstance(found, GridPoint) else found for found in sites]
    else:
        offer_hemispheres(columns, cells, sites, countries)
    for written, found in zip(cells, sites, strict=True):
        if isinstance(found, Position):
            shown = site(*found, decimals=4)
            for column, text, half in zip(
                columns, written, shown.split(" ", len(columns) - 1), strict=True
            ):
                column.note = f"{text} is {half}"
            break
    return sites


def _is_empty(text: str) -> bool:
    """A dash says that there is no such site, but a question mark that it is not known."""
    return is_blank(text) and "?" not in text and not meaning_of(text, "not_known")


def _in_degrees(cells: tuple[str, ...], forms: set[str | None], o_means: str | None) -> Position:
    try:
        if len(cells) == 1:
            first = "longitude_first" in forms
            found = coordinates.pair(*cells, longitude_first=first, o_means=o_means)
        else:
            found = coordinates.position(*cells, o_means=o_means)
    except CoordinateError:
        grids.refuse_metres(cells)
        raise
    if found == (0, 0):
        raise CoordinateError(None, "0° 0° stands for no site at all. Give the site.")
    if len(cells) == 1 and not coordinates.hemispheres(*cells):
        north, east = found
        return Position(
            -abs(north) if forms & {"south", "south_west"} else north,
            -abs(east) if forms & {"west", "south_west"} else east,
        )
    return found


def site_cautions(sites: Sequence[Position]) -> list[Note]:
    """Forms that read as decimal degrees, but may be something else."""
    angles = {abs(angle) for position in sites[:2000] for angle in position}
    if len(angles) >= 4 and all(angle.is_integer() for angle in angles):
        text = "All coordinates are whole degrees. Check that no column of minutes was ignored."
        return [Note("whole-degrees", text)]
    digits = [f"{angle % 1:.6f}"[2:] for angle in angles]
    if len(angles) >= 20 and all(d[0] < "6" and d[2] < "6" and d[4:] == "00" for d in digits):
        text = (
            "No coordinate has decimals of .60 or more. If they are minutes and seconds, as in "
            "47.1122 for 47°11'22\", add DMS to their headings and import the list again."
        )
        return [Note("packed-degrees", text)]
    return []


def _texts(column: Column, rows: Sequence[Row]) -> list[str]:
    """Each cell with its minutes, seconds and hemisphere, from wherever they stand."""
    texts = [cell if isinstance(cell, str) else _digits(cell) for cell in unmarked(column, rows)]
    if not any(count_figures(list(helper.filled(rows))) for helper in column.helpers):
        texts = unpacked(column, texts)
    for helper in column.helpers:
        parts = map(as_text, helper.cells(rows))
        texts = [
            f"{text} {part or 0}" if text else "" for text, part in zip(texts, parts, strict=True)
        ]
    if not column.meaning or column.kind == "coordinates" or column.meaning.unit not in _LETTERS:
        return texts
    letter, opposite = _LETTERS[column.meaning.unit]
    negative = ("-", "−")
    told = column.rank < 0 or "+" in column.heading
    if not told and all(text.startswith(negative) for text in texts if text):
        column.meaning = column.meaning._replace(unit=None)  # the signs say what the heading says
        return texts

    def completed(text: str) -> str:
        if not text or coordinates.hemispheres(text):
            return text
        if text.startswith(negative):
            return text[1:] + opposite if opposite else text
        return text + letter

    return list(map(completed, texts))


def _digits(number: float) -> str:
    return f"{number:.10f}".rstrip("0").removesuffix(".")


def _meaning_of_o(layout: Layout, column: Column, texts: list[str]) -> str | None:
    """Ost or ouest: by the column's other letter and by the language of the headings."""
    suspects = [text for text in set(texts) if "O" in text or "o" in text]
    if not any("O" in coordinates.hemispheres(text) for text in suspects):
        return None
    letters = {letter for text in set(texts) for letter in coordinates.hemispheres(text)}
    votes = {side for letter, side in (("W", "east"), ("E", "west")) if letter in letters}
    languages = {language for c in layout.columns if c.meaning for language in _language(c.heading)}
    votes |= {"east" if language == "de" else "west" for language in languages}
    if len(votes) != 1:
        raise InputError(
            f'{layout.table.place}, "{column.label}": O is east in German, and west in French, '
            "Italian, Spanish and Portuguese.",
            Mend("name-o"),
        )
    return votes.pop()


def _language(heading: str) -> set[str]:
    """The languages that a heading may be in; none if English is one of them."""
    words = set(tokens(heading))
    found = {
        language
        for field in ("frequency", "latitude", "longitude", "coordinates", "power")
        for language, spellings in vocabulary()["headings"][field].items()
        if any(set(tokens(spelling)) <= words for spelling in spellings)
    }
    return set() if "en" in found else found
