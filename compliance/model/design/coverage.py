"""Where a station gives a wanted field."""

from typing import Annotated, Literal

from pydantic import Field

from compliance.model.base import Frozen, Number, Study
from compliance.model.plan.geography import GroundMap
from compliance.model.plan.rule import MethodName
from compliance.model.stations.station import Station
from compliance.notes import Note
from compliance.radio.methods.method import DayOrNight

Zone = Literal["primary", "fading", "secondary"]
WantedField = Annotated[Number, Field(ge=-20, le=160)]
Hours = Annotated[Number, Field(ge=0, le=24)]


class Wanted(Frozen):
    min_field_dbuv_m: WantedField
    hours_after_sunset: Hours | None = None
    """None for the day."""
    method: MethodName | None = None
    step_deg: Annotated[Number, Field(ge=0.5, le=45)] = 5
    ground_map: GroundMap | None = None

    @property
    def period(self) -> DayOrNight:
        return "day" if self.hours_after_sunset is None else "night"


class Stretch(Frozen):
    from_km: float
    to_km: float
    zone: Zone
    selective_fading: bool


class Radial(Frozen):
    azimuth_deg: float
    range_km: float
    """Where the first unbroken service ends."""
    stretches: tuple[Stretch, ...]
    """All that is served, also beyond a gap."""


class ProfilePoint(Frozen):
    """The weakest and the strongest field of all radials, at one distance."""

    distance_km: float
    least_dbuv_m: float | None
    most_dbuv_m: float | None


class Service(Frozen):
    radials: tuple[Radial, ...]
    area_km2: float
    zones_km2: dict[Zone, float]
    selective_fading_km2: float
    station: Station
    profile: tuple[ProfilePoint, ...]


class Coverage(Study, Service):
    """The proposed station's service, and beside it the present one's."""

    before: Service | None
    min_field_dbuv_m: float
    period: DayOrNight
    hours_after_sunset: float | None
    method: str
    notes: tuple[Note, ...]
    warnings: tuple[str, ...]

    @property
    def cases(self) -> dict[str, Service]:
        return {"present": self.before, "proposed": self} if self.before else {"proposed": self}
