"""Keeps watch over the neighbours' proposals that needed no answer when they were checked."""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import Connection, select

from compliance.register import tables
from compliance.register.database import Location, writing


@contextmanager
def changing(db: Location, person: str) -> Iterator[Connection]:
    """A transaction that changes what checks rest on, and so may make such a proposal harmful."""
    with writing(db) as connection:
        yield connection
        columns = tables.cases.c
        incoming = select(columns.id).where(
            columns.direction == "incoming", columns.state == "open"
        )
        if connection.scalar(incoming.limit(1)):
            # Imported here, as cases themselves change the register.
            from compliance.actions.cases import recheck_harmless_cases

            recheck_harmless_cases(connection, person)
