"""The command `check`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from compliance.cli.options import Db, Json, register
from compliance.cli.output import show, show_json, tell
from compliance.errors import InputError

if TYPE_CHECKING:
    from compliance.model.assessment import Assessment
    from compliance.model.proposal import Proposal


def _change(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, rich_help_panel="What if")


def _flag(name: str, text: str) -> Any:
    return typer.Option(name, help=text, rich_help_panel="What if")


def check(
    context: typer.Context,
    proposal: Annotated[
        str, typer.Argument(metavar="PROPOSAL", help="A proposal file, or a station's name.")
    ],
    power: Annotated[str | None, _change("300kW", "Another power.")] = None,
    antenna: Annotated[str | None, _change("vertical:0.5wl", "Another antenna.")] = None,
    frequency: Annotated[str | None, _change("1562kHz", "Another frequency.")] = None,
    site: Annotated[str | None, _change("LAT,LON", "Another site.")] = None,
    period: Annotated[str | None, _change("day|night|always", "Another period.")] = None,
    add: Annotated[bool, _flag("--add", "The station is new.")] = False,
    administration: Annotated[str | None, _change("SYMBOL", "A new station's country.")] = None,
    remove: Annotated[bool, _flag("--remove", "The station closes.")] = False,
    select: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY=VALUE",
            help="Pick among namesakes by licence, administration, frequency_khz or period.",
        ),
    ] = None,
    date: Annotated[
        str | None, typer.Option(metavar="YYYY-MM-DD", help="Apply the plans then in force.")
    ] = None,
    plan: Annotated[
        str | None, typer.Option(metavar="ID", help="Apply this plan alone, whatever the date.")
    ] = None,
    at: Annotated[
        str | None,
        typer.Option(metavar="POINTS", help="Also try the named-points or the nearest-point."),
    ] = None,
    xlsx: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the audit workbook.")
    ] = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Check a change against the treaties. Nothing is written to the register."""
    from compliance import api
    from compliance.files import quantities
    from compliance.model.terms import At
    from compliance.model.validation import checked

    if add and remove:
        raise InputError("--add and --remove contradict each other. Give one of them.")
    flags: dict[str, Any] = {
        "action": "add" if add else "remove" if remove else None,
        "antenna": antenna,
        "period": period,
        "administration": administration,
        "date": date,
        "plan": plan,
        "select": _selection(select) if select else None,
    }
    if power is not None:
        flags["power_kw"] = quantities.power_kw(power, place="--power")
    if frequency is not None:
        flags["frequency_khz"] = quantities.frequency_khz(frequency, place="--frequency")
    if site is not None:
        flags |= quantities.position(site, place="--site")._asdict()
    wanted = _proposal(proposal, {key: value for key, value in flags.items() if value is not None})
    points = None if at is None else checked(At, at, place="--at")
    assessment = api.check(wanted, db=register(context, db), at=points)
    report(assessment, xlsx=xlsx, as_json=as_json)
    if xlsx:
        tell(f"\nWorkbook: {xlsx}")
    raise typer.Exit(0 if assessment.verdict == "compliant" else 1)


def report(assessment: "Assessment", *, xlsx: Path | None, as_json: bool) -> None:
    """The workbook comes first, so that a command which fails has shown no verdict."""
    if xlsx:
        from compliance.reports.workbook.assessment import write_workbook

        write_workbook(assessment, xlsx)
    if as_json:
        show_json(assessment.model_dump(mode="json"))
    else:
        from compliance.reports.text import assessment_text

        show(assessment_text(assessment))


def _proposal(given: str, flags: dict[str, Any]) -> "Proposal":
    """The file's proposal with the flags laid over it, or the flags for the named station."""
    from compliance.files.toml import read_toml
    from compliance.model.proposal import Proposal
    from compliance.model.validation import build

    if not (given.lower().endswith(".toml") or (len(given) < 250 and Path(given).is_file())):
        return build(Proposal, {"station": given, **flags}, place="The command line")
    values = read_toml(Path(given), what="a proposal") | flags
    return build(Proposal, values, place=f"{given} with the options given" if flags else given)


def _selection(pairs: list[str]) -> dict[str, object]:
    selection: dict[str, object] = {}
    for pair in pairs:
        key, equals, value = pair.partition("=")
        if not equals:
            raise InputError(f'--select: write "{pair}" as KEY=VALUE, as in period=night.')
        is_number = key == "frequency_khz" and value.replace(".", "", 1).isdecimal()
        selection[key] = float(value) if is_number else value
    return selection
