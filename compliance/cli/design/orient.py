"""The command `orient`."""

from pathlib import Path
from typing import Annotated

import typer

from compliance.cli.check import proposals
from compliance.cli.options import Db, Json, chart_of, register
from compliance.cli.output import show_result


@proposals.with_options(*proposals.RADIATION, before="at")
def orient(
    context: typer.Context,
    proposal: proposals.Given,
    at: proposals.Points = None,
    chart: Annotated[Path | None, chart_of("the power against the axis")] = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Find the antenna's axis that admits the most power.

    The exit status is 1 if the check is undetermined, or if no power is allowed.
    """
    from compliance.actions import studies as actions
    from compliance.reports.design.text import orientation_text

    result = actions.orient(
        proposals.proposal_of(context), db=register(context, db), at=proposals.points_of(at)
    )
    if chart:
        from compliance.reports.charts.canvas import save_figure
        from compliance.reports.charts.orientation import power_by_axis

        save_figure(power_by_axis(result), chart)
    show_result(result, orientation_text, as_json=as_json)
    raise typer.Exit(1 if result.axis_azimuth_deg is None or result.max_power_kw == 0 else 0)
