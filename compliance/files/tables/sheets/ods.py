"""The looks of an ods workbook, which keeps the text that each cell shows beside its value."""

import re
import zipfile
from collections.abc import Callable, Iterator
from itertools import product
from xml.etree.ElementTree import Element, fromstring, iterparse

from compliance.files.tables.cells import UNSAVED, error_cell, exported
from compliance.files.tables.sheets.formats import MEANINGFUL, hemisphere, plain
from compliance.files.tables.sheets.looks import Font, Looks, Place
from compliance.files.values.numbers import figure
from compliance.model.stations.station_list import Cell

_TABLE, _OFFICE, _STYLE, _TEXT, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "office", "style", "text", "datastyle")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_DURATION = re.compile(r"(-?)PT(\d+)H(\d+)M([\d.]+)S")
_LAST_COLUMN = 2**14


class Ods:
    def __init__(self, archive: zipfile.ZipFile, check_extent: Callable[[int, int], None]) -> None:
        """`check_extent` is told how many rows hold anything, and how many cells they span."""
        self._styles: dict[str | None, Element] = {}
        self._sheets: dict[str | None, Looks] = {}
        self._has_scales = False
        if "styles.xml" in archive.namelist():
            for element in fromstring(archive.read("styles.xml")).iter():
                self._add_style(element)
        looks, row, filled, width = Looks(), 0, 0, 0
        columns: list[str | None] = []
        with archive.open("content.xml") as content:
            for _, element in iterparse(content):
                if element.tag == f"{_TABLE}table-row":
                    rows = range(row, row + _count(element, "rows-repeated"))
                    if cells := list(_filled_cells(element)):
                        filled, width = filled + len(rows), max(width, cells[-1][0].stop)
                        check_extent(filled, rows.stop * width)
                        looks.hidden_rows.update(rows if _is_hidden(element) else ())
                    for span, cell in cells:
                        for place in product(rows, span):
                            inherited = columns[place[1]] if place[1] < len(columns) else None
                            self._add(looks, place, cell, inherited)
                    row = rows.stop
                    element.clear()
                elif element.tag == f"{_TABLE}table-column":
                    count = min(_count(element, "columns-repeated"), _LAST_COLUMN - len(columns))
                    if _is_hidden(element):
                        looks.hidden_columns.update(range(len(columns), len(columns) + count))
                    columns += [element.get(f"{_TABLE}default-cell-style-name")] * count
                elif element.tag == f"{_TABLE}table":
                    self._sheets[element.get(f"{_TABLE}name")] = looks
                    looks, row, filled, width, columns = Looks(), 0, 0, 0, []
                elif element.tag in (f"{_STYLE}style", f"{_NUMBER}number"):
                    self._add_style(element)

    def looks(self, name: str) -> Looks:
        return self._sheets[name]

    def _add_style(self, element: Element) -> None:
        self._has_scales |= f"{_NUMBER}display-factor" in element.attrib
        if element.tag == f"{_STYLE}style":
            self._styles[element.get(f"{_STYLE}name")] = element

    def _add(self, looks: Looks, place: Place, cell: Element, column_style: str | None) -> None:
        down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if down * across > 1:
            looks.merged.append((place, (place[0] + down - 1, place[1] + across - 1)))
        font = self._font(cell.get(f"{_TABLE}style-name", column_style), Font())
        lines = cell.findall(f"{_TEXT}p")
        runs = [run for line in lines for run in (*self._runs(line, font), ("\n", Font()))]
        text, kind = "".join(text for text, _ in runs).strip(), cell.get(f"{_OFFICE}value-type")
        has_formula = f"{_TABLE}formula" in cell.attrib
        if cell.get(f"{_CALC}value-type") == "error" or (has_formula and exported(text) != text):
            looks.shown[place] = error_cell(text)
        elif has_formula and not kind and not lines:
            looks.shown[place] = UNSAVED
        elif kind in ("string", None):
            if any(any(own) for _, own in runs):
                looks.add_text(place, runs)
        else:
            if font.struck:
                looks.struck.add(place)
            if time := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", "")):
                sign, hours, minutes, seconds = time.groups()
                seconds = seconds.rstrip("0").rstrip(".") if "." in seconds else seconds
                looks.shown[place] = f"{sign}{hours}:{minutes}:{seconds} {hemisphere(text)}".strip()
            elif kind == "percentage":
                looks.shown[place] = f"{plain(float(cell.get(f'{_OFFICE}value', 0)) * 100)}%"
            elif kind == "float" and text != (value := cell.get(f"{_OFFICE}value", text)):
                looks.shown[place] = _number(float(value), text, may_be_scaled=self._has_scales)

    def _runs(self, element: Element, font: Font) -> Iterator[tuple[str, Font]]:
        is_space = element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break")
        yield " " if is_space else element.text or "", font
        for child in element:
            yield from self._runs(child, self._font(child.get(f"{_TEXT}style-name"), font))
            yield child.tail or "", font

    def _font(self, name: str | None, inherited: Font, depth: int = 0) -> Font:
        if (style := self._styles.get(name)) is None or depth > 20:
            return inherited
        font = self._font(style.get(f"{_STYLE}parent-style-name"), inherited, depth + 1)
        for properties in style.findall(f"{_STYLE}text-properties"):
            lines = {
                properties.get(f"{_STYLE}text-line-through-{key}") for key in ("style", "type")
            }
            if lines != {None}:
                font = font._replace(struck="none" not in lines)
            if position := properties.get(f"{_STYLE}text-position"):
                font = font._replace(raised=bool(re.match("super|[1-9]", position)))
        return font


def _number(value: float, shown: str, *, may_be_scaled: bool) -> Cell:
    """With the unit and scale that it is shown in, and with all its digits."""
    try:
        found = figure(shown)
    except ValueError:
        return shown if MEANINGFUL.search(shown) else value
    has_unit = bool(MEANINGFUL.search(found.unit))
    readings = [abs(reading) for reading in (found.point, found.comma) if reading is not None]
    # No format rounds by more than a half.
    fitting = (s for s in (1, 1e3, 1e6) if any(abs(abs(value) / s - r) <= 0.5 for r in readings))
    if may_be_scaled and found.is_ambiguous and abs(abs(value) - max(readings)) <= 0.5:
        return shown  # 1500 as "1.500 kW" may be scaled, or have its thousands marked
    if (scale := next(fitting, None)) is None:
        return shown if has_unit and "e+" not in shown.lower() else value
    if shown.startswith(("-", "−")):
        value = -abs(value)
    elif hemisphere(found.unit):
        value = abs(value)
    return f"{plain(value / scale)} {found.unit}" if has_unit else value / scale


def _filled_cells(row: Element) -> Iterator[tuple[range, Element]]:
    """Each cell that holds anything, with the columns over which it is repeated."""
    column = 0
    for cell in row:
        span = range(column, column + _count(cell, "columns-repeated"))
        if cell.tag == f"{_TABLE}table-cell" and (
            len(cell) or {f"{_OFFICE}value-type", f"{_TABLE}formula"} & cell.attrib.keys()
        ):
            yield span, cell
        column = span.stop


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"
