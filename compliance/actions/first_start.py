"""From no register to one that can be worked with: its first administrator, and what is to do."""

import secrets
import time
from typing import NamedTuple

from sqlalchemy import Connection, select

from compliance.actions.accounts import hashed_password, save_new_account
from compliance.errors import InputError, NotFoundError
from compliance.model.account import Account
from compliance.model.plan.plan import Plan
from compliance.model.plan.reference import lack_of_reference
from compliance.notes import Mend
from compliance.register import tables
from compliance.register.access import accounts, transient
from compliance.register.database import Location, UnavailableError, reading, writing
from compliance.register.office import load_office
from compliance.register.plans import load_plans
from compliance.register.references import load_references

INVITATION_S = 24 * 3600
_INVITATION = "invitation"


class WrongCodeError(InputError):
    pass


class FirstSteps(NamedTuple):
    has_office: bool
    has_plans: bool
    has_stations: bool
    needs_reference: bool
    """Whether any plan that is loaded has a reference situation."""
    unfixed: list[Plan]

    @property
    def has_references(self) -> bool:
        return self.has_plans and not self.unfixed

    @property
    def are_done(self) -> bool:
        return self.has_office and self.has_stations and self.has_references


def first_steps(db: Location) -> FirstSteps:
    with reading(db) as connection:
        plans, references = load_plans(connection), load_references(connection)
        referenced = [plan for plan in plans if plan.referenced_rules]
        return FirstSteps(
            has_office=load_office(connection) is not None,
            has_plans=bool(plans),
            has_stations=connection.scalar(select(tables.stations.c.id).limit(1)) is not None,
            needs_reference=bool(referenced),
            unfixed=[p for p in referenced if lack_of_reference(p, references.get(p.id))],
        )


def make_missing_register(db: Location) -> bool:
    """Whether it had to be made. One that exists is only read, so no writer is waited for."""
    try:
        with reading(db):
            return False
    except UnavailableError as error:
        if Mend("make-register") not in error.mends:
            raise
    from compliance.register.schema import create_register  # Alembic is slow to import

    return create_register(db)


def has_administrator(db: Location) -> bool:
    with reading(db) as connection:
        return _has_administrator(connection)


def invite_administrator(db: Location) -> str | None:
    """The code that makes the first administrator; None if there is one. Its hash is kept."""
    if has_administrator(db):
        return None
    code, item = secrets.token_urlsafe(24), transient.Item("", time.time() + INVITATION_S)
    with writing(db) as connection:
        transient.put_item(connection, _INVITATION, transient.digest(code), item)
    return code


def add_first_administrator(code: str, name: str, password: str, *, db: Location) -> Account:
    """This ends every code."""
    with reading(db) as connection:  # so that a wrong code costs neither a hash nor the lock
        _require_invitation(connection, code)
    hashed = hashed_password(password)
    with writing(db) as connection:
        _require_invitation(connection, code)
        for key in transient.find_items(connection, _INVITATION):
            transient.drop_item(connection, _INVITATION, key)
        return save_new_account(connection, name, "administrator", hashed, person=name)


def _has_administrator(connection: Connection) -> bool:
    held = accounts.account_keys(connection).values()
    return any(keys["role"] == "administrator" for keys in held)


def _require_invitation(connection: Connection, code: str) -> None:
    if _has_administrator(connection):
        raise NotFoundError("There is an administrator already, who can give you an account.")
    found = transient.find_items(connection, _INVITATION, key=transient.digest(code))
    if not any(item.expires > time.time() for item in found.values()):
        raise WrongCodeError(
            "This code is wrong, or more than a day old. The server prints a new one each time "
            "that it starts."
        )
