"""Fixes a plan's reference situation, and keeps it in step with the stations."""

import datetime
from collections import Counter
from collections.abc import Sequence

from sqlalchemy import Connection

from compliance.errors import InputError
from compliance.model.plan import Plan
from compliance.model.progress import Progress, silent
from compliance.model.reference import Reference, basis_of
from compliance.model.snapshot import Snapshot
from compliance.model.station import Station
from compliance.model.station_list import Difference
from compliance.model.trail import Digest
from compliance.register import references
from compliance.register.database import Location, writing
from compliance.register.history import Batch, Change, record
from compliance.register.plans import load_plans
from compliance.register.stations import load_stations, save_differences
from compliance.studies.reference import service_boundaries


def fix_reference(
    plan_id: str, *, edition: str | None, db: Location, person: str, progress: Progress = silent
) -> tuple[Reference, dict[str, int]]:
    """The reference, and how many stations it holds of each administration."""
    with writing(db) as connection:
        plan = Snapshot(plans=load_plans(connection), stations=()).plan(plan_id)
        if not plan.referenced_rules:
            raise InputError(
                f"{plan.name} has no rule that needs a reference situation. There is nothing to "
                "fix."
            )
        stations = load_stations(connection)
        governed = [id_ for id_, station in stations.items() if plan.governs(station)]
        reference = Reference(
            plan=plan.id,
            date=datetime.date.today(),
            edition=edition,
            stations=len(governed),
            basis=basis_of(plan),
        )
        batch = Batch(person=person, reason="Reference situation fixed")
        before = _digests(connection)
        references.save_reference(connection, reference, batch)
        _record_boundaries(connection, plan, stations, governed, progress)
        _record_digests(connection, batch, before)
    return reference, dict(
        sorted(Counter(stations[id_].administration for id_ in governed).items())
    )


def record_stations(
    connection: Connection,
    differences: Sequence[Difference],
    batch: Batch,
    *,
    agreed: bool,
    progress: Progress = silent,
) -> None:
    """Saves changes. A station's boundary dates from its first recording or its own last change."""
    fixed = _digests(connection)
    saved = save_differences(connection, differences, batch, progress)
    if not fixed:
        return
    changes = [d for d in saved if d.after and not (d.before and d.before.radiates_as(d.after))]
    stations = load_stations(connection) if changes else {}
    for plan in load_plans(connection):
        if changes and plan.id in fixed:
            references.note_changes(connection, plan.id, changes, agreed=agreed)
            _record_boundaries(
                connection,
                plan,
                stations,
                [d.id for d in changes if d.id],
                progress,
                kept=() if agreed else _in_place(changes),
            )
    _record_digests(connection, batch, fixed)


def _in_place(changes: Sequence[Difference]) -> list[int]:
    return [
        id_
        for _, id_, before, after in changes
        if id_
        and before
        and after
        and (before.position, before.frequency_khz) == (after.position, after.frequency_khz)
    ]


def _digests(connection: Connection) -> dict[str, Digest]:
    return {
        id_: references.boundaries_digest(connection, id_)
        for id_ in references.load_references(connection)
    }


def _record_digests(connection: Connection, batch: Batch, before: dict[str, Digest]) -> None:
    changes = (
        Change("boundaries", id_, before.get(id_), new) for id_, new in _digests(connection).items()
    )
    record(connection, batch, [change for change in changes if change.before != change.after])


def _record_boundaries(
    connection: Connection,
    plan: Plan,
    stations: dict[int, Station],
    ids: Sequence[int],
    progress: Progress,
    kept: Sequence[int] = (),
) -> None:
    """The boundaries of the `kept` may grow, but only an agreed change can shrink one."""
    found = service_boundaries(
        plan, list(stations.values()), [stations[id_] for id_ in ids], progress
    )
    earlier = (
        references.load_boundaries(connection, {id_: stations[id_] for id_ in kept}) if kept else {}
    )
    for (plan_id, key), old in earlier.items():
        for place, radii_km in found.get(key, {}).items() if plan_id == plan.id else ():
            if len(old.get(place, ())) == len(radii_km):
                found[key][place] = tuple(map(max, old[place], radii_km))
    references.save_boundaries(
        connection, plan.id, {id_: found.get(stations[id_].key, {}) for id_ in ids}
    )
