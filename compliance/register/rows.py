"""Moves a model's values into a table's columns and back."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from sqlalchemy import Table

_ANTENNA = "antenna_"


def to_row(table: Table, values: Mapping[str, Any]) -> dict[str, Any]:
    """A value for every column. An antenna spreads over the columns named after it."""
    flat = {_ANTENNA + key: value for key, value in values.get("antenna", {}).items()} | {**values}
    return {name: flat.get(name) for name in _names(table)}


@cache
def _names(table: Table) -> tuple[str, ...]:
    return tuple(str(column.name) for column in table.columns)


def from_row(row: Mapping[Any, Any], *, without: tuple[str, ...] = ()) -> dict[str, Any]:
    """The values that are not null, with the antenna's gathered again."""
    values: dict[str, Any] = {}
    for key, value in row.items():
        if value is None or key in without:
            continue
        if key.startswith(_ANTENNA):
            values.setdefault("antenna", {})[key.removeprefix(_ANTENNA)] = value
        else:
            values[str(key)] = value
    return values
