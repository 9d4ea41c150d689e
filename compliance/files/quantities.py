"""Reads the quantities that people type: 300kW, 1.562 MHz, 47.19,8.18."""

import re
from decimal import Decimal

from compliance.errors import InputError
from compliance.model.base import FrequencyKhz, Latitude, Longitude, PowerKw
from compliance.model.validation import checked
from compliance.radio.geodesy import Position

_POWER_UNITS = {"W": "0.001", "w": "0.001", "kW": "1", "kw": "1", "KW": "1", "MW": "1000"}
_FREQUENCY_UNITS = {"khz": "1", "mhz": "1e3", "ghz": "1e6"}
_QUANTITY = re.compile(r"([-+]?(?:\d+[.,]?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?)\s*([A-Za-z]*)")


def power_kw(text: str, *, place: str) -> float:
    value = _scaled(text, _POWER_UNITS, place, "500W, 300kW or 1.2MW")
    return float(checked(PowerKw, value, place=f"{place} {text}, in kW"))


def frequency_khz(text: str, *, place: str) -> float:
    value = _scaled(text.lower(), _FREQUENCY_UNITS, place, "1562kHz or 1.562MHz")
    return float(checked(FrequencyKhz, value, place=f"{place} {text}, in kHz"))


def position(text: str, *, place: str) -> Position:
    try:
        latitude, longitude = (float(part) for part in text.split(","))
    except ValueError:
        raise InputError(
            f'{place}: "{text}" is not a place. Write latitude and longitude in degrees, north '
            "and east positive, as in 40.0,-6.9."
        ) from None
    return Position(
        checked(Latitude, latitude, place=f"{place}, latitude"),
        checked(Longitude, longitude, place=f"{place}, longitude"),
    )


def _scaled(text: str, units: dict[str, str], place: str, examples: str) -> float:
    match = _QUANTITY.fullmatch(text.strip())
    if not match or match[2] not in units:
        raise InputError(f'{place}: "{text}" needs a number and its unit, as in {examples}.')
    number = match[1]
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", number):
        raise InputError(
            f'{place}: "{number}" could mean {number.replace(",", "")} or '
            f"{number.replace(',', '.')}. Write one of those."
        )
    return float(Decimal(number.replace(",", ".")) * Decimal(units[match[2]]))
