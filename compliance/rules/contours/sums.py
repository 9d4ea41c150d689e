"""The sky waves that reach a station's service, as the terms of its usable field."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.model.check.finding import Interferer, SumTerm
from compliance.model.plan.contour_terms import ProtectedContour
from compliance.model.plan.plan import Plan
from compliance.model.stations.station import Station, same_channel
from compliance.model.wording import some
from compliance.radio.earth.geodesy import Points
from compliance.radio.levels import Bools, Floats, decibels, power_ratio
from compliance.radio.methods.method import Conditions
from compliance.radio.methods.sky_ranges import sky_waves_dbuv_m
from compliance.radio.waves import exclusion
from compliance.radio.waves.transmitters import Source
from compliance.rules.footing import Background
from compliance.rules.networks import is_one_signal
from compliance.rules.service_areas.interferers import Emitter, is_itself, on_air_together
from compliance.rules.service_areas.protection_ratios import network_name, synchronised
from compliance.rules.service_areas.usable_field import MOST_NAMED, least_source, source_of

_MOST_LEFT_OUT = 4
"""So many of the terms that do not count are shown."""


def strongest(terms: Sequence[SumTerm]) -> tuple[Interferer, ...]:
    """The first few that count."""
    keys = set(Interferer.model_fields)
    counted = [term for term in terms if term.counted][:MOST_NAMED]
    return tuple(Interferer(**term.model_dump(include=keys)) for term in counted)


class _Weights(NamedTuple):
    """How the interferers enter one station's sum."""

    ratio_db: Floats
    """Minus infinity for those that do not."""
    term: NDArray[np.intp]
    """Those with the same number are one term. It is the place of the first of them."""


@dataclass(frozen=True)
class Interference:
    """The interferers on one channel at night, and the stations whose usable field they make."""

    plan: Plan
    rule: ProtectedContour
    wanted: tuple[Station, ...]
    emitters: tuple[Emitter, ...]
    background: Background
    proposer: str | None = None
    """The share of the time depends on who proposes. None takes each station's own."""
    strongest: bool = False
    """Takes each interferer with its highest reading, and all for one share of the time."""
    turns: tuple[frozenset[Station], ...] = ()
    """If any, the rows of terms are given once for each, with only its stations on the air."""

    @classmethod
    def on_channel(
        cls,
        plan: Plan,
        rule: ProtectedContour,
        wanted: Sequence[Station],
        emitters: Sequence[Emitter],
        background: Background,
        proposer: str | None = None,
    ) -> "Interference":
        """With those emitters that are in the plan and on the wanted stations' channel."""
        counted = (
            emitter
            for emitter in emitters
            if same_channel(emitter.rows[0].frequency_khz, wanted[0].frequency_khz)
            and plan.protects(emitter.rows[0])
            and not (
                background.known_patterns_only
                and any(row.has_unknown_pattern for row in emitter.rows)
            )
        )
        return cls(plan, rule, tuple(wanted), tuple(counted), background, proposer)

    @property
    def mixes_shares_of_time(self) -> bool:
        """Whether an interferer counts for another share of the time than the proposed station."""
        return any(
            percent != self.plan.time_percent_among(self.rule, own, self.proposer or own)
            for own, percents in self._percents_by_country.items()
            for percent in set(percents)
        )

    def at_site_uv_m(self, number: int) -> Floats:
        """The terms at the site of that wanted station, as one row."""
        return self._terms_uv_m(number, self._at_sites_dbuv_m[[number]])

    def terms_uv_m(self, number: int, points: Points) -> Floats:
        """Its terms at each point (row)."""
        return self._terms_uv_m(number, self._fields_dbuv_m(self._percents(number), points))

    def named_terms(self, number: int, terms_uv_m: Floats, turn: int = 0) -> tuple[SumTerm, ...]:
        """One row of terms, the strongest first: those that count, and the next few."""
        weights, percents = self._weights[number], self._percents(number)
        order = np.argsort(-terms_uv_m, kind="stable")
        counts = exclusion.counted(terms_uv_m[order], self.rule.exclusion_share or 1)
        found = []
        for place, counted in zip(order[: counts.sum() + _MOST_LEFT_OUT], counts, strict=False):
            if not terms_uv_m[place]:
                break
            members = np.flatnonzero(
                (weights.term == place) & (weights.ratio_db > -np.inf) & self._on_air[turn]
            )
            first, nuisance_dbuv_m = (
                self.stations[members[0]],
                float(2 * decibels(terms_uv_m[place])),
            )
            found.append(
                SumTerm(
                    name=some([self.stations[member].name for member in members]),
                    administration=first.administration,
                    frequency_khz=first.frequency_khz,
                    nuisance_dbuv_m=nuisance_dbuv_m,
                    field_dbuv_m=nuisance_dbuv_m - weights.ratio_db[members[0]],
                    ratio_db=weights.ratio_db[members[0]],
                    time_percent=percents[members[0]],
                    counted=bool(counted),
                )
            )
        return tuple(found)

    @cached_property
    def stations(self) -> list[Station]:
        return [emitter.rows[0] for emitter in self.emitters]

    @cached_property
    def _on_air(self) -> Bools:
        """For each turn (row), the interferers that take part."""
        turns = self.turns or (frozenset(self.stations),)
        return np.array([[s in turn for s in self.stations] for turn in turns], dtype=bool)

    @cached_property
    def _sources(self) -> list[Source]:
        if self.strongest:
            return [source_of(self.plan, station) for station in self.stations]
        any_mast = self.background.half_wave_masts
        return [
            least_source(
                self.plan, rows, None, dry_soil=False, any_mast=any_mast, stated_soil=False
            )
            for rows, _ in self.emitters
        ]

    def _percents(self, number: int) -> tuple[float, ...]:
        """For each interferer, the share of the time for which it counts against that station."""
        return self._percents_by_country[self.plan.area_of(self.wanted[number])]

    @cached_property
    def _percents_by_country(self) -> dict[str, tuple[float, ...]]:
        found, areas = {}, [self.plan.area_of(station) for station in self.stations]
        for own in set(map(self.plan.area_of, self.wanted)):
            pair = own, self.proposer or own
            by_area = {
                area: self.plan.time_percent_among(
                    self.rule, *pair, own if self.strongest else area
                )
                for area in set(areas)
            }
            found[own] = tuple(by_area[area] for area in areas)
        return found

    def _fields_dbuv_m(self, percents: tuple[float, ...], points: Points) -> Floats:
        found = np.empty((points.latitude.size, len(percents)))
        for percent in set(percents):
            own = [n for n, each in enumerate(percents) if each == percent]
            found[:, own] = sky_waves_dbuv_m(
                self.plan.method_of(self.rule),
                [self._sources[n] for n in own],
                points,
                Conditions(time_percent=percent, lowest_of_the_night=True),
            )
        return found

    @cached_property
    def _at_sites_dbuv_m(self) -> Floats:
        alike = defaultdict(list)
        for number in range(len(self.wanted)):
            alike[self._percents(number)].append(number)
        found = np.empty((len(self.wanted), len(self.emitters)))
        for percents, numbers in alike.items():
            sites = Points.of(*(self.wanted[number].position for number in numbers))
            found[numbers] = self._fields_dbuv_m(percents, sites)
        return found

    @cached_property
    def _networks(self) -> NDArray[np.intp]:
        """For each interferer, the place of the first in its network, if that is one signal."""
        found, networks = np.arange(len(self.stations)), defaultdict(list)
        for place, station in enumerate(self.stations):
            if name := network_name(station):
                networks[station.administration, name].append(place)
        for places in networks.values():
            by_site = {self.stations[place].position: self.stations[place] for place in places}
            if is_one_signal(self.rule.network_within_km, list(by_site.values())):
                found[places] = places[0]
        return found

    @cached_property
    def _weights(self) -> list[_Weights]:
        wanted, stations = self.wanted, self.stations
        together = synchronised(wanted, stations, self.background.synchronised)
        counts = ~is_itself(wanted, stations) & on_air_together(
            wanted, wanted, self.emitters, "night"
        )
        usual_db, within_db = (self.rule.ratio_db(0, synchronised=each) for each in (False, True))
        ratio_db = np.where(counts, np.where(together, within_db, usual_db), -np.inf)
        # The rest of a station's own network is one term, however far apart its transmitters are.
        return [
            _Weights(
                ratios,
                np.where(own, np.argmax(own), self._networks) if own.any() else self._networks,
            )
            for ratios, own in zip(ratio_db, together, strict=True)
        ]

    def _terms_uv_m(self, number: int, fields_dbuv_m: Floats) -> Floats:
        ratio_db, term = self._weights[number]
        squares = power_ratio(fields_dbuv_m + ratio_db)
        if self.turns:
            squares = np.vstack(list(squares * self._on_air[:, None]))
        joining = np.flatnonzero(term != np.arange(term.size))
        np.add.at(squares.T, term[joining], squares.T[joining])
        squares[:, joining] = 0
        return np.sqrt(squares)
