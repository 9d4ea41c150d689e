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
from compliance.register import references
from compliance.register.database import Location, writing
from compliance.register.history import Batch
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
        references.save_reference(
            connection, reference, Batch(person=person, reason="Reference situation fixed")
        )
        _record_boundaries(connection, plan, stations, governed, progress)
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
    saved = save_differences(connection, differences, batch, progress)
    if not (fixed := references.load_references(connection)):
        return
    changes = [d for d in saved if d.after and not (d.before and d.before.radiates_as(d.after))]
    stations = load_stations(connection) if changes else {}
    for plan in load_plans(connection):
        if changes and plan.id in fixed:
            references.note_changes(connection, plan.id, changes, agreed=agreed)
            _record_boundaries(
                connection, plan, stations, [d.id for d in changes if d.id], progress
            )


def _record_boundaries(
    connection: Connection,
    plan: Plan,
    stations: dict[int, Station],
    ids: Sequence[int],
    progress: Progress,
) -> None:
    found = service_boundaries(
        plan, list(stations.values()), [stations[id_] for id_ in ids], progress
    )
    references.save_boundaries(
        connection, plan.id, {id_: found.get(stations[id_].key, {}) for id_ in ids}
    )
