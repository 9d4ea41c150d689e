"""The words of one language, and how it writes numbers, dates, countries and clauses."""

import datetime
import re
import tomllib
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Any, Literal

from babel import Locale
from babel.dates import format_date
from babel.numbers import format_decimal
from babel.units import format_unit

from compliance.model.administrations import administrations
from compliance.model.office import Language
from compliance.resources import bundled

HARD_SPACE = "\u00a0"
_BEFORE_A_NUMBER = r"(?= (?:[A-Z]?\d|[IVX]+\b))"


@dataclass(frozen=True)
class Wording:
    """One of the files in `data/letters`."""

    language: Language
    locale: str
    first_of_month: str
    template: dict[str, Any]
    words: dict[str, str]
    antennas: dict[str, str]
    clauses: dict[str, str]

    def number(self, value: float, pattern: str = "#,##0.############") -> str:
        # Spanish and Italian set no separator in a number of four digits.
        grouped = abs(value) >= 10_000 or self.language not in ("es", "it")
        text = format_decimal(Decimal(f"{value:.12g}"), pattern, self.locale, True, grouped)
        return text.replace("-", "−")

    def amount(self, value: float, unit: str, decimals: int | None = None) -> str:
        """With all its digits, unless it is rounded to so many decimals."""
        number = self.number(value if decimals is None else round(value, decimals))
        return f"{number}{HARD_SPACE * (unit != '°')}{unit}"

    def power(self, power_kw: float) -> str:
        """One with three decimals in watts too, as a foreign reader may take them for thousands."""
        text, decimals = self.amount(power_kw, "kW"), f"{power_kw:.12g}".partition(".")[2]
        if len(decimals) == 3 and power_kw > 1:
            return f"{text} ({round(power_kw * 1000)}{HARD_SPACE}W)"
        return text

    def decibels(self, value: float) -> str:
        return f"{self.number(value, '+0.00;-0.00')}{HARD_SPACE}dB"

    def frequency(self, frequency_khz: float) -> str:
        value, unit = (
            (frequency_khz / 1000, "MHz") if frequency_khz > 30_000 else (frequency_khz, "kHz")
        )
        return f"{self.number(value, '0.######')}{HARD_SPACE}{unit}"

    def date(self, day: datetime.date) -> str:
        text = format_date(day, "long", self.locale)
        text = self.first_of_month + text[1:] if day.day == 1 else text
        return text.replace(" ", HARD_SPACE, 1)

    def duration(self, count: int, unit: Literal["week", "day"]) -> str:
        return format_unit(count, f"duration-{unit}", locale=self.locale)

    def weekday(self, number: int) -> str:
        """Monday is 0."""
        return str(Locale.parse(self.locale).days["format"]["abbreviated"][number])

    def country(self, symbol: str) -> str:
        known = administrations()[symbol]
        names = {} if self.language == "en" else Locale.parse(self.locale).territories
        return str(names.get(known.iso2, known.name))

    def clause(self, text: str) -> str:
        """A plan's citation with the words translated that are known. Any other stays."""
        if not self.clauses:
            return text
        terms = "|".join(map(re.escape, self.clauses))
        return re.sub(rf"\b({terms}){_BEFORE_A_NUMBER}", lambda term: self.clauses[term[1]], text)


@cache
def wording_of(language: Language) -> Wording:
    text = bundled("data", "letters", f"{language}.toml").read_text(encoding="utf-8")
    return Wording(language, **tomllib.loads(re.sub(r" (?=[:;]|\{\})", HARD_SPACE, text)))
