"""Tells the rows of stations from comments, remarks and misshapen rows."""

import math
import re
from collections import Counter

from compliance.errors import InputError
from compliance.files.stations.cells.words import each
from compliance.files.stations.columns.headings import AXES, interpret
from compliance.files.stations.columns.layout import COMMENT, Layout, Row
from compliance.files.tables.read import as_text
from compliance.files.values.numbers import Figure, Mark, figure
from compliance.files.values.units import UNITS, unit_key
from compliance.files.values.vocabulary import folded, meaning_of
from compliance.model.stations.station_list import Cell, Fault

_DIGIT = re.compile(r"\d")


def station_rows(layout: Layout) -> tuple[list[Row], list[int], list[Fault]]:
    """The rows of stations, the numbers of rows that may be remarks, and the misshapen rows."""
    table, width = layout.table, len(layout.columns)
    key = [column.index for column in layout.all_of("frequency", "coordinates", *AXES)]
    powers = [column.index for column in layout.all_of("power", "emrp", "cmf")]
    above = [row for _, row in table.rows[: len(table.rows) - len(layout.body)]]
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
        if not has_figures:
            if row in above or not any(folded(as_text(cell)) for cell in row):
                continue  # the header again, or a ruled line
            _refuse_another_header(layout, entry)
            if _is_units(row):
                continue
        if (
            len(row) - row.count("") == 1
            or not (any(keys) or any(row[index] for index in powers if index < len(row)))
            or (meaning_of(as_text(row[0]), "total") and (not all(keys) or _is_sum(layout, entry)))
        ):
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


def _is_sum(layout: Layout, entry: Row) -> bool:
    """Whether the last row's frequency is the sum of the others. A station may be named Somme."""
    if entry is not layout.body[-1]:
        return False
    *others, last = each(figure, layout.all_of("frequency")[0].cells(layout.body))
    marks: tuple[Mark, ...] = ("point", "comma")
    terms = [found for found in others if isinstance(found, Figure)]
    if len(terms) < 2 or not isinstance(last, Figure):
        return False
    return any(math.isclose(sum(t.value(mark) for t in terms), last.value(mark)) for mark in marks)


def _is_units(row: list[Cell]) -> bool:
    return all(not folded(cell) or unit_key(cell) for cell in map(as_text, row))


def _refuse_another_header(layout: Layout, entry: Row) -> None:
    """The rows below it would be read under the wrong headings or in the wrong units."""
    number, row = entry
    texts = list(map(as_text, row))
    if _is_units(row):
        stated = {c.index: c.meaning.unit for c in layout.all_of(*UNITS) if c.meaning}
        differs = any(
            unit_key(t) not in (None, stated[n]) for n, t in enumerate(texts) if n in stated
        )
    else:
        fields = {meaning.field for text in texts if (meaning := interpret(text))}
        differs = "frequency" in fields and len(fields) > 2
    if differs:
        raise InputError(
            f"{layout.table.place}, row {number}: other headings or units start here. Put the rows "
            "from here on in a file of their own, under a full header."
        )
