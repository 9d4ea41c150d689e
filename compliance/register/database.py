"""Opens a register for one transaction, and refuses anything that is not one."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path

from sqlalchemy import URL, Connection, Engine, NullPool, create_engine, inspect, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError, IntegrityError

from compliance.errors import InputError
from compliance.register import tables

Location = str | os.PathLike[str] | URL | None

WAIT_S = 30
_WRITERS_LOCK = 0x636F6D706C79
"""Any number that no other program of the database takes as an advisory lock."""
_LOCKED = "stayed locked by another program for {wait} s. Nothing was changed; try again later."
_FULL = "cannot grow, as the disk is full. Free some space; nothing was changed."
# By SQLite's name for the error, or PostgreSQL's code.
_MENDS = {
    "SQLITE_NOTADB": "is not a register. Name another file with --db.",
    "SQLITE_CORRUPT": "is damaged. Restore it from a backup.",
    "SQLITE_BUSY": _LOCKED,
    "SQLITE_CANTOPEN": "cannot be opened. Check that it is a file in a folder that you may use.",
    "SQLITE_READONLY": "cannot be written. Check its permissions and those of its folder.",
    "SQLITE_FULL": _FULL,
    "55P03": _LOCKED,
    "53100": _FULL,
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
        yield connection


@contextmanager
def _current(url: URL, *, write: bool) -> Iterator[Connection]:
    with existing(url, write=write) as (connection, revision):
        if revision != tables.REVISIONS[-1]:
            raise UnavailableError(
                f"{shown(url)} was made by an older version. Run: compliance upgrade"
            )
        yield connection


@contextmanager
def existing(
    url: URL, *, write: bool, foreign_keys: bool = True
) -> Iterator[tuple[Connection, str]]:
    """A register of this or an older version, with its revision."""
    missing = UnavailableError(
        f"There is no register at {shown(url)}. Make one with: compliance init. "
        "Or name yours with --db or COMPLIANCE_DB."
    )
    if (path := file_of(url)) and not path.exists():
        raise missing
    with transaction(url, write=write, foreign_keys=foreign_keys) as connection:
        if (revision := revision_of(connection, url)) is None:
            raise missing
        yield connection, revision


@contextmanager
def transaction(url: URL, *, write: bool, foreign_keys: bool = True) -> Iterator[Connection]:
    if path := file_of(url):
        # The driver's own transactions leave out reads and schema changes, so they begin here.
        target, options = (
            url.set(database=str(path.absolute())),
            {"timeout": WAIT_S, "isolation_level": None},
        )
        opening = [
            f"PRAGMA foreign_keys = {foreign_keys}",
            "PRAGMA cache_size = -40000",  # kB, for long imports
            "BEGIN IMMEDIATE" if write else "BEGIN",
        ]
    else:
        # A writer sees all that was committed before it got the lock; a reader one moment.
        target, options = url, {"connect_timeout": WAIT_S}
        opening = [
            f"SET TRANSACTION ISOLATION LEVEL {'READ COMMITTED' if write else 'REPEATABLE READ'}",
            f"SET LOCAL lock_timeout = '{WAIT_S}s'",
            *([f"SELECT pg_advisory_xact_lock({_WRITERS_LOCK})"] if write else []),
        ]
    engine = _engine(target, tuple(options.items()))
    try:
        with engine.begin() as connection:
            for statement in opening:
                connection.exec_driver_sql(statement)
            yield connection
    except IntegrityError:
        raise
    except DBAPIError as error:
        raise UnavailableError(f"{shown(url)} {_mend(error, url)}") from None


@lru_cache(maxsize=16)
def _engine(url: URL, options: tuple[tuple[str, object], ...]) -> Engine:
    """It keeps its compiled statements, but no connection."""
    try:
        return create_engine(url, connect_args=dict(options), poolclass=NullPool)
    except ImportError:
        raise InputError(
            'PostgreSQL needs its driver. In the program\'s folder, run: pip install ".[postgres]"'
        ) from None


def _mend(error: DBAPIError, url: URL) -> str:
    code = getattr(error.orig, "sqlstate", None) or "_".join(
        getattr(error.orig, "sqlite_errorname", "").split("_")[:2]
    )
    if code in _MENDS:
        return _MENDS[code].format(wait=WAIT_S)
    if error.connection_invalidated:
        return (
            "lost its connection. The step was done whole or not at all; compliance log shows "
            "which."
        )
    told = re.sub(r"\s+", " ", str(error.orig)).strip().rstrip(".")
    for secret in filter(None, (url.password, *url.normalized_query.get("password", ()))):
        told = told.replace(secret, "***")
    return f"cannot be used: {told}. Nothing was changed."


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
    raise UnavailableError(f"{shown(url)} is another program's database. Name another with --db.")
