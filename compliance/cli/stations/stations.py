"""The commands `stations` and `export`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from compliance.cli.options import Db, Json, day_of, register
from compliance.cli.output import show, show_json, show_outcome

if TYPE_CHECKING:
    from compliance.model.stations.station import Station

_Administration = Annotated[str | None, typer.Option(metavar="SYMBOL", help="Only this country's.")]
_Frequency = Annotated[str | None, typer.Option(metavar="1562kHz", help="Only this channel's.")]
_AsOf = Annotated[
    str | None,
    typer.Option(
        metavar="YYYY-MM-DD",
        help="As they stood at the end of that day. The JSON then has no standing and no "
        "agreed terms.",
    ),
]
_Name = Annotated[
    str | None, typer.Option(metavar="TEXT", help="Only those with this in their name or licence.")
]


def stations(
    context: typer.Context,
    administration: _Administration = None,
    frequency: _Frequency = None,
    name: _Name = None,
    as_of: _AsOf = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """List the register's stations."""
    from compliance.actions.stations.standing import documents
    from compliance.reports.plan.listings import stations_text

    found = _find(register(context, db), administration, frequency, name, as_of)
    if as_json:
        show_json(documents(register(context, db), found, as_of=day_of(as_of, "--as-of")))
    elif found:
        show(stations_text(list(found.values())))
    elif administration or frequency or name or as_of:
        show("No station fits.")
    else:
        show("The register holds no station. To add some, run: compliance import FILE")


def export(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Ends in .xlsx, .csv or .geojson.")],
    administration: _Administration = None,
    frequency: _Frequency = None,
    name: _Name = None,
    as_of: _AsOf = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Write the register's stations to a file."""
    from compliance.model.wording import counted
    from compliance.reports.saving import check_target, save
    from compliance.reports.stations.export import WRITERS

    check_target(file, *WRITERS)
    found = _find(register(context, db), administration, frequency, name, as_of)
    save(file, WRITERS[file.suffix.lower()](list(found.values())))
    text = f"Wrote {counted(len(found), 'station')} to {file}."
    show_outcome(text, as_json=as_json, file=str(file), stations=len(found))


def _find(
    db: str | None,
    administration: str | None,
    frequency: str | None,
    name: str | None,
    as_of: str | None,
) -> "dict[int, Station]":
    from compliance.actions import stations as actions
    from compliance.files.values import quantities
    from compliance.model.administrations import Symbol
    from compliance.model.validation import checked

    if frequency and frequency[-1].isdigit():
        frequency += "kHz"  # a filter that misses does no harm
    wanted = actions.Filter(
        administration=checked(Symbol | None, administration, place="--administration"),
        frequency_khz=quantities.frequency_khz(frequency, place="--frequency")
        if frequency
        else None,
        name=name,
    )
    return actions.stations_by_id(db, wanted, as_of=day_of(as_of, "--as-of"))
