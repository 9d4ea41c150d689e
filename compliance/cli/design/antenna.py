"""The command `antenna`."""

from pathlib import Path
from typing import Annotated

import typer

from compliance.cli.options import Json, PatternValues, chart_of
from compliance.cli.output import show_result


def antenna(
    given: Annotated[
        str,
        typer.Argument(
            metavar="ANTENNA",
            help="A short form, a pattern file, or a TOML file with an antenna.",
        ),
    ],
    frequency: Annotated[
        str | None, typer.Option(metavar="1562kHz", help="Needed for sizes in metres.")
    ] = None,
    power: Annotated[
        str, typer.Option(metavar="5kW", help="The power for which the fields are given.")
    ] = "1kW",
    azimuth: Annotated[
        list[float] | None,
        typer.Option(
            metavar="DEG", help="List this azimuth; may be repeated. By default every 10°."
        ),
    ] = None,
    elevation: Annotated[
        list[float] | None,
        typer.Option(
            metavar="DEG", help="List this elevation; may be repeated. By default every 10°."
        ),
    ] = None,
    loss: Annotated[
        float | None,
        typer.Option(
            metavar="OHM",
            help="The loss resistance of each tower. By default the antenna's own, if any.",
        ),
    ] = None,
    pattern_values: PatternValues = None,
    chart: Annotated[Path | None, chart_of("the patterns")] = None,
    as_json: Json = False,
) -> None:
    """Show an antenna's constants, gain and pattern. It needs no register."""
    from compliance.files.toml import read_antenna_and_pattern
    from compliance.files.values import quantities
    from compliance.model.antenna.towers import LossOhm
    from compliance.model.base import Azimuth, Elevation
    from compliance.model.validation import checked
    from compliance.reports.design.text import radiation_text
    from compliance.studies.design.radiation import radiation

    described, pattern = read_antenna_and_pattern(given, place="ANTENNA", values=pattern_values)
    result = radiation(
        described,
        frequency_khz=quantities.frequency_khz(frequency, place="--frequency")
        if frequency
        else None,
        power_kw=quantities.power_kw(power, place="--power"),
        loss_ohm=None if loss is None else checked(LossOhm, loss, place="--loss"),
        azimuths_deg=checked(list[Azimuth], azimuth or [], place="--azimuth"),
        elevations_deg=checked(list[Elevation], elevation or [], place="--elevation"),
        file_rows=pattern.rows if pattern else None,
        file_notes=pattern.notes if pattern else (),
    )
    if chart:
        from compliance.reports.charts.canvas import save_figure
        from compliance.reports.charts.pattern import antenna_patterns

        save_figure(antenna_patterns(result), chart)
    show_result(result, radiation_text, as_json=as_json)
