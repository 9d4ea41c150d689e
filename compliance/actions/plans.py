"""Lists and loads plans."""

import datetime

from sqlalchemy import Connection

from compliance.actions.references import retrace
from compliance.actions.watch import changing
from compliance.errors import InputError
from compliance.files.plan.newer_editions import newer_editions
from compliance.model.plan.plan import Plan
from compliance.model.plan.reference import Reference
from compliance.model.snapshot import Snapshot
from compliance.notes import Note
from compliance.register.database import Location, reading
from compliance.register.history import Batch
from compliance.register.maps import load_maps, of_the_office
from compliance.register.office import load_office
from compliance.register.plans import load_plans, save_plan
from compliance.register.references import load_references


class PlanView(Plan):
    """A plan of the register."""

    notes: tuple[Note, ...]
    """That a newer edition is bundled, if one is."""


def with_notes(plan: Plan) -> PlanView:
    return PlanView(**dict(plan), notes=tuple(newer_editions([plan]).values()))


def list_plans(db: Location) -> tuple[Plan, ...]:
    with reading(db) as connection:
        return load_plans(connection)


def likeliest_first(db: Location) -> list[Plan]:
    """For a choice of plans: those in force lead, and among them those of the office's Region."""
    with reading(db) as connection:
        plans, office = load_plans(connection), load_office(connection)

    def rank(plan: Plan) -> tuple[bool, bool]:
        is_ours = office is not None and any(
            plan.bands_of(office.administration, band.from_khz) for band in plan.bands
        )
        return plan.in_force(datetime.date.today()), is_ours

    return sorted(plans, key=rank, reverse=True)


def find_plan(db: Location, plan_id: str) -> tuple[Plan, Reference | None]:
    with reading(db) as connection:
        plan = Snapshot(plans=load_plans(connection), stations=()).plan(plan_id)
        return plan, load_references(connection).get(plan.id)


def load_plan(plan: Plan, *, db: Location, person: str, reason: str) -> str:
    """Whether it was added, changed or unchanged."""
    with changing(db, person) as connection:
        batch = Batch(person=person, reason=reason)
        earlier = _stored(connection, plan.id)
        outcome = save_plan(connection, plan, batch)
        with_maps = plan.in_office(of_the_office(load_maps(connection)))
        retrace(connection, with_maps, batch, earlier=earlier)
    return outcome


def _stored(connection: Connection, plan_id: str) -> Plan | None:
    """None too if the plans cannot be read, which loading one may be meant to mend."""
    try:
        return next((plan for plan in load_plans(connection) if plan.id == plan_id), None)
    except InputError:
        return None
