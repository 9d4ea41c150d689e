"""Reads the ranges by which a list is filtered, as in 531–549 kHz or >100."""

import math
import re
from collections.abc import Callable

from compliance.errors import InputError
from compliance.files.values import quantities
from compliance.files.values.numbers import figure
from compliance.model.span import Span
from compliance.model.stations.station import SAME_CHANNEL_KHZ
from compliance.web import forms

_ONE_SIDED = re.compile(r"(<=|>=|[<>≤≥])\s*(.+)")
_BETWEEN = re.compile(r"(.*?)\s*(?:\.\.|…|–|—|\bto\b|(?<=[^eE\s])\s*-)\s*(.*)")


def frequencies(text: str) -> Span:
    """One frequency stands for its channel."""
    return _span(text, forms.frequency_khz, within=SAME_CHANNEL_KHZ - 1e-6)


def powers(text: str) -> Span:
    return _span(text, lambda end: 0 if figure(end).point == 0 else forms.power_kw(end))


def figures(text: str) -> Span:
    """One figure stands for all that are shown as it, with one decimal."""
    return _span(text, lambda end: quantities.number(end, place=forms.HERE), within=0.05)


def _span(text: str, read: Callable[[str], float], *, within: float = 0) -> Span:
    if len(text) > 60:
        raise InputError("This is too long for a range. Write it as in 531–549 or >100.")
    if one_sided := _ONE_SIDED.fullmatch(text):
        sign, end = one_sided[1], read(one_sided[2])
        if sign in ("<", ">"):
            end = math.nextafter(end, math.inf if sign == ">" else -math.inf)
        return Span(low=end) if sign[0] in ">≥" else Span(high=end)
    if not (between := _BETWEEN.fullmatch(text)):
        return Span(read(text) - within, read(text) + within)
    low, high = between.groups()
    if low and high and not figure(low).unit:
        low = f"{low} {figure(high).unit}".strip()
    span = Span(read(low) if low else -math.inf, read(high) if high else math.inf)
    if span.low > span.high:
        raise InputError(f'"{text}" runs backwards. Put the lower end first.')
    return span
