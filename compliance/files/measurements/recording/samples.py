"""Splits a logger's lines or a workbook's rows into arrays of times and levels."""

import csv
import math
import re
import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from compliance.files.measurements.recording.clock import SERIAL_DAYS
from compliance.files.measurements.recording.head import COMMENTS, Row, figure_in
from compliance.files.measurements.recording.layout import Layout
from compliance.files.measurements.recording.times import ZONE
from compliance.files.measurements.recording.units import converted, unit_in
from compliance.files.tables.read import as_text
from compliance.model.stations.station_list import Cell
from compliance.radio.levels import Floats

_STAMP = "S48"
_SERIAL_EPOCH = np.datetime64(SERIAL_DAYS[1], "s").astype("M8[D]")


class Samples(NamedTuple):
    times: np.ndarray
    """Numbers, or bytes as they were written."""
    levels: Floats
    frequencies: Floats
    """Empty if the file has no such column."""
    clipped: float = math.inf
    """The lowest level that is marked as above the receiver's range."""


def is_spaced(line: str, separator: str) -> bool:
    """Whether only spaces part the columns. The only commas are then decimal marks."""
    return separator not in line or bool(
        re.fullmatch(r"[^,]*\S\s+[-+]?\d+,\d+\s*", line) and not re.search("[;\t|]", line)
    )


def split(line: str) -> list[Cell]:
    """For files that have only spaces between their columns. A unit or AM stays with its figure."""
    cells = re.findall(
        rf'"[^"]*"|\S+(?: (?:[AP]M|{ZONE}|dB\S*|[µum]?V\S*)(?!\S))*'
        if line.lstrip()[:1] in '0123456789"'
        else r"\S+(?:\s+[(\[].*?[)\]])?",
        line,
    )
    return [cell.strip('"') for cell in cells]


def from_text(text: str, separator: str | None, layout: Layout) -> Samples:
    """numpy reads lines that are in order. The others are read as the cells of any table."""
    plain = lines = text.split("\n")
    scale, times = layout.timing.scale, layout.timing.columns
    if layout.mark == "comma":
        dotted_dates = not scale and not layout.unit.per_decade
        plain = (
            text.replace(",", ".").split("\n")
            if separator != "," and (dotted_dates or "." not in text)
            else []
        )
    columns = [*times, layout.level, *_frequency_columns(layout)]
    kinds: list[Any] = [_STAMP if n in times and not scale else np.float64 for n in columns]
    regular = separator or len(split(lines[0])) == len(lines[0].split())
    if plain and regular and layout.unit_column is None:
        with suppress(ValueError), warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # of a part that is all comments
            table = np.loadtxt(
                plain,
                dtype=[(str(n), kind) for n, kind in enumerate(kinds)],
                delimiter=separator,
                usecols=columns,
                quotechar='"',
                ndmin=1,
            )
            found = [table[str(n)] for n in range(len(kinds))]
            levels, *frequencies = found[len(times) :]
            return Samples(_joined(found, layout), levels, np.ravel(frequencies))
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

    if layout.timing.scale:
        times = [_numbers(cells(layout.timing.columns[0]), layout)]
    else:
        texts = (
            [" ".join(as_text(c).split()).encode("ascii", "replace") for c in cells(n)]
            for n in layout.timing.columns
        )
        times = [np.array(column, dtype=_STAMP) for column in texts]
    written = cells(layout.level)
    if layout.unit_column is not None:
        units = cells(layout.unit_column)
        written = [f"{as_text(cell)} {unit}" for cell, unit in zip(written, units, strict=True)]
    levels = _numbers(written, layout, levels=True)
    over = [isinstance(cell, str) and cell.lstrip().startswith((">", "≥")) for cell in written]
    return Samples(
        _joined(times, layout),
        levels,
        np.ravel([_numbers(cells(n), layout) for n in _frequency_columns(layout)]),
        float(np.fmin.reduce(levels[np.array(over, dtype=bool)], initial=math.inf)),
    )


def _frequency_columns(layout: Layout) -> list[int]:
    return [] if layout.frequency_column is None else [layout.frequency_column]


def _joined(columns: list[np.ndarray], layout: Layout) -> np.ndarray:
    """`columns` begin with those of the time."""
    whole = columns[0]
    if layout.timing.pieces[0].serial:
        written, places = np.unique(np.strings.strip(whole), return_inverse=True)
        dates = [
            str(_SERIAL_EPOCH + int(day)) if day.isdigit() and len(day) == 5 else "?"
            for day in written.tolist()
        ]
        whole = np.array(dates, dtype=_STAMP)[places]
    for piece, texts in zip(layout.timing.pieces[1:], columns[1:], strict=False):
        if piece.digits and texts.size:
            bare = np.strings.strip(texts)
            texts = np.where(bare == b"", b"?", np.strings.zfill(bare, piece.digits))
        whole = np.strings.add(np.strings.add(whole, piece.before.encode()), texts)
    return whole


def _numbers(cells: Sequence[Cell], layout: Layout, *, levels: bool = False) -> Floats:
    """`levels` that bring their own unit are converted to the layout's."""

    def number(cell: Cell) -> float:
        with suppress(ValueError):
            return float(cell if layout.mark == "point" or "." not in str(cell) else "")
        if not (found := figure_in(cell)):
            return math.nan
        if not (levels and found.unit):
            return found.value(layout.mark)
        unit = unit_in(found.unit)
        return converted(found.value(layout.mark), unit, layout.unit) if unit else math.nan

    known = {cell: number(cell) for cell in set(cells)}
    return np.array([known[cell] for cell in cells], dtype=np.float64)
