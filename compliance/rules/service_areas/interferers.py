"""The interferers that make up a usable field. Only what is sure to be on the air counts."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from compliance.model.stations.airtime import sure_rows
from compliance.model.stations.station import DUPLICATE_KM, Station, is_near_duplicate, same_site
from compliance.radio.levels import Bools
from compliance.radio.methods.method import DayOrNight

Rows = tuple[Station, ...]
"""The rows that describe one transmitter. It counts with the least of them."""

_CLOSE_DEG = DUPLICATE_KM / 111
"""The most by which the latitudes of two rows of one transmitter can differ."""


def interferers(
    recorded: Sequence[Station], registered: Sequence[Station], period: DayOrNight
) -> list[Rows]:
    """The transmitters that both the record and the register have on the air at that time."""
    on_record, in_register = set(recorded), set(registered)
    found = []
    for rows in _transmitters(dict.fromkeys([*recorded, *registered])):
        by_record = sure_rows([row for row in rows if row in on_record], period)
        by_register = sure_rows([row for row in rows if row in in_register], period)
        if by_record and by_register:
            found.append(tuple(dict.fromkeys([*by_record, *by_register])))
    return found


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
    latitudes = np.array([other.latitude for other in unwanted])
    for row, station in enumerate(wanted):
        for column in np.flatnonzero(np.abs(latitudes - station.latitude) < _CLOSE_DEG).tolist():
            other = unwanted[column]
            found[row, column] = is_near_duplicate(station, other) or (
                same_site(station.position, other.position)
                and not station.schedule.meets(other.schedule)
            )
        for column in namesakes[station.administration, station.name.casefold()]:
            other = unwanted[column]
            if station.licence == other.licence or not station.schedule.meets(other.schedule):
                found[row, column] = True
    return found


def on_air_together(
    wanted: Sequence[Station], other_rows: Sequence[Station], unwanted: Sequence[Rows]
) -> Bools:
    """For each pair, whether the interferer is ever on the air with the wanted transmitter."""
    found = np.ones((len(wanted), len(unwanted)), dtype=bool)
    timed = [n for n, rows in enumerate(unwanted) if all(row.hours_utc for row in rows)]
    for place, station in enumerate(wanted):
        if station.hours_utc and timed:
            own = [station, *(row for row in other_rows if row.is_transmitter_of(station))]
            found[place, timed] = [ever_meet(own, unwanted[n]) for n in timed]
    return found


def ever_meet(rows: Sequence[Station], other_rows: Sequence[Station]) -> bool:
    return any(row.schedule.meets(other.schedule) for row in rows for other in other_rows)
