"""The commands under `map`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from compliance.cli.options import Db, Json, Reason, doubt, person, register, text_of
from compliance.cli.output import show, show_json
from compliance.cli.progress import showing_progress

if TYPE_CHECKING:
    from compliance.actions.maps import MapChange

app = typer.Typer(help="Load the ITU's maps of conductivity and noise.", no_args_is_help=True)


@app.command("list")
def list_(context: typer.Context, as_json: Json = False, db: Db = None) -> None:
    """List the office's maps."""
    from compliance.actions.maps import list_maps
    from compliance.reports.plan.maps import map_lines
    from compliance.reports.terminal import note_lines, paragraphs

    maps = list_maps(register(context, db))
    if as_json:
        show_json([held.model_dump(mode="json") for held in maps])
        return
    blocks = (
        "\n".join([f"The {m.label}.", *map_lines(m, m.plans), note_lines(m.notes)]).strip()
        for m in maps
    )
    show(paragraphs(*blocks) or "The register holds no map. To add one, run: compliance map load")


@app.command()
def load(
    context: typer.Context,
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="A map of conductivity or of noise zones, as GeoJSON."),
    ],
    zone_key: Annotated[
        str | None,
        typer.Option(
            "--property",
            metavar="NAME",
            help="The property that holds the noise zone.",
            rich_help_panel="Where the file leaves doubt",
        ),
    ] = None,
    axes: Annotated[str | None, doubt("lon-lat|lat-lon", "The order of the coordinates.")] = None,
    reason: Reason = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Add a map for all plans and studies, or replace the one of its kind."""
    from compliance.actions.maps import load_map
    from compliance.files.plan.world_maps.read import map_text, read_world_map
    from compliance.model.plan.maps import Axes
    from compliance.model.validation import checked
    from compliance.register.database import reading

    order, why = checked(Axes | None, axes, place="--axes"), _why(reason)
    with reading(register(context, db)):  # so that a missing register is told before the long work
        pass
    with showing_progress() as progress:
        new = read_world_map(
            map_text(file), place=str(file), zone_key=zone_key, axes=order, progress=progress
        )
        change = load_map(
            new,
            db=register(context, db),
            person=person(),
            reason=f"Load of {new.summary.file}{why}",
            progress=progress,
        )
    _show(change, as_json=as_json)


@app.command()
def remove(
    context: typer.Context,
    kind: Annotated[str, typer.Argument(metavar="KIND", help="conductivity or noise-zones.")],
    reason: Reason = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Take a map out of the register."""
    from compliance.actions.maps import remove_map
    from compliance.model.plan.maps import MapKind
    from compliance.model.validation import checked

    with showing_progress() as progress:
        change = remove_map(
            checked(MapKind, kind, place="KIND"),
            db=register(context, db),
            person=person(),
            reason=f"Removal of a map{_why(reason)}",
            progress=progress,
        )
    _show(change, as_json=as_json)


def _why(reason: str | None) -> str:
    return f". {text_of(reason, '--reason')}" if reason else ""


def _show(change: "MapChange", *, as_json: bool) -> None:
    from compliance.reports.plan.maps import map_lines
    from compliance.reports.terminal import note_lines

    if as_json:
        show_json(change.model_dump(mode="json"))
        return
    lines = map_lines(change.map, change.map.plans) if change.map else []
    show("\n".join([change.sentence, *lines, note_lines(change.notes)]).strip())
