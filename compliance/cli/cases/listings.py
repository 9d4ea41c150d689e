"""The commands under `case` that only read."""

from pathlib import Path
from typing import Annotated

import typer

from compliance.cli.cases.steps import Id
from compliance.cli.options import Db, Json, Xlsx, day_of, register
from compliance.cli.output import show, show_json, tell
from compliance.errors import InputError


def list_(
    context: typer.Context,
    closed_too: Annotated[bool, typer.Option("--all", help="List the closed ones too.")] = False,
    ical: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the deadlines for a calendar, as .ics."),
    ] = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """List the pending cases, with what is due."""
    from compliance.actions import cases as actions
    from compliance.actions.office import find_office
    from compliance.model.office import NO_OFFICE
    from compliance.reports.cases.text import cases_text
    from compliance.reports.saving import check_target, save
    from compliance.reports.terminal import note_lines

    cases = actions.list_cases(register(context, db), closed_too=closed_too)
    if ical:
        from compliance.reports.cases.calendar import deadlines_calendar

        check_target(ical, ".ics")
        save(ical, deadlines_calendar(cases))
        tell(f"Calendar: {ical}\n")
    if as_json:
        show_json([case.model_dump(mode="json") for case in cases])
    else:
        show(
            cases_text(cases)
            or "No case is pending. To open one, run: compliance case open PROPOSAL"
        )
        if not find_office(register(context, db)):
            tell(note_lines([NO_OFFICE]))


def show_(
    context: typer.Context,
    case_id: Id,
    assessment: Annotated[
        int | None, typer.Option(metavar="N", help="An earlier assessment. By default the latest.")
    ] = None,
    xlsx: Xlsx = None,
    partner: Annotated[
        str | None, typer.Option(metavar="SYMBOL", help="Make the workbook one for this partner.")
    ] = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Show a case with its assessment, and write its workbook."""
    from compliance.actions import cases as actions
    from compliance.model.administrations import Symbol
    from compliance.model.validation import checked
    from compliance.reports.cases.text import as_shown, case_text
    from compliance.reports.check.text import assessment_text
    from compliance.reports.saving import check_target, save

    if partner and not xlsx:
        raise InputError("--partner is for the workbook. Add --xlsx FILE.")
    case, result, history = actions.case_file(
        case_id, db=register(context, db), assessment=assessment
    )
    if xlsx:
        from compliance.reports.cases.workbook import case_workbook, partner_workbook

        check_target(xlsx, ".xlsx")
        symbol = checked(Symbol | None, partner, place="--partner")
        save(
            xlsx,
            partner_workbook(case, result, symbol)
            if symbol
            else case_workbook(case, result, history),
        )
        tell(f"Workbook: {xlsx}\n")
    if as_json:
        show_json(case.model_dump(mode="json") | {"assessment": result.model_dump(mode="json")})
    else:
        show(case_text(case, assessment_text(as_shown(case, result))))


def decisions(
    context: typer.Context,
    first: Annotated[str, typer.Option("--from", metavar="YYYY-MM-DD", help="The first day.")],
    last: Annotated[str, typer.Option("--to", metavar="YYYY-MM-DD", help="The last day.")],
    xlsx: Xlsx = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """List all decisions of a period, for the auditor."""
    from compliance.actions import cases as actions
    from compliance.reports.cases.text import decision_row, decisions_text
    from compliance.reports.saving import check_target, save

    start, end = day_of(first, "--from"), day_of(last, "--to")
    if not (start and end and start <= end):
        raise InputError("--to lies before --from. Swap them.")
    rows = [decision_row(*pair) for pair in actions.decisions(register(context, db), start, end)]
    if xlsx:
        from compliance.reports.cases.workbook import decisions_workbook

        check_target(xlsx, ".xlsx")
        save(xlsx, decisions_workbook(rows, start, end))
    if as_json:
        show_json(rows)
    else:
        show(decisions_text(rows) or f"Nothing was decided from {start} to {end}.")
