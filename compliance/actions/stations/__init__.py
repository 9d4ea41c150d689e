"""Imports and finds stations."""

import datetime
import math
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
from compliance.model.span import Span, within
from compliance.model.stations.station import SAME_CHANNEL_KHZ, Station, same_channel
from compliance.model.stations.station_list import Import, Mapping
from compliance.model.wording import counted
from compliance.radio.earth.geodesy import Position
from compliance.register import tables
from compliance.register.cases import load_applied
from compliance.register.database import Location, reading
from compliance.register.history import Batch
from compliance.register.stations import (
    load_corrections,
    load_renamings,
    load_stations,
    save_differences,
)

_COLUMNS = tables.stations.c
ORDERS = {
    "name": (_COLUMNS.name,),
    "administration": (_COLUMNS.administration,),
    "frequency": (_COLUMNS.frequency_khz,),
    "power": (_COLUMNS.power_kw,),
    "antenna": (
        _COLUMNS.antenna_kind,
        func.coalesce(_COLUMNS.antenna_height_m, 0),
        func.coalesce(_COLUMNS.antenna_height_wavelengths, 0),
    ),
    "period": (_COLUMNS.hours_utc, _COLUMNS.period),
    "site": (_COLUMNS.latitude, _COLUMNS.longitude),
    "licence": (_COLUMNS.licence,),
}
"""What a list of stations can be sorted by."""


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
        held = load_stations(connection, expected=[entry.station for entry in station_list.entries])
        records = records_of(connection)
        station_list = with_present_names(station_list, held, load_corrections(connection))
        result = reconcile(
            station_list, held, load_applied(connection), today=datetime.date.today()
        )
        if edition is None:
            result = editions.beside_the_records(result, records, held) if records else result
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
    frequencies_khz: Span | None = None
    powers_kw: Span | None = None
    period: str | None = None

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
            and within(self.frequencies_khz, station.frequency_khz)
            and within(self.powers_kw, station.power_kw)
            and self.period in (None, station.period)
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
    db: Location,
    wanted: Filter,
    *,
    offset: int,
    limit: int | None,
    order: str = "frequency",
    descending: bool = False,
) -> tuple[dict[int, Station], int]:
    """Some stations by id, or with no limit all the rest; and how many fit in all."""
    first = [column.desc() if descending else column for column in ORDERS[order]]
    then = (_COLUMNS.frequency_khz, _COLUMNS.administration, _COLUMNS.name, _COLUMNS.id)
    query = (
        select(_COLUMNS.id, _COLUMNS.name, _COLUMNS.licence)
        .where(*_conditions(wanted))
        .order_by(*first, *then)
    )
    by_text = order in ("name", "licence")
    with reading(db) as connection:
        if wanted.name or by_text:  # no engine compares names as people do
            found = [row for row in connection.execute(query).all() if wanted.names(*row[1:])]
            if by_text:
                place = 1 if order == "name" else 2
                found.sort(key=lambda row: folded(row[place]), reverse=descending)
                found.sort(key=lambda row: not row[place])
            ids, total = [row[0] for row in found[offset:][:limit]], len(found)
        else:
            ids = list(connection.scalars(query.offset(offset).limit(limit)))
            total = (
                connection.scalar(
                    select(func.count()).select_from(tables.stations).where(*_conditions(wanted))
                )
                or 0
            )
        picked = _conditions(wanted) if limit is None else [_COLUMNS.id.in_(ids)]
        stations = load_stations(connection, *picked)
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


def stations_called(
    db: Location, administration: str, name: str, frequency_khz: float
) -> dict[int, Station]:
    """The rows that a result means by these, even if their name has been corrected since."""
    on_channel, names = stations_by_id(db, Filter(administration, frequency_khz)), {name}
    if not any(station.name == name for station in on_channel.values()):
        with reading(db) as connection:
            for each in load_renamings(connection):
                if each.before.name in names and Filter(administration, frequency_khz).fits(
                    each.before
                ):
                    names.add(each.name)
    return {id_: station for id_, station in on_channel.items() if station.name in names}


def _conditions(wanted: Filter) -> list[ColumnElement[bool]]:
    conditions = [_COLUMNS.administration == wanted.administration] if wanted.administration else []
    if wanted.frequency_khz:
        conditions.append(
            func.abs(_COLUMNS.frequency_khz - wanted.frequency_khz) < SAME_CHANNEL_KHZ
        )
    if wanted.period:
        conditions.append(_COLUMNS.period == wanted.period)
    spans = {_COLUMNS.frequency_khz: wanted.frequencies_khz, _COLUMNS.power_kw: wanted.powers_kw}
    for column, span in spans.items():
        conditions += [column >= span.low] if span and math.isfinite(span.low) else []
        conditions += [column <= span.high] if span and math.isfinite(span.high) else []
    return conditions
