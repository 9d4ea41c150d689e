"""Reads a recording: its samples in order of time, with the levels in decibels."""

import math
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.errors import InputError
from compliance.files.measurements.recording.channels import repeated_times
from compliance.files.measurements.recording.clock import SERIAL_DAYS, about_elapsed_time
from compliance.files.measurements.recording.layout import Layout
from compliance.files.measurements.recording.remarks import is_weighty, quote_remarks
from compliance.files.measurements.recording.sources import LoggerFile, open_recording, too_long
from compliance.files.measurements.recording.times import DateCarrier, Stamps, days_passed
from compliance.files.measurements.recording.units import Unit, converted
from compliance.files.tables.ledger import ABOVE
from compliance.files.text import checksum
from compliance.files.values.marks import DoubtfulMarkError
from compliance.model.base import clean
from compliance.model.measurements.recording import FIELD_UNIT, Logger, Recording, Source, zone_of
from compliance.model.progress import Progress, silent
from compliance.model.row_counts import RowCounts
from compliance.model.wording import counted, listed
from compliance.notes import Mend, Note
from compliance.radio.earth.clocks import offsets_s, parts
from compliance.radio.levels import Floats

_SAME_TUNING = 1.0001
_MOST_REMARKS = 1000
_WIDEST_DB = 300
"""Beyond this a figure is a logger's mark for no reading, such as −999."""


class _Gathered(NamedTuple):
    times_s: Floats
    levels: NDArray[np.float32]
    """As they are written."""
    undated: int
    skipped: Counter[str]
    clipped: float
    tuning: float | None
    stamps: Stamps
    dates_carried: int
    remarks: list[str]


def read_recording(path: Path, logger: Logger, progress: Progress = silent) -> Recording:
    try:
        file = open_recording(path, logger, progress)
        found = _in_its_date_order(file, logger)
    except DoubtfulMarkError as error:
        raise InputError(f"{path}: {error}", Mend("name-decimal-mark")) from None
    layout, times_s, levels = file.layout, found.times_s, found.levels
    notes = [*layout.notes, *file.notes, *_about_times(found)]
    notes += about_elapsed_time(layout.timing, layout.headings)
    notes += quote_remarks(layout.remarks, found.remarks, layout.unit, layout.timing.zone)
    notes += _in_decibels(file.place, levels, layout, logger)
    clipped_db = None
    if found.clipped < math.inf:
        clipped_db = converted(found.clipped, layout.unit, Unit(layout.unit.symbol))
        clipped_db += logger.calibration_db or 0
        text = "Levels marked > count as their figure, so the highest are too low."
        notes.append(Note("levels-clipped", text))
    if found.stamps.naive and not (logger.timezone or layout.timing.zone):
        text = "The times name no zone, and are taken as UTC."
        notes.append(Note("zone-assumed", text, mend=Mend("name-timezone")))
    if layout.timing.clock == "time-of-day":
        times_s += 86_400 * days_passed(times_s)
    if (back := np.flatnonzero(times_s[1:] < times_s[:-1])).size:
        steps_s = times_s[back] - times_s[back + 1]
        order = np.argsort(times_s, kind="stable")
        times_s, levels = times_s[order], levels[order]
        text = "The times are not in rising order, so the samples were sorted."
        if ((steps_s > 43_200) & (steps_s < 86_400)).all():
            text += " If a night bears its evening's date throughout, move that on at midnight."
        notes.append(Note("times-sorted", text))
    unusable = int(np.isnan(levels).sum())
    rows = RowCounts(
        taken=levels.size - unusable,
        rejected=found.undated + unusable,
        heading=len(layout.heading_rows),
        skipped=dict(Counter({ABOVE: len(layout.remarks)}) + found.skipped),
        skipped_sheets=file.skipped_sheets,
    )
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
        tuning=found.tuning,
        clipped_db=clipped_db,
        rows=rows,
        notes=(*notes, *repeated_times(times_s), *rows.notes),
    )


def _in_its_date_order(file: LoggerFile, logger: Logger) -> _Gathered:
    """Reads the file a second time if its dates show that the day does not come first."""
    found = _gather(file, stamps := Stamps(logger.date_order), logger)
    if stamps.doubtful and len(stamps.possible) != 1:
        raise InputError(
            f'{file.place}: the order of day, month and year in "{stamps.doubtful}" is ambiguous.',
            Mend("name-date-order"),
        )
    if stamps.possible in ({"mdy"}, {"ymd"}):
        del found
        found = _gather(file, Stamps(min(stamps.possible)), logger)
    if found.undated and not found.times_s.size:
        raise InputError(
            f"{file.place}: no time can be read. Write them as in 2021-12-04 21:00:00, with a "
            "Gregorian year from 1900 to 2199."
        )
    return found


def _about_times(found: _Gathered) -> Iterator[Note]:
    if found.undated:
        lines = counted(found.undated, "line")
        yield Note("times-unreadable", f"Left out {lines} with no time that can be read.")
    if found.dates_carried:
        rows = counted(found.dates_carried, "row")
        text = f"The last date above counts for {rows} with none, and moves on at midnight."
        yield Note("date-carried", text, "minor")


def _gather(file: LoggerFile, stamps: Stamps, logger: Logger) -> _Gathered:
    room, layout, count, undated = file.most_samples, file.layout, 0, 0
    times_s, levels = np.empty(room), np.empty(room, dtype=np.float32)
    (_, clock, scale, zone), clipped, tunings = layout.timing, math.inf, np.empty(0)
    zone, skipped, dates = zone or logger.timezone, Counter[str](), DateCarrier(stamps)
    remarks: list[str] = []
    for part in file.parts():
        skipped += part.skipped
        distinct = dict.fromkeys([*remarks, *part.remarks])
        remarks = sorted(distinct, key=is_weighty, reverse=True)[:_MOST_REMARKS]
        if not part.levels.size:
            continue
        if scale:
            seconds = part.times * scale[0] + scale[1]
            seconds[~(np.abs(seconds) < 7e9)] = np.nan
            if scale[0] > 3600:  # a fraction of a day may fall just short of the full hour
                seconds = seconds.round(3)
            local = np.isfinite(seconds) & (scale == SERIAL_DAYS)
        elif clock == "dated":
            seconds, local = dates.seconds(part.times)
        else:
            seconds, local = stamps.seconds(part.times, clock)
        timed = np.isfinite(seconds)
        if zone and clock == "dated" and (local := local & timed).any():
            seconds[local] -= offsets_s(seconds[local], zone_of(zone), on_the_clock=True)
        clipped = min(clipped, part.clipped)
        tuned = part.frequencies[timed] if part.frequencies.size else part.frequencies
        tunings = _one_frequency(file, np.append(tunings, tuned))
        if (end := count + int(timed.sum())) > room:
            raise too_long(file.place)
        with np.errstate(over="ignore"):
            times_s[count:end], levels[count:end] = seconds[timed], part.levels[timed]
        count, undated = end, undated + int((~timed).sum())
    if undated > count and not stamps.doubtful:
        raise InputError(
            f"{file.place}: {undated:,} of {undated + count:,} times cannot be read. Write them as "
            "in 2021-12-04 21:00:00, or check the order of their dates.",
            Mend("name-date-order"),
        )
    tuning = float(tunings[0]) if tunings.size else layout.tuning
    return _Gathered(
        times_s[:count],
        levels[:count],
        undated,
        skipped,
        clipped,
        tuning,
        stamps,
        dates.carried,
        remarks,
    )


def _one_frequency(file: LoggerFile, frequencies: Floats) -> Floats:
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
) -> list[Note]:
    """Converts in place, and says what it found."""
    unit, said = layout.unit, []
    if unit.per_decade:
        if (levels < 0).sum() > (levels >= 0).sum() / 10:
            raise InputError(
                f"{place}: many levels are negative, so they cannot be linear. They may be in dB.",
                Mend("take-level-as", "db"),
            )
        levels[levels <= -999] = np.nan
        if silent_ones := int((levels <= 0).sum()):
            np.maximum(levels, levels.min(where=levels > 0, initial=np.inf), out=levels)
            text = (
                f"{counted(silent_ones, 'level')} of zero or less count as the lowest above zero."
            )
            said.append(Note("levels-zero", text))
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
    if missing:
        text = f"{counted(missing, 'sample')} with no usable level count for nothing."
        said.append(Note("levels-unreadable", text))
    return said
