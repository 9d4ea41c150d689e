"""Stores the ITU's maps as cells: the office's by their kind, and a plan's own by that plan."""

import hashlib
from collections.abc import Iterator, Sequence
from typing import get_args

from sqlalchemy import Connection, delete, insert, select, update

from compliance.errors import InputError
from compliance.model.plan.maps import MapKind, MapSummary, NamedMap, WorldMap
from compliance.notes import Mend
from compliance.radio.earth.world_maps import Grid
from compliance.register import tables
from compliance.register.history import Batch, Change, record
from compliance.register.rows import unreadable_as_input_error

_MAPS = tables.maps
_FORMER = "former:"
"""With its digest, the key of a map that was replaced or removed."""
_MOST_KEPT = 8
_GRIDS: dict[str, Grid] = {}
"""By digest, those that were read lately, so that a server unpacks each only once."""


def key_of_plan(plan_id: str) -> str:
    return f"plan:{plan_id}"


def load_maps(connection: Connection) -> dict[str, WorldMap]:
    """Those that count, by key: the kind for the office's, and `key_of_plan` for a plan's."""
    return {key: _map(connection, key, text) for key, text in _summaries(connection, former=False)}


def maps_named(connection: Connection, names: Sequence[NamedMap]) -> list[WorldMap]:
    """Those of these maps that the register holds, even if they count no longer."""
    rows = (*_summaries(connection, former=False), *_summaries(connection, former=True))
    return [
        _map(connection, key, text)
        for key, text in rows
        if any(name.sha256 in text for name in names)
    ]


def _summaries(connection: Connection, *, former: bool) -> list[tuple[str, str]]:
    rows = connection.execute(select(_MAPS.c.key, _MAPS.c.summary).order_by(_MAPS.c.key))
    return [(key, text) for key, text in rows if key.startswith(_FORMER) == former]


def _map(connection: Connection, key: str, text: str) -> WorldMap:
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
    return WorldMap(summary, grid)


def of_the_office(maps: dict[str, WorldMap]) -> tuple[WorldMap, ...]:
    return tuple(maps[kind] for kind in get_args(MapKind) if kind in maps)


def ever_had_a_map(connection: Connection) -> bool:
    trail = tables.history.c
    return connection.scalar(select(trail.id).where(trail.subject == "map").limit(1)) is not None


def _intact_grid(connection: Connection, key: str, summary: MapSummary) -> Grid | None:
    packed = connection.scalar(select(_MAPS.c.cells).where(_MAPS.c.key == key)) or b""
    return Grid(packed) if hashlib.sha256(packed).hexdigest() == summary.sha256 else None


def checked_maps(connection: Connection) -> Iterator[tuple[str, MapSummary | str]]:
    """Each map that counts with its summary, and any map that is spoilt with what is wrong."""
    for key, text in (*_summaries(connection, former=False), *_summaries(connection, former=True)):
        try:
            summary = MapSummary.model_validate_json(text)
        except ValueError:
            yield key, "its summary cannot be read."
            continue
        if not _intact_grid(connection, key, summary):
            yield key, "its cells do not match their digest."
        elif not key.startswith(_FORMER):
            yield key, summary


def save_map(connection: Connection, key: str, new: WorldMap | None, batch: Batch) -> bool:
    """In place of the one under that key; None removes it. Returns whether anything changed.

    The one that it replaces is kept, so that what was computed with it can be retraced.
    """
    held, after = dict(checked_maps(connection)).get(key), new.summary if new else None
    if held == after:
        return False
    before = held if isinstance(held, MapSummary) else None
    if before:
        former = _FORMER + before.sha256
        connection.execute(delete(_MAPS).where(_MAPS.c.key == former))
        connection.execute(update(_MAPS).where(_MAPS.c.key == key).values(key=former))
    connection.execute(delete(_MAPS).where(_MAPS.c.key == key))
    if new:
        connection.execute(delete(_MAPS).where(_MAPS.c.key == _FORMER + new.summary.sha256))
        row = {"key": key, "summary": new.summary.model_dump_json(), "cells": new.grid.packed}
        connection.execute(insert(_MAPS), row)
    record(connection, batch, [Change("map", key, before, after)])
    return True
