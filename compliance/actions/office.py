"""Sets whose office the register is, and how it reaches its partners."""

from typing import Any

from sqlalchemy import Connection

from compliance.errors import InputError, NotFoundError, RefusedError
from compliance.model.administrations import country
from compliance.model.cases import PENDING
from compliance.model.office import NO_OFFICE, Contact, Office
from compliance.model.validation import build
from compliance.model.wording import some
from compliance.notes import Mend
from compliance.register import tables
from compliance.register.cases import load_cases
from compliance.register.database import Location, reading, writing
from compliance.register.history import Batch
from compliance.register.office import load_office, save_office


def find_office(db: Location) -> Office | None:
    with reading(db) as connection:
        return load_office(connection)


def required_office(connection: Connection) -> Office:
    if office := load_office(connection):
        return office
    raise NotFoundError(NO_OFFICE.text, Mend("set-office"))


def set_office(*, db: Location, person: str, **values: Any) -> Office:
    """`values` are keys of an office. Those left out stay as they are."""
    with writing(db) as connection:
        before = load_office(connection)
        if not (before or values.get("administration")):
            raise InputError("The office needs its administration.", Mend("set-office"))
        office = build(Office, dict(before or ()) | values, place="The office")
        if before and set(before.symbols) != set(office.symbols):
            _require_no_incoming_case(connection)
        save_office(connection, office, Batch(person=person, reason="Office set"))
    return office


def _require_no_incoming_case(connection: Connection) -> None:
    columns = tables.cases.c
    if pending := load_cases(
        connection, columns.direction == "incoming", columns.state.in_(PENDING)
    ):
        raise RefusedError(
            "The office's administration cannot change while incoming cases are pending, as they "
            f"are told from its side. Close them first: {some(map(str, pending), 5)}."
        )


def set_contact(symbol: str, *, db: Location, person: str, **values: Any) -> Office:
    """`values` are keys of a contact. Those left out stay as they are."""
    with writing(db) as connection:
        office = required_office(connection)
        if symbol == office.administration:
            raise InputError(f"{symbol} is the office's own administration. Name a partner.")
        contact = build(Contact, dict(office.contact(symbol)) | values, place="The contact")
        office = office.with_contact(symbol, contact)
        save_office(connection, office, Batch(person=person, reason=f"Contact for {symbol} set"))
    return office


def remove_contact(symbol: str, *, db: Location, person: str) -> Office:
    with writing(db) as connection:
        office = required_office(connection)
        if office.contact(symbol) not in office.contacts:
            raise NotFoundError(f"The office has no contact for {country(symbol)}.")
        office = office.with_contact(symbol, None)
        batch = Batch(person=person, reason=f"Contact for {symbol} removed")
        save_office(connection, office, batch)
    return office
