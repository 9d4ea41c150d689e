"""Starts the machine's PostgreSQL for the tests, in a folder and on a port of its own."""

import os
import secrets
import shutil
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pytest
from sqlalchemy import URL

HOST = "127.0.0.1"
DEBIAN = Path("/usr/lib/postgresql")


@contextmanager
def running_server() -> Iterator[URL]:
    """The URL of a new server's superuser. Skips the test if the machine has no server."""
    account = _account()
    programs = _programs(account)
    password = secrets.token_hex(16)
    with tempfile.TemporaryDirectory(prefix="postgres-") as name:
        folder = Path(name)
        (folder / "password").write_text(password, encoding="utf-8")
        if account:
            for path in (folder, folder / "password"):
                os.chown(path, account["user"], account["group"])

        def run(program: str, *arguments: str) -> None:
            # A file, as the server would keep a pipe open.
            with (folder / "log").open("ab") as log:
                command = [programs / program, "--pgdata=data", *arguments]
                ran = subprocess.run(command, cwd=folder, stdout=log, stderr=log, **account)
            assert ran.returncode == 0, (folder / "log").read_text("utf-8", errors="replace")

        access = ("--username=postgres", "--pwfile=password", "--auth=scram-sha-256")
        run("initdb", *access, "--encoding=UTF8", "--locale=C", "--no-sync")
        port = _free_port()
        with (folder / "data/postgresql.conf").open("a", encoding="utf-8") as settings:
            settings.write(
                f"listen_addresses = '{HOST}'\nport = {port}\nunix_socket_directories = ''\n"
                "fsync = off\n"  # no test cuts the power
            )
        run("pg_ctl", "start", "--wait")
        try:
            yield URL.create("postgresql", "postgres", password, HOST, port, "postgres")
        finally:
            run("pg_ctl", "stop", "--wait", "--mode=immediate")


def _account() -> dict[str, Any]:
    """Whom `subprocess` runs the server as. It refuses to run as root."""
    if not hasattr(os, "geteuid") or os.geteuid() != 0:
        return {}
    import pwd  # not on Windows

    nobody = pwd.getpwnam("nobody")
    return {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}


def _programs(account: dict[str, Any]) -> Path:
    """The folder of the server on PATH, or else of Debian's newest."""
    debian = sorted(DEBIAN.glob("[0-9]*/bin"), key=lambda path: -float(path.parent.name))
    reason = "needs PostgreSQL's server: install Debian's postgresql, or put initdb on PATH"
    for place in (None, *debian):
        if found := shutil.which("initdb", path=place):
            initdb = Path(found).resolve()
            try:
                subprocess.run([initdb, "--version"], capture_output=True, **account)
            except PermissionError:
                reason = f"the user nobody may not run {initdb}: install it where every user may"
            else:
                return initdb.parent
    pytest.skip(reason)


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind((HOST, 0))
        return int(probe.getsockname()[1])
