"""The terms of each kind of rule, as a plan file states them. `compliance.rules` applies them."""

from collections.abc import Sequence
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from compliance.model.antenna import Antenna
from compliance.model.base import (
    Flag,
    FrequencyKhz,
    Frozen,
    Kilometres,
    Level,
    Number,
    PowerKw,
    unwritten_at,
)
from compliance.model.plan.contour_terms import ClassPowerCap, ContourOverlap, ProtectedContour
from compliance.model.plan.rule import (
    At,
    PartnerRule,
    PredictingRule,
    Rule,
    Scope,
    Symbols,
)
from compliance.model.plan.service_terms import (
    ProtectionRatio,
    UsableFieldIncrease,
)
from compliance.model.stations.station import Station
from compliance.radio.methods.method import DayOrNight, is_lf


class PowerCap(Rule):
    kind: Literal["power-cap"]
    max_power_kw: Annotated[Number, Field(ge=0)]
    scope: Scope
    measure: Literal["power", "emrp"] = "power"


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
    scope: ClassVar[Scope] = "network"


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
    | ChannelRaster
    | ClassPowerCap
    | ProtectedContour
    | ContourOverlap,
    Field(discriminator="kind"),
]
