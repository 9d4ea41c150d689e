"""Stores each plan's reference situation, with its stations' service boundaries."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Mapping, Sequence

from sqlalchemy import ColumnElement, Connection, bindparam, delete, insert, select

from compliance.model.reference import Radii, Reference
from compliance.model.station import Key, Station
from compliance.model.station_list import Difference
from compliance.model.trail import Digest
from compliance.register import tables
from compliance.register.history import Batch, Change, record
from compliance.register.rows import insert_many


def load_references(connection: Connection) -> dict[str, Reference]:
    rows = connection.execute(select(tables.reference_situations)).mappings()
    return {row["plan"]: Reference(**row) for row in rows}


def load_boundaries(
    connection: Connection, stations: Mapping[int, Station], *conditions: ColumnElement[bool]
) -> dict[tuple[str, Key], Radii]:
    """`conditions` are those by which the stations were picked."""
    found: dict[tuple[str, Key], Radii] = defaultdict(dict)
    query = select(tables.service_boundaries).join(tables.stations).where(*conditions)
    for station_id, plan, rule, period, radii_km in connection.execute(query):
        if station_id in stations:
            found[plan, stations[station_id].key][rule, period] = tuple(json.loads(radii_km))
    return dict(found)


def load_agreed(
    connection: Connection, stations: Mapping[int, Station]
) -> dict[tuple[str, Key], Station | None]:
    return {
        (plan, stations[station_id].key): Station.model_validate_json(agreed) if agreed else None
        for station_id, plan, agreed in connection.execute(select(tables.unagreed_changes))
        if station_id in stations
    }


def save_reference(connection: Connection, reference: Reference, batch: Batch) -> None:
    """In place of the plan's earlier one, whose boundaries go with it."""
    table, before = tables.reference_situations, load_references(connection).get(reference.plan)
    connection.execute(delete(table).where(table.c.plan == reference.plan))
    connection.execute(insert(table), reference.model_dump())
    record(connection, batch, [Change("reference", reference.plan, before, reference)])


def save_boundaries(connection: Connection, plan_id: str, boundaries: Mapping[int, Radii]) -> None:
    table = tables.service_boundaries
    if boundaries:
        gone = delete(table).where(table.c.plan == plan_id, table.c.station_id == bindparam("held"))
        connection.execute(gone, [{"held": station_id} for station_id in boundaries])
    rows = [
        {
            "station_id": station_id,
            "plan": plan_id,
            "rule": rule,
            "period": period,
            "radii_km": json.dumps(radii),
        }
        for station_id, each in boundaries.items()
        for (rule, period), radii in each.items()
    ]
    if rows:
        insert_many(connection, table, rows)


def note_changes(
    connection: Connection, plan_id: str, changes: Sequence[Difference], *, agreed: bool
) -> None:
    """Keeps what was last agreed for each station that has now changed without agreement."""
    table = tables.unagreed_changes
    rows = connection.execute(
        select(table.c.station_id, table.c.agreed).where(table.c.plan == plan_id)
    )
    noted = {id_: Station.model_validate_json(state) if state else None for id_, state in rows}
    for _, id_, before, after in changes:
        assert id_ is not None and after is not None
        last = noted.setdefault(id_, before)
        if agreed or (last and last.radiates_as(after)):
            del noted[id_]
    connection.execute(delete(table).where(table.c.plan == plan_id))
    if noted:
        insert_many(
            connection,
            table,
            [
                {
                    "station_id": id_,
                    "plan": plan_id,
                    "agreed": last and last.model_dump_json(exclude_none=True),
                }
                for id_, last in noted.items()
            ],
        )


def boundaries_digest(connection: Connection, plan_id: str) -> Digest:
    """Of what is stored for a reference's stations, which is too much for the trail."""
    digest = hashlib.sha256()
    for table in (tables.service_boundaries, tables.unagreed_changes):
        rows = connection.execute(select(table).where(table.c.plan == plan_id))
        digest.update("\n".join(sorted("\t".join(map(str, row)) for row in rows)).encode())
    return Digest(sha256=digest.hexdigest())
