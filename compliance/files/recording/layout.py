"""Finds the columns of time and level at the head of a logger's file, and their units."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from compliance.errors import InputError
from compliance.files.columns import told_columns
from compliance.files.numbers import Figure, Mark, figure
from compliance.files.recording.times import parts_of
from compliance.files.recording.units import Unit, unit_in
from compliance.files.tables import as_text
from compliance.files.vocabulary import meaning_of, tokens
from compliance.model.recording import Clock, Logger
from compliance.model.station_list import Cell
from compliance.model.wording import some

COMMENTS = ("#", "//", "%", ";", "!", "*")
Row = tuple[int, list[Cell]]


_SECONDS = {"ms": 1e-3, "min": 60, "minutes": 60, "h": 3600, "hour": 3600, "hours": 3600}
_FIRST_UNIX_S, _FIRST_SERIAL_DAY = 1e8, 20_000
SERIAL_DAYS = (86_400, -25_569 * 86_400)
"""The scale of a spreadsheet's dates, which are on the local clock."""


@dataclass(frozen=True, kw_only=True)
class Layout:
    headings: list[str]
    first_row: int
    times: tuple[int, ...]
    """One column, or those of the date and the time of day."""
    level: int
    unit: Unit
    mark: Mark
    clock: Clock
    scale: tuple[float, float] | None
    """For times that are numbers: the factor and the offset that give seconds."""


def find_layout(place: str, rows: Sequence[Row], logger: Logger) -> Layout:
    data = [(n, row) for n, row in rows if not as_text(row[0]).startswith(COMMENTS)]
    data = [
        (n, row)
        for n, row in data
        if sum(map(_is_value, row)) > 1
        or any(parts_of(as_text(c)) == {"date", "time"} for c in row[:1] if row[1:])
    ]
    if not data:
        raise InputError(
            f"{place} holds no row with both a time and a level. Check that it is the right file."
        )
    width = Counter(len(row) for _, row in data).most_common(1)[0][0]
    data = [(n, row) for n, row in data if len(row) == width]
    columns = [[cell for _, row in data if (cell := row[n]) != ""] for n in range(width)]
    kinds = [
        Counter(map(_kind, column)).most_common(1)[0][0] if column else "" for column in columns
    ]
    first_row = next(
        (
            n
            for n, row in data
            if all(
                _kind(c) == k
                for c, k in zip(row, kinds, strict=True)
                if k in ("date", "time", "date time")
            )
        ),
        data[0][0],
    )
    above = [list(map(as_text, row)) for n, row in rows if n < first_row]
    headings = _headings(above, kinds)
    told = told_columns(place, logger.columns, headings, ("time", "date", "level"))
    times = _time_columns(place, headings, kinds, told)
    level = told["level"] if "level" in told else _level_column(place, headings, kinds, times)
    figures = list(filter(None, map(_figure, columns[level])))
    unit = _unit(place, headings[level], figures, above, logger)
    numbers = (
        list(filter(None, map(_figure, columns[times[0]]))) if kinds[times[0]] == "number" else []
    )
    clock, scale = _numeric_clock(headings[times[0]], numbers) if numbers else (None, None)
    return Layout(
        headings=headings,
        first_row=first_row,
        times=times,
        level=level,
        unit=unit,
        mark=logger.decimal or _mark(place, figures + numbers, columns[level], unit),
        clock=clock or ("dated" if "date" in kinds[times[0]] else "time-of-day"),
        scale=scale,
    )


def _figure(cell: Cell) -> Figure | None:
    try:
        return figure(cell)
    except ValueError:
        return None


def _kind(cell: Cell) -> str:
    return " ".join(sorted(parts_of(as_text(cell)))) or ("number" if _figure(cell) else "text")


def _is_value(cell: Cell) -> bool:
    return _kind(cell) != "text"


def _headings(above: list[list[str]], kinds: list[str]) -> list[str]:
    """The last line above the data that is wide enough, even a comment. A row of units joins it."""
    split = kinds[:2] == ["date", "time"]
    lines = [[row[0].lstrip("".join(COMMENTS) + " "), *row[1:]] for row in above]
    lines = [row if row[0] or len(row) <= len(kinds) else row[1:] for row in lines]
    lines = [[row[0], *row] if split and len(row) == len(kinds) - 1 > 1 else row for row in lines]
    lines = [
        row
        for row in lines
        if len(row) >= len(kinds)
        and sum(bool(tokens(c)) for c in row)
        and not row[0].endswith((":", "="))
    ]
    only_units = len(lines) > 1 and not any(
        meaning_of(w, "time", "level") for c in lines[-1] for w in tokens(c)
    )
    chosen = lines[-2:] if only_units else lines[-1:]
    return [" ".join(row[n] for row in chosen).strip() or f"#{n + 1}" for n in range(len(kinds))]


def _named(heading: str, meaning: str) -> bool:
    return any(meaning_of(word, meaning) for word in (heading, *tokens(heading)))


def _time_columns(
    place: str, headings: list[str], kinds: list[str], told: dict[str, int]
) -> tuple[int, ...]:
    free = [n for n in range(len(kinds)) if n != told.get("level")]
    ranked = (
        [n for n in free if kinds[n] == "date time"],
        [n for n in free if kinds[n] == "time"],
        [n for n in free if kinds[n] == "number" and _named(headings[n], "time")],
        [n for n in free if kinds[n] == "date"],
        [n for n in free[:1] if kinds[n] == "number" and (len(kinds) == 2 or headings[n] == "#1")],
    )
    time = told.get("time", next((n for group in ranked for n in group), None))
    if time is None or kinds[time] in ("", "text"):
        raise InputError(
            f"{place} has no column of times that can be read, such as 2021-12-04 21:00:00 or Unix "
            f'seconds. Its headings are {some(headings, 20)}. Name it with --column "time=HEADING".'
        )
    date = told.get("date", next((n for n in free if kinds[n] == "date"), None))
    if (
        date is not None
        and date != time
        and kinds[time] == "number"
        and not _named(headings[time], "epoch")
    ):
        raise InputError(
            f'{place}: "{headings[time]}" is no time of day. Write those as in 21:00:00.'
        )
    return (date, time) if date is not None and kinds[time] == "time" else (time,)


def _level_column(place: str, headings: list[str], kinds: list[str], times: tuple[int, ...]) -> int:
    numeric = [n for n, kind in enumerate(kinds) if kind == "number" and n not in times]
    named = [n for n in numeric if _named(headings[n], "level")]
    found = named or [n for n in numeric if unit_in(headings[n])] or numeric
    if not found:
        raise InputError(
            f"{place} has no usable samples: no column beside the time holds numbers. Check the "
            "logger's export."
        )
    if len(found) > 1:
        raise InputError(
            f"{place}: {some((headings[n] for n in found), 10)} could each hold the level. Choose "
            f'one, as in --column "level={headings[found[0]]}".'
        )
    return found[0]


def _unit(
    place: str, heading: str, figures: list[Figure], above: list[list[str]], logger: Logger
) -> Unit:
    lines = (" ".join(row) for row in above)
    stated = (
        re.split(r"[:=]|\bin\b", line)[-1]
        for line in lines
        if _named(line, "unit") or _named(line, "level")
    )
    in_cells = {unit_in(f.unit) for f in figures if f.unit}
    in_notes = set(filter(None, (unit_in(text) for text in stated if len(tokens(text)) < 4)))
    unit = next(
        (
            units.pop()
            for units in (in_cells, {unit_in(heading)}, in_notes)
            if len(units) == 1 and None not in units
        ),
        None,
    )
    told = logger.unit and unit_in(logger.unit)
    if (
        told
        and unit
        and logger.unit in ("db", "linear")
        and bool(told.per_decade) == bool(unit.per_decade)
    ):
        return unit  # the same, and more exact
    if unit := told or unit:
        return unit
    raise InputError(
        f'{place}: the unit of "{heading}" is not known. Add --unit db or --unit linear; for a '
        "calibrated field, dbuv_m, uv_m or mv_m."
    )


def _mark(place: str, figures: list[Figure], cells: list[Cell], unit: Unit) -> Mark:
    if proofs := Counter(f.proves for f in figures if f.proves):
        return proofs.most_common(1)[0][0]
    commas = [cell for cell in cells if "," in as_text(cell)]
    if commas and unit.per_decade:
        raise InputError(
            f'{place}: the comma in "{commas[0]}" may mark decimals or thousands. Add --decimal '
            "comma or --decimal point."
        )
    return "comma" if commas else "point"


def _numeric_clock(heading: str, numbers: list[Figure]) -> tuple[Clock, tuple[float, float]]:
    first = min(numbers[0].value("point"), numbers[0].value("comma"))
    words = tokens(heading)
    if first >= _FIRST_UNIX_S:
        return "dated", (next((per for per in (1, 1e-3, 1e-6) if first * per < 1e10), 1e-9), 0)
    if "mjd" in words:
        return "dated", (86_400, -40_587 * 86_400)
    last = min(numbers[-1].value("point"), numbers[-1].value("comma"))
    in_days = _named(heading, "date") or (
        {"s", "seconds", *_SECONDS}.isdisjoint(words) and abs(last - first) < len(numbers) / 20
    )
    if _FIRST_SERIAL_DAY <= first < 4 * _FIRST_SERIAL_DAY and in_days:
        return "dated", SERIAL_DAYS
    return "elapsed", (next((_SECONDS[word] for word in words if word in _SECONDS), 1), 0)
