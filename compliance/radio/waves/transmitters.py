"""The fields of many transmitters at points around many sites.

The waves are those of `methods.lf_mf`: the method's own `sky_wave`, and the ground wave. An audit
sums a hundred million of them, so here they are worked in single precision, as powers in (µV/m)²,
a ground wave that cannot matter is estimated instead of traced, and a sea gain that cannot matter
is left out. Each array has an axis for the sites, one for the points of a site, and one for the
transmitters.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial, reduce
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.radio.antennas.patterns import Pattern
from compliance.radio.earth.geodesy import Points, distance_and_azimuth, unit_vectors
from compliance.radio.earth.surface import LandMap, Surface
from compliance.radio.levels import Bools, Floats
from compliance.radio.methods import ground_wave
from compliance.radio.methods.method import Conditions, Method, Paths, Transmitter
from compliance.radio.waves.mixed_paths import mixed_dbuv_m
from compliance.radio.waves.sea_gain import most_gain_db, sea_gain_db
from compliance.radio.waves.smooth_earth import SHORTEST_KM, curve, nearest_node, reach_km
from compliance.radio.waves.usable_field_sum import usable_field_squared

Singles = NDArray[Any]
"""An array in single precision."""
Indices = NDArray[np.intp]
Places = tuple[Indices, ...]

_ELEVATIONS = 512
"""The pattern of an antenna that radiates alike in all azimuths is tabled at so many."""
_NEPERS_PER_DB = math.log(10) / 10
NEGLIGIBLE = 10 ** (-25 / 10)
"""A ground wave this far below the sum, even over sea, is not traced over its mixed path."""
# How much better than the way to its site the way to one of its points is allowed to be.
_SLACK_DB, _SLACK_DB_PER_KM = 3, 0.12


class Source(NamedTuple):
    """A transmitter with its power, and the ground that its paths cross."""

    transmitter: Transmitter
    power_kw: float
    surface: Surface


@dataclass(frozen=True, kw_only=True)
class Fields:
    """The sky and ground waves of the transmitters `which` at some points."""

    which: Indices
    points: Points
    paths: Paths
    sky: Singles
    """The sky wave without its sea gain, as a power in (µV/m)²."""
    emrp_kw: Singles
    """Along the ground towards each point; 0 where no ground wave reaches."""
    land_db: Singles
    """The ground wave of 1 kW e.m.r.p. over land alone."""
    spread_db: Singles
    """How much the best ground would give over that."""

    def ground(self, gain_db: Singles) -> Singles:
        """The ground wave as a power in (µV/m)², given its path's gain over land alone."""
        return np.asarray(self.emrp_kw * np.exp((self.land_db + gain_db) * _NEPERS_PER_DB))


class Transmitters:
    """Many transmitters under one method, at one time of day."""

    def __init__(
        self, sources: Sequence[Source], method: Method, conditions: Conditions, *, within_km: float
    ) -> None:
        self.sources = sources
        self.method = method
        self.conditions = replace(conditions, defers_sea_gain=True)
        self._has_sea_gain = conditions.period == "night" and method.has_sea_gain(conditions)
        self.within_km = within_km
        self.sites = Points.of(*(source.transmitter.position for source in sources))
        self._vectors = unit_vectors(self.sites)
        self._frequency_khz: Singles = np.array(
            [s.transmitter.frequency_khz for s in sources], np.float32
        )
        self._reach_km: Singles = np.array(
            [reach_km(s.transmitter.frequency_khz) for s in sources], np.float32
        )
        self._power_kw = np.array([source.power_kw for source in sources], np.float32)
        self._directional = np.array([not s.transmitter.pattern.omnidirectional for s in sources])
        self._k_mv_m: Singles = np.array(
            [s.transmitter.pattern.k_mv_m for s in sources], np.float32
        )
        self._patterns = np.concatenate([_pattern_table(s.transmitter.pattern) for s in sources])
        grounds: dict[tuple[float, Surface], int] = {}
        keys = ((source.transmitter.frequency_khz, source.surface) for source in sources)
        self._ground = np.array([grounds.setdefault(key, len(grounds)) for key in keys])
        self._grounds = list(grounds)
        self.has_world_map = any(isinstance(surface.map, LandMap) for _, surface in grounds)
        rough = [(khz, surface.rough) for khz, surface in grounds]
        curves = [
            np.array([curve(khz, g) for g in surface.grounds], np.float32) for khz, surface in rough
        ]
        # Over two equal halves, Millington's method gives the mean of their curves.
        lands = [
            (each[0] + each[-1]) / 2 if surface.far_land else each[0]
            for each, (_, surface) in zip(curves, rough, strict=True)
        ]
        self._land_db = np.concatenate(lands)
        self._spread_db = np.concatenate([each.max(axis=0) for each in curves]) - self._land_db

    def fields(self, which: Indices, points: Points) -> Fields:
        """The waves of some transmitters at the points, before any mixed path is traced.

        `which` has a row of transmitters for each site, or one for all. So have the points.
        """
        cosine = unit_vectors(points) @ np.swapaxes(self._vectors[which], 1, 2)
        half_chord = np.sqrt(np.clip((0.5 - 0.5 * cosine).astype(np.float32), 1e-11, 1))
        distance_km = 2 * self.method.radius_km * np.arcsin(half_chord)
        which = which[:, None, :]
        paths = Paths(
            starts=self.sites.at(which),
            ends=points.at(np.s_[..., None]),
            distance_km=distance_km,
            frequency_khz=self._frequency_khz[which],
            k_mv_m=self._k_mv_m[which],
            pattern=partial(self._pattern, which, points),
            ground_reach_km=self._reach_km[which],
        )
        power_kw = self._power_kw[which] * (distance_km <= self.within_km)
        # Nearer than the curves begin, the field grows as in free space.
        emrp_kw = ground_wave.emrp_kw(paths) * power_kw / np.minimum(distance_km, SHORTEST_KM) ** 2
        # Beyond the reach, the curves lie too far apart for single precision.
        node = nearest_node(np.minimum(distance_km, self._reach_km[which]), self._ground[which])
        return Fields(
            which=which,
            points=points,
            paths=paths,
            sky=self._sky(paths) * power_kw,
            emrp_kw=emrp_kw,
            land_db=self._land_db.take(node),
            spread_db=self._spread_db.take(node),
        )

    def with_sea_gain(self, fields: Fields, sky: Singles, least: Singles) -> Singles:
        """Powers of the sky wave with their sea gain, wherever that could take them to `least`."""
        if not self._has_sea_gain:
            return sky
        most_db = most_gain_db(fields.paths)
        wanted = (most_db > 0) & (sky * np.exp(most_db * _NEPERS_PER_DB) > least)
        return np.asarray(sky * np.exp(sea_gain_db(fields.paths, wanted) * _NEPERS_PER_DB))

    def traced_db(self, fields: Fields, needed: Bools) -> tuple[Places, Floats]:
        """The places that are needed, and Millington's gain over land alone at each."""
        place = np.unravel_index(np.flatnonzero(needed), needed.shape)
        source = np.broadcast_to(fields.which, needed.shape)[place]
        ends = fields.points.at(place[:2])
        distance_km = np.maximum(fields.paths.distance_km[place], SHORTEST_KM, dtype=np.float64)
        level_db, ground = np.empty(source.size), self._ground[source]
        for index in np.flatnonzero(np.bincount(ground)):
            (frequency_khz, surface), own = self._grounds[index], ground == index
            paths = (self.sites.at(source[own]), ends.at(own), distance_km[own])
            level_db[own] = mixed_dbuv_m(*paths, frequency_khz=frequency_khz, surface=surface)
        return place, level_db - fields.land_db[place]

    def at_sites(
        self, sites: Points, weights: Singles, minimum_power: Floats
    ) -> tuple[Singles, Singles]:
        """Each transmitter's nuisance (aᵢ·Eᵢ)² at each site, and how sea-like its path is (0-1).

        `weights` has a row for each site. `minimum_power` is each site's Emin².
        """
        fields = self.fields(self._all, sites.at(np.s_[:, None]))
        gain_db = np.zeros_like(fields.land_db)
        powers = self._nuisance(fields, weights, minimum_power, gain_db, fields.spread_db)
        return powers[:, 0], (gain_db / np.maximum(fields.spread_db, 0.01))[:, 0]

    def around(
        self,
        points: Points,
        radii_km: Floats,
        weights: Singles,
        sea_share: Singles,
        minimum_power: Floats,
    ) -> Singles:
        """Each transmitter's nuisance (aᵢ·Eᵢ)² at the test points around each site.

        A path that is not traced is taken to be as sea-like as the path to its site.
        """
        fields = self.fields(self._all, points)
        gain_db = fields.spread_db * sea_share[:, None]
        slack_db = (_SLACK_DB + _SLACK_DB_PER_KM * radii_km).astype(np.float32)[..., None]
        return self._nuisance(
            fields,
            weights,
            minimum_power,
            gain_db,
            np.minimum(fields.spread_db - gain_db, slack_db),
        )

    def _nuisance(
        self,
        fields: Fields,
        weights: Singles,
        minimum_power: Floats,
        gain_db: Singles,
        slack_db: Singles,
    ) -> Singles:
        """Each transmitter's nuisance (aᵢ·Eᵢ)², from its sky and ground wave together.

        The paths that could matter with `slack_db` more are traced, and `gain_db` is corrected for
        them in place.
        """
        sky, ground = weights[:, None] * fields.sky, weights[:, None] * fields.ground(gain_db)
        powers = sky + ground
        usable = usable_field_squared(minimum_power[:, None], powers, dtype=None)
        least = (NEGLIGIBLE * usable).astype(np.float32)
        if self._has_sea_gain:
            sky = self.with_sea_gain(fields, sky, least[..., None])
            powers = sky + ground
        place, traced_db = self.traced_db(
            fields, ground * np.exp(slack_db * _NEPERS_PER_DB) > least[..., None]
        )
        corrected = ground[place] * np.exp((traced_db - gain_db[place]) * _NEPERS_PER_DB)
        powers[place] = np.broadcast_to(sky, powers.shape)[place] + corrected
        gain_db[place] = traced_db
        return np.asarray(powers)

    @property
    def _all(self) -> Indices:
        return np.arange(len(self.sources))[None]

    def _sky(self, paths: Paths) -> Singles:
        """The power of the method's sky wave, for 1 kW."""
        if self.conditions.period == "day" or not self.method.sky_wave:
            return np.zeros((), np.float32)
        parts = self.method.sky_wave(paths, self.conditions).components
        powers = (part.counted * np.exp(part.field_dbuv_m * _NEPERS_PER_DB) for part in parts)
        return np.asarray(reduce(np.add, powers), dtype=np.float32)

    def _pattern(self, which: Indices, points: Points, elevation_rad: Singles) -> Singles:
        """Each antenna's relative field: from its table or, if directional, its formula."""
        position = np.minimum(elevation_rad / (math.pi / 2), 1) * (_ELEVATIONS - 1)
        row = np.minimum(np.floor(position), _ELEVATIONS - 2)
        below = which * _ELEVATIONS + row.astype(np.intp)
        lower = self._patterns.take(below)
        relative: Singles = lower + (self._patterns[1:].take(below) - lower) * (position - row)
        directional = np.unique(which[self._directional[which]])
        if not directional.size:
            return relative
        shape = (*points.latitude.shape, which.shape[2])
        relative = np.broadcast_to(relative, shape).copy()
        elevation_rad = np.broadcast_to(elevation_rad, shape)
        for index in directional:
            sites, _, columns = np.nonzero(which == index)
            # One row of transmitters serves all sites, or each site has a row of its own.
            place = np.s_[:, :, columns[0]] if len(which) == 1 else np.s_[sites, :, columns]
            transmitter = self.sources[index].transmitter
            azimuth_deg = distance_and_azimuth(transmitter.position, points.at(place[0]))[1]
            relative[place] = transmitter.pattern.relative(
                elevation_rad[place].astype(float), np.radians(azimuth_deg)
            )
        return relative


@lru_cache(maxsize=16_384)
def _pattern_table(pattern: Pattern) -> Singles:
    elevations_rad = np.linspace(0, math.pi / 2, _ELEVATIONS, dtype=np.float64)
    return pattern.relative(elevations_rad, np.zeros(1)).astype(np.float32)
