"""Checks what stands around a pattern's figures: the angles' headings, other columns and remarks.

Any of them may give the figures another meaning, so none is passed over in silence.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping

from compliance.errors import InputError
from compliance.files.design.scales import (
    Scale,
    bare_words,
    distance_named,
    has_unit,
    power_named,
    words_of,
)
from compliance.files.remarks import unread_remarks
from compliance.files.values.vocabulary import meaning_of, tokens
from compliance.model.wording import some
from compliance.notes import Mend, Note

_ROLES = ("azimuth", "elevation", "theta", "phi")
_UP = {"above", "over", "horizon", "vertical", "take", "off", "takeoff"}
# The words and the meanings that agree with how each angle is read.
_AGREEING = {
    "azimuth": ({"horizontal", "tn", "geographic"}, ("clockwise", "north")),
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
# A range, a zero, or a sense of rotation that is the usual one.
_USUAL = re.compile(
    r"\b0°? ?(?:[-–…]|\.\.+|to) ?(?:360|359|90)\b|\b0°? ?=|= ?0\b"
    r"|\be(?:ast)? of (?=n|true)|\be(?:ast)? ?= ?90|\b90°? ?= ?e(?:ast)?\b",
    re.IGNORECASE,
)
_PARTS = {"vertical", "vert", "ver", "hori", "horiz", "hor", "h", "major", "minor"}
"""Of a total gain."""
_REFERENCES = {"dbi": "dbi", "isotropic": "dbi", "dbd": "dbd"}
_TELLING = {"dbi", "dbd", "db", "mv", "uv", "dbuv", "magnetic", "radians", "rad", "attenuation"}
_VALUES = Mend("name-pattern-values", "KIND")


def check_angle(place: str, heading: str, roles: list[str], *, corner: bool) -> None:
    """Every word of an angle's heading must be understood. A `corner` names the figures too."""
    text = _USUAL.sub(" ", heading)
    role = roles[-1] if "phi" not in roles else "phi"
    agreeing, meanings = _AGREEING[role]
    strange = [
        word
        for word in (bare_words(text) if corner else tokens(text))
        if word not in {"from", "von", "the", "re", "to", *agreeing}
        and not meaning_of(word, *_ROLES, "degrees", "pattern_angle", "pattern_filler", *meanings)
    ]
    if strange:
        raise InputError(
            f'{place}: "{min(strange)}" in "{heading}" may change how the angles are counted. If '
            f"they are degrees, {_COUNTED[role]}, head the column {role}_deg. If not, convert "
            "them first."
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
        if has_unit(heading) and bare_words(heading) <= _PARTS:  # or the same in another unit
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
        held = some(sorted(cell[:80] for cell in cells))
        text = f'"{heading}" is not read, and has no effect on the pattern. It holds {held}.'
        yield Note("column-unread", text)


def check_remarks(place: str, remarks: Mapping[int, str], read_as: str, scale: Scale) -> None:
    """Refuses a remark that names another power, distance or reference than the heading."""
    for number, line in remarks.items():
        if scale.power_assumed and (power := power_named(line)):
            raise InputError(
                f'{place}, row {number}: "{read_as}" names no power, but the file speaks of '
                f"{power}. Put the power of these fields in the heading.",
                Mend("name-pattern-values", f"{read_as} for {power}"),
            )
        references = {_REFERENCES[word] for word in words_of(line) & _REFERENCES.keys()}
        if (
            distance_named(line) and not distance_named(read_as)
            if scale.name.startswith("fields")
            else scale.offset_db is not None
            and references
            and not any(word in scale.name.lower() for word in references)
        ):
            raise InputError(
                f'{place}, row {number}: "{line[:80]}" does not agree with "{read_as}", which '
                f"means {scale.name}. Say in the heading what the figures are.",
                _VALUES,
            )


def quote_remarks(remarks: Iterable[str], scale: Scale, angles: Collection[str]) -> list[Note]:
    """Any remark may turn or invert a pattern, in any language, so each is put to the user."""
    counted = "".join(f"; {role} counts {way}" for role, way in _COUNTED.items() if role in angles)
    return unread_remarks(
        remarks, f"The figures count as {scale.name}{counted}. Check that this is meant."
    )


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
