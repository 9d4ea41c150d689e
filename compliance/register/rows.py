"""Moves a model's values into a table's columns and back."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

from pydantic_core import to_json
from sqlalchemy import Connection, Insert, Table, Update, insert
from sqlalchemy.sql.compiler import SQLCompiler

from compliance.errors import InputError
from compliance.notes import Mend

Columns = Mapping[str, Sequence[Any]]
"""Many rows, as the values of each column."""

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
    insert_columns(connection, table, {key: [row[key] for row in rows] for key in rows[0]})


def insert_columns(connection: Connection, table: Table, columns: Columns) -> None:
    filled = {key: values for key, values in columns.items() if values.count(None) < len(values)}
    execute_for_each(connection, insert(table), filled)


def execute_for_each(connection: Connection, statement: Insert | Update, columns: Columns) -> None:
    """For rows of text, numbers and flags, which the driver takes as they are, and far faster."""
    compiled = statement.compile(connection, column_keys=list(columns))
    assert isinstance(compiled, SQLCompiler)
    keys = compiled.positiontup or list(columns)
    rows = zip(*(columns[key] for key in keys), strict=True)
    values = rows if compiled.positiontup else (dict(zip(keys, row, strict=True)) for row in rows)
    connection.exec_driver_sql(str(compiled), list(values))


def as_columns(keys: Sequence[str], rows: Iterable[Sequence[Any]]) -> dict[str, Sequence[Any]]:
    """Of at least one row."""
    return dict(zip(keys, zip(*rows, strict=True), strict=True))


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
