"""The commands `init`, `stations` and `export`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from compliance.cli.options import Db, Json, register
from compliance.cli.output import show, show_json

if TYPE_CHECKING:
    from compliance.model.station import Station

_Administration = Annotated[str | None, typer.Option(metavar="SYMBOL", help="Only this country's.")]
_Frequency = Annotated[str | None, typer.Option(metavar="1562kHz", help="Only this channel's.")]
_Name = Annotated[str | None, typer.Option(metavar="TEXT", help="Only names that hold this.")]


def init(context: typer.Context, as_json: Json = False, db: Db = None) -> None:
    """Make an empty register. One that exists is left as it is."""
    from compliance.register.database import locate
    from compliance.register.schema import create_register

    path = locate(register(context, db))
    created = create_register(path)
    if as_json:
        show_json({"register": str(path), "created": created})
    elif created:
        show(f"Made the register {path}. Next, load a plan and import your stations.")
    else:
        show(f"{path} is already a register. Nothing was changed.")


def stations(
    context: typer.Context,
    administration: _Administration = None,
    frequency: _Frequency = None,
    name: _Name = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """List the register's stations."""
    from compliance.reports.listings import stations_text

    found = _find(register(context, db), administration, frequency, name)
    if as_json:
        show_json([station.row() for station in found])
    elif found:
        show(stations_text(found))
    elif administration or frequency or name:
        show("No station fits.")
    else:
        show("The register holds no station. To add some, run: compliance import FILE")


def export(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Ends in .xlsx, .csv or .geojson.")],
    administration: _Administration = None,
    frequency: _Frequency = None,
    name: _Name = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Write the register's stations to a file."""
    from compliance.model.wording import counted
    from compliance.reports.export import WRITERS
    from compliance.reports.saving import check_target, save

    check_target(file, *WRITERS)
    found = _find(register(context, db), administration, frequency, name)
    save(file, WRITERS[file.suffix.lower()](found))
    if as_json:
        show_json({"file": str(file), "stations": len(found)})
    else:
        show(f"Wrote {counted(len(found), 'station')} to {file}.")


def _find(
    db: str | None, administration: str | None, frequency: str | None, name: str | None
) -> "list[Station]":
    from compliance.api import stations as api
    from compliance.files import quantities
    from compliance.model.administrations import Symbol
    from compliance.model.validation import checked

    if frequency and frequency[-1].isdigit():
        frequency += "kHz"  # a filter that misses does no harm
    return api.find_stations(
        db,
        administration=administration and checked(Symbol, administration, place="--administration"),
        frequency_khz=quantities.frequency_khz(frequency, place="--frequency")
        if frequency
        else None,
        name=name,
    )
