"""The terms of each kind of rule, as a plan file states them. `compliance.rules` applies them."""

from collections.abc import Sequence
from typing import Annotated, ClassVar, Literal, Self, get_args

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
    Kilometres,
    Level,
    Name,
    Number,
    Period,
    PowerKw,
    Remarks,
    Text,
    unwritten_at,
)
from compliance.model.plan.drm import DrmTable
from compliance.model.plan.maps import ZONES
from compliance.model.stations.airtime import times_on_air
from compliance.model.stations.station import SAME_CHANNEL_KHZ, Station, same_channel, times_of_day
from compliance.radio.methods import METHODS
from compliance.radio.methods.method import DayOrNight, is_lf

At = Literal["named-points", "nearest-point", "whole-territory"]
Scope = Literal["station", "network"]
ServiceWave = Literal["ground-wave", "sky-wave"]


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

    @model_validator(mode="after")
    def _marks_its_own_keys(self) -> Self:
        keys = type(self).model_fields
        for key, _ in self.provisional_figures:
            if key not in keys:
                raise ValueError(f'"provisional_figures": "{key}" is no key. {suggest(key, keys)}')
        return self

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
    drm: Annotated[DrmTable | None, unwritten_at(None)] = None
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
    service: ClassVar[ServiceWave] = "ground-wave"

    @model_validator(mode="after")
    def _ratios_rise(self) -> Self:
        offsets = [ratio.offset_khz for ratio in self.ratios]
        if offsets[0] != 0 or offsets != sorted(set(offsets)):
            raise ValueError('list the "ratios" by rising "offset_khz", starting with 0.')
        for mode in self.drm.modes if self.drm else ():
            if {len(mode.into_am_db), len(mode.from_am_db), len(mode.from_drm_db)} != {
                len(offsets)
            }:
                raise ValueError(
                    f"the DRM mode {mode.mode} needs {len(offsets)} figures in each list, one for "
                    'each of the "ratios".'
                )
        return self

    @property
    def knows_digital(self) -> bool:
        return self.drm is not None or self.modulation == "any"

    def provisional_for(self, station: Station, others: Sequence[Station]) -> tuple[str, ...]:
        idle = {
            "drm": not any(each.is_digital for each in (station, *others)),
            "sky_wave_ratios": not any(each.sky_wave_service for each in others),
        }
        return tuple(words for key, words in self.provisional_figures if not idle.get(key))

    @property
    def boundary_name(self) -> str:
        """The name under which a record keeps the boundaries that this rule traces."""
        return self.id if self.service == "ground-wave" else f"{self.id}/{self.service}"

    def served_periods(self, station: Station) -> tuple[DayOrNight, ...]:
        """When the station has the service that the rule protects."""
        return self.shared_periods(station)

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
        analogue_dbuv_m = [usual + self._correction_db(station.frequency_khz), *fitting][-1]
        return analogue_dbuv_m + self.digital_offset_db(station, "day")

    def digital_offset_db(self, station: Station, period: DayOrNight) -> float:
        """What a DRM service needs over an AM one. Of unknown codings the least counts."""
        if not (self.drm and station.is_digital):
            return 0
        codings = [coding for _, coding in self.drm.fitting(station)]
        if is_lf(station.frequency_khz):
            least_dbuv_m = min(coding.lf_dbuv_m for coding in codings)
        elif period == "night":
            least_dbuv_m = min(coding.with_sky_wave_dbuv_m for coding in codings)
        else:
            least_dbuv_m = min(coding.mf_dbuv_m for coding in codings)
        return least_dbuv_m - self.drm.analogue_min_field_dbuv_m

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
    sky_wave_ratios: Annotated[tuple[Ratio, ...], unwritten_at(())] = ()
    """For a sky-wave service. Without them the rule protects none."""

    @model_validator(mode="after")
    def _sky_wave_ratios_fit(self) -> Self:
        usual, own = ([r.offset_khz for r in each] for each in (self.ratios, self.sky_wave_ratios))
        if own and own != usual:
            raise ValueError('give the "sky_wave_ratios" for the same offsets as the "ratios".')
        return self

    @property
    def by_service(self) -> tuple["UsableFieldIncrease", ...]:
        """The rule itself, and if it protects sky-wave services, the rule as it holds for those."""
        if not self.sky_wave_ratios:
            return (self,)
        keys = {**dict(self), "ratios": self.sky_wave_ratios}
        return self, _ForSkyWaveServices.model_construct(**keys)


class _ForSkyWaveServices(UsableFieldIncrease):
    service: ClassVar[ServiceWave] = "sky-wave"

    def served_periods(self, station: Station) -> tuple[DayOrNight, ...]:
        serves = station.sky_wave_service and "night" in self.shared_periods(station)
        return ("night",) if serves else ()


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
    mixed_paths: Annotated[Literal["sea-share", "weighted"], unwritten_at("sea-share")] = (
        "sea-share"
    )
    """`weighted` takes the mean of both distances instead, by the lengths over land and sea."""


class Raster(Frozen):
    from_khz: FrequencyKhz
    to_khz: FrequencyKhz
    step_khz: Annotated[Number, Field(ge=0.1)]
    provisional: Annotated[Flag, unwritten_at(False)] = False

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

    @property
    def knows_digital(self) -> bool:
        return True

    def provisional_for(self, station: Station, others: Sequence[Station]) -> tuple[str, ...]:
        rasters = (
            f"the channels from {raster.from_khz:g} to {raster.to_khz:g} kHz"
            for raster in self.rasters
            if raster.provisional and is_lf(raster.from_khz) == is_lf(station.frequency_khz)
        )
        return (*super().provisional_for(station, others), *rasters)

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
