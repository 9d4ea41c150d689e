"""The command `demo`."""

import os
import re
import shlex
import shutil
import sys
from pathlib import Path
from typing import Annotated

import typer

from compliance.cli import serve as serving
from compliance.cli.check.check import show_assessment
from compliance.cli.options import Json, person
from compliance.cli.output import tell
from compliance.resources import bundled


def demo(
    context: typer.Context,
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="The folder for its register and workbook.")
    ] = Path("compliance-demo"),
    serve: Annotated[
        bool, typer.Option("--serve", help="Show a filled register in the browser instead.")
    ] = False,
    port: serving.Port = 8000,
    as_json: Json = False,
) -> None:
    """Run the real case of Ebert 1970 in a register of its own.

    It never touches another register.
    """
    from compliance.actions.demo import furnish, furnish_office
    from compliance.actions.studies import check as assess
    from compliance.reports.check.workbook import write_workbook

    if serve:
        tell("Preparing the demo's office. The first start takes some seconds.")
        password = furnish_office(out / "office.db", person())
        tell(
            "Sign in as viewer, planner, approver or administrator. The password, for this run: "
            f"{password}"
        )
        serving.run(out / "office.db", serving.LOOPBACK, port)
        return
    source, db, workbook = bundled("data", "demo"), out / "demo.db", out / "report.xlsx"
    furnish(db, person(), {"copenhagen-1948": "stations.csv"})
    for example in source.iterdir():
        if not (out / example.name).exists():  # the user may have edited it
            shutil.copyfile(example, out / example.name)

    assessment = assess(source / "proposal.toml", db=db)
    write_workbook(assessment, workbook)
    show_assessment(assessment, as_json=as_json)
    run = f"  {_program()} --db {_quoted(db)}"
    proposal = _quoted(out / "proposal.toml")
    check = f"{run} check {proposal}"
    if context.obj:
        tell("\nThe demo keeps a register of its own. The one named by --db was not touched.")
    tell(
        f"\nWorkbook: {workbook}\nRegister: {db}\n\nTry next:\n"
        f"{check} --power 1300kW\n"
        f"{check} --at whole-territory\n"
        f"{check} --antenna vertical:0.25wl --power 5kW\n"
        f"{run} orient {proposal} --at whole-territory\n"
        f"{run} coverage {proposal} --min-field 57 --hours-after-sunset 2\n"
        f"{run} plan show {assessment.inputs.plans[0].id}\n"
        f"{run} stations\n\nOr in the browser:\n  {_program()} demo --serve"
    )
    raise typer.Exit(0 if assessment.verdict == "compliant" else 1)


def _program() -> str:
    """How to call this very installation, whether or not its environment is active."""
    called = Path(sys.argv[0])
    if called.stem != "compliance":
        return f"{_quoted(Path(sys.executable))} -m compliance"
    found = shutil.which("compliance")
    return "compliance" if found and Path(found).parent == called.parent else _quoted(called)


def _quoted(path: Path) -> str:
    if os.name == "nt":
        return f'"{path}"' if re.search(r"[\s&()]", str(path)) else str(path)
    return shlex.quote(str(path))
