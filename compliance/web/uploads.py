"""Gives an upload to the readers, which take files."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from compliance.errors import InputError
from compliance.model.base import clean


@contextmanager
def as_file(upload: tuple[str, bytes]) -> Iterator[Path]:
    """Alone in a folder of its own, which no message names."""
    name = re.sub(r"[^\w .-]", "_", clean(upload[0]))[-60:].strip(". ") or "upload"
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, name)).write_bytes(upload[1])
        try:
            yield path
        except InputError as error:
            raise InputError(str(error).replace(str(path), name), *error.mends) from None
