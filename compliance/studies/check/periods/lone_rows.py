"""Finds rows whose clock hours put them on the air in a period that the record does not give them.

That depends on the transmitter's other rows, so it can befall a row that has not changed.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from compliance.model.plan.record import Record, stays_within
from compliance.model.stations.airtime import by_the_clock, goes_by_the_clock, times_on_air
from compliance.model.stations.station import SAME_CHANNEL_KHZ, Station
from compliance.radio.methods.method import band_of


def outlasts_the_record(row: Station, rows: Iterable[Station], recorded: Sequence[Station]) -> bool:
    """Whether among these rows it has the other period too, with more than any `recorded` has."""
    if band_of(row.frequency_khz) != "lf-mf" or not goes_by_the_clock(row, rows):
        return False
    on_record = [by_the_clock(each, recorded) for each in recorded]
    return any(
        not any(stays_within(row.during(period), each) for each in on_record)
        for period in times_on_air(row.during("always"))
        if period != row.period
    )


def lone_rows(stations: Iterable[Station], record: Record) -> set[Station]:
    """Those stations that, as rows of one list, outlast what the record has at their sites."""
    by_channel = defaultdict(list)
    for station in stations:
        if station.period != "always":
            by_channel[_channel(station, 0)].append(station)
    return {
        row
        for rows in by_channel.values()
        for row in rows
        if row.hours_utc
        and outlasts_the_record(
            row,
            (other for step in (-1, 0, 1) for other in by_channel.get(_channel(row, step), ())),
            [entry.station for entry in record.at_site(row.position) if not entry.superseded],
        )
    }


def _channel(station: Station, step: int) -> tuple[str, float]:
    return station.administration, station.frequency_khz // SAME_CHANNEL_KHZ + step
