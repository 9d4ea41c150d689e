"""Reads a file's bytes within a limit, and decodes text as editors save it."""

import codecs
from pathlib import Path

from compliance.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, *, limit_mb: int, what: str) -> bytes:
    """The file's content. `what` names the kind of file, as in "a plan"."""
    limit = limit_mb * 1_000_000
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Name a file that holds {what}.")
        with path.open("rb") as file:
            content = b"" if path.stat().st_size > limit else file.read(limit + 1)
            if max(len(content), path.stat().st_size) > limit:
                raise InputError(f"{path} is larger than the limit of {limit_mb} MB for {what}.")
            return content
    except FileNotFoundError:
        raise InputError(f"{path} does not exist. Check the name and the folder.") from None
    except OSError as error:
        raise InputError(
            f"{path} cannot be read: {error.strerror}. Check its permissions, and close any "
            "program that holds it."
        ) from None


def marked_encoding(content: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) / 4 > 2 * start[1 - offset :: 2].count(0):
            return encoding
    return None


def decode(content: bytes, *, place: str) -> str:
    """Text in the marked encoding, else UTF-8, else the Windows code page of western Europe."""
    marked = marked_encoding(content)
    for encoding in [marked] if marked else ["utf-8", "cp1252"]:
        try:
            return content.decode(encoding)
        except UnicodeDecodeError:
            continue
    raise InputError(f"{place} is not readable as text. Save it as UTF-8.")
