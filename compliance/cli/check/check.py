"""The command `check`."""

import gc
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from compliance.cli.check import proposals
from compliance.cli.design.coverage import Hours, wanted_service
from compliance.cli.options import Db, Json, register
from compliance.cli.output import show_result, tell
from compliance.cli.progress import showing_progress
from compliance.errors import InputError
from compliance.model.progress import reporting_to
from compliance.notes import texts_of

if TYPE_CHECKING:
    from compliance.model.check.assessment import Assessment


@proposals.with_options(*proposals.ANY_CHANGE, before="at")
def check(
    context: typer.Context,
    proposal: proposals.Given,
    at: proposals.Points = None,
    xlsx: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the audit workbook.")
    ] = None,
    with_orientation: Annotated[
        bool, typer.Option("--with-orientation", help="Add the best axis to the workbook.")
    ] = False,
    with_coverage: Annotated[
        float | None,
        typer.Option(metavar="DBUV", help="Add the coverage for this field to the workbook."),
    ] = None,
    with_usable_coverage: Annotated[
        bool,
        typer.Option(
            "--with-usable-coverage", help="Add the coverage against the usable field to it."
        ),
    ] = False,
    hours_after_sunset: Hours = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Check a change against the treaties. Nothing is written to the register.

    The exit status is 0 if the change is compliant, and 1 for any other verdict.
    """
    from compliance.actions import studies as actions

    if with_usable_coverage and with_coverage is not None:
        raise InputError("Give --with-coverage or --with-usable-coverage, not both.")
    covers = with_usable_coverage or with_coverage is not None
    if not xlsx and (with_orientation or covers):
        raise InputError(
            "The orientation and the coverage are added to the workbook. Add --xlsx FILE."
        )
    if not covers and hours_after_sunset is not None:
        raise InputError(
            "--hours-after-sunset is for --with-coverage. A check takes the worst hour."
        )
    change, file_notes = proposals.proposal_and_notes(context)
    points, db = proposals.points_of(at), register(context, db)
    with showing_progress() as progress, reporting_to(progress):
        assessment = actions.check(change, db=db, at=points)
    assessment = assessment.model_copy(
        update={
            "notes": (*file_notes, *assessment.notes),
            "warnings": (*texts_of(file_notes), *assessment.warnings),
        }
    )
    if xlsx:  # first, so that a command which fails has shown no verdict
        gc.set_threshold(1_000_000)  # its libraries bring many objects, and none is garbage
        from compliance.reports.check.workbook import write_workbook

        wanted = wanted_service(with_coverage, hours_after_sunset) if covers else None
        write_workbook(
            assessment,
            xlsx,
            orientation=actions.orient(change, db=db, at=points) if with_orientation else None,
            coverage=actions.coverage(change, wanted, db=db) if wanted else None,
        )
    show_assessment(assessment, as_json=as_json)
    if xlsx:
        tell(f"\nWorkbook: {xlsx}")
    raise typer.Exit(0 if assessment.verdict == "compliant" else 1)


def show_assessment(assessment: "Assessment", *, as_json: bool) -> None:
    from compliance.reports.check.text import assessment_text

    show_result(assessment, assessment_text, as_json=as_json)
