"""The words of data/vocabulary.toml, and the form in which words are compared."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from typing import Any

from compliance.resources import bundled

_WORD = re.compile(r"[^\W_]+")
_E_OF_AN_UMLAUT = re.compile("e(?<=[aou]e)(?=[a-z])")


@cache
def vocabulary() -> dict[str, Any]:
    return tomllib.loads(bundled("data", "vocabulary.toml").read_text(encoding="utf-8"))


def with_degree_signs(text: str) -> str:
    """Keyboards offer º and ˚ for °. In an abbreviation, as Nº or N.º, the º is a letter."""
    return re.sub(r"(?<![^\W\d_])(?<!\.)º|˚", "°", text)


def tokens(text: str) -> list[str]:
    """The words of a text, without case or accents. Länge, Laenge and LANGE come out alike."""
    if not text.isascii():
        parted = unicodedata.normalize("NFKD", with_degree_signs(text))
        text = "".join(c for c in parted if not unicodedata.combining(c))
    return _WORD.findall(_E_OF_AN_UMLAUT.sub("", text.casefold()))


@lru_cache(maxsize=8192)
def folded(text: str) -> str:
    """The words run together. A tick has none, and says yes."""
    return "yes" if text.strip() in vocabulary()["words"]["tick"] else "".join(tokens(text))


@cache
def words(meaning: str) -> frozenset[str]:
    return frozenset(map(folded, vocabulary()["words"][meaning]))


def meaning_of(text: str, *meanings: str) -> str | None:
    """The first of the meanings that the text has."""
    word = folded(text)
    for meaning in meanings:
        if word in words(meaning):
            return meaning
    return None
