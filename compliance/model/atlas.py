"""The stations of a channel and its neighbours, with the areas that they serve."""

from dataclasses import dataclass

from compliance.model.check.finding import Interferer
from compliance.model.plan.plan import Plan
from compliance.model.stations.station import Station
from compliance.notes import Note
from compliance.radio.methods.method import DayOrNight, Wave


@dataclass(frozen=True, kw_only=True)
class ServiceArea:
    station: Station
    period: DayOrNight
    service: Wave
    radii_km: tuple[float, ...]
    """In even steps, clockwise from north."""
    on_record: bool
    """The boundary is the one on record, and not traced from the register."""
    usable_field_dbuv_m: float
    interferers: tuple[Interferer, ...]


@dataclass(frozen=True, kw_only=True)
class ChannelMap:
    plan: Plan | None
    """None for a station that no plan governs."""
    frequency_khz: float
    stations: dict[int, Station]
    """By their numbers in the register."""
    areas: tuple[ServiceArea, ...]
    around: tuple[Station, ...]
    """All that may interfere with them."""
    notes: tuple[Note, ...]
