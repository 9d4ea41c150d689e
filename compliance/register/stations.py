"""Stores stations in the register and reads them back."""

from collections.abc import Iterable, Sequence
from itertools import count
from operator import itemgetter
from typing import Any

from sqlalchemy import ColumnElement, Connection, bindparam, delete, insert, select, update

from compliance.model.antenna import Antenna
from compliance.model.base import clean
from compliance.model.progress import Progress, silent
from compliance.model.stations.corrections import Corrections, Renaming
from compliance.model.stations.station import Station
from compliance.model.stations.station_list import Difference
from compliance.model.validation import build
from compliance.register import tables
from compliance.register.history import Batch, Change, record
from compliance.register.rows import (
    as_columns,
    execute_for_each,
    from_row,
    insert_columns,
    to_row,
    unreadable_as_input_error,
)

_AT_A_TIME = 2000
_NEVER_NULL = ("licence", "hours_utc", "days", "season")
_NAMES = [str(column.name) for column in tables.stations.c]
_OF_ANTENNA = [name for name in _NAMES if name.startswith("antenna_")]
_OWN = [name for name in _NAMES if name not in ("id", *_OF_ANTENNA)]
_COLUMNS = [*_OWN, *_OF_ANTENNA]


def load_stations(
    connection: Connection,
    *conditions: ColumnElement[bool],
    unreadable: dict[int, tuple[str, str]] | None = None,
    expected: Sequence[Station] = (),
) -> dict[int, Station]:
    """The stations by id, in order of frequency, administration and name.

    With a place for the `unreadable`, their names and faults go there and raise no error.
    Where a row holds just what an `expected` station would be stored as, it is that station.
    """
    table = tables.stations
    is_filled = expected and connection.scalar(select(table.c.id).limit(1))
    known = _by_row(expected) if is_filled else {}
    query = select(table.c.id, *(table.c[name] for name in _COLUMNS)).where(*conditions)
    stations = {}
    antennas: dict[Sequence[Any], Antenna] = {}
    for found in connection.execute(query):
        id_, values = found[0], found[1:]
        try:
            stations[id_] = known.get(values) or _station(id_, values, antennas)
        except ValueError as error:
            if unreadable is None:
                raise
            unreadable[id_] = clean(str(found.name)), str(error)
    # Here, as each engine orders text in its own way.
    return dict(sorted(stations.items(), key=lambda item: (*listing_order(item[1]), item[0])))


def _station(id_: int, values: Sequence[Any], antennas: dict[Sequence[Any], Antenna]) -> Station:
    """`antennas` has those that were read before, by their columns. Stations share them."""
    own, of_antenna = values[: len(_OWN)], values[len(_OWN) :]
    given = {key: value for key, value in zip(_OWN, own, strict=True) if value is not None}
    for key in _NEVER_NULL:
        given[key] = given.get(key) or None
    if of_antenna in antennas:
        given["antenna"] = antennas[of_antenna]
    else:
        given |= from_row(dict(zip(_OF_ANTENNA, of_antenna, strict=True)))
    station = build(Station, given, place=f"The register's station no. {id_}")
    antennas[of_antenna] = station.antenna
    return station


def _by_row(stations: Sequence[Station]) -> dict[Sequence[Any], Station]:
    """By the values that they would be stored as."""
    found: dict[Sequence[Any], Station] = {}
    for start in range(0, len(stations), _AT_A_TIME):
        part = stations[start : start + _AT_A_TIME]
        rows = zip(*itemgetter(*_COLUMNS)(_columns(part)), strict=True)
        found.update(zip(rows, part, strict=True))
    return found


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
        if changed := {d.id: d.after for d in part if d.before and d.after}:
            columns = _columns(changed.values()) | {"held_id": list(changed)}
            execute_for_each(connection, update(table).where(by_id), columns)
        if added := {d.id: d.after for d in part if d.after and not d.before}:
            insert_columns(connection, table, _columns(added.values()) | {"id": list(added)})
        record(connection, batch, (Change("station", str(d.id), d.before, d.after) for d in part))
    return differences


def _columns(stations: Iterable[Station]) -> dict[str, Sequence[Any]]:
    """The values that they are stored as, in each column but the id."""
    keys = [*_OWN, "antenna"]
    columns = as_columns(keys, map(itemgetter(*keys), map(vars, stations)))
    for key in _NEVER_NULL:
        columns[key] = [value or "" for value in columns[key]]
    antennas = columns.pop("antenna")
    return columns | _antenna_columns(antennas)


def _antenna_columns(antennas: Sequence[Antenna]) -> dict[str, Sequence[Any]]:
    """An antenna that many stations share is spread over the columns once.

    It goes by identity: equal antennas can be written differently, as 0.0 equals -0.0.
    """
    distinct = dict(zip(map(id, antennas), antennas, strict=True))
    spread = {
        identity: itemgetter(*_OF_ANTENNA)(to_row(tables.stations, {"antenna": vars(antenna)}))
        for identity, antenna in distinct.items()
    }
    return as_columns(_OF_ANTENNA, [spread[id(antenna)] for antenna in antennas])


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
