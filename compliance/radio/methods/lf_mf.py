"""The field at LF and MF: the ground wave, and at night a method's sky wave.

A method writes only its sky wave, as a function of `Paths`. `predict` adds the ground wave for one
transmitter, and `waves.transmitters` does so for a whole plan, from the same two functions.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from compliance.radio.earth.geodesy import EARTH_RADIUS_KM, Points
from compliance.radio.levels import root_sum_square
from compliance.radio.methods import ground_wave
from compliance.radio.methods.method import (
    Conditions,
    Paths,
    Prediction,
    SkyWave,
    Transmitter,
    paths_from,
)
from compliance.radio.waves.smooth_earth import SHORTEST_KM


class Range(NamedTuple):
    lowest_khz: float
    highest_khz: float
    longest_km: float


def predict(
    transmitter: Transmitter,
    points: Points,
    conditions: Conditions,
    *,
    sky_wave: Callable[[Paths, Conditions], SkyWave],
    limits: Range,
    radius_km: float = EARTH_RADIUS_KM,
) -> Prediction:
    """The root of the sum of the squares of all waves that arrive, with each step to them."""
    paths, azimuth_deg = paths_from(transmitter, points, radius_km=radius_km)
    has_sky_wave = conditions.period == "night" and conditions.only != "ground-wave"
    sky = sky_wave(paths, conditions) if has_sky_wave else SkyWave(())
    components = sky.components
    if not (has_sky_wave and conditions.only):
        components += (ground_wave.component(paths, conditions),)
    in_band = limits.lowest_khz <= transmitter.frequency_khz <= limits.highest_khz
    in_reach = ground_wave.between(paths.distance_km, SHORTEST_KM, limits.longest_km)
    return Prediction(
        distance_km=paths.distance_km,
        azimuth_deg=azimuth_deg,
        field_dbuv_m=root_sum_square(
            [np.where(part.counted, part.field_dbuv_m, -np.inf) for part in components]
        ),
        in_range=in_band & in_reach & sky.in_range,
        components=components,
    )
