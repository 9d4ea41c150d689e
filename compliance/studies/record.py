"""The three ways in which a record changes: a new edition, a case, and a corrected plan."""

import datetime
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from compliance.model.case import Case
from compliance.model.plan import Plan
from compliance.model.progress import Progress, silent
from compliance.model.record import (
    Amendment,
    EditionChanges,
    Record,
    RecordedSite,
    RecordEntry,
    stays_within,
)
from compliance.model.station import Station, times_of_day
from compliance.radio.propagation import band_of
from compliance.rules.background import interferers
from compliance.rules.interference import channels, within_own_country
from compliance.studies.coordination import agreed_by

_MF_FROM_KHZ = 300


def new_edition(
    record: Record, stations: Mapping[int, Station], *, whole: bool
) -> tuple[Record, EditionChanges]:
    """The record with these stations of the register on it. New boundaries are still to trace.

    It takes off what they lack: everywhere if they are the `whole` plan, and otherwise in their
    countries and bands.
    """
    listed = {id_: s for id_, s in stations.items() if band_of(s.frequency_khz) == "lf-mf"}
    covered = {_country_and_band(station) for station in listed.values()}
    entries, amendments = [], list(record.amendments)
    stepped = {amendment.station_id for amendment in amendments}
    raised, added = [], []
    former = _former_entries(record, listed)
    for id_, station in listed.items():
        old = former.get(id_)
        entries.append(_successor(old, id_, station, record.last_number))
        if old is None:
            added.append(station)
        elif not (old.station.radiates_as(station) or stays_within(station, old.station)):
            raised.append((old.station, station))
        # A station that cases have changed goes on being measured from what it was before them.
        present = record.station_of(id_)
        if id_ in stepped and not (present and present.radiates_as(station)):
            number = amendments[-1].number + 1
            amendments.append(
                Amendment(number=number, station_id=id_, case=None, before=present, after=station)
            )
    continued, taken_off = set(former.values()), []
    for entry in record.entries:
        if entry in continued:
            continue
        if not (whole or _country_and_band(entry.station) in covered):
            entries.append(entry)
        elif entry.station_id not in listed:
            taken_off.append(entry.station)
    changes = EditionChanges(tuple(raised), tuple(added), tuple(taken_off))
    return Record(entries=tuple(entries), amendments=tuple(amendments)), changes


def _country_and_band(station: Station) -> tuple[str, bool]:
    return station.administration, station.frequency_khz < _MF_FROM_KHZ


def _former_entries(record: Record, listed: Mapping[int, Station]) -> dict[int, RecordEntry]:
    """The entry that each station continues: its own, or an equal one that has lost its row."""
    found = {e.station_id: e for e in record.entries if e.station_id in listed and not e.superseded}
    spare = defaultdict(list)
    for entry in record.entries:
        if found.get(entry.station_id) is not entry:
            spare[entry.station.administration, entry.station.frequency_khz].append(entry)
    for id_, station in listed.items():
        near = spare.get((station.administration, station.frequency_khz), [])
        if id_ not in found and (
            twin := next((e for e in near if e.station.is_transmitter_of(station)), None)
        ):
            found[id_] = twin
            near.remove(twin)
    return found


def _successor(old: RecordEntry | None, id_: int, station: Station, number: int) -> RecordEntry:
    """A transmitter keeps its baseline, and an unchanged one its boundaries too."""
    if old is None or not old.station.is_transmitter_of(station):
        return RecordEntry(station=station, station_id=id_, since=number)
    boundaries = old.boundaries if old.station.radiates_as(station) else ()
    return RecordEntry(station=station, station_id=id_, since=old.since, boundaries=boundaries)


def after_case(
    plan: Plan, record: Record, case: Case, station_id: int, day: datetime.date, *, judged: bool
) -> Record | None:
    """The record once a case is applied on that day; None if the case changes the register alone.

    So it does if it is an exception, or if it was not `judged` under this plan. A station that
    leaves the plan's bands is closed under it.
    """
    assert case.approval is not None
    after = case.latest.after
    if case.approval.exception or (after and plan.governs(after) and not judged):
        return None
    after = after if after and plan.governs(after) else None
    changed = amended(record, station_id, after, case=case.id, agreed_by=agreed_by(case, day))
    return traced(plan, changed)


def amended(
    record: Record, station_id: int, after: Station | None, *, case: int, agreed_by: Sequence[str]
) -> Record:
    """The record with a case's change on it. New boundaries are still to trace."""
    old = next((e for e in record.entries if e.station_id == station_id and not e.superseded), None)
    if not (old or after):
        return record
    amendment = Amendment(
        number=record.last_number + 1,
        station_id=station_id,
        case=case,
        before=old.station if old else None,
        after=after,
        agreed_by=tuple(agreed_by),
    )
    entries = [entry for entry in record.entries if entry is not old]
    if old and not (after and after.radiates_as(old.station)):
        entries.append(replace(old, superseded=True))
    if after:
        entries.append(_successor(old, station_id, after, amendment.number))
    return replace(record, entries=tuple(entries), amendments=(*record.amendments, amendment))


def traced(
    plan: Plan, record: Record, progress: Progress = silent, *, anew: bool = False
) -> Record:
    """The record with the boundaries that it lacks, or with all of them traced `anew`."""
    governed = [entry for entry in record.entries if plan.governs(entry.station)]
    chosen = list(dict.fromkeys(e.station for e in governed if anew or not e.boundaries))
    found = defaultdict(list)
    for rule in plan.referenced_rules if chosen else ():
        for period in times_of_day(rule.period):
            wanted: list[Station] = []
            ranges_km = []
            background = interferers(record.stations, record.stations, period)
            for channel in channels(plan, rule, background, chosen, period):
                progress(f"Service areas by {period}", len(wanted), len(chosen))
                wanted += channel.wanted
                ranges_km.append(channel.ranges_km())
            if wanted:
                radii_km = within_own_country(plan, wanted, np.concatenate(ranges_km))
                for station, radii in zip(wanted, radii_km.tolist(), strict=True):
                    found[station].append((rule.id, period, tuple(radii)))
    entries = (
        replace(entry, boundaries=tuple(found[entry.station]))
        if anew or not entry.boundaries
        else entry
        for entry in record.entries
    )
    sites = (RecordedSite(e.station.administration, *e.station.position) for e in governed)
    return replace(record, entries=tuple(entries), sites=tuple(sites))
