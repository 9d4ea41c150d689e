"""The terms of each kind of rule, as a plan file states them. `compliance.rules` applies them."""

from typing import Annotated, Literal, Self, get_args

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from compliance.errors import suggest
from compliance.model.administrations import Symbol
from compliance.model.antenna import Antenna
from compliance.model.base import (
    AudioClass,
    Figures,
    Flag,
    FrequencyKhz,
    Frozen,
    Name,
    Number,
    Period,
    PowerKw,
    Text,
    unwritten_at,
)
from compliance.model.plan.maps import ZONES
from compliance.model.stations.airtime import times_on_air
from compliance.model.stations.station import SAME_CHANNEL_KHZ, Station, same_channel, times_of_day
from compliance.radio.methods import METHODS
from compliance.radio.methods.method import DayOrNight

At = Literal["named-points", "nearest-point", "whole-territory"]
Scope = Literal["station", "network"]


def _known_method(name: str) -> str:
    if name not in METHODS:
        raise ValueError(f'"{name}" is not a method. {suggest(name, METHODS)}')
    return name


def _each_once(symbols: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(symbols))


MethodName = Annotated[str, AfterValidator(_known_method)]
Level = Annotated[Number, Field(ge=-200, le=200)]
Kilometres = Annotated[Number, Field(ge=0, le=20_000)]
Symbols = Annotated[tuple[Symbol, ...], Field(min_length=1), AfterValidator(_each_once)]


class Rule(Frozen):
    id: Name
    kind: str
    source: Text
    provisional: Flag = False
    frequency_khz: FrequencyKhz | None = None
    frequencies_khz: tuple[FrequencyKhz, ...] = ()
    """Every channel if both are left out."""
    binds: Symbol | None = None
    """Every administration if left out."""
    period: Period = "always"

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


class PowerCap(Rule):
    kind: Literal["power-cap"]
    max_power_kw: Annotated[Number, Field(ge=0)]
    scope: Scope
    measure: Literal["power", "emrp"] = "power"


class PredictingRule(Rule):
    method: MethodName | None = None
    """The plan's method if left out."""
    time_percent: Number | None = None
    """The method's usual share of the time if left out."""


class PartnerRule(Rule):
    """A rule that protects other countries, and so limits nothing if it names only the own."""

    protects: tuple[Symbol, ...] = ()
    """Every administration if left out."""

    def limited_periods(self, station: Station) -> tuple[DayOrNight, ...]:
        return () if self.protects == (station.administration,) else self.periods_for(station)


class FieldRule(PartnerRule, PredictingRule):
    """A rule that limits the field in partner countries."""

    protects: Symbols
    at: At


class FieldLimit(FieldRule):
    kind: Literal["field-limit"]
    limit_dbuv_m: Level
    scope: Scope


class ReferenceEquivalence(FieldRule):
    kind: Literal["reference-equivalence"]
    reference_power_kw: PowerKw
    reference_antennas: Annotated[tuple[Antenna, ...], Field(min_length=1)]


class Ratio(Frozen):
    """How far the wanted field must exceed an unwanted one, from this offset to the next."""

    offset_khz: Annotated[Number, Field(ge=0, le=1e6)]
    ratio_db: Level
    synchronised_db: Level | None = None
    by_audio_class: Figures = ()
    """Of the unwanted station, where the register has it."""

    @model_validator(mode="after")
    def _names_known_classes(self) -> Self:
        if unknown := dict(self.by_audio_class).keys() - set(get_args(AudioClass)):
            raise ValueError(f'"{unknown.pop()}" is not an audio class. Use A, B, C or D.')
        return self


class MinimumField(Frozen):
    min_field_dbuv_m: Level
    administrations: tuple[Symbol, ...] = ()
    from_khz: FrequencyKhz | None = None
    to_khz: FrequencyKhz | None = None


class Correction(Frozen):
    frequency_khz: FrequencyKhz
    correction_db: Level


class ServiceRule(PredictingRule):
    """A rule that protects other stations' services."""

    protects: tuple[Symbol, ...] = ()
    """Every administration if left out."""
    ratios: Annotated[tuple[Ratio, ...], Field(min_length=1)]
    min_field_dbuv_m: Level
    min_fields: tuple[MinimumField, ...] = ()
    """Exceptions to that, to the zones and to the corrections. The last one that fits counts."""
    noise_zones: Annotated[Figures, unwritten_at(())] = ()
    """The minimum in each zone, for where the office's map tells the zone."""
    min_field_corrections: Annotated[tuple[Correction, ...], unwritten_at(())] = ()
    """What is added to the minimum, by rising frequency."""
    radials: Annotated[int, Field(strict=True, ge=4, le=360)] = 18
    within_km: Kilometres = 20_000
    """Longer paths count as giving no field."""

    @model_validator(mode="after")
    def _ratios_rise(self) -> Self:
        offsets = [ratio.offset_khz for ratio in self.ratios]
        if offsets[0] != 0 or offsets != sorted(set(offsets)):
            raise ValueError('list the "ratios" by rising "offset_khz", starting with 0.')
        return self

    @model_validator(mode="after")
    def _minimum_is_sound(self) -> Self:
        zones = dict(self.noise_zones)
        if zones and (sorted(zones) != list(ZONES) or max(map(abs, zones.values())) > 200):
            raise ValueError('"noise_zones" needs a field in dBµV/m for each of A, B and C.')
        if zones and self.min_field_dbuv_m > min(zones.values()):
            raise ValueError(
                '"min_field_dbuv_m" counts where the zone is unknown, so it must not exceed the '
                'lowest of the "noise_zones". Correct both, or remove "noise_zones".'
            )
        frequencies = [entry.frequency_khz for entry in self.min_field_corrections]
        if frequencies != sorted(set(frequencies)):
            raise ValueError('list the "min_field_corrections" by rising "frequency_khz".')
        return self

    @property
    def widest_khz(self) -> float:
        """Stations that are at least this far apart in frequency do not interfere.

        The last ratio holds for one more step of the table, so that a station which lies between
        two channels is protected as if it were on either.
        """
        *_, before_last, last = [0.0, *(ratio.offset_khz for ratio in self.ratios)]
        return max(2 * last - before_last - SAME_CHANNEL_KHZ, self.surely_within_khz)

    @property
    def surely_within_khz(self) -> float:
        """Only stations that are closer than this are sure to interfere."""
        return self.ratios[-1].offset_khz + SAME_CHANNEL_KHZ

    @property
    def reach_khz(self) -> float:
        return self.widest_khz + self.surely_within_khz  # the protected stations' own interferers

    def minimum_for(self, station: Station, zone: str | None = None) -> float:
        """Emin in that noise zone, or in an unknown one. Rules ask `minimum_field_dbuv_m`."""
        usual = dict(self.noise_zones).get(zone or "", self.min_field_dbuv_m)
        fitting = [
            entry.min_field_dbuv_m
            for entry in self.min_fields
            if station.administration in (entry.administrations or [station.administration])
            and (entry.from_khz or 0)
            <= station.frequency_khz
            <= (entry.to_khz or station.frequency_khz)
        ]
        return [usual + self._correction_db(station.frequency_khz), *fitting][-1]

    def _correction_db(self, frequency_khz: float) -> float:
        """Along straight lines. Beyond the table its nearest entry holds, if that lowers Emin."""
        if not self.min_field_corrections:
            return 0
        known_khz = [entry.frequency_khz for entry in self.min_field_corrections]
        known_db = [entry.correction_db for entry in self.min_field_corrections]
        ends = min(known_db[0], 0), min(known_db[-1], 0)
        return float(np.interp(frequency_khz, known_khz, known_db, *ends))


class UsableFieldIncrease(ServiceRule):
    kind: Literal["usable-field-increase"]
    increase_db: Annotated[Number, Field(ge=0.001, le=100)]
    step_by_step: Flag = False
    """Measures each change by itself, so that small steps do not add up."""


class ProtectionRatio(ServiceRule):
    kind: Literal["protection-ratio"]
    at: Literal["named-points", "service-boundary"]

    @property
    def reach_khz(self) -> float:
        return self.widest_khz


class Distance(Frozen):
    emrp_kw: PowerKw
    land_km: Kilometres
    sea_km: Kilometres | None = None


class CoordinationDistance(PartnerRule):
    kind: Literal["coordination-distance"]
    distances: Annotated[tuple[Distance, ...], Field(min_length=1)]
    sea_share: Annotated[Number, Field(ge=0, lt=1), unwritten_at(0.1)] = 0.1
    """A path with more than this share of sea takes the distance over sea."""


class Raster(Frozen):
    from_khz: FrequencyKhz
    to_khz: FrequencyKhz
    step_khz: Annotated[Number, Field(ge=0.1)]

    @model_validator(mode="after")
    def _ends_on_a_step(self) -> Self:
        if self.to_khz < self.from_khz or not self.holds(self.to_khz):
            raise ValueError('"to_khz" must lie a whole number of steps above "from_khz".')
        return self

    def holds(self, frequency_khz: float) -> bool:
        steps = (frequency_khz - self.from_khz) / self.step_khz
        return self.from_khz <= frequency_khz <= self.to_khz and abs(steps - round(steps)) < 1e-6


class OffRaster(Frozen):
    frequency_khz: FrequencyKhz
    administrations: Symbols


class ChannelRaster(Rule):
    kind: Literal["channel-raster"]
    rasters: Annotated[tuple[Raster, ...], Field(min_length=1)]
    exceptions: tuple[OffRaster, ...] = ()

    def limited_periods(self, station: Station) -> tuple[DayOrNight, ...]:
        return ()


AnyRule = Annotated[
    PowerCap
    | FieldLimit
    | ReferenceEquivalence
    | UsableFieldIncrease
    | ProtectionRatio
    | CoordinationDistance
    | ChannelRaster,
    Field(discriminator="kind"),
]
