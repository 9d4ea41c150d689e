"""The `compliance` command, and what happens when it cannot run."""

import atexit
import gc
import os
import sys
import traceback
from collections.abc import Callable
from typing import Annotated

import typer

from compliance.cli import (
    database,
    demo,
    links,
    measurements,
    office,
    screening,
    serve,
    trail,
    users,
)
from compliance.cli.cases import attachments, incoming, letters
from compliance.cli.cases import listings as case_reports
from compliance.cli.cases import steps as cases
from compliance.cli.check import check
from compliance.cli.design import antenna, coverage, field, orient, remedy
from compliance.cli.options import Db
from compliance.cli.output import prepare_streams, tell
from compliance.cli.plan import audit, maps, plans
from compliance.cli.stations import correct, imports, stations
from compliance.errors import InputError
from compliance.resources import build
from compliance.version import VERSION

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
cases.app.command()(incoming.receive)
cases.app.command()(incoming.answer)
cases.app.command()(letters.ask)
cases.app.command()(letters.letter)
office.app.add_typer(letters.templates, name="template")
cases.app.command("list")(case_reports.list_)
cases.app.command("show")(case_reports.show_)
cases.app.command()(case_reports.decisions)
cases.app.command()(attachments.attach)
cases.app.command()(attachments.fetch)
cases.app.command("file")(attachments.whole_file)
_PANELS: dict[str, dict[str, Callable[..., None] | typer.Typer]] = {
    "Getting started": {
        "demo": demo.demo,
        "init": database.init,
        "office": office.app,
        "import": imports.import_,
        "serve": serve.serve,
    },
    "Treaties and licences": {
        "check": check.check,
        "remedy": remedy.remedy,
        "screen": screening.screen,
        "scan": audit.scan,
        "audit": audit.audit,
        "plan": plans.app,
        "map": maps.app,
        "case": cases.app,
    },
    "Studies": {
        "orient": orient.orient,
        "coverage": coverage.coverage,
        "antenna": antenna.antenna,
        "field": field.field,
        "link": links.app,
        "measure": measurements.app,
    },
    "The register": {
        "stations": stations.stations,
        "correct": correct.correct,
        "export": stations.export,
        "log": trail.log,
        "verify": trail.verify,
        "backup": database.backup,
        "restore": database.restore,
        "upgrade": database.upgrade,
        "user": users.app,
    },
}
for panel, commands in _PANELS.items():
    for name, command in commands.items():
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name, rich_help_panel=panel)
        else:
            settings = correct.SETTINGS if command is correct.correct else None
            app.command(name, rich_help_panel=panel, context_settings=settings)(command)


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"frequency-compliance {VERSION} (build {build()})")
        raise typer.Exit


@app.callback()
def _options(
    context: typer.Context,
    db: Db = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Check radio transmitters against frequency treaties. To see how, run: compliance demo

    Exit status: 0 done or compliant; 1 any other verdict or a refusal; 2 could not run.
    """
    context.obj = db


def main() -> None:
    atexit.register(gc.freeze)  # else Python ends by searching all its objects for garbage
    prepare_streams()
    _tune()
    try:
        app(prog_name="compliance", windows_expand_args=False)
    except Exception as error:
        if os.environ.get("COMPLIANCE_TRACEBACK"):
            tell(traceback.format_exc())
        tell(_explain(error))
        sys.exit(2)


def _tune() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # on small matrices threads only wait
    gc.set_threshold(200_000)  # a large register is many objects and next to no cycles
    bytes(30_000_000)  # having freed one such block, glibc keeps numpy's memory for reuse


def _explain(error: Exception) -> str:
    if isinstance(error, InputError):
        from compliance.reports.terminal import error_text

        return error_text(error)
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}. Check the path and its permissions."
    return (
        f"The command failed: {type(error).__name__}: {error}\n"
        "For the details, run it again with COMPLIANCE_TRACEBACK=1 in the environment."
    )
