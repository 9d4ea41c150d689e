"""The sky waves of a method in which they depend only on the distance and the antenna."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from compliance.radio.earth.geodesy import Points, distance_and_azimuth
from compliance.radio.levels import Floats, decibels, root_sum_square
from compliance.radio.methods.method import Conditions, Method, Paths, Transmitter
from compliance.radio.waves.transmitters import Source

DISTANCES_KM = np.geomspace(1, 20_000, 500)
_NOWHERE = Points(np.zeros(1), np.zeros(1))


def sky_dbuv_m(
    method: Method, distance_km: Floats, cmf_v: Callable[[Floats], Floats], conditions: Conditions
) -> Floats:
    """The field of antennas that give this cymomotive force at an elevation in radians."""
    assert method.sky_wave and method.draws_contours
    one = np.ones(1)
    paths = Paths(
        starts=_NOWHERE,
        ends=_NOWHERE,
        distance_km=distance_km,
        frequency_khz=one,
        k_mv_m=one,
        pattern=cmf_v,
        ground_reach_km=one,
    )
    first, *more = (part.field_dbuv_m for part in method.sky_wave(paths, conditions).components)
    return root_sum_square([first, *more]) if more else first


def sky_range_km(
    method: Method, transmitter: Transmitter, azimuths_deg: Floats, level_dbuv_m: float
) -> Floats:
    """In each azimuth, where the median sky wave of 1 kW last has the level; 0 if it never does."""
    azimuths = np.radians(azimuths_deg)[:, None]
    above_db = (
        sky_dbuv_m(
            method,
            DISTANCES_KM[None],
            lambda elevation: transmitter.pattern.field_mv_m(elevation, azimuths),
            Conditions(lowest_of_the_night=True),
        )
        - level_dbuv_m
    )
    reached = above_db[:, :-1] >= 0
    row, last = np.arange(len(reached)), reached.shape[1] - 1 - np.argmax(reached[:, ::-1], axis=1)
    inner_db, outer_db = (
        np.maximum(above_db[row, last], 0),
        np.minimum(above_db[row, last + 1], -1e-12),
    )
    share = inner_db / (inner_db - outer_db)
    found_km = DISTANCES_KM[last] + share * np.diff(DISTANCES_KM)[last]
    return np.where(reached.any(axis=1), found_km, 0)


def sky_waves_dbuv_m(
    method: Method, sources: Sequence[Source], points: Points, conditions: Conditions
) -> Floats:
    """The field at each point (row) of each source (column), at its own power."""
    sites = Points.of(*(source.transmitter.position for source in sources))
    ends = Points(points.latitude[:, None], points.longitude[:, None])
    distance_km, azimuth_deg = distance_and_azimuth(sites, ends, radius_km=method.radius_km)
    alike = defaultdict(list)
    for column, source in enumerate(sources):
        alike[source.transmitter.pattern].append(column)

    def cmf_v(elevation_rad: Floats) -> Floats:
        found, azimuth_rad = np.empty_like(elevation_rad), np.radians(azimuth_deg)
        for pattern, own in alike.items():
            found[:, own] = pattern.field_mv_m(elevation_rad[:, own], azimuth_rad[:, own])
        return found

    power_db = decibels([source.power_kw for source in sources])
    return sky_dbuv_m(method, distance_km, cmf_v, conditions) + power_db
