"""Stores stations in the register and reads them back."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import ColumnElement, Connection, bindparam, delete, func, select, update

from compliance.model.base import clean
from compliance.model.progress import Progress, silent
from compliance.model.station import Station
from compliance.model.station_list import Difference
from compliance.model.validation import build
from compliance.register import tables
from compliance.register.history import Batch, Entry, record
from compliance.register.rows import from_row, insert_many, to_row

_AT_A_TIME = 5000


def load_stations(
    connection: Connection,
    *conditions: ColumnElement[bool],
    unreadable: list[tuple[str, str]] | None = None,
) -> dict[int, Station]:
    """The stations by id, in order of frequency, administration and name.

    With a list for the `unreadable`, their names and faults go there and raise no error.
    """
    table = tables.stations
    order = (table.c.frequency_khz, table.c.administration, table.c.name, table.c.id)
    result = connection.execute(select(table).where(*conditions).order_by(*order))
    names = [str(name) for name in result.keys()]  # noqa: SIM118  It is no dictionary.
    stations = {}
    for values in result:
        row = dict(zip(names, values, strict=True))
        id_, row["licence"] = row.pop("id"), row["licence"] or None
        try:
            stations[id_] = build(Station, from_row(row), place=f"The register's station no. {id_}")
        except ValueError as error:
            if unreadable is None:
                raise
            unreadable.append((clean(str(row["name"])), str(error)))
    return stations


def save_differences(
    connection: Connection,
    differences: Sequence[Difference],
    batch: Batch,
    progress: Progress = silent,
) -> list[Difference]:
    """Returns them with the ids of the new stations too.

    It removes, then updates, then adds, so that no step meets a key that another one frees.
    """
    saved = []
    table = tables.stations
    by_id = table.c.id == bindparam("held_id")
    differences = sorted(differences, key=lambda d: (d.after is not None, d.before is None))
    for start in range(0, len(differences), _AT_A_TIME):
        progress("Saving", start, len(differences))
        part = differences[start : start + _AT_A_TIME]
        if removed := [{"held_id": d.id} for d in part if not d.after]:
            connection.execute(delete(table).where(by_id), removed)
        if changed := [{"held_id": d.id, **_row(d.after)} for d in part if d.before and d.after]:
            connection.execute(update(table).where(by_id), changed)
        ids = [d.id for d in part if d.before]
        if added := [_row(d.after) for d in part if d.after and not d.before]:
            # There is one writer at a time, so the new numbers follow the order of the rows.
            last = connection.scalar(select(func.max(table.c.id))) or 0
            insert_many(connection, table, added)
            ids += connection.scalars(select(table.c.id).where(table.c.id > last).order_by("id"))
        part = [Difference(d.row, id_, d.before, d.after) for id_, d in zip(ids, part, strict=True)]
        record(connection, batch, (Entry("station", str(d.id), d.before, d.after) for d in part))
        saved += part
    return saved


def _row(station: Station) -> dict[str, Any]:
    row = to_row(tables.stations, {**vars(station), "antenna": vars(station.antenna)})
    row["licence"] = station.licence or ""
    del row["id"]
    return row
