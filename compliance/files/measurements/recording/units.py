"""The units in which loggers give a level."""

import math
import re
from typing import NamedTuple

from compliance.files.values.vocabulary import meaning_of, tokens
from compliance.model.measurements.recording import FIELD_UNIT


class Unit(NamedTuple):
    symbol: str
    """Of the level in decibels."""
    per_decade: float | None = None
    """None if the figures are decibels already."""
    offset_db: float = 0


AMPLITUDE, POWER = Unit("dB", 20), Unit("dB", 10)
"""Linear levels on a scale of their own."""

# The first that fits counts. Texts are in lower case, with u for µ and spaces for all other signs.
_UNITS = {
    r"db ?(re )?1? ?u ?v ?(per )?m|dbu": Unit(FIELD_UNIT),
    r"db ?u ?a ?(per )?m": Unit(FIELD_UNIT, None, 20 * math.log10(376.73)),  # a loop, far away
    r"db ?mv ?m": Unit(FIELD_UNIT, None, 60),
    r"db ?v ?m": Unit(FIELD_UNIT, None, 120),
    r"db ?u ?v": Unit("dBµV"),
    r"dbm": Unit("dBm"),
    r"db[a-z]{0,2}|de[cz]ibels?": Unit("dB"),
    r"uv ?(per )?m": Unit(FIELD_UNIT, 20),
    r"mv ?(per )?m": Unit(FIELD_UNIT, 20, 60),
    r"v (per )?m": Unit(FIELD_UNIT, 20, 120),
    r"uv": Unit("dBµV", 20),
    r"mv": Unit("dB(mV)", 20),
    r"v|volts?": Unit("dB(V)", 20),
    r"mw": Unit("dBm", 10),
    r"w|watts?": Unit("dBW", 10),
    r"linear|lin": AMPLITUDE,
}
_SAME_QUANTITY = {"dB(mV)": ("dBµV", 60), "dB(V)": ("dBµV", 120), "dBW": ("dBm", 30)}
_SCALED = re.compile(
    r"(?<![^\W\d_])[x×*/÷] ?\d|\d ?[x×*](?![a-z])|10 ?[\^⁻⁰¹²³⁴-⁹]|\de[-+]?\d"
    r"|(?:[(\[] ?- ?|(?<!\S)-)db"
)
"""A factor, a power of ten, or a minus sign before decibels."""
_SIGNS = str.maketrans("\xa0−–（）／·", " --()/ ")
_DETECTORS = {"rms", "eff", "peak", "pk", "qp", "avg", "average", "mean", "median", "max", "min"}


def names_unit(text: str) -> bool:
    """Whether anything in the text looks like a unit, even one that is not understood."""
    return _search(re.sub(r"[^\0-\x7f]|\?", " ", _plain(text))) is not None


def unit_in(text: str) -> Unit | None:
    """None unless the unit is understood whole: with its prefix, factor, sign and brackets."""
    text = _plain(text)
    if _SCALED.search(text) or not (found := _search(text)):
        return None
    unit, before, after = found
    if bracket := re.search(r"[(\[]([^()\[\]]*)$", before):
        before, after = bracket[1], re.split(r"[)\]]", after)[0]
        strange = [word for word in tokens(f"{before} {after}") if not _is_harmless(word)]
        # Decibels on a scale of their own may name any reference.
        if strange and (unit.symbol != "dB" or re.search(r"\d|[^\0-\x7f]", before + after[:3])):
            return None
    last = "".join(before.split()[-1:])
    foreign = unit.per_decade and last[-1:].isalpha() and not last.isascii()
    if (
        (foreign and not _is_harmless(last))
        or re.search(r"(?:[?\ufffd\x80-\xbf] ?|[^\0-\x7f]|\b[kn] |\d[.,]\d+ ?|\b10+ ?)$", before)
        or re.match(r" ?/|[?^]| ?\(?[?\x80-\U0010ffff]+ ?v", after)
    ):
        return None
    return unit


def other_words(heading: str) -> list[str]:
    """The words of a heading besides its unit and those that any level may have."""
    _, before, after = _search(text := _plain(heading)) or (None, text, "")
    return [word for word in tokens(f"{before} {after}") if not _is_harmless(word)]


def _is_harmless(word: str) -> bool:
    meanings = ("level", "unit", "measured", "pattern_field", "pattern_power", "pattern_filler")
    return word in _DETECTORS or bool(meaning_of(word, *meanings))


def _plain(text: str) -> str:
    text = re.sub("â?[µμ]|mi[ck]ro[ -]?", "u", text.lower().translate(_SIGNS))
    text = re.sub(r"milli[ -]?|(?<=v[ .])m\^?[-⁻][1¹]", "m", text)
    return re.sub(r"(?<![^\W_])(db[ _]?)?([um])[ _-]?v(?:olts?)?(?![^\W_])", r"\1\2v", text)


def _search(text: str) -> tuple[Unit, str, str] | None:
    """The first unit that fits, and what stands before and after it."""
    words = re.sub(r"[^a-z0-9?\x80-\U0010ffff]", " ", text)  # foreign signs may be a spoilt µ
    for form, unit in _UNITS.items():
        spaced = form.replace(" ?", "_*").replace(" ", " +").replace("_", " ")
        if found := re.search(rf"\b({spaced})\b", words):
            return unit, text[: found.start()], text[found.end() :]
    return None


def converted(value: float, source: Unit, target: Unit) -> float:
    """NaN between different quantities, such as a voltage and a field."""
    if source == target or (source == Unit("dB") and not target.per_decade):
        return value
    (one, one_db), (other, other_db) = (
        _SAME_QUANTITY.get(unit.symbol, (unit.symbol, 0)) for unit in (source, target)
    )
    if one != other:
        return math.nan
    if source.per_decade:
        value = source.per_decade * math.log10(value) if value > 0 else -math.inf
    level_db = value + source.offset_db + one_db - target.offset_db - other_db
    return 10 ** min(level_db / target.per_decade, 30) if target.per_decade else level_db
