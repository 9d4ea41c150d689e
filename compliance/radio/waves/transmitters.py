"""The fields of many transmitters at points around many sites.

The waves are those of `methods.lf_mf`: the method's own `sky_wave`, and the ground wave. An audit
sums a hundred million of them, so here they are worked in single precision, as powers in (µV/m)²,
a ground wave that cannot matter is estimated instead of traced, and a sea gain that cannot matter
is left out. Each array has an axis for the sites, one for the points of a site, and one for the
transmitters.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial, reduce
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.radio.antennas.patterns import Pattern
from compliance.radio.earth.chosen import Chosen
from compliance.radio.earth.geodesy import Points, distance_and_azimuth, unit_vectors
from compliance.radio.earth.surface import LandMap, Surface
from compliance.radio.levels import Floats
from compliance.radio.methods import ground_wave
from compliance.radio.methods.method import Conditions, Method, Paths, Transmitter
from compliance.radio.waves.mixed_paths import GroundWaves
from compliance.radio.waves.sea_gain import sea_gain_db
from compliance.radio.waves.smooth_earth import SHORTEST_KM, nearest_node, reach_km
from compliance.radio.waves.usable_field_sum import usable_field_squared

Singles = NDArray[Any]
"""An array in single precision."""
Indices = NDArray[np.intp]

_ELEVATIONS = 512
"""The pattern of an antenna that radiates alike in all azimuths is tabled at so many."""
_PAIRS_AT_A_TIME = 100_000
_NEPERS_PER_DB = math.log(10) / 10
NEGLIGIBLE = 10 ** (-25 / 10)
"""A ground wave this far below the sum, even over sea, is not traced over its mixed path."""
_FAINT = 10 ** (-30 / 10)
"""A sky wave that stays this far below the sum, even with its sea gain, goes without it."""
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
        self._ground_waves = GroundWaves(list(grounds))
        self.has_world_map = any(isinstance(surface.map, LandMap) for _, surface in grounds)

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
            land_db=self._ground_waves.land_db.take(node),
            spread_db=self._ground_waves.spread_db.take(node),
        )

    def with_sea_gain(self, fields: Fields, sky: Singles, least: Singles) -> Singles:
        """Powers of the sky wave with their sea gain, wherever that could take them to `least`."""
        if not self._has_sea_gain:
            return sky
        least_db = (np.log(least) - np.log(np.maximum(sky, 1e-30))) / _NEPERS_PER_DB
        return np.asarray(sky * np.exp(sea_gain_db(fields.paths, least_db) * _NEPERS_PER_DB))

    def traced_db(self, fields: Fields, needed: Chosen) -> Floats:
        """Millington's gain over land alone, on each path that is needed."""
        source = needed.of(fields.which)
        distance_km = np.maximum(needed.of(fields.paths.distance_km), SHORTEST_KM, dtype=np.float64)
        level_db = self._ground_waves.mixed_dbuv_m(
            self._ground[source],
            self.sites.at(source),
            needed.points(fields.paths.ends),
            distance_km,
        )
        return np.asarray(level_db - needed.of(fields.land_db))

    def at_sites(
        self, sites: Points, weights: Singles, minimum_power: Floats
    ) -> tuple[Singles, Singles]:
        """Each transmitter's nuisance (aᵢ·Eᵢ)² at each site, and how sea-like its path is (0-1).

        `weights` has a row for each site. `minimum_power` is each site's Emin².
        """
        powers, sea_share = np.zeros((2, *weights.shape), np.float32)
        for part, which in _parts(weights, 1):
            fields = self.fields(which[None], sites.at(np.s_[part, None]))
            gain_db = np.zeros_like(fields.land_db)
            powers[part, which] = self._nuisance(
                fields, weights[part, which], minimum_power[part], gain_db, fields.spread_db
            )[:, 0]
            sea_share[part, which] = (gain_db / np.maximum(fields.spread_db, 0.01))[:, 0]
        return powers, sea_share

    def around(
        self,
        points: Points,
        radii_km: Floats,
        weights: Singles,
        sea_share: Singles,
        minimum_power: Floats,
        *,
        summed: bool = False,
    ) -> Singles:
        """Each transmitter's nuisance (aᵢ·Eᵢ)² at the test points around each site.

        A path that is not traced is taken to be as sea-like as the path to its site. If they
        are `summed`, the last axis has their sum alone.
        """
        found = np.zeros((*radii_km.shape, 1 if summed else len(self.sources)), np.float32)
        slack_db = (_SLACK_DB + _SLACK_DB_PER_KM * radii_km).astype(np.float32)[..., None]
        for part, which in _parts(weights, radii_km.shape[1]):
            fields = self.fields(which[None], points.at(part))
            gain_db = fields.spread_db * sea_share[part, None, which]
            powers = self._nuisance(
                fields,
                weights[part, which],
                minimum_power[part],
                gain_db,
                np.minimum(fields.spread_db - gain_db, slack_db[part]),
            )
            if summed:
                found[part] = powers.sum(axis=2, keepdims=True)
            else:
                found[part, :, which] = powers
        return found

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
            sky = self.with_sea_gain(fields, sky, (_FAINT * usable).astype(np.float32)[..., None])
            powers = sky + ground
        needed = Chosen(ground * np.exp(slack_db * _NEPERS_PER_DB) > least[..., None])
        traced_db = self.traced_db(fields, needed)
        corrected = needed.of(ground) * np.exp((traced_db - needed.of(gain_db)) * _NEPERS_PER_DB)
        powers.put(needed.flat, needed.of(sky) + corrected)
        gain_db.put(needed.flat, traced_db)
        return np.asarray(powers)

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
        directional = sorted(set(which[self._directional[which]].tolist()))
        if not directional:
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


def _parts(weights: Singles, points_per_site: int) -> Iterator[tuple[slice, Indices]]:
    """Runs of sites, each with the transmitters that interfere at any of them.

    A run is as long as its arrays fit the processor's cache. On a thinly used band it spans
    several channels, as the calls would otherwise cost more than the arithmetic.
    """
    interferes, first = weights > 0, 0
    while first < len(weights):
        longest = _PAIRS_AT_A_TIME // (points_per_site * max(interferes[first].sum(), 1)) + 1
        so_far = np.logical_or.accumulate(interferes[first : first + longest])
        pairs = so_far.sum(axis=1) * np.arange(1, len(so_far) + 1) * points_per_site
        count = max(int(np.count_nonzero(pairs <= _PAIRS_AT_A_TIME)), 1)
        if pairs[count - 1]:
            yield slice(first, first + count), np.flatnonzero(so_far[count - 1])
        first += count


@lru_cache(maxsize=16_384)
def _pattern_table(pattern: Pattern) -> Singles:
    elevations_rad = np.linspace(0, math.pi / 2, _ELEVATIONS, dtype=np.float64)
    return pattern.relative(elevations_rad, np.zeros(1)).astype(np.float32)
