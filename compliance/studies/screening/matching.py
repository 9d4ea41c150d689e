"""Finds the stations of the register that each row of a list of proposals means."""

import datetime
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

from compliance.model.stations.station import Station
from compliance.model.stations.station_list import Listed, StationList
from compliance.studies.stations.reconcile import Wholes, match_rows


class Meaning(NamedTuple):
    row: int
    listed: Station
    present: tuple[Station, ...] = ()
    """The stations that it would take the place of. A new station has none."""
    problem: str | None = None
    """Why that cannot be told."""


def meanings(
    station_list: StationList, stations: Sequence[Station], today: datetime.date
) -> list[Meaning]:
    """Each entry's meaning, as an import of the list finds it.

    An import takes no two rows of one station for the same time. Here such rows are variants,
    and each is matched with the rest of the list in its turn.
    """
    variants: dict[Hashable, list[Listed]] = defaultdict(list)
    for entry in station_list.entries:
        station = entry.station
        variants[station.assignment, station.period, station.schedule].append(entry)
    held = _candidates(station_list.entries, stations)
    found: dict[Listed, Meaning] = {}
    for turn in range(max(map(len, variants.values()), default=0)):
        entries = [group[min(turn, len(group) - 1)] for group in variants.values()]
        for entry, meaning in _matched(station_list, entries, held, today):
            found.setdefault(entry, meaning)
    return [found[entry] for entry in station_list.entries]


def _candidates(entries: Sequence[Listed], stations: Sequence[Station]) -> dict[int, Station]:
    """The stations that share a name or a licence with a row, as no other can be meant."""

    def labels(station: Station) -> set[tuple[str, str]]:
        texts = filter(None, (station.name.casefold(), station.licence))
        return {(station.administration, text) for text in texts}

    in_list = {label for entry in entries for label in labels(entry.station)}
    return dict(enumerate(s for s in stations if not in_list.isdisjoint(labels(s))))


def _matched(
    station_list: StationList,
    entries: Sequence[Listed],
    held: Mapping[int, Station],
    today: datetime.date,
) -> Iterator[tuple[Listed, Meaning]]:
    meant, new, faults = match_rows(station_list, entries, held, today)
    namesakes = defaultdict(list)
    for station in held.values():
        namesakes[station.assignment].append(station)

    def with_clashes(row: Station, matched: Sequence[Station]) -> tuple[Station, ...]:
        """Taken alone, a row also means the stations that the list's other rows replace."""
        clashing = filter(row.clashes_with, namesakes[row.assignment])
        return tuple(dict.fromkeys([*matched, *clashing]))

    for entry, ids in meant:
        yield entry, Meaning(*entry, with_clashes(entry.station, [held[id_] for id_ in ids]))
    wholes = Wholes(held[id_] for _, ids in meant for id_ in ids)
    for entry in new:
        if present := with_clashes(entry.station, ()):
            yield entry, Meaning(*entry, present)
        else:
            yield entry, Meaning(entry.row, wholes.completed(entry.station, station_list.fields))
    problems = {fault.row: fault.problem for fault in faults}
    settled = {*new, *(entry for entry, _ in meant)}
    for entry in (entry for entry in entries if entry not in settled):
        yield entry, Meaning(*entry, problem=problems[entry.row])
