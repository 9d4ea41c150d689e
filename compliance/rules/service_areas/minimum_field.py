"""Emin, the least field that a station's service needs against noise alone."""

from functools import lru_cache

import numpy as np

from compliance.model.plan.maps import ZONES
from compliance.model.plan.plan import Plan
from compliance.model.plan.service_terms import ServiceRule
from compliance.model.stations.station import Station
from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M
from compliance.radio.earth.geodesy import Points, Position, destination
from compliance.radio.earth.surface import SEA_WATER, Surface
from compliance.radio.earth.world_maps import Grid
from compliance.radio.levels import Floats, decibels
from compliance.radio.methods import ground_wave
from compliance.radio.methods.method import Conditions, Transmitter, band_of
from compliance.radio.waves.service_areas import SKY_STEPS_KM
from compliance.radio.waves.smooth_earth import LEAST_REACH_KM, SHORTEST_KM, curve, read_off
from compliance.rules.antenna_readings import pattern_under

_AZIMUTHS_DEG = np.arange(0.0, 360, 5)
_STEPS = 48
_DISTANCES_KM = np.geomspace(SHORTEST_KM, LEAST_REACH_KM, 100)


def minimum_field_dbuv_m(
    plan: Plan, rule: ServiceRule, station: Station, surface: Surface | None = None
) -> float:
    """The station's Emin: that of the lowest noise zone which its service area touches.

    Without a map of the zones it is the lowest of all. `surface` is the ground of the service
    area, where a doubt supposes another than the plan's.
    """
    zones = plan.office_map("noise-zones")
    if not (zones and rule.noise_zones and band_of(station.frequency_khz) == "lf-mf"):
        return rule.minimum_for(station)
    surface = surface or plan.surface_for(station)
    return _lowest_touched(plan, rule, station, surface, zones.map.grid)


@lru_cache(maxsize=16_384)
def _lowest_touched(
    plan: Plan, rule: ServiceRule, station: Station, surface: Surface, zones: Grid
) -> float:
    """A zone is touched where the ground wave gives its Emin, in the station's own country.

    Interference is left out, and each step counts with the field at its inner end, as a smaller
    area could only raise Emin and so hide a rise. Land in no zone counts as the lowest, and land
    in two zones as the lower. A rule that protects named points takes their zones too. A
    sky-wave service touches every zone of its country that it could reach.
    """
    levels = np.array([rule.minimum_for(station, zone) for zone in (*ZONES, None)])

    def minimum_at(points: Points) -> Floats:
        places = np.nan_to_num([zones.at(points), zones.lowest.at(points)], nan=len(ZONES))
        return np.asarray(levels[places.astype(int)].min(axis=0))

    places = [station.position]
    if getattr(rule, "at", None) == "named-points":
        places += [Position(point.latitude, point.longitude) for point in plan.points]
    at_site = float(minimum_at(Points.of(*places)).min())
    if at_site == levels.min():
        return at_site
    if rule.service == "sky-wave":
        azimuth_deg, km = (each.ravel() for each in np.meshgrid(_AZIMUTHS_DEG, SKY_STEPS_KM))
        points = destination(station.position, azimuth_deg=azimuth_deg, distance_km=km)
        at_home = plan.territory_of(station.administration).contains(points)
        return float(minimum_at(points)[at_home].min(initial=at_site))
    pattern = pattern_under(plan, station, integrated=False)
    peak_mv_m = pattern.field_mv_m(np.zeros(1), np.radians(_AZIMUTHS_DEG)).max()
    emrp_db = decibels(station.power_kw * (peak_mv_m / SHORT_VERTICAL_MV_M) ** 2)
    over_sea = read_off(curve(station.frequency_khz, SEA_WATER), _DISTANCES_KM) + emrp_db
    farthest_km = _DISTANCES_KM[over_sea < levels.min()].min(initial=LEAST_REACH_KM)
    step_km = farthest_km / _STEPS
    azimuth_deg, outer_km = (
        each.ravel() for each in np.meshgrid(_AZIMUTHS_DEG, step_km * np.arange(1, _STEPS + 1))
    )
    points = destination(station.position, azimuth_deg=azimuth_deg, distance_km=outer_km)
    needed = minimum_at(points)
    lower = np.flatnonzero(needed < at_site)
    if lower.size:
        lower = lower[plan.territory_of(station.administration).contains(points.at(lower))]
    if not lower.size:
        return at_site
    inner_km = np.maximum(outer_km[lower] - step_km, SHORTEST_KM)
    field_dbuv_m = ground_wave.predict(
        Transmitter(
            position=station.position, frequency_khz=station.frequency_khz, pattern=pattern
        ),
        destination(station.position, azimuth_deg=azimuth_deg[lower], distance_km=inner_km),
        Conditions(period="day", surface=surface),
    ).field_dbuv_m + decibels(station.power_kw)
    return float(needed[lower][field_dbuv_m >= needed[lower]].min(initial=at_site))
