"""The jobs that every face shares: read the register, then run a study."""

import datetime
import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from sqlalchemy import func

from compliance.files.toml import read_proposal
from compliance.model.assessment import Assessment
from compliance.model.base import clean
from compliance.model.progress import Progress, silent
from compliance.model.proposal import Proposal
from compliance.model.station import SAME_CHANNEL_KHZ, Station
from compliance.model.station_list import Import, Mapping
from compliance.model.terms import At
from compliance.model.validation import checked
from compliance.register import tables
from compliance.register.database import Location, reading, writing
from compliance.register.history import Batch
from compliance.register.snapshots import take_snapshot
from compliance.register.stations import load_stations, save_differences
from compliance.studies.check import assess, gather

if TYPE_CHECKING:
    from compliance.model.coverage import Coverage, Wanted
    from compliance.model.orientation import Orientation


def check(
    proposal: Proposal | str | os.PathLike[str],
    *,
    db: str | os.PathLike[str] | None = None,
    at: At | None = None,
) -> Assessment:
    """Checks a proposal, or the one in a TOML file, against the register. It changes nothing.

    `db` is the register: by default COMPLIANCE_DB, else compliance.db. `at` adds points to the
    plans' own. Bad input raises `InputError`.
    """
    if not isinstance(proposal, Proposal):
        proposal = read_proposal(proposal)
    if at is not None:
        checked(At, at, place="at")
    return assess(take_snapshot(db), proposal, today=datetime.date.today(), at=at)


def orient(proposal: Proposal, *, db: Location, at: At | None = None) -> "Orientation":
    from compliance.studies import orient as study

    return study.orient(take_snapshot(db), proposal, today=datetime.date.today(), at=at)


def coverage(proposal: Proposal, wanted: "Wanted", *, db: Location) -> "Coverage":
    from compliance.studies.coverage import cover

    return cover(gather(take_snapshot(db), proposal, today=datetime.date.today(), at=None), wanted)


def import_stations(
    path: Path,
    mapping: Mapping,
    *,
    db: Location,
    person: str,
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
            batch = Batch(person=person, reason=f"Import of {clean(path.name)}")
            save_differences(connection, result.differences, batch, progress)
    return result


def find_stations(
    db: Location,
    *,
    administration: str | None = None,
    frequency_khz: float | None = None,
    name: str | None = None,
) -> list[Station]:
    """`name` may be any part of a name, without regard to case or accents."""
    from compliance.files.vocabulary import folded

    columns = tables.stations.c
    conditions = [columns.administration == administration] if administration else []
    if frequency_khz:
        conditions.append(func.abs(columns.frequency_khz - frequency_khz) < SAME_CHANNEL_KHZ)
    with reading(db) as connection:
        stations = list(load_stations(connection, *conditions).values())
    if not name:
        return stations
    part = folded(name)
    return [s for s in stations if name in s.name or (part and part in folded(s.name))]
