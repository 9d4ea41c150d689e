"""The commands `init`, `import` and `stations`."""

from pathlib import Path
from typing import Annotated

import typer

from compliance.cli.options import Db, Json, person, register
from compliance.cli.output import show, show_json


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


def import_(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A station list.")],
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Add a list's stations to the register, or update them: all, or none."""
    from compliance.files.station_list import read_stations
    from compliance.model.base import clean
    from compliance.register.database import writing
    from compliance.register.history import Batch
    from compliance.register.stations import save_stations

    listed = read_stations(file)
    with writing(register(context, db)) as connection:
        batch = Batch(person=person(), reason=f"Import of {clean(file.name)}")
        counts = save_stations(connection, listed, batch)
    summary = {key: counts[key] for key in ("added", "changed", "unchanged", "rejected")}
    if as_json:
        show_json({**summary, "warnings": []})
    else:
        show(", ".join(f"{count} {key}" for key, count in summary.items()) + ".")


def stations(context: typer.Context, as_json: Json = False, db: Db = None) -> None:
    """List the register's stations."""
    from compliance.register.database import reading
    from compliance.register.stations import load_stations
    from compliance.reports.listings import stations_text

    with reading(register(context, db)) as connection:
        found = list(load_stations(connection).values())
    if as_json:
        show_json([station.row() for station in found])
    elif found:
        show(stations_text(found))
    else:
        show("The register holds no station. To add some, run: compliance import FILE")
