"""The three ways in which a record changes: a new edition, a case, and a corrected plan."""

import datetime
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from compliance.model.cases import Case, Partner
from compliance.model.plan.plan import Plan
from compliance.model.plan.record import (
    Amendment,
    EditionChanges,
    Record,
    RecordedSite,
    RecordEntry,
    leaves_a_twin,
    stays_within,
)
from compliance.model.plan.reference import basis_of
from compliance.model.progress import Progress, silent
from compliance.model.stations.airtime import on_air_whenever, times_on_air
from compliance.model.stations.schedule import Schedule
from compliance.model.stations.station import (
    DUPLICATE_KHZ,
    Station,
    is_near_duplicate,
    same_site,
)
from compliance.radio.earth.geodesy import Position
from compliance.radio.methods.method import band_of, is_lf
from compliance.rules.service_areas.protection_ratios import network_name
from compliance.rules.situation import Situation
from compliance.studies.cases.coordination import agreed_under, exchanges_with
from compliance.studies.check.kinder_facts import no_kinder_than_on_record
from compliance.studies.check.periods.lone_rows import lone_rows
from compliance.studies.plan.tracing import retraced, with_boundaries

_OFFSETS_KHZ = range(-math.ceil(DUPLICATE_KHZ), math.ceil(DUPLICATE_KHZ) + 1)


def new_edition(
    record: Record, stations: Mapping[int, Station], *, whole: bool
) -> tuple[Record, EditionChanges]:
    """The record with these stations of the register on it. New boundaries are still to trace.

    It takes off what they lack: everywhere if they are the `whole` plan, and otherwise in their
    countries and bands. The whole register brings no soil that only a case has given it.
    """
    if whole:
        stations = _without_claimed_soils(record, stations)
    listed = {id_: s for id_, s in stations.items() if band_of(s.frequency_khz) == "lf-mf"}
    covered = {_country_and_band(station) for station in listed.values()}
    by_id, by_khz = defaultdict(list), defaultdict(list)
    for entry in record.entries:
        by_id[entry.station_id].append(entry)
        by_khz[round(entry.station.frequency_khz)].append(entry)
    alone = lone_rows(listed.values(), record)
    continued: set[RecordEntry] = set()
    entries, raised, lowered, added = [], [], [], []
    for id_, station in listed.items():
        near_khz = (round(station.frequency_khz + offset) for offset in _OFFSETS_KHZ)
        kin = _of_its_transmitter(station, (e for khz in near_khz for e in by_khz.get(khz, ())))
        present = [entry for entry in by_id[id_] or kin if not entry.superseded]
        sites = max((e.sites_before(station.position) for e in present), key=len, default=())
        entries.append(_entry(station, id_, kin, since=record.last_number, earlier_sites=sites))
        own = [entry for entry in by_id[id_] if not entry.superseded]
        continued.update(own, (e for e in kin if e.superseded or _takes_over(station, own, e)))
        if not present:
            added.append(station)
        elif not any(_is_within(station, entry.station) for entry in present):
            raised.append((present[0].station, station))
        elif station in alone:
            raised.append((present[0].station, station.during("always")))
        else:
            higher = [e for e in kin if e in by_id[id_] and not _is_within(e.station, station)]
            if higher:
                lowered.append((min(higher, key=lambda e: e.superseded).station, station))
    taken_off = []
    for entry in (entry for entry in record.entries if entry not in continued):
        if whole or _country_and_band(entry.station) in covered:
            taken_off.append(entry.station)
        else:
            entries.append(entry)
    changes = EditionChanges(tuple(raised), tuple(lowered), tuple(added), tuple(taken_off))
    return Record(entries=tuple(entries), amendments=record.amendments), changes


def _takes_over(station: Station, own: Iterable[RecordEntry], entry: RecordEntry) -> bool:
    """Whether a row has come into the times of its transmitter's entry. `own` are its entries."""

    def shares_times(row: Station) -> bool:
        apart = {row.period, entry.station.period} == {"day", "night"}
        return not apart and row.schedule.meets(entry.station.schedule)

    return shares_times(station) and not any(shares_times(each.station) for each in own)


def _without_claimed_soils(record: Record, stations: Mapping[int, Station]) -> dict[int, Station]:
    """The stations, with the soil on record where theirs is as their last case has left it."""
    found = dict(stations)
    for id_, last in {each.station_id: each for each in record.amendments}.items():
        station, recorded = stations.get(id_), record.station_of(id_)
        if (
            station
            and recorded
            and station.conductivity_ms_m == last.claimed_soil_ms_m
            and same_site(station.position, recorded.position)
        ):
            found[id_] = station.model_copy(
                update={"conductivity_ms_m": recorded.conductivity_ms_m}
            )
    return found


def _is_within(station: Station, recorded: Station) -> bool:
    """Whether it is the same or plainly less. Another soil or network may give somebody room."""
    return station.radiates_as(recorded) or (
        stays_within(station, recorded)
        and station.conductivity_ms_m == recorded.conductivity_ms_m
        and network_name(station) == network_name(recorded)
        and station.sky_wave_service <= recorded.sky_wave_service
    )


def _country_and_band(station: Station) -> tuple[str, bool]:
    return station.administration, is_lf(station.frequency_khz)


def _of_its_transmitter(station: Station, entries: Iterable[RecordEntry]) -> list[RecordEntry]:
    return [
        entry
        for entry in entries
        if entry.station.administration == station.administration
        and is_near_duplicate(entry.station, station)
    ]


def _entry(
    station: Station,
    id_: int,
    kin: Sequence[RecordEntry],
    *,
    since: int,
    earlier_sites: tuple[Position, ...],
) -> RecordEntry:
    """A station's entry on the record, with the baseline and boundaries that it inherits.

    `kin` are the entries of its transmitter so far.
    """
    unchanged = (
        entry.boundaries
        for entry in kin
        if station.radiates_as(
            entry.station, but_for=("period", *Schedule._fields, "sky_wave_service")
        )
        and on_air_whenever(entry.station, station)
    )
    on_air = times_on_air(station)
    return RecordEntry(
        station=station,
        station_id=id_,
        since=min((entry.since for entry in kin), default=since),
        boundaries=tuple(each for each in next(unchanged, ()) if each[1] in on_air),
        earlier_sites=earlier_sites,
        forerunners=tuple(entry for entry in kin if entry.station.is_transmitter_of(station)),
    )


def after_case(
    plan: Plan,
    record: Record,
    case: Case,
    station_id: int,
    day: datetime.date,
    *,
    judged: bool,
    to_ask: Sequence[Partner],
) -> Record:
    """The record once a case is applied on that day. `to_ask` are the partners under this plan.

    A station that leaves the plan's bands is closed under it. A case that `stays_off_record`
    changes no entry, but its rise counts against its administration's later ones.
    """
    after = case.latest.after
    after = after if after and plan.governs(after) else None
    partners = agreed_under(to_ask, case, day, plan.time_limit)
    changed = amended(
        record,
        station_id,
        after,
        case=case.id,
        agreed_by=partners,
        agreed_at=min(
            (exchanges_with(case, symbol)[-1].given_by for symbol in partners), default=""
        ),
        applied_at=case.latest.time,
        site_agreed=bool(to_ask) and _is_assessed_move(plan, record, station_id, after),
    )
    if not stays_off_record(plan, case, judged=judged):
        return traced(plan, _confirmed(changed, station_id) if case.is_incoming else changed)
    if after is None:
        return record
    rise = changed.amendments[-1].model_copy(update={"off_record": True})
    return replace(record, amendments=(*record.amendments, rise))


def stays_off_record(plan: Plan, case: Case, *, judged: bool) -> bool:
    """Whether it is an exception, or was not `judged` under this plan though that governs it."""
    after, is_exception = case.latest.after, case.approval and case.approval.exception
    return bool(is_exception or (after and plan.governs(after) and not judged))


def _confirmed(record: Record, station_id: int) -> Record:
    """The record with a neighbour's final change settled, as an edition would settle it."""
    entries = (
        replace(entry, by_case=False) if entry.station_id == station_id else entry
        for entry in record.entries
        if not (entry.station_id == station_id and entry.superseded)
    )
    return replace(record, entries=tuple(entries))


def _is_assessed_move(plan: Plan, record: Record, station_id: int, after: Station | None) -> bool:
    """Whether the station moves, and the plan's tolerance does not spare it the procedure."""
    old = record.entry_of(station_id)
    if not (old and after) or old.station.position == after.position:
        return False
    change = Situation(
        plan=plan, before=old.station, after=after, others=(), earlier_sites=old.earlier_sites
    )
    return not change.raises_nothing


def amended(
    record: Record,
    station_id: int,
    after: Station | None,
    *,
    case: int,
    agreed_by: Sequence[str],
    agreed_at: str = "",
    applied_at: str = "",
    site_agreed: bool = False,
) -> Record:
    """The record with a case's change on it. New boundaries are still to trace.

    The soil on record stays while the site does, whatever the case says of it. Towards later
    rises, the change counts with the better of the two soils. No case puts a kinder audio class
    on record, nor a kinder soil by a short move. With `site_agreed`, later moves count from here.
    """
    old = record.entry_of(station_id)
    if not (old or after):
        return record
    entries = [entry for entry in record.entries if entry is not old]
    others = (entry.station for entry in entries if not entry.superseded)
    claimed_ms_m = after.conductivity_ms_m if after else None
    if after:
        rows = (entry.station for entry in entries)
        after = no_kinder_than_on_record(after, old.station if old else None, rows)
    counted = after
    if old and after and same_site(old.station.position, after.position):
        after = after.model_copy(update={"conductivity_ms_m": old.station.conductivity_ms_m})
    amendment = Amendment(
        number=record.last_number + 1,
        station_id=station_id,
        case=case,
        before=old.station if old and not leaves_a_twin(old.station, after, others) else None,
        after=counted,
        claimed_soil_ms_m=claimed_ms_m,
        agreed_by=tuple(agreed_by),
        agreed_at=agreed_at,
        applied_at=applied_at,
    )
    if old and after and after.radiates_as(old.station):
        entries.append(replace(old, station=after))
    else:
        entries += [replace(old, superseded=True)] if old else []
        if after:
            kin = _of_its_transmitter(after, record.entries)
            sites = old.sites_before(after.position) if old and not site_agreed else ()
            entry = _entry(after, station_id, kin, since=amendment.number, earlier_sites=sites)
            entries.append(replace(entry, by_case=True))
    return replace(record, entries=tuple(entries), amendments=(*record.amendments, amendment))


def corrected(
    plan: Plan, earlier: Plan | None, record: Record, basis: str, progress: Progress = silent
) -> Record:
    """The record under a corrected plan or another map. `basis` is that of its boundaries."""
    traced_with = earlier if earlier and basis_of(earlier) == basis else None
    entries = retraced(plan, traced_with, record.entries, progress)
    return traced(plan, replace(record, entries=entries))


def traced(plan: Plan, record: Record, progress: Progress = silent) -> Record:
    """The record with the boundaries that it lacks."""
    sites = (
        RecordedSite(e.station.administration, e.station.frequency_khz, *e.station.position)
        for e in record.entries
        if plan.protects(e.station)
    )
    entries = with_boundaries(plan, record.entries, progress, anew=False)
    return replace(record, entries=entries, sites=tuple(sites))
