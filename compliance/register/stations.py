"""Stores stations in the register and reads them back."""

from collections.abc import Sequence
from itertools import count
from typing import Any

from sqlalchemy import ColumnElement, Connection, bindparam, delete, insert, select, update

from compliance.model.base import clean
from compliance.model.progress import Progress, silent
from compliance.model.stations.corrections import Corrections, Renaming
from compliance.model.stations.station import Station
from compliance.model.stations.station_list import Difference
from compliance.model.validation import build
from compliance.register import tables
from compliance.register.history import Batch, Change, record
from compliance.register.rows import from_row, insert_many, to_row, unreadable_as_input_error

_AT_A_TIME = 5000
_NEVER_NULL = ("licence", "hours_utc", "days", "season")


def load_stations(
    connection: Connection,
    *conditions: ColumnElement[bool],
    unreadable: dict[int, tuple[str, str]] | None = None,
) -> dict[int, Station]:
    """The stations by id, in order of frequency, administration and name.

    With a place for the `unreadable`, their names and faults go there and raise no error.
    """
    table = tables.stations
    result = connection.execute(select(table).where(*conditions))
    names = [str(name) for name in result.keys()]  # noqa: SIM118  It is no dictionary.
    stations = {}
    for values in result:
        row = dict(zip(names, values, strict=True))
        id_ = row.pop("id")
        row.update((key, row[key] or None) for key in _NEVER_NULL)
        try:
            stations[id_] = build(Station, from_row(row), place=f"The register's station no. {id_}")
        except ValueError as error:
            if unreadable is None:
                raise
            unreadable[id_] = clean(str(row["name"])), str(error)
    # Here, as each engine orders text in its own way.
    return dict(sorted(stations.items(), key=lambda item: (*listing_order(item[1]), item[0])))


def listing_order(station: Station) -> tuple[float, str, str]:
    return station.frequency_khz, station.administration, station.name


def save_differences(
    connection: Connection,
    differences: Sequence[Difference],
    batch: Batch,
    progress: Progress = silent,
) -> list[Difference]:
    """Returns them with the ids of the new stations too.

    It removes, then updates, then adds, so that no step meets a key that another one frees.
    """
    table, counters = tables.stations, tables.counters
    by_id = table.c.id == bindparam("held_id")
    numbers = count((connection.scalar(select(counters.c.last_station)) or 0) + 1)
    differences = [
        d if d.before else Difference(d.row, next(numbers), None, d.after)
        for d in sorted(differences, key=lambda d: (d.after is not None, d.before is None))
    ]
    connection.execute(update(counters).values(last_station=next(numbers) - 1))
    for start in range(0, len(differences), _AT_A_TIME):
        progress("Saving", start, len(differences))
        part = differences[start : start + _AT_A_TIME]
        if removed := [{"held_id": d.id} for d in part if not d.after]:
            connection.execute(delete(table).where(by_id), removed)
        if changed := [{"held_id": d.id, **_row(d.after)} for d in part if d.before and d.after]:
            connection.execute(update(table).where(by_id), changed)
        if added := [_row(d.after) | {"id": d.id} for d in part if d.after and not d.before]:
            insert_many(connection, table, added)
        record(connection, batch, (Change("station", str(d.id), d.before, d.after) for d in part))
    return differences


def _row(station: Station) -> dict[str, Any]:
    row = to_row(tables.stations, {**vars(station), "antenna": vars(station.antenna)})
    for key in _NEVER_NULL:
        row[key] = row[key] or ""
    del row["id"]
    return row


def corrections_texts(connection: Connection) -> dict[int, str]:
    """As JSON, by the station's id."""
    rows = connection.execute(select(tables.station_corrections))
    return {row.station_id: row.corrections for row in rows}


def load_corrections(connection: Connection) -> dict[int, Corrections]:
    texts = sorted(corrections_texts(connection).items())
    with unreadable_as_input_error("A station's corrections"):
        return {id_: Corrections.model_validate_json(text) for id_, text in texts}


def load_renamings(connection: Connection) -> list[Renaming]:
    """Of all stations, the oldest first."""
    found = (r for each in load_corrections(connection).values() for r in each.renamings)
    return sorted(found, key=lambda renaming: renaming.time)


def save_corrections(
    connection: Connection, station_id: int, before: Corrections, after: Corrections, batch: Batch
) -> None:
    table = tables.station_corrections
    connection.execute(delete(table).where(table.c.station_id == station_id))
    connection.execute(insert(table).values((station_id, after.model_dump_json())))
    record(connection, batch, [Change("corrections", str(station_id), before, after)])
