"""Hands the studies an immutable copy of the register."""

from sqlalchemy import ColumnElement, Connection, or_, select

from compliance.model.plan import Plan
from compliance.model.proposal import Proposal
from compliance.model.snapshot import Holding, Snapshot
from compliance.model.station import SAME_CHANNEL_KHZ
from compliance.radio.propagation import band_of
from compliance.register import tables
from compliance.register.cases import load_pending, load_unasked
from compliance.register.database import Location, reading
from compliance.register.plans import load_plans
from compliance.register.references import load_agreed, load_boundaries, load_references
from compliance.register.stations import load_stations


def take_snapshot(
    location: Location, proposal: Proposal | None = None, *, tolerant: bool = False
) -> Snapshot:
    with reading(location) as connection:
        return snapshot_of(connection, proposal, tolerant=tolerant)


def snapshot_of(
    connection: Connection, proposal: Proposal | None = None, *, tolerant: bool = False
) -> Snapshot:
    """With a proposal, only the stations that it concerns. If `tolerant`, faults are listed."""
    plans, columns = load_plans(connection), tables.stations.c
    conditions = _concerned(connection, proposal, plans) if proposal else []
    unreadable: dict[int, tuple[str, str]] = {}
    stations = load_stations(connection, *conditions, unreadable=unreadable if tolerant else None)
    held = select(columns.administration, columns.frequency_khz, columns.season).distinct()
    measures_rises = any(plan.referenced_rules for plan in plans)
    return Snapshot(
        plans=plans,
        stations=tuple(stations.values()),
        holdings=frozenset(
            Holding(symbol, band_of(khz), season or None)
            for symbol, khz, season in connection.execute(held)
        ),
        references=load_references(connection),
        boundaries=load_boundaries(connection, stations, *conditions),
        agreed=load_agreed(connection, stations),
        unreadable=tuple(unreadable.values()),
        pending=load_pending(connection) if proposal else (),
        unasked=load_unasked(connection, proposal.station) if proposal and measures_rises else (),
    )


def _concerned(
    connection: Connection, proposal: Proposal, plans: tuple[Plan, ...]
) -> list[ColumnElement[bool]]:
    """No condition if the name is unknown, so that the nearest of all can be suggested."""
    columns, name = tables.stations.c, proposal.station.casefold()
    held = connection.execute(select(columns.name, columns.frequency_khz))
    namesakes_khz = {frequency_khz for other, frequency_khz in held if other.casefold() == name}
    if len(namesakes_khz) > 100 or not (namesakes_khz or proposal.action == "add"):
        return []
    reach_khz = max([SAME_CHANNEL_KHZ, *(plan.reach_khz for plan in plans)])
    middles_khz = [proposal.frequency_khz] if proposal.frequency_khz else namesakes_khz
    windows = (
        columns.frequency_khz.between(khz - reach_khz, khz + reach_khz) for khz in middles_khz
    )
    return [or_(columns.frequency_khz.in_(namesakes_khz), *windows)]
