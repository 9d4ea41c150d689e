"""The commands under `case` that store a file, fetch one, or write the whole file."""

from pathlib import Path
from typing import Annotated

import typer

from compliance.cli.cases.steps import Id
from compliance.cli.options import Db, Json, person, register
from compliance.cli.output import show_outcome
from compliance.errors import InputError


def attach(
    context: typer.Context,
    case_id: Id,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Of any type, up to 50 MB.")],
    kind: Annotated[
        str, typer.Option("--kind", metavar="KIND", help="reply, application, recording or other.")
    ] = "other",
    partner: Annotated[
        str | None, typer.Option(metavar="SYMBOL", help="The administration that it concerns.")
    ] = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Store a file with the case, in any state."""
    from compliance.actions.cases.attachments import attach_file
    from compliance.files.text import read_bytes
    from compliance.model.administrations import Symbol
    from compliance.model.cases import ATTACHMENT_LIMIT_MB, AttachmentKind
    from compliance.model.validation import checked
    from compliance.reports.cases.attachments import attachment_line

    number, attachment = attach_file(
        case_id,
        file.name,
        read_bytes(file, limit_mb=ATTACHMENT_LIMIT_MB, what="an attachment"),
        db=register(context, db),
        person=person(),
        kind=checked(AttachmentKind, kind, place="--kind"),
        partner=checked(Symbol | None, partner, place="--partner"),
    )
    text = attachment_line(number, attachment)
    show_outcome(text, as_json=as_json, case=case_id, number=number, **attachment.model_dump())


def fetch(
    context: typer.Context,
    case_id: Id,
    number: Annotated[int, typer.Argument(metavar="N", help="The attachment's number.")],
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE|DIR", help="Where to write it. By default under its own name, here."
        ),
    ] = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Write an attachment to a new file."""
    from compliance.actions.cases.attachments import fetch_attachment
    from compliance.files.names import portable_name
    from compliance.reports.saving import check_target, save

    attachment, content = fetch_attachment(case_id, number, db=register(context, db))
    out = out or Path()
    file = out / portable_name(attachment.name) if out.is_dir() else out
    if file.exists() or file.is_symlink():
        raise InputError(f"{file} exists, and is never overwritten. Name a new file with --out.")
    check_target(file, file.suffix.lower())
    save(file, content)
    keys = attachment.model_dump() | {"case": case_id, "number": number, "file": str(file)}
    show_outcome(f"Wrote {file}.", as_json=as_json, **keys)


def whole_file(
    context: typer.Context,
    case_id: Id,
    out: Annotated[Path, typer.Option(metavar="FILE", help="Ends in .zip.")],
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Write the case's whole file, for an auditor."""
    from compliance.actions.cases.attachments import write_whole_file
    from compliance.model.wording import counted
    from compliance.reports.cases.workbook import case_workbook
    from compliance.reports.saving import check_target, replacing

    check_target(out, ".zip")
    with replacing(out) as target:
        case = write_whole_file(
            case_id, target, db=register(context, db), workbook=lambda file: case_workbook(*file)
        )
    assessments, attachments = len(case.assessments), len(case.attachments)
    show_outcome(
        f"Wrote {out}, with {counted(assessments, 'assessment')} and "
        f"{counted(attachments, 'attachment')}.",
        as_json=as_json,
        case=case_id,
        file=str(out),
        assessments=assessments,
        attachments=attachments,
    )
