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

    @property
    def new_values(self) -> dict[str, Any]:
        """What the proposal says about the station itself."""
        return {
            key: value for key, value in self if key in Station.model_fields and value is not None
        }

    def at_power(self, power_kw: float, proposed: Station) -> Self:
        """The same proposal with another power, given the station that it makes as it is."""
        if proposed.power_assumed or self.emrp_kw:
            emrp_kw = proposed.emrp_per_kw * power_kw
            return self.model_copy(
                update={"emrp_kw": emrp_kw, "power_kw": self.power_kw and power_kw}
            )
        return self.model_copy(update={"power_kw": power_kw})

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
            given = ("name", *self.new_values, *(["power_kw"] if self.emrp_kw else []))
            needed = [key for key, field in Station.model_fields.items() if field.is_required()]
            if missing := [f'"{key}"' for key in needed if key not in given]:
                raise ValueError(f"a new station also needs {listed(missing)}.")
            if self.select:
                raise ValueError('"select" picks an existing station. Remove it to add a new one.')
        if self.action == "remove" and self.new_values:
            keys = listed(f'"{self.written_keys()[key]}"' for key in self.new_values)
            raise InputError(f"a removal takes no {keys}.", Mend("select-removed"))
        return self
