"""Imports and finds stations."""

import datetime
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from sqlalchemy import ColumnElement, func, select

from compliance.actions.references import follow_split_rows, record_edition, records_of
from compliance.actions.trail import stations_as_of
from compliance.actions.watch import changing
from compliance.errors import InputError, NotFoundError
from compliance.files.values.vocabulary import folded
from compliance.model.base import clean
from compliance.model.progress import Progress, silent
from compliance.model.stations.station import SAME_CHANNEL_KHZ, Station, same_channel
from compliance.model.stations.station_list import Import, Mapping
from compliance.model.wording import counted
from compliance.radio.earth.geodesy import Position
from compliance.register import tables
from compliance.register.cases import load_applied
from compliance.register.database import Location, reading, writing
from compliance.register.history import Batch
from compliance.register.stations import load_corrections, load_stations, save_differences

_COLUMNS = tables.stations.c


def import_stations(
    path: Path,
    mapping: Mapping,
    *,
    db: Location,
    person: str,
    reason: str | None = None,
    skip_invalid: bool = False,
    dry_run: bool = False,
    edition: str | None = None,
    before_saving: Callable[[Import], None] | None = None,
    progress: Progress = silent,
) -> Import:
    """Changes the register in one transaction, unless rows are faulty or it is a dry run.

    Only an import that names an `edition` changes what is on record.
    """
    from compliance.files.stations.read import read_station_list
    from compliance.studies.plan import editions
    from compliance.studies.stations.former_names import with_present_names
    from compliance.studies.stations.reconcile import reconcile

    with reading(db):  # a missing register is told before a long file is read
        pass
    station_list = read_station_list(path, mapping, progress)
    with reading(db) if dry_run else changing(db, person) as connection:
        held, records = load_stations(connection), records_of(connection)
        station_list = with_present_names(station_list, held, load_corrections(connection))
        result = reconcile(
            station_list, held, load_applied(connection), today=datetime.date.today()
        )
        if edition is None:
            result = editions.beside_the_records(result, records, held)
        else:
            if result.faults and skip_invalid:
                raise InputError(
                    "A new edition must be whole, as what it lacks leaves the record. Correct "
                    f"the {counted(result.counts['rejected'], 'faulty row')} first."
                )
            listed = [entry.station for entry in station_list.entries]
            records = {p: r for p, r in records.items() if any(map(p.protects, listed))}
            result = editions.as_edition(result, records)
        if before_saving:
            before_saving(result)
        if not dry_run and (skip_invalid or not result.faults):
            batch = Batch(
                person=person,
                reason=f"Import of {clean(path.name)}" + (f". {reason}" if reason else ""),
            )
            saved = save_differences(connection, result.differences, batch, progress)
            if edition is not None:
                new = {p: editions.with_edition(r, result, saved)[0] for p, r in records.items()}
                record_edition(connection, new, batch, edition, progress)
            else:
                follow_split_rows(connection, records, held, saved, batch)
    return result


class Filter(NamedTuple):
    administration: str | None = None
    frequency_khz: float | None = None
    name: str | None = None
    """Any part of a name or a licence, without regard to case or accents."""

    def names(self, *texts: str | None) -> bool:
        part = folded(self.name or "")
        return not self.name or any(
            text and (self.name in text or (part and part in folded(text))) for text in texts
        )

    def fits(self, station: Station) -> bool:
        return (
            self.administration in (None, station.administration)
            and same_channel(self.frequency_khz or station.frequency_khz, station.frequency_khz)
            and self.names(station.name, station.licence)
        )


def find_stations(
    db: Location, wanted: Filter | None = None, *, as_of: datetime.date | None = None
) -> list[Station]:
    return list(stations_by_id(db, wanted or Filter(), as_of=as_of).values())


def stations_by_id(
    db: Location, wanted: Filter, *, as_of: datetime.date | None = None
) -> dict[int, Station]:
    if as_of:
        found = stations_as_of(db, as_of)
    else:
        with reading(db) as connection:
            found = load_stations(connection, *_conditions(wanted))
    return {id_: station for id_, station in found.items() if wanted.fits(station)}


def page_of_stations(
    db: Location, wanted: Filter, *, offset: int, limit: int
) -> tuple[dict[int, Station], int]:
    """Some stations by id, and how many fit in all."""
    order = (_COLUMNS.frequency_khz, _COLUMNS.administration, _COLUMNS.name, _COLUMNS.id)
    query = (
        select(_COLUMNS.id, _COLUMNS.name, _COLUMNS.licence)
        .where(*_conditions(wanted))
        .order_by(*order)
    )
    with reading(db) as connection:
        if wanted.name:  # no engine compares names as people do
            found = [id_ for id_, *texts in connection.execute(query) if wanted.names(*texts)]
            ids, total = found[offset : offset + limit], len(found)
        else:
            ids = list(connection.scalars(query.offset(offset).limit(limit)))
            total = (
                connection.scalar(
                    select(func.count()).select_from(tables.stations).where(*_conditions(wanted))
                )
                or 0
            )
        stations = load_stations(connection, _COLUMNS.id.in_(ids))
    return {id_: stations[id_] for id_ in ids}, total


def find_sites(db: Location, wanted: Filter) -> tuple[Position, ...]:
    query = select(_COLUMNS.latitude, _COLUMNS.longitude, _COLUMNS.name, _COLUMNS.licence)
    with reading(db) as connection:
        rows = connection.execute(query.where(*_conditions(wanted)))
        return tuple(Position(north, east) for north, east, *texts in rows if wanted.names(*texts))


def station_by_id(db: Location, number: int) -> Station:
    with reading(db) as connection:
        if not 0 < number < 2**31 or not (
            found := load_stations(connection, _COLUMNS.id == number)
        ):
            raise no_such_station(number)
    return found[number]


def no_such_station(number: int) -> NotFoundError:
    return NotFoundError(f"The register has no station no. {number}. It may have been removed.")


def station_number(db: Location, station: Station) -> int | None:
    with reading(db) as connection:
        held = load_stations(connection, _COLUMNS.frequency_khz == station.frequency_khz)
    return next((number for number, other in held.items() if other.key == station.key), None)


def _conditions(wanted: Filter) -> list[ColumnElement[bool]]:
    conditions = [_COLUMNS.administration == wanted.administration] if wanted.administration else []
    if wanted.frequency_khz:
        conditions.append(
            func.abs(_COLUMNS.frequency_khz - wanted.frequency_khz) < SAME_CHANNEL_KHZ
        )
    return conditions
