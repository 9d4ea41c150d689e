"""Stores plans in the register and reads them back."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, Literal

from sqlalchemy import Connection, Table, delete, insert, select, update

from compliance.model.plan import Plan
from compliance.model.validation import build
from compliance.register import tables
from compliance.register.history import Batch, Change, record
from compliance.register.rows import from_row, to_row

# The table that holds each list of a plan.
_PARTS = {
    "channels": tables.channels,
    "points": tables.protected_points,
    "areas": tables.protected_areas,
    "accepted_antennas": tables.accepted_antennas,
    "rules": tables.rules,
}
# The lists within those: the part, its key, the table, and what each row holds.
_INNER = (
    ("channels", "administrations", tables.allotments, "administration"),
    ("rules", "protects", tables.rule_partners, "administration"),
    ("rules", "reference_antennas", tables.reference_antennas, "antenna"),
)


def load_plans(connection: Connection) -> tuple[Plan, ...]:
    return tuple(
        build(Plan, keys, place=f"The register's plan {id_}")
        for id_, keys in sorted(plan_keys(connection).items())
    )


def plan_keys(connection: Connection) -> dict[str, dict[str, Any]]:
    def rows(table: Table) -> Any:
        return connection.execute(select(table).order_by(*table.primary_key)).mappings()

    plans = {row["id"]: from_row(row) for row in rows(tables.plans)}
    entries = {}
    for part, table in _PARTS.items():
        for row in rows(table):
            entry = from_row(row, without=("plan_id", "position"))
            entries[part, row["plan_id"], row["position"]] = entry
            plans.setdefault(row["plan_id"], {}).setdefault(part, []).append(entry)
    for part, key, table, held in _INNER:
        for row in rows(table):
            if parent := entries.get((part, row["plan_id"], row["parent"])):
                parent.setdefault(key, []).append(from_row(row)[held])
    return plans


def save_plan(
    connection: Connection, plan: Plan, batch: Batch
) -> Literal["added", "changed", "unchanged"]:
    """Adds the plan, or replaces the one that has its id."""
    before = next((held for held in load_plans(connection) if held.id == plan.id), None)
    if before == plan:
        return "unchanged"
    values = plan.model_dump()
    row = to_row(tables.plans, values)
    if before is None:
        connection.execute(insert(tables.plans), row)
    else:
        connection.execute(update(tables.plans).where(tables.plans.c.id == plan.id), row)
        for table in _PARTS.values():
            connection.execute(delete(table).where(table.c.plan_id == plan.id))
    rows = defaultdict(list)
    for table, entry in _entries(values):
        rows[table].append(to_row(table, {**entry, "plan_id": plan.id}))
    for table, content in rows.items():
        connection.execute(insert(table), content)
    record(connection, batch, [Change("plan", plan.id, before, plan)])
    return "changed" if before else "added"


def _entries(plan: dict[str, Any]) -> Iterator[tuple[Table, dict[str, Any]]]:
    for part, table in _PARTS.items():
        for position, entry in enumerate(plan[part]):
            yield table, {**entry, "position": position}
    for part, key, table, held in _INNER:
        for parent, entry in enumerate(plan[part]):
            for position, value in enumerate(entry.get(key, ())):
                yield table, {held: value, "parent": parent, "position": position}
