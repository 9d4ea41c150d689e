"""Takes from the register and the records what a check rests on, and nothing else."""

import datetime
from collections.abc import Mapping, Sequence

from compliance.model.check.assessment import Inputs, OnRecord, RecordExtract
from compliance.model.check.proposal import Proposal
from compliance.model.plan.plan import Plan
from compliance.model.plan.record import AgreedCap, RecordEntry
from compliance.model.plan.reference import Boundary
from compliance.model.plan.rule import At
from compliance.model.snapshot import Snapshot
from compliance.model.stations.schedule import Schedule
from compliance.model.stations.station import SAME_CHANNEL_KHZ, Station, same_channel
from compliance.radio.earth.geodesy import Position
from compliance.studies.check.change import resolve
from compliance.studies.check.other_cases.earlier import earlier_cases
from compliance.studies.check.other_cases.exceptions import standing_amendments
from compliance.studies.check.periods.parts import Part


def gather(
    snapshot: Snapshot, proposal: Proposal, *, today: datetime.date, at: At | None
) -> Inputs:
    """The inputs of a check: the change, the plans that apply and the stations that matter."""
    part = Part(snapshot, resolve(proposal, snapshot.stations))
    return gather_part(part, proposal, today=today, at=at)


def gather_part(part: Part, proposal: Proposal, *, today: datetime.date, at: At | None) -> Inputs:
    """The inputs for one part of a proposal."""
    snapshot, (before, after), counterpart = part
    first, last = days_on_air(after, today)
    date = proposal.date or first
    if proposal.plan:
        plans = [snapshot.plan(proposal.plan)]
    else:
        plans = [plan for plan in snapshot.plans if plan.first_day_in(date, proposal.date or last)]
    inputs = inputs_for(snapshot, before, after, sorted(plans, key=lambda plan: plan.id), date)
    ours = snapshot.office.symbols if snapshot.office else ()
    return inputs.model_copy(
        update={
            "for_office": () if inputs.station.administration in ours else ours,
            "title": proposal.title,
            "at": at,
            "counterpart": counterpart,
            "sea_gain_db": proposal.sea_gain_db,
            "soil_stated": proposal.conductivity_ms_m is not None,
        }
    )


def days_on_air(
    station: Station | None, today: datetime.date
) -> tuple[datetime.date, datetime.date]:
    """The first and last day left that its season touches; today if it has none, or none left."""
    days = station.schedule.days_touched if station else None
    if not days:
        return today, today
    first, last = map(datetime.date.fromisoformat, days.split("/"))
    return max(first, today), max(last, today)


def inputs_for(
    snapshot: Snapshot,
    before: Station | None,
    after: Station | None,
    plans: Sequence[Plan],
    date: datetime.date,
    *,
    unchanged: bool = False,
) -> Inputs:
    """The inputs for judging a given change under given plans.

    `unchanged` leaves out what only the rules about a rise would need.
    """
    references = [snapshot.references[plan.id] for plan in plans if plan.id in snapshot.references]
    inputs = Inputs(
        title=None,
        date=date,
        at=None,
        before=before,
        after=after,
        others=(),
        plans=tuple(plans),
        references=tuple(references),
    )
    if after is None:
        return inputs
    governing = [plan for plan in plans if plan.governs(after)]
    reach_khz = max(
        (plan.fixed_reach_khz if unchanged else plan.reach_khz for plan in governing), default=0
    )
    # Under a rule about a rise, the time of day counts and not the clock.
    by_the_clock = not any(plan.referenced_rules for plan in governing)
    times = after.schedule if by_the_clock else Schedule(season=after.schedule.days_touched)

    def matters(station: Station) -> bool:
        own = station.administration == after.administration
        near = abs(station.frequency_khz - after.frequency_khz) < reach_khz or (
            own and same_channel(station.frequency_khz, after.frequency_khz)
        )
        return near and station.schedule.meets(times)

    station_id = snapshot.ids.get(before.key) if before else None
    records = {
        plan: record
        for plan in snapshot.plans
        if plan.governs(after) and (record := snapshot.record_of(plan))
    }
    entries = {}
    for plan, record in records.items():
        near = record.near(after.frequency_khz, max(reach_khz, SAME_CHANNEL_KHZ))
        # Rows at the same site tell its soil, whatever their channel.
        at_the_site = (e for e in record.at_site(after.position) if e.station.conductivity_ms_m)
        if not reach_khz:  # then only its own administration's can matter
            near = [e for e in near if e.station.administration == after.administration]
        found = [e for e in near if matters(e.station)]
        found += [e for e in at_the_site if plan in governing and not matters(e.station)]
        entries[plan] = [entry for entry in found if entry.station_id != station_id]
    registered = [s for s in snapshot.stations if s is not before and matters(s)]
    recorded = (entry.station for each in entries.values() for entry in each)
    others = sorted(dict.fromkeys([*registered, *recorded]), key=lambda station: station.key)
    places = {station: place for place, station in enumerate(others)}
    extracts = [
        RecordExtract(
            plan=plan.id,
            before=record.station_of(station_id),
            earlier_sites=_earlier_sites(plan, record.entry_of(station_id)),
            entries=tuple(
                OnRecord(
                    station=places[e.station],
                    since=e.since,
                    superseded=e.superseded,
                    by_case=e.by_case,
                )
                for e in entries[plan]
            ),
            amendments=()
            if unchanged
            else tuple(
                standing_amendments(
                    record,
                    record.amendments_near(after.administration, after.frequency_khz, reach_khz),
                    {snapshot.ids.get(s.key, -n): s for n, s in enumerate(registered, start=1)},
                )
            ),
            administrations=record.administrations,
            has_neighbour=unchanged or record.has_neighbour(after),
            unlisted_khz=None if unchanged else record.unlisted_around(plan, after),
        )
        for plan, record in records.items()
        if plan in governing or entries[plan]
    ]
    boundaries = [
        boundary
        for plan in governing
        if plan in entries and not unchanged
        for boundary in _boundaries(plan, after, entries[plan], places)
    ]
    only_on_record = set(places.values()) - {places[station] for station in registered}
    return inputs.model_copy(
        update={
            "others": tuple(others),
            "administrations": _holders(snapshot, after, governing),
            "boundaries": tuple(boundaries),
            "records": tuple(extracts),
            "only_on_record": tuple(sorted(only_on_record)),
            "agreed_caps": _agreed_caps(snapshot, before, after),
            "earlier_cases": tuple(
                case
                for plan in governing
                if not unchanged or plan.fixed_reach_khz
                for case in earlier_cases(snapshot, plan, after)
                if matters(case.station)
            ),
        }
    )


def _earlier_sites(plan: Plan, entry: RecordEntry | None) -> tuple[Position, ...]:
    return entry.earlier_sites if entry and plan.tolerates_moves else ()


def _agreed_caps(
    snapshot: Snapshot, before: Station | None, after: Station
) -> tuple[AgreedCap, ...]:
    """The partners' terms that bind the station, before or after the change."""
    if not snapshot.agreed_caps:
        return ()
    station_id = snapshot.ids.get(before.key) if before else None
    by_id = {snapshot.ids.get(station.key): station for station in snapshot.stations}
    return tuple(
        cap
        for cap in snapshot.agreed_caps
        if any(cap.binds(station_id, s, by_id.get(cap.station_id)) for s in (before, after) if s)
    )


def _boundaries(
    plan: Plan, after: Station, entries: Sequence[RecordEntry], places: Mapping[Station, int]
) -> list[Boundary]:
    """The service boundaries of the stations on record that the change could affect."""
    widest_khz = max(rule.widest_khz for rule in plan.referenced_rules)
    return [
        Boundary(
            plan=plan.id, rule=rule, period=period, station=places[entry.station], radii_km=radii_km
        )
        for entry in entries
        if abs(entry.station.frequency_khz - after.frequency_khz) < widest_khz
        for rule, period, radii_km in entry.boundaries
    ]


def _holders(snapshot: Snapshot, after: Station, plans: Sequence[Plan]) -> tuple[str, ...]:
    """The administrations with stations in the band, where a protection ratio needs to know."""
    if not any(rule.kind == "protection-ratio" for plan in plans for rule in plan.rules):
        return ()
    symbols = {holding.administration for holding in snapshot.held_beside(after)}
    if not snapshot.knows_season(after):
        symbols &= {after.administration}
    named = {
        symbol for plan in plans for rule in plan.rules for symbol in getattr(rule, "protects", ())
    }
    unknown = {s for s in named - {after.administration} if not snapshot.knows_season(after, s)}
    return tuple(sorted(symbols - unknown))
