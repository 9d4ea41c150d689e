"""Tells a station list's format by its content, and names one that is not read."""

import io
import re
import zipfile
from contextlib import suppress
from pathlib import Path

from compliance.errors import InputError
from compliance.files.stations.formats import fcc, geojson
from compliance.files.stations.formats.fixed_width import in_columns
from compliance.files.stations.hfcc import read_schedule
from compliance.files.tables.read import Table, read_tables
from compliance.files.text import decode, decode_as, marked_encoding, read_bytes
from compliance.model.stations.station_list import Mapping

_WHAT = "a station list"
_START_BYTES = 8000
_FROM_A_MAP = "Export its points from a GIS program as GeoJSON or CSV."
_FROM_A_DATABASE = "Export its table of stations as xlsx or CSV."
_FROM_A_DOCUMENT = "Copy its table into a spreadsheet program, and save it as xlsx or CSV."
_FROM_A_SPREADSHEET = "Open it in a spreadsheet program and save it as xlsx or CSV."
_UNPACK = "Unpack it, and import the list inside."
# By how the file starts.
_UNREAD = {
    r"%PDF": ("a PDF document", _FROM_A_DOCUMENT),
    r"\{\\rtf": ("an RTF document", _FROM_A_DOCUMENT),
    r"\x89PNG|\xff\xd8\xff": ("a picture", "Ask for the list as xlsx or CSV."),
    r"\0\x01\0\0Standard (?:Jet|ACE)": ("an Access database", _FROM_A_DATABASE),
    r"SQLite format 3.{53}GP": ("a GeoPackage", _FROM_A_MAP),
    r"SQLite format 3": ("an SQLite database", _FROM_A_DATABASE),
    r"\0\0\x27\x0a": ("a shapefile", _FROM_A_MAP),
    r"[\x03\x83\x8b].[\x01-\x0c][\x01-\x1f].{8}\0\0": ("a dBASE table", _FROM_A_SPREADSHEET),
    r"\x1f\x8b|7z\xbc\xaf|Rar!\x1a": ("a packed archive", _UNPACK),
    r"\s*<HEAD>.*\bt_\w+ ?=": ("a file of ITU notices", "Export them as a table, in xlsx or CSV."),
    r"\s*<.*<kml\b": ("a KML map", _FROM_A_MAP),
    r"\s*<.*(?i:<html|<table[ >]\s*<tr)|\s*(?i:<html|<table)": ("a web page", _FROM_A_SPREADSHEET),
    r"\s*<\?xml": ("an XML file", _FROM_A_SPREADSHEET),
}
# By the end of a name in a ZIP file.
_UNREAD_PACKED = {
    "word/document.xml": ("a Word document", _FROM_A_DOCUMENT),
    ".kml": ("a KMZ map", _FROM_A_MAP),
    ".shp": ("a packed shapefile", _FROM_A_MAP),
    ".iwa": ("an Apple Numbers or Pages document", "Export it as xlsx or CSV."),
    ".csv": ("a packed archive", _UNPACK),
}


def tables_of(path: Path, mapping: Mapping, *, limit_mb: int, limit_rows: int) -> list[Table]:
    """One table, or a workbook's sheets."""
    limits = {"limit_mb": limit_mb, "limit_rows": limit_rows}
    if schedule := read_schedule(path, mapping.site_file, **limits):
        return [schedule]
    if table := _in_its_own_format(path, mapping.encoding, **limits):
        return [table]
    tables = read_tables(path, what=_WHAT, encoding=mapping.encoding, sheet=mapping.sheet, **limits)

    def text_of(table: Table) -> str:
        content = read_bytes(path, limit_mb=limit_mb, what=_WHAT)
        return (
            content.decode(table.encoding or "utf-8", "replace").lstrip("\ufeff").rstrip("\x1a\0")
        )

    return [
        (_may_be_aligned(table) and in_columns(text_of(table), table)) or table for table in tables
    ]


def _in_its_own_format(
    path: Path, encoding: str | None, *, limit_mb: int, limit_rows: int
) -> Table | None:
    content, place = read_bytes(path, limit_mb=limit_mb, what=_WHAT), str(path)
    start = content[:_START_BYTES].decode(marked_encoding(content) or "latin-1", "replace")
    for recognises, read in ((geojson.recognises, geojson.read), (fcc.recognises, fcc.read)):
        if recognises(start):
            text = (
                decode_as(content, encoding, place=place, advice="Save it as UTF-8.")
                if encoding
                else decode(content, place=place)
            )
            return read(text, place, limit_rows)
    unread = [said for form, said in _UNREAD.items() if re.match(form, start, re.DOTALL)]
    if unread := unread or _packed(content):
        name, advice = unread[0]
        raise InputError(f"{place} is {name}, which is not read as a station list. {advice}")
    return None


def _packed(content: bytes) -> list[tuple[str, str]]:
    with suppress(zipfile.BadZipFile, NotImplementedError, ValueError):
        names = zipfile.ZipFile(io.BytesIO(content)).namelist()
        if not any(name.startswith(("xl/", "content.xml")) for name in names):
            return [
                said
                for end, said in _UNREAD_PACKED.items()
                if any(name.lower().endswith(end) for name in names)
            ]
    return []


def _may_be_aligned(table: Table) -> bool:
    """Whether the separator failed to split some row whose cells stand apart."""
    return bool(table.separator) and any(
        len(row) < 4 and sum(str(cell).count(" ") for cell in row) > 3
        for _, row in table.rows[:100]
    )
