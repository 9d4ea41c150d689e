"""Puts files and evidence on a case's file, and hands out one of them or the whole file."""

from collections.abc import Callable
from functools import partial
from typing import IO

from sqlalchemy import Connection

from compliance.actions.cases import File, file_of
from compliance.errors import InputError, NotFoundError
from compliance.files.names import without_folders
from compliance.model.administrations import country
from compliance.model.cases import ATTACHMENT_LIMIT_MB, Attachment, AttachmentKind, Case, Exhibit
from compliance.model.measurements.recording import EvidenceFinding
from compliance.register import cases, tables
from compliance.register.database import Location, reading, writing
from compliance.register.files import load_file, save_file
from compliance.register.history import Batch, entries, hashes_before, now


def attach_file(
    case_id: int,
    name: str,
    content: bytes,
    *,
    db: Location,
    person: str,
    kind: AttachmentKind = "other",
    partner: str | None = None,
) -> tuple[int, Attachment]:
    """Returns it with its number in the case. In any state; the same file is attached only once."""
    name = without_folders(name)
    if len(content) > ATTACHMENT_LIMIT_MB * 1_000_000:
        raise InputError(
            f"{name} is larger than the limit of {ATTACHMENT_LIMIT_MB} MB for an attachment."
        )
    if not content:
        raise InputError(f"{name} is empty. Check that it was saved whole.")
    with writing(db) as connection:
        before = cases.load_case(connection, case_id)
        case, number = _with_file(connection, before, name, content, person, kind, partner)
        if case != before:
            about = f" ({kind}, {country(partner)})" if partner else f" ({kind})"
            batch = Batch(person=person, reason=f"{case}: attachment {name}{about}")
            cases.save_case(connection, before, case, {}, batch)
    return number, case.attachments[number - 1]


def attach_evidence(
    case_id: int, finding: EvidenceFinding, recording: bytes | None, *, db: Location, person: str
) -> None:
    """In any state, with the recording if that is given. The same finding is attached only once."""
    gist = EvidenceFinding(**{key: getattr(finding, key) for key in EvidenceFinding.model_fields})
    with writing(db) as connection:
        case = before = cases.load_case(connection, case_id)
        if all(held.finding != gist for held in case.evidence):
            exhibit = Exhibit(person=person, time=now(), finding=gist)
            case = case.model_copy(update={"evidence": (*case.evidence, exhibit)})
        if recording:
            name = without_folders(gist.file)
            case, _ = _with_file(connection, case, name, recording, person, "recording", None)
        if case != before:
            batch = Batch(person=person, reason=f"{case}: evidence {gist.file}")
            cases.save_case(connection, before, case, {}, batch)


def _with_file(
    connection: Connection,
    case: Case,
    name: str,
    content: bytes,
    person: str,
    kind: AttachmentKind,
    partner: str | None,
) -> tuple[Case, int]:
    """Stores the content. Returns the case that lists it, and its number there."""
    sha256 = save_file(connection, content)
    for number, held in enumerate(case.attachments, start=1):
        if (held.sha256, held.name, held.kind, held.partner) == (sha256, name, kind, partner):
            return case, number
    new = Attachment(
        person=person,
        time=now(),
        name=name,
        kind=kind,
        partner=partner,
        size_bytes=len(content),
        sha256=sha256,
    )
    attachments = (*case.attachments, new)
    return case.model_copy(update={"attachments": attachments}), len(attachments)


def fetch_attachment(case_id: int, number: int, *, db: Location) -> tuple[Attachment, bytes]:
    with reading(db) as connection:
        case = cases.load_case(connection, case_id)
        if not case.attachments:
            raise NotFoundError(f"{case} has no attachment.")
        if not 0 < number <= len(case.attachments):
            raise NotFoundError(
                f"{case} has the attachments 1 to {len(case.attachments)}. Name one of those."
            )
        attachment = case.attachments[number - 1]
        return attachment, load_file(connection, attachment.sha256)


def write_whole_file(
    case_id: int, target: IO[bytes], *, db: Location, workbook: Callable[[File], bytes]
) -> Case:
    """Writes the archive for an auditor, with the `workbook` that the face makes of the case."""
    from compliance.reports.cases.archive import write_archive

    columns = tables.history.c
    with reading(db) as connection:
        file = file_of(connection, case_id)
        numbers = range(1, len(file.case.assessments) + 1)
        assessments = [cases.assessment_text(connection, file.case, n) for n in numbers]
        # With what its steps did to the station, the records and the terms.
        trail = list(entries(connection, columns.batch.in_({each.batch for each in file.history})))
        previous = hashes_before(connection, trail)
    write_archive(
        target,
        file.case,
        workbook=workbook(file),
        assessments=assessments,
        trail=list(zip(previous, trail, strict=True)),
        content_of=partial(_content, db),
    )
    return file.case


def _content(db: Location, attachment: Attachment) -> bytes:
    """In a transaction of its own, so that a long archive keeps no writer waiting."""
    with reading(db) as connection:
        return load_file(connection, attachment.sha256)
