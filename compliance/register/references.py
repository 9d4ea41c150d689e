"""Stores each plan's reference situation, and its record."""

import hashlib
import json
from functools import cache
from typing import Any

from sqlalchemy import ColumnElement, Connection, delete, insert, select, update

from compliance.model.plan.plan import Plan
from compliance.model.plan.record import Amendment, Record, RecordedSite, RecordEntry
from compliance.model.plan.reference import Reference
from compliance.model.stations.station import Station
from compliance.model.trail import Digest
from compliance.radio.earth.geodesy import Position
from compliance.register import tables
from compliance.register.history import Batch, Change, record
from compliance.register.rows import insert_many, unreadable_as_input_error

_ENTRIES, _AMENDMENTS = tables.recorded_stations, tables.record_amendments


def load_references(connection: Connection) -> dict[str, Reference]:
    rows = connection.execute(select(tables.reference_situations)).mappings()
    return {row["plan"]: Reference(**row) for row in rows}


def save_reference(connection: Connection, reference: Reference, batch: Batch) -> None:
    """In place of the plan's earlier one."""
    table, before = tables.reference_situations, load_references(connection).get(reference.plan)
    statement = update(table).where(table.c.plan == reference.plan) if before else insert(table)
    connection.execute(statement.values(reference.model_dump()))
    record(connection, batch, [Change("reference", reference.plan, before, reference)])


def load_record(connection: Connection, plan: Plan, *conditions: ColumnElement[bool]) -> Record:
    """`conditions` pick among its entries. The amendments and sites are always all."""
    entries = select(_ENTRIES).where(_ENTRIES.c.plan == plan.id, *conditions)
    amendments = select(_AMENDMENTS.c.amendment).where(_AMENDMENTS.c.plan == plan.id)
    with unreadable_as_input_error(f"The record of {plan.name}"):
        return Record(
            entries=tuple(map(_entry, connection.execute(entries.order_by(_ENTRIES.c.number)))),
            amendments=tuple(
                Amendment.model_validate_json(text)
                for text in connection.scalars(amendments.order_by(_AMENDMENTS.c.number))
            ),
            sites=_sites(connection, plan),
        )


def _entry(row: Any) -> RecordEntry:
    boundaries = json.loads(row.boundaries)
    return RecordEntry(
        station=Station.model_validate_json(row.station),
        station_id=row.station_id,
        since=row.since,
        superseded=row.superseded,
        by_case=row.by_case,
        boundaries=tuple((rule, period, tuple(radii)) for rule, period, radii in boundaries),
        earlier_sites=tuple(Position(*site) for site in json.loads(row.earlier_sites)),
    )


def _sites(connection: Connection, plan: Plan) -> tuple[RecordedSite, ...]:
    @cache
    def governs(administration: str, frequency_khz: float) -> bool:
        return not plan.bands or bool(plan.bands_of(administration, frequency_khz))

    columns = _ENTRIES.c
    query = select(
        columns.administration, columns.frequency_khz, columns.latitude, columns.longitude
    )
    return tuple(
        RecordedSite(symbol, khz, latitude, longitude)
        for symbol, khz, latitude, longitude in connection.execute(
            query.where(columns.plan == plan.id)
        )
        if governs(symbol, khz) or plan.protects_overseas(khz, Position(latitude, longitude))
    )


def save_record(connection: Connection, plan_id: str, whole: Record, batch: Batch) -> None:
    """In place of the plan's earlier one. The trail gets its digest."""
    before = record_digest(connection, plan_id)
    entries = [
        {
            "number": number,
            "station_id": entry.station_id,
            "administration": entry.station.administration,
            "frequency_khz": entry.station.frequency_khz,
            **entry.station.position._asdict(),
            "station": entry.station.model_dump_json(exclude_none=True),
            "since": entry.since,
            "superseded": entry.superseded,
            "by_case": entry.by_case,
            "boundaries": json.dumps(entry.boundaries),
            "earlier_sites": json.dumps(entry.earlier_sites),
        }
        for number, entry in enumerate(whole.entries, start=1)
    ]
    amendments = [
        {"number": each.number, "station_id": each.station_id, "amendment": each.model_dump_json()}
        for each in whole.amendments
    ]
    for table, rows in ((_ENTRIES, entries), (_AMENDMENTS, amendments)):
        connection.execute(delete(table).where(table.c.plan == plan_id))
        if rows:
            insert_many(connection, table, [{"plan": plan_id, **row} for row in rows])
    if (after := record_digest(connection, plan_id)) != before:
        record(connection, batch, [Change("record", plan_id, before, after)])


def record_digest(connection: Connection, plan_id: str) -> Digest | None:
    """Of all that is stored of a record, which is too much for the trail. None if nothing is."""
    lines = [
        "\t".join(map(str, row))
        for table in (_ENTRIES, _AMENDMENTS)
        for row in connection.execute(
            select(table).where(table.c.plan == plan_id).order_by(table.c.number)
        )
    ]
    return Digest(sha256=hashlib.sha256("\n".join(lines).encode()).hexdigest()) if lines else None
