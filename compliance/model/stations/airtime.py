"""Whether a station may be, and whether it is sure to be, on the air by day and by night.

Clock hours are set against the sun at the site. A set of minutes of the day is an
integer with one bit for each minute from 0 UTC.
"""

import datetime
import math
from collections.abc import Iterable, Sequence
from functools import lru_cache, reduce
from itertools import compress
from operator import or_
from typing import NamedTuple

import numpy as np

from compliance.model.stations.schedule import WEEKDAYS, Schedule
from compliance.model.stations.station import Station, times_of_day
from compliance.radio.earth.geodesy import Position
from compliance.radio.earth.sun import sunrise_and_sunset_min
from compliance.radio.methods.method import DayOrNight, band_of

_DAY_MIN = 1440
_ALL_DAY = (1 << _DAY_MIN) - 1
_ALL_WEEK = (None, " ".join(WEEKDAYS))
_UNIX_EPOCH = datetime.date(1970, 1, 1).toordinal()


class _Sky(NamedTuple):
    """The minutes that are light on some day of a season, and those that are dark on some day."""

    light: int
    dark: int


def times_on_air(station: Station) -> tuple[DayOrNight, ...]:
    """The night if any of its hours is dark on any day of its season, and the day likewise."""
    stated = times_of_day(station.period)
    if not station.hours_utc or band_of(station.frequency_khz) == "above":
        return stated
    sky, hours = _sky(station.position, station.season), minutes_on_air(station.hours_utc)
    by_the_sun = {"day": hours & sky.light, "night": hours & sky.dark}
    return tuple(time for time in stated if by_the_sun[time]) or stated


def goes_by_the_clock(station: Station, others: Iterable[Station]) -> bool:
    """Whether a row has both a period and hours, and may be on the air for all of the hours.

    It is not if another row has the transmitter's other period in those hours.
    """
    if station.period == "always" or minutes_on_air(station.hours_utc) == _ALL_DAY:
        return False
    return not any(
        other.administration == station.administration
        and other.is_transmitter_of(station)
        and other.period not in ("always", station.period)
        and other.schedule.covers(station.schedule)
        for other in others
    )


def by_the_clock(station: Station, others: Iterable[Station]) -> Station:
    """The row without its period, where its clock hours decide in place of that."""
    if goes_by_the_clock(station, others):
        return station.model_copy(update={"period": "always"})
    return station


def is_part_of_one_row(station: Station, others: Iterable[Station]) -> bool:
    """Whether it and rows just like it fill the clock, and so say no more than their period does.

    Each must have some time that is of that period all the year round.
    """
    if station.period == "always" or station.hours_utc is None:
        return False
    sky = _sky(station.position, station.season)
    of_its_period = ~(sky.dark if station.period == "day" else sky.light)
    alike = (row for row in others if row.radiates_as(station, but_for=("hours_utc",)))
    # A row that shares some of its hours is another account of it, and no further part.
    own = minutes_on_air(station.hours_utc)
    theirs = (minutes_on_air(row.hours_utc) for row in alike)
    parts = [own, *(minutes for minutes in theirs if not minutes & own)]
    return reduce(or_, parts) == _ALL_DAY and all(part & of_its_period for part in parts)


def is_on_at_midnight(station: Station) -> bool:
    return bool(minutes_on_air(station.hours_utc) & _midnight(station.position))


def on_air_whenever(station: Station, other: Station) -> bool:
    """Whether the first is on the air at all times at which the other may be."""
    periods = set(times_on_air(other)) <= set(times_of_day(station.period))
    return periods and station.schedule.covers(other.schedule)


def sure_rows(rows: Sequence[Station], period: DayOrNight) -> list[Station]:
    """One transmitter's rows for that time; none unless they keep it on the air, every day.

    The night is judged at local midnight, and the day from the earliest sunrise to the last sunset.
    """
    taking_part = [row for row in rows if period in times_of_day(row.period)]
    if not any(row.hours_utc or row.days or row.season for row in taking_part):
        return taking_part
    site = taking_part[0].position
    needed = _sky(site, None).light if period == "day" else _midnight(site)
    taking_part = [row for row in taking_part if minutes_on_air(row.hours_utc) & needed]
    daily = (row for row in taking_part if row.days in _ALL_WEEK and not row.season)
    covered = reduce(or_, (minutes_on_air(row.hours_utc) for row in daily), 0)
    return [] if needed & ~covered else taking_part


def minutes_of(rows: Iterable[Station], period: DayOrNight) -> int:
    """The minutes of the day in which any of the rows for that period is on the air."""
    stated = (row for row in rows if period in times_of_day(row.period))
    return reduce(or_, (minutes_on_air(row.hours_utc) for row in stated), 0)


def night_minutes_to_cover(minutes: int, station: Station) -> int:
    """When an interferer must be on the air, besides at midnight, to count against these minutes.

    That is at no other time if they include midnight, and otherwise in all that can be dark.
    """
    if minutes & _midnight(station.position):
        return 0
    return minutes & _sky(station.position, station.season).dark


def rows_by_turn(rows: Sequence[Station], station: Station) -> list[frozenset[Station]]:
    """Each set of the rows that is on the air together at some time of the station's night.

    One night is tried besides without any of the rows that are silent on some days.
    """
    dark = _sky(station.position, station.season).dark
    own, schedules = station.schedule, [row.schedule for row in rows]
    daily = tuple(
        minutes_on_air(each.hours_utc) if each.days in _ALL_WEEK and not each.season else 0
        for each in schedules
    )
    nights = {(minutes_on_air(own.hours_utc), daily)}
    if not all(daily):
        nights |= {
            (minutes, tuple(_minutes_on(day, each) for each in schedules))
            for day in _days_of_each_kind([own, *schedules])
            if (minutes := _minutes_on(day, own))
        }
    found: dict[frozenset[Station], None] = {}
    for own_minutes, on_air in sorted(nights):
        turns = [own_minutes & dark]
        for minutes in set(on_air):
            turns = [part for turn in turns for part in (turn & minutes, turn & ~minutes) if part]
        for turn in sorted(turns):
            found[frozenset(compress(rows, (minutes & turn for minutes in on_air)))] = None
    return list(found)


def _days_of_each_kind(schedules: Iterable[Schedule]) -> set[int]:
    """The ordinals of a week before all seasons, and of one from wherever any begins or ends."""
    seasons = {part.dates for each in schedules for part in each.stretches() if part.dates}
    starts = {1, *(day for first, last in seasons for day in (first, last + 1))}
    return {start + later for start in starts for later in range(len(WEEKDAYS))}


@lru_cache(maxsize=16_384)
def _minutes_on(day: int, schedule: Schedule) -> int:
    """Of the day with that ordinal, with what runs on from the day before."""
    weekday = datetime.date.fromordinal(day).weekday()
    return sum(
        _span(part.start_min, part.stop_min)
        for part in schedule.stretches()
        if weekday in part.weekdays and (not part.dates or part.dates[0] <= day <= part.dates[1])
    )


def _midnight(site: Position) -> int:
    midnight_min = math.floor(-4 * site.longitude)
    return _span(midnight_min, midnight_min + 1)


@lru_cache(maxsize=4096)
def minutes_on_air(hours_utc: str | None) -> int:
    parts = Schedule(hours_utc).stretches()
    return reduce(or_, (_span(part.start_min, part.stop_min) for part in parts))


def _span(start_min: int, stop_min: int) -> int:
    """It may run past midnight at either end."""
    run = ((1 << min(max(stop_min - start_min, 0), _DAY_MIN)) - 1) << start_min % _DAY_MIN
    return (run | run >> _DAY_MIN) & _ALL_DAY


@lru_cache(maxsize=16_384)
def _sky(site: Position, season: str | None) -> _Sky:
    first, last = next(Schedule(season=season).stretches()).dates or (_UNIX_EPOCH, math.inf)
    days = np.arange(first, min(last + 2, first + 366)) - float(_UNIX_EPOCH)
    sunrise_min, sunset_min = sunrise_and_sunset_min(site, days)
    light = _span(math.floor(sunrise_min.min()), math.ceil(sunset_min.max()))
    never_dark = _span(math.ceil(sunrise_min.max()), math.floor(sunset_min.min()))
    return _Sky(light, _ALL_DAY & ~never_dark)
