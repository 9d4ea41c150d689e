"""The `compliance` command, and what happens when it cannot run."""

import atexit
import gc
import os
import sys
import traceback
from collections.abc import Sequence
from functools import cache
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Annotated

import typer

from compliance.cli.options import Db
from compliance.cli.output import prepare_streams, tell
from compliance.cores import tune
from compliance.errors import InputError
from compliance.resources import build
from compliance.version import VERSION

_PANELS = {
    "Getting started": {
        "demo": "demo:demo",
        "init": "database:init",
        "office": "office:app",
        "import": "stations.imports:import_",
        "serve": "serve:serve",
    },
    "Treaties and licences": {
        "check": "check.check:check",
        "remedy": "design.remedy:remedy",
        "screen": "screening:screen",
        "scan": "plan.audit:scan",
        "audit": "plan.audit:audit",
        "plan": "plan.plans:app",
        "map": "plan.maps:app",
        "case": "cases.group:app",
    },
    "Studies": {
        "orient": "design.orient:orient",
        "coverage": "design.coverage:coverage",
        "antenna": "design.antenna:antenna",
        "field": "design.field:field",
        "link": "links:app",
        "measure": "measurements:app",
    },
    "The register": {
        "stations": "stations.stations:stations",
        "correct": "stations.correct:correct",
        "export": "stations.stations:export",
        "log": "trail:log",
        "verify": "trail:verify",
        "backup": "database:backup",
        "restore": "database:restore",
        "upgrade": "database:upgrade",
        "user": "users:app",
    },
}
"""Where each command's function or group is, so that only the one asked for need be imported."""
_SETTINGS = {"correct": {"allow_extra_args": True, "ignore_unknown_options": True}}
"""So that `correct` itself can say that any other change needs a case."""


@cache
def _application(only: str | None) -> typer.Typer:
    """With one command, which starts sooner, or with all."""
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
    app.callback()(_options)
    for panel, homes in _PANELS.items():
        for name, home in homes.items():
            if only not in (None, name):
                continue
            command = resolve_name(f"compliance.cli.{home}")
            if isinstance(command, typer.Typer):
                app.add_typer(command, name=name, rich_help_panel=panel)
            else:
                settings = _SETTINGS.get(name)
                app.command(name, rich_help_panel=panel, context_settings=settings)(command)
    return app


def _command_in(arguments: Sequence[str]) -> str | None:
    """None unless the arguments plainly name one: help and suggestions need all commands."""
    match arguments:
        case ["--db", _, name, *_] | [name, *_] if any(name in p for p in _PANELS.values()):
            return name
    return None


app: typer.Typer
"""The whole command line, built on first use."""

if not TYPE_CHECKING:

    def __getattr__(name: str) -> typer.Typer:
        if name != "app":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return _application(None)


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"frequency-compliance {VERSION} (build {build()})")
        raise typer.Exit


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
    tune()
    try:
        _application(_command_in(sys.argv[1:]))(prog_name="compliance", windows_expand_args=False)
    except Exception as error:
        if os.environ.get("COMPLIANCE_TRACEBACK"):
            tell(traceback.format_exc())
        tell(_explain(error))
        sys.exit(2)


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
