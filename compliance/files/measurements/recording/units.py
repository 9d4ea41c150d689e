"""The units in which loggers give a level."""

import math
import re
from typing import NamedTuple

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


def unit_in(text: str) -> Unit | None:
    """None too where a wrong encoding has spoilt the µ, which must not leave plain volts."""
    text = re.sub("[µμ]|mi[ck]ro[ -]?", "u", text.lower())
    if re.search(r"[?\ufffd\x80-\x9f\xa1-\u02ff] ?v(?![a-z])|\b[kn] v\b", text):
        return None
    words = re.sub(r"[^a-z0-9]+", " ", re.sub("milli[ -]?", "m", text))
    words = re.sub(r"(?<![a-z0-9])(db ?)?([um]) ?v(?:olts?)?\b", r"\1\2v", words)
    return next((unit for form, unit in _UNITS.items() if re.search(rf"\b({form})\b", words)), None)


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
