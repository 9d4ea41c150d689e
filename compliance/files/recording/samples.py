"""Splits a logger's lines or a workbook's rows into arrays of times and levels."""

import csv
import re
import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from compliance.files.numbers import figure
from compliance.files.recording.layout import COMMENTS, Layout, Row
from compliance.files.recording.units import unit_in
from compliance.files.tables import as_text
from compliance.model.station_list import Cell
from compliance.radio.levels import Floats

_STAMP = "S48"


class Samples(NamedTuple):
    times: np.ndarray
    """Numbers, or bytes as they were written."""
    levels: Floats


def is_spaced(line: str, separator: str) -> bool:
    """Whether only spaces part the columns. The only commas are then decimal marks."""
    return separator not in line or bool(
        re.fullmatch(r"[^,]*\S\s+[-+]?\d+,\d+\s*", line) and not re.search("[;\t|]", line)
    )


def split(line: str) -> list[Cell]:
    """For files that have only spaces between their columns. A unit or AM stays with its figure."""
    cells = re.findall(
        r'"[^"]*"|\S+(?: (?:[AP]M|UTC|dB\S*|[µum]?V\S*)(?!\S))*'
        if line.lstrip()[:1] in '0123456789"'
        else r"\S+(?:\s+[(\[].*?[)\]])?",
        line,
    )
    return [cell.strip('"') for cell in cells]


def from_text(text: str, separator: str | None, layout: Layout) -> Samples:
    """numpy reads lines that are in order. The others are read as the cells of any table."""
    plain = lines = text.split("\n")
    if layout.mark == "comma":
        dotted_dates = not layout.scale and not layout.unit.per_decade
        plain = (
            text.replace(",", ".").split("\n")
            if separator != "," and (dotted_dates or "." not in text)
            else []
        )
    kinds: list[Any] = [*(np.float64 if layout.scale else _STAMP for _ in layout.times), np.float64]
    if plain and (separator or len(split(lines[0])) == len(lines[0].split())):
        with suppress(ValueError), warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # of a part that is all comments
            table = np.loadtxt(
                plain,
                dtype=[(str(n), kind) for n, kind in enumerate(kinds)],
                delimiter=separator,
                usecols=[*layout.times, layout.level],
                quotechar='"',
                ndmin=1,
            )
            *times, levels = (table[str(n)] for n in range(len(kinds)))
            return Samples(_joined(times), levels)
    rows = (
        next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        if separator and '"' in line
        else line.split(separator)
        if separator
        else split(line)
        for line in lines
    )
    return from_rows(((0, list(row)) for row in rows), layout)


def from_rows(rows: Iterable[Row], layout: Layout) -> Samples:
    kept = [
        row
        for _, row in rows
        if row
        and (first := as_text(row[0]).strip() or "".join(map(as_text, row)).strip())
        and not first.startswith(COMMENTS)
    ]

    def cells(column: int) -> list[Cell]:
        return [row[column] if column < len(row) else "" for row in kept]

    if layout.scale:
        times = [_numbers(cells(layout.times[0]), layout)]
    else:
        texts = (
            [" ".join(as_text(c).split()).encode("ascii", "replace") for c in cells(n)]
            for n in layout.times
        )
        times = [np.array(column, dtype=_STAMP) for column in texts]
    return Samples(_joined(times), _numbers(cells(layout.level), layout))


def _joined(times: list[np.ndarray]) -> np.ndarray:
    return times[0] if len(times) == 1 else np.strings.add(np.strings.add(times[0], b" "), times[1])


def _numbers(cells: Sequence[Cell], layout: Layout) -> Floats:
    def number(cell: Cell) -> float:
        try:
            return float(cell if layout.mark == "point" or "." not in str(cell) else "")
        except ValueError:
            with suppress(ValueError):
                found = figure(cell)
                if not found.unit or unit_in(found.unit) in (
                    layout.unit,
                    unit_in("dB") if not layout.unit.per_decade else layout.unit,
                ):
                    return found.value(layout.mark)
        return np.nan

    known = {cell: number(cell) for cell in set(cells)}
    return np.array([known[cell] for cell in cells], dtype=np.float64)
