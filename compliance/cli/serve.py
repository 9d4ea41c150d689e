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
_EVERY_ADDRESS = {"0.0.0.0": LOOPBACK, "": LOOPBACK, "::": "::1"}
"""A browser cannot open these, so the printed address names this machine instead."""


def serve(
    context: typer.Context,
    port: Port = 8000,
    host: Annotated[
        str,
        typer.Option(
            metavar="ADDRESS",
            help="The address to listen on. With 127.0.0.1, only this machine can connect.",
        ),
    ] = LOOPBACK,
    db: Db = None,
) -> None:
    """Serve the web application and the API, until Ctrl+C. A missing register is made.

    While there is no administrator, it prints a one-time address for making the first.
    """
    run(register(context, db), host, port)


def run(db: str | os.PathLike[str] | None, host: str, port: int) -> None:
    from compliance.actions.first_start import invite_administrator, make_missing_register
    from compliance.register.database import locate, shown
    from compliance.web.app import listen, server

    with listen(host, port) as listener, suppress(KeyboardInterrupt):
        if make_missing_register(db):
            tell(f"There was no register at {shown(locate(db))}, so an empty one was made.")
        code = invite_administrator(db)
        if host not in (LOOPBACK, "localhost", "::1"):
            tell("Other machines can connect, and nothing is encrypted. Put a TLS proxy in front.")
        reached = _EVERY_ADDRESS.get(host, host)
        name = f"[{reached}]" if ":" in reached else reached
        address = f"http://{name}:{listener.getsockname()[1]}/"
        tell(f"Serving on {address} until you press Ctrl+C.")
        if code:
            tell("Create the first administrator at this address. It works once, within a day:")
            tell(f"{address}first-administrator#{code}")
        server(db).run([listener])
