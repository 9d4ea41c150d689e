"""The command `remedy`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from compliance.cli.check import proposals
from compliance.cli.options import Db, Json, Xlsx, chart_of, register
from compliance.cli.output import show_result, tell
from compliance.cli.progress import showing_progress
from compliance.errors import InputError

if TYPE_CHECKING:
    from compliance.model.design.remedies import Remedies


@proposals.with_options(*proposals.ANY_CHANGE, before="at")
def remedy(
    context: typer.Context,
    proposal: proposals.Given,
    at: proposals.Points = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help="Save each remedy there as a proposal, such as musterdorf-1-tower-array.toml.",
        ),
    ] = None,
    xlsx: Xlsx = None,
    chart: Annotated[Path | None, chart_of("the patterns against their limits")] = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Find what would pass in place of a proposal that does not.

    The exit status is 0 if it finds a remedy or none is needed, and else 1.
    """
    from compliance.actions import studies as actions
    from compliance.reports.design.remedies import remedies_outline, remedies_text
    from compliance.reports.saving import check_target, save

    if xlsx:
        check_target(xlsx, ".xlsx")
    if chart:
        check_target(chart, ".png", ".svg")
    if out and out.exists() and not out.is_dir():
        raise InputError(f"{out} is a file. Name a folder for --out.")
    change, points = proposals.proposal_of(context), proposals.points_of(at)
    with showing_progress() as progress:
        result = actions.remedies(change, db=register(context, db), at=points, progress=progress)
    result = _saved(result, out) if out else result
    outline = remedies_outline(result)
    if chart and outline.chart:
        from compliance.reports.charts.canvas import save_figure
        from compliance.reports.charts.remedies import radiation_by_azimuth

        save_figure(radiation_by_azimuth(result), chart)
    if xlsx:
        from compliance.reports.workbook.outline import outline_workbook

        save(xlsx, outline_workbook(outline))
    show_result(result, remedies_text, as_json=as_json)
    if chart and not outline.chart:
        tell("\nNo chart was written, as there is no pattern to set against a limit.")
    if xlsx:
        tell(f"\nWorkbook: {xlsx}")
    if result.remedies and not (out or as_json):
        tell("\nTo save them as proposals, add --out DIR.")
    raise typer.Exit(0 if result.outcome in ("found", "not-needed") else 1)


def _saved(result: "Remedies", folder: Path) -> "Remedies":
    """The result with each remedy written to a file, and that file's name."""
    from compliance.reports.design.remedies import file_name, remedy_file
    from compliance.reports.saving import save

    saved = []
    for number, each in enumerate(result.remedies, start=1):
        folder.mkdir(parents=True, exist_ok=True)
        path = folder / file_name(number, each)
        save(path, remedy_file(each))
        saved.append(each.model_copy(update={"file": str(path)}))
    return result.model_copy(update={"remedies": tuple(saved)})
