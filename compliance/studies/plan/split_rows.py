"""Keeps a transmitter on record when an import only divides its times among other rows."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from compliance.model.plan.record import Boundaries, Record, RecordEntry
from compliance.model.stations.airtime import by_the_clock, minutes_of, times_on_air
from compliance.model.stations.station import Station, times_of_day
from compliance.model.stations.station_list import Difference

_TIMES = ("period", "hours_utc")


def divided_as_imported(
    record: Record, held: Mapping[int, Station], differences: Sequence[Difference]
) -> Record:
    """The record with an entry for each new part of a row, and one for rows that became one.

    Nothing is put on record by that: the parts fill just the times on record, and have its values.
    `held` is the register before the import. The `differences` all have their ids.
    """
    changed = {d.id: d.after for d in differences if d.id is not None}
    rows, entries = defaultdict(list), defaultdict(list)
    for id_, row in {**held, **changed}.items():
        if row:
            rows[_transmitter(row)].append((id_, row))
    for entry in record.entries:
        if not entry.superseded:
            entries[_transmitter(entry.station)].append(entry)
    gone: set[RecordEntry] = set()
    parts: list[RecordEntry] = []
    for key in dict.fromkeys(_transmitter(row) for row in changed.values() if row):
        old, new = entries[key], dict(rows[key])
        ids = {entry.station_id for entry in old}
        # A row that has come from another site, or gone to one, keeps its own entry.
        has_come = any(record.entry_of(id_) for id_ in new.keys() - ids)
        has_gone = any(changed.get(id_, held.get(id_)) for id_ in ids - new.keys())
        if old and not (has_come or has_gone) and (found := _parts(old, new)):
            gone.update(old)
            parts += found
    if not parts:
        return record
    return replace(record, entries=(*(e for e in record.entries if e not in gone), *parts))


def _transmitter(station: Station) -> tuple[object, ...]:
    return station.administration, station.frequency_khz, station.position


def _parts(old: Sequence[RecordEntry], rows: Mapping[int, Station]) -> list[RecordEntry]:
    """An entry for each row; none unless the rows divide the times of like entries anew."""
    first, recorded = old[0], [entry.station for entry in old]
    parts = {
        id_: first.station.model_copy(update={key: getattr(row, key) for key in _TIMES})
        for id_, row in rows.items()
    }
    are_alike = all(
        entry.station.radiates_as(first.station, but_for=_TIMES)
        and (entry.by_case, entry.earlier_sites) == (first.by_case, first.earlier_sites)
        for entry in old
    )
    is_as_before = all(
        entry.station_id in parts and parts[entry.station_id].radiates_as(entry.station)
        for entry in old
    )
    if is_as_before or not (are_alike and _fill_the_same_times(list(parts.values()), recorded)):
        return []
    since = min(entry.since for entry in old)
    return [
        replace(first, station=part, station_id=id_, since=since, boundaries=_widest(old, part))
        for id_, part in parts.items()
    ]


def _fill_the_same_times(parts: Sequence[Station], recorded: Sequence[Station]) -> bool:
    """Whether they do so without overlapping, both as stated and where clock hours decide."""

    def as_on_air(rows: Sequence[Station]) -> list[Station]:
        return [by_the_clock(row, rows) for row in rows]

    return all(
        sum(minutes_of([part], period) for part in new) == minutes_of(new, period)
        and minutes_of(new, period) == minutes_of(old, period)
        for new, old in ((parts, recorded), (as_on_air(parts), as_on_air(recorded)))
        for period in times_of_day("always")
    )


def _widest(entries: Iterable[RecordEntry], part: Station) -> Boundaries:
    """The entries' boundaries for the part's times of day, each with the longest radii."""
    found = defaultdict(list)
    for name, period, radii_km in (each for entry in entries for each in entry.boundaries):
        if period in times_on_air(part):
            found[name, period].append(radii_km)
    return tuple((*key, tuple(np.max(radii, axis=0).tolist())) for key, radii in found.items())
