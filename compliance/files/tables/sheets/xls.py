"""The looks of an xls workbook."""

import io
from itertools import pairwise

import xlrd

from compliance.files.tables.cells import error_cell
from compliance.files.tables.sheets import formats
from compliance.files.tables.sheets.looks import Font, Looks

_SUPERSCRIPT = 1


class Xls:
    def __init__(self, content: bytes) -> None:
        self._book = xlrd.open_workbook(
            file_contents=content,
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,
            logfile=io.StringIO(),
        )
        self.names: list[str] = self._book.sheet_names()
        self._fonts = [
            Font(bool(font.struck_out), font.escapement == _SUPERSCRIPT)
            for font in self._book.font_list
        ]
        self._codes = {
            key: each.format_str
            for key, each in self._book.format_map.items()
            if formats.matters(each.format_str or "")
        }

    def looks(self, name: str) -> Looks:
        sheet = self._book.sheet_by_name(name)
        looks = Looks(
            merged=[
                ((top, left), (end - 1, stop - 1)) for top, end, left, stop in sheet.merged_cells
            ],
            hidden_rows={n for n, row in sheet.rowinfo_map.items() if row.hidden},
            hidden_columns={n for n, column in sheet.colinfo_map.items() if column.hidden},
        )
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.value == "":
                    continue
                place, style = (row, column), self._book.xf_list[cell.xf_index]
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    code = xlrd.error_text_from_code.get(cell.value, "#N/A")
                    looks.shown[place] = error_cell(code)
                elif changes := sheet.rich_text_runlist_map.get(place):
                    starts = [(0, style.font_index), *changes, (len(cell.value), 0)]
                    runs = [
                        (cell.value[start:stop], self._fonts[font])
                        for (start, font), (stop, _) in pairwise(starts)
                    ]
                    looks.add_text(place, runs)
                else:
                    if self._fonts[style.font_index].struck:
                        looks.struck.add(place)
                    if style.format_key in self._codes:
                        looks.formats[place] = self._codes[style.format_key]
        return looks
