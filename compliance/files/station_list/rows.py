"""Tells the rows of stations from comments, remarks and misshapen rows."""

import re
from collections import Counter

from compliance.files.station_list.headings import AXES
from compliance.files.station_list.layout import COMMENT, Layout, Row
from compliance.files.tables import as_text
from compliance.files.units import unit_key
from compliance.files.vocabulary import folded
from compliance.model.station_list import Cell, Fault

_DIGIT = re.compile(r"\d")


def station_rows(layout: Layout) -> tuple[list[Row], list[int], list[Fault]]:
    """The rows of stations, the numbers of rows that may be remarks, and the misshapen rows."""
    table, width = layout.table, len(layout.columns)
    key = [column.index for column in layout.all_of("frequency", "coordinates", *AXES)]
    usual = Counter(len(row) for _, row in layout.body).most_common(1)[0][0] if layout.body else 0
    rows, remarks, faults = [], [], []
    for entry in layout.body:
        number, row = entry
        keys = [row[index] for index in key if index < len(row)]
        has_figures = any(not isinstance(c, str) or _DIGIT.search(c) for c in keys)
        if isinstance(row[0], str) and row[0].startswith(COMMENT) and row[0] != "#":
            if not has_figures:
                continue
            if table.separator:
                remarks.append(number)
                continue
        if not has_figures and (row == layout.header or _is_furniture(row)):
            continue
        if len(row) - row.count("") == 1 or (not has_figures and not any(keys)):
            remarks.append(number)
        elif table.separator and len(row) > width and (len(row) > usual or any(row[width:])):
            problem = (
                f"it has {len(row)} cells under {width} headings. Put a cell that holds "
                f'"{table.separator}" in quotation marks, or give the last column a heading.'
            )
            faults.append(Fault(number, None, None, problem))
        elif table.ends_open and entry is layout.body[-1] and len(row) < min(usual, width):
            problem = (
                "the file ends in the middle of this row. Complete it, or copy the file again."
            )
            faults.append(Fault(number, None, None, problem))
        else:
            rows.append(entry)
    return rows, remarks, faults


def _is_furniture(row: list[Cell]) -> bool:
    """A ruled line, or a row of units."""
    cells = [as_text(cell) for cell in row]
    return all(not folded(cell) or unit_key(cell) for cell in cells)
