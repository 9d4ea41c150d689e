"""The terms of the rules that go by a station's class, and of those that protect its contours."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from compliance.model.base import (
    Flag,
    Frozen,
    Kilometres,
    Level,
    Name,
    Number,
    Period,
    StationClass,
)
from compliance.model.plan.rule import Rule, StationRule, Symbols
from compliance.model.stations.station import SAME_CHANNEL_KHZ, times_of_day
from compliance.radio.methods.method import DayOrNight, Wave

OffsetKhz = Annotated[Number, Field(ge=0, le=1000)]
FieldUvM = Annotated[Number, Field(ge=1, le=1e6)]
Classes = Annotated[tuple[StationClass, ...], Field(min_length=1)]


class ClassCap(Frozen):
    classes: Classes
    period: Period = "always"
    zone: Name | None = None
    """Every zone if left out."""
    max_power_kw: Annotated[Number, Field(gt=0)]
    higher_may_stay: Flag = False
    """A station that is on record with more power may keep it, unless it moves far."""

    def holds(self, period: DayOrNight, zone: str | None) -> bool:
        return period in times_of_day(self.period) and self.zone in (None, zone)


class ClassPowerCap(Rule):
    kind: Literal["class-power-cap"]
    caps: Annotated[tuple[ClassCap, ...], Field(min_length=1)]

    @property
    def classes(self) -> list[str]:
        return sorted({name for cap in self.caps for name in cap.classes})


class ContourRule(StationRule):
    """A rule that limits the field on other stations' contours, at some offsets in frequency."""

    channel_step_khz: Annotated[Number, Field(gt=2 * SAME_CHANNEL_KHZ, le=1000)]
    """A station between two channels counts as if it were on either."""
    radials: Annotated[int, Field(strict=True, ge=36, le=3600)] = 360
    needs_record: ClassVar[bool] = True

    @property
    def offsets_khz(self) -> list[float]:
        raise NotImplementedError

    def fits(self, offset_khz: float, apart_khz: float) -> bool:
        return abs(apart_khz - offset_khz) < self.channel_step_khz - SAME_CHANNEL_KHZ

    def reaches(self, apart_khz: float) -> bool:
        return any(self.fits(offset_khz, apart_khz) for offset_khz in self.offsets_khz)

    @property
    def widest_khz(self) -> float:
        return max(self.offsets_khz) + self.channel_step_khz - SAME_CHANNEL_KHZ

    @property
    def reach_khz(self) -> float:
        return self.widest_khz + SAME_CHANNEL_KHZ  # the protected stations' own interferers


class ChannelRatio(Frozen):
    offset_khz: OffsetKhz
    ratio_db: Level
    synchronised_db: Level | None = None


class NominalField(Frozen):
    classes: Classes
    zone: Name | None = None
    between: Symbols | None = None
    """It holds only if both stations belong to these administrations."""
    field_uv_m: FieldUvM


class ProtectedContour(ContourRule):
    kind: Literal["protected-contour"]
    against: Wave
    ratios: Annotated[tuple[ChannelRatio, ...], Field(min_length=1)]
    contours: Annotated[tuple[NominalField, ...], Field(min_length=1)]
    """Of those that fit a station, the last counts."""
    sky_wave_contour: Flag = False
    """The contour of the median sky wave counts wherever it lies farther out."""
    summed: Literal["on-contour", "at-site"] | None = None
    """Where the other stations' sky waves are summed. If left out, each signal counts alone."""
    exclusion_share: Annotated[Number, Field(ge=0.2, le=1)] | None = None
    network_within_km: Kilometres = 0
    """A synchronised network is one signal if any two of its transmitters are closer than this."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if (self.against == "sky-wave" or self.sky_wave_contour) and self.period != "night":
            raise ValueError('a sky wave exists only at night. Set period = "night".')
        if (self.summed is None) != (self.exclusion_share is None):
            raise ValueError('give "summed" and "exclusion_share" together, or neither.')
        if self.summed and (self.against != "sky-wave" or self.offsets_khz != [0]):
            raise ValueError(
                'only sky waves on one channel are "summed". Set against = "sky-wave", and give '
                'one of the "ratios", with offset_khz = 0.'
            )
        return self

    @property
    def offsets_khz(self) -> list[float]:
        return [ratio.offset_khz for ratio in self.ratios]

    @property
    def classes(self) -> list[str]:
        return sorted({name for contour in self.contours for name in contour.classes})

    def ratio_db(self, apart_khz: float, *, synchronised: bool = False) -> float:
        """The highest that fits."""
        return max(
            ratio.synchronised_db
            if synchronised and ratio.synchronised_db is not None
            else ratio.ratio_db
            for ratio in self.ratios
            if self.fits(ratio.offset_khz, apart_khz)
        )

    def nominal_uv_m(self, classes: list[str], zone: str | None, pair: set[str]) -> float | None:
        """The lowest contour of any of these classes between a pair of administrations."""
        by_class: dict[str, float] = {}
        for contour in self.contours:
            if contour.zone in (None, zone) and pair <= set(contour.between or pair):
                by_class |= dict.fromkeys(contour.classes, contour.field_uv_m)
        return min((by_class[name] for name in classes if name in by_class), default=None)


class Overlap(Frozen):
    offset_khz: OffsetKhz
    field_uv_m: FieldUvM


class ContourOverlap(ContourRule):
    kind: Literal["contour-overlap"]
    overlaps: Annotated[tuple[Overlap, ...], Field(min_length=1)]

    @property
    def offsets_khz(self) -> list[float]:
        return [overlap.offset_khz for overlap in self.overlaps]

    def contour_uv_m(self, apart_khz: float) -> float:
        """The lowest that fits."""
        return min(o.field_uv_m for o in self.overlaps if self.fits(o.offset_khz, apart_khz))
