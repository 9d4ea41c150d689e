"""The commands `log` and `verify`."""

import re
from pathlib import Path
from typing import Annotated

import typer

from compliance.cli.options import Db, Json, day_of, register
from compliance.cli.output import show, show_json, show_result, tell
from compliance.errors import InputError

_USUAL_COUNT = 50


def log(
    context: typer.Context,
    subject: Annotated[
        str | None,
        typer.Option(
            metavar="KIND", help="Only entries about a station, plan, reference, case and so on."
        ),
    ] = None,
    subject_id: Annotated[
        str | None,
        typer.Option("--id", metavar="ID", help="Only those about this one of that kind."),
    ] = None,
    person: Annotated[str | None, typer.Option(metavar="NAME", help="Only this person's.")] = None,
    text: Annotated[
        str | None,
        typer.Option(metavar="TEXT", help="Only entries that hold this, such as a name."),
    ] = None,
    first: Annotated[
        str | None, typer.Option("--from", metavar="YYYY-MM-DD", help="The first day.")
    ] = None,
    last: Annotated[
        str | None, typer.Option("--to", metavar="YYYY-MM-DD", help="The last day.")
    ] = None,
    limit: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Only the newest so many.")
    ] = None,
    export: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write them as .csv or .xlsx.")
    ] = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Show who changed what, when and why.

    It shows the newest 50 entries of the trail. With --json or --export, it gives all that fit.
    """
    from compliance.actions import trail as actions
    from compliance.model.trail import Entry, Subject
    from compliance.model.validation import checked
    from compliance.reports.saving import check_target, save
    from compliance.reports.stations.export import table_csv, table_xlsx
    from compliance.reports.trail import entries_text

    if export:
        check_target(export, ".csv", ".xlsx")
    entries = actions.find_entries(
        register(context, db),
        subject=checked(Subject | None, subject, place="--subject"),
        subject_id=subject_id,
        person=person,
        text=text,
        first=day_of(first, "--from"),
        last=day_of(last, "--to"),
        newest=limit or (None if as_json or export else _USUAL_COUNT),
    )
    if export:
        is_csv = export.suffix.lower() == ".csv"
        save(
            export,
            table_csv(Entry._fields, entries)
            if is_csv
            else table_xlsx("Trail", Entry._fields, entries),
        )
    if as_json:
        show_json([entry.document() for entry in entries])
    elif export:
        show(f"Entries written to {export}: {len(entries):,}.")
    else:
        show(entries_text(entries) if entries else "No entry fits.")
        if not limit and len(entries) == _USUAL_COUNT:
            tell(f"These are the newest {_USUAL_COUNT}. For more, add --limit N or --export FILE.")


def verify(
    context: typer.Context,
    workbook: Annotated[
        Path | None, typer.Argument(metavar="[WORKBOOK]", help="Recompute this from its inputs.")
    ] = None,
    head: Annotated[
        str | None,
        typer.Option(metavar="HASH", help="A head filed earlier, which must be in the trail."),
    ] = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Verify the register against its trail, or a workbook against its inputs.

    The exit status is 1 if the verification fails.
    """
    from compliance.reports.trail import register_text, workbook_text

    if head is not None and (workbook or not re.fullmatch("[0-9a-fA-F]{64}", head)):
        raise InputError(
            "--head takes the 64 characters that verifying the register printed, and no workbook."
        )
    if workbook:
        from compliance.actions.maps import find_maps
        from compliance.reports.check.verify import verify_workbook

        found = verify_workbook(workbook, lambda names: find_maps(register(context, db), names))
        show_result(found, workbook_text, as_json=as_json)
        raise typer.Exit(0 if found.ok else 1)
    from compliance.actions import trail as actions

    result = actions.verify_register(register(context, db), filed=head and head.lower())
    show_result(result, register_text, as_json=as_json)
    raise typer.Exit(0 if result.ok else 1)
