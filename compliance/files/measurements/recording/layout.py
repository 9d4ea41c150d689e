"""How to read a logger's file: its columns of time and level, and their units."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from compliance.errors import InputError
from compliance.files.measurements.recording.clock import Timing, find_timing
from compliance.files.measurements.recording.head import Head, Row, figure_in, names, read_head
from compliance.files.measurements.recording.units import Unit, unit_in
from compliance.files.tables.columns import told_columns
from compliance.files.tables.read import as_text
from compliance.files.values.numbers import Figure, Mark
from compliance.files.values.vocabulary import tokens
from compliance.model.measurements.recording import FIELD_UNIT, Logger
from compliance.model.wording import some


@dataclass(frozen=True, kw_only=True)
class Layout:
    headings: list[str]
    first_row: int
    timing: Timing
    level: int
    unit: Unit
    unit_column: int | None
    frequency_column: int | None
    tuning: float | None
    """The frequency that a note above the samples names."""
    mark: Mark
    warnings: tuple[str, ...]


def find_layout(place: str, rows: Sequence[Row], logger: Logger) -> Layout:
    head = read_head(place, rows)
    told = told_columns(place, logger.columns, head.headings, ("time", "date", "level"))
    timing = find_timing(head, told)
    numeric = [n for n in head.of_kind("number") if n not in timing.columns]
    level = told["level"] if "level" in told else _level_column(head, numeric)
    unit_column = _unit_column(head, level)
    stated = _stated_unit(head, level, unit_column)
    unit = _unit(head, level, stated, logger)
    figures = [*head.figures(level), *(head.figures(timing.columns[0]) if timing.scale else ())]
    overruled = f'The file gives "{head.headings[level]}" another unit, which --unit overrules.'
    return Layout(
        headings=head.headings,
        first_row=head.first_row,
        timing=timing,
        level=level,
        unit=unit,
        unit_column=unit_column,
        frequency_column=next((n for n in numeric if n != level and _is_tuning(head, n)), None),
        tuning=_noted_tuning(head),
        mark=logger.decimal or _mark(head, figures, level, unit),
        warnings=(overruled,) if stated and stated != unit and stated.symbol != "dB" else (),
    )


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
            f'level. Choose one, as in --column "level={head.headings[found[0]]}".'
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


def _unit(head: Head, level: int, stated: Unit | None, logger: Logger) -> Unit:
    told = unit_in(logger.unit or "")
    vague = logger.unit in ("db", "linear")
    if told and stated and vague and bool(told.per_decade) == bool(stated.per_decade):
        return stated  # the same, and more exact
    if unit := told or stated:
        return unit
    raise InputError(
        f'{head.place}: the unit of "{head.headings[level]}" is not known. Add --unit db or --unit '
        "linear; for a calibrated field, dbuv_m, uv_m or mv_m."
    )


def _mark(head: Head, figures: list[Figure], level: int, unit: Unit) -> Mark:
    if proofs := Counter(f.proves for f in figures if f.proves):
        return proofs.most_common(1)[0][0]
    commas = [cell for cell in head.columns[level] if "," in as_text(cell)]
    if commas and unit.per_decade:
        raise InputError(
            f'{head.place}: the comma in "{commas[0]}" may mark decimals or thousands. Add '
            "--decimal comma or --decimal point."
        )
    return "comma" if commas else "point"
