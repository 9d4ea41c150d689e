"""A station: one transmitter at one site, on one channel, for one period."""

from typing import Any

from compliance.model.administrations import Symbol
from compliance.model.antenna import Antenna
from compliance.model.base import FrequencyKhz, Frozen, Latitude, Longitude, Name, Period, PowerKw
from compliance.model.wording import khz
from compliance.radio.geodesy import Position
from compliance.radio.propagation import DayOrNight


def times_of_day(period: Period) -> tuple[DayOrNight, ...]:
    return ("night", "day") if period == "always" else (period,)


def same_channel(one_khz: float, other_khz: float) -> bool:
    """A carrier that is offset by less than a kilohertz does not escape its channel's limits."""
    return abs(one_khz - other_khz) < 1


class Station(Frozen):
    name: Name
    administration: Symbol
    frequency_khz: FrequencyKhz
    latitude: Latitude
    longitude: Longitude
    power_kw: PowerKw
    antenna: Antenna
    period: Period = "always"
    licence: Name | None = None

    @property
    def position(self) -> Position:
        return Position(self.latitude, self.longitude)

    @property
    def assignment(self) -> tuple[str, str, float, str]:
        """What a day entry and a night entry of the same station share."""
        return (self.administration, self.name.casefold(), self.frequency_khz, self.licence or "")

    def clashes_with(self, other: "Station") -> bool:
        """Whether both describe the same station at the same time of day."""
        overlap = set(times_of_day(self.period)) & set(times_of_day(other.period))
        return self.assignment == other.assignment and bool(overlap)

    def row(self) -> dict[str, Any]:
        """The station in the columns of a station list."""
        return {**dict(self), "antenna": self.antenna.short_form}

    def __str__(self) -> str:
        details = [f"{self.name} ({self.administration})", khz(self.frequency_khz)]
        details += [f"by {self.period}"] if self.period != "always" else []
        details += [f"licence {self.licence}"] if self.licence else []
        return ", ".join(details)
