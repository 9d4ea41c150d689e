"""Moves a model's values into a table's columns and back."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from operator import itemgetter
from typing import Any

from pydantic_core import to_json
from sqlalchemy import Connection, Table, insert
from sqlalchemy.sql.compiler import SQLCompiler

from compliance.errors import InputError
from compliance.notes import Mend

_ANTENNA, _DETAILS = "antenna_", "antenna_details"


def to_row(table: Table, values: Mapping[str, Any]) -> dict[str, Any]:
    """A value for every column. An antenna spreads over the columns named after it."""
    blank = _blank(table)
    row = {**blank, **values}
    for key in values.keys() - blank.keys():
        del row[key]
    details = {}
    for key, value in values.get("antenna", {}).items():
        if (column := _ANTENNA + key) in row:
            row[column] = value
        elif value is not None:
            details[key] = value
    if details:
        row[_DETAILS] = to_json(details, exclude_none=True).decode()
    return row


@cache
def _blank(table: Table) -> dict[str, Any]:
    return {str(column.name): None for column in table.columns}


def insert_many(connection: Connection, table: Table, rows: Sequence[Mapping[str, Any]]) -> None:
    """For rows of text, numbers and flags, which the driver takes as they are, and far faster."""
    filled = [key for key in rows[0] if any(row[key] is not None for row in rows)]
    statement = insert(table).compile(connection, column_keys=filled)
    assert isinstance(statement, SQLCompiler)
    values = map(itemgetter(*statement.positiontup), rows) if statement.positiontup else rows
    connection.exec_driver_sql(str(statement), list(values))


def from_row(row: Mapping[Any, Any], *, without: tuple[str, ...] = ()) -> dict[str, Any]:
    """The values that are not null, with the antenna's gathered again."""
    values: dict[str, Any] = {}
    for key, value in row.items():
        if value is None or key in without:
            continue
        if key == _DETAILS:
            values["antenna"] |= json.loads(value)
        elif key.startswith(_ANTENNA):
            values.setdefault("antenna", {})[key.removeprefix(_ANTENNA)] = value
        else:
            values[str(key)] = value
    return values


@contextmanager
def unreadable_as_input_error(what: str) -> Iterator[None]:
    """For reading documents that only an edit outside the program can have spoilt."""
    try:
        yield
    except (ValueError, TypeError):
        raise InputError(f"{what} cannot be read.", Mend("verify-register")) from None
