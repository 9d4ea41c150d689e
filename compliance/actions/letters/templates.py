"""Gives out the templates of the letters, and keeps those that an office has changed."""

from sqlalchemy import Connection

from compliance.errors import InputError
from compliance.model.base import clean
from compliance.model.office import NO_OFFICE, Language, LetterKind, Office, OwnTemplate
from compliance.notes import Mend
from compliance.register.database import Location, reading, writing
from compliance.register.files import load_file, save_file
from compliance.register.history import Batch
from compliance.register.office import load_office, save_office
from compliance.reports.letters.bundled import bundled_template
from compliance.reports.letters.trial import check_template


def sending_office(connection: Connection) -> Office:
    if office := load_office(connection):
        return office
    raise InputError(f"A letter needs its sender. {NO_OFFICE.text}", Mend("set-office"))


def template_of(
    connection: Connection, office: Office | None, kind: LetterKind, language: Language
) -> bytes:
    own = office.template(kind, language) if office else None
    return load_file(connection, own.sha256) if own else bundled_template(kind, language)


def fetch_template(
    kind: LetterKind, language: Language, *, db: Location, bundled: bool = False
) -> bytes:
    """The one in use, or the bundled one."""
    with reading(db) as connection:
        return template_of(connection, None if bundled else load_office(connection), kind, language)


def load_template(
    kind: LetterKind, language: Language, name: str, content: bytes, *, db: Location, person: str
) -> Office:
    """Takes the file for all such letters from now on, if it passes a trial."""
    name = clean(name)[-200:].strip() or "template.docx"
    check_template(content, kind, language, place=name)
    with writing(db) as connection:
        office, sha256 = sending_office(connection), save_file(connection, content)
        own = OwnTemplate(kind=kind, language=language, file=name, sha256=sha256)
        office = office.with_template(kind, language, own)
        batch = Batch(person=person, reason=f"Template {kind} ({language}) loaded from {name}")
        save_office(connection, office, batch)
    return office


def reset_template(kind: LetterKind, language: Language, *, db: Location, person: str) -> Office:
    """Goes back to the bundled one. The office's file stays stored, as the trail names it."""
    with writing(db) as connection:
        office = sending_office(connection).with_template(kind, language, None)
        batch = Batch(person=person, reason=f"Template {kind} ({language}) reset")
        save_office(connection, office, batch)
    return office
