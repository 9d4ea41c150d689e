"""The command `field`."""

from typing import Annotated

import typer

from compliance.cli.options import Json
from compliance.cli.output import show, show_json
from compliance.errors import InputError


def field(
    method: Annotated[str, typer.Option(metavar="NAME", help="ebert-1970 or ground-wave.")],
    start: Annotated[str, typer.Option("--from", metavar="LAT,LON", help="The transmitter.")],
    end: Annotated[str, typer.Option("--to", metavar="LAT,LON", help="The receiver.")],
    frequency: Annotated[str, typer.Option(metavar="1562kHz", help="The frequency.")],
    power: Annotated[str, typer.Option(metavar="5kW", help="The radiated power.")] = "1kW",
    antenna: Annotated[
        str, typer.Option(metavar="vertical:0.5wl", help="The antenna, in short form.")
    ] = "short-vertical",
    conductivity: Annotated[
        float | None, typer.Option(metavar="MS_M", help="Of the ground, in mS/m. By default 3.")
    ] = None,
    permittivity: Annotated[
        float | None, typer.Option(metavar="N", help="Of the ground, relative. By default 4.")
    ] = None,
    period: Annotated[str, typer.Option(metavar="day|night", help="The time of day.")] = "night",
    hours_after_sunset: Annotated[
        float | None, typer.Option(metavar="H", help="By default the night's highest field.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Show the field on one path, with its components. It needs no register."""
    from compliance.files import quantities
    from compliance.model.antenna import Antenna
    from compliance.model.base import ConductivityMsM, Number, Permittivity
    from compliance.model.terms import MethodName
    from compliance.model.validation import checked
    from compliance.radio.methods import METHODS
    from compliance.radio.propagation import DEFAULT_GROUND, Conditions, DayOrNight
    from compliance.studies.field import path_field

    ground = DEFAULT_GROUND
    if conductivity is not None:
        checked(ConductivityMsM, conductivity, place="--conductivity")
        ground = ground._replace(conductivity_ms_m=conductivity)
    if permittivity is not None:
        checked(Permittivity, permittivity, place="--permittivity")
        ground = ground._replace(permittivity=permittivity)
    if hours_after_sunset is not None:
        checked(Number, hours_after_sunset, place="--hours-after-sunset")
        if period == "day":
            raise InputError("--hours-after-sunset contradicts --period day. Give one of them.")
    path = path_field(
        METHODS[checked(MethodName, method, place="--method")],
        start=quantities.position(start, place="--from"),
        end=quantities.position(end, place="--to"),
        frequency_khz=quantities.frequency_khz(frequency, place="--frequency"),
        power_kw=quantities.power_kw(power, place="--power"),
        antenna=checked(Antenna, antenna, place="--antenna"),
        conditions=Conditions(
            period=checked(DayOrNight, period, place="--period"),
            hours_after_sunset=hours_after_sunset,
            ground=ground,
        ),
    )
    if as_json:
        show_json(path.model_dump(mode="json"))
    else:
        from compliance.reports.text import path_text

        show(path_text(path))
