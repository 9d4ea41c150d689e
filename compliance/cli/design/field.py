"""The command `field`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from compliance.cli.options import CurveFile, Db, GroundMap, Json, PatternValues, Series, register
from compliance.cli.output import show_result
from compliance.errors import InputError
from compliance.notes import Note, noted

if TYPE_CHECKING:
    from compliance.radio.earth import surface


def field(
    context: typer.Context,
    method: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help="ebert-1970, ground-wave, ge75, rj81, p1147, hf, troposcatter or curve.",
        ),
    ],
    start: Annotated[str, typer.Option("--from", metavar="LAT,LON", help="The transmitter.")],
    end: Annotated[str, typer.Option("--to", metavar="LAT,LON", help="The receiver.")],
    frequency: Annotated[str, typer.Option(metavar="1562kHz", help="The frequency.")],
    power: Annotated[str, typer.Option(metavar="5kW", help="The radiated power.")] = "1kW",
    antenna: Annotated[
        str, typer.Option(metavar="vertical:0.5wl", help="A short form, or a file.")
    ] = "short-vertical",
    conductivity: Annotated[
        float | None,
        typer.Option(
            metavar="MS_M",
            help="In mS/m, for the whole path. Without it, the path is land of 3 mS/m and sea.",
        ),
    ] = None,
    permittivity: Annotated[
        float | None, typer.Option(metavar="N", help="Of the ground, relative. By default 4.")
    ] = None,
    ground_map: GroundMap = None,
    office_map: Annotated[
        bool, typer.Option("--office-map", help="Take the register's conductivity map.")
    ] = False,
    curve: CurveFile = None,
    period: Annotated[
        str | None,
        typer.Option(metavar="day|night", help="By default night; for hf, the higher of both."),
    ] = None,
    month: Annotated[
        int | None,
        typer.Option(
            min=1, max=12, metavar="N", help="For hf and p1147. By default the highest of all."
        ),
    ] = None,
    hour_utc: Annotated[
        float | None,
        typer.Option(metavar="H", help="For hf and p1147. By default the highest of all."),
    ] = None,
    hours_after_sunset: Annotated[
        float | None,
        typer.Option(
            metavar="H", help="Negative before sunset. By default the night's highest field."
        ),
    ] = None,
    hours_after_sunrise: Annotated[
        float | None, typer.Option(metavar="H", help="For p1147. Negative before sunrise.")
    ] = None,
    time_percent: Annotated[
        float | None,
        typer.Option(
            metavar="P",
            help="The field that is exceeded for so much of the time. By default the method's own.",
        ),
    ] = None,
    sea_gain: Annotated[
        float | None, typer.Option(metavar="DB", help="The least sea gain of the sky wave.")
    ] = None,
    sunspots: Annotated[
        float | None, typer.Option(metavar="R12", help="The sunspot number, for p1147 and hf.")
    ] = None,
    sunspot_series: Series = None,
    pattern_values: PatternValues = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Show the field on one path, with its components. Only --office-map needs a register."""
    from compliance.files.toml import read_antenna, read_curve
    from compliance.files.values import quantities
    from compliance.model.base import (
        ConductivityMsM,
        HourUtc,
        Number,
        Permittivity,
        SeaGainDb,
        Sunspots,
    )
    from compliance.model.check.path import FieldStudy
    from compliance.model.plan.rule import MethodName
    from compliance.model.validation import checked
    from compliance.radio.earth.sun import Span
    from compliance.radio.earth.surface import DRY_LAND, SEA_WATER, Surface
    from compliance.radio.ionosphere.sunspots import SunspotSeries, classic_number, series_notes
    from compliance.radio.methods import METHODS
    from compliance.radio.methods.method import Conditions, DayOrNight
    from compliance.reports.check.text import path_text
    from compliance.studies.design.field import path_field

    if ground_map and conductivity is not None:
        raise InputError("--conductivity holds for the whole path. Leave it or --ground-map out.")
    if office_map and (ground_map or conductivity is not None):
        raise InputError("Give only one of --office-map, --ground-map and --conductivity.")
    series = checked(SunspotSeries | None, sunspot_series, place="--sunspot-series")
    if sunspots is not None:
        sunspots = classic_number(checked(Sunspots, sunspots, place="--sunspots"), series)
    elif series:
        raise InputError("--sunspot-series names the series of --sunspots. Add that number.")
    ground = DRY_LAND
    if conductivity is not None:
        checked(ConductivityMsM, conductivity, place="--conductivity")
        ground = ground._replace(conductivity_ms_m=conductivity)
    if permittivity is not None:
        checked(Permittivity, permittivity, place="--permittivity")
        ground = ground._replace(permittivity=permittivity)
    chosen = METHODS[checked(MethodName, method, place="--method")]
    clock_time = hour_utc if month is None else month
    times_given = {
        "--hours-after-sunset": hours_after_sunset,
        "--hours-after-sunrise": hours_after_sunrise,
        "--month or --hour-utc": clock_time if chosen.knows_the_clock else None,
    }
    named = [option for option, value in times_given.items() if value is not None]
    for option in named:
        checked(Number, times_given[option], place=option)
    named += ["--period day"] if period == "day" else []
    if len(named) > 1:
        raise InputError(f"{named[0]} contradicts {named[1]}. Give one of them.")
    hours = range(24) if hour_utc is None else [checked(HourUtc, hour_utc, place="--hour-utc")]
    times = tuple((m, h) for m in ([month] if month else range(1, 13)) for h in hours)
    soil, notes = None, list[Note]()
    if ground_map or office_map:
        soil, notes = _soil(ground_map, register(context, db), ground.permittivity)
    path = path_field(
        chosen,
        any_period=period is None and chosen.band == "hf",
        start=quantities.position(start, place="--from"),
        end=quantities.position(end, place="--to"),
        frequency_khz=quantities.frequency_khz(frequency, place="--frequency"),
        power_kw=quantities.power_kw(power, place="--power"),
        antenna=read_antenna(antenna, place="--antenna", values=pattern_values),
        conditions=Conditions(
            period=checked(DayOrNight, period or "night", place="--period"),
            hours_after_sunset=hours_after_sunset,
            hours_after_sunrise=hours_after_sunrise,
            time_percent=chosen.time_percents[0] if time_percent is None else time_percent,
            curve=read_curve(curve).figures if curve else None,
            spans=None
            if month is None and hour_utc is None
            else tuple(Span.at(*time) for time in times),
            sea_gain_db=checked(SeaGainDb | None, sea_gain, place="--sea-gain"),
            constants=() if sunspots is None else (("sunspot_number", sunspots),),
            surface=Surface(
                land=ground,
                sea=SEA_WATER if conductivity is None else None,
                map=soil,
            ),
        ),
    )
    study = FieldStudy(**dict(path) | noted([*path.notes, *notes, *series_notes(series)]))
    show_result(study, path_text, as_json=as_json)


def _soil(
    file: Path | None, db: str | None, permittivity: float
) -> "tuple[surface.GroundMap | surface.LandMap, list[Note]]":
    """The map in that file, or else the office's, with what is to be said of it."""
    from compliance.files.plan.geojson import read_ground_map
    from compliance.radio.earth.surface import LandMap

    if file:
        given = read_ground_map(file)
        if not given.cells:
            return given.raster, []
        cells, notes = given.cells, given.notes
    else:
        from compliance.actions.maps import office_map

        cells, notes = office_map(db, "conductivity").name, ()
    return LandMap(cells.map.grid, permittivity), list(dict.fromkeys([*cells.notes, *notes]))
