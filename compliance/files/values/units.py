"""The units in which lists and people give each quantity."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from compliance.files.values.vocabulary import folded, meaning_of, with_degree_signs
from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M


class Unit(NamedTuple):
    symbol: str
    convert: Callable[[float], float]
    """To the quantity's first unit. Heights stay in metres or in wavelengths."""


def _times(symbol: str, factor: float) -> Unit:
    return Unit(symbol, lambda value: float(f"{value * factor:.15g}"))


def _decibels(symbol: str, reference: float, per_decade: float = 10) -> Unit:
    return Unit(symbol, lambda level: reference * 10 ** (min(level, 999) / per_decade))


_POWER = {
    "kw": _times("kW", 1),
    "w": _times("W", 1e-3),
    "mw": _times("MW", 1e3),
    "dbw": _decibels("dBW", 1e-3),
    "dbkw": _decibels("dB(kW)", 1),
    "dbm": _decibels("dBm", 1e-6),
}
UNITS = {
    "frequency": {
        "khz": _times("kHz", 1),
        "mhz": _times("MHz", 1e3),
        "ghz": _times("GHz", 1e6),
        "hz": _times("Hz", 1e-3),
    },
    "power": _POWER,
    "emrp": _POWER,
    "cmf": {
        "v": _times("V", 1),
        "kv": _times("kV", 1e3),
        "db": _decibels("dB(300 V)", SHORT_VERTICAL_MV_M, 20),
    },
    "height": {
        "m": _times("m", 1),
        "ft": _times("ft", 0.3048),
        "wavelengths": _times("λ", 1),
        "deg": _times("electrical degrees", 1 / 360),
    },
    "conductivity": {"ms_m": _times("mS/m", 1), "s_m": _times("S/m", 1e3)},
}
IN_WAVELENGTHS = ("wavelengths", "deg")

_SPELLINGS = {
    "khz": "kilohertz|kcs|kc",
    "mhz": "megahertz|mcs",
    "w": "watts?|vatios?",
    "kw": "kilowatts?|kilovatios?",
    "mw": "megawatts?",
    "dbkw": "dbk|db(re|rel|over|uber)?1?kw",
    "dbw": "db(re|rel|over|uber)?1w",
    "db": "db(re|rel|over|uber)?300v",
    "v": "volts?|voltios?",
    "m": "met(re|er|ro)s?|metri",
    "ft": "feet",
    "wavelengths": "wl|λ|lambda|wavelength|wellenlangen?|longu?urs?donde|lunghezz[ae]donda"
    "|longitud(es)?deonda",
    "ms_m": "msm|mmhom",
    "s_m": "sm",
}
_KEYS = {"db", *(key for units in UNITS.values() for key in units)}


@lru_cache(maxsize=4096)
def unit_key(text: str) -> str | None:
    """The key of `UNITS` that a text spells. A milliwatt is none, lest it pass for a megawatt."""
    if text.strip() == "mW":
        return None
    if with_degree_signs(text).strip() == "°" or meaning_of(text, "degrees"):
        return "deg"
    word = folded(text)
    if word in _KEYS:
        return word
    return next((key for key, form in _SPELLINGS.items() if re.fullmatch(form, word)), None)
