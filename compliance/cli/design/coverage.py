"""The command `coverage`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from compliance.cli.check import proposals
from compliance.cli.options import Db, GroundMap, Json, chart_of, register
from compliance.cli.output import show_result

if TYPE_CHECKING:
    from compliance.model.design.coverage import Wanted

Hours = Annotated[
    float | None,
    typer.Option(metavar="H", help="The coverage so many hours after sunset. By default, by day."),
]


@proposals.with_options(*proposals.RADIATION, before="method")
def coverage(
    context: typer.Context,
    proposal: proposals.Given,
    min_field: Annotated[
        float | None,
        typer.Option(metavar="DBUV", help="A field in dBµV/m, in place of the usable field."),
    ] = None,
    hours_after_sunset: Hours = None,
    night: Annotated[
        bool, typer.Option("--night", help="Put the night first, and not the day.")
    ] = False,
    method: Annotated[
        str | None, typer.Option(metavar="NAME", help="A method in place of the plan's.")
    ] = None,
    step: Annotated[float, typer.Option(metavar="DEG", help="The angle between the radials.")] = 5,
    ground_map: GroundMap = None,
    chart: Annotated[Path | None, chart_of("the map")] = None,
    geojson: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the zones as GeoJSON.")
    ] = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Show the area and the people that the present and the proposed station serve."""
    from compliance.actions import studies as actions
    from compliance.reports.design.coverage import coverage_text
    from compliance.reports.saving import check_target, save

    for target, suffixes in ((chart, (".png", ".svg")), (geojson, (".geojson", ".json"))):
        if target:
            check_target(target, *suffixes)
    wanted = wanted_service(
        min_field,
        hours_after_sunset,
        night=night,
        method=method,
        step_deg=step,
        ground_map=ground_map,
    )
    result = actions.coverage(proposals.proposal_of(context), wanted, db=register(context, db))
    if chart:
        from compliance.reports.charts.canvas import save_figure
        from compliance.reports.charts.coverage import coverage_map

        save_figure(coverage_map(result), chart)
    if geojson:
        from compliance.reports.design.zones import zones_geojson

        save(geojson, zones_geojson(result))
    show_result(result, coverage_text, as_json=as_json)


def wanted_service(
    min_field: float | None,
    hours: float | None,
    *,
    ground_map: Path | None = None,
    **options: object,
) -> "Wanted":
    from compliance.files.plan.geojson import read_ground_map
    from compliance.model.design.coverage import Wanted
    from compliance.model.validation import build

    options |= {"min_field_dbuv_m": min_field, "hours_after_sunset": hours}
    options["ground_map"] = read_ground_map(ground_map) if ground_map else None
    return build(Wanted, options, place="The command line")
