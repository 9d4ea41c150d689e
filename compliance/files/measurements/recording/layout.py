"""How to read a logger's file: its columns of time and level, and their units."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from compliance.errors import InputError
from compliance.files.measurements.recording.channels import refuse_channels_in_turn
from compliance.files.measurements.recording.clock import Timing, find_timing
from compliance.files.measurements.recording.head import (
    Head,
    figure_in,
    names,
    read_head,
    without_flag,
)
from compliance.files.measurements.recording.units import AMPLITUDE, POWER, Unit, unit_in
from compliance.files.tables.cells import Row
from compliance.files.tables.columns import told_columns
from compliance.files.tables.read import as_text
from compliance.files.values.marks import decimal_mark
from compliance.files.values.numbers import Mark
from compliance.files.values.vocabulary import tokens
from compliance.model.measurements.recording import FIELD_UNIT, Logger
from compliance.model.stations.station_list import Cell
from compliance.model.wording import some
from compliance.notes import Mend, Note


@dataclass(frozen=True, kw_only=True)
class Layout:
    headings: list[str]
    heading_rows: list[list[str]]
    rows_above: int
    """The others above the first sample."""
    first_row: int
    timing: Timing
    level: int
    unit: Unit
    unit_column: int | None
    frequency_column: int | None
    tuning: float | None
    """The frequency that a note above the samples names."""
    mark: Mark | None
    """None for linear levels that have shown none so far."""
    notes: tuple[Note, ...]


def find_layout(
    place: str, rows: Sequence[Row], logger: Logger, separator: str | None = None
) -> Layout:
    head = read_head(place, rows)
    told = told_columns(place, logger.columns, head.headings, ("time", "date", "level"))
    timing = find_timing(head, told)
    numeric = [n for n in head.of_kind("number") if n not in timing.columns]
    level = told["level"] if "level" in told else _level_column(head, numeric)
    unit_column = _unit_column(head, level)
    unit, notes = _unit(head, level, _stated_unit(head, level, unit_column), logger)
    tuning_column = next((n for n in numeric if n != level and _is_tuning(head, n)), None)
    if tuning_column is None and unit_column is None:
        refuse_channels_in_turn(head, level, timing.columns)
    first_time = as_text(head.columns[timing.columns[0]][0])
    comma_likely = separator == ";" or bool(re.match(r"\d\d?\.\d\d?\.\d", first_time))
    proofs = Counter(
        figure.proves
        for n in (level, *(timing.columns[:1] if timing.scale else ()))
        for figure in head.figures(n)
        if figure.proves
    )
    mark = logger.decimal or next((mark for mark, _ in proofs.most_common(1)), None)
    if not (mark or unit.per_decade):  # no level in decibels reaches a thousand
        mark = "comma" if any("," in as_text(cell) for cell in head.columns[level]) else "point"
    elif not mark and (mark := mark_of(head.columns[level], comma_likely=comma_likely)):
        text = f'The dot in "{head.columns[level][0]}" is taken to mark decimals, not thousands.'
        notes.append(Note("dot-as-decimal", text, "minor", Mend("name-decimal-mark")))
    return Layout(
        headings=head.headings,
        heading_rows=head.heading_rows,
        rows_above=len(head.above) - len(head.heading_rows),
        first_row=head.first_row,
        timing=timing,
        level=level,
        unit=unit,
        unit_column=unit_column,
        frequency_column=tuning_column,
        tuning=_noted_tuning(head),
        mark=mark,
        notes=tuple(notes),
    )


def mark_of(levels: Iterable[Cell], *, comma_likely: bool) -> Mark | None:
    """The decimal mark of linear levels. Raises `DoubtfulMarkError`."""
    bare = (without_flag(cell) if isinstance(cell, str) else cell for cell in levels)
    return decimal_mark(bare, comma_likely=comma_likely)


def _level_column(head: Head, numeric: list[int]) -> int:
    # An overloaded receiver writes more words than figures.
    worded = [n for n in head.of_kind("text") if head.named(n, "level") and head.figures(n)]
    numeric = [
        n
        for n in (*numeric, *worded)
        if unit_in(head.headings[n]) or not _is_tuning(head, n) or head.named(n, "level")
    ]
    if not numeric:
        raise InputError(
            f"{head.place} has no usable samples: no column beside the time holds levels. Check "
            "the logger's export."
        )
    numeric = [n for n in numeric if not head.named(n, "other_level")] or numeric
    units = {n: unit for n in numeric if (unit := unit_in(head.headings[n]))}
    fields = [n for n, unit in units.items() if unit.symbol == FIELD_UNIT]
    found = [n for n in numeric if head.named(n, "level")]
    if set(found).isdisjoint(fields) and found:
        found += fields
    if len(found := found or list(units) or numeric) > 1:
        raise InputError(
            f"{head.place}: {some((head.headings[n] for n in found), 10)} could each hold the "
            "level.",
            Mend("name-recording-column", f"level={head.headings[found[0]]}"),
        )
    return found[0]


def _unit_column(head: Head, level: int) -> int | None:
    """One that is headed so, or that follows the level and holds nothing but units."""
    for n in sorted(head.of_kind("text"), key=lambda n: n != level + 1):
        units = all(unit_in(as_text(cell)) for cell in head.columns[n])
        if units and (head.named(n, "unit") or (n == level + 1 and head.headings[n][0] == "#")):
            return n
    return None


def _is_tuning(head: Head, column: int) -> bool:
    return (
        head.named(column, "tuning")
        and all(
            min(figure.value("point"), figure.value("comma")) >= 0.1
            for figure in head.figures(column)
        )
        and not head.named(column, "offset")
    )


def _noted_tuning(head: Head) -> float | None:
    for row in head.above:
        found = re.fullmatch(r"(\D+?)[\s:=]+(\d[\d.,' ]*[kM]?Hz)", " ".join(row).strip())
        named = found and names(found[1], "tuning") and not names(found[1], "offset")
        if found and named and (figure := figure_in(found[2])):
            return figure.value("point")
    return None


def _stated_unit(head: Head, level: int, unit_column: int | None) -> Unit | None:
    written = [figure.unit for figure in head.figures(level) if figure.unit]
    written += [] if unit_column is None else map(as_text, head.columns[unit_column])
    in_cells = Counter(filter(None, map(unit_in, written)))
    lines = (" ".join(row) for row in head.above)
    notes = (
        re.split(r"[:=]|\bin\b", line)[-1]
        for line in lines
        if (names(line, "unit") or names(line, "level")) and not names(line, "other_level")
    )
    # A note with a figure, as in "Peak level: 40 dBm", is about something else.
    bare = (text for text in notes if len(tokens(text)) < 4 and not re.match(r"\W*\d", text))
    in_notes = set(filter(None, map(unit_in, bare)))
    if in_cells:
        return in_cells.most_common(1)[0][0]
    return unit_in(head.headings[level]) or (in_notes.pop() if len(in_notes) == 1 else None)


def _unit(head: Head, level: int, stated: Unit | None, logger: Logger) -> tuple[Unit, list[Note]]:
    """What the user says goes first, unless the file says the same more exactly."""
    heading, notes = head.headings[level], []
    told = {"amplitude": AMPLITUDE, "power": POWER}.get(logger.unit or "")
    told = told or unit_in(logger.unit or "")
    if told and stated and told.symbol == "dB":
        alike = logger.unit == "linear" and stated.per_decade
        told = None if alike or told.per_decade == stated.per_decade else told
    if not (unit := told or stated):
        raise InputError(
            f'{head.place}: the unit of "{heading}" is not known.', Mend("name-level-unit")
        )
    if told and stated and stated != told and stated.symbol != "dB":
        text = f'The file gives "{heading}" another unit, which is overruled.'
        notes.append(Note("unit-overruled", text, mend=Mend("drop-level-unit")))
    if unit == AMPLITUDE and logger.unit != "amplitude":  # called linear, and no more
        is_power, is_field = (names(heading, f"pattern_{kind}") for kind in ("power", "field"))
        if is_power and not is_field:
            text = f'"{heading}" is taken as a power: ten times as much is 10 dB more.'
            return POWER, [*notes, Note("linear-as-power", text, "minor")]
        if is_power or not is_field:
            text = f'"{heading}" is taken as an amplitude. If it is a power, all decibels halve.'
            notes.append(Note("linear-as-amplitude", text, mend=Mend("take-level-as", "power")))
    return unit, notes
