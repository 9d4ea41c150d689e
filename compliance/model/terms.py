"""The terms of each kind of rule, as a plan file states them. `compliance.rules` applies them."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from compliance.errors import suggest
from compliance.model.administrations import Symbol
from compliance.model.antenna import Antenna
from compliance.model.base import Flag, FrequencyKhz, Frozen, Name, Number, Period, PowerKw, Text
from compliance.model.station import Station, same_channel, times_of_day
from compliance.radio.methods import METHODS
from compliance.radio.propagation import DayOrNight

At = Literal["named-points", "nearest-point", "whole-territory"]
Scope = Literal["station", "network"]


def _known_method(name: str) -> str:
    if name not in METHODS:
        raise ValueError(f'"{name}" is not a method. {suggest(name, METHODS)}')
    return name


def _each_once(symbols: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(symbols))


MethodName = Annotated[str, AfterValidator(_known_method)]
Symbols = Annotated[tuple[Symbol, ...], Field(min_length=1), AfterValidator(_each_once)]


class Rule(Frozen):
    id: Name
    kind: str
    source: Text
    provisional: Flag = False
    frequency_khz: FrequencyKhz | None = None
    """Every channel if left out."""
    binds: Symbol | None = None
    """Every administration if left out."""
    period: Period = "always"

    def periods_for(self, station: Station) -> tuple[DayOrNight, ...]:
        """When the rule binds the station; empty if it never does."""
        channel_khz = self.frequency_khz or station.frequency_khz
        if self.binds not in (None, station.administration):
            return ()
        if not same_channel(channel_khz, station.frequency_khz):
            return ()
        on_air = times_of_day(station.period)
        return tuple(period for period in times_of_day(self.period) if period in on_air)

    def limited_periods(self, station: Station) -> tuple[DayOrNight, ...]:
        """When the rule puts a limit on the station's emission."""
        return self.periods_for(station)


class PowerCap(Rule):
    kind: Literal["power-cap"]
    max_power_kw: Annotated[Number, Field(ge=0)]
    scope: Scope


class FieldRule(Rule):
    """A rule that limits the field in partner countries."""

    protects: Symbols
    at: At
    method: MethodName | None = None
    """The plan's method if left out."""

    def limited_periods(self, station: Station) -> tuple[DayOrNight, ...]:
        return () if self.protects == (station.administration,) else self.periods_for(station)


class FieldLimit(FieldRule):
    kind: Literal["field-limit"]
    limit_dbuv_m: Annotated[Number, Field(ge=-200, le=200)]
    scope: Scope


class ReferenceEquivalence(FieldRule):
    kind: Literal["reference-equivalence"]
    reference_power_kw: PowerKw
    reference_antennas: Annotated[tuple[Antenna, ...], Field(min_length=1)]


AnyRule = Annotated[PowerCap | FieldLimit | ReferenceEquivalence, Field(discriminator="kind")]
