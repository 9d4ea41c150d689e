"""Stores the office, with its partners' contacts."""

from sqlalchemy import Connection, delete, insert, select

from compliance.model.office import Office
from compliance.register import tables
from compliance.register.history import Batch, Change, record
from compliance.register.rows import unreadable_as_input_error

TRAIL_ID = "1"


def load_office(connection: Connection) -> Office | None:
    text = connection.scalar(select(tables.office.c.document))
    with unreadable_as_input_error("The office"):
        return Office.model_validate_json(text) if text else None


def save_office(connection: Connection, office: Office, batch: Batch) -> None:
    before = load_office(connection)
    if office != before:
        connection.execute(delete(tables.office))
        connection.execute(insert(tables.office), {"id": 1, "document": office.model_dump_json()})
        record(connection, batch, [Change("office", TRAIL_ID, before, office)])
