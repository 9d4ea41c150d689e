"""Stores stations in the register and reads them back."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

from sqlalchemy import Connection, insert, select, update

from compliance.errors import InputError
from compliance.model.station import Station
from compliance.model.validation import build
from compliance.register import tables
from compliance.register.history import Batch, Entry, record
from compliance.register.rows import from_row, to_row


def load_stations(connection: Connection) -> dict[int, Station]:
    """The stations by id, in order of frequency, administration and name."""
    table = tables.stations
    order = (table.c.frequency_khz, table.c.administration, table.c.name, table.c.id)
    return {
        row["id"]: build(
            Station,
            from_row({**row, "licence": row["licence"] or None}, without=("id",)),
            place=f"The register's station no. {row['id']}",
        )
        for row in connection.execute(select(table).order_by(*order)).mappings()
    }


def save_stations(
    connection: Connection, stations: Sequence[Station], batch: Batch
) -> Counter[str]:
    """Adds each station or updates it in place, and counts the added, changed and unchanged."""
    held = defaultdict(list)
    for id_, station in load_stations(connection).items():
        held[station.assignment].append((id_, station))
    counts: Counter[str] = Counter()
    entries = []
    for station in stations:
        matches = [pair for pair in held[station.assignment] if pair[1].clashes_with(station)]
        if any(before.period != station.period for _, before in matches):
            raise InputError(
                f"{station} overlaps {matches[0][1]} in the register. Keep its period."
            )
        if not matches:
            result = connection.execute(
                insert(tables.stations).returning(tables.stations.c.id), _row(station)
            )
            entries.append(Entry("station", str(result.scalar_one()), None, station))
            counts["added"] += 1
        elif matches[0][1] == station:
            counts["unchanged"] += 1
        else:
            id_, before = matches[0]
            connection.execute(
                update(tables.stations).where(tables.stations.c.id == id_), _row(station)
            )
            entries.append(Entry("station", str(id_), before, station))
            counts["changed"] += 1
    record(connection, batch, entries)
    return counts


def _row(station: Station) -> dict[str, Any]:
    row = to_row(tables.stations, {**station.model_dump(), "licence": station.licence or ""})
    del row["id"]
    return row
