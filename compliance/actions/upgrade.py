"""Brings an older register up to this version, with what its new tables must hold."""

from pathlib import Path
from typing import NamedTuple

from sqlalchemy import Connection

from compliance.actions.cases import list_cases
from compliance.actions.plans import list_plans
from compliance.errors import InputError
from compliance.files.plan.newer_editions import newer_editions
from compliance.model.trail import Digest
from compliance.notes import Note
from compliance.register import schema, tables
from compliance.register.agreed_caps import save_terms
from compliance.register.database import Location
from compliance.register.history import Batch, Change, entries, record
from compliance.register.references import load_references, save_record, save_reference
from compliance.studies.cases.reassessment import to_check_again
from compliance.studies.plan.replay import replay


class Upgraded(NamedTuple):
    backup: Path | None
    """None if the register was up to date."""
    warnings: list[str]
    notes: list[Note]
    """On the cases to check again, and the plans of which a newer edition is bundled."""


def upgrade(db: Location, backup: Path | None, *, person: str) -> Upgraded:
    warnings: list[str] = []

    def complete(connection: Connection, revision: str) -> None:
        if revision == "compliance_0001":
            batch = Batch(person=person, reason="Upgrade: the record is derived from the trail")
            warnings.extend(_derive_records(connection, batch))

    made = schema.upgrade(db, backup, complete)
    try:
        plans, pending = list_plans(db), sorted(list_cases(db), key=lambda case: case.id)
    except InputError as error:  # the upgrade is done, and must not seem to have failed
        return Upgraded(made, [*warnings, str(error)], [])
    notes = [*filter(None, [to_check_again(pending)]), *newer_editions(plans).values()]
    return Upgraded(made, warnings, notes)


def _derive_records(connection: Connection, batch: Batch) -> list[str]:
    derived = replay(entries(connection))
    digests = entries(connection, tables.history.c.subject == "boundaries")
    last = {
        entry.subject_id: Digest(sha256=str(entry.states[1].get("sha256"))) for entry in digests
    }
    record(connection, batch, [Change("boundaries", id_, old, None) for id_, old in last.items()])
    for plan_id, held in load_references(connection).items():
        if plan_id in derived.records:
            save_record(connection, plan_id, derived.records[plan_id], batch)
            if (reference := derived.references[plan_id]) != held:
                save_reference(connection, reference, batch)
    save_terms(connection, derived.terms, batch)
    return derived.warnings
