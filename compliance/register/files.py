"""Stores whole files, each once, under its SHA-256."""

import hashlib

from sqlalchemy import Connection, LargeBinary, cast, insert, select, update

from compliance.errors import InputError
from compliance.notes import Mend
from compliance.register import tables

_FILES = tables.files


def save_file(connection: Connection, content: bytes) -> str:
    """Returns the SHA-256 by which to load it. A stored copy that was altered is replaced."""
    sha256 = hashlib.sha256(content).hexdigest()
    held = _FILES.c.sha256 == sha256
    if connection.scalar(select(_FILES.c.sha256).where(held)) is None:
        connection.execute(insert(_FILES), {"sha256": sha256, "content": content})
    elif not has_file(connection, sha256):
        connection.execute(update(_FILES).where(held), {"content": content})
    return sha256


def load_file(connection: Connection, sha256: str) -> bytes:
    """Refuses a file that is no longer as it was saved."""
    if (content := _intact_content(connection, sha256)) is None:
        raise InputError(
            f"The stored file with the SHA-256 {sha256} was altered or removed.",
            Mend("verify-register"),
        )
    return content


def has_file(connection: Connection, sha256: str) -> bool:
    """Whether it is there, and as it was saved."""
    return _intact_content(connection, sha256) is not None


def _intact_content(connection: Connection, sha256: str) -> bytes | None:
    # SQLite lets an edit put text there.
    content = connection.scalar(
        select(cast(_FILES.c.content, LargeBinary)).where(_FILES.c.sha256 == sha256)
    )
    is_intact = isinstance(content, bytes) and hashlib.sha256(content).hexdigest() == sha256
    return content if is_intact else None
