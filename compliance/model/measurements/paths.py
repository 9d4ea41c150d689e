"""Fields that were measured on many paths: for a curve, and for a comparison with a method."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from compliance.model.antenna import Antenna
from compliance.model.antenna.simple import ShortVertical
from compliance.model.base import (
    Azimuth,
    ConductivityMsM,
    FrequencyKhz,
    Frozen,
    HourUtc,
    Latitude,
    Longitude,
    Month,
    Name,
    Number,
    PowerKw,
    Study,
    Sunspots,
)
from compliance.model.measurements.curve import Curve
from compliance.model.row_counts import RowCounts
from compliance.notes import Note
from compliance.radio.methods.method import DayOrNight

_Level = Annotated[Number, Field(ge=-150, le=200)]


class PathResult(Frozen):
    """One night's median on a path, or the three levels of all its nightly medians."""

    path: Name | None = None
    distance_km: Annotated[Number, Field(ge=1, le=20_000)]
    power_kw: PowerKw
    antenna: Antenna = ShortVertical()
    frequency_khz: FrequencyKhz | None = None
    azimuth_deg: Azimuth | None = None
    median_dbuv_m: _Level
    upper_decile_dbuv_m: _Level | None = None
    lower_decile_dbuv_m: _Level | None = None

    @model_validator(mode="after")
    def _has_its_levels_in_order(self) -> Self:
        upper, lower = self.upper_decile_dbuv_m, self.lower_decile_dbuv_m
        if (upper is None) != (lower is None):
            raise ValueError("give both deciles, or neither.")
        if upper is not None and lower is not None and not lower <= self.median_dbuv_m <= upper:
            raise ValueError(
                "the upper decile must be the highest level, and the lower the lowest. Check the "
                "columns."
            )
        return self


class ReducedPath(Frozen):
    """For 1 kW on a short vertical."""

    path: str
    distance_km: float
    reduction_db: float
    upper_decile_dbuv_m: float
    median_dbuv_m: float
    lower_decile_dbuv_m: float


class Origin(Frozen):
    """The file that was read."""

    file: str
    sha256: str


class CurveStudy(Study, Curve):
    """A night curve, smoothed from the results of many paths."""

    paths: tuple[ReducedPath, ...]
    file_rows: RowCounts | None
    notes: tuple[Note, ...]
    warnings: tuple[str, ...]
    inputs: Origin


class Measurement(Frozen):
    frequency_khz: FrequencyKhz
    from_latitude: Latitude
    from_longitude: Longitude
    to_latitude: Latitude
    to_longitude: Longitude
    measured_dbuv_m: _Level
    eirp_kw: PowerKw | None = None
    power_kw: PowerKw | None = None
    antenna: Antenna = ShortVertical()
    month: Month | None = None
    hour_utc: HourUtc | None = None
    sunspot_number: Sunspots | None = None
    period: DayOrNight = "night"
    hours_after_sunset: Number | None = None
    conductivity_ms_m: ConductivityMsM | None = None

    @model_validator(mode="after")
    def _has_one_power(self) -> Self:
        if (self.eirp_kw is None) == (self.power_kw is None):
            raise ValueError('give either "eirp_kw" or "power_kw".')
        return self


class Errors(Frozen):
    """Predicted minus measured."""

    count: int
    mean_error_db: float
    """Predicted minus measured."""
    sd_db: float | None
    """The standard deviation of the errors."""


class Span(Errors):
    """The errors within a span of distances or frequencies."""

    low: float
    high: float


class Prediction(Frozen):
    distance_km: float
    frequency_khz: float
    measured_dbuv_m: float
    predicted_dbuv_m: float | None
    error_db: float | None


class Comparison(Study, Errors):
    """A method's predictions beside measured fields."""

    method: str
    time_percent: float
    left_out: int
    """How many rows lie outside the method's range."""
    by_distance_km: tuple[Span, ...]
    by_frequency_khz: tuple[Span, ...]
    rows: tuple[Prediction, ...]
    """In the order of the file."""
    file_rows: RowCounts | None
    notes: tuple[Note, ...]
    warnings: tuple[str, ...]
    inputs: Origin
