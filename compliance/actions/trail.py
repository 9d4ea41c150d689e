"""Reads the trail, replays it, and verifies the register against it."""

import datetime
from collections.abc import Iterator
from contextlib import closing
from itertools import islice
from typing import Any

from sqlalchemy import Connection

from compliance.errors import InputError
from compliance.model.account import Account
from compliance.model.base import Frozen
from compliance.model.cases import Case
from compliance.model.plan.plan import Plan
from compliance.model.plan.record import AgreedCap
from compliance.model.stations.corrections import Corrections
from compliance.model.stations.station import Station
from compliance.model.trail import Entry, RegisterVerification, Subject
from compliance.model.validation import build
from compliance.model.wording import listed
from compliance.register import cases, office, references, tables
from compliance.register.access.accounts import account_keys
from compliance.register.agreed_caps import terms_texts
from compliance.register.database import Location, reading
from compliance.register.files import has_file
from compliance.register.history import entries, last_entry
from compliance.register.maps import checked_maps
from compliance.register.plans import plan_keys
from compliance.register.stations import corrections_texts, listing_order, load_stations
from compliance.studies.trail import verify_trail

_COLUMNS = tables.history.c


def find_entries(
    db: Location,
    *,
    subject: Subject | None = None,
    subject_id: str | None = None,
    person: str | None = None,
    text: str | None = None,
    first: datetime.date | None = None,
    last: datetime.date | None = None,
    after: int = 0,
    before: int | None = None,
    newest: int | None = None,
    oldest: int | None = None,
) -> list[Entry]:
    """In their order. `text` may stand anywhere in an entry. `newest` or `oldest` keeps so many."""
    conditions = [_COLUMNS.id > after]
    conditions += [_COLUMNS.id < before] if before else []
    conditions += [_COLUMNS.subject == subject] if subject else []
    conditions += [_COLUMNS.subject_id == subject_id] if subject_id else []
    conditions += [_COLUMNS.time >= first.isoformat()] if first else []
    conditions += [_COLUMNS.time <= _end_of(last)] if last else []

    def fits(entry: Entry) -> bool:
        if person and entry.person.casefold() != person.casefold():
            return False
        return (
            not text or text.casefold() in f"{entry.reason}{entry.before}{entry.after}".casefold()
        )

    with (
        reading(db) as connection,
        closing(entries(connection, *conditions, newest_first=bool(newest))) as found,
    ):
        return sorted(islice(filter(fits, found), newest or oldest))


def _end_of(day: datetime.date) -> str:
    return f"{day.isoformat()}T99"


def states_as_of(db: Location, subject: Subject, day: datetime.date) -> dict[int, str]:
    """By number, the JSON of what there was of this kind at the end of that day, by UTC."""
    with reading(db) as connection:
        found = entries(connection, _COLUMNS.subject == subject, _COLUMNS.time <= _end_of(day))
        states = {int(entry.subject_id): entry.after for entry in found}
    return {number: text for number, text in states.items() if text}


def stations_as_of(db: Location, day: datetime.date) -> dict[int, Station]:
    """By id, in the order of a listing."""
    texts = states_as_of(db, "station", day).items()
    stations = ((id_, Station.model_validate_json(text)) for id_, text in texts)
    return dict(sorted(stations, key=lambda pair: listing_order(pair[1])))


def verify_register(db: Location, *, filed: str | None = None) -> RegisterVerification:
    with reading(db) as connection:
        held = dict(_held(connection))
        return verify_trail(entries(connection), held, counted=last_entry(connection), filed=filed)


def _held(connection: Connection) -> Iterator[tuple[tuple[str, str], Frozen | str]]:
    unreadable: dict[int, tuple[str, str]] = {}
    for number, station in load_stations(connection, unreadable=unreadable).items():
        yield ("station", str(number)), station
    for number, (_, fault) in unreadable.items():
        yield ("station", str(number)), fault
    for plan_id, reference in references.load_references(connection).items():
        yield ("reference", plan_id), reference
        if digest := references.record_digest(connection, plan_id):
            yield ("record", plan_id), digest
    for key, text in terms_texts(connection).items():
        try:
            yield ("terms", key), AgreedCap.model_validate_json(text)
        except ValueError:
            yield ("terms", key), "they cannot be read."
    try:
        if held := office.load_office(connection):
            lost = [each.file for each in held.templates if not has_file(connection, each.sha256)]
            altered = f"its template {lost[0]} was altered or removed." if lost else None
            yield ("office", office.TRAIL_ID), altered or held
    except InputError:
        yield ("office", office.TRAIL_ID), "it cannot be read."
    for number, text in corrections_texts(connection).items():
        try:
            yield ("corrections", str(number)), Corrections.model_validate_json(text)
        except ValueError:
            yield ("corrections", str(number)), "they cannot be read."
    for key, keys in account_keys(connection).items():
        yield ("user", key), _built(Account, keys)
    for plan_id, stored in plan_keys(connection).items():
        yield ("plan", plan_id), stored if isinstance(stored, str) else _built(Plan, stored)
    for key, summary in checked_maps(connection):
        yield ("map", key), summary
    for number, keys in cases.case_keys(connection).items():
        yield ("case", str(number)), _lost_part(connection, keys) or _built(Case, keys)


def _lost_part(connection: Connection, case: dict[str, Any]) -> str | None:
    """What is wrong with the parts of a case that the trail knows by their checksums."""
    digests = (gist["sha256"] for gist in case["assessments"])
    if not all(cases.is_intact(cases.stored_text(connection, d), d) for d in digests):
        return "one of its assessments was altered or removed."
    lost = [
        f"attachment {number} ({attachment['name']})"
        for number, attachment in enumerate(case["attachments"], start=1)
        if not has_file(connection, attachment["sha256"])
    ]
    return f"the content of its {listed(lost)} was altered or removed." if lost else None


def _built(model: type[Frozen], keys: dict[str, object]) -> Frozen | str:
    try:
        return build(model, keys, place="its entry")
    except ValueError as error:
        return str(error)
