"""Reads the text above a column's heading as part of it, or warns that it is not understood."""

import re
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from compliance.files.stations.columns.column import Column
from compliance.files.stations.columns.headings import POWERS, SITE, interpret
from compliance.files.tables.cells import count_figures, is_comment, is_ruled_line
from compliance.files.tables.read import Table, as_text
from compliance.files.values.vocabulary import folded
from compliance.notes import Mend

_LABELS = ("name", "administration", "licence", "band")
"""Fields that no text above them can change."""


class _Top(NamedTuple):
    text: str
    is_sure: bool
    """False for a text further left, which may or may not reach over the column."""


def spanned(upper: list[str], lower: list[str]) -> Iterator[tuple[str, str]]:
    """Each lower heading after the upper one over it, which may span several."""
    spanning = ""
    for top, sub in zip_longest(upper, lower, fillvalue=""):
        spanning = top or (spanning if sub else "")
        yield spanning, sub


def join_upper_row(table: Table, columns: list[Column], start: int, end: int) -> int:
    """Completes the headings of the rows `start:end`. Returns the row where the header starts."""
    upper = start if end - start == 2 else start - 1
    if start == end or upper < 0 or (upper < start and not _may_head(table, upper)):
        return start
    lower = [" ".join(as_text(cell).split()) for cell in table.rows[end - 1][1]]
    for column, top, sub in zip(columns, _tops(table, upper, lower), lower, strict=False):
        is_left_out = column.heading == sub and top.text not in ("", sub)
        if is_left_out and column.kind not in ("", *_LABELS) and _join(column, top):
            start = upper
    return start


def _may_head(table: Table, index: int) -> bool:
    """A title stands alone in the first column, or apart from the headings."""
    (number, row), (below, _) = table.rows[index : index + 2]
    return (
        below == number + 1
        and any(row[1:])
        and not (is_comment(row) or is_ruled_line(row))
        and count_figures(row) < 2
    )


def _tops(table: Table, index: int, lower: list[str]) -> list[_Top]:
    """Where a row has merged cells, they tell how far each text reaches."""
    number, row = table.rows[index]
    texts = [" ".join(as_text(cell).split()) for cell in row] + [""] * len(lower)
    merged = [(a[1], b[1]) for a, b in table.looks.merged if a[0] == number - 1 and b[1] > a[1]]
    if not merged:
        return [_Top(top, top == texts[n]) for n, (top, _) in enumerate(spanned(texts, lower))]
    firsts = (next((a for a, b in merged if a <= n <= b), n) for n in range(len(lower)))
    return [_Top(texts[first], True) for first in firsts]


def _join(column: Column, top: _Top) -> bool:
    """Whether the text says anything of the column."""
    own, alone = column.meaning, interpret(top.text)
    assert own is not None
    both = interpret(f"{top.text} {column.heading}") or interpret(f"{column.heading} {top.text}")
    if (
        both
        and (both.field == own.field or {both.field, own.field} <= set(POWERS))
        and own.unit in (None, both.unit)
    ):
        column.meaning, column.above = both, top.text
        if not top.is_sure and (both.option != own.option):
            column.warn(
                "heading-guessed",
                f'is read as {both.option}, as "{top.text}" seems to reach over it. Check it.',
                Mend("name-columns"),
            )
        return True
    if (own.field, own.sense) == ("height", "bare"):
        column.meaning = None
        column.warn(
            "column-unread",
            f'is not read, as it stands under "{top.text}". It may give the height of the mast.',
            Mend("confirm-column", f"height={column.label}"),
        )
        return True
    if not folded(top.text) and not re.search("[°'′]", top.text):
        return False
    if alone:  # such as "Transmitter" or "Site", which only group the columns
        is_akin = any({alone.field, own.field} <= set(kin) for kin in (POWERS, SITE, [own.field]))
        says_more = alone.unit or alone.period or alone.field in ("emrp", "cmf")
        if not says_more or not (is_akin or top.is_sure):
            return False
    column.above = top.text
    column.warn(
        "heading-above",
        f'is read without the "{top.text}" above it, which is not understood. If that changes '
        "what the column holds, say so in its own heading.",
        Mend("name-columns"),
    )
    return True
