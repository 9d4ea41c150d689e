"""The usable field of stations: what all the others do to their service."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from compliance.model.check.finding import Interferer
from compliance.model.plan.mapped_soil import differs_from_map
from compliance.model.plan.plan import Plan
from compliance.model.plan.service_terms import ServiceRule
from compliance.model.stations.station import Station
from compliance.radio.antennas.patterns import weakest
from compliance.radio.earth.geodesy import Points
from compliance.radio.earth.surface import DRY_LAND, Surface
from compliance.radio.earth.territories import Territory
from compliance.radio.levels import Floats, power_ratio, strongest_first
from compliance.radio.methods.method import Corrections, DayOrNight, Transmitter
from compliance.radio.waves.service_areas import (
    boundary_points,
    kept_within,
    service_radii_km,
    sky_wave_radii_km,
)
from compliance.radio.waves.transmitters import Singles, Source, Transmitters
from compliance.rules.antenna_readings import (
    has_one_reading,
    least_of_any_mast,
    least_pattern,
    pattern_under,
    with_strong_antenna,
)
from compliance.rules.footing import (
    AS_RECORDED,
    DRY_SOIL_MS_M,
    FINE_RADIALS,
    WET_SOIL_MS_M,
    Background,
)
from compliance.rules.service_areas.interferers import Emitter, is_itself, on_air_together
from compliance.rules.service_areas.minimum_field import minimum_field_dbuv_m
from compliance.rules.service_areas.protection_ratios import ratios_db

MOST_NAMED = 3
_MOST_PAIRS = 4_000_000
"""Of test points and interferers in one group, so that a crowded channel fits the memory."""
_WORTH_NAMING = 10 ** (-30 / 10)


def source_of(plan: Plan, station: Station) -> Source:
    """The station as the field engine takes it, with the pattern that the plan counts."""
    pattern = pattern_under(plan, station, integrated=False)
    transmitter = Transmitter(
        position=station.position, frequency_khz=station.frequency_khz, pattern=pattern
    )
    return Source(transmitter, station.power_kw, plan.surface_for(station))


@lru_cache(maxsize=4096)
def least_source(
    plan: Plan,
    rows: tuple[Station, ...],
    far_ms_m: float | None,
    dry_soil: bool,
    any_mast: bool,
    stated_soil: bool,
) -> Source:
    """An interferer at its weakest, as a stronger one would hide the proposal's rise."""
    unknown_ms_m = DRY_SOIL_MS_M if dry_soil else DRY_LAND.conductivity_ms_m
    near_ms_m = min(row.conductivity_ms_m or unknown_ms_m for row in rows)
    reading = least_of_any_mast if any_mast else least_pattern
    patterns, powers_kw = [reading(plan, row) for row in rows], [row.power_kw for row in rows]
    pattern, power_kw = patterns[0], min(powers_kw)
    if any(other != pattern for other in patterns[1:]):
        pattern, power_kw = weakest(patterns, powers_kw), 1
    transmitter = Transmitter(
        position=rows[0].position, frequency_khz=rows[0].frequency_khz, pattern=pattern
    )
    stated = [min(rows, key=lambda row: row.conductivity_ms_m or math.inf)] if stated_soil else []
    surface = plan.surface_between(near_ms_m, far_ms_m or unknown_ms_m, weakest=True, stated=stated)
    return Source(transmitter, power_kw, surface)


def as_wanted(plan: Plan, station: Station, turned: Background) -> tuple[Station, Surface]:
    """A protected station and the ground of its service area, as the background takes them."""
    unknown_ms_m = WET_SOIL_MS_M if turned.wet_service_areas else DRY_LAND.conductivity_ms_m
    surface = plan.surface_between(
        station.conductivity_ms_m or unknown_ms_m, stated=[station] if turned.stated_soil else []
    )
    return with_strong_antenna(station) if turned.half_wave_masts else station, surface


@dataclass(frozen=True)
class UsableFields:
    """Protected stations of one soil at one time of day, and their interferers."""

    plan: Plan
    rule: ServiceRule
    period: DayOrNight
    wanted: tuple[Station, ...]
    interferers: tuple[Emitter, ...]
    background: Background = AS_RECORDED
    other_hours: tuple[Station, ...] = ()
    """Further rows of the wanted transmitters that have clock hours."""
    corrections: Corrections | None = None
    """In place of the plan's."""

    @cached_property
    def emitters(self) -> tuple[tuple[Station, ...], ...]:
        """The interferers, and after them each wanted station that is not one of them as it is."""
        plain = {
            rows[0]
            for rows, _ in self.interferers
            if len(rows) == 1
            and has_one_reading(self.plan, rows[0])
            and not self._is_turned(rows[0])
        }
        apart = ((station,) for station in self.wanted if station not in plain)
        return (*(rows for rows, _ in self.interferers), *apart)

    @cached_property
    def stations(self) -> list[Station]:
        """The station that stands for each emitter."""
        return [rows[0] for rows in self.emitters]

    @cached_property
    def wanted_indices(self) -> list[int]:
        """The place of each wanted station among the emitters."""
        places = {station: place for place, station in enumerate(self.stations)}
        return [places[station] for station in self.wanted]

    @cached_property
    def transmitters(self) -> Transmitters:
        far_ms_m = self.wanted[0].conductivity_ms_m
        background = self.background
        turned = (background.dry_soil, background.half_wave_masts, background.stated_soil)
        sources = [least_source(self.plan, rows, far_ms_m, *turned) for rows, _ in self.interferers]
        sources += [self._wanted_source(s) for s in self.stations[len(self.interferers) :]]
        conditions = self.plan.conditions_for(self.rule, self.wanted[0], self.period)
        conditions = replace(
            conditions,
            lowest_of_the_night=True,
            corrections=self.corrections or conditions.corrections,
        )
        return Transmitters(
            sources, self.plan.method_of(self.rule), conditions, within_km=self.rule.within_km
        )

    def _is_turned(self, station: Station) -> bool:
        """Whether the station counts otherwise as an interferer than as a wanted one."""
        soil = self.background.dry_soil or self.background.wet_service_areas
        mast = self.background.half_wave_masts and station.assumes_short_mast
        cells = self.plan.soil_map
        mapped = cells is not None and (
            cells.has_overlaps or (self.background.stated_soil and differs_from_map(cells, station))
        )
        return mast or mapped or (soil and not station.conductivity_ms_m)

    def _wanted_source(self, station: Station) -> Source:
        station, surface = as_wanted(self.plan, station, self.background)
        return source_of(self.plan, station)._replace(surface=surface)

    @cached_property
    def sites(self) -> Points:
        return Points.of(*(station.position for station in self.wanted))

    @cached_property
    def minimum_power(self) -> Floats:
        """Emin² of each wanted station, in (µV/m)²."""
        rule = self.rule
        return power_ratio(
            [
                minimum_field_dbuv_m(
                    self.plan, rule, *as_wanted(self.plan, station, self.background)
                )
                + (
                    rule.digital_offset_db(station, self.period)
                    - rule.digital_offset_db(station, "day")
                )
                for station in self.wanted
            ]
        )

    @cached_property
    def weights(self) -> Singles:
        """The protection ratios aᵢ², by wanted station and emitter; 0 where none interferes."""
        weights = np.zeros((len(self.wanted), len(self.emitters)), dtype=np.float32)
        rows = [row for each in self.interferers for row in each.rows]
        if rows:
            level_db = ratios_db(self.rule, self.wanted, rows, background=self.background)
            level_db[is_itself(self.wanted, rows)] = -np.inf
            firsts = np.cumsum([0, *(len(each.rows) for each in self.interferers[:-1])])
            weights[:, : firsts.size] = power_ratio(np.minimum.reduceat(level_db, firsts, axis=1))
            weights[:, : firsts.size] *= on_air_together(
                self.wanted, self.other_hours, self.interferers, self.period
            )
        return weights

    @cached_property
    def at_sites(self) -> tuple[Singles, Singles]:
        """Each emitter's nuisance (aᵢ·Eᵢ)² at each wanted site, and how sea-like its path is."""
        return self.transmitters.at_sites(self.sites, self.weights, self.minimum_power)

    def ranges_km(self) -> Floats:
        """For each wanted station and radial, where its wave falls to the usable field."""
        if self.rule.service == "sky-wave":
            return self._sky_wave_radii_km([None] * len(self.wanted))
        return service_radii_km(
            self.transmitters,
            np.array(self.wanted_indices),
            radials=self._radials,
            weights=self.weights,
            minimum_power=self.minimum_power,
            at_sites=self.at_sites,
        )

    def boundaries_km(self) -> Floats:
        """The ranges within each station's own country, rounded down to ten metres."""
        if self.rule.service == "ground-wave":
            return within_own_country(self.plan, self.wanted, self.ranges_km())
        countries = [self.plan.territory_of(station.administration) for station in self.wanted]
        return np.floor(self._sky_wave_radii_km(countries) * 100) / 100

    def _sky_wave_radii_km(self, areas: Sequence[Territory | None]) -> Floats:
        return np.array(
            [
                sky_wave_radii_km(
                    self.transmitters,
                    index,
                    radials=self._radials,
                    weights=self.weights[[n]],
                    minimum_power=self.minimum_power[[n]],
                    sea_share=self.at_sites[1][[n]],
                    within=area,
                )
                for n, (index, area) in enumerate(zip(self.wanted_indices, areas, strict=True))
            ]
        )

    @property
    def _radials(self) -> int:
        return FINE_RADIALS if self.background.fine_boundaries else self.rule.radials

    def nuisance(self, radii_km: Floats, *, summed: bool = False) -> Singles:
        """(aᵢ·Eᵢ)² for each wanted station, test point of its boundary, and emitter.

        If they are `summed`, the last axis has their sum alone.
        """
        points, sea_share = boundary_points(self.sites, radii_km), self.at_sites[1]
        return self.transmitters.around(
            points, radii_km, self.weights, sea_share, self.minimum_power, summed=summed
        )


def usable_fields_by_channel(
    plan: Plan,
    rule: ServiceRule,
    interferers: Sequence[Emitter],
    protected: Sequence[Station],
    period: DayOrNight,
    background: Background = AS_RECORDED,
    *,
    all_rows: Sequence[Station] = (),
    joined: bool = False,
) -> Iterator[UsableFields]:
    """The stations that the rule protects at that time, by channel, with their interferers.

    `all_rows` tell a transmitter's other hours, where only some of its rows are `protected`.
    `joined` puts the channels into one group, which is quicker and gives the same fields.
    """
    timed = [row for row in all_rows or protected if row.hours_utc]
    on_air = defaultdict(list)
    for emitter in interferers:
        has_no_pattern = any(row.has_unknown_pattern for row in emitter.rows)
        if not (background.known_patterns_only and has_no_pattern):
            on_air[emitter.rows[0].frequency_khz].append(emitter)
    alike = defaultdict(list)
    for station in protected:
        if period in rule.served_periods(station) and plan.governs(station):
            soil_ms_m = 0 if plan.conductivity_ms_m else station.conductivity_ms_m or 0
            alike[0 if joined else station.frequency_khz, soil_ms_m].append(station)
    for _, wanted in sorted(alike.items()):
        wanted.sort(key=lambda station: station.frequency_khz)
        own_khz = {station.frequency_khz for station in wanted}
        near = tuple(
            emitter
            for khz in sorted(on_air)
            if any(abs(khz - own) < rule.surely_within_khz for own in own_khz)
            for emitter in on_air[khz]
        )
        other_hours = tuple(row for row in timed if row.frequency_khz in own_khz)
        radials = FINE_RADIALS if background.fine_boundaries else rule.radials
        step = _MOST_PAIRS // (radials * (len(near) + 1)) + 1
        for first in range(0, len(wanted), step):
            part = tuple(wanted[first : first + step])
            yield UsableFields(plan, rule, period, part, near, background, other_hours)


def within_own_country(plan: Plan, stations: Sequence[Station], ranges_km: Floats) -> Floats:
    """The ranges drawn back to each station's own territory, rounded down to ten metres."""
    radii_km, symbols = np.empty_like(ranges_km), np.array([s.administration for s in stations])
    sites = Points.of(*(station.position for station in stations))
    for symbol in np.unique(symbols):
        own = np.flatnonzero(symbols == symbol)
        for part in np.array_split(own, own.size // 500 + 1):
            radii_km[part] = kept_within(
                plan.territory_of(str(symbol)), sites.at(part), ranges_km[part]
            )
    return np.floor(radii_km * 100) / 100


def strongest_interferers(
    stations: Sequence[Station], nuisance: Singles, usable: float
) -> tuple[Interferer, ...]:
    """The few interferers that add most to a usable field, which is given as a power."""
    return tuple(
        Interferer(
            name=stations[index].name,
            administration=stations[index].administration,
            frequency_khz=stations[index].frequency_khz,
            nuisance_dbuv_m=10 * math.log10(nuisance[index]),
        )
        for index in strongest_first(nuisance[None], MOST_NAMED)[0].tolist()
        if nuisance[index] > _WORTH_NAMING * usable
    )
