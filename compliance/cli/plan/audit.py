"""The commands `audit` and `scan`."""

from typing import Annotated

import typer

from compliance.cli.check import proposals
from compliance.cli.options import Db, Json, Xlsx, register
from compliance.cli.output import show_result, tell
from compliance.cli.progress import showing_progress
from compliance.errors import InputError


def audit(
    context: typer.Context,
    plan: Annotated[str, typer.Option(metavar="ID", help="The plan to audit under.")],
    xlsx: Xlsx = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Show every station's standing under a plan, its usable field and its range.

    The exit status is 0 only if there are stations, and all of them are compliant.
    """
    from compliance.actions import studies as actions
    from compliance.reports.plan.audit import audit_text
    from compliance.reports.saving import check_target, save

    if xlsx:
        check_target(xlsx, ".xlsx")
    with showing_progress() as progress:
        result = actions.audit(plan, db=register(context, db), progress=progress)
    if xlsx:
        from compliance.reports.plan.workbook import audit_workbook

        save(xlsx, audit_workbook(result))
    show_result(result, audit_text, as_json=as_json)
    if xlsx:
        tell(f"\nWorkbook: {xlsx}")
    raise typer.Exit(0 if 0 < result.counts["compliant"] == len(result.stations) else 1)


@proposals.with_options(
    "emrp",
    "antenna",
    "pattern_values",
    "modulation",
    "station_class",
    "period",
    "sea_gain",
    before="by",
)
def scan(
    context: typer.Context,
    proposal: Annotated[
        str | None,
        typer.Argument(
            metavar="[PROPOSAL]",
            help="A proposal file or a station. Without one, a new station, which needs --site "
            "and --administration.",
        ),
    ] = None,
    site: proposals.Site = None,
    conductivity: proposals.Conductivity = None,
    administration: proposals.Administration = None,
    power: Annotated[
        str | None,
        typer.Option(metavar="300kW", help="The most that is wanted. For a new station, 100 kW."),
    ] = None,
    by: Annotated[
        str, typer.Option(metavar="power|range|people", help="What to rank by.")
    ] = "power",
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Rank the channels for a site, by the power that needs no agreement, range or people.

    A new station is 100 kW on a short vertical, unless you say otherwise.

    The exit status is 1 if no channel admits any power.
    """
    from compliance.actions import studies as actions
    from compliance.model.validation import checked
    from compliance.reports.plan.audit import scan_text
    from compliance.studies.plan.scan import Order

    usual: dict[str, object] = {}
    if proposal is None:
        if not (site and administration):
            raise InputError("Name a station, or give --site LAT,LON and --administration SYMBOL.")
        usual = {
            "proposal": "New station",
            "add": True,
            "frequency": "999kHz",
            "antenna": "short-vertical",
        }
        if context.params["emrp"] is None:
            usual["power"] = "100kW"
    wanted, order = proposals.proposal_of(context, **usual), checked(Order, by, place="--by")
    with showing_progress() as progress:
        result = actions.scan(wanted, db=register(context, db), by=order, progress=progress)
    show_result(result, scan_text, as_json=as_json)
    raise typer.Exit(
        0
        if any(offer.max_power_kw or offer.verdict == "compliant" for offer in result.channels)
        else 1
    )
