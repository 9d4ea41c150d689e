"""Hands the studies an immutable copy of the register."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from sqlalchemy import Column, ColumnElement, Connection, or_, select

from compliance.files.plan.newer_editions import newer_editions
from compliance.model.check.proposal import Proposal
from compliance.model.plan.plan import Plan
from compliance.model.snapshot import Holding, Snapshot
from compliance.model.stations.station import SAME_CHANNEL_KHZ, SAME_SITE_DEG, Station
from compliance.radio.methods.method import band_of
from compliance.register import tables
from compliance.register.agreed_caps import load_terms
from compliance.register.cases import load_pending
from compliance.register.database import Location, reading
from compliance.register.history import now
from compliance.register.maps import load_maps, of_the_office
from compliance.register.office import load_office
from compliance.register.plans import load_plans
from compliance.register.references import load_record, load_references
from compliance.register.stations import load_stations


def take_snapshot(
    location: Location, proposal: Proposal | None = None, *, tolerant: bool = False
) -> Snapshot:
    with reading(location) as connection:
        return snapshot_of(connection, proposal, tolerant=tolerant)


def take_snapshot_for_any_proposal(location: Location) -> Snapshot:
    """The whole register, with the pending cases that a check names as its rivals."""
    with reading(location) as connection:
        return replace(snapshot_of(connection), pending=load_pending(connection))


def snapshot_of(
    connection: Connection,
    proposal: Proposal | None = None,
    *,
    also: Sequence[Station] = (),
    tolerant: bool = False,
) -> Snapshot:
    """With a proposal, only the stations that it concerns, and those that `also` would.

    If `tolerant`, faults are listed.
    """
    plans, columns = load_plans(connection), tables.stations.c
    conditions, on_record = _concerned(connection, proposal, also, plans) if proposal else ([], [])
    unreadable: dict[int, tuple[str, str]] = {}
    stations = load_stations(connection, *conditions, unreadable=unreadable if tolerant else None)
    held = select(columns.administration, columns.frequency_khz, columns.season).distinct()
    references = load_references(connection)
    protects_pending = any(plan.pending_days for plan in plans)
    return Snapshot(
        plans=plans,
        newer_editions=newer_editions(plans),
        stations=tuple(stations.values()),
        holdings=frozenset(
            Holding(symbol, band_of(khz), season or None)
            for symbol, khz, season in connection.execute(held)
        ),
        references=references,
        records={
            plan.id: load_record(connection, plan, *on_record)
            for plan in plans
            if plan.id in references
        },
        ids={station.key: id_ for id_, station in stations.items()},
        agreed_caps=load_terms(connection),
        maps=of_the_office(load_maps(connection)),
        unreadable=tuple(unreadable.values()),
        pending=load_pending(connection) if proposal or protects_pending else (),
        office=load_office(connection),
        time=now(),
    )


def _concerned(
    connection: Connection, proposal: Proposal, also: Sequence[Station], plans: tuple[Plan, ...]
) -> tuple[list[ColumnElement[bool]], list[ColumnElement[bool]]]:
    """The conditions on the register's stations, and those on the records'.

    There are none if the name is unknown, so that the nearest of all can be suggested.
    """
    columns, recorded = tables.stations.c, tables.recorded_stations.c
    held = connection.execute(
        select(columns.id, columns.name, columns.frequency_khz, columns.latitude)
    )
    name = proposal.station.casefold()
    namesakes = [row for row in held if row.name.casefold() == name]
    if len(namesakes) > 300 or not (namesakes or proposal.action == "add"):
        return [], []
    reach_khz = max([SAME_CHANNEL_KHZ, *(plan.reach_khz for plan in plans)])
    middles_khz = (
        {proposal.frequency_khz}
        if proposal.frequency_khz
        else {row.frequency_khz for row in namesakes}
    )
    middles_khz |= {row.frequency_khz for row in also}
    latitudes = {row.latitude for row in namesakes} | {row.latitude for row in also}
    if proposal.latitude is not None:
        latitudes.add(proposal.latitude)

    def concerned(id_: Column[Any], frequency_khz: Column[Any]) -> ColumnElement[bool]:
        windows = (frequency_khz.between(khz - reach_khz, khz + reach_khz) for khz in middles_khz)
        return or_(id_.in_([row.id for row in namesakes]), *windows)

    at_its_sites = (
        recorded.latitude.between(each - SAME_SITE_DEG, each + SAME_SITE_DEG) for each in latitudes
    )
    return (
        [concerned(columns.id, columns.frequency_khz)],
        [or_(concerned(recorded.station_id, recorded.frequency_khz), *at_its_sites)],
    )
