"""The looks of an xlsx workbook. Only the few rows that need it are parsed."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import cache
from xml.etree.ElementTree import Element, fromstring

from compliance.files.tables.cells import UNSAVED, error_cell
from compliance.files.tables.sheets import formats
from compliance.files.tables.sheets.looks import Font, Looks, Place

_Runs = list[tuple[str, Font | None]]
"""The parts of a text. One with no font of its own has the cell's."""

_ROW = re.compile(rb"<row(?=[\s>/])([^>]*)>")
_CELL = re.compile(rb"<c(?=[\s>/])([^>]*?)(?:/>|>(.*?)</c>)", re.DOTALL)
_FORMULA_ALONE = rb"<f\b(?:[^>]*/>|[^<]*</f>)\s*(?:<v\s*/>|<v>\s*</v>)?\s*</c>"
_FONT_MARKS = re.compile(rb"<strike\b(?![^>]*(?:false|[\"']0))|superscript")
_TRUE = (b"1", b"true")


class Xlsx:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        links = list(self._tree("xl/_rels/workbook.xml.rels"))
        paths = {
            link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))[1:]
            for link in links
        }
        book = self._tree("xl/workbook.xml")
        # A program that computes nothing asks for that on opening, and may save a 0 meanwhile.
        self._uncomputed = any(
            each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr")
        )
        self._paths = {
            sheet.get("name"): paths[next(v for k, v in sheet.items() if k.endswith("}id"))]
            for sheet in book.iterfind("{*}sheets/{*}sheet")
        }
        styles = self._tree("xl/styles.xml")
        fonts = dict(enumerate(map(_font, styles.iterfind("{*}fonts/{*}font"))))
        codes: dict[str | None, str] = {"9": "0%", "10": "0.00%"}  # built in, and so not listed
        codes |= {
            each.get("numFmtId"): code
            for each in styles.iterfind("{*}numFmts/{*}numFmt")
            if formats.matters(code := each.get("formatCode", ""))
        }
        self._styles = {
            b"%d" % n: (font, codes.get(style.get("numFmtId")))
            for n, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
            if any(font := fonts.get(int(style.get("fontId", 0)), Font()))
            or style.get("numFmtId") in codes
        }
        shared = _without_prefixes(self._read("xl/sharedStrings.xml"))
        texts = re.finditer(rb"<si\s*/>|<si\b.*?</si>", shared if b"<r>" in shared else b"", re.S)
        self._rich = {b"%d" % n: text[0] for n, text in enumerate(texts) if b"<r>" in text[0]}
        marked = [n for n, text in self._rich.items() if _FONT_MARKS.search(text)]
        signs = [rb"t=[\"']e[\"']", _FORMULA_ALONE, b"<strike", b"superscript"]
        signs += [rb"s=[\"'](?:%s)[\"']" % b"|".join(self._styles)] if self._styles else []
        signs += [rb"<v>(?:%s)</v>" % b"|".join(marked)] if marked else []
        signs += [rb"<f\b"] if self._uncomputed else []
        self._signs = [re.compile(sign) for sign in signs]
        """A row with none of these shows its bare values."""

    def looks(self, name: str) -> Looks:
        sheet, looks = _without_prefixes(self._read(self._paths[name])), Looks()
        for attributes in re.findall(rb"<col\s[^>]*>", sheet):
            if _attribute(attributes, b"hidden") in _TRUE:
                first, last = (int(_attribute(attributes, key) or 0) for key in (b"min", b"max"))
                looks.hidden_columns.update(range(first - 1, min(last, 2**14)))
        for first_cell, last_cell in re.findall(rb"<mergeCell\s+ref=.(\w+):(\w+)", sheet):
            looks.merged.append((_place(first_cell), _place(last_cell)))
        signs = [sign for sign in self._signs if sign.search(sheet)]
        # Empty rows may be formatted down to the end of the sheet.
        last_value = max(map(sheet.rfind, (b"</v>", b"</is>", b"</f>", b"<f ")))
        row = -1
        for start in _ROW.finditer(sheet, 0, max(last_value, 0)):
            row = int(_attribute(start[1], b"r") or row + 2) - 1
            if _attribute(start[1], b"hidden") in _TRUE:
                looks.hidden_rows.add(row)
            if signs and not start[1].endswith(b"/"):
                cells = sheet[start.end() : sheet.find(b"</row>", start.end())]
                if any(sign.search(cells) for sign in signs):
                    for column, attributes, content in _cells(cells):
                        self._add(looks, (row, column), attributes, content)
        return looks

    def _add(self, looks: Looks, place: Place, attributes: bytes, content: bytes) -> None:
        kind = _attribute(attributes, b"t")
        value = match[1].strip() if (match := re.search(rb"<v\b[^>]*>([^<]*)<", content)) else b""
        font, code = self._styles.get(_attribute(attributes, b"s") or b"0", (Font(), None))
        rich = self._rich.get(value) if kind == b"s" else content if b"<r>" in content else None
        if kind == b"e":
            looks.shown[place] = error_cell(value.decode() or "#N/A")
        elif self._uncomputed and value == b"0" and kind != b"s" and b"<f" in content:
            looks.shown[place] = UNSAVED
        elif not value and b"<is" not in content:
            # A formula may have computed the empty text, which is saved as an empty value.
            if b"<f" in content and not (kind == b"str" and b"<v" in content):
                looks.shown[place] = UNSAVED
        elif rich and (any(font) or _FONT_MARKS.search(rich)):
            looks.add_text(place, ((text, own or font) for text, own in _runs(rich)))
        else:
            if font.struck:
                looks.struck.add(place)
            if code:
                looks.formats[place] = code

    def _read(self, path: str) -> bytes:
        found = [name for name in self._archive.namelist() if name.lower() == path.lower()]
        return self._archive.read(found[0]) if found else b""

    def _tree(self, path: str) -> Element:
        return fromstring(self._read(path) or b"<none/>")


def _cells(row: bytes) -> Iterator[tuple[int, bytes, bytes]]:
    """The column, attributes and content of each cell that has any."""
    column = -1
    for attributes, content in _CELL.findall(row):
        column = _place(name)[1] if (name := _attribute(attributes, b"r")) else column + 1
        if content:
            yield column, attributes, content


def _without_prefixes(xml: bytes) -> bytes:
    """Some programs write <x:c> for <c>."""
    root = re.search(rb"<(\w+:)(?:worksheet|sst)\b", xml[:2000])
    return xml.replace(b"<" + root[1], b"<").replace(b"</" + root[1], b"</") if root else xml


def _attribute(attributes: bytes, name: bytes) -> bytes | None:
    match = _attribute_pattern(name).search(attributes)
    return match[1] if match else None


@cache
def _attribute_pattern(name: bytes) -> re.Pattern[bytes]:
    return re.compile(rb"\s%s=[\"']([^\"']*)" % name)


def _place(name: bytes) -> Place:
    letters = name.rstrip(b"0123456789")
    return int(name[len(letters) :]) - 1, column_number(letters) - 1


@cache
def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**n for n, letter in enumerate(reversed(letters.upper())))


def _runs(xml: bytes) -> _Runs:
    return [
        (run.findtext("t", ""), None if (font := run.find("rPr")) is None else _font(font))
        for run in fromstring(b"<text>%s</text>" % xml).iter("r")
    ]


def _font(font: Element) -> Font:
    strike, position = font.find("{*}strike"), font.find("{*}vertAlign")
    return Font(
        struck=strike is not None and strike.get("val", "1") in ("1", "true"),
        raised=position is not None and position.get("val") == "superscript",
    )
