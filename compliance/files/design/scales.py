"""What a pattern's figures are, as a heading or the user says it.

A text counts only if every word of it is understood. A word that is passed over could be the one
that makes a gain a loss, or that names another power or distance.
"""

import math
import re
from typing import NamedTuple

from compliance.files.values.numbers import figure
from compliance.files.values.vocabulary import meaning_of, tokens
from compliance.model.antenna.tabulated import NO_FIELD_DB
from compliance.model.wording import kw
from compliance.radio.antennas.patterns import SHORT_VERTICAL_DBI, SHORT_VERTICAL_MV_M

DIPOLE_DBI = 2.15
MOST_EXCESS_DB = 3.5
"""The horizon of the best mast, if taken to fall off as a short vertical's, shows 3.4 dB."""


class Scale(NamedTuple):
    name: str
    """As in "The figures are read as …"."""
    per_decade: float | None = None
    """None if the figures are decibels."""
    offset_db: float | None = None
    """What makes them a gain over a short vertical. None if they are relative."""
    sign: int = 1
    power_assumed: bool = False
    """They are fields, and nothing says of what power."""

    def converts_as(self, other: "Scale") -> bool:
        return all(math.isclose(self.gain_db(x), other.gain_db(x), abs_tol=1e-6) for x in (1, 2))

    def gain_db(self, value: float) -> float:
        if self.per_decade and value < 0:
            raise ValueError(
                "a field or a power cannot be negative. If the figures are in dB, say so in the "
                "heading."
            )
        if self.per_decade and not value:
            return -math.inf
        level_db = self.per_decade * math.log10(value) if self.per_decade else self.sign * value
        return level_db + (self.offset_db or 0) if level_db > NO_FIELD_DB else -math.inf


ATTENUATION = Scale("attenuations in dB", sign=-1)
RELATIVE_DB = Scale("relative gains in dB")
GAIN_DB = Scale("gains in dB over a short vertical", None, 0)
GAIN_DBI = Scale("gains in dBi", None, -SHORT_VERTICAL_DBI)
_RELATIVE_FIELD, _RELATIVE_POWER = Scale("relative fields", 20), Scale("relative powers", 10)
_ONE_MV_M_DB = -20 * math.log10(SHORT_VERTICAL_MV_M)

# The words that a text must have, those that it may have besides, and what it then says.
_GAINS = (
    ("gain db", "", GAIN_DB),
    ("db shortvertical", "gain", GAIN_DB),
    ("attenuation db", "relative", ATTENUATION),
    ("relative db", "gain field power", RELATIVE_DB),
    ("relative field", "percent", _RELATIVE_FIELD),
    ("field percent", "", _RELATIVE_FIELD),
    ("relative power", "percent gain", _RELATIVE_POWER),
    ("power percent", "", _RELATIVE_POWER),
)
# These name their own reference, so an unknown word beside them changes nothing.
_REFERENCED = {"dbi": GAIN_DBI, "dbd": Scale("gains in dBd", None, DIPOLE_DBI - SHORT_VERTICAL_DBI)}
_OVER = r"(?:over|above|re|rel\w*\.?(?: to)?) (?:an? |the )?"
_PHRASES = {
    rf"db\W*{_OVER}isotrop\w*": " dbi ",
    rf"{_OVER}short (?:vertical|monopole)": " shortvertical ",
    r"\be ?/ ?e[ _]?max\b": " relative field ",
    rf"\b{_OVER}(?:max\w*|peak)": " relative ",
    r"\bbelow (?:the )?(?:max\w*|peak)": " attenuation ",
    r"\binverse[ -]distance|\b(?:horizontal|pattern|level|value|ratio|theoretical)\b": " ",
}
_FIELDS = (
    ("mv m", "field", Scale("mV/m", 20, _ONE_MV_M_DB)),
    ("uv m", "field", Scale("µV/m", 20, _ONE_MV_M_DB - 60)),
    ("v m", "field", Scale("V/m", 20, _ONE_MV_M_DB + 60)),
    ("db uv m", "field", Scale("dBµV/m", None, _ONE_MV_M_DB - 60)),
)
_KW = {"kw": 1, "w": 1e-3}
_KM = {"km": 1, "m": 1e-3, "mi": 1.609344, "mile": 1.609344, "miles": 1.609344}
_AMOUNT = re.compile(rf"(?<![^\W_])(\d[\d.,]*)[ _]?({'|'.join([*_KW, *_KM])})(?![^\W_])", re.I)
_QUANTITIES = ("gain", "attenuation", "relative", "field", "power")
_UNIT_WORDS = {"db", "dbi", "dbd", "mv", "uv", "relative", "percent"}


def scale_in(text: str, *, beside_angle: bool = False) -> Scale | None:
    """None unless the text says all that is needed, and nothing else.

    `beside_angle` is for the corner of a table, which names the azimuth too.
    """
    if re.search(r"(?i)(?:^|[\s(\[])[-−]db", text):  # the figures have lost their sign
        return None
    words = _meant(text)
    if beside_angle:
        words = {w for w in words if not meaning_of(w, "azimuth", "elevation", "phi", "degrees")}
    amounts = _AMOUNT.findall(text)
    is_worded = not re.search(r"\d", text)  # a figure may be a factor or an angle
    telling = words & {*_UNIT_WORDS, "attenuation"}
    scale = _REFERENCED.get(telling.pop()) if len(telling) == 1 and is_worded else None
    if (scale := scale or _fitting(words, _GAINS)) and not amounts:
        return scale
    if not (scale := _fitting(words, _FIELDS)):
        return None
    powers_kw, distances_km = (
        [_plain(digits) * units[unit.lower()] for digits, unit in amounts if unit.lower() in units]
        for units in (_KW, _KM)
    )
    if len(powers_kw) > 1 or len(distances_km) > 1 or not all([*powers_kw, *distances_km]):
        return None
    (power_kw,), (distance_km,) = powers_kw or [1], distances_km or [1]
    return scale._replace(
        name=f"fields in {scale.name} of {kw(power_kw)} at {distance_km:.4g} km",
        offset_db=(scale.offset_db or 0) + 20 * math.log10(distance_km / math.sqrt(power_kw)),
        power_assumed=not powers_kw,
    )


def words_of(text: str) -> set[str]:
    """Those that bear on the meaning, each quantity by its English name."""
    text = re.sub("(?i)db(?=uv)", "db ", re.sub("[µμ]", "u", text).replace("%", " percent "))
    return {
        (meaning_of(word, *(f"pattern_{name}" for name in _QUANTITIES)) or word).removeprefix(
            "pattern_"
        )
        for word in tokens(text)
        if not meaning_of(word, "pattern_filler", "total")
    }


def bare_words(text: str) -> set[str]:
    """Those that say nothing of a quantity, a unit, a power or a distance."""
    return _meant(text) - {*_QUANTITIES, *_UNIT_WORDS, "shortvertical", "v", "m"}


def _meant(heading: str) -> set[str]:
    """Its words without the amounts, and with each set phrase in the words of the manual."""
    text = _AMOUNT.sub(" ", heading)
    for phrase, plain in _PHRASES.items():
        text = re.sub(phrase, plain, text, flags=re.IGNORECASE)
    return words_of(text)


def distance_named(text: str) -> bool:
    """Whether a text speaks of miles, or of a field at another distance than 1 km."""
    amounts = (m for m in _AMOUNT.finditer(text) if m[2].lower() in _KM)
    return bool({"mile", "miles"} & set(tokens(text))) or any(
        _plain(m[1]) * _KM[m[2].lower()] != 1
        and (m[2].lower() != "m" or re.search(r"(?i)(\bat|@|distance\W*) ?$", text[: m.start()]))
        for m in amounts
    )


def has_unit(heading: str) -> bool:
    return not _UNIT_WORDS.isdisjoint(words_of(heading)) or bool(scale_in(heading))


def power_named(text: str) -> str | None:
    """The first power other than 1 kW, also from a form's "Power (kW): 5"."""
    text = re.sub(r"(?i)(?:[(\[]|\bin |_)(k?W)\b[\W_]*(\d[\d.,]*)", r" \2 \1", text)
    found = (m for m in _AMOUNT.finditer(text) if m[2].lower() in _KW)
    return next((m[0] for m in found if _plain(m[1]) * _KW[m[2].lower()] != 1), None)


def _fitting(words: set[str], forms: tuple[tuple[str, str, Scale], ...]) -> Scale | None:
    for needed, allowed, scale in forms:
        if set(needed.split()) <= words <= {*needed.split(), *allowed.split()}:
            return scale
    return None


def _plain(digits: str) -> float:
    """0 for a figure that cannot be read, or can in two ways."""
    try:
        found = figure(digits)
    except ValueError:
        return 0
    return 0 if found.is_ambiguous else found.value("point")
