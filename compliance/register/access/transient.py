"""Stores what expires, such as sign-ins and jobs. Neither the trail nor a backup holds it."""

import hashlib
import time
from typing import NamedTuple

from sqlalchemy import Connection, delete, select, update
from sqlalchemy.dialects import postgresql, sqlite

from compliance.register import tables

_TABLE = tables.transient
_COLUMNS = _TABLE.c


class Item(NamedTuple):
    owner: str
    expires: float
    """In Unix time."""
    content: bytes = b""


def digest(text: str) -> str:
    """What stands for a key or an owner. A secret key is random and long, so this protects it."""
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


def find_items(
    connection: Connection, kind: str, *, key: str | None = None, owner: str | None = None
) -> dict[str, Item]:
    """By key, whether or not they have expired."""
    query = select(_TABLE).where(_COLUMNS.kind == kind)
    if key is not None:
        query = query.where(_COLUMNS.key == key)
    if owner is not None:
        query = query.where(_COLUMNS.owner == owner)
    return {row.key: Item(row.owner, row.expires, row.content) for row in connection.execute(query)}


def put_item(connection: Connection, kind: str, key: str, item: Item) -> None:
    insert = sqlite.insert if connection.dialect.name == "sqlite" else postgresql.insert
    statement = insert(_TABLE).values(kind=kind, key=key, **item._asdict())
    replaced = {name: statement.excluded[name] for name in Item._fields}
    connection.execute(
        statement.on_conflict_do_update(index_elements=["kind", "key"], set_=replaced)
    )


def prolong_item(connection: Connection, kind: str, key: str, expires: float) -> None:
    """One that was dropped meanwhile stays so."""
    connection.execute(
        update(_TABLE).where(_COLUMNS.kind == kind, _COLUMNS.key == key), {"expires": expires}
    )


def drop_item(connection: Connection, kind: str, key: str) -> None:
    connection.execute(delete(_TABLE).where(_COLUMNS.kind == kind, _COLUMNS.key == key))


def drop_expired(connection: Connection) -> None:
    connection.execute(delete(_TABLE).where(_COLUMNS.expires < time.time()))
