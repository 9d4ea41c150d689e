"""What only a server has: clients that fall silent, and databases of other encodings."""

import os
import signal
import socket
import subprocess
import sys
import time

import pytest
from sqlalchemy import text

from compliance.register import database
from compliance.register.database import UnavailableError, writing
from tests.support import ROOT

RENAME = "UPDATE stations SET name = 'Renamed'"
WRITER = f"""
import sys
from compliance.register import database
database.SILENCE_S = 2
try:
    with database.writing(None) as connection:
        connection.exec_driver_sql({RENAME!r})
        print("locked", flush=True)
        input()
except database.UnavailableError as error:
    sys.exit(str(error))
"""


@pytest.fixture
def engine():
    return "postgresql"


def names(office):
    return [station["name"] for station in office.stations()]


@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="needs a signal that stops a process")
def test_stalled_writer_loses_its_lock_and_its_changes(office):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", WRITER], cwd=ROOT, text=True, **pipes) as writer:
        try:
            assert writer.stdout.readline() == "locked\n"
            writer.send_signal(signal.SIGSTOP)
            office.done("plan", "load", "ge75")
            writer.send_signal(signal.SIGCONT)
            _, message = writer.communicate("\n", timeout=30)
        finally:
            writer.kill()
    assert "heard nothing from this program for 2 s" in message
    assert names(office) == ["Beromünster"]
    office.done("verify")


def test_writer_that_computes_for_long_is_not_cut_off(office, monkeypatch):
    monkeypatch.setattr(database, "SILENCE_S", 2)
    with writing(None) as connection:
        connection.execute(text(RENAME))
        end = time.monotonic() + 2.5 * database.SILENCE_S
        while time.monotonic() < end:
            sum(range(100_000))
    assert names(office) == ["Renamed"]


def test_connection_lost_during_a_computation_is_reported(office, monkeypatch):
    monkeypatch.setattr(database, "SILENCE_S", 2)
    with pytest.raises(UnavailableError, match="lost its connection"), writing(None) as connection:
        connection.execute(text(RENAME))
        pid = connection.scalar(text("SELECT pg_backend_pid()"))
        office.sql(f"SELECT pg_terminate_backend({pid})")
        time.sleep(1)
    assert names(office) == ["Beromünster"]


def test_failed_heartbeat_is_not_taken_for_a_commit(office, monkeypatch):
    """PostgreSQL answers the commit of an aborted transaction with a rollback, and no error."""
    monkeypatch.setattr(database, "SILENCE_S", 2)
    with pytest.raises(UnavailableError, match="Nothing was changed"), writing(None) as connection:
        connection.execute(text(RENAME))
        driver = connection.connection.driver_connection
        monkeypatch.setattr(
            driver, "execute", lambda *_, **__: driver.cursor().execute("SELECT 1/0")
        )
        time.sleep(1)
    assert names(office) == ["Beromünster"]


@pytest.mark.skipif(sys.platform != "linux", reason="reads socket options by Linux's names")
def test_both_ends_give_up_on_a_dead_line_after_two_minutes(office):
    wanted = [60, 10, 6, 120_000]  # 60 s + 6 × 10 s, and the same in ms for data in flight
    with writing(None) as connection:
        settings = ("keepalives_idle", "keepalives_interval", "keepalives_count", "user_timeout")
        assert [int(connection.scalar(text(f"SHOW tcp_{name}"))) for name in settings] == wanted
        with socket.socket(fileno=os.dup(connection.connection.fileno())) as line:
            options = ("KEEPIDLE", "KEEPINTVL", "KEEPCNT", "USER_TIMEOUT")
            numbers = [getattr(socket, f"TCP_{name}") for name in options]
            assert [line.getsockopt(socket.IPPROTO_TCP, number) for number in numbers] == wanted
            assert line.getsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE)


@pytest.mark.parametrize("encoding", ["LATIN1", "SQL_ASCII"])
def test_database_that_is_not_utf8_is_refused_and_left_empty(office, postgres, encoding):
    office.done("backup", "copy.db")
    url = postgres(encoding)
    for command in (["init"], ["restore", "copy.db"]):
        message = " ".join(office.refused(*command, "--db", url).split())
        assert f"has the encoding {encoding}, but a register needs UTF-8" in message
        assert "CREATE DATABASE" in message
    assert "There is no register" in office.refused("stations", "--db", url)
