"""What all kinds of antenna share."""

from dataclasses import replace
from functools import lru_cache
from typing import Annotated, Any, Self

from pydantic import Field

from compliance.model.base import Azimuth, Frozen, Number
from compliance.model.wording import exact
from compliance.radio.antennas.patterns import Pattern

Metres = Annotated[Number, Field(ge=0.01, le=2000)]
Wavelengths = Annotated[Number, Field(ge=0.0001, le=10)]
Constant = Annotated[Number, Field(ge=0.001, le=1e12)]
Dipoles = Annotated[int, Field(strict=True, ge=1, le=16)]
Depth = Annotated[Number, Field(ge=3, le=100)]


class BaseAntenna(Frozen):
    kind: str
    declared_k_mv_m: Constant | None = None
    null_floor_db: Depth | None = None
    """No direction gets less than this far below the peak."""

    def ideal(self, frequency_khz: float) -> Pattern:
        """The structure's own pattern, with its integrated constant and its axis to the north."""
        raise NotImplementedError

    def expanded(self, ideal: Pattern, frequency_khz: float, power_kw: float) -> Pattern:
        """With the margin for errors of the feed, where the description asks for one."""
        return ideal

    @property
    def scales_from_kw(self) -> float:
        """From this power up, the field in every direction grows with the root of the power."""
        return 0.0

    def as_built(self, ideal: Pattern, frequency_khz: float) -> Pattern:
        """With the allowances that are made for a real structure."""
        return ideal.floored(self.null_floor_db) if self.null_floor_db else ideal

    @property
    def stated_k_mv_m(self) -> float | None:
        """The constant that the description claims, where it claims one."""
        return self.declared_k_mv_m

    def pattern(
        self, frequency_khz: float, *, k_mv_m: float | None = None, power_kw: float = 1
    ) -> Pattern:
        """What each kW radiates at that power, with the given constant or the integrated one."""
        least_kw = self.scales_from_kw
        return _pattern(self, frequency_khz, k_mv_m, min(power_kw, least_kw) if least_kw else 1)

    def declared_pattern(self, frequency_khz: float, *, power_kw: float = 1) -> Pattern:
        """The pattern with the stated constant, if there is one."""
        return self.pattern(frequency_khz, k_mv_m=self.stated_k_mv_m, power_kw=power_kw)

    def retuned(self, *, from_khz: float) -> Self:
        """The same structure for use on another frequency.

        Its size is fixed in metres, and a constant declared for the old frequency lapses.
        """
        return self.model_copy(update={"declared_k_mv_m": None, **self._in_metres(from_khz)})

    @property
    def short_form(self) -> str:
        """One line that reads back as the same antenna: JSON, for the kinds that hold lists."""
        parts = self._short_parts()
        if parts is None:
            keys = self.model_dump_json(exclude_defaults=True, exclude={"kind"})
            return f"{self.kind}:{keys}"
        parts += [f"k={exact(self.declared_k_mv_m)}"] if self.declared_k_mv_m else []
        parts += [f"floor={exact(self.null_floor_db)}db"] if self.null_floor_db else []
        return ":".join([self.kind, *parts])

    @property
    def label(self) -> str:
        """For a table's cell."""
        return str(self).partition(" ")[2] if self._short_parts() is None else self.short_form

    def _in_metres(self, frequency_khz: float) -> dict[str, Any]:
        return {}

    def _short_parts(self) -> list[str] | None:
        return []


class Turnable(BaseAntenna):
    axis_azimuth_deg: Azimuth = 0
    """Turns the whole antenna clockwise."""

    def as_built(self, ideal: Pattern, frequency_khz: float) -> Pattern:
        return super().as_built(ideal, frequency_khz).turned(self.axis_azimuth_deg)

    def with_axis(self, azimuth_deg: float) -> Self:
        return self.model_copy(update={"axis_azimuth_deg": round(azimuth_deg % 360, 6)})

    @property
    def _turn(self) -> str:
        return f", axis {self.axis_azimuth_deg:g}°" if self.axis_azimuth_deg else ""


@lru_cache(maxsize=16_384)
def _pattern(
    antenna: BaseAntenna, frequency_khz: float, k_mv_m: float | None, power_kw: float
) -> Pattern:
    ideal = antenna.ideal(frequency_khz)
    if k_mv_m == ideal.k_mv_m:
        return _pattern(antenna, frequency_khz, None, power_kw)
    ideal = replace(ideal, k_mv_m=k_mv_m) if k_mv_m else ideal
    return antenna.as_built(antenna.expanded(ideal, frequency_khz, power_kw), frequency_khz)
