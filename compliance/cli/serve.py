"""The command `serve`."""

import os
from contextlib import suppress
from typing import Annotated

import typer

from compliance.cli.options import Db, register
from compliance.cli.output import tell

Port = Annotated[
    int, typer.Option(min=0, max=65535, metavar="N", help="The port; 0 for any free one.")
]
LOOPBACK = "127.0.0.1"


def serve(
    context: typer.Context,
    port: Port = 8000,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="By default only this machine can connect.")
    ] = LOOPBACK,
    db: Db = None,
) -> None:
    """Serve the web application and the API, until Ctrl+C."""
    run(register(context, db), host, port)


def run(db: str | os.PathLike[str] | None, host: str, port: int) -> None:
    from compliance.actions.accounts import list_accounts
    from compliance.web.app import listen, server

    if not list_accounts(db):
        tell("Nobody can sign in yet. Run: compliance user add NAME --role administrator")
    if host not in (LOOPBACK, "localhost", "::1"):
        tell("Other machines can connect, and nothing is encrypted. Put a TLS proxy in front.")
    with listen(host, port) as listener, suppress(KeyboardInterrupt):
        shown = f"[{host}]" if ":" in host else host
        tell(f"Serving on http://{shown}:{listener.getsockname()[1]}/ until you press Ctrl+C.")
        server(db).run([listener])
