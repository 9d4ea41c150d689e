"""Reads when each row is on the air, from its columns of period, hours and weekdays."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from compliance.errors import InputError
from compliance.files.stations.cells.clock import (
    OTHER_ZONE,
    WHOLE_DAY,
    Span,
    is_hours,
    offset_min,
    spans_in,
    split_zone,
)
from compliance.files.stations.cells.weekdays import day_numbers, languages_of, weekdays
from compliance.files.stations.cells.words import each, is_blank
from compliance.files.stations.columns.headings import interpret
from compliance.files.stations.columns.layout import Column, Layout, Row
from compliance.files.tables.read import as_text
from compliance.files.values.vocabulary import meaning_of
from compliance.model.wording import counted, some
from compliance.notes import Mend

_PERIODS = ("always", "day", "night")


class _Time(NamedTuple):
    """What a cell says: a period or hours, whichever of the two columns it stands in."""

    period: str = "always"
    spans: tuple[Span, ...] = (WHOLE_DAY,)


def drop_lookalikes(layout: Layout) -> None:
    """A heading such as "Operation" or "Days" may stand over something else."""
    for column in layout.all_of("hours") if layout.all_of("period", "hours_utc") else ():
        texts = column.filled(layout.body)
        if column.rank >= 0 and not any(
            is_hours(text) or meaning_of(text, *_PERIODS) for text in texts
        ):
            column.meaning = None
    has_hours = layout.all_of("hours", "hours_utc") or any(
        _holds_hours(column, layout.body) for column in layout.all_of("period")
    )
    for column in layout.all_of("weekdays"):
        texts = column.filled(layout.body)
        is_week = has_hours or "1234567" in texts or languages_of(texts)
        if layout.all_of("days") or not (is_week or column.rank < 0):
            column.meaning = None


def read_airtime(
    layout: Layout, rows: Sequence[Row], *, all_bands: bool
) -> dict[tuple[str, str | None], list[Any]]:
    """For each row its "period", the spans of its "hours" and its "weekdays", or a fault."""
    values: dict[tuple[str, str | None], list[Any]] = {}
    columns = layout.all_of("period", "hours")
    if len(columns) == 1 and columns[0].meaning and _holds_hours(columns[0], rows):
        columns[0].meaning = columns[0].meaning._replace(field="hours")
    times = {column.kind: _times(layout, column, rows) for column in columns}
    if "hours" in times:
        stated = times.get("period", [_Time()] * len(rows))
        both = each(lambda pair: _together(*pair), list(zip(stated, times["hours"], strict=True)))
        values["period", None] = [
            own if isinstance(own, ValueError) else getattr(time, "period", "always")
            for own, time in zip(stated, both, strict=True)
        ]
        values["hours", None] = [getattr(time, "spans", time) for time in both]
    elif times:
        values["period", None] = [getattr(time, "period", time) for time in times["period"]]
    if column := layout.one("weekdays"):
        values["weekdays", None] = _weekdays(layout, column, rows, all_bands=all_bands)
    return values


def _holds_hours(column: Column, rows: Sequence[Row]) -> bool:
    headed = interpret(column.heading)
    return bool(headed and headed.field == "hours") or any(map(is_hours, set(_texts(column, rows))))


def _texts(column: Column, rows: Sequence[Row]) -> list[str]:
    return list(map(as_text, column.cells(rows)))


def _times(layout: Layout, column: Column, rows: Sequence[Row]) -> list[Any]:
    assert column.meaning is not None
    texts = _texts(column, rows)
    zone = column.meaning.unit or split_zone(column.heading)[0]
    times = each(partial(_time, zone=zone), texts)
    if any(
        isinstance(time, _Time) and time.spans != (WHOLE_DAY,) and not split_zone(text)[0]
        for text, time in dict(zip(texts, times, strict=True)).items()
    ):
        if zone == OTHER_ZONE:
            raise InputError(
                f'{layout.table.place}, "{column.label}": the hours are not in UTC, and their '
                "offset is not stated. If it differs between the rows, write it in the cells: "
                "0600-1800 UTC+1.",
                Mend("name-offset", column.label),
            )
        column.note = f"converted from {str(zone).upper()}" if offset_min(zone) else "in UTC"
        if not zone:
            column.warn(
                "zone-assumed",
                "names no time zone, and its hours are taken as UTC.",
                Mend("name-offset", column.label),
            )
    _warn_of_unknown(column, rows, texts, counts="as always on the air")
    return times


def _warn_of_unknown(
    column: Column, rows: Sequence[Row], texts: Sequence[str], *, counts: str
) -> None:
    """Of cells such as "?", "-" and "none", which may as well mean never."""
    blanks = set(filter(is_blank, set(texts))) - {""}
    if unknown := [str(n) for (n, _), text in zip(rows, texts, strict=True) if text in blanks]:
        column.warn(
            "airtime-unknown",
            f"is not known for {counted(len(unknown), 'row')}: {some(unknown)}. They count "
            f"{counts}, and can mask another station's harm.",
        )


def _time(text: str, zone: str | None) -> _Time:
    if is_blank(text):
        return _Time()
    if not is_hours(text):
        if period := meaning_of(text, *_PERIODS):
            return _Time(period)
        raise ValueError(
            "this is not a period or a span of hours. Write day, night or always, or start and "
            "stop as in 0600-1800."
        )
    spans = spans_in(text)
    if not all(span.hours_utc for span in spans):
        return _Time()
    own = split_zone(text)[0]
    if own == OTHER_ZONE and not offset_min(zone):
        raise ValueError("this zone's offset is not stated. Write it as in 0600-1800 UTC+1.")
    ahead_min = offset_min(zone if own in (None, OTHER_ZONE) else own)
    return _Time(spans=tuple(Span(start - ahead_min, length) for start, length in spans))


def _together(stated: _Time | ValueError, hours: _Time | ValueError) -> _Time | ValueError:
    if isinstance(stated, ValueError) or isinstance(hours, ValueError):
        return hours
    periods = {stated.period, hours.period} - {"always"} or {"always"}
    spans = {stated.spans, hours.spans} - {(WHOLE_DAY,)} or {(WHOLE_DAY,)}
    if len(periods) > 1 or len(spans) > 1:
        raise ValueError("the row's period says otherwise. Correct one of the two.")
    return _Time(periods.pop(), spans.pop())


def _weekdays(layout: Layout, column: Column, rows: Sequence[Row], *, all_bands: bool) -> list[Any]:
    assert column.meaning is not None
    texts, numbering = _texts(column, rows), column.meaning.unit
    if not numbering and any(0 < len(day_numbers(text) or ()) < 7 for text in set(texts)):
        mend = Mend("number-weekdays", column.label)
        if all_bands:
            raise InputError(
                f'{layout.table.place}, "{column.label}": day 1 could be Sunday or Monday.', mend
            )
        column.note = "1 is taken as Sunday"
        column.warn(
            "weekdays-assumed",
            "has no numbering, so day 1 is taken as Sunday. At LF and MF it matters only whether "
            "a station is on the air all week.",
            mend,
        )
    _warn_of_unknown(column, rows, texts, counts="on all days")
    read = partial(
        weekdays, numbering=numbering or "sunday_first", languages=languages_of(set(texts))
    )
    return each(read, texts)
