"""A station's contour: the outline of the area in which its field reaches a level."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from compliance.model.plan.plan import Plan
from compliance.model.stations.station import Station
from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M
from compliance.radio.earth.borders import MARK_KM, Border, border_of
from compliance.radio.earth.geodesy import (
    EARTH_RADIUS_KM,
    Points,
    Position,
    apart_km,
    destination,
    distance_and_azimuth,
    unit_vectors,
)
from compliance.radio.earth.surface import DRY_LAND, Surface
from compliance.radio.earth.territories import (
    OFFSHORE_KM,
    Edges,
    Territory,
    countries_within,
    country_at,
    encloses,
)
from compliance.radio.levels import Bools, Floats, decibels
from compliance.radio.methods import METHODS
from compliance.radio.methods.method import Conditions, Method, Transmitter, Wave
from compliance.radio.methods.sky_ranges import sky_range_km
from compliance.radio.waves.equivalent_distance import contour_km, curves_of
from compliance.radio.waves.smooth_earth import Ground
from compliance.radio.waves.transmitters import Source
from compliance.rules.antenna_readings import least_pattern
from compliance.rules.contours.leaps import closed, split_at_leaps
from compliance.rules.footing import ARRAY_GAIN_DB, DRY_SOIL_MS_M, Background
from compliance.rules.service_areas.usable_field import as_wanted, source_of

_LOBE_MARGIN = 1.25
"""Between the radials, a contour is taken to reach at most this much farther than on them."""
_NO_SERVICE_DBUV_M = -100
"""Stands for the field in an ideal null, and keeps its level finite."""
_HALVINGS = 13


class Spots(NamedTuple):
    """Points of an outline. The place of each is an azimuth, or on a border the km along it."""

    points: Points
    on_border: Bools
    places: Floats

    def at(self, chosen: Any) -> "Spots":
        return Spots(self.points.at(chosen), self.on_border[chosen], self.places[chosen])

    def joined(self, other: "Spots") -> "Spots":
        return Spots(
            Points.joined(self.points, other.points),
            np.concatenate([self.on_border, other.on_border]),
            np.concatenate([self.places, other.places]),
        )


@dataclass(frozen=True)
class Contour:
    plan: Plan
    station: Station
    level_dbuv_m: float
    background: Background
    radials: int
    by_sky_wave: bool = False
    """The median sky wave draws it wherever that reaches farther."""
    within_country: bool = True
    """It follows the border and the coast of the station's country where it would cross them."""
    far_land: Ground | None = None
    """Better soil than the station's, for the far half of each path."""

    @property
    def method(self) -> Method:
        return METHODS[self.plan.method or ""]

    @property
    def source(self) -> Source:
        """The station at its strongest, which gives it the largest area."""
        source = strongest_source(self.plan, self.station, self.background)
        if self.far_land:
            return source._replace(surface=replace(source.surface, far_land=self.far_land))
        return source

    @cached_property
    def spots(self) -> Spots:
        """A point on each radial that ends in the country, and those of its border within."""
        step_rad = 2 * math.pi / self.radials
        radials = split_at_leaps(self._radials, self.radii_km, step_rad)
        # Abroad, no border lies between a leap and a station that stands beside it.
        azimuths_deg, radii_km = radials if self.within_country else closed(radials, step_rad)
        points = self._ends(azimuths_deg, radii_km)
        line = Spots(points, np.zeros(radii_km.size, bool), azimuths_deg)
        if not self.within_country:
            return line
        found = line.at(self._is_at_home(line.points)).joined(self._on_border(self._marks))
        # The borders lack the smallest islands. A station on one keeps its whole contour.
        return found if found.places.size else line

    def around(self, spots: Spots, share: float, parts: int) -> Spots:
        """New points to either side of these, within a share of the usual step."""
        steps = share * np.r_[-parts + 1 : 0, 1:parts] / parts
        azimuths_deg = np.add.outer(
            spots.places[~spots.on_border], steps * 360 / self.radials
        ).ravel()
        found = Spots(
            self._ends(azimuths_deg, self.radii_km(azimuths_deg)),
            np.zeros(azimuths_deg.size, bool),
            azimuths_deg,
        )
        if not self.within_country:
            return found
        if self._marks.size:
            found = found.at(self._is_at_home(found.points))
        places_km = np.add.outer(spots.places[spots.on_border], steps * self._step_km).ravel()
        return found.joined(self._on_border(places_km))

    def radii_km(self, azimuths_deg: Floats) -> Floats:
        radii_km = self.ground_radii_km(azimuths_deg)
        return np.maximum(radii_km, self.sky_radii_km(azimuths_deg))

    def ground_radii_km(self, azimuths_deg: Floats) -> Floats:
        surface = self.source.surface
        if not self.far_land:
            return self._radii_over_km(surface, azimuths_deg)
        # Where the soil changes depends on the radius, which lies between those on either soil.
        inner_km, outer_km = (
            self._radii_over_km(replace(surface, land=land, far_land=None), azimuths_deg)
            for land in (surface.land, self.far_land)
        )
        for _ in range(_HALVINGS if azimuths_deg.size else 0):
            middle_km = np.sqrt(inner_km * outer_km)
            within = self.is_within_ground_wave(self._ends(azimuths_deg, middle_km))
            inner_km = np.where(within, middle_km, inner_km)
            outer_km = np.where(within, outer_km, middle_km)
        return outer_km

    def _radii_over_km(self, surface: Surface, azimuths_deg: Floats) -> Floats:
        transmitter, power_kw, _ = self.source
        cmf_v = transmitter.pattern.field_mv_m(np.zeros(1), np.radians(azimuths_deg))
        emrp_db = decibels(power_kw * (cmf_v / SHORT_VERTICAL_MV_M) ** 2)
        curves = curves_of(transmitter.frequency_khz, surface.grounds)
        level_dbuv_m = self.level_dbuv_m - emrp_db
        return contour_km(transmitter.position, azimuths_deg, level_dbuv_m, curves, surface)

    def sky_radii_km(self, azimuths_deg: Floats) -> Floats:
        if not self.by_sky_wave:
            return np.zeros(azimuths_deg.size)
        return np.asarray(np.interp(azimuths_deg, *self._sky_radials, period=360))

    def is_within_ground_wave(self, points: Points) -> Bools:
        transmitter, power_kw, surface = self.source
        found = self._field_dbuv_m(transmitter, surface, points, "ground-wave") + decibels(power_kw)
        return np.asarray(found >= self.level_dbuv_m)

    def own_field_dbuv_m(self, points: Points) -> Floats:
        """The station's field at its weakest, at points within the contour.

        It is the ground wave within that wave's contour, and the sky wave outside it. A reading so
        weak that its contour misses a point claims nothing there, so the contour's own level is
        the least. Only near the station, where the sky wave has yet to come down, is it less.
        """
        level_dbuv_m = self.level_dbuv_m
        by_ground = self._least_dbuv_m(points, "ground-wave")
        if not self.by_sky_wave:
            return np.maximum(by_ground, level_dbuv_m)
        transmitter, power_kw, surface = self.source
        distance_km, azimuth_deg = distance_and_azimuth(self.station.position, points)
        strongest = self._field_dbuv_m(transmitter, surface, points, "sky-wave")
        floor = np.minimum(strongest + decibels(power_kw), level_dbuv_m)
        floor[distance_km > self.sky_radii_km(azimuth_deg)] = level_dbuv_m
        if not self.station.has_unknown_pattern:
            floor[distance_km <= np.interp(azimuth_deg, *self._least_sky_radials, period=360)] = (
                _NO_SERVICE_DBUV_M
            )
        by_sky = np.maximum(self._least_dbuv_m(points, "sky-wave"), floor)
        # Between the weakest and the strongest ground wave's contour, either wave may serve.
        by_sky = np.where(
            self.is_within_ground_wave(points), np.minimum(by_sky, level_dbuv_m), by_sky
        )
        return np.where(by_ground >= level_dbuv_m, by_ground, by_sky)

    def _least_dbuv_m(self, points: Points, wave: Wave) -> Floats:
        if self.station.has_unknown_pattern:
            return np.full(points.latitude.size, -np.inf)
        found = self._field_dbuv_m(self._least_transmitter, self._least_surface, points, wave)
        return found + decibels(self.station.power_kw)

    @cached_property
    def _least_surface(self) -> Surface:
        station, turned = self.station, self.background
        unknown_ms_m = DRY_SOIL_MS_M if turned.dry_soil else DRY_LAND.conductivity_ms_m
        stated = [station] if turned.stated_soil else []
        return self.plan.surface_between(
            station.conductivity_ms_m or unknown_ms_m, weakest=True, stated=stated
        )

    @cached_property
    def _least_transmitter(self) -> Transmitter:
        return replace(self.source.transmitter, pattern=least_pattern(self.plan, self.station))

    def _field_dbuv_m(
        self, transmitter: Transmitter, surface: Surface, points: Points, wave: Wave
    ) -> Floats:
        """Of 1 kW. The ground wave is followed only as far as its contour may reach."""
        conditions = Conditions(only=wave, surface=surface, lowest_of_the_night=True)
        near = np.ones(points.latitude.size, bool)
        if wave == "ground-wave" and self.by_sky_wave:
            distance_km = distance_and_azimuth(transmitter.position, points)[0]
            near = distance_km <= _LOBE_MARGIN * self._ground_radials.max()
        found = np.full(near.size, -np.inf)
        if near.any():
            found[near] = self.method.predict(transmitter, points.at(near), conditions).field_dbuv_m
        return found

    @cached_property
    def azimuths_deg(self) -> Floats:
        return np.linspace(0, 360, self.radials, endpoint=False, dtype=np.float64)

    @cached_property
    def _ground_radials(self) -> Floats:
        return self.ground_radii_km(self.azimuths_deg)

    @cached_property
    def _sky_radials(self) -> tuple[Floats, Floats]:
        return self._sky_radials_of(self.source.transmitter, self.source.power_kw)

    @cached_property
    def _least_sky_radials(self) -> tuple[Floats, Floats]:
        return self._sky_radials_of(self._least_transmitter, self.station.power_kw)

    def _sky_radials_of(self, transmitter: Transmitter, power_kw: float) -> tuple[Floats, Floats]:
        azimuths_deg = self.azimuths_deg[: 1 if transmitter.pattern.omnidirectional else None]
        level_dbuv_m = self.level_dbuv_m - float(decibels(power_kw))
        return azimuths_deg, sky_range_km(self.method, transmitter, azimuths_deg, level_dbuv_m)

    @cached_property
    def _radials(self) -> tuple[Floats, Floats]:
        azimuths_deg = self.azimuths_deg
        return azimuths_deg, np.maximum(self._ground_radials, self.sky_radii_km(azimuths_deg))

    def _ends(self, azimuths_deg: Floats, radii_km: Floats) -> Points:
        site, radius_km = self.station.position, self.method.radius_km
        return destination(
            site, azimuth_deg=azimuths_deg, distance_km=radii_km, radius_km=radius_km
        )

    @cached_property
    def _reach_km(self) -> float:
        return _LOBE_MARGIN * float(self._radials[1].max())

    @cached_property
    def _step_km(self) -> float:
        """Along the border: about as far as the radials are apart, as that is as fine."""
        apart_km = self._reach_km * 2 * math.pi / self.radials
        return apart_km if self.by_sky_wave else min(apart_km, MARK_KM * 360 / self.radials)

    @cached_property
    def _border(self) -> Border:
        return border_of(_land_of(self.plan, self.station.administration, self.station.position))

    @cached_property
    def _marks(self) -> Floats:
        """The places on the border that may lie within the contour, `_step_km` apart."""
        places_km = self._border.marks_within(self._reach_km, self.station.position)
        if self._step_km < MARK_KM:
            between = np.arange(0, MARK_KM, self._step_km)
            gaps_km = np.diff(places_km, append=np.inf)
            return np.asarray(np.add.outer(places_km, between)[between < gaps_km[:, None]])
        if not self.by_sky_wave:
            return places_km
        # A sky wave changes slowly, so one place in each cube of half a step will do.
        cubes = np.round(
            unit_vectors(self._border.at(places_km)) * 2 * EARTH_RADIUS_KM / self._step_km
        )
        return np.asarray(places_km[np.unique(cubes @ [1e10, 1e5, 1], return_index=True)[1]])

    def _on_border(self, places_km: Floats) -> Spots:
        """Those of these places that lie within the contour."""
        points = self._border.at(places_km)
        distance_km, azimuth_deg = distance_and_azimuth(self.station.position, points)
        inside = distance_km <= self.sky_radii_km(azimuth_deg)
        # Between two radials the ground wave reaches little farther than on the longer of them.
        radial = (azimuth_deg * self.radials / 360).astype(np.intp)
        longest_km = np.max(
            [np.roll(self._ground_radials, n)[radial % self.radials] for n in (-2, -1, 0, 1)],
            axis=0,
        )
        maybe = ~inside & (distance_km <= _LOBE_MARGIN * longest_km)
        inside[maybe] = self.is_within_ground_wave(points.at(maybe))
        return Spots(points, np.ones(places_km.size, bool), places_km).at(inside)

    def _is_at_home(self, points: Points) -> Bools:
        return encloses(self._edges, points)

    @cached_property
    def _edges(self) -> Edges:
        span_deg = math.degrees(self._reach_km / EARTH_RADIUS_KM)
        latitude = self.station.latitude
        return self._border.territory.edges_between(latitude - span_deg, latitude + span_deg)


@lru_cache(maxsize=2048)
def _land_of(plan: Plan, administration: str, site: Position) -> Territory:
    """The administration's territory or, if the site is far from that, the one nearest to it."""
    is_drawn = any(area.administration == administration for area in plan.areas)
    own, near = plan.territory_of(administration), countries_within(site, 0)
    if is_drawn or near == [administration]:
        return own
    if administration in near and apart_km(site, own.nearest_point(site)) <= OFFSHORE_KM:
        return own
    return plan.territory_of(country_at(site) or administration)


@lru_cache(maxsize=2048)
def shared(contour: Contour) -> Contour:
    """The first one made of equal contours, which may have been drawn already."""
    return contour


@lru_cache(maxsize=4096)
def strongest_source(plan: Plan, station: Station, background: Background) -> Source:
    wanted, surface = as_wanted(plan, station, background)
    source = source_of(plan, wanted)._replace(surface=surface)
    if background.strong_arrays and not station.radiation_known:
        return source._replace(power_kw=source.power_kw * 10 ** (ARRAY_GAIN_DB / 10))
    return source


def as_it_moves(station: Station, background: Background) -> Background:
    """Only that part of the background which can move the station's own field."""
    return Background(
        wet_service_areas=background.wet_service_areas and not station.conductivity_ms_m,
        dry_soil=background.dry_soil and not station.conductivity_ms_m,
        stated_soil=background.stated_soil,
        half_wave_masts=background.half_wave_masts and station.assumes_short_mast,
        strong_arrays=background.strong_arrays and not station.radiation_known,
    )
