"""The administrations, by ITU symbol."""

import csv
from functools import cache
from typing import Annotated, NamedTuple

from pydantic import AfterValidator

from compliance.errors import nearest
from compliance.resources import bundled


class Administration(NamedTuple):
    symbol: str
    iso2: str
    iso3: str
    region: int
    """Of the ITU: that of the main part of its land."""
    name: str
    other_names: tuple[str, ...]

    @property
    def spellings(self) -> tuple[str, ...]:
        return (self.symbol, self.iso2, self.iso3, self.name, *self.other_names)


@cache
def administrations() -> dict[str, Administration]:
    with bundled("data", "administrations.csv").open(encoding="utf-8", newline="") as file:
        _, *rows = csv.reader(file)
    return {
        symbol: Administration(
            symbol, iso2, iso3, int(region), name, tuple(filter(None, others.split("|")))
        )
        for symbol, iso2, iso3, region, name, others in rows
    }


def country(symbol: str) -> str:
    return administrations()[symbol].name


def _known_symbol(text: str) -> str:
    symbol = text.strip().upper()
    if symbol in administrations():
        return symbol
    spellings = {
        spelling: entry.symbol
        for entry in administrations().values()
        for spelling in entry.spellings
    }
    guesses = dict.fromkeys(spellings[spelling] for spelling in nearest(symbol, spellings))
    offers = " or ".join(f"{guess} ({country(guess)})" for guess in guesses)
    mend = f"Did you mean {offers}?" if offers else "Use the symbol of the ITU's lists."
    raise ValueError(f'"{text}" is not an ITU symbol. {mend}')


Symbol = Annotated[str, AfterValidator(_known_symbol)]
