"""The results of an audit of the register, and of a search of the channels."""

from typing import Annotated

from compliance.model.base import Date, Frozen, Period, Study, written_as
from compliance.model.check.assessment import Limit
from compliance.model.check.finding import Interferer, Verdict
from compliance.model.design.people import People
from compliance.model.plan.reference import Reference
from compliance.model.stations.station import Station
from compliance.notes import Note


class Reception(Frozen):
    """A station's service at one time of day, against the interferers on record."""

    usable_field_dbuv_m: float
    """At its site."""
    boundary_dbuv_m: float | None
    """The highest usable field on its recorded boundary."""
    service_range_km: float
    """The median of its radials, over sea and borders too."""
    shortest_km: float
    longest_km: float
    sky_wave_range_km: float | None = None
    """For a sky-wave service, the median of its radials' outer ends."""
    interferers: tuple[Interferer, ...]


class Standing(Frozen):
    """One station of an audit. If it cannot be read, its own values but the name are None."""

    name: str
    administration: str | None = None
    frequency_khz: float | None = None
    period: Period | None = None
    licence: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    power_kw: float | None = None
    modulation: str | None = None
    station_class: Annotated[str | None, written_as("class")] = None
    verdict: Verdict
    reasons: tuple[str, ...]
    """Why it is not compliant."""
    usable_field_dbuv_m: float | None = None
    """The night's, or for a station of the day the day's. So are the range and the interferers."""
    service_range_km: float | None = None
    interferers: tuple[Interferer, ...] = ()
    day: Reception | None = None
    night: Reception | None = None


class Audit(Study):
    """Every station's standing under one plan."""

    plan: str
    plan_name: str
    date: Date
    reference: Reference | None
    counts: dict[Verdict, int]
    """How many stations have each verdict."""
    notes: tuple[Note, ...]
    warnings: tuple[str, ...]
    stations: tuple[Standing, ...]


class OwnHarm(Frozen):
    """One of the administration's own stations that a channel's power would affect."""

    name: str
    frequency_khz: float
    period: Period
    increase_db: float | None
    """Of its usable field, under a rule about a rise."""
    margin_db: float | None
    """None if no field at all is allowed."""
    max_power_kw: float
    """The most that would spare it."""


class ChannelOffer(Frozen):
    """What one channel offers."""

    frequency_khz: float
    max_power_kw: float | None
    """The most that needs nobody's agreement. None if nothing bounds it, or it is undetermined."""
    limited_by: Limit | None
    power_kw: float
    """The maximum power, or the wanted power if that is less."""
    usable_field_dbuv_m: float | None
    service_range_km: float | None
    verdict: Verdict
    """Of the wanted power."""
    administrations_to_ask: tuple[str, ...]
    in_own_band: bool
    """Whether the channel lies in the band of the station's own frequency."""
    own_stations: tuple[OwnHarm, ...]
    """Those that `power_kw` would affect, the worst first. The range and the people are at that
    power too."""
    population: int | None
    people: People | None


class Scan(Study):
    """The result of a channel search."""

    channels: tuple[ChannelOffer, ...]
    """The best first."""
    notes: tuple[Note, ...]
    warnings: tuple[str, ...]
    references: tuple[Reference, ...]
    station: Station
    """As it would be on the best channel."""

    @property
    def own_band(self) -> list[ChannelOffer]:
        """The channels of the station's own band; all, if the plans offer none there."""
        return [offer for offer in self.channels if offer.in_own_band] or list(self.channels)
