"""How to read a logger's file: its columns of time and level, and their units."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from compliance.errors import InputError
from compliance.files.measurements.recording import remarks
from compliance.files.measurements.recording.channels import refuse_channels_in_turn
from compliance.files.measurements.recording.clock import Timing, find_timing
from compliance.files.measurements.recording.head import (
    Head,
    is_heading,
    names,
    read_head,
    without_flag,
)
from compliance.files.measurements.recording.units import (
    AMPLITUDE,
    POWER,
    Unit,
    names_unit,
    other_words,
    unit_in,
)
from compliance.files.tables.cells import Row
from compliance.files.tables.columns import told_columns
from compliance.files.tables.read import as_text
from compliance.files.values.marks import decimal_mark
from compliance.files.values.numbers import Mark
from compliance.model.measurements.recording import FIELD_UNIT, Logger
from compliance.model.stations.station_list import Cell
from compliance.model.wording import some
from compliance.notes import Mend, Note


@dataclass(frozen=True, kw_only=True)
class Layout:
    place: str
    headings: list[str]
    heading_rows: list[list[str]]
    remarks: list[str]
    """The other rows above the first sample."""
    first_row: int
    timing: Timing
    level: int
    last_figure: int
    """The last column that holds figures, or else the level's."""
    unit: Unit
    noted_units: frozenset[Unit]
    """Those that the heading and the remarks above the samples name."""
    unit_column: int | None
    frequency_column: int | None
    tuning: float | None
    """The frequency that a note above the samples names."""
    mark: Mark | None
    """None for linear levels that have shown none so far."""
    notes: tuple[Note, ...]

    def repeats_headings(self, row: list[Cell]) -> bool:
        """Whether the row has the words of a row of headings, however they are split."""
        words = " ".join(map(as_text, row)).split()
        return any(words == " ".join(above).split() for above in self.heading_rows)

    def refuse_change(self, row: list[Cell]) -> None:
        """Refuses a line among the samples that begins a log of another form or station."""
        texts = [as_text(cell).strip() for cell in row]
        line, filled = " ".join(texts).strip(), [text for text in texts if text]
        if self.repeats_headings(row):
            return
        wide = len(filled) > self.level
        unit, tuning = remarks.noted_unit(line), remarks.noted_tuning(line)
        alike = any(above[0] == texts[0] for above in self.heading_rows)
        if wide and (is_heading(list(texts)) or (alike and unit_in(texts[self.level]))):
            what = "other headings"
        elif unit and unit != self.unit and unit not in self.noted_units:
            what = "another unit"
        elif tuning and self.tuning and tuning != self.tuning:
            what = "another frequency"
        elif (zone := remarks.noted_zone(line)) and zone != self.timing.zone:
            what = "another time zone"
        else:
            return
        raise InputError(
            f'{self.place}: the line "{line[:80]}" among the samples gives {what} than the top of '
            "the file. Put each log in a file of its own, with such lines at its top."
        )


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
    notes += remarks.unread_columns(head, level, (*timing.columns, unit_column, tuning_column))
    notes += remarks.unread_heading(head.headings[level])
    if timing.clock != "elapsed" and not timing.zone:
        notes += remarks.unread_zones(head.headings[n] for n in timing.columns)
    lines = [" ".join(row) for row in head.above]
    units = (unit_in(head.headings[level]), *map(remarks.noted_unit, lines))
    return Layout(
        place=place,
        noted_units=frozenset(filter(None, units)),
        headings=head.headings,
        heading_rows=head.heading_rows,
        remarks=[
            " ".join(row) for row in head.above if not any(row is h for h in head.heading_rows)
        ],
        first_row=head.first_row,
        timing=timing,
        level=level,
        last_figure=max([level, *numeric]),
        unit=unit,
        unit_column=unit_column,
        frequency_column=tuning_column,
        tuning=next(filter(None, map(remarks.noted_tuning, lines)), None),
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
        if names_unit(head.headings[n]) or not _is_tuning(head, n) or head.named(n, "level")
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
    if found:  # a field strength goes before the receiver's level from which it was worked out
        found = [n for n in found if n in fields] or found + fields
    found = found or [n for n in numeric if names_unit(head.headings[n])] or numeric
    if len(found) == 1 and other_words(head.headings[found[0]]):  # it may be a limit or a forecast
        found = [n for n in numeric if n != found[0] and _may_be_level(head, n)] + found
    if len(found) > 1:
        raise InputError(
            f"{head.place}: {some((head.headings[n] for n in found), 10)} could each hold the "
            "level.",
            Mend("name-recording-column", f"level={head.headings[found[0]]}"),
        )
    return found[0]


def _may_be_level(head: Head, column: int) -> bool:
    """Not if its heading gives it the unit of something else."""
    heading = head.headings[column]
    return names_unit(heading) or not re.search(r"[(\[°%]", heading)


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


def _stated_unit(head: Head, level: int, unit_column: int | None) -> Unit | None:
    written = [figure.unit for figure in head.figures(level) if figure.unit]
    written += [] if unit_column is None else map(as_text, head.columns[unit_column])
    in_cells = Counter(filter(None, map(unit_in, written)))
    if in_cells and len(written) >= len(head.figures(level)):  # else bare figures need the heading
        return in_cells.most_common(1)[0][0]
    if names_unit(head.headings[level]):
        return unit_in(head.headings[level])
    in_notes = set(filter(None, (remarks.noted_unit(" ".join(row)) for row in head.above)))
    return in_notes.pop() if len(in_notes) == 1 else None


def _unit(head: Head, level: int, stated: Unit | None, logger: Logger) -> tuple[Unit, list[Note]]:
    """What the user says goes first, unless the file says the same more exactly."""
    heading, notes = head.headings[level], []
    told = {"amplitude": AMPLITUDE, "power": POWER}.get(logger.unit or "")
    told = told or unit_in(logger.unit or "")
    if told and stated and told.symbol == "dB":
        alike = logger.unit == "linear" and stated.per_decade
        told = None if alike or told.per_decade == stated.per_decade else told
    if not (unit := told or stated):
        advice = " If it has a factor or a sign, work that into the figures." * names_unit(heading)
        raise InputError(
            f'{head.place}: the unit of "{heading}" is not known.{advice}', Mend("name-level-unit")
        )
    if told and (stated != told and stated.symbol != "dB" if stated else names_unit(heading)):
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
