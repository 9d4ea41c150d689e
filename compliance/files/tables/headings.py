"""Checks that a column's own heading agrees with the field that the user takes it for."""

import re
from collections.abc import Sequence

from compliance.errors import InputError
from compliance.files.values.vocabulary import meaning_of, tokens
from compliance.notes import Mend, Note

_UNIT = re.compile(r"db\w*|[kmun]?[vw]|[kmg]?hz|[kcn]?m|mi|miles?|ft|rad|radians?|m?s|min")
_SPELT_OUT = {"watt": "w", "watts": "w", "kilowatt": "kw", "kilowatts": "kw", "dbu": "dbuvm"}


def check_heading(place: str, heading: str, name: str, alike: Sequence[str]) -> list[Note]:
    """Refuses another unit or hemisphere, and notes other words in brackets.

    `alike` are the names of the same quantity in each unit that is read.
    """
    signed = name.endswith(("latitude", "longitude"))
    if signed and any(meaning_of(word, "south", "west") for word in _words(heading)):
        raise InputError(
            f'{place}: "{heading}" names a hemisphere, but {name} counts north and east. Put the '
            f"hemisphere or a minus sign in each cell, and head the column {name}."
        )
    unit = _unit(heading)
    if unit not in ("", _unit(name)) and not (unit == "db" and "_db" in name):
        fitting = [other for other in alike if _unit(other) == unit]
        raise InputError(
            f'{place}: "{heading}" names another unit than {name}. Give the figures in the unit of '
            f"{name}, and head the column so.",
            *(Mend("name-column", f"{other}={heading}") for other in fitting),
        )
    strange = [
        word
        for word in _words(" ".join(re.findall(r"[(\[].*[)\]]|\b[x×] ?\d+", heading)))
        if word not in _words(name)
        and not _UNIT.fullmatch(word)
        and not meaning_of(word, "degrees", *("north", "east") * signed)
    ]
    text = f'"{heading}" is read as {name}, with no regard to "{" ".join(strange)}".'
    return [Note("heading-guessed", text)] if strange else []


def _words(text: str) -> list[str]:
    return [_SPELT_OUT.get(word, word) for word in tokens(re.sub("[µμ]", "u", text))]


def _unit(text: str) -> str:
    return "".join(filter(_UNIT.fullmatch, _words(text)))
