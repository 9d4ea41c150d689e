"""A proposal on the command line: a file or a station's name, and options laid over it."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from compliance.cli.options import PatternValues
from compliance.cli.output import tell
from compliance.errors import InputError

if TYPE_CHECKING:
    from compliance.model.check.proposal import Proposal
    from compliance.model.plan.rule import At
    from compliance.notes import Note


def _what_if(text: str, *names: str, metavar: str | None = None) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, rich_help_panel="What if")


Given = Annotated[
    str,
    typer.Argument(
        metavar="PROPOSAL", help="A proposal file, or a station's name. Options override the file."
    ),
]
Power = Annotated[str | None, _what_if("Another power, in W, kW or MW.", metavar="300kW")]
Emrp = Annotated[
    str | None, _what_if("Another e.m.r.p., in the strongest direction.", metavar="300kW")
]
Conductivity = Annotated[float | None, _what_if("The soil at the site, in mS/m.", metavar="MS_M")]
Antenna = Annotated[
    str | None, _what_if("Another antenna: a short form, or its file.", metavar="vertical:0.5wl")
]
Frequency = Annotated[str | None, _what_if("Another frequency, in kHz or MHz.", metavar="1562kHz")]
Site = Annotated[
    str | None,
    _what_if(
        'Another site: degrees, north and east positive, or as in "47N11 8E10".', metavar="LAT,LON"
    ),
]
Period = Annotated[
    str | None, _what_if("When the station is on the air.", metavar="day|night|always")
]
NightPower = Annotated[
    str | None,
    _what_if(
        "Another power by night alone. The proposal is then one for day and night.", metavar="1kW"
    ),
]
NightAntenna = Annotated[
    str | None, _what_if("Another antenna by night alone, likewise.", metavar="vertical:0.5wl")
]
DayAndNight = Annotated[
    bool, _what_if("Change or close its day row and its night row together.", "--day-and-night")
]
HoursUtc = Annotated[str | None, _what_if("Other hours on the air.", metavar="2100-0130")]
Days = Annotated[str | None, _what_if("Other days on the air.", metavar="Mon-Fri")]
Season = Annotated[
    str | None, _what_if("Another season, by its first and last date.", metavar="FIRST/LAST")
]
Add = Annotated[bool, _what_if("The station is new. Give its --administration too.", "--add")]
Administration = Annotated[str | None, _what_if("A new station's country.", metavar="SYMBOL")]
SeaGain = Annotated[float | None, _what_if("The least sea gain of its sky wave.", metavar="DB")]
Modulation = Annotated[
    str | None, _what_if("Another modulation: AM or DRM.", metavar="am|drm:A:64qam:1")
]
StationClass = Annotated[
    str | None, _what_if("Another class of station.", "--class", metavar="A|B|C")
]
Remove = Annotated[bool, _what_if("The station closes.", "--remove")]
Select = Annotated[
    list[str] | None,
    typer.Option(
        metavar="KEY=VALUE",
        help="Pick among namesakes by licence, frequency_khz, period, hours_utc and so on.",
    ),
]
Date = Annotated[
    str | None, typer.Option(metavar="YYYY-MM-DD", help="Apply the plans then in force.")
]
Plan = Annotated[
    str | None, typer.Option(metavar="ID", help="Apply this plan alone, whatever the date.")
]
Points = Annotated[
    str | None,
    typer.Option(
        "--at",
        metavar="POINTS",
        help="Points to try besides the plan's own: named-points, nearest-point or "
        "whole-territory.",
    ),
]

Command = Callable[..., None]

_WHAT_IF = {
    "power": Power,
    "emrp": Emrp,
    "antenna": Antenna,
    "pattern_values": PatternValues,
    "frequency": Frequency,
    "site": Site,
    "conductivity": Conductivity,
    "modulation": Modulation,
    "station_class": StationClass,
    "period": Period,
    "night_power": NightPower,
    "night_antenna": NightAntenna,
    "day_and_night": DayAndNight,
    "hours_utc": HoursUtc,
    "days": Days,
    "season": Season,
    "sea_gain": SeaGain,
    "add": Add,
    "administration": Administration,
    "remove": Remove,
}
_CHOICES = {"select": Select, "date": Date, "plan": Plan}
_SWITCHES = ("add", "remove", "day_and_night")
_POWERS = {"power_kw", "emrp_kw"}
ANY_CHANGE = tuple(_WHAT_IF)
RADIATION = (
    "power",
    "emrp",
    "antenna",
    "pattern_values",
    "conductivity",
    "modulation",
    "station_class",
)


def with_options(*what_if: str, before: str) -> Callable[[Command], Command]:
    """Gives a command these what-if options, and `--select`, `--date` and `--plan`.

    They stand in its help ahead of its own parameter `before`. The command is not passed their
    values: `proposal_of` reads them from the context.
    """
    options = {name: _WHAT_IF[name] for name in what_if} | _CHOICES
    shared = [
        inspect.Parameter(
            name,
            inspect.Parameter.POSITIONAL_OR_KEYWORD,
            default=False if name in _SWITCHES else None,
            annotation=option,
        )
        for name, option in options.items()
    ]

    def extend(command: Command) -> Command:
        @functools.wraps(command)
        def run(**given: Any) -> None:
            command(**{name: value for name, value in given.items() if name not in options})

        own = inspect.signature(command).parameters
        parameters, place = list(own.values()), list(own).index(before)
        parameters[place:place] = shared
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        return run

    return extend


def proposal_of(context: typer.Context, **defaults: Any) -> "Proposal":
    """The proposal of a command whose result has no place for the notes on a pattern's file."""
    proposal, notes = proposal_and_notes(context, **defaults)
    for note in notes:
        if note.weight == "major":
            tell(f"! {note.text}")
    return proposal


def proposal_and_notes(
    context: typer.Context, **defaults: Any
) -> "tuple[Proposal, tuple[Note, ...]]":
    """What the command's argument and options describe, and how a pattern's file was read."""
    from compliance.files.toml import antenna_keys, names_a_file, proposal_keys
    from compliance.files.values import quantities
    from compliance.model import base
    from compliance.model.check.proposal import Proposal
    from compliance.model.stations.modulation import Modulation as Signal
    from compliance.model.validation import build, checked

    options = defaults | {
        key: value
        for key, value in context.params.items()
        if value is not False and value not in (None, (), [])
    }
    if "add" in options and "remove" in options:
        raise InputError("--add and --remove contradict each other. Give one of them.")
    flags: dict[str, Any] = {
        key: options[key]
        for key in ("period", "hours_utc", "days", "season", "administration", "date", "plan")
        if key in options
    }
    if "add" in options or "remove" in options:
        flags["action"] = "add" if "add" in options else "remove"
    if "modulation" in options:
        flags["modulation"] = checked(Signal, options["modulation"], place="--modulation")
    if "station_class" in options:
        flags["class"] = checked(base.StationClass, options["station_class"], place="--class")
    if "sea_gain" in options:
        flags["sea_gain_db"] = options["sea_gain"]
    if "select" in options:
        flags["select"] = selection(options["select"])
    kind, night, patterns = options.get("pattern_values"), {}, {}
    if "night_antenna" in options:
        is_file = names_a_file(options["night_antenna"])
        night["antenna"], patterns["night"] = antenna_keys(
            options["night_antenna"], kind if is_file else None
        )
        kind = None if is_file and not names_a_file(options.get("antenna", "")) else kind
    if "night_power" in options:
        night["power_kw"] = quantities.power_kw(options["night_power"], place="--night-power")
    if "antenna" in options:
        (flags["antenna"], patterns["always"]), kind = antenna_keys(options["antenna"], kind), None
    if "power" in options:
        flags["power_kw"] = quantities.power_kw(options["power"], place="--power")
    if "emrp" in options:
        flags["emrp_kw"] = quantities.power_kw(options["emrp"], place="--emrp")
    if "conductivity" in options:
        flags["conductivity_ms_m"] = options["conductivity"]
    if "frequency" in options:
        flags["frequency_khz"] = quantities.frequency_khz(options["frequency"], place="--frequency")
    if "site" in options:
        flags |= quantities.position(options["site"], place="--site")._asdict()

    given = options["proposal"]
    if not (given.lower().endswith(".toml") or (len(given) < 250 and Path(given).is_file())):
        if kind:
            raise InputError("--pattern-values is for a pattern file. Name one with --antenna.")
        keys: dict[str, Any] = {"station": given}
        place = "The command line"
    else:
        keys, named = proposal_keys(Path(given), kind)
        replaced = ["day"] if "antenna" in flags else []
        patterns = {key: each for key, each in named.items() if key not in replaced} | patterns
        place = f"{given} with the options given" if flags or night else given
    if night or "day_and_night" in options:
        keys["night"] = _overlaid(keys.get("night", {}), night)
    notes = tuple(note for pattern in patterns.values() if pattern for note in pattern.notes)
    return build(Proposal, _with_flags(keys, flags), place=place), notes


def _with_flags(keys: dict[str, Any], flags: dict[str, Any]) -> dict[str, Any]:
    """A power or an antenna among the flags replaces the day's own, where the file has one."""
    day = keys.get("day")
    if not isinstance(day, dict):
        return keys | flags
    groups = (group for group in (_POWERS, {"antenna"}) if group & day.keys())
    by_day = {key: flags[key] for group in groups for key in group & flags.keys()}
    common = {key: value for key, value in flags.items() if key not in by_day}
    return keys | common | {"day": _overlaid(day, by_day)}


def _overlaid(table: Any, values: dict[str, Any]) -> Any:
    """Anything but a table is left for the model to refuse."""
    return table | values if isinstance(table, dict) else table


def points_of(at: str | None) -> "At | None":
    from compliance.model.plan.rule import At
    from compliance.model.validation import checked

    points: At | None = None if at is None else checked(At, at, place="--at")
    return points


def selection(pairs: list[str]) -> dict[str, object]:
    selection: dict[str, object] = {}
    for pair in pairs:
        key, equals, value = pair.partition("=")
        if not equals:
            raise InputError(f'--select: write "{pair}" as KEY=VALUE, as in period=night.')
        is_number = key == "frequency_khz" and value.replace(".", "", 1).isdecimal()
        selection[key] = float(value) if is_number else value
    return selection
