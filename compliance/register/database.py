"""Opens a register for one transaction, and refuses anything that is not one."""

import os
import re
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from functools import lru_cache
from pathlib import Path

from sqlalchemy import URL, Connection, Engine, NullPool, create_engine, inspect, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError, IntegrityError

from compliance.errors import InputError
from compliance.notes import Mend
from compliance.register import tables

Location = str | os.PathLike[str] | URL | None

WAIT_S = 30
_ASIDE_WAIT_S = 0.25
"""Short, because an SQLite writer that waits for a long reader keeps new readers out."""
_UNSPILLED_PAGES = 250_001
"""About 1 GB. SQLite shuts readers out once a writer's changes spill from memory into the file."""
SILENCE_S = 120
"""PostgreSQL and its client each give up on the other after hearing nothing for this long."""
_PROBES = 6
"""TCP keepalives in the second half of that time."""
_WRITERS_LOCK = 0x636F6D706C79
"""Any number that no other program of the database takes as an advisory lock."""
_LOCKED = "stayed locked by another program for {wait} s. Nothing was changed; try again later."
_FULL = "cannot grow, as the disk is full. Free some space; nothing was changed."
# By SQLite's name for the error, or PostgreSQL's code.
_MENDS = {
    "SQLITE_CORRUPT": "is damaged. Restore it from a backup.",
    "SQLITE_BUSY": _LOCKED,
    "SQLITE_CANTOPEN": "cannot be opened. Check that it is a file in a folder that you may use.",
    "SQLITE_READONLY": "cannot be written. Check its permissions and those of its folder.",
    "SQLITE_FULL": _FULL,
    "55P03": _LOCKED,
    "53100": _FULL,
    "25P03": "heard nothing from this program for {silence} s, and let others go on. Nothing was "
    "changed. Try again, and keep the computer awake.",
}


class UnavailableError(InputError):
    """The register cannot be used at present."""


def locate(location: Location) -> URL:
    """The register as given, else COMPLIANCE_DB, else compliance.db."""
    if isinstance(location, URL):
        return location
    given = os.fspath(location or os.environ.get("COMPLIANCE_DB") or "compliance.db")
    if "://" not in given and not given.startswith(("postgres:", "postgresql:")):
        return URL.create("sqlite", database=str(Path(given).expanduser()))
    try:
        url = make_url(given)
    except (ArgumentError, ValueError):
        url = None
    if url and url.get_backend_name() == "sqlite" and url.database:
        return URL.create("sqlite", database=url.database)
    if url and url.get_backend_name() in ("postgres", "postgresql") and given.count("@") < 2:
        return url.set(drivername="postgresql+psycopg")
    raise InputError(
        "The register must be a file's path, sqlite:///PATH or "
        "postgresql://USER:PASSWORD@HOST/NAME. In a password, write @ as %40."
    )


def file_of(url: URL) -> Path | None:
    return Path(url.database or "") if url.drivername == "sqlite" else None


def shown(url: URL) -> str:
    """With no password, nor any parameter, which might be one."""
    return str(
        file_of(url)
        or URL.create("postgresql", url.username, None, url.host, url.port, url.database)
    )


@contextmanager
def reading(location: Location) -> Iterator[Connection]:
    """A consistent view of the register."""
    with _current(locate(location), write=False) as connection:
        yield connection


@contextmanager
def writing(location: Location) -> Iterator[Connection]:
    """One writer at a time. Its changes are kept all together, or not at all."""
    with _current(locate(location), write=True) as connection:
        if connection.dialect.name == "sqlite":
            connection.exec_driver_sql(f"PRAGMA cache_spill = {_UNSPILLED_PAGES}")
        yield connection


@contextmanager
def writing_aside(url: URL) -> Iterator[Connection]:
    """For the transient table alone. It does not queue behind the register's one writer.

    PostgreSQL lets it write meanwhile. With SQLite it gives up almost at once.
    """
    with _current(url, write=True, aside=True) as connection:
        yield connection


@contextmanager
def _current(url: URL, *, write: bool, aside: bool = False) -> Iterator[Connection]:
    with existing(url, write=write, aside=aside) as (connection, revision):
        if revision != tables.REVISIONS[-1]:
            raise UnavailableError(
                f"{shown(url)} was made by an older version, and must be upgraded.",
                Mend("upgrade-register"),
            )
        yield connection


@contextmanager
def existing(
    url: URL, *, write: bool, foreign_keys: bool = True, aside: bool = False
) -> Iterator[tuple[Connection, str]]:
    """A register of this or an older version, with its revision."""
    missing = UnavailableError(f"There is no register at {shown(url)}.", Mend("make-register"))
    if (path := file_of(url)) and not path.exists():
        raise missing
    with transaction(url, write=write, foreign_keys=foreign_keys, aside=aside) as connection:
        if (revision := revision_of(connection, url)) is None:
            raise missing
        yield connection, revision


@contextmanager
def transaction(
    url: URL, *, write: bool, foreign_keys: bool = True, aside: bool = False
) -> Iterator[Connection]:
    options: Mapping[str, float | str | None]
    if path := file_of(url):
        # The driver's own transactions leave out reads and schema changes, so they begin here.
        target, options = (
            url.set(database=str(path.absolute())),
            {"timeout": _ASIDE_WAIT_S if aside else WAIT_S, "isolation_level": None},
        )
        opening = [
            f"PRAGMA foreign_keys = {foreign_keys}",
            "PRAGMA cache_size = -40000",  # kB, for long imports
            "BEGIN EXCLUSIVE" if aside else "BEGIN IMMEDIATE" if write else "BEGIN",
        ]
    else:
        # A writer sees all that was committed before it got the lock; a reader one moment.
        target, options = url, _client_settings()
        opening = [
            f"SET TRANSACTION ISOLATION LEVEL {'READ COMMITTED' if write else 'REPEATABLE READ'}",
            "; ".join(
                f"SET LOCAL {name} = '{value}'" for name, value in _server_settings().items()
            ),
            *([f"SELECT pg_advisory_xact_lock({_WRITERS_LOCK})"] if write and not aside else []),
        ]
    engine = _engine(target, tuple(options.items()))
    try:
        with engine.begin() as connection:
            for statement in opening:
                connection.exec_driver_sql(statement)
            with nullcontext() if path else _heartbeat(connection):
                yield connection
    except IntegrityError:
        raise
    except DBAPIError as error:
        raise _unavailable(error, url) from None


def _client_settings() -> dict[str, int | str | None]:
    """With these, the program does not wait for a server that has gone."""
    return {
        "client_encoding": "utf8",
        "connect_timeout": WAIT_S,
        "keepalives": 1,
        **{f"keepalives_{name}": value for name, value in _keepalives().items()},
        "tcp_user_timeout": SILENCE_S * 1000,
    }


def _server_settings() -> dict[str, int | str]:
    """With these, the server frees the locks of a client that has stopped or gone."""
    return {
        "lock_timeout": f"{WAIT_S}s",
        "idle_in_transaction_session_timeout": f"{SILENCE_S}s",
        **{f"tcp_keepalives_{name}": value for name, value in _keepalives().items()},
        "tcp_user_timeout": f"{SILENCE_S}s",
    }


def _keepalives() -> dict[str, int]:
    """Times are in seconds."""
    half_s = SILENCE_S // 2
    return {"idle": half_s, "interval": max(half_s // _PROBES, 1), "count": _PROBES}


@contextmanager
def _heartbeat(connection: Connection) -> Iterator[None]:
    """Tells the server that this program still runs, however long it computes between queries."""
    import psycopg  # only an office with PostgreSQL has it

    # Unlike SQLAlchemy's connection, the driver's may be shared by threads.
    driver = connection.connection.driver_connection
    assert driver is not None
    done = threading.Event()
    failures: list[psycopg.Error] = []

    def beat() -> None:
        try:
            while not done.wait(SILENCE_S / 8):
                driver.execute("SELECT 1", prepare=False)
        except psycopg.Error as error:
            failures.append(error)

    thread = threading.Thread(target=beat, name="register heartbeat", daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
    if failures:
        # The transaction is aborted, and a commit would undo it without a word.
        if driver.closed:
            connection.invalidate()
        raise DBAPIError(None, None, failures[0], connection_invalidated=driver.closed)


@lru_cache(maxsize=16)
def _engine(url: URL, options: tuple[tuple[str, object], ...]) -> Engine:
    """It keeps its compiled statements, but no connection."""
    try:
        return create_engine(url, connect_args=dict(options), poolclass=NullPool)
    except ImportError:
        raise InputError(
            'PostgreSQL needs its driver. In the program\'s folder, run: pip install ".[postgres]"'
        ) from None


def _unavailable(error: DBAPIError, url: URL) -> UnavailableError:
    """The driver's error in a user's words, and without the password."""
    code = getattr(error.orig, "sqlstate", None) or "_".join(
        getattr(error.orig, "sqlite_errorname", "").split("_")[:2]
    )
    if code == "SQLITE_NOTADB":
        return UnavailableError(f"{shown(url)} is not a register.", Mend("name-register"))
    if code in _MENDS:
        matter = _MENDS[code].format(wait=WAIT_S, silence=SILENCE_S)
        return UnavailableError(f"{shown(url)} {matter}")
    if error.connection_invalidated:
        return UnavailableError(
            f"{shown(url)} lost its connection. The step was done whole or not at all.",
            Mend("read-trail"),
        )
    told = re.sub(r"\s+", " ", str(error.orig)).strip().rstrip(".")
    for secret in filter(None, (url.password, *url.normalized_query.get("password", ()))):
        told = told.replace(secret, "***")
    return UnavailableError(f"{shown(url)} cannot be used: {told}. Nothing was changed.")


def require_utf8(connection: Connection, url: URL) -> None:
    """Refuses a PostgreSQL database that could not hold every name. SQLite always can."""
    if not file_of(url) and (found := connection.scalar(text("SHOW server_encoding"))) != "UTF8":
        raise InputError(
            f"{shown(url)} has the encoding {found}, but a register needs UTF-8 for the names of "
            "all countries' stations. Make another database with: CREATE DATABASE name ENCODING "
            "'UTF8' LC_COLLATE 'C' LC_CTYPE 'C' TEMPLATE template0. Nothing was changed.",
            Mend("name-register"),
        )


def revision_of(connection: Connection, url: URL) -> str | None:
    """None for a database with no tables. A newer register or a foreign database is refused."""
    names = inspect(connection).get_table_names()
    if not names:
        return None
    revision = None
    if "alembic_version" in names:
        revision = connection.scalar(text("SELECT version_num FROM alembic_version"))
    if revision in tables.REVISIONS:
        return str(revision)
    if revision and (
        str(revision).startswith("compliance_") or {"counters", "history", "stations"} <= set(names)
    ):
        raise UnavailableError(
            f"{shown(url)} was made by a newer version of this program. Install that one."
        )
    raise UnavailableError(f"{shown(url)} is another program's database.", Mend("name-register"))
