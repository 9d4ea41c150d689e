"""The shape that every propagation method has."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from compliance.radio.geodesy import Points, Position
from compliance.radio.levels import Bools, Floats
from compliance.radio.patterns import Pattern
from compliance.radio.surface import Surface

DayOrNight = Literal["day", "night"]


@dataclass(frozen=True, kw_only=True)
class Transmitter:
    position: Position
    frequency_khz: float
    pattern: Pattern


@dataclass(frozen=True, kw_only=True)
class Conditions:
    period: DayOrNight = "night"
    hours_after_sunset: float | None = None
    """None asks for the highest field of the night."""
    surface: Surface = field(default_factory=Surface)


@dataclass(frozen=True, kw_only=True)
class Component:
    """One way by which the wave arrives."""

    name: str
    field_dbuv_m: Floats
    counted: Bools
    """Whether it is part of the total."""
    values: Mapping[str, Floats]
    """The steps to the field, under the keys of the method's `quantities`."""


@dataclass(frozen=True, kw_only=True)
class Prediction:
    """The field of 1 kW at each point. It means nothing where `in_range` is false."""

    distance_km: Floats
    azimuth_deg: Floats
    field_dbuv_m: Floats
    in_range: Bools
    components: tuple[Component, ...]
    warnings: tuple[str, ...] = ()


class Stage(NamedTuple):
    """A part of the night in which the same components arrive."""

    foe_from_mhz: float
    foe_to_mhz: float
    from_hours_after_sunset: float | None
    components: tuple[str, ...]
    field_dbuv_m: float


class Quantity(NamedTuple):
    """An intermediate value, as a report heads its column."""

    heading: str
    equation: str
    decimals: int
    brief: str = ""
    """The heading in a terminal. Without one, only the workbook and JSON show the value."""


@dataclass(frozen=True, kw_only=True)
class Method:
    name: str
    source: str
    summary: str
    range: str
    radius_km: float
    quantities: Mapping[str, Quantity]
    field_equation: str
    predict: Callable[[Transmitter, Points, Conditions], Prediction]
    """It asks the pattern for all the points at once and in their order, so that a study can
    turn the antenna differently for each."""
    through_the_night: Callable[[Prediction], list[Stage]] | None = None
    """The stages at a prediction's first point, for methods that know them."""
