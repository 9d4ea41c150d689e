"""Reads the sheets of xlsx, xls and ods files, within limits."""

import datetime
import io
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from compliance.errors import InputError, suggest
from compliance.model.stations.station_list import Cell

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_CELLS = 50_000_000
_FILLED_CELL = rb'<(?:\w+:)?c r="(%s)(\d+)"[^>]*(?<!/)>'

Rows = list[tuple[int, list[Cell]]]


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLE))


def read_sheets(
    content: bytes,
    place: str,
    wanted: str | None,
    limit_mb: int,
    check_length: Callable[[int], None],
) -> Iterator[tuple[str, Rows]]:
    """The wanted sheet, or every visible one, with its name."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with readable(place):
        if content.startswith(_ZIP):
            check_size(content, place, limit_mb, check_length)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if wanted is None:
        names = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    else:
        names = [sheet.name for sheet in sheets if sheet.name.casefold() == wanted.casefold()]
        if not names:
            offer = suggest(wanted, [sheet.name for sheet in sheets])
            raise InputError(f'--sheet: {place} has no sheet "{wanted}". {offer}')
    for name in names:
        with readable(place):
            sheet = book.get_sheet_by_name(name)
            check_length(sheet.height - 1)
            grid: list[list[Any]] = sheet.to_python(skip_empty_area=False)
            merged = sheet.merged_cell_ranges or []
        for (top, left), (bottom, _) in merged:  # a name that spans a day row and a night row
            for row in grid[top + 1 : bottom + 1]:
                if left < len(row):
                    row[left] = grid[top][left]
        rows = ((number, list(map(_cell, row))) for number, row in enumerate(grid, start=1))
        yield name, [(number, row) for number, row in rows if row.count("") < len(row)]


@contextmanager
def readable(place: str) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # a panic of the reader's Rust code is no Exception
        raise InputError(
            f"{place} cannot be read as a workbook ({error}). If it opens in a spreadsheet "
            "program, save it again as xlsx, without a password."
        ) from None


def check_size(
    content: bytes, place: str, limit_mb: int, check_length: Callable[[int], None]
) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limit_mb * 1_000_000:
            raise InputError(f"{place} unpacks to more than the limit of {limit_mb} MB. Split it.")
        for name in archive.namelist():
            if not re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                continue
            # A sheet is read as a full rectangle, so one stray cell far out could fill the memory.
            sheet = archive.read(name)
            check_length(sheet.count(b"</row>") - 1)
            if far := {match[1] for match in re.finditer(_FILLED_CELL % b"[A-Z]{2,}", sheet)}:
                column = max(far, key=lambda letters: (len(letters), letters))
                width = sum((letter - 64) * 26**n for n, letter in enumerate(reversed(column)))
                height = max(int(m[2]) for m in re.finditer(_FILLED_CELL % b"[A-Z]+", sheet))
                if width * height > _MOST_CELLS:
                    raise InputError(
                        f"{place} has cells as far out as column {column.decode()} and row "
                        f"{height:,}, past the limit of {_MOST_CELLS:,} cells. Delete the strays."
                    )


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, datetime.timedelta):  # what a spreadsheet makes of 47:11:22
        minutes, seconds = divmod(round(abs(value.total_seconds()), 3), 60)
        sign = "-" if value.total_seconds() < 0 else ""
        return f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:g}"
    return str(value)
