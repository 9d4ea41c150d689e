"""The terms of the rules that protect other stations' services."""

from collections.abc import Sequence
from typing import Annotated, ClassVar, Literal, Self, get_args

import numpy as np
from pydantic import Field, model_validator

from compliance.model.administrations import Symbol
from compliance.model.base import (
    AudioClass,
    Figures,
    Flag,
    FrequencyKhz,
    Frozen,
    Level,
    Number,
    unwritten_at,
)
from compliance.model.plan.drm import DrmTable
from compliance.model.plan.maps import ZONES
from compliance.model.plan.rule import (
    StationRule,
)
from compliance.model.stations.station import SAME_CHANNEL_KHZ, Station
from compliance.radio.methods.method import DayOrNight, Wave, is_lf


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


class ServiceRule(StationRule):
    """A rule that protects other stations' services, on their channel and beside it."""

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
        # A usable field sums AM interferers too, which ratios for DRM alone would overstate.
        one_pair = self.kind == "protection-ratio"
        return self.protects_digital or (one_pair and self.modulation == "digital")

    @property
    def protects_digital(self) -> bool:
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
    needs_record: ClassVar[bool] = True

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
    service: ClassVar[Wave] = "sky-wave"

    def served_periods(self, station: Station) -> tuple[DayOrNight, ...]:
        serves = station.sky_wave_service and "night" in self.shared_periods(station)
        return ("night",) if serves else ()


class ProtectionRatio(ServiceRule):
    kind: Literal["protection-ratio"]
    at: Literal["named-points", "service-boundary"]

    @property
    def reach_khz(self) -> float:
        return self.widest_khz
