"""Keeps who changed what and when, with the state before and after."""

import datetime
import uuid
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from sqlalchemy import Connection

from compliance.model.base import Frozen
from compliance.register import tables
from compliance.register.rows import insert_many


@dataclass(frozen=True, kw_only=True)
class Batch:
    """Changes that one person makes together."""

    person: str
    reason: str
    id: str = field(default_factory=lambda: uuid.uuid4().hex)


class Entry(NamedTuple):
    subject: str
    subject_id: str
    before: Frozen | None
    after: Frozen | None


def record(connection: Connection, batch: Batch, entries: Iterable[Entry]) -> None:
    now = datetime.datetime.now(datetime.UTC).strftime("%Y-%m-%dT%H:%M:%S.%fZ")
    rows = [
        {
            "batch": batch.id,
            "changed_at": now,
            "person": batch.person,
            "reason": batch.reason,
            "subject": entry.subject,
            "subject_id": entry.subject_id,
            "before": entry.before and entry.before.model_dump_json(exclude_none=True),
            "after": entry.after and entry.after.model_dump_json(exclude_none=True),
        }
        for entry in entries
    ]
    if rows:
        insert_many(connection, tables.history, rows)
