"""A proposed change to the register."""

from typing import Annotated, Any, Literal, Self

from pydantic import field_validator, model_validator

from compliance.errors import InputError
from compliance.model.administrations import Symbol
from compliance.model.antenna import Antenna
from compliance.model.base import (
    ConductivityMsM,
    Date,
    Flag,
    FrequencyKhz,
    Frozen,
    Latitude,
    Longitude,
    Name,
    Period,
    PowerKw,
    SeaGainDb,
    StationClass,
    Text,
    unwritten_at,
    written_as,
)
from compliance.model.stations.modulation import Modulation
from compliance.model.stations.schedule import Days, HoursUtc, Season
from compliance.model.stations.station import Station
from compliance.model.wording import listed
from compliance.notes import Mend
from compliance.radio.methods.method import DayOrNight

PERIODS: tuple[DayOrNight, ...] = ("day", "night")


class Selection(Frozen):
    """Picks one of several stations that share a name."""

    licence: Name | None = None
    administration: Symbol | None = None
    frequency_khz: FrequencyKhz | None = None
    period: Period | None = None
    hours_utc: HoursUtc | None = None
    days: Days | None = None
    season: Season | None = None

    def fits(self, station: Station) -> bool:
        return all(value in (None, getattr(station, key)) for key, value in self)


class Operation(Frozen):
    """What a station radiates in one period. It takes the place of what is proposed for both."""

    power_kw: PowerKw | None = None
    emrp_kw: PowerKw | None = None
    antenna: Antenna | None = None

    @property
    def overrides(self) -> dict[str, Any]:
        """Power and e.m.r.p. go together, as the one would contradict the other."""
        keys = ["power_kw", "emrp_kw"] if self.power_kw or self.emrp_kw else []
        return {key: getattr(self, key) for key in keys + ["antenna"] * bool(self.antenna)}


class Proposal(Frozen):
    """A change to one station. Whatever is left out stays as the register has it."""

    title: Text | None = None
    action: Literal["change", "add", "remove"] = "change"
    station: Name
    select: Selection | None = None
    date: Date | None = None
    """Picks the plans in force. Today if left out."""
    plan: Name | None = None
    """Applies this plan alone, whatever the date."""
    administration: Symbol | None = None
    frequency_khz: FrequencyKhz | None = None
    latitude: Latitude | None = None
    longitude: Longitude | None = None
    power_kw: PowerKw | None = None
    emrp_kw: PowerKw | None = None
    """In the strongest direction. It can stand in place of the transmitter's power."""
    antenna: Antenna | None = None
    conductivity_ms_m: ConductivityMsM | None = None
    period: Period | None = None
    hours_utc: HoursUtc | None = None
    days: Days | None = None
    season: Season | None = None
    licence: Name | None = None
    network: Name | None = None
    modulation: Annotated[Modulation | None, unwritten_at(None)] = None
    sky_wave_service: Annotated[Flag | None, unwritten_at(None)] = None
    station_class: Annotated[StationClass | None, unwritten_at(None), written_as("class")] = None
    sea_gain_db: SeaGainDb | None = None
    """The least sea gain on each sky-wave path of the station."""
    day: Annotated[Operation | None, unwritten_at(None)] = None
    """What it radiates by day alone."""
    night: Annotated[Operation | None, unwritten_at(None)] = None
    """By night alone. With either key, even an empty one, the station gets a row for each
    period."""

    @property
    def has_periods(self) -> bool:
        return self.day is not None or self.night is not None

    def during(self, period: DayOrNight) -> Self:
        """What it proposes for the row of that period."""
        own: Operation = getattr(self, period) or Operation()
        return self.model_copy(
            update={**own.overrides, "period": period, "day": None, "night": None}
        )

    @property
    def new_values(self) -> dict[str, Any]:
        """What the proposal says about the station itself."""
        return {
            key: value for key, value in self if key in Station.model_fields and value is not None
        }

    def at_power(self, power_kw: float, proposed: Station) -> Self:
        """The same proposal with another power, given the station that it makes as it is.

        Of a proposal for day and night, only that station's period changes.
        """
        if self.has_periods and proposed.period != "always":
            part = self.during(proposed.period).at_power(power_kw, proposed)
            return self.with_values(proposed, power_kw=part.power_kw, emrp_kw=part.emrp_kw)
        if proposed.power_assumed or self.emrp_kw:
            emrp_kw = proposed.emrp_per_kw * power_kw
            return self.model_copy(
                update={"emrp_kw": emrp_kw, "power_kw": self.power_kw and power_kw}
            )
        return self.model_copy(update={"power_kw": power_kw})

    def with_values(self, proposed: Station, **values: Any) -> Self:
        """The same proposal with these keys of an `Operation` for that station's period."""
        if not self.has_periods or proposed.period == "always":
            return self.model_copy(update=values)
        own: Operation = getattr(self, proposed.period) or Operation()
        changed = self.model_copy(update={proposed.period: own.model_copy(update=values)})
        return changed.model_copy(update=dict.fromkeys(changed._overridden))

    @property
    def _overridden(self) -> list[str]:
        """The keys given for both periods that count in neither."""
        day, night = ((own or Operation()).overrides for own in (self.day, self.night))
        return [key for key in self.new_values if key in day and key in night]

    @model_validator(mode="after")
    def _suits_its_periods(self) -> Self:
        if self.has_periods and self.period in PERIODS:
            raise ValueError(
                f'a proposal for day and night cannot have the period "{self.period}". Leave '
                "that out."
            )
        if self._overridden:
            raise ValueError(
                f'"{self._overridden[0]}" would count for nothing, as day and night each have '
                "their own. Leave it out."
            )
        if self.action == "remove" and any(own and own.overrides for own in (self.day, self.night)):
            raise ValueError("a removal takes no power or antenna by day or by night.")
        return self

    def _require_a_whole_station(self, when: str) -> None:
        given = ("name", *self.new_values, *(["power_kw"] if self.emrp_kw else []))
        needed = [key for key, field in Station.model_fields.items() if field.is_required()]
        if missing := [f'"{key}"' for key in needed if key not in given]:
            raise ValueError(f"a new station also needs {listed(missing)}{when}.")

    @field_validator("network", mode="before")
    @classmethod
    def _names_a_network(cls, name: object) -> object:
        if isinstance(name, str) and not name.strip():
            raise ValueError(
                "it must not be empty. To leave a network, give a name that no other station has, "
                "such as the station's own. To stay in it, leave the key out."
            )
        return name

    @model_validator(mode="after")
    def _suits_its_action(self) -> Self:
        if self.action == "add":
            if self.has_periods:
                for period in PERIODS:
                    self.during(period)._require_a_whole_station(f" by {period}")
            else:
                self._require_a_whole_station("")
            if self.select:
                raise ValueError('"select" picks an existing station. Remove it to add a new one.')
        if self.action == "remove" and self.new_values:
            keys = listed(f'"{self.written_keys()[key]}"' for key in self.new_values)
            raise InputError(f"a removal takes no {keys}.", Mend("select-removed"))
        return self
