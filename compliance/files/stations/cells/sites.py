"""Reads a list's coordinates, in one column or several."""

import re
from collections.abc import Sequence
from typing import Any

from compliance.errors import InputError
from compliance.files.stations.cells.words import each
from compliance.files.stations.columns.layout import Column, Layout, Row
from compliance.files.tables.read import as_text
from compliance.files.values import coordinates
from compliance.files.values.coordinates import CoordinateError
from compliance.files.values.vocabulary import tokens, vocabulary
from compliance.model.wording import site
from compliance.radio.earth.geodesy import Position

# The hemisphere that a heading names, and the one that a minus sign then means.
_LETTERS = {"south": ("S", "N"), "west": ("W", "E"), "?": ("O", "")}
_PACKED = re.compile(r"^(-?\d{1,3})[.,](\d\d?)(\d{0,2})( ?[NSEWO]?)$")  # 46.3921 for 46°39'21"


def read_sites(layout: Layout, rows: Sequence[Row], o_means: str | None) -> list[Any]:
    """For each row a `Position` or a `CoordinateError`."""
    columns = layout.all_of("coordinates") or [
        *layout.all_of("latitude"),
        *layout.all_of("longitude"),
    ]
    texts = [_texts(column, rows) for column in columns]
    o_means = o_means or _meaning_of_o(layout, columns[-1], texts[-1])
    longitude_first = bool(columns[0].meaning and columns[0].meaning.unit == "longitude_first")

    def read(cells: tuple[str, ...]) -> Position:
        if not all(cells):
            raise CoordinateError(
                "longitude" if cells[0] else "latitude", "it is empty. Fill it in."
            )
        if len(cells) == 1:
            found = coordinates.pair(*cells, longitude_first=longitude_first, o_means=o_means)
        else:
            found = coordinates.position(*cells, o_means=o_means)
        if found == (0, 0):
            raise CoordinateError(None, "0° 0° stands for no site at all. Give the site.")
        return found

    cells = list(zip(*texts, strict=True))
    sites = each(read, cells)
    for written, found in zip(cells, sites, strict=True):
        if isinstance(found, Position):
            shown = site(*found, decimals=4)
            for column, text, half in zip(
                columns, written, shown.split(" ", len(columns) - 1), strict=True
            ):
                column.note = f"{text} is {half}"
            break
    return sites


def site_cautions(sites: Sequence[Position]) -> list[str]:
    """Forms that read as decimal degrees, but may be something else."""
    angles = {abs(angle) for position in sites[:2000] for angle in position}
    if len(angles) >= 4 and all(angle.is_integer() for angle in angles):
        return ["All coordinates are whole degrees. Check that no column of minutes was ignored."]
    digits = [f"{angle % 1:.6f}"[2:] for angle in angles]
    if len(angles) >= 20 and all(d[0] < "6" and d[2] < "6" and d[4:] == "00" for d in digits):
        return [
            "No coordinate has decimals of .60 or more. If they are minutes and seconds, as in "
            "47.1122 for 47°11'22\", add DMS to their headings and import the list again."
        ]
    return []


def _texts(column: Column, rows: Sequence[Row]) -> list[str]:
    """Each cell with its minutes, seconds and hemisphere, from wherever they stand."""
    texts = [cell if isinstance(cell, str) else _digits(cell) for cell in column.cells(rows)]
    if not column.helpers and re.search(r"(?i)\bdms\b|mm\W?ss", column.heading):
        packed = [_PACKED.fullmatch(text) for text in texts if text]
        if all(match and match[2] < "6" and match[3] < "6" for match in packed):
            texts = [_PACKED.sub(lambda m: f"{m[1]} {m[2]:0<2} {m[3]:0<2}{m[4]}", t) for t in texts]
    for helper in column.helpers:
        parts = map(as_text, helper.cells(rows))
        texts = [
            f"{text} {part or 0}" if text else "" for text, part in zip(texts, parts, strict=True)
        ]
    if not column.meaning or column.meaning.unit not in _LETTERS:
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
            "Italian and Spanish. Add --o-means east or --o-means west."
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
