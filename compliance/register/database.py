"""Opens a register for one transaction, and refuses anything that is not one."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import URL, Connection, NullPool, create_engine, inspect, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError, IntegrityError

from compliance.errors import InputError
from compliance.register.tables import REVISION

Location = str | os.PathLike[str] | None

_WAIT_S = 30
_MENDS = {
    "SQLITE_NOTADB": "is not a register. Name another file with --db.",
    "SQLITE_CORRUPT": "is damaged. Restore it from a backup.",
    "SQLITE_BUSY": f"stayed locked by another program for {_WAIT_S} s. Try again later.",
    "SQLITE_CANTOPEN": "cannot be opened. Check that it is a file in a folder that you may use.",
    "SQLITE_READONLY": "cannot be written. Check its permissions and those of its folder.",
    "SQLITE_FULL": "cannot grow, as the disk is full. Free some space; nothing was changed.",
}


def locate(location: Location) -> Path:
    """The register's file: as given, else COMPLIANCE_DB, else compliance.db."""
    given = os.fspath(location or os.environ.get("COMPLIANCE_DB") or "compliance.db")
    if "://" not in given:
        return Path(given).expanduser()
    try:
        url = make_url(given)
    except (ArgumentError, ValueError):
        url = None
    if url is None or url.get_backend_name() != "sqlite" or not url.database:
        raise InputError("The register must be an SQLite file. Give its path, or sqlite:///PATH.")
    return Path(url.database)


@contextmanager
def reading(location: Location) -> Iterator[Connection]:
    """A consistent view of the register."""
    with _register(locate(location), write=False) as connection:
        yield connection


@contextmanager
def writing(location: Location) -> Iterator[Connection]:
    """One writer at a time. Its changes are kept all together, or not at all."""
    with _register(locate(location), write=True) as connection:
        yield connection


@contextmanager
def _register(path: Path, *, write: bool) -> Iterator[Connection]:
    missing = InputError(
        f"There is no register at {path}. Make one with: compliance init. "
        "Or name yours with --db or COMPLIANCE_DB."
    )
    if not path.exists():
        raise missing
    with transaction(path, write=write) as connection:
        if is_blank(connection, path):
            raise missing
        yield connection


@contextmanager
def transaction(path: Path, *, write: bool) -> Iterator[Connection]:
    # The driver's own transactions leave out reads and schema changes, so begin them here.
    engine = create_engine(
        URL.create("sqlite", database=str(path.absolute())),
        connect_args={"timeout": _WAIT_S, "isolation_level": None},
        poolclass=NullPool,
    )
    try:
        with engine.begin() as connection:
            connection.exec_driver_sql("PRAGMA foreign_keys = ON")
            connection.exec_driver_sql("PRAGMA cache_size = -40000")  # kB, for long imports
            connection.exec_driver_sql("BEGIN IMMEDIATE" if write else "BEGIN")
            yield connection
    except IntegrityError:
        raise
    except DBAPIError as error:
        code = "_".join(getattr(error.orig, "sqlite_errorname", "").split("_")[:2])
        mend = _MENDS.get(code, f"cannot be used: {error.orig}. Nothing was changed.")
        raise InputError(f"{path} {mend}") from error


def is_blank(connection: Connection, path: Path) -> bool:
    """True for a database with no tables, false for a register; anything else is refused."""
    names = inspect(connection).get_table_names()
    if not names:
        return True
    revision = None
    if "alembic_version" in names:
        revision = connection.scalar(text("SELECT version_num FROM alembic_version"))
    if revision == REVISION:
        return False
    if str(revision).startswith("compliance_"):
        raise InputError(f"{path} was made by a newer version of this program. Install that one.")
    raise InputError(f"{path} is another program's database. Name another file with --db.")
