"""The commands under `plan`."""

from pathlib import Path
from typing import Annotated

import typer

from compliance.cli.options import Db, Json, Reason, person, register, text_of
from compliance.cli.output import show, show_json, tell
from compliance.cli.progress import showing_progress

app = typer.Typer(help="List, show and load treaties.", no_args_is_help=True)


@app.command("list")
def list_(context: typer.Context, as_json: Json = False, db: Db = None) -> None:
    """List the register's plans, and say where a newer edition is bundled."""
    from compliance.actions.plans import list_plans, with_notes
    from compliance.files.toml import bundled_plans
    from compliance.reports.plan.listings import plans_text
    from compliance.reports.terminal import note_lines, paragraphs

    plans = [with_notes(plan) for plan in list_plans(register(context, db))]
    if as_json:
        show_json([plan.model_dump(mode="json") for plan in plans])
        return
    notes = note_lines(note for plan in plans for note in plan.notes)
    show(paragraphs(plans_text(plans), notes) if plans else "The register holds no plan.")
    for name in sorted(bundled_plans().keys() - {plan.id for plan in plans}):
        tell(f"Bundled, and not yet loaded: compliance plan load {name}")


@app.command("show")
def show_(
    context: typer.Context,
    plan_id: Annotated[str, typer.Argument(metavar="ID", help="A plan in the register.")],
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Show a plan's channels, points and rules, with their sources."""
    from compliance.actions.plans import find_plan, with_notes
    from compliance.reports.plan.listings import plan_text

    plan = with_notes(find_plan(register(context, db), plan_id)[0])
    if as_json:
        show_json(plan.model_dump(mode="json"))
    else:
        show(plan_text(plan, plan.notes))


@app.command()
def load(
    context: typer.Context,
    source: Annotated[
        str, typer.Argument(metavar="NAME|FILE", help="A bundled plan, or a plan file.")
    ],
    reason: Reason = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Add a plan to the register, or replace the one with the same id."""
    from compliance.actions.plans import load_plan, with_notes
    from compliance.files.toml import read_plan
    from compliance.model.base import clean
    from compliance.model.wording import counted
    from compliance.notes import texts_of
    from compliance.reports.terminal import note_lines
    from compliance.studies.check.cautions import plan_cautions

    plan, why = read_plan(source), f". {text_of(reason, '--reason')}" if reason else ""
    why = f"Load of {clean(Path(source).name)}{why}"
    outcome = load_plan(plan, db=register(context, db), person=person(), reason=why)
    notes = [*with_notes(plan).notes, *plan_cautions(plan)]
    notes += plan.ground_map.notes if plan.ground_map else ()
    if as_json:
        show_json({"id": plan.id, "outcome": outcome, "warnings": texts_of(notes)})
        return
    size = f"{counted(len(plan.channels), 'channel')}, {counted(len(plan.rules), 'rule')}"
    lines = [f"Plan {plan.id} {outcome}: {size}, in force {plan.validity}."]
    show("\n".join([*lines, *filter(None, [plan.note, note_lines(notes)])]))


@app.command()
def copy(
    name: Annotated[str, typer.Argument(metavar="NAME", help="A bundled plan.")],
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A new .toml file.")],
    as_json: Json = False,
) -> None:
    """Write a bundled plan to a file, to correct it and load it again."""
    from compliance.errors import InputError, suggest
    from compliance.files.toml import bundled_plans
    from compliance.reports.saving import check_target, save

    if name not in (plans := bundled_plans()):
        raise InputError(f'"{name}" is not a bundled plan. {suggest(name, plans)}')
    check_target(file, ".toml")
    if file.exists():
        raise InputError(f"{file} exists, and may hold corrections. Name a new file.")
    save(file, plans[name].read_bytes())
    if as_json:
        show_json({"id": name, "file": str(file)})
    else:
        show(f"Wrote {file}. When you have edited it, run: compliance plan load {file}")


@app.command("fix-reference")
def fix_reference(
    context: typer.Context,
    plan_id: Annotated[str, typer.Argument(metavar="ID", help="A plan in the register.")],
    edition: Annotated[
        str | None, typer.Option(metavar="TEXT", help="The edition of the plan that was imported.")
    ] = None,
    complete: Annotated[
        bool, typer.Option("--complete", help="Declare that no neighbour's station is missing.")
    ] = False,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Put the register's stations on the plan's record, and fix their service areas."""
    from compliance.actions import references as actions
    from compliance.model.administrations import country
    from compliance.model.base import Name
    from compliance.model.validation import checked
    from compliance.reports.plan.audit import reference_sentence
    from compliance.reports.stations.imports import edition_json
    from compliance.reports.table import table
    from compliance.reports.terminal import paragraphs, warning_lines

    edition = checked(Name | None, edition, place="--edition")
    with showing_progress() as progress:
        fixed = actions.fix_reference(
            plan_id,
            edition=edition,
            complete=complete,
            db=register(context, db),
            person=person(),
            progress=progress,
        )
    reference, counts, changes, warnings = fixed
    if as_json:
        document = {"administrations": counts, "warnings": warnings, **edition_json(changes)}
        show_json(reference.model_dump(mode="json") | document)
        return
    rows = [[country(symbol), symbol, f"{count:,}"] for symbol, count in counts.items()]
    held = table(["Administration", "Symbol", ">Stations"], rows) if rows else ""
    show(paragraphs(reference_sentence(reference), held, warning_lines(warnings)))
