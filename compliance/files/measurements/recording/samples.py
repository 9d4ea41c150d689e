"""Splits a logger's lines or a workbook's rows into arrays of times and levels."""

import csv
import math
import re
import warnings
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from compliance.files.measurements.recording.clock import SERIAL_DAYS
from compliance.files.measurements.recording.head import COMMENTS, figure_in
from compliance.files.measurements.recording.layout import Layout, mark_of
from compliance.files.measurements.recording.times import ZONE
from compliance.files.measurements.recording.units import Unit, converted, unit_in
from compliance.files.tables import ledger
from compliance.files.tables.cells import Row, Unreadable, exported
from compliance.files.tables.read import as_text
from compliance.files.values.numbers import Mark
from compliance.model.stations.station_list import Cell
from compliance.radio.levels import Floats

_STAMP = "S48"
_FIGURE = re.compile(r"\W*\d(?!.*Hz)")
_WORDS = re.compile(r"[^\W\d_]{2}.* .*[^\W\d_]{2}|[^\W\d_]{9}|\d ?dB|#.*[a-z]")
_SERIAL_EPOCH = np.datetime64(SERIAL_DAYS[1], "s").astype("M8[D]")


class Samples(NamedTuple):
    times: np.ndarray
    """Numbers, or bytes as they were written."""
    levels: Floats
    frequencies: Floats
    """Empty if the file has no such column."""
    skipped: Counter[str]
    """The rows that are no samples, by reason. Empty ones do not count."""
    clipped: float = math.inf
    """The lowest level that is marked as above the receiver's range."""
    remarks: tuple[str, ...] = ()
    """The free text among the samples."""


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
    if not layout.mark:  # whole numbers so far. A mark among them must not pass unseen
        kinds[len(times)] = np.int64
    regular = separator or len(split(lines[0])) == len(lines[0].split()) > layout.last_figure
    comments = tuple(re.findall("#.*", text)) if "#" in text else ()
    commented = comments and re.search(r"(?m)^[ \t]*#", text)
    if plain and regular and not commented and layout.unit_column is None:
        with suppress(ValueError), warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # of a part that is all empty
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
            levels = levels.astype(np.float64, copy=False)
            # A line with further cells holds a remark, or a figure that its own mark has split.
            if _extent(text, separator) == levels.size * _extent(lines[0], separator):
                stamps = _joined(found, layout)
                return Samples(stamps, levels, np.ravel(frequencies), Counter(), remarks=comments)
    rows = (
        next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        if separator and '"' in line
        else line.split(separator)
        if separator
        else _unshifted(split(line), layout)
        for line in lines
    )
    return from_rows(((0, list(row)) for row in rows), layout)


def _unshifted(row: list[Cell], layout: Layout) -> list[Cell]:
    """Spaces do not show which cell is empty, so a short row's level may be its neighbour's."""
    if layout.level < len(row) <= layout.last_figure and all(map(figure_in, row[layout.level :])):
        return row[: layout.level]
    return row


def _extent(text: str, separator: str | None) -> int:
    """How many separators a text has or, where spaces part the cells, how many words."""
    if separator:
        return text.count(separator)
    filled = np.frombuffer(b" " + text.encode("ascii", "replace"), dtype=np.uint8) > ord(" ")
    return int(np.count_nonzero(filled[1:] > filled[:-1]))


def from_rows(rows: Iterable[Row], layout: Layout) -> Samples:
    kept, skipped, remarks = [], Counter[str](), []
    leads = {word for row in layout.heading_rows for word in (row[0], *row[0].split()[:1])}
    level = slice(layout.level, layout.level + 1)
    for _, row in rows:
        lead = as_text(row[0]).strip() if row else ""
        if not (first := lead or "".join(map(as_text, row)).strip()):
            continue
        if not first[0].isdigit() and (
            first.startswith(COMMENTS) or not _FIGURE.match("".join(map(as_text, row[level])))
        ):
            layout.refuse_change(row)
        if first.startswith(COMMENTS) and not (row[1:] and isinstance(exported(lead), Unreadable)):
            skipped[ledger.COMMENTS] += 1
            remarks.append(row)
        elif lead in leads and layout.repeats_headings(row):
            skipped[ledger.REPEATED] += 1
        else:
            kept.append(row)

    def cells(column: int) -> list[Cell]:
        return [row[column] if column < len(row) else "" for row in kept]

    written = cells(layout.level)
    mark = layout.mark or mark_of(written, comma_likely=True) or "point"
    if layout.timing.scale:
        times = [_numbers(cells(layout.timing.columns[0]), mark)]
    else:
        texts = (
            [" ".join(as_text(c).split()).encode("ascii", "replace") for c in cells(n)]
            for n in layout.timing.columns
        )
        times = [np.array(column, dtype=_STAMP) for column in texts]
    if layout.unit_column is not None:
        units = cells(layout.unit_column)
        written = [f"{as_text(cell)} {unit}" for cell, unit in zip(written, units, strict=True)]
    levels = _numbers(written, mark, layout.unit)
    width = len(layout.headings)
    remarks += [
        row for row in kept if len(row) > width and "".join(map(as_text, row[width:])).strip()
    ]
    unread = (kept[n] for n in np.flatnonzero(np.isnan(levels)))
    remarks += [row for row in unread if any(_WORDS.search(as_text(cell)) for cell in row)]
    over = [isinstance(cell, str) and cell.lstrip().startswith((">", "≥")) for cell in written]
    return Samples(
        _joined(times, layout),
        levels,
        np.ravel([_numbers(cells(n), mark) for n in _frequency_columns(layout)]),
        skipped,
        float(np.fmin.reduce(levels[np.array(over, dtype=bool)], initial=math.inf)),
        tuple(" ".join(map(as_text, row)) for row in remarks),
    )


def _frequency_columns(layout: Layout) -> list[int]:
    return [] if layout.frequency_column is None else [layout.frequency_column]


def _joined(columns: list[np.ndarray], layout: Layout) -> np.ndarray:
    """`columns` begin with those of the time."""
    whole = columns[0]
    if layout.timing.pieces[0].serial:
        written, places = np.unique(np.strings.strip(whole), return_inverse=True)
        dates = [
            str(_SERIAL_EPOCH + int(day)) if day.isdigit() and len(day) == 5 else day and "?0"
            for day in written.tolist()
        ]
        whole = np.array(dates, dtype=_STAMP)[places]
    if layout.timing.clock == "time-of-day" and (digits := layout.timing.pieces[0].digits):
        whole = np.strings.add(_padded(whole, digits), b"hrs")
    for piece, texts in zip(layout.timing.pieces[1:], columns[1:], strict=False):
        before = np.strings.add(whole, piece.before.encode())
        whole = np.strings.add(before, _padded(texts, piece.digits))
    return whole


def _padded(texts: np.ndarray, digits: int) -> np.ndarray:
    if not (digits and texts.size):
        return texts
    bare = np.strings.strip(texts)
    return np.where(bare == b"", b"?", np.strings.zfill(bare, digits))


def _numbers(cells: Sequence[Cell], mark: Mark, unit: Unit | None = None) -> Floats:
    """With a `unit`, cells that bring their own are converted to it."""

    def number(cell: Cell) -> float:
        with suppress(ValueError):
            return float(cell if mark == "point" or "." not in str(cell) else "")
        if not (found := figure_in(cell)):
            return math.nan
        if not (unit and found.unit):
            return found.value(mark)
        own = unit_in(found.unit)
        return converted(found.value(mark), own, unit) if own else math.nan

    known = {cell: number(cell) for cell in set(cells)}
    return np.array([known[cell] for cell in cells], dtype=np.float64)
