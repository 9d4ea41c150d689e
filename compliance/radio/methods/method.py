"""The shape that every propagation method has."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from compliance.notes import Note
from compliance.radio.antennas.patterns import Pattern
from compliance.radio.earth.geodesy import Points, Position, distance_and_azimuth
from compliance.radio.earth.sun import Occasion, Span
from compliance.radio.earth.surface import Surface
from compliance.radio.levels import Bools, Floats
from compliance.radio.waves.smooth_earth import reach_km

DayOrNight = Literal["day", "night"]
Wave = Literal["ground-wave", "sky-wave"]
Band = Literal["lf-mf", "hf", "above"]
MF_FROM_KHZ = 300


def is_lf(frequency_khz: float) -> bool:
    return frequency_khz < MF_FROM_KHZ


def band_of(frequency_khz: float) -> Band:
    return "lf-mf" if frequency_khz < 1800 else "hf" if frequency_khz <= 30_000 else "above"


@dataclass(frozen=True, kw_only=True)
class Transmitter:
    position: Position
    frequency_khz: float
    pattern: Pattern


class NightCurve(NamedTuple):
    distances_km: tuple[float, ...]
    medians_dbuv_m: tuple[float, ...]
    upper_deciles_dbuv_m: tuple[float, ...]
    scatter_db: float
    """Nine of ten paths lie less than this above the upper curve."""
    band_khz: tuple[float, float]
    caution: str | None = None


class Corrections(NamedTuple):
    """Which corrections of the sky wave count, in a method that leaves the choice."""

    sea_gain: bool = True
    polarisation_loss: bool = True


@dataclass(frozen=True, kw_only=True)
class Conditions:
    period: DayOrNight = "night"
    only: Wave | None = None
    """At LF and MF, the one wave that counts, in place of all that arrive."""
    hours_after_sunset: float | None = None
    """None asks for the highest field of the night."""
    hours_after_sunrise: float | None = None
    """In place of those after sunset."""
    lowest_of_the_night: bool = False
    """Asks for the lowest instead, where a high field would help a proposal."""
    surface: Surface = field(default_factory=Surface)
    time_percent: float = 50
    """The share of the time for which the field is exceeded."""
    sea_gain_db: float | None = None
    """The least sea gain of a path, whatever the method computes."""
    corrections: Corrections = field(default_factory=Corrections)
    defers_sea_gain: bool = False
    """The caller adds the computed sea gain, on those paths on which it matters."""
    constants: tuple[tuple[str, float], ...] = ()
    """Those of the method's `constants` that a plan or a user has set otherwise."""
    spans: tuple[Span, ...] | None = None
    """The times of which the highest field is wanted. None is every hour of the year."""
    any_period: bool = False
    """At HF, takes the spans whether it is day or night at the transmitter."""
    period_at: Position | None = None
    """At HF, the place at which it must be `period`, if that is not the transmitter."""
    to_the_minute: bool = False
    """Searches within the spans, and not only at their ends."""
    curve: NightCurve | None = None
    steeper_rays: bool = False
    """Lets a method of one ray take the antenna's gain on the rays of the F layer, if higher."""


@dataclass(frozen=True, kw_only=True)
class Paths:
    """Any number of paths, each from a transmitter to a point.

    The arrays broadcast against each other, and may be of single or double precision.
    """

    starts: Points
    ends: Points
    distance_km: Floats
    frequency_khz: Floats
    k_mv_m: Floats
    """The constant of each antenna."""
    pattern: Callable[[Floats], Floats]
    """Each antenna's relative field towards the end of its path, at elevations in radians."""
    ground_reach_km: Floats
    """Beyond it the ground wave is neglected."""

    def cmf_v(self, elevation_rad: Floats) -> Floats:
        """The cymomotive force of 1 kW towards the end of each path."""
        return self.k_mv_m * self.pattern(elevation_rad)


def paths_from(
    transmitter: Transmitter, points: Points, *, radius_km: float
) -> tuple[Paths, Floats]:
    """The paths from one transmitter, and their azimuths in degrees."""
    distance_km, azimuth_deg = distance_and_azimuth(
        transmitter.position, points, radius_km=radius_km
    )
    azimuth_rad = np.radians(azimuth_deg)
    paths = Paths(
        starts=Points.of(transmitter.position),
        ends=points,
        distance_km=distance_km,
        frequency_khz=np.array([transmitter.frequency_khz], dtype=np.float64),
        k_mv_m=np.array([transmitter.pattern.k_mv_m]),
        pattern=lambda elevation_rad: transmitter.pattern.relative(elevation_rad, azimuth_rad),
        ground_reach_km=np.array([reach_km(transmitter.frequency_khz)]),
    )
    return paths, azimuth_deg


@dataclass(frozen=True, kw_only=True)
class Component:
    """One way by which the wave arrives."""

    name: str
    field_dbuv_m: Floats
    counted: Bools
    """Whether it is part of the total."""
    values: Mapping[str, Floats]
    """The steps to the field, under the keys of the method's `quantities`."""


class SkyWave(NamedTuple):
    """What an LF or MF method says of the night."""

    components: tuple[Component, ...]
    in_range: Bools | bool = True


@dataclass(frozen=True, kw_only=True)
class Prediction:
    """The field of 1 kW at each point. It means nothing where `in_range` is false."""

    distance_km: Floats
    azimuth_deg: Floats
    field_dbuv_m: Floats
    in_range: Bools
    components: tuple[Component, ...]
    notes: tuple[Note, ...] = ()
    occasion: Occasion | None = None
    """At HF and for a single point, when the field is highest."""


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
    is_correction: bool = False
    """A terminal shows it only where it is not 0."""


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
    band: Band = "lf-mf"
    """At HF each point is tried at many hours."""
    service_areas: bool = True
    """Whether it gives the field from the mast outwards, so that an area can be drawn."""
    time_percents: tuple[float, ...] = (50,)
    """The first is taken where none is named."""
    constants: Mapping[str, float] = field(default_factory=dict)
    """The figures that a plan may correct, with their usual values."""
    sky_wave: Callable[[Paths, Conditions], SkyWave] | None = None
    """At LF and MF, its own formulas. `predict` and the sums of a whole plan both call it."""
    surface: Callable[[Surface], Surface] = lambda surface: surface
    """The ground as the method takes it."""
    draws_contours: bool = False
    """Its ground wave goes by equivalent distances, and its sky wave depends on no geography."""
    has_sea_gain: Callable[[Conditions], bool] = lambda _: False
    """Whether it computes a sea gain under these conditions."""
    takes_corrections: bool = False
    """Whether it heeds the `corrections` of the conditions."""
    knows_the_clock: bool = False
    """Whether a method of LF and MF heeds months, hours UTC and hours after sunrise."""
    omissions: Callable[[Transmitter, Position, Conditions], list[Note]] = lambda *_: []
    """What the method leaves out on one path."""
    through_the_night: Callable[[Prediction], list[Stage]] | None = None
    """The stages at a prediction's first point, for methods that know them."""
