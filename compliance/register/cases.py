"""Stores cases, with every assessment made for them."""

import hashlib
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import ColumnElement, Connection, func, insert, select, update

from compliance.errors import InputError, NotFoundError
from compliance.model.cases import PENDING, Case
from compliance.model.check.assessment import Assessment
from compliance.model.snapshot import CaseChange, Version
from compliance.model.stations.corrections import Renaming, as_called_now
from compliance.model.stations.station import Station
from compliance.model.validation import build
from compliance.notes import Mend
from compliance.register import tables
from compliance.register.history import Batch, Change, record
from compliance.register.maps import maps_named
from compliance.register.rows import to_row
from compliance.register.stations import load_renamings
from compliance.studies.cases.corrected import as_corrected

_LISTS = {
    "revisions": tables.case_revisions,
    "assessments": tables.case_assessments,
    "exchanges": tables.case_exchanges,
    "publications": tables.case_publications,
    "answers": tables.case_answers,
    "decisions": tables.case_decisions,
    "notes": tables.case_notes,
    "evidence": tables.case_evidence,
    "attachments": tables.case_attachments,
}
_OF_THE_CHANGE = (
    *tables.cases.c["id", "file_reference"],
    *tables.case_assessments.c["time", "before", "after", "partners", "parts"],
)


def case_keys(
    connection: Connection, *conditions: ColumnElement[bool]
) -> dict[int, dict[str, Any]]:
    rows = connection.execute(select(tables.cases).where(*conditions).order_by(tables.cases.c.id))
    cases = {row["id"]: {**row, **{name: [] for name in _LISTS}} for row in rows.mappings()}
    for name, table in _LISTS.items():
        query = select(table).join(tables.cases).where(*conditions).order_by(*table.primary_key)
        for row in connection.execute(query).mappings():
            cases[row["case_id"]][name].append({key: row[key] for key in table.columns.keys()[2:]})
    return cases


def load_cases(connection: Connection, *conditions: ColumnElement[bool]) -> list[Case]:
    """Each with its station's name and licence as they were corrected while it was pending."""
    renamings = load_renamings(connection)
    return [as_corrected(case, renamings) for case in _as_stored(connection, *conditions)]


def _as_stored(connection: Connection, *conditions: ColumnElement[bool]) -> list[Case]:
    found = case_keys(connection, *conditions).items()
    return [build(Case, keys, place=f"The register's case {id_}") for id_, keys in found]


def load_case(connection: Connection, case_id: int) -> Case:
    if not 0 < case_id < 2**31 or not (
        found := load_cases(connection, tables.cases.c.id == case_id)
    ):
        raise NotFoundError(f"There is no case {case_id}.", Mend("list-cases"))
    return found[0]


def load_pending(connection: Connection) -> tuple[CaseChange, ...]:
    cases, gists = tables.cases.c, tables.case_assessments.c
    rows = connection.execute(
        select(gists.revision, *_OF_THE_CHANGE)
        .join_from(tables.cases, tables.case_assessments)
        .where(cases.state.in_(PENDING))
        .order_by(cases.id, gists.number)
    )
    published, renamings = _publications(connection), load_renamings(connection)
    latest = {}
    versions: dict[int, dict[int, Version]] = defaultdict(dict)
    for row in rows:
        latest[row.id] = row
        if row.revision not in versions[row.id]:
            time = published.get((row.id, row.revision), row.time)
            proposed = tuple(_station(row, part["after"], renamings) for part in _parts(row))
            versions[row.id][row.revision] = Version(time, proposed)
    return tuple(
        change._replace(versions=tuple(versions[id_].values()))
        for id_, row in latest.items()
        for change in _changes(row, renamings)
    )


def _publications(connection: Connection) -> dict[tuple[int, int], str]:
    """By case and revision, the day on which a neighbour's proposal was published."""
    columns = tables.case_publications.c
    query = select(columns.case_id, columns.revision, columns.date).order_by(columns.number)
    return {(id_, revision): day for id_, revision, day in connection.execute(query)}


def load_applied(connection: Connection) -> tuple[CaseChange, ...]:
    """The latest first."""
    cases, gists = tables.cases.c, tables.case_assessments.c
    rows = connection.execute(
        select(*_OF_THE_CHANGE)
        .join_from(tables.cases, tables.case_assessments)
        .where(gists.step == "apply")
        .order_by(gists.time.desc(), cases.id.desc())
    )
    renamings = load_renamings(connection)
    return tuple(change for row in rows for change in _changes(row, renamings))


def _parts(row: Any) -> list[dict[str, Any]]:
    partners = [partner["administration"] for partner in row.partners]
    return row.parts or [{"before": row.before, "after": row.after, "partners": partners}]


def _changes(row: Any, renamings: Sequence[Renaming]) -> list[CaseChange]:
    return [
        CaseChange(
            row.id,
            row.file_reference,
            _station(row, part["before"], renamings),
            _station(row, part["after"], renamings),
            tuple(part["partners"]),
        )
        for part in _parts(row)
    ]


def _station(row: Any, keys: Any, renamings: Sequence[Renaming]) -> Station | None:
    """One of the stations in a row of a case's assessments, as it is called now."""
    station = Station.model_validate(keys) if keys else None
    return as_called_now(station, row.time, renamings, row.id)


def next_case_number(connection: Connection) -> int:
    return int(connection.scalar(select(func.max(tables.cases.c.id))) or 0) + 1


def save_case(
    connection: Connection, before: Case | None, case: Case, made: Mapping[str, str], batch: Batch
) -> None:
    """`made` are the new assessments, as JSON by their SHA-256."""
    for sha256, document in made.items():
        if stored_text(connection, sha256) is None:
            connection.execute(insert(tables.assessments), {"sha256": sha256, "document": document})
    if before:
        # What is on file stays as it was written, though it was read with corrected names.
        (before,) = _as_stored(connection, tables.cases.c.id == case.id)
        on_file = {name: getattr(before, name) for name in _LISTS}
        case = case.model_copy(
            update={name: old + getattr(case, name)[len(old) :] for name, old in on_file.items()}
        )
    values = case.model_dump(mode="json")
    if before is None:
        connection.execute(insert(tables.cases), to_row(tables.cases, values))
    else:
        connection.execute(
            update(tables.cases).where(tables.cases.c.id == case.id), {"state": case.state}
        )
    for name, table in _LISTS.items():
        known = len(getattr(before, name, ()))
        for number, entry in enumerate(values[name][known:], start=known + 1):
            connection.execute(insert(table), {"case_id": case.id, "number": number, **entry})
    record(connection, batch, [Change("case", str(case.id), before, case)])


def note_in_history(connection: Connection, case_id: int, batch: Batch) -> None:
    """Gives a case an entry in the trail for a change that was made elsewhere."""
    (case,) = _as_stored(connection, tables.cases.c.id == case_id)
    record(connection, batch, [Change("case", str(case_id), case, case)])


def stored_text(connection: Connection, sha256: str) -> str | None:
    table = tables.assessments
    text: str | None = connection.scalar(select(table.c.document).where(table.c.sha256 == sha256))
    return text


def is_intact(text: str | None, sha256: str) -> bool:
    return hashlib.sha256(str(text).encode()).hexdigest() == sha256


def assessment_text(connection: Connection, case: Case, number: int) -> str:
    """The JSON of a case's assessment, exactly as it was hashed."""
    if not 0 < number <= len(case.assessments):
        raise NotFoundError(
            f"{case} has the assessments 1 to {len(case.assessments)}. Name one of those."
        )
    sha256 = case.assessments[number - 1].sha256
    if not is_intact(text := stored_text(connection, sha256), sha256):
        raise InputError(f"Assessment {number} of {case} was altered.", Mend("verify-register"))
    return text or ""


def load_assessment(connection: Connection, case: Case, number: int) -> Assessment:
    return _with_cells(
        connection, Assessment.model_validate_json(assessment_text(connection, case, number))
    )


def _with_cells(connection: Connection, stored: Assessment) -> Assessment:
    inputs, other = stored.inputs, stored.other_period
    if inputs.maps:
        inputs = inputs.with_cells(maps_named(connection, inputs.maps))
    other = other and _with_cells(connection, other)
    return stored.model_copy(update={"inputs": inputs, "other_period": other})


def opened_under(connection: Connection, key_hash: str) -> tuple[str, int] | None:
    """The hash of the request that first had this key, and the case that it opened."""
    columns = tables.opening_requests.c
    row = connection.execute(
        select(columns.request_hash, columns.case_id).where(columns.key_hash == key_hash)
    ).first()
    return (row[0], row[1]) if row else None


def note_opening(connection: Connection, key_hash: str, request_hash: str, case_id: int) -> None:
    values = {"key_hash": key_hash, "request_hash": request_hash, "case_id": case_id}
    connection.execute(insert(tables.opening_requests), values)
