"""Reads a recording: its samples in order of time, with the levels in decibels."""

import io
import math
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.errors import InputError
from compliance.files.measurements.recording import samples
from compliance.files.measurements.recording.clock import SERIAL_DAYS
from compliance.files.measurements.recording.head import COMMENTS
from compliance.files.measurements.recording.layout import Layout, find_layout
from compliance.files.measurements.recording.times import Stamps
from compliance.files.measurements.recording.units import Unit, converted
from compliance.files.tables.read import read_tables, text_table
from compliance.files.tables.workbooks import is_workbook
from compliance.files.text import checksum, marked_encoding, opened
from compliance.model.base import clean
from compliance.model.measurements.recording import FIELD_UNIT, Logger, Recording, Source, zone_of
from compliance.model.progress import Progress, silent
from compliance.model.wording import counted, listed
from compliance.radio.earth.clocks import offsets_s, parts
from compliance.radio.levels import Floats

LIMIT_SAMPLES, WORKBOOK_LIMIT_MB = 50_000_000, 200
_HEAD_BYTES, _HEAD_ROWS, _PART_CHARACTERS, _SHORTEST_LINE = 200_000, 600, 2_000_000, 4
_SAME_TUNING = 1.0001
_WIDEST_DB = 300
"""Beyond this a figure is a logger's mark for no reading, such as −999."""


class _File(NamedTuple):
    place: str
    layout: Layout
    parts: Callable[[], Iterator[samples.Samples]]
    most_samples: int


class _Gathered(NamedTuple):
    times_s: Floats
    levels: NDArray[np.float32]
    """As they are written."""
    undated: int
    clipped: float
    tuning: float | None


def read_recording(path: Path, logger: Logger, progress: Progress = silent) -> Recording:
    with opened(path, what="a recording") as stream:
        head = stream.read(_HEAD_BYTES)
    file = _workbook(path, logger) if is_workbook(head) else _text(path, head, logger, progress)
    stamps, layout = Stamps(logger.date_order), file.layout
    times_s, levels, undated, clipped, tuning = _gather(file, stamps, logger)
    if stamps.doubtful and len(stamps.possible) != 1:
        raise InputError(
            f'{file.place}: the order of day, month and year in "{stamps.doubtful}" is ambiguous. '
            "Add --date-order dmy, mdy or ymd."
        )
    if stamps.possible in ({"mdy"}, {"ymd"}):
        del times_s, levels
        times_s, levels, undated, clipped, tuning = _gather(
            file, Stamps(min(stamps.possible)), logger
        )
    warnings = list(layout.warnings)
    if undated:
        warnings.append(f"Left out {counted(undated, 'line')} with no time that can be read.")
    warnings += _in_decibels(file.place, levels, layout, logger)
    clipped_db = None
    if clipped < math.inf:
        clipped_db = converted(clipped, layout.unit, Unit(layout.unit.symbol))
        clipped_db += logger.calibration_db or 0
        warnings.append("Levels marked > count as their figure, so the highest are too low.")
    if stamps.naive and not (logger.timezone or layout.timing.zone):
        warnings.append(
            "The times name no zone, and are taken as UTC. If they are local, add --timezone."
        )
    if layout.timing.clock == "time-of-day":
        times_s[1:] += 86_400 * np.cumsum(np.diff(times_s) < -3 * 3600)
    if (times_s[1:] < times_s[:-1]).any():
        order = np.argsort(times_s, kind="stable")
        times_s, levels = times_s[order], levels[order]
        warnings.append("The times are not in rising order, so the samples were sorted.")
    source = Source(
        file=clean(path.name),
        sha256=checksum(path, what="a recording"),
        time_column=clean(listed(layout.headings[n] for n in layout.timing.columns)),
        level_column=clean(layout.headings[layout.level]),
        unit=layout.unit.symbol if logger.calibration_db is None else FIELD_UNIT,
        clock=layout.timing.clock,
        logger=logger,
    )
    return Recording(
        source=source,
        times_s=times_s,
        levels_db=levels,
        tuning=tuning,
        clipped_db=clipped_db,
        warnings=tuple(warnings),
    )


def _workbook(path: Path, logger: Logger) -> _File:
    limits = {"limit_mb": WORKBOOK_LIMIT_MB, "limit_rows": LIMIT_SAMPLES}
    tables = list(
        read_tables(path, what="a recording", encoding=None, sheet=logger.sheet, **limits)
    )
    if not tables:
        raise InputError(f"{path} has no visible sheet. Name one with --sheet.")
    table = max(tables, key=lambda table: len(table.rows))
    layout = find_layout(table.place, table.rows[:_HEAD_ROWS], logger)
    rows = [row for row in table.rows if row[0] >= layout.first_row]
    return _File(table.place, layout, lambda: iter([samples.from_rows(rows, layout)]), len(rows))


def _text(path: Path, head: bytes, logger: Logger, progress: Progress) -> _File:
    size = path.stat().st_size
    if size > len(head) and not (marked_encoding(head) or "").startswith(("utf-16", "utf-32")):
        head = head[: max(head.rfind(b"\n"), head.rfind(b"\r")) + 1]
    table = text_table(head, str(path), logger.encoding)
    encoding = "utf-8-sig" if table.encoding == "utf-8" else table.encoding or "utf-8"
    lines = list(islice(io.StringIO(head.decode(encoding, "replace"), newline=None), _HEAD_ROWS))
    data = [line for line in lines if line.strip() and not line.lstrip().startswith(COMMENTS)]
    separator, rows = table.separator, table.rows[:_HEAD_ROWS]
    spaced = [line for line in data if samples.is_spaced(line, separator or ",")]
    if 2 * len(spaced) > len(data):
        separator, rows = (
            None,
            [(n, samples.split(line)) for n, line in enumerate(lines, start=1) if line.strip()],
        )
    layout = find_layout(table.place, rows, logger)

    def read_parts() -> Iterator[samples.Samples]:
        with opened(path, what="a recording") as stream:
            text = io.TextIOWrapper(stream, encoding, "replace")
            for _ in range(layout.first_row - 1):
                text.readline()
            while part := text.read(_PART_CHARACTERS) + text.readline():
                progress("Reading (MB)", stream.tell() // 10**6, size // 10**6 + 1)
                yield samples.from_text(part, separator, layout)

    return _File(table.place, layout, read_parts, size // _SHORTEST_LINE + 1)


def _gather(file: _File, stamps: Stamps, logger: Logger) -> _Gathered:
    room, layout, count, undated = min(file.most_samples, LIMIT_SAMPLES), file.layout, 0, 0
    times_s, levels = np.empty(room), np.empty(room, dtype=np.float32)
    (_, clock, scale, zone), clipped, tunings = layout.timing, math.inf, np.empty(0)
    zone = zone or logger.timezone
    for part in (part for part in file.parts() if part.levels.size):
        if scale:
            seconds = part.times * scale[0] + scale[1]
            seconds[~(np.abs(seconds) < 7e9)] = np.nan
            local = np.isfinite(seconds) & (scale == SERIAL_DAYS)
        else:
            seconds, local = stamps.seconds(part.times, clock)
        timed = np.isfinite(seconds)
        if zone and clock == "dated" and (local := local & timed).any():
            seconds[local] -= offsets_s(seconds[local], zone_of(zone), on_the_clock=True)
        clipped = min(clipped, part.clipped)
        tuned = part.frequencies[timed] if part.frequencies.size else part.frequencies
        tunings = _one_frequency(file, np.append(tunings, tuned))
        if (end := count + int(timed.sum())) > room:
            raise InputError(
                f"{file.place} has more than the limit of {LIMIT_SAMPLES:,} samples. Split it."
            )
        with np.errstate(over="ignore"):
            times_s[count:end], levels[count:end] = seconds[timed], part.levels[timed]
        count, undated = end, undated + int((~timed).sum())
    if undated > count and not stamps.doubtful:
        raise InputError(
            f"{file.place}: {undated:,} of {undated + count:,} times cannot be read. Write them as "
            "in 2021-12-04 21:00:00, or check --date-order."
        )
    tuning = float(tunings[0]) if tunings.size else layout.tuning
    return _Gathered(times_s[:count], levels[:count], undated, clipped, tuning)


def _one_frequency(file: _File, frequencies: Floats) -> Floats:
    """The lowest and the highest. A scanning receiver's levels must not be pooled."""
    if not (known := frequencies[frequencies > 0]).size:
        return known
    if (highest := known.max()) > (lowest := known.min()) * _SAME_TUNING:
        heading = file.layout.headings[file.layout.frequency_column or 0]
        raise InputError(
            f'{file.place}: "{heading}" runs from {lowest:.10g} to {highest:.10g}, so the levels '
            "are not of one station. Export each frequency to a file of its own."
        )
    return np.array([lowest, highest])


def _in_decibels(
    place: str, levels: NDArray[np.float32], layout: Layout, logger: Logger
) -> list[str]:
    """Converts in place, and says what it found."""
    unit, said = layout.unit, []
    if unit.per_decade:
        if (levels < 0).sum() > (levels >= 0).sum() / 10:
            raise InputError(
                f"{place}: many levels are negative, so they cannot be linear. If they are in dB, "
                "add --unit db."
            )
        levels[levels <= -999] = np.nan
        if silent_ones := int((levels <= 0).sum()):
            np.maximum(levels, levels.min(where=levels > 0, initial=np.inf), out=levels)
            said.append(
                f"{counted(silent_ones, 'level')} of zero or less count as the lowest above zero."
            )
        np.log10(levels, out=levels)
        levels *= unit.per_decade
    for part in parts(levels.size):
        levels[part][~(np.abs(levels[part]) < _WIDEST_DB)] = np.nan
    levels += unit.offset_db + (logger.calibration_db or 0)
    if (missing := int(np.isnan(levels).sum())) == levels.size:
        raise InputError(
            f'{place} has no usable samples in "{layout.headings[layout.level]}". Check the column '
            "and its unit."
        )
    return said + [f"{counted(missing, 'sample')} with no usable level count for nothing."] * bool(
        missing
    )
