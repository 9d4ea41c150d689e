"""What the rules of a plan have in common, whatever their kind."""

from collections.abc import Sequence
from typing import Annotated, ClassVar, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from compliance.errors import suggest
from compliance.model.administrations import Symbol
from compliance.model.base import (
    Flag,
    FrequencyKhz,
    Frozen,
    Kilometres,
    Name,
    Number,
    Period,
    Remarks,
    Text,
    unwritten_at,
)
from compliance.model.stations.airtime import times_on_air
from compliance.model.stations.station import Station, same_channel, times_of_day
from compliance.radio.methods import METHODS
from compliance.radio.methods.method import DayOrNight, Wave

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
    """The whole rule has not been compared with the treaty."""
    provisional_figures: Annotated[Remarks, unwritten_at(())] = ()
    """The keys whose figures have not, each with the words by which a result names them."""
    frequency_khz: FrequencyKhz | None = None
    frequencies_khz: tuple[FrequencyKhz, ...] = ()
    """Every channel if both are left out."""
    binds: Symbol | None = None
    """Every administration if left out."""
    period: Period = "always"
    modulation: Annotated[Literal["analogue", "digital", "any"] | None, unwritten_at(None)] = None
    """The stations that it binds. If left out it binds all, but cannot pass a digital one."""

    needs_reply: Annotated[Flag, unwritten_at(False)] = False
    """Silence is no consent under this rule, whatever the plan says."""

    @model_validator(mode="after")
    def _marks_its_own_keys(self) -> Self:
        keys = type(self).model_fields
        for key, _ in self.provisional_figures:
            if key not in keys:
                raise ValueError(f'"provisional_figures": "{key}" is no key. {suggest(key, keys)}')
        return self

    @property
    def sums_network(self) -> bool:
        """Whether all of an administration's stations on the channel share its limit."""
        return getattr(self, "scope", None) == "network"

    @property
    def knows_digital(self) -> bool:
        """Whether its figures are meant for DRM too."""
        return self.modulation is not None

    def provisional_for(self, station: Station, others: Sequence[Station]) -> tuple[str, ...]:
        """The words for the provisional figures on which a finding about these stations rests."""
        return tuple(words for _, words in self.provisional_figures)

    @property
    def channels_khz(self) -> tuple[float, ...]:
        return (*filter(None, [self.frequency_khz]), *self.frequencies_khz)

    @property
    def reach_khz(self) -> float:
        """How far from a station's frequency other administrations' stations can matter."""
        return 0

    def periods_for(self, station: Station) -> tuple[DayOrNight, ...]:
        """When the rule binds the station; empty if it never does."""
        if self.binds not in (None, station.administration):
            return ()
        if self.modulation == ("analogue" if station.is_digital else "digital"):
            return ()
        channels_khz = self.channels_khz or (station.frequency_khz,)
        if not any(same_channel(channel, station.frequency_khz) for channel in channels_khz):
            return ()
        return self.shared_periods(station)

    def shared_periods(self, station: Station) -> tuple[DayOrNight, ...]:
        on_air = times_on_air(station)
        return tuple(period for period in times_of_day(self.period) if period in on_air)

    def limited_periods(self, station: Station) -> tuple[DayOrNight, ...]:
        """When the rule puts a limit on the station's emission."""
        return self.periods_for(station)


class PredictingRule(Rule):
    method: MethodName | None = None
    """The plan's method if left out."""
    time_percent: Number | None = None
    """The method's usual share of the time if left out."""


class StationRule(PredictingRule):
    """A rule that protects other stations."""

    protects: tuple[Symbol, ...] = ()
    """Every administration if left out."""
    within_km: Kilometres = 20_000
    """Longer paths count as giving no field."""
    service: ClassVar[Wave] = "ground-wave"
    needs_record: ClassVar[bool] = False
    """Whether it measures a change from a reference situation."""

    @property
    def widest_khz(self) -> float:
        """Stations that are at least this far apart in frequency do not interfere."""
        raise NotImplementedError

    @property
    def protects_digital(self) -> bool:
        """Whether its figures are meant for a digital wanted station too."""
        return self.modulation == "any"

    def reaches(self, apart_khz: float) -> bool:
        """Whether it protects a station that is this far away in frequency."""
        return apart_khz < self.widest_khz

    def served_periods(self, station: Station) -> tuple[DayOrNight, ...]:
        """When the station has the service that the rule protects."""
        return self.shared_periods(station)


class PartnerRule(Rule):
    """A rule that protects other countries, and so limits nothing if it names only the own."""

    protects: tuple[Symbol, ...] = ()
    """Every administration if left out."""

    def limited_periods(self, station: Station) -> tuple[DayOrNight, ...]:
        return () if self.protects == (station.administration,) else self.periods_for(station)
