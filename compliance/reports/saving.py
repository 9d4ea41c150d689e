"""Writes a file whole or not at all."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from compliance.errors import InputError


def check_target(path: Path, *suffixes: str) -> None:
    """Refuses a path that cannot, or should not, be replaced."""
    if path.suffix.lower() not in suffixes or path.is_dir():
        raise InputError(f"{path}: name a file that ends in {' or '.join(suffixes)}.")
    if not path.parent.is_dir():
        raise InputError(f"The folder {path.parent} does not exist. Make it, or name another.")
    if not path.exists():
        return
    # Only Windows stops the replacing of an open file. Elsewhere these marks give it away.
    for mark in (f"~${path.name}", f".~lock.{path.name}#"):
        if path.with_name(mark).exists():
            raise InputError(
                f"{path} is open in a spreadsheet program. Close it, or name another file. "
                f"If it is not open, delete {mark} beside it."
            )
    if not os.access(path, os.W_OK):
        raise InputError(f"{path} is read-only. Name another file.")


def save(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A draft to write to, which takes the path's place once all has gone well."""
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except PermissionError:
        raise InputError(
            f"{path} cannot be written. If it is open in Excel, close it; else name a file in a "
            "folder that you may write to."
        ) from None
    except OSError as error:
        raise InputError(
            f"{path} cannot be written: {error.strerror}. Name another place."
        ) from None
    finally:
        if draft.exists():
            draft.unlink()
