"""Imports and finds stations."""

import datetime
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from sqlalchemy import func

from compliance.api.references import record_stations
from compliance.api.trail import stations_as_of
from compliance.model.base import clean
from compliance.model.progress import Progress, silent
from compliance.model.station import SAME_CHANNEL_KHZ, Station, same_channel
from compliance.model.station_list import Import, Mapping
from compliance.register import tables
from compliance.register.database import Location, reading, writing
from compliance.register.history import Batch
from compliance.register.stations import load_stations

if TYPE_CHECKING:
    pass


def import_stations(
    path: Path,
    mapping: Mapping,
    *,
    db: Location,
    person: str,
    reason: str | None = None,
    skip_invalid: bool = False,
    dry_run: bool = False,
    before_saving: Callable[[Import], None] | None = None,
    progress: Progress = silent,
) -> Import:
    """Changes the register in one transaction, unless rows are faulty or it is a dry run."""
    from compliance.files.station_list.read import read_station_list
    from compliance.studies.reconcile import reconcile

    with reading(db):  # a missing register is told before a long file is read
        pass
    station_list = read_station_list(path, mapping, progress)
    with (reading if dry_run else writing)(db) as connection:
        result = reconcile(station_list, load_stations(connection))
        if before_saving:
            before_saving(result)
        if not dry_run and (skip_invalid or not result.faults):
            batch = Batch(
                person=person,
                reason=f"Import of {clean(path.name)}" + (f". {reason}" if reason else ""),
            )
            record_stations(connection, result.differences, batch, agreed=False, progress=progress)
    return result


def find_stations(
    db: Location,
    *,
    administration: str | None = None,
    frequency_khz: float | None = None,
    name: str | None = None,
    as_of: datetime.date | None = None,
) -> list[Station]:
    """`name` may be any part of a name, without regard to case or accents."""
    from compliance.files.vocabulary import folded

    columns = tables.stations.c
    conditions = [columns.administration == administration] if administration else []
    if frequency_khz:
        conditions.append(func.abs(columns.frequency_khz - frequency_khz) < SAME_CHANNEL_KHZ)
    if as_of:
        stations = [
            station
            for station in stations_as_of(db, as_of)
            if administration in (None, station.administration)
            and same_channel(frequency_khz or station.frequency_khz, station.frequency_khz)
        ]
    else:
        with reading(db) as connection:
            stations = list(load_stations(connection, *conditions).values())
    if not name:
        return stations
    part = folded(name)
    return [s for s in stations if name in s.name or (part and part in folded(s.name))]
