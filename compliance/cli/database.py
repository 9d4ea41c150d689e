"""The commands `init`, `backup`, `restore` and `upgrade`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from compliance.cli.options import Db, Json, person, register
from compliance.cli.output import show_outcome
from compliance.errors import InputError


def init(context: typer.Context, as_json: Json = False, db: Db = None) -> None:
    """Make an empty register. One that exists is left as it is."""
    from compliance.register.database import locate, shown
    from compliance.register.schema import create_register

    url = locate(register(context, db))
    created = create_register(url)
    text = f"Made the register {shown(url)}. Next, set the office, load a plan and import stations."
    if not created:
        text = f"{shown(url)} is already a register. Nothing was changed."
    show_outcome(text, as_json=as_json, register=shown(url), created=created)


def backup(
    context: typer.Context,
    file: Annotated[str, typer.Argument(metavar="FILE", help="A new file.")],
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Copy the register to an SQLite file, while others go on working."""
    from compliance.register.schema import back_up

    head = back_up(register(context, db), _file(file))
    show_outcome(
        f"Wrote {file}. The head of its trail is {head}", as_json=as_json, file=file, head=head
    )


def restore(
    context: typer.Context,
    file: Annotated[str, typer.Argument(metavar="FILE", help="A backup, or any SQLite register.")],
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Fill a new or unused register, on either engine, from a backup."""
    from compliance.register import schema
    from compliance.register.database import locate, shown

    url = locate(register(context, db))
    head = schema.restore(_file(file), url)
    text = f"Restored {shown(url)}. The head of its trail is {head}"
    is_older = not schema.is_up_to_date(url)
    if is_older:
        text += "\nIt is from an earlier version. Next, run: compliance upgrade"
    show_outcome(text, as_json=as_json, register=shown(url), head=head, needs_upgrade=is_older)


def upgrade(
    context: typer.Context,
    backup: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Where the backup goes. By default beside the register."),
    ] = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Bring an older register up to this version, after a backup."""
    from compliance.actions import upgrade as actions
    from compliance.notes import texts_of
    from compliance.reports.terminal import note_lines, paragraphs, warning_lines

    made, warnings, notes = actions.upgrade(
        register(context, db), _file(backup) if backup else None, person=person()
    )
    text = (
        f"Upgraded the register. As it was, it is in {made}."
        if made
        else "The register is up to date."
    )
    show_outcome(
        paragraphs(text, warning_lines(warnings), note_lines(notes)),
        as_json=as_json,
        upgraded=bool(made),
        backup=made and str(made),
        warnings=[*warnings, *texts_of(notes)],
        notes=[asdict(note) for note in notes],
    )


def _file(given: str) -> Path:
    if "://" in given:
        raise InputError("A backup is a file. Name the register with --db.")
    return Path(given)
