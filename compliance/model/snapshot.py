"""The register at one moment, as the studies see it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from compliance.errors import NotFoundError, suggest
from compliance.model.plan import Plan
from compliance.model.reference import Radii, Reference
from compliance.model.schedule import Schedule, spanned
from compliance.model.station import Key, Station
from compliance.radio.propagation import Band, band_of


class CaseChange(NamedTuple):
    """The change that a case makes."""

    id: int
    file_reference: str
    before: Station | None
    after: Station | None


class Holding(NamedTuple):
    """Says that the register has some station of this kind."""

    administration: str
    band: Band
    season: str | None


@dataclass(frozen=True, kw_only=True)
class Snapshot:
    plans: tuple[Plan, ...]
    stations: tuple[Station, ...]
    holdings: frozenset[Holding] = frozenset()
    """Of the whole register, where `stations` is only a part of it."""
    references: Mapping[str, Reference] = field(default_factory=dict)
    """By plan."""
    boundaries: Mapping[tuple[str, Key], Radii] = field(default_factory=dict)
    """By plan and station."""
    agreed: Mapping[tuple[str, Key], Station | None] = field(default_factory=dict)
    """For stations imported after a reference was fixed, what that holds of them."""
    pending: tuple[CaseChange, ...] = ()
    """The cases that are open or approved."""
    unasked: tuple[CaseChange, ...] = ()
    """The applied cases of the proposal's station that needed no agreement, the latest first."""
    unreadable: tuple[tuple[str, str], ...] = ()
    """The names of stations that could not be loaded, and why."""

    def around(self, frequency_khz: float, within_khz: float) -> "Snapshot":
        near = (s for s in self.stations if abs(s.frequency_khz - frequency_khz) < within_khz)
        return replace(self, stations=tuple(near), holdings=self._held)

    def held_beside(self, station: Station) -> list[Holding]:
        """What the register has in the station's band, on any day of its season."""
        band, season = band_of(station.frequency_khz), Schedule(season=station.season)
        return [h for h in self._held if h.band == band and season.meets(Schedule(season=h.season))]

    def knows_season(self, station: Station) -> bool:
        """Whether it has foreign stations of the band for every day of the station's season."""
        foreign = (
            h for h in self.held_beside(station) if h.administration != station.administration
        )
        return spanned(station.season, (holding.season for holding in foreign))

    @cached_property
    def _held(self) -> frozenset[Holding]:
        return self.holdings or frozenset(
            Holding(s.administration, band_of(s.frequency_khz), s.season) for s in self.stations
        )

    def plan(self, plan_id: str) -> Plan:
        for plan in self.plans:
            if plan.id == plan_id:
                return plan
        offer = f" {suggest(plan_id, [plan.id for plan in self.plans])}" if self.plans else ""
        raise NotFoundError(
            f'The register holds no plan "{plan_id}".{offer} '
            "To add one, run: compliance plan load NAME|FILE"
        )
