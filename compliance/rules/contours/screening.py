"""A margin that each protected station is sure to have, found without drawing its contour.

Every path is taken to be sea, but for the stretches at its ends that are surely land, and every
antenna to radiate its maximum all round.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from compliance.model.stations.station import Station
from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M, Pattern
from compliance.radio.earth.geodesy import Points, distance_and_azimuth
from compliance.radio.earth.rasters import least_km_to_sea
from compliance.radio.earth.surface import Surface
from compliance.radio.levels import Floats, decibels, power_ratio, root_sum_square
from compliance.radio.methods.method import Conditions, Method
from compliance.radio.methods.sky_ranges import DISTANCES_KM, sky_dbuv_m
from compliance.radio.waves import equivalent_distance
from compliance.radio.waves.equivalent_distance import Curves, curves_of
from compliance.radio.waves.smooth_earth import SHORTEST_KM
from compliance.rules.contours.claims import Claim, Emission

_SAFETY_DB = 1
"""Covers a lobe that peaks between the whole degrees at which an antenna's maximum is read."""


def least_margins_db(emission: Emission, claims: Sequence[Claim]) -> Floats:
    reach_km = _reach_km(claims)
    sites = Points.of(*(claim.station.position for claim in claims))
    own, *others = (
        _highest_dbuv_m(emission, station, claims, sites, reach_km)
        for station in emission.transmitters
    )
    permitted = power_ratio([claim.least_dbuv_m for claim in claims])
    left = decibels(np.maximum(permitted - sum(map(power_ratio, others)), 0))
    after = emission.situation.after
    is_inside = distance_and_azimuth(after.position, sites)[0] <= reach_km
    with np.errstate(invalid="ignore"):
        margin_db = np.where(is_inside, -np.inf, left - own - _SAFETY_DB)
    return np.fmax(margin_db, decibels(emission.situation.unraised_kw / after.power_kw))


def _reach_km(claims: Sequence[Claim]) -> Floats:
    """How far each contour may reach."""
    found, by_frequency = np.zeros(len(claims)), defaultdict(list)
    for number, claim in enumerate(claims):
        by_frequency[claim.station.frequency_khz].append(number)
    for frequency_khz, numbers in by_frequency.items():
        contours = [claims[number].contour for number in numbers]
        sources = [contour.source for contour in contours]
        levels = np.array([contour.level_dbuv_m for contour in contours]) - _SAFETY_DB
        levels -= decibels([source.power_kw for source in sources])
        peaks_mv_m = np.array([source.transmitter.pattern.peak_mv_m for source in sources])
        land_km = least_km_to_sea(Points.of(*(s.transmitter.position for s in sources)))
        found[numbers] = equivalent_distance.range_km(
            _best_curves(frequency_khz, [source.surface for source in sources]),
            np.tile(np.array([0, 1], np.uint8), (len(numbers), 1)),
            np.column_stack([land_km, land_km]).astype(np.float64),
            levels - 2 * decibels(peaks_mv_m / SHORT_VERTICAL_MV_M),
        )
        by_sky = np.array([contour.by_sky_wave for contour in contours])
        if by_sky.any():
            curve = _falling(
                sky_dbuv_m(
                    contours[0].method,
                    DISTANCES_KM,
                    np.ones_like,
                    Conditions(lowest_of_the_night=True),
                )
            )
            beyond = np.searchsorted(-curve, 2 * decibels(peaks_mv_m) - levels)
            sky_km = DISTANCES_KM[np.minimum(beyond, curve.size - 1)]
            found[numbers] = np.maximum(found[numbers], sky_km * by_sky)
    return np.maximum(found, SHORTEST_KM)


def _highest_dbuv_m(
    emission: Emission, station: Station, claims: Sequence[Claim], sites: Points, reach_km: Floats
) -> Floats:
    """The most that one transmitter can give on each contour."""
    pattern = emission.transmitters[station].pattern
    nearest_km = np.maximum(
        distance_and_azimuth(station.position, sites)[0] - reach_km, SHORTEST_KM
    )
    waves = []
    if emission.period == "night" and emission.wave != "ground-wave":
        method = emission.situation.plan.method_of(emission.rule)
        percents = np.array([claim.time_percent for claim in claims])
        waves.append(_sky_dbuv_m(method, pattern, nearest_km, percents))
    if emission.wave != "sky-wave":
        by_soil = {claim.station.conductivity_ms_m: claim for claim in claims}
        surfaces = [emission.conditions(claim, station).surface for claim in by_soil.values()]
        first_km = np.minimum(least_km_to_sea(Points.of(station.position)), nearest_km)
        last_km = np.clip(least_km_to_sea(sites) - reach_km, 0, nearest_km - first_km)
        monopole = equivalent_distance.field_dbuv_m(
            _best_curves(station.frequency_khz, surfaces),
            np.tile(np.array([0, 1, 0], np.uint8), (len(claims), 1)),
            np.column_stack([first_km, nearest_km - last_km, nearest_km]),
        )
        waves.append(monopole + 2 * decibels(pattern.envelope_mv_m[0] / SHORT_VERTICAL_MV_M))
    return root_sum_square(waves) + decibels(station.power_kw)


def _sky_dbuv_m(method: Method, pattern: Pattern, nearest_km: Floats, percents: Floats) -> Floats:
    def strongest_mv_m(elevation_rad: Floats) -> Floats:
        return np.asarray(
            np.interp(np.degrees(elevation_rad), np.arange(91), pattern.envelope_mv_m)
        )

    found = np.empty_like(nearest_km)
    node = np.searchsorted(DISTANCES_KM, nearest_km, side="right") - 1
    for percent in np.unique(percents).tolist():
        curve = sky_dbuv_m(method, DISTANCES_KM, strongest_mv_m, Conditions(time_percent=percent))
        found[percents == percent] = _falling(curve)[node[percents == percent]]
    return found


def _falling(curve_dbuv_m: Floats) -> Floats:
    """At each distance, the highest field from there outwards."""
    return np.maximum.accumulate(curve_dbuv_m[::-1])[::-1]


def _best_curves(frequency_khz: float, surfaces: Sequence[Surface]) -> Curves:
    """Those of the best land of any of the surfaces, and of the best ground of all."""
    all_grounds = [surface.grounds for surface in set(surfaces)]
    land = max(ground for grounds in all_grounds for ground in (grounds[0], *grounds[2:]))
    return curves_of(frequency_khz, (land, max(land, *(grounds[1] for grounds in all_grounds))))
