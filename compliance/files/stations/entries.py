"""Turns each row's values into a station for each period and span of hours, or into faults."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from compliance.files.stations.assembly import RowError, assemble, implausible
from compliance.files.stations.cells.clock import WHOLE_DAY
from compliance.files.stations.cells.values import Values
from compliance.files.stations.cells.weekdays import ALL_WEEK
from compliance.files.stations.columns.headings import AXES, POWERS
from compliance.files.stations.columns.layout import Layout, Row
from compliance.files.stations.day_night import Half, shared
from compliance.files.stations.timetable import schedule_of
from compliance.files.tables.read import as_text
from compliance.files.values.coordinates import CoordinateError
from compliance.files.values.vocabulary import meaning_of
from compliance.model.base import Period
from compliance.model.progress import Progress
from compliance.model.stations.schedule import Schedule
from compliance.model.stations.station import Station
from compliance.model.stations.station_list import Fault, Listed
from compliance.model.wording import some
from compliance.notes import Mend, Note
from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M

_NOTABLY_LESS = 10 ** (-1 / 20)
"""1 dB, as a ratio of fields."""
_ROWS_BETWEEN_REPORTS = 500


def stations_of(
    layout: Layout,
    rows: Sequence[Row],
    values: Values,
    faults: list[Fault],
    warnings: list[Note],
    progress: Progress,
) -> Iterator[Listed]:
    """Appends to `faults` as it goes, and to `warnings` at the end."""
    has_periods = any(period for _, period in values)
    general = {name: column for (name, period), column in values.items() if not period}
    assumed: dict[Note, list[str]] = defaultdict(list)
    for index, (row, *cells) in enumerate(zip(rows, *general.values(), strict=True)):
        if not index % _ROWS_BETWEEN_REPORTS:
            progress("Reading", index, len(rows))
        given = dict(zip(general, cells, strict=True))
        if has_periods:
            stations, found = _by_day_and_night(layout, row, values, index, assumed)
        else:
            stations, found = _of_period(layout, row, given, None)
        if found:
            faults += dict.fromkeys(found)
            continue
        for station in stations:
            for span in given.get("hours", (WHOLE_DAY,)):
                schedule = schedule_of(span, given.get("weekdays", ALL_WEEK))
                yield Listed(row[0], _scheduled(station, schedule))
    warnings += [
        replace(note, text=note.text.format(some(names))) for note, names in assumed.items()
    ]


def _of_period(
    layout: Layout, row: Row, given: dict[str, Any], period: str | None
) -> tuple[list[Station], list[Fault]]:
    try:
        return _station(given, period), []
    except RowError as error:
        return [], [_fault(layout, row, name, text, period) for name, text in error.args]


def _by_day_and_night(
    layout: Layout, row: Row, values: Values, index: int, assumed: dict[Note, list[str]]
) -> tuple[list[Station], list[Fault]]:
    """For a list with columns for the two. `assumed` gets the names that each warning is of."""
    stations: list[Station] = []
    faults, halves = [], {}
    for period in ("day", "night"):
        try:
            halves[period] = _half(layout, row, period, values, index)
        except RowError as error:
            faults += [_fault(layout, row, name, text, period) for name, text in error.args]
    for period, half in halves.items():
        other = halves.get("day" if period == "night" else "night")
        mended, warning = shared(half, other, is_night=period == "night") if other else ({}, None)
        made, found = _of_period(layout, row, {**half.given, **mended}, period)
        stations += made
        faults += found
        if made and warning:
            assumed[warning].append(made[0].name)
    if not (stations or faults):
        faults.append(_fault(layout, row, "power", "the row gives no power. Fill it in.", "day"))
    if (
        not faults
        and len(stations) == 2
        and stations[0].changed({"period": "night"}) == stations[1]
    ):
        stations = [stations[0].changed({"period": "always"})]
    return stations, faults


def _half(layout: Layout, row: Row, period: str, values: Values, index: int) -> Half:
    general = {name: column[index] for (name, p), column in values.items() if not p}
    own = {name: column[index] for (name, p), column in values.items() if p == period}
    fallbacks = _for_period(layout, row, period, values, index)
    return Half(general | own | fallbacks, own.keys() - fallbacks.keys())


def _scheduled(station: Station, schedule: Schedule) -> Station:
    """What the station has from columns in the register's own form goes first."""
    if not any(schedule):
        return station
    hours_utc, days = station.hours_utc or schedule.hours_utc, station.days or schedule.days
    return station.model_copy(update={"hours_utc": hours_utc, "days": days})


def _for_period(
    layout: Layout, row: Row, period: str, values: Values, index: int
) -> dict[str, Any]:
    """An empty cell for one time of day falls back on the general column, if there is one."""
    found = {}
    for name, own in values:
        if own == period and values[name, own][index] is None:
            column = layout.one(name, period)
            text = as_text(column.cells([row])[0]) if column else ""
            if name == "power" and ("?" in text or meaning_of(text, "not_known")):
                raise RowError((name, "give the power, or 0 if the station is off the air."))
            if not text and (name, None) in values:
                found[name] = values[name, None][index]
    return found


def off_the_air(entries: Sequence[Listed]) -> list[Note]:
    by_row = {(entry.row, entry.station.period): entry.station for entry in entries}
    halves = [
        station
        for (row, _), station in by_row.items()
        if (row, "day") not in by_row or (row, "night") not in by_row
    ]
    return [
        Note(
            "off-the-air",
            f"With no power by {off}, these are taken as off the air then: {some(names)}.",
        )
        for on, off in (("day", "night"), ("night", "day"))
        if (names := [station.name for station in halves if station.period == on])
    ]


def below_their_power(entries: Sequence[Listed]) -> list[Note]:
    """A stated radiation raises what a described or assumed antenna gives, but never lowers it."""
    names = [
        station.name
        for _, station in entries
        if 0 < station.stated_mv_m < SHORT_VERTICAL_MV_M * _NOTABLY_LESS
        and station.antenna.kind.endswith("vertical")
        and not station.power_assumed
    ]
    if not names:
        return []
    text = (
        f"The stated radiation of {some(names)} is over 1 dB below what the power gives. The "
        "power counts, and can mask another station's harm. To have the stated radiation "
        "count, leave the power empty."
    )
    return [Note("radiation-below-power", text)]


def _station(given: dict[str, Any], period: Any) -> list[Station]:
    """Empty for a time of day at which a list with columns for both has the station off the air."""
    problems: list[tuple[str, str | ValueError]] = [
        ((value.axis or "latitude") if isinstance(value, CoordinateError) else name, value)
        for name, value in given.items()
        if isinstance(value, ValueError)
    ]
    problems += implausible(given)
    if problems:
        raise RowError(*problems)
    stated: Period = given.get("period", "always")
    if not period:
        return [assemble(given, stated)]
    powered = any(given.get(name) and given[name].value for name in ("power", "emrp", "cmf"))
    return [assemble(given, period)] if powered and stated in (period, "always") else []


def _fault(
    layout: Layout, row: Row, name: str, problem: str | ValueError, period: str | None
) -> Fault:
    """A mend that names no column is for the one at fault."""
    mends: tuple[Mend, ...] = getattr(problem, "mends", ())
    if name in AXES:  # the row's site for that time of day if it has one, else its general one
        columns = sorted(
            layout.all_of(name, "coordinates"),
            key=lambda c: (c.period != period or c.cells([row]) == [""], c.period is not None),
        )
    else:
        fields = POWERS if name == "power" else (name,)
        columns = [column for field in fields if (column := layout.one(field, period))]
    if not columns:
        return Fault(row[0], None, None, str(problem), mends)
    column = columns[0]
    mends = tuple(replace(mend, value=mend.value or column.label) for mend in mends)
    return Fault(row[0], column.label, column.cells([row])[0], str(problem), mends)
