"""A measured propagation curve, which a plan can take as its method."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from compliance.model.base import FrequencyKhz, Frozen, Number, Text
from compliance.radio.methods.method import NightCurve

_Level = Annotated[Number, Field(ge=-200, le=200)]
_Offset = Annotated[Number, Field(ge=-100, le=100)]


class CurvePoint(Frozen):
    """Of the nightly medians, for 1 kW on a short vertical."""

    distance_km: Annotated[Number, Field(ge=1, le=20_000)]
    upper_decile_dbuv_m: _Level
    median_dbuv_m: _Level | None = None
    lower_decile_dbuv_m: _Level | None = None


class Scatter(Frozen):
    """Eight of ten paths lie between so far below and above a curve."""

    high_db: _Offset
    median_db: _Offset | None = None
    low_db: _Offset | None = None


class Curve(Frozen):
    source: Text
    caution: Text | None = None
    """Repeated in every result that rests on the curve."""
    from_khz: FrequencyKhz = 148
    to_khz: FrequencyKhz = 1710
    upper_decile_scatter: Scatter
    median_scatter: Scatter | None = None
    lower_decile_scatter: Scatter | None = None
    points: Annotated[tuple[CurvePoint, ...], Field(min_length=1)]

    @model_validator(mode="after")
    def _rises(self) -> Self:
        if any(a.distance_km >= b.distance_km for a, b in pairwise(self.points)):
            raise ValueError('list the "points" by rising "distance_km", each distance once.')
        return self

    @property
    def figures(self) -> NightCurve:
        return NightCurve(
            distances_km=tuple(p.distance_km for p in self.points),
            medians_dbuv_m=tuple(
                float("nan") if p.median_dbuv_m is None else p.median_dbuv_m for p in self.points
            ),
            upper_deciles_dbuv_m=tuple(p.upper_decile_dbuv_m for p in self.points),
            scatter_db=self.upper_decile_scatter.high_db,
            band_khz=(self.from_khz, self.to_khz),
            caution=self.caution,
        )
