"""Reads a file's bytes within a limit, and decodes text as editors save it."""

import codecs
import hashlib
import re
import string
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import BinaryIO

from compliance.errors import InputError
from compliance.notes import Mend

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY_BYTES = re.compile("[\udc80-\udcff]")
# Letters, and whatever else Windows-1252 holds but the signs that stand in and beside words.
_WORDS = re.compile(r"[^\x00-@\[-`{-\x7f\xa0°ºª´’‘“”„«»–—…µ©®§·×±€²]+")
_ALPHABETS = [
    set(string.ascii_lowercase + letters)
    for letters in (
        "äöüßé",  # German
        "àâæçéèêëîïôœùûüÿ",  # French
        "áéíñóúü",  # Spanish
        "àçéèíïóòúüìù",  # Catalan and Italian
        "áàâãçéêíóôõú",  # Portuguese
        "åäæöøé",  # Nordic
        "áæðéíóúýþöø",  # Icelandic and Faroese
    )
]


def read_bytes(path: Path, *, limit_mb: int, what: str) -> bytes:
    """The file's content. `what` names the kind of file, as in "a plan"."""
    limit = limit_mb * 1_000_000
    with opened(path, what=what) as file:
        content = b"" if path.stat().st_size > limit else file.read(limit + 1)
        if max(len(content), path.stat().st_size) > limit:
            raise InputError(f"{path} is larger than the limit of {limit_mb} MB for {what}.")
        return content


def checksum(path: Path, *, what: str) -> str:
    """SHA-256."""
    digest = hashlib.sha256()
    with opened(path, what=what) as file:
        while block := file.read(2**20):
            digest.update(block)
    return digest.hexdigest()


@contextmanager
def opened(path: Path, *, what: str) -> Iterator[BinaryIO]:
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Name a file that holds {what}.")
        with path.open("rb") as file:
            yield file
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
    encoding = usual_encoding(content, place=place)
    if encoding is None:
        raise InputError(f"{place} is in an encoding that cannot be told. Save it as UTF-8.")
    return decode_as(content, encoding, place=place, advice="Save it as UTF-8.")


def usual_encoding(content: bytes, *, place: str) -> str | None:
    """None for text that is neither Unicode nor western European."""
    if marked := marked_encoding(content):
        return marked
    text = content.decode("utf-8", "surrogateescape")
    if text.isascii() or not (stray := _STRAY_BYTES.search(text)):
        return "utf-8"
    strays = len(_STRAY_BYTES.findall(text))
    # Pairs of bytes in the East Asian code pages are often valid UTF-8 by chance, but seldom
    # Latin letters.
    if len(re.findall("[\xc0-\u017f]", text)) >= strays:
        line = text.count("\n", 0, stray.start()) + 1
        raise InputError(
            f"{place}, line {line}: the file is UTF-8, but a character here is in another "
            "encoding. Type it again, and save the file as UTF-8."
        )
    return "cp1252" if _is_western(foreign_lines(content).decode("cp1252", "replace")) else None


def decode_as(
    content: bytes, encoding: str, *, place: str, advice: str, mends: Sequence[Mend] = ()
) -> str:
    try:
        return content.decode(encoding).removeprefix("\ufeff")
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        text = f"{place}, line {line}: this is not {encoding} text. {advice}"
        raise InputError(text, *mends) from None
    except LookupError:
        raise InputError(
            f'The encoding "{encoding}" is not known. Write utf-8, cp1250, cp1251 or the like.'
        ) from None


def foreign_lines(content: bytes) -> bytes:
    """A sample of the lines that hold anything but ASCII."""
    return b"\n".join(islice((line for line in content.splitlines() if not line.isascii()), 2000))


def _is_western(text: str) -> bool:
    """Whether nearly every word with an accent could be a word of one western language."""
    words = {word for word in _WORDS.findall(text) if not word.isascii() and len(word) > 1}
    odd = [
        word
        for word in words
        if re.search("[^a-zA-Z]{3}|[a-z][\xc0-\xde][a-z]|^[^a-zA-Z]+$", word)
        or not any(set(word.lower()) <= alphabet for alphabet in _ALPHABETS)
    ]
    return len(odd) <= len(words) / 10
