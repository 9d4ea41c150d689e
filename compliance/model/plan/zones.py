"""The noise zones that a plan draws itself, and its groups of administrations."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Self

from pydantic import model_validator

from compliance.model.administrations import Symbol
from compliance.model.base import Frozen, Name, Number, Period, Site, Text
from compliance.model.plan.rule import Symbols
from compliance.model.stations.station import Station, times_of_day
from compliance.radio.earth.geodesy import Position
from compliance.radio.methods.method import DayOrNight


class Zone(Frozen):
    """Puts stations into a noise zone. What it leaves out does not narrow it."""

    name: Name
    source: Text
    period: Period = "always"
    administrations: tuple[Symbol, ...] = ()
    corners: tuple[Site, ...] = ()
    """Latitude and longitude, joined by straight lines on the map."""

    @model_validator(mode="after")
    def _is_an_area(self) -> Self:
        if 0 < len(self.corners) < 3:
            raise ValueError('a zone needs at least three "corners", or none.')
        return self

    def holds(self, station: Station, period: DayOrNight) -> bool:
        if self.administrations and station.administration not in self.administrations:
            return False
        return period in times_of_day(self.period) and (
            not self.corners or _is_within(self.corners, station.position)
        )


def _is_within(corners: Sequence[Site], site: Position) -> bool:
    """Whether the way due east from the site crosses an odd number of sides."""
    crossed = [
        one[1] + (other[1] - one[1]) * (site.latitude - one[0]) / (other[0] - one[0])
        > site.longitude
        for one, other in pairwise([*corners, corners[0]])
        if (one[0] > site.latitude) != (other[0] > site.latitude)
    ]
    return sum(crossed) % 2 == 1


def zone_of(zones: Sequence[Zone], station: Station, period: DayOrNight) -> str | None:
    """The last that holds the station's site."""
    return next((zone.name for zone in reversed(zones) if zone.holds(station, period)), None)


class TimeGroup(Frozen):
    """Administrations that reckon each other's sky waves for another share of the time."""

    administrations: Symbols
    time_percent: Number
    source: Text
