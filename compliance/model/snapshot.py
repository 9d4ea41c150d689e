"""The register at one moment, as the studies see it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from compliance.errors import NotFoundError, suggest
from compliance.model.office import Office
from compliance.model.plan.maps import WorldMap
from compliance.model.plan.plan import Plan
from compliance.model.plan.record import AgreedCap, Record
from compliance.model.plan.reference import Reference, lack_of_reference
from compliance.model.stations.schedule import Schedule, spanned
from compliance.model.stations.station import Key, Station
from compliance.notes import Mend, Note
from compliance.radio.methods.method import Band, band_of


class Version(NamedTuple):
    """The station as one revision of a case proposes it."""

    time: str
    """ISO 8601 in UTC."""
    rows: tuple[Station | None, ...]
    """Its one row, or that of the day and that of the night."""

    def row_like(self, station: Station) -> Station | None:
        """The row for that station's period."""
        return self.rows[0 if station.period == "day" else -1]


class CaseChange(NamedTuple):
    """The change that a case makes to one row. A case for day and night makes two."""

    id: int
    file_reference: str
    before: Station | None
    after: Station | None
    partners: tuple[str, ...] = ()
    """Those that must agree to it."""
    versions: tuple[Version, ...] = ()
    """Of a pending case, the oldest first."""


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
    records: Mapping[str, Record] = field(default_factory=dict)
    """By plan, for those whose reference situation is fixed."""
    ids: Mapping[Key, int] = field(default_factory=dict)
    """The register's number for each station, by which the records know it."""
    agreed_caps: tuple[AgreedCap, ...] = ()
    pending: tuple[CaseChange, ...] = ()
    """The cases that are open or approved."""
    own_versions: tuple[Version, ...] = ()
    """Those of the case that is being judged, if any."""
    time: str = ""
    """When the register was read, in ISO 8601 and UTC."""
    maps: tuple[WorldMap, ...] = ()
    """The office's. Each plan has those that it computes with."""
    unreadable: tuple[tuple[str, str], ...] = ()
    """The names of stations that could not be loaded, and why."""
    office: Office | None = None
    newer_editions: Mapping[str, Note] = field(default_factory=dict)
    """By plan, for those of which the program bundles a newer edition."""

    def edition_notes(self, plan_ids: Iterable[str]) -> list[Note]:
        """A note for each of these plans that has a newer edition."""
        return [self.newer_editions[id_] for id_ in plan_ids if id_ in self.newer_editions]

    def for_case(self, case_id: int) -> "Snapshot":
        """As a pending case sees it, which is not its own rival."""
        own = next(case for case in self.pending if case.id == case_id)
        others = tuple(case for case in self.pending if case.id != case_id)
        return replace(self, pending=others, own_versions=own.versions)

    def around(self, frequency_khz: float, within_khz: float) -> "Snapshot":
        near = (s for s in self.stations if abs(s.frequency_khz - frequency_khz) < within_khz)
        return self.with_only(near)

    def with_only(self, stations: Iterable[Station]) -> "Snapshot":
        """With only these of its stations. It still knows what kinds the others are of."""
        return replace(self, stations=tuple(stations), holdings=self._held)

    def record_of(self, plan: Plan) -> Record | None:
        """None for a plan that goes by the register, or whose reference situation is not sound."""
        if not plan.referenced_rules or lack_of_reference(plan, self.references.get(plan.id)):
            return None
        return self.records.get(plan.id)

    def held_beside(self, station: Station) -> list[Holding]:
        """What the register has in the station's band, on any day that its season touches."""
        band = band_of(station.frequency_khz)
        season = Schedule(season=station.schedule.days_touched)
        return [h for h in self._held if h.band == band and season.meets(Schedule(season=h.season))]

    def knows_season(self, station: Station, partner: str | None = None) -> bool:
        """Whether it has foreign stations of the band for every day that the season touches."""
        return spanned(station.schedule.days_touched, self.known_seasons(station, partner))

    def known_seasons(self, station: Station, partner: str | None = None) -> set[str | None]:
        """Those for which it has the foreign schedules of the station's band. None is all time.

        Where some countries have seasonal schedules, the others do not vouch for further dates.
        At short wave, where each season has its own schedule, no row without a season then does.
        """
        band = band_of(station.frequency_khz)
        foreign = [
            held
            for held in self._held
            if held.band == band
            and held.administration != station.administration
            and partner in (None, held.administration)
        ]
        seasonal = {held.administration for held in foreign if held.season}
        seasons = {h.season for h in foreign if h.administration in seasonal or not seasonal}
        return seasons - {None} if seasonal and band == "hf" else seasons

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
        raise NotFoundError(f'The register holds no plan "{plan_id}".{offer}', Mend("load-plan"))
