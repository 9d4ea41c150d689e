"""Reads the sheets of xlsx, xls and ods files, within limits."""

import datetime
import io
import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from compliance.errors import InputError, suggest
from compliance.files.tables.cells import Row, Unreadable, written_back
from compliance.files.tables.sheets import formats
from compliance.files.tables.sheets.looks import Looks, Place
from compliance.files.tables.sheets.ods import Ods
from compliance.files.tables.sheets.xlsx import Xlsx, column_number
from compliance.model.stations.station_list import Cell

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_CELLS = 50_000_000
_FILLED_CELL = rb'<(?:\w+:)?c r="(%s)(\d+)"[^>]*(?<!/)>'


class Sheet(NamedTuple):
    name: str
    rows: list[Row]
    looks: Looks | None
    """None where the workbook tells only its values."""
    others: tuple[tuple[str, str | None], ...]
    """The workbook's other sheets, each with the reason if it is not read."""


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLE))


def read_sheets(
    content: bytes,
    place: str,
    wanted: str | None,
    limit_mb: int,
    check_length: Callable[[int], None],
) -> Iterator[Sheet]:
    """The wanted sheet, or every visible one, as a person sees it."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with readable(place):
        if content.startswith(_ZIP):
            check_size(content, place, limit_mb, check_length)
        looks_of = _looks_reader(content, place, check_length)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    unread: dict[str, str | None] = {}
    for each in book.sheets_metadata:
        if each.typ != SheetTypeEnum.WorkSheet:
            unread[each.name] = "no table"
        elif wanted is not None:
            unread[each.name] = None if each.name.casefold() == wanted.casefold() else "not chosen"
        else:
            unread[each.name] = None if each.visible == SheetVisibleEnum.Visible else "hidden"
    if wanted is not None and all(unread.values()):
        raise InputError(f'{place} has no sheet "{wanted}". {suggest(wanted, unread)}')
    for name in (name for name, reason in unread.items() if not reason):
        with readable(place):
            sheet, looks = book.get_sheet_by_name(name), looks_of(name)
            merged = looks.merged if looks else sheet.merged_cell_ranges or []
            rows = _shown(sheet.to_python(skip_empty_area=False), looks or Looks(), merged)
        check_length(len(rows) - 1)
        yield Sheet(name, rows, looks, tuple(pair for pair in unread.items() if pair[0] != name))


def _looks_reader(
    content: bytes, place: str, check_length: Callable[[int], None]
) -> Callable[[str], Looks | None]:
    """It gives None for a kind of workbook that tells only its values."""
    if content.startswith(_OLE):
        from compliance.files.tables.sheets.xls import Xls

        # Programs write odd xls files, whose values can still be read.
        with suppress(Exception):
            book = Xls(content)
            return {name: book.looks(name) for name in book.names}.get
        return lambda name: None

    def check_extent(rows: int, cells: int) -> None:
        check_length(rows - 1)
        if cells > _MOST_CELLS:
            raise InputError(
                f"{place} has cells so far out that it passes the limit of {_MOST_CELLS:,} cells. "
                "Delete the strays."
            )

    archive = zipfile.ZipFile(io.BytesIO(content))
    if "content.xml" in archive.namelist():
        return Ods(archive, check_extent).looks
    return Xlsx(archive).looks if "xl/workbook.xml" in archive.namelist() else lambda name: None


def _shown(grid: list[list[Any]], looks: Looks, merged: Sequence[tuple[Place, Place]]) -> list[Row]:
    """The rows that hold anything. A merged cell counts in each of its rows."""
    width = max([len(grid[0]) if grid else 0, *(column + 1 for _, column in looks.shown)])
    rows = {n: row for n, row in enumerate(grid) if row.count("") < len(row)}

    def cells_of(number: int) -> list[Any]:
        row = rows.setdefault(number, [])
        row += [""] * (width - len(row))
        return row

    for (number, column), code in looks.formats.items():
        if column < width:
            row = cells_of(number)
            row[column] = _in_format(row[column], code)
    for (number, column), cell in looks.shown.items():
        cells_of(number)[column] = cell
    for (top, left), (bottom, right) in merged:
        if top in rows and left < width:
            # What lies under a merged cell is not seen.
            cells = [cells_of(top)[left], *[""] * (min(right + 1, width) - left - 1)]
            for number in range(top, min(bottom + 1, len(grid))):
                if number in rows:
                    cells_of(number)[left : left + len(cells)] = cells
    found = ((number + 1, list(map(_cell, rows[number]))) for number in sorted(rows))
    return [(number, row) for number, row in found if row.count("") < len(row)]


def _in_format(value: object, code: str) -> object:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return formats.formatted(value, code)
    if type(value) is str:
        return formats.formatted_text(value, code)
    if isinstance(value, datetime.timedelta | datetime.time):
        return f"{_cell(value)} {formats.trailing_hemisphere(code)}"
    return value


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
            if name == "content.xml":
                for table in archive.read(name).split(b"</table:table>"):
                    check_length(_count_rows(table, b"</table:table-row>", b"</text:p>") - 1)
            if not re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                continue
            sheet = archive.read(name)
            check_length(_count_rows(sheet, b"row>", b"v>", b"is>") - 1)
            # A sheet is read as a full rectangle, so one stray cell far out could fill the memory.
            if far := {match[1] for match in re.finditer(_FILLED_CELL % b"[A-Z]{2,}", sheet)}:
                column = max(far, key=lambda letters: (len(letters), letters))
                width = column_number(column)
                height = max(int(m[2]) for m in re.finditer(_FILLED_CELL % b"[A-Z]+", sheet))
                if width * height > _MOST_CELLS:
                    raise InputError(
                        f"{place} has cells as far out as column {column.decode()} and row "
                        f"{height:,}, past the limit of {_MOST_CELLS:,} cells. Delete the strays."
                    )


def _count_rows(xml: bytes, end_of_row: bytes, *ends_of_values: bytes) -> int:
    """Those that hold a value. Rows that are only formatted do not count."""
    count, start = 0, 0
    value = re.compile(b"|".join(ends_of_values))
    while (found := value.search(xml, start)) and (start := xml.find(end_of_row, found.end())) > 0:
        count += 1
    return count


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return value if isinstance(value, Unreadable) else written_back(value.strip())
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, datetime.timedelta):  # what a spreadsheet makes of 47:11:22
        minutes, seconds = divmod(round(abs(value.total_seconds()), 3), 60)
        sign = "-" if value.total_seconds() < 0 else ""
        return f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:g}"
    return str(value)
