"""The commands `plan list`, `plan show` and `plan load`."""

from typing import Annotated

import typer

from compliance.cli.options import Db, Json, person, register
from compliance.cli.output import show, show_json, tell

app = typer.Typer(help="List, show and load treaties.", no_args_is_help=True)


@app.command("list")
def list_(context: typer.Context, as_json: Json = False, db: Db = None) -> None:
    """List the register's plans."""
    from compliance.files.toml import bundled_plans
    from compliance.register.database import reading
    from compliance.register.plans import load_plans
    from compliance.reports.listings import plans_text

    with reading(register(context, db)) as connection:
        plans = load_plans(connection)
    if as_json:
        show_json([plan.model_dump(mode="json") for plan in plans])
        return
    show(plans_text(plans) if plans else "The register holds no plan.")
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
    from compliance.model.snapshot import Snapshot
    from compliance.register.database import reading
    from compliance.register.plans import load_plans
    from compliance.reports.listings import plan_text

    with reading(register(context, db)) as connection:
        plan = Snapshot(plans=load_plans(connection), stations=()).plan(plan_id)
    if as_json:
        show_json(plan.model_dump(mode="json"))
    else:
        show(plan_text(plan))


@app.command()
def load(
    context: typer.Context,
    source: Annotated[
        str, typer.Argument(metavar="NAME|FILE", help="A bundled plan, or a plan file.")
    ],
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Add a plan to the register, or replace the one with the same id."""
    from compliance.files.toml import read_plan
    from compliance.model.base import clean
    from compliance.model.wording import counted
    from compliance.register.database import writing
    from compliance.register.history import Batch
    from compliance.register.plans import save_plan
    from compliance.studies.cautions import plan_cautions

    plan = read_plan(source)
    with writing(register(context, db)) as connection:
        outcome = save_plan(
            connection, plan, Batch(person=person(), reason=f"Load of {clean(source)}")
        )
    warnings = plan_cautions(plan)
    if as_json:
        show_json({"id": plan.id, "outcome": outcome, "warnings": warnings})
        return
    size = f"{counted(len(plan.channels), 'channel')}, {counted(len(plan.rules), 'rule')}"
    lines = [f"Plan {plan.id} {outcome}: {size}, in force {plan.validity}."]
    show("\n".join([*lines, *filter(None, [plan.note]), *(f"! {text}" for text in warnings)]))
