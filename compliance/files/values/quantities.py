"""Reads the quantities that people type: 300kW, 1.562 MHz, 47.19,8.18."""

from compliance.errors import InputError
from compliance.files.values import coordinates
from compliance.files.values.numbers import Figure, figure
from compliance.files.values.units import UNITS, unit_key
from compliance.model.base import FrequencyKhz, PowerKw
from compliance.model.validation import checked
from compliance.model.wording import exact
from compliance.radio.earth.geodesy import Position


def power_kw(text: str, *, place: str) -> float:
    value = _converted(text, "power", place, "500W, 300kW or 1.2MW")
    return float(checked(PowerKw, value, place=f"{place} {text}, in kW"))


def frequency_khz(text: str, *, place: str) -> float:
    value = _converted(text, "frequency", place, "1562kHz or 1.562MHz")
    return float(checked(FrequencyKhz, value, place=f"{place} {text}, in kHz"))


def number(text: str, *, place: str) -> float:
    """A bare figure, with either decimal mark."""
    try:
        found = figure(text)
    except ValueError:
        found = None
    if found is None or found.unit:
        raise InputError(f'{place}: "{text}" is not a plain number. Write it without a unit.')
    return _unambiguous(found, text, place)


def position(text: str, *, place: str) -> Position:
    try:
        return coordinates.pair(text)
    except ValueError as error:
        raise InputError(
            f'{place} "{text}": {error} In degrees, north and east are positive: 40.0,-6.9.'
        ) from None


def _converted(text: str, quantity: str, place: str, examples: str) -> float:
    try:
        found = figure(text)
        unit = UNITS[quantity][unit_key(found.unit) or ""]
    except (ValueError, KeyError):
        raise InputError(
            f'{place}: "{text}" needs a number and its unit, one of those in {examples}.'
        ) from None
    return unit.convert(_unambiguous(found, text, place))


def _unambiguous(found: Figure, text: str, place: str) -> float:
    if found.is_ambiguous and "," in text:
        readings = " or ".join(exact(found.value(mark)) for mark in ("point", "comma"))
        raise InputError(f'{place}: "{text}" could mean {readings}. Write one of those.')
    return found.value("point")
