"""What was typed into a form, and what is wrong with each field."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from compliance.files.stations.cells.countries import symbols_for
from compliance.files.values import quantities
from compliance.model.administrations import Symbol
from compliance.model.base import Date, clean
from compliance.model.validation import checked
from compliance.web.mends import with_offers

Value = TypeVar("Value")
HERE = "\0"
"""Stands for the place in a message, which the field beside it makes needless."""


@dataclass
class Typed:
    values: dict[str, str] = field(default_factory=dict)
    errors: dict[str, str] = field(default_factory=dict)
    """By field; under "" for the whole form."""
    file: tuple[str, bytes] | None = None
    files: dict[str, list[tuple[str, bytes]]] = field(default_factory=dict)
    """By field, the uploads other than `file`."""
    notes: dict[str, list[str]] = field(default_factory=dict)
    """By field, how an upload was understood."""

    def read(
        self, name: str, parse: Callable[[str], Value], *, required: bool = False
    ) -> Value | None:
        """None for a field that is empty or faulty."""
        if not (text := self.values.get(name, "").strip()):
            if required:
                self.errors[name] = "Fill this in."
            return None
        try:
            return parse(text)
        except ValueError as error:
            self.fail(name, error)
            return None

    def typed(self, name: str, kind: Any, *, required: bool = False) -> Any:
        return self.read(name, lambda text: checked(kind, text, place=HERE), required=required)

    def number(self, name: str, kind: Any, *, required: bool = False) -> Any:
        return self.read(
            name,
            lambda text: checked(kind, quantities.number(text, place=HERE), place=HERE),
            required=required,
        )

    def fail(self, name: str, error: Exception | str) -> None:
        text = with_offers(error)
        text = text.partition(": ")[2] if text.startswith(HERE) else text
        self.errors[name] = "\n".join(map(clean, (text[:1].upper() + text[1:]).splitlines()))


def power_kw(text: str) -> float:
    """The field's label names the unit that a bare figure has."""
    return quantities.power_kw(text + " kW" * text[-1].isdigit(), place=HERE)


def frequency_khz(text: str) -> float:
    return quantities.frequency_khz(text + " kHz" * text[-1].isdigit(), place=HERE)


def administration(text: str) -> str:
    """An ITU symbol first, else a country's name or ISO code."""
    return str(checked(Symbol, next(iter(symbols_for(text).values()), text), place=HERE))


def day(text: str) -> datetime.date:
    found: datetime.date = checked(Date, text, place=HERE)
    return found
