"""Makes, copies and upgrades a register, by running the migrations."""

import uuid
from collections.abc import Callable
from pathlib import Path

from alembic import command
from alembic.config import Config
from sqlalchemy import JSON, Connection, Double, Float, LargeBinary, MetaData, insert, select, text

from compliance.errors import InputError
from compliance.model.administrations import administrations
from compliance.model.trail import NO_ENTRY
from compliance.notes import Mend
from compliance.register import tables
from compliance.register.database import (
    Location,
    existing,
    file_of,
    locate,
    require_utf8,
    revision_of,
    shown,
    transaction,
)
from compliance.resources import bundled

_ROWS_AT_A_TIME = 2000


def create_register(location: Location) -> bool:
    """Whether it had to be made. An existing register is left as it is."""
    url = locate(location)
    if path := file_of(url):
        path.parent.mkdir(parents=True, exist_ok=True)
    with transaction(url, write=True) as connection:
        if revision_of(connection, url):
            return False
        require_utf8(connection, url)
        command.upgrade(alembic_config(connection), "head")
        _add_administrations(connection)
        connection.execute(
            insert(tables.counters), {"id": 1, "last_station": 0, "last_entry": 0, "head": NO_ENTRY}
        )
    return True


def _add_administrations(connection: Connection) -> None:
    """Those that this version knows and the register does not."""
    held = set(connection.scalars(select(tables.administrations.c.symbol)))
    known = administrations().values()
    if rows := [{"symbol": a.symbol, "name": a.name} for a in known if a.symbol not in held]:
        connection.execute(insert(tables.administrations), rows)


def back_up(location: Location, file: Path) -> str:
    """Copies the register, as it is at one moment, to a new file. Returns the trail's head."""
    with existing(locate(location), write=False) as (source, revision):
        return _copy_to_file(source, revision, file)


def restore(file: Path, location: Location) -> str:
    """Into a register that is missing or has never been used. Returns the trail's head."""
    url = locate(location)
    if not file.is_file():
        raise InputError(f"{file} does not exist.", Mend("name-backup"))
    with existing(locate(file), write=False) as (source, revision):
        if (path := file_of(url)) and not path.exists():
            return _copy_to_file(source, revision, path)
        if path and path.samefile(file):
            raise InputError(f"{file} is the register itself.", Mend("name-new-register"))
        with transaction(url, write=True) as target:
            require_utf8(target, url)
            if revision_of(target, url):
                if target.scalar(text("SELECT count(*) FROM history")):
                    raise InputError(
                        f"{shown(url)} is in use, and is never overwritten.",
                        Mend("name-new-register"),
                    )
                _reflected(target).drop_all(target)
            return _copy(source, revision, target)


def is_up_to_date(location: Location) -> bool:
    with existing(locate(location), write=False) as (_, revision):
        return revision == tables.REVISIONS[-1]


def upgrade(
    location: Location, backup: Path | None, complete: Callable[[Connection, str], None]
) -> Path | None:
    """The backup that it made first; None if the register is up to date.

    `complete` is given the former revision, and computes what the new tables must hold.
    """
    url = locate(location)
    # SQLite alters a table by making it anew, which its keys must not stop.
    with existing(url, write=True, foreign_keys=False) as (connection, revision):
        if revision == tables.REVISIONS[-1]:
            return None
        usual = file_of(url) or Path(url.database or "register")
        backup = backup or usual.with_name(f"{usual.stem}.{revision}.backup.db")
        _copy_to_file(connection, revision, backup)
        command.upgrade(alembic_config(connection), "head")
        _add_administrations(connection)
        complete(connection, revision)
    return backup


def _copy_to_file(source: Connection, revision: str, file: Path) -> str:
    if file.exists() or not file.parent.is_dir():
        raise InputError(f"{file} exists, or its folder does not. Name a new file in a folder.")
    draft = file.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with transaction(locate(draft), write=True) as target:
            head = _copy(source, revision, target)
        draft.rename(file)
    finally:
        draft.unlink(missing_ok=True)
    return head


def _copy(source: Connection, revision: str, target: Connection) -> str:
    """The tables are read from the databases, as those of an older version are not `tables`."""
    command.upgrade(alembic_config(target), revision)
    originals = _reflected(source).tables
    for table in _reflected(target).sorted_tables:
        if table.name not in ("alembic_version", tables.transient.name):
            holds_files = any(isinstance(column.type, LargeBinary) for column in table.columns)
            at_a_time = 1 if holds_files else _ROWS_AT_A_TIME
            query = select(originals[table.name]).execution_options(yield_per=at_a_time)
            for rows in source.execute(query).mappings().partitions():
                target.execute(insert(table), [dict(row) for row in rows])
    return str(target.scalar(text("SELECT head FROM counters")))


def _reflected(connection: Connection) -> MetaData:
    found = MetaData()
    found.reflect(connection)
    for column in (c for table in found.tables.values() for c in table.columns):
        if isinstance(column.type, JSON):
            column.type = JSON(none_as_null=True)
        elif isinstance(column.type, Float):
            column.type = Double()
    return found


def alembic_config(connection: Connection) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(bundled("migrations")).replace("%", "%%"))
    return config
