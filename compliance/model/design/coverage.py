"""Where a station gives a wanted field."""

from typing import Annotated, Literal

from pydantic import Field

from compliance.model.base import Frozen, Number, Study
from compliance.model.design.people import Change, People
from compliance.model.plan.geography import GroundMap
from compliance.model.plan.rule import MethodName
from compliance.model.stations.station import Station
from compliance.notes import Note
from compliance.radio.methods.method import DayOrNight

Zone = Literal["primary", "fading", "secondary"]
WantedField = Annotated[Number, Field(ge=-20, le=160)]
Hours = Annotated[Number, Field(ge=0, le=24)]
USUAL_HOURS = 2
"""After sunset, for a night whose hour nobody names."""


class Wanted(Frozen):
    min_field_dbuv_m: WantedField | None = None
    """None asks for the usable field."""
    hours_after_sunset: Hours | None = None
    night: bool = False
    """Asks for the night without naming an hour."""
    method: MethodName | None = None
    step_deg: Annotated[Number, Field(ge=0.5, le=45)] = 5
    ground_map: GroundMap | None = None

    @property
    def period(self) -> DayOrNight:
        return "night" if self.night or self.hours_after_sunset is not None else "day"

    @property
    def hours(self) -> float | None:
        """After sunset; None by day."""
        if self.night and self.hours_after_sunset is None:
            return USUAL_HOURS
        return self.hours_after_sunset

    @property
    def other_period(self) -> "Wanted":
        return self.model_copy(update={"hours_after_sunset": None, "night": self.period == "day"})


class Stretch(Frozen):
    """A part of a radial that is served."""

    from_km: float
    to_km: float
    zone: Zone
    selective_fading: bool


class Radial(Frozen):
    """The service in one azimuth."""

    azimuth_deg: float
    range_km: float
    """Where the first unbroken service ends."""
    ground_wave_km: float
    """Where the ground wave by itself ceases to serve."""
    stretches: tuple[Stretch, ...]
    """All that is served, also beyond a gap."""


class ProfilePoint(Frozen):
    """The weakest and the strongest field of all radials, at one distance."""

    distance_km: float
    least_dbuv_m: float | None
    most_dbuv_m: float | None
    needed_dbuv_m: float | None
    """What a ground wave needs, as the median of some radials. None far beyond the service."""


class ServiceArea(Frozen):
    """Where a station serves, and whom."""

    radials: tuple[Radial, ...]
    area_km2: float
    zones_km2: dict[Zone, float]
    """The area of each zone."""
    selective_fading_km2: float
    service_range_km: float
    """The ground wave's range: the median of the radials, and against a usable field the
    audit's."""
    needed_dbuv_m: float
    """The field that is needed at the site: the usable field, or the fixed one."""
    population: int
    """The inhabitants of all the towns that it serves in this period."""
    people: People
    station: Station
    profile: tuple[ProfilePoint, ...]
    """The field against the distance."""


class Coverage(Study, ServiceArea):
    """The proposed station's service, and beside it the present one's."""

    before: ServiceArea | None
    """The present station's area, range and people. None if nothing changes."""
    gained: Change
    lost: Change
    against: Literal["usable-field", "given-field", "default-field"]
    min_field_dbuv_m: float
    """The field that is needed without interference."""
    period: DayOrNight
    hours_after_sunset: float | None
    method: str
    notes: tuple[Note, ...]
    warnings: tuple[str, ...]
    other_period: "Coverage | None" = None
    """The whole result for the other time of day. None if the station is then off the air."""

    @property
    def periods(self) -> list["Coverage"]:
        """Itself, and then the other period."""
        return [self, self.other_period] if self.other_period else [self]

    def during(self, period: DayOrNight | None) -> "Coverage":
        """That period's, or itself if it has none such."""
        return next((each for each in self.periods if each.period == period), self)

    @property
    def cases(self) -> dict[str, ServiceArea]:
        return {"present": self.before, "proposed": self} if self.before else {"proposed": self}
