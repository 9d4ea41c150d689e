"""The looks of an xlsx workbook. Only the few cells that need it are parsed as XML."""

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

_CELL = re.compile(rb"<c(?=[\s>/])([^>]*?)(?:/>|>(.*?)</c>)|<row(?=[\s>/])([^>]*)>", re.DOTALL)
_FORMULA_ALONE = re.compile(rb"(?:</f>|<f\b[^>]*/>)\s*(?:<v\s*/>|<v>\s*</v>)?\s*</c>")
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
        self._paths = {
            sheet.get("name"): paths[next(v for k, v in sheet.items() if k.endswith("}id"))]
            for sheet in self._tree("xl/workbook.xml").iterfind("{*}sheets/{*}sheet")
        }
        styles = self._tree("xl/styles.xml")
        fonts = dict(enumerate(map(_font, styles.iterfind("{*}fonts/{*}font"))))
        codes = {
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
        self._has_marked_text = bool(_FONT_MARKS.search(shared))

    def looks(self, name: str) -> Looks:
        sheet, looks = _without_prefixes(self._read(self._paths[name])), Looks()
        for attributes in re.findall(rb"<col\s[^>]*>", sheet):
            if _attribute(attributes, b"hidden") in _TRUE:
                first, last = (int(_attribute(attributes, key) or 0) for key in (b"min", b"max"))
                looks.hidden_columns.update(range(first - 1, min(last, 2**14)))
        for first_cell, last_cell in re.findall(rb"<mergeCell\s+ref=.(\w+):(\w+)", sheet):
            looks.merged.append((_place(first_cell), _place(last_cell)))
        if self._is_plain(sheet):
            return looks
        # Empty rows may be formatted down to the end of the sheet.
        last_value = max(map(sheet.rfind, (b"</v>", b"</is>", b"</f>", b"<f ")))
        end = sheet.find(b"</row>", max(last_value, 0))
        for place, attributes, content in _cells(sheet[: max(end, 0)], looks):
            self._add(looks, place, attributes, content)
        return looks

    def _is_plain(self, sheet: bytes) -> bool:
        signs = [
            rb"hidden=.[1t]",
            rb"t=[\"']e[\"']",
            _FORMULA_ALONE.pattern,
            rb"<strike",
            b"supers",
        ]
        signs += [rb"s=[\"'](?:%s)[\"']" % b"|".join(self._styles)] if self._styles else []
        return not self._has_marked_text and not any(re.search(sign, sheet) for sign in signs)

    def _add(self, looks: Looks, place: Place, attributes: bytes, content: bytes) -> None:
        kind = _attribute(attributes, b"t")
        value = match[1].strip() if (match := re.search(rb"<v\b[^>]*>([^<]*)<", content)) else b""
        font, code = self._styles.get(_attribute(attributes, b"s") or b"0", (Font(), None))
        rich = self._rich.get(value) if kind == b"s" else content if b"<r>" in content else None
        if kind == b"e":
            looks.shown[place] = error_cell(value.decode() or "#N/A")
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


def _cells(sheet: bytes, looks: Looks) -> Iterator[tuple[Place, bytes, bytes]]:
    """The place, attributes and content of each cell that has any. Notes the hidden rows."""
    row = column = -1
    for match in _CELL.finditer(sheet):
        attributes, content, of_row = match.groups()
        if of_row is not None:
            row, column = int(_attribute(of_row, b"r") or row + 2) - 1, -1
            if _attribute(of_row, b"hidden") in _TRUE:
                looks.hidden_rows.add(row)
            continue
        name = _attribute(attributes, b"r")
        row, column = _place(name) if name else (row, column + 1)
        if content:
            yield (row, column), attributes, content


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
