"""The commands under `link`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from compliance.cli.options import Chart, Json, Xlsx
from compliance.cli.outlines import present

if TYPE_CHECKING:
    from pydantic import BaseModel

    from compliance.files.links import Entry

app = typer.Typer(
    help="Study a link for its applicant. It needs no register.", no_args_is_help=True
)


def _in(panel: str, metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, rich_help_panel=panel)


@app.command()
def hf(
    context: typer.Context,
    distance: Annotated[
        str | None, _in("Path", "KM", "In place of two places, for the hops and frequencies alone.")
    ] = None,
    start: Annotated[str | None, _in("Path", "LAT,LON", "The transmitter.", "--from")] = None,
    end: Annotated[str | None, _in("Path", "LAT,LON", "The receiver.", "--to")] = None,
    month: Annotated[str | None, _in("Path", "N", "1 to 12.")] = None,
    sunspots: Annotated[str | None, _in("Path", "R12", "The smoothed sunspot number.")] = None,
    sunspot_series: Annotated[
        str | None, _in("Path", "classic|2015", "By default classic. Today's numbers are of 2015.")
    ] = None,
    hour_utc: Annotated[
        str | None, _in("Path", "H", "The hour whose modes are shown. By default 12.")
    ] = None,
    fo: Annotated[
        str | None,
        _in("Ionosphere, if typed in", "MHZ", "The critical frequency; or 24 of them, from 0 UTC."),
    ] = None,
    height: Annotated[
        str | None,
        _in("Ionosphere, if typed in", "KM", "The layer's virtual height; or 24 of them."),
    ] = None,
    echo_delay: Annotated[
        str | None, _in("Ionosphere, if typed in", "MS", "In place of the height.")
    ] = None,
    muf: Annotated[
        str | None,
        _in("Ionosphere, if typed in", "MHZ,…", "The MUF of each mode, in place of --fo."),
    ] = None,
    absorption: Annotated[
        str | None, _in("Ionosphere, if typed in", "DB", "In place of Glinz's formula.")
    ] = None,
    model: Annotated[
        str | None,
        _in(
            "Ionosphere, if typed in",
            "glinz-1954|hf",
            "By default glinz-1954 if the ionosphere is typed in.",
        ),
    ] = None,
    frequency: Annotated[
        str | None, _in("Stations", "9.5MHz", "By default the advised one.")
    ] = None,
    power: Annotated[str | None, _in("Stations", "100kW", "By default 1 kW.")] = None,
    antenna: Annotated[str | None, _in("Stations", "ANTENNA", "A short form, or a file.")] = None,
    receiving_antenna: Annotated[str | None, _in("Stations", "ANTENNA", "By default none.")] = None,
    xlsx: Xlsx = None,
    chart: Chart = None,
    as_json: Json = False,
) -> None:
    """Find the modes, frequencies and field of a short-wave path."""
    from compliance.actions.links import study_link
    from compliance.files.links import HF
    from compliance.model.links.short_wave import HfLink
    from compliance.model.validation import build

    link = build(HfLink, _typed(context, HfLink, HF), place="The command line")
    present(lambda: study_link(link), xlsx=xlsx, chart=chart, as_json=as_json)


@app.command()
def tropo(
    context: typer.Context,
    distance: Annotated[str, _in("Path", "KM", "Up to 1,000.")],
    frequency: Annotated[str, _in("Path", "2200MHz", "From 100 to 10,000 MHz.")],
    heights: Annotated[
        str | None, _in("Path", "M,M", "Of both antennas, over a smooth earth.")
    ] = None,
    horizons: Annotated[
        str | None,
        _in(
            "Path",
            "MRAD,MRAD",
            "The horizons' angles, in place of the heights; upwards is positive.",
        ),
    ] = None,
    refractivity: Annotated[
        str | None, _in("Path", "NS", "At the surface. By default 310.")
    ] = None,
    sea_level_refractivity: Annotated[
        str | None, _in("Path", "N0", "For P.617. By default 315.")
    ] = None,
    gradient: Annotated[str | None, _in("Path", "DN", "For P.617. By default 40.")] = None,
    power: Annotated[str | None, _in("Stations", "1kW", "By default 1 kW.")] = None,
    dishes: Annotated[
        str | None, _in("Stations", "M,M", "Their diameters. By default 10,10.")
    ] = None,
    feeder_loss: Annotated[str | None, _in("Stations", "DB", "Of both ends. By default 2.")] = None,
    bandwidth: Annotated[str | None, _in("Stations", "3.5MHz", "By default 3.5 MHz.")] = None,
    noise_figure: Annotated[str | None, _in("Stations", "DB", "By default 9.")] = None,
    threshold: Annotated[
        str | None, _in("Stations", "DB", "Carrier over noise. By default 10.")
    ] = None,
    diversity: Annotated[str | None, _in("Fading", "1|2|4", "By default 2.")] = None,
    combiner: Annotated[
        str | None, _in("Fading", "selection|combining", "By default combining.")
    ] = None,
    long_term_sd: Annotated[
        str | None, _in("Fading", "DB", "Of the hourly medians. By default 6.")
    ] = None,
    availability: Annotated[
        str | None, _in("Fading", "PERCENT", "The wanted share of the time. By default 99.9.")
    ] = None,
    channels: Annotated[str | None, _in("Telephone channels", "N", "By default 120.")] = None,
    top_frequency: Annotated[
        str | None, _in("Telephone channels", "552kHz", "Of the baseband. By default 552 kHz.")
    ] = None,
    deviation: Annotated[
        str | None, _in("Telephone channels", "100kHz", "Of a channel, r.m.s. By default 100 kHz.")
    ] = None,
    known_hop: Annotated[
        str | None,
        _in("Telephone channels", "PW,NS", "A like hop's intermodulation and delay spread."),
    ] = None,
    xlsx: Xlsx = None,
    chart: Chart = None,
    as_json: Json = False,
) -> None:
    """Draw up the budget of a trans-horizon link."""
    from compliance.actions.links import study_link
    from compliance.files.links import TROPO
    from compliance.model.links.troposcatter import TropoLink
    from compliance.model.validation import build

    link = build(TropoLink, _typed(context, TropoLink, TROPO), place="The command line")
    present(lambda: study_link(link), xlsx=xlsx, chart=chart, as_json=as_json)


def _typed(
    context: typer.Context, model: "type[BaseModel]", entries: "dict[str, Entry]"
) -> dict[str, Any]:
    from compliance.files.toml import read_antenna

    values = {}
    for option in context.command.params:
        entry, text = entries.get(option.name or ""), context.params.get(option.name or "")
        if entry and text is not None:
            place = option.opts[0]
            is_antenna = entry.key.endswith("antenna")
            values[entry.key] = (
                read_antenna(text, place=place)
                if is_antenna
                else entry.read(model, text, place=place)
            )
    return values
