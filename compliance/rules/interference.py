"""The usable field of the stations on one channel: what all the others do to their service."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from compliance.model.finding import Interferer
from compliance.model.plan import Plan
from compliance.model.station import SAME_CHANNEL_KHZ, Station, times_of_day
from compliance.model.terms import ServiceRule
from compliance.radio.crowd import Crowd, Singles, Source
from compliance.radio.geodesy import Points
from compliance.radio.levels import Floats, power_ratio
from compliance.radio.propagation import DayOrNight, Transmitter
from compliance.radio.service_areas import boundary_points, kept_within, service_radii_km
from compliance.rules.constants import pattern_under

MOST_NAMED = 3
_PAIRS_AT_A_TIME = 120_000
_WORTH_NAMING = 10 ** (-30 / 10)


def ratios_db(rule: ServiceRule, wanted: Sequence[Station], unwanted: Sequence[Station]) -> Floats:
    """A row for each wanted station. Minus infinity where the two cannot interfere."""
    networks: dict[object, int] = {}

    def columns(stations: Sequence[Station]) -> tuple[Floats, Floats]:
        keys = ((s.administration, s.network) if s.network else None for s in stations)
        numbers = [networks.setdefault(key, len(networks)) if key else np.nan for key in keys]
        return np.array([s.frequency_khz for s in stations]), np.array(numbers, dtype=np.float64)

    (own_khz, own_network), (other_khz, other_network) = columns(wanted), columns(unwanted)
    apart_khz = np.abs(own_khz[:, None] - other_khz)
    found = np.full(apart_khz.shape, -np.inf)
    for ratio in rule.ratios:
        by_class = dict(ratio.by_audio_class)
        level_db = np.array([by_class.get(s.audio_class or "", ratio.ratio_db) for s in unwanted])
        if ratio.synchronised_db is not None:
            level_db = np.where(
                own_network[:, None] == other_network, ratio.synchronised_db, level_db
            )
        applies = (apart_khz > ratio.offset_khz - SAME_CHANNEL_KHZ) & (apart_khz < rule.widest_khz)
        found = np.where(applies, level_db, found)
    return found


def source_of(plan: Plan, station: Station) -> Source:
    pattern = pattern_under(plan, station, integrated=False)
    transmitter = Transmitter(
        position=station.position, frequency_khz=station.frequency_khz, pattern=pattern
    )
    return Source(transmitter, station.power_kw, plan.surface_for(station))


@dataclass(frozen=True)
class Channel:
    """The protected stations on one frequency at one time of day."""

    plan: Plan
    rule: ServiceRule
    period: DayOrNight
    stations: tuple[Station, ...]
    """All that are on the air and can interfere, the protected ones among them."""
    protected: tuple[int, ...]

    @cached_property
    def wanted(self) -> list[Station]:
        return [self.stations[index] for index in self.protected]

    @cached_property
    def crowd(self) -> Crowd:
        sources = [source_of(self.plan, station) for station in self.stations]
        conditions = self.plan.conditions_for(self.rule, self.stations[0], self.period)
        return Crowd(
            sources, self.plan.method_of(self.rule), conditions, within_km=self.rule.within_km
        )

    @cached_property
    def sites(self) -> Points:
        return Points.of(*(station.position for station in self.wanted))

    @cached_property
    def floor(self) -> Floats:
        """Emin²."""
        return power_ratio([self.rule.minimum_for(station) for station in self.wanted])

    @cached_property
    def weights(self) -> Singles:
        weights = power_ratio(ratios_db(self.rule, self.wanted, self.stations)).astype(np.float32)
        weights[np.arange(len(self.protected)), self.protected] = 0
        return weights

    @cached_property
    def at_sites(self) -> tuple[Singles, Singles]:
        return self.crowd.at_sites(self.sites, self.weights, self.floor)

    def ranges_km(self) -> Floats:
        """Where each wanted ground wave falls to the usable field."""
        return service_radii_km(
            self.crowd,
            np.array(self.protected),
            radials=self.rule.radials,
            weights=self.weights,
            floor=self.floor,
            at_sites=self.at_sites,
        )

    def nuisance(self, radii_km: Floats) -> Singles:
        """(aᵢ·Eᵢ)² for each protected station, point of its boundary, and other station."""
        points, sea_share = boundary_points(self.sites, radii_km), self.at_sites[1]
        step = _PAIRS_AT_A_TIME // (radii_km.shape[1] * len(self.stations)) + 1
        parts = (np.s_[first : first + step] for first in range(0, len(radii_km), step))
        return np.concatenate(
            [
                self.crowd.around(
                    points.at(p), radii_km[p], self.weights[p], sea_share[p], self.floor[p]
                )
                for p in parts
            ]
        )


def channels(
    plan: Plan,
    rule: ServiceRule,
    stations: Sequence[Station],
    protected: Sequence[Station],
    period: DayOrNight,
) -> Iterator[Channel]:
    """Those of `protected`, which are among `stations`, that the rule protects at that time."""
    on_air = defaultdict(list)
    for station in stations:
        if period in times_of_day(station.period):
            on_air[station.frequency_khz].append(station)
    chosen = {id(s) for s in protected if period in rule.shared_periods(s) and plan.governs(s)}
    for frequency_khz in sorted({s.frequency_khz for s in protected if id(s) in chosen}):
        near = [
            s
            for khz in sorted(on_air)
            if abs(khz - frequency_khz) < rule.widest_khz
            for s in on_air[khz]
        ]
        own = [
            n for n, s in enumerate(near) if s.frequency_khz == frequency_khz and id(s) in chosen
        ]
        # In parts, so that a crowded channel needs no more memory than another.
        step = 30 * _PAIRS_AT_A_TIME // (rule.radials * len(near)) + 1
        for first in range(0, len(own), step):
            yield Channel(plan, rule, period, tuple(near), tuple(own[first : first + step]))


def within_own_country(plan: Plan, stations: Sequence[Station], ranges_km: Floats) -> Floats:
    """The service boundaries, to ten metres."""
    radii_km, symbols = np.empty_like(ranges_km), np.array([s.administration for s in stations])
    sites = Points.of(*(station.position for station in stations))
    for symbol in np.unique(symbols):
        own = np.flatnonzero(symbols == symbol)
        for part in np.array_split(own, own.size // 500 + 1):
            radii_km[part] = kept_within(
                plan.territory_of(str(symbol)), sites.at(part), ranges_km[part]
            )
    return np.floor(radii_km * 100) / 100


def largest(
    stations: Sequence[Station], nuisance: Singles, usable: float
) -> tuple[Interferer, ...]:
    """The few that do most to a usable field, which is given as its square."""
    return tuple(
        Interferer(
            name=stations[index].name,
            administration=stations[index].administration,
            frequency_khz=stations[index].frequency_khz,
            nuisance_dbuv_m=10 * math.log10(nuisance[index]),
        )
        for index in np.argsort(-nuisance)[:MOST_NAMED].tolist()
        if nuisance[index] > _WORTH_NAMING * usable
    )
