"""The trail: who changed what, when and why, with the state before and after, in a hash chain."""

import datetime
import uuid
from collections.abc import Generator, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection, select, update

from compliance.model.base import Frozen
from compliance.model.trail import NO_ENTRY, Entry, Subject
from compliance.register import tables
from compliance.register.rows import as_columns, insert_columns


@dataclass(frozen=True, kw_only=True)
class Batch:
    """Changes that one person makes together."""

    person: str
    reason: str
    id: str = field(default_factory=lambda: uuid.uuid4().hex)


class Change(NamedTuple):
    subject: Subject
    subject_id: str
    before: Frozen | None
    after: Frozen | None


def now() -> str:
    return datetime.datetime.now(datetime.UTC).strftime("%Y-%m-%dT%H:%M:%S.%fZ")


def last_entry(connection: Connection) -> tuple[int, str]:
    """Its number and hash."""
    row = connection.execute(select(tables.counters.c.last_entry, tables.counters.c.head)).first()
    return (row[0], row[1]) if row else (0, "")


def record(connection: Connection, batch: Batch, changes: Iterable[Change]) -> None:
    (number, head), time, rows = last_entry(connection), now(), []
    for subject, subject_id, before, after in changes:
        number += 1
        old = before.model_dump_json(exclude_none=subject == "station") if before else None
        new = after.model_dump_json(exclude_none=subject == "station") if after else None
        entry = Entry(
            number, batch.id, time, batch.person, batch.reason, subject, subject_id, old, new
        )
        head = entry.hash_after(head)
        rows.append((*entry[:-1], head))
    if rows:
        insert_columns(connection, tables.history, as_columns(Entry._fields, rows))
        connection.execute(update(tables.counters).values(last_entry=number, head=head))


def entries(
    connection: Connection, *conditions: ColumnElement[bool], newest_first: bool = False
) -> Generator[Entry, None, None]:
    order = tables.history.c.id.desc() if newest_first else tables.history.c.id
    query = select(tables.history).where(*conditions).order_by(order)
    with connection.execute(query.execution_options(yield_per=2000)) as rows:
        yield from map(Entry._make, rows)


def hashes_before(connection: Connection, found: Sequence[Entry]) -> list[str]:
    """For each of these entries, the hash that it follows in the chain."""
    columns = tables.history.c
    query = select(columns.id, columns.hash).where(columns.id.in_([each.id - 1 for each in found]))
    hashes = {row.id: row.hash for row in connection.execute(query)}
    return [hashes.get(each.id - 1, NO_ENTRY) for each in found]
