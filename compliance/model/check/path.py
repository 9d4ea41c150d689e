"""The field on one path, with every step that leads to it."""

import math
from typing import Self, SupportsFloat

from compliance.model.antenna import Antenna
from compliance.model.base import Frozen, Study
from compliance.model.wording import MONTHS, clock
from compliance.notes import Note, noted
from compliance.radio.earth.geodesy import Points, Position
from compliance.radio.methods import ground_wave
from compliance.radio.methods.method import Conditions, DayOrNight, Method, Transmitter
from compliance.radio.waves.mixed_paths import sections


def finite(value: SupportsFloat) -> float | None:
    """None stands for a level with no field behind it, which JSON and workbooks cannot hold."""
    return float(value) if math.isfinite(value) else None


class Component(Frozen):
    """One way by which the wave arrives."""

    name: str
    counted: bool
    """Whether it is part of the total."""
    field_1kw_dbuv_m: float | None
    field_dbuv_m: float | None
    values: dict[str, float | None]
    """The method's intermediate values."""


class Stage(Frozen):
    """A part of the night in which the same components arrive."""

    foe_from_mhz: float
    foe_to_mhz: float
    from_hours_after_sunset: float | None
    components: tuple[str, ...]
    field_dbuv_m: float | None


class Occasion(Frozen):
    """A moment at short wave."""

    month: int
    hour_utc: float
    sunspot_number: float

    def __str__(self) -> str:
        return (
            f"at {clock(self.hour_utc)} UTC in {MONTHS[self.month - 1]}, R12 = "
            f"{self.sunspot_number:g}"
        )


class Section(Frozen):
    """A stretch of the ground wave's path."""

    to_km: float
    conductivity_ms_m: float
    permittivity: float


class PathField(Frozen):
    """The field on one path, with its inputs and each step to it."""

    field_dbuv_m: float | None
    in_range: bool
    """Whether the method holds for this path. If not, the field means nothing."""
    method: str
    period: DayOrNight
    hours_after_sunset: float | None
    hours_after_sunrise: float | None = None
    time_percent: float
    """The share of the time for which the field is exceeded."""
    occasion: Occasion | None
    frequency_khz: float
    power_kw: float
    antenna: Antenna
    k_mv_m: float
    """The antenna's constant."""
    from_latitude: float
    from_longitude: float
    to_latitude: float
    to_longitude: float
    distance_km: float
    azimuth_deg: float
    conductivity_ms_m: float
    """The land's, where no map says otherwise."""
    permittivity: float
    """The land's, likewise."""
    sections: tuple[Section, ...]
    """The ground along the path. Empty if no ground wave arrives."""
    components: tuple[Component, ...]
    stages: tuple[Stage, ...]
    """The stages of the night, for a method that knows them."""
    notes: tuple[Note, ...] = ()
    warnings: tuple[str, ...]

    @classmethod
    def trace(
        cls,
        method: Method,
        transmitter: Transmitter,
        point: Position,
        conditions: Conditions,
        *,
        antenna: Antenna,
        power_kw: float,
    ) -> Self:
        """Runs the method for one point and keeps all that it found."""
        prediction = method.predict(transmitter, Points.of(point), conditions)
        power_db = 10 * math.log10(power_kw)
        stages = method.through_the_night(prediction) if method.through_the_night else []
        surface, grounds = method.surface(conditions.surface), []
        if any(part.name == ground_wave.NAME and part.counted[0] for part in prediction.components):
            distance_km = float(prediction.distance_km[0])
            grounds = sections(transmitter.position, point, distance_km, surface)
        return cls(
            field_dbuv_m=finite(prediction.field_dbuv_m[0] + power_db),
            in_range=bool(prediction.in_range[0]),
            method=method.name,
            period=conditions.period,
            hours_after_sunset=conditions.hours_after_sunset,
            hours_after_sunrise=conditions.hours_after_sunrise,
            time_percent=conditions.time_percent,
            occasion=Occasion(**prediction.occasion._asdict()) if prediction.occasion else None,
            frequency_khz=transmitter.frequency_khz,
            power_kw=power_kw,
            antenna=antenna,
            k_mv_m=transmitter.pattern.k_mv_m,
            from_latitude=transmitter.position.latitude,
            from_longitude=transmitter.position.longitude,
            to_latitude=point.latitude,
            to_longitude=point.longitude,
            distance_km=prediction.distance_km[0],
            azimuth_deg=prediction.azimuth_deg[0],
            conductivity_ms_m=surface.land.conductivity_ms_m,
            permittivity=surface.grounds[0].permittivity,
            sections=tuple(Section(to_km=part.to_km, **part.ground._asdict()) for part in grounds),
            components=tuple(
                Component(
                    name=part.name,
                    counted=bool(part.counted[0]),
                    field_1kw_dbuv_m=finite(part.field_dbuv_m[0]),
                    field_dbuv_m=finite(part.field_dbuv_m[0] + power_db),
                    values={key: finite(values[0]) for key, values in part.values.items()},
                )
                for part in prediction.components
            ),
            stages=tuple(
                Stage(**stage._asdict() | {"field_dbuv_m": finite(stage.field_dbuv_m + power_db)})
                for stage in stages
            ),
            **noted([*prediction.notes, *method.omissions(transmitter, point, conditions)]),
        )


class FieldStudy(Study, PathField):
    """One path by itself."""
