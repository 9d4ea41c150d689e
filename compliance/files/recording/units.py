"""The units in which loggers give a level."""

import re
from typing import NamedTuple

from compliance.model.recording import FIELD_UNIT


class Unit(NamedTuple):
    symbol: str
    """Of the level in decibels."""
    per_decade: float | None = None
    """None if the figures are decibels already."""
    offset_db: float = 0


# The first that fits counts. Texts are in lower case, with u for µ and spaces for all other signs.
_UNITS = {
    r"db ?(re )?1? ?u ?v ?(per )?m|dbu": Unit(FIELD_UNIT),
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
    r"linear|lin": Unit("dB", 20),
}


def unit_in(text: str) -> Unit | None:
    words = re.sub(r"[^a-z0-9]+", " ", re.sub("[µμ]", "u", text.lower()))
    return next((unit for form, unit in _UNITS.items() if re.search(rf"\b({form})\b", words)), None)
