"""Puts stations on a plan's record: by fixing its reference situation, or by a new edition."""

import datetime
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection

from compliance.actions.watch import changing
from compliance.errors import InputError
from compliance.model.plan.plan import Plan
from compliance.model.plan.record import EditionChanges, Record
from compliance.model.plan.reference import Reference, basis_of
from compliance.model.progress import Progress, silent
from compliance.model.snapshot import Snapshot
from compliance.model.stations.station import Station
from compliance.model.stations.station_list import Difference
from compliance.register.database import Location
from compliance.register.history import Batch
from compliance.register.plans import load_plans
from compliance.register.references import load_record, load_references, save_record, save_reference
from compliance.register.stations import load_stations
from compliance.studies.plan.editions import edition_warnings
from compliance.studies.plan.record import corrected, new_edition, traced
from compliance.studies.plan.split_rows import divided_as_imported


class Fixed(NamedTuple):
    reference: Reference
    administrations: dict[str, int]
    """How many stations it holds of each."""
    changes: EditionChanges
    """None are listed the first time."""
    warnings: list[str]


def fix_reference(
    plan_id: str,
    *,
    edition: str | None,
    db: Location,
    person: str,
    complete: bool = False,
    progress: Progress = silent,
) -> Fixed:
    """Declares the whole register to be the plan."""
    with changing(db, person) as connection:
        plan = Snapshot(plans=load_plans(connection), stations=()).plan(plan_id)
        if not plan.referenced_rules:
            raise InputError(
                f"{plan.name} has no rule that needs a reference situation. There is nothing to "
                "fix."
            )
        earlier = load_record(connection, plan)
        record, changes = new_edition(earlier, load_stations(connection), whole=True)
        record = traced(plan, record, progress)
        batch = Batch(person=person, reason="Reference situation fixed")
        reference = _save_edition(connection, plan, record, batch, edition, complete=complete)
    counts = Counter(site.administration for site in record.sites)
    changes = changes if earlier.entries else EditionChanges((), (), (), ())
    warnings = list(edition_warnings(plan.name, changes))
    if not counts:
        warnings.append(
            "It holds no station, so checks stay undetermined. Import the plan's assignments."
        )
    elif len(counts) == 1:
        then = "no check can find anybody to ask" if complete else "any rise stays undetermined"
        warnings.append(f"It holds no station of a second administration, so {then}.")
    return Fixed(reference, dict(sorted(counts.items())), changes, warnings)


def records_of(connection: Connection, *conditions: ColumnElement[bool]) -> dict[Plan, Record]:
    """Of the plans whose reference situation is fixed. `conditions` pick among the entries."""
    fixed = load_references(connection)
    plans = load_plans(connection) if fixed else ()
    return {plan: load_record(connection, plan, *conditions) for plan in plans if plan.id in fixed}


def record_edition(
    connection: Connection,
    records: Mapping[Plan, Record],
    batch: Batch,
    edition: str,
    progress: Progress,
) -> None:
    """Traces and saves the records that a new edition has made."""
    references = load_references(connection)
    for plan, untraced in records.items():
        record = traced(plan, untraced, progress)
        _save_edition(
            connection, plan, record, batch, edition, complete=references[plan.id].complete
        )


def follow_split_rows(
    connection: Connection,
    records: Mapping[Plan, Record],
    held: Mapping[int, Station],
    saved: Sequence[Difference],
    batch: Batch,
) -> None:
    """Divides the records' entries as a plain import has divided the `held` rows."""
    for plan, record in records.items():
        divided = divided_as_imported(record, held, saved)
        if divided is not record:
            save_record(connection, plan.id, traced(plan, divided), batch)


def _save_edition(
    connection: Connection,
    plan: Plan,
    record: Record,
    batch: Batch,
    edition: str | None,
    *,
    complete: bool,
) -> Reference:
    reference = Reference(
        plan=plan.id,
        date=datetime.date.today(),
        edition=edition,
        stations=len(record.sites),
        basis=basis_of(plan),
        complete=complete,
    )
    save_reference(connection, reference, batch)
    save_record(connection, plan.id, record, batch)
    return reference


def retrace(
    connection: Connection,
    plan: Plan,
    batch: Batch,
    progress: Progress = silent,
    *,
    earlier: Plan | None,
) -> bool:
    """Whether a corrected plan or a map has moved the record's boundaries. If so, traces them."""
    reference = load_references(connection).get(plan.id)
    if reference and plan.referenced_rules and reference.basis != basis_of(plan):
        record = corrected(plan, earlier, load_record(connection, plan), reference.basis, progress)
        save_reference(connection, reference.model_copy(update={"basis": basis_of(plan)}), batch)
        save_record(connection, plan.id, record, batch)
        return True
    return False
