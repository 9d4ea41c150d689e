"""Stores plans in the register and reads them back.

A key of a plan or a rule that has no column goes into its row's document, `terms`. So a new key
needs no migration. The model validates the whole plan whenever it is read.
"""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, Literal

from pydantic_core import to_json
from sqlalchemy import Connection, Table, delete, insert, select, update

from compliance.errors import InputError
from compliance.model.plan.plan import Plan
from compliance.model.validation import build
from compliance.register import tables
from compliance.register.history import Batch, Change, record
from compliance.register.maps import key_of_plan, load_maps, of_the_office, save_map
from compliance.register.rows import from_row, to_row

# The table that holds each list of a plan.
_PARTS = {
    "channels": tables.channels,
    "points": tables.protected_points,
    "areas": tables.protected_areas,
    "accepted_antennas": tables.accepted_antennas,
    "rules": tables.rules,
}
_DOCUMENT = "terms"


def load_plans(connection: Connection) -> tuple[Plan, ...]:
    """Each with the maps that it computes with."""
    maps = load_maps(connection)
    every, office = list(maps.values()), of_the_office(maps)
    return tuple(plan.with_cells(every).in_office(office) for plan in _stored_plans(connection))


def _stored_plans(connection: Connection) -> tuple[Plan, ...]:
    plans = []
    for id_, keys in sorted(plan_keys(connection).items()):
        place = f"The register's plan {id_}"
        if isinstance(keys, str):
            raise InputError(f"{place}: {keys} Restore the register from a backup.")
        plans.append(build(Plan, keys, place=place))
    return tuple(plans)


def plan_keys(connection: Connection) -> Mapping[str, dict[str, Any] | str]:
    """Each plan's keys, not yet validated, or a sentence on why they cannot be read."""
    faults: dict[str, str] = {}

    def rows(table: Table) -> Any:
        return connection.execute(select(table).order_by(*table.primary_key)).mappings()

    def keys_of(row: Mapping[str, Any], plan_id: str) -> dict[str, Any]:
        columns = from_row(row, without=("plan_id", "position", _DOCUMENT))
        try:
            return {**json.loads(row.get(_DOCUMENT, "{}")), **columns}
        except (ValueError, TypeError):
            faults[plan_id] = f'the terms of "{row["id"]}" cannot be read.'
            return columns

    plans = {row["id"]: keys_of(row, row["id"]) for row in rows(tables.plans)}
    entries = {}
    for part, table in _PARTS.items():
        for row in rows(table):
            entry = keys_of(row, row["plan_id"])
            entries[part, row["plan_id"], row["position"]] = entry
            plans.setdefault(row["plan_id"], {}).setdefault(part, []).append(entry)
    for row in rows(tables.allotments):
        if channel := entries.get(("channels", row["plan_id"], row["parent"])):
            channel.setdefault("administrations", []).append(row["administration"])
    return {**plans, **faults}


def save_plan(
    connection: Connection, plan: Plan, batch: Batch
) -> Literal["added", "changed", "unchanged"]:
    """Adds the plan, or replaces the one that has its id."""
    if plan.office_maps:
        raise InputError('"office_maps" is no key of a plan file: the register adds it. Remove it.')
    own = plan.soil_map
    save_map(connection, key_of_plan(plan.id), own.map if own else None, batch)
    before = next((held for held in _stored_plans(connection) if held.id == plan.id), None)
    if before == plan:
        return "unchanged"
    values = plan.model_dump()
    row = _row(tables.plans, {key: value for key, value in values.items() if key not in _PARTS})
    if before is None:
        connection.execute(insert(tables.plans), row)
    else:
        connection.execute(update(tables.plans).where(tables.plans.c.id == plan.id), row)
        for table in _PARTS.values():
            connection.execute(delete(table).where(table.c.plan_id == plan.id))
    rows = defaultdict(list)
    for table, entry in _entries(values):
        rows[table].append(_row(table, {**entry, "plan_id": plan.id}))
    for table, content in rows.items():
        connection.execute(insert(table), content)
    record(connection, batch, [Change("plan", plan.id, before, plan)])
    return "changed" if before else "added"


def _row(table: Table, values: dict[str, Any]) -> dict[str, Any]:
    row = to_row(table, values)
    if _DOCUMENT in row:
        columns = row.keys() - {_DOCUMENT}
        others = {key: value for key, value in values.items() if key not in columns}
        row[_DOCUMENT] = to_json(others).decode()
    return row


def _entries(plan: dict[str, Any]) -> Iterator[tuple[Table, dict[str, Any]]]:
    for part, table in _PARTS.items():
        for position, entry in enumerate(plan[part]):
            yield table, {**entry, "position": position}
    for parent, channel in enumerate(plan["channels"]):
        for position, symbol in enumerate(channel["administrations"]):
            allotment = {"parent": parent, "position": position, "administration": symbol}
            yield tables.allotments, allotment
