"""Stores the ITU's maps as cells: the office's by their kind, and a plan's own by that plan."""

import hashlib
from collections.abc import Iterator
from typing import get_args

from sqlalchemy import Connection, delete, insert, select

from compliance.errors import InputError
from compliance.model.plan.maps import MapKind, MapSummary, WorldMap
from compliance.notes import Mend
from compliance.radio.earth.world_maps import Grid
from compliance.register import tables
from compliance.register.history import Batch, Change, record
from compliance.register.rows import unreadable_as_input_error

_MAPS = tables.maps
_MOST_KEPT = 8
_GRIDS: dict[str, Grid] = {}
"""By digest, those that were read lately, so that a server unpacks each only once."""


def key_of_plan(plan_id: str) -> str:
    return f"plan:{plan_id}"


def load_maps(connection: Connection) -> dict[str, WorldMap]:
    """By key: the kind for the office's, and `key_of_plan` for a plan's."""
    found = {}
    for key, text in connection.execute(select(_MAPS.c.key, _MAPS.c.summary)).all():
        with unreadable_as_input_error(f"The register's map {key}"):
            summary = MapSummary.model_validate_json(text)
        if (grid := _GRIDS.get(summary.sha256)) is None:
            if (grid := _intact_grid(connection, key, summary)) is None:
                raise InputError(
                    f"The register's {summary.label} was altered.", Mend("verify-register")
                )
            if len(_GRIDS) >= _MOST_KEPT:
                _GRIDS.clear()
            _GRIDS[summary.sha256] = grid
        found[key] = WorldMap(summary, grid)
    return found


def of_the_office(maps: dict[str, WorldMap]) -> tuple[WorldMap, ...]:
    return tuple(maps[kind] for kind in get_args(MapKind) if kind in maps)


def ever_had_a_map(connection: Connection) -> bool:
    trail = tables.history.c
    return connection.scalar(select(trail.id).where(trail.subject == "map").limit(1)) is not None


def _intact_grid(connection: Connection, key: str, summary: MapSummary) -> Grid | None:
    packed = connection.scalar(select(_MAPS.c.cells).where(_MAPS.c.key == key)) or b""
    return Grid(packed) if hashlib.sha256(packed).hexdigest() == summary.sha256 else None


def checked_maps(connection: Connection) -> Iterator[tuple[str, MapSummary | str]]:
    """Each map's key with its summary, or with what is wrong with it."""
    for key, text in connection.execute(select(_MAPS.c.key, _MAPS.c.summary)).all():
        try:
            summary = MapSummary.model_validate_json(text)
        except ValueError:
            yield key, "its summary cannot be read."
        else:
            intact = _intact_grid(connection, key, summary)
            yield key, summary if intact else "its cells do not match their digest."


def save_map(connection: Connection, key: str, new: WorldMap | None, batch: Batch) -> bool:
    """In place of the one under that key; None removes it. Returns whether anything changed."""
    held, after = dict(checked_maps(connection)).get(key), new.summary if new else None
    if held == after:
        return False
    connection.execute(delete(_MAPS).where(_MAPS.c.key == key))
    if new:
        row = {"key": key, "summary": new.summary.model_dump_json(), "cells": new.grid.packed}
        connection.execute(insert(_MAPS), row)
    record(connection, batch, [Change("map", key, None if isinstance(held, str) else held, after)])
    return True
