"""The interferers that make up a usable field. Only what is sure to be on the air counts."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from compliance.model.stations.airtime import minutes_of, night_minutes_to_cover, sure_rows
from compliance.model.stations.station import DUPLICATE_KM, Station, is_near_duplicate, same_site
from compliance.radio.levels import Bools
from compliance.radio.methods.method import DayOrNight


class Emitter(NamedTuple):
    """One transmitter in the background."""

    rows: tuple[Station, ...]
    """Those that describe it. It counts with the least of them."""
    minutes: int
    """When both the record and the register have it that strong, as `airtime` gives minutes."""


_CLOSE_DEG = DUPLICATE_KM / 111
"""The most by which the latitudes of two rows of one transmitter can differ."""


def interferers(
    recorded: Sequence[Station], registered: Sequence[Station], period: DayOrNight
) -> list[Emitter]:
    """The transmitters that both the record and the register have on the air at that time."""
    on_record, in_register = set(recorded), set(registered)
    found = []
    for rows in _transmitters(dict.fromkeys([*recorded, *registered])):
        if len(rows) == 1:  # as most are, which is worth a short way
            if rows[0] in on_record and rows[0] in in_register and sure_rows(rows, period):
                found.append(Emitter(tuple(rows), minutes_of(rows, period)))
            continue
        accounts = [[row for row in rows if row in held] for held in (on_record, in_register)]
        by_record, by_register = (sure_rows(account, period) for account in accounts)
        if by_record and by_register:
            counted = tuple(dict.fromkeys([*by_record, *by_register]))
            first, second = (minutes_of(_as_strong(each, counted), period) for each in accounts)
            found.append(Emitter(counted, first & second))
    return found


def _as_strong(rows: Sequence[Station], counted: Sequence[Station]) -> list[Station]:
    """The rows that radiate at least as much as the weakest of the counted ones."""
    return [
        row
        for row in rows
        if row in counted or any(each.radiates_no_more_than(row) for each in counted)
    ]


def _transmitters(stations: Iterable[Station]) -> list[list[Station]]:
    """The stations, grouped by channel and site."""
    groups: list[list[Station]] = []
    southmost = 0
    for station in sorted(stations, key=lambda station: (station.latitude, station.key)):
        while (
            southmost < len(groups)
            and station.latitude - groups[southmost][0].latitude > _CLOSE_DEG
        ):
            southmost += 1
        near = (group for group in groups[southmost:] if is_near_duplicate(group[0], station))
        group = next(near, None)
        if group:
            group.append(station)
        else:
            groups.append([station])
    return groups


def is_itself(wanted: Sequence[Station], unwanted: Sequence[Station]) -> Bools:
    """For each pair, whether both are one transmitter, which never interferes with itself."""
    found = np.zeros((len(wanted), len(unwanted)), dtype=bool)
    namesakes = defaultdict(list)
    for column, other in enumerate(unwanted):
        namesakes[other.administration, other.name.casefold()].append(column)
    own, others = (
        np.array([[s.latitude for s in each], [s.longitude for s in each]])
        for each in (wanted, unwanted)
    )
    rows, columns = np.nonzero(np.abs(own[0][:, None] - others[0]) < _CLOSE_DEG)
    east_deg = (own[1][rows] - others[1][columns] + 180) % 360 - 180
    close = np.abs(east_deg) * np.cos(np.radians(own[0][rows])) < _CLOSE_DEG
    for row, column in zip(rows[close].tolist(), columns[close].tolist(), strict=True):
        station, other = wanted[row], unwanted[column]
        found[row, column] = is_near_duplicate(station, other) or (
            same_site(station.position, other.position)
            and not station.schedule.meets(other.schedule)
        )
    for row, station in enumerate(wanted):
        for column in namesakes[station.administration, station.name.casefold()]:
            other = unwanted[column]
            if station.licence == other.licence or not station.schedule.meets(other.schedule):
                found[row, column] = True
    return found


def on_air_together(
    wanted: Sequence[Station],
    other_rows: Sequence[Station],
    unwanted: Sequence[Emitter],
    period: DayOrNight,
) -> Bools:
    """For each pair, whether the interferer is sure to be on the air with the wanted one."""
    found = np.ones((len(wanted), len(unwanted)), dtype=bool)
    for place, station in enumerate(wanted):
        if station.hours_utc and period == "night":
            minutes = minutes_of([station, *filter(station.is_transmitter_of, other_rows)], period)
            needed = night_minutes_to_cover(minutes, station)
            found[place] = [not needed & ~emitter.minutes for emitter in unwanted]
    return found
