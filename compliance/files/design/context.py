"""Checks what stands around a pattern's figures: the angles' headings, other columns and remarks.

Any of them may give the figures another meaning, so none is passed over in silence.
"""

import re
from collections.abc import Iterable, Iterator, Mapping

from compliance.errors import InputError
from compliance.files.design.scales import Scale, bare_words, distance_named, has_unit, words_of
from compliance.files.values.vocabulary import meaning_of, tokens
from compliance.notes import Mend, Note

_ROLES = ("azimuth", "elevation", "theta", "phi")
_UP = {"above", "over", "horizon", "vertical", "take", "off", "takeoff"}
# The words and the meanings that agree with how each angle is read.
_AGREEING = {
    "azimuth": ({"horizontal"}, ("clockwise", "north")),
    "phi": ({"x", "axis"}, ("anticlockwise",)),
    "elevation": (_UP, ()),
    "theta": (set[str](), ()),
}
_COUNTED = {
    "azimuth": "clockwise from true north",
    "phi": "anticlockwise from the model's x axis",
    "elevation": "up from the horizon",
    "theta": "down from the zenith",
}
_REFERENCES = {"dbi": "dbi", "isotropic": "dbi", "dbd": "dbd"}
_TELLING = {"dbi", "dbd", "db", "mv", "uv", "dbuv", "magnetic", "radians", "rad", "attenuation"}
_VALUES = Mend("name-pattern-values", "KIND")


def check_angle(place: str, heading: str, roles: list[str], *, corner: bool) -> None:
    """Every word of an angle's heading must be understood. A `corner` names the figures too."""
    text = re.sub(r"\b0°? ?(?:[-–…]|\.\.+|to) ?(?:360|359|90)\b|\b0°? ?=", " ", heading)
    role = roles[-1] if "phi" not in roles else "phi"
    agreeing, meanings = _AGREEING[role]
    strange = [
        word
        for word in (bare_words(text) if corner else words_of(text))
        if word not in {"from", "von", "the", *agreeing}
        and not meaning_of(word, *_ROLES, "degrees", "pattern_angle", *meanings)
    ]
    if strange:
        raise InputError(
            f'{place}: "{min(strange)}" in "{heading}" is not understood, and may change the '
            f"angles. Give them in degrees, {_COUNTED[role]}, and head the column {role}_deg."
        )


def check_side_columns(
    place: str, columns: Iterable[tuple[str, set[str]]], read_as: str, scale: Scale, *, told: bool
) -> Iterator[Note]:
    """`columns` are the headings and the cells of those that are not read."""
    for heading, cells in columns:
        words = tokens(heading)
        if any(meaning_of(w, *_ROLES, "pattern_angle") for w in words) and "phase" not in words:
            raise InputError(
                f'{place}: "{heading}" holds angles too, and would not be read. Keep one column of '
                "azimuths and one of elevations, headed azimuth_deg and elevation_deg, with each "
                "direction in a row of its own."
            )
        if has_unit(heading):  # a part of the total, or the same in another unit
            continue
        in_cells = set().union(*map(words_of, cells))
        is_unit = any(meaning_of(w, "unit") for w in words) or in_cells & _TELLING
        if is_unit and in_cells <= words_of(read_as):
            continue
        bears_on_field = scale.name.startswith("fields") and any(
            word in ("kw", "w") or meaning_of(word, "pattern_power", "pattern_distance")
            for word in (*words, *in_cells)
        )
        if (is_unit or bears_on_field) and not told:
            raise InputError(
                f'{place}: "{heading}" would not be read, but may change what the figures are. Put '
                f'what it says in the heading "{read_as}", and remove the column.',
                _VALUES,
            )
        yield Note("column-unread", f'"{heading}" is not read, and has no effect on the pattern.')


def check_remarks(
    place: str, remarks: Mapping[int, str], read_as: str, scale: Scale, *, settled: bool
) -> Iterator[Note]:
    """Refuses a remark that contradicts the heading, and notes one that may.

    The reading is `settled` if the user has named it, or the heading is the manual's own.
    """
    own = words_of(read_as)
    for number, line in remarks.items():
        words = words_of(line)
        references = {_REFERENCES[word] for word in words & _REFERENCES.keys()}
        contradicts = (
            distance_named(line) and not distance_named(read_as)
            if scale.name.startswith("fields")
            else scale.offset_db is not None and references and not references & own
        )
        if contradicts and not settled:
            raise InputError(
                f'{place}, row {number}: "{line[:80]}" does not agree with "{read_as}", which '
                f"means {scale.name}. Say in the heading what the figures are.",
                _VALUES,
            )
        if (
            contradicts
            or (words & _TELLING) - own
            or re.search(r"(?i)from (east|south|west)", line)
        ):
            text = f'The remark "{line[:80]}" is not read. The figures count as {scale.name}.'
            yield Note("remark-unread", text)


def refuse_anticlockwise(place: str, remarks: Mapping[int, str]) -> None:
    """For a file whose azimuths are read clockwise."""
    for number, line in remarks.items():
        if re.search(r"(?i)(anti|counter)\W?clock|gegen.{0,5}uhrzeiger", line) or any(
            (len(word) > 7 and meaning_of(word, "anticlockwise")) or word == "ccw"
            for word in tokens(line)
        ):
            raise InputError(
                f'{place}, row {number}: "{line[:80]}" says that angles run anticlockwise. Give '
                "azimuths clockwise from true north, and remove the remark."
            )
