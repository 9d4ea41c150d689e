"""The method `p1147`: the LF and MF sky wave of Recommendation ITU-R P.1147-4."""

import math
from dataclasses import replace

import numpy as np

from compliance.radio.earth.geodesy import EARTH_RADIUS_KM, Points
from compliance.radio.earth.regions import geomagnetic_sine, in_europe
from compliance.radio.levels import Floats
from compliance.radio.methods import ground_wave, lf_mf, single_ray
from compliance.radio.methods.method import (
    MF_FROM_KHZ,
    Conditions,
    Method,
    Paths,
    Prediction,
    SkyWave,
    Transmitter,
)
from compliance.radio.waves.hops import single_hop_rise

CONSTANTS = {"sunspot_number": 0.0}
HEIGHT_KM, HALVED_BEYOND_KM, HIGHEST_LATITUDE_DEG = 100, 3000, 60
SHORTEST_SKY_KM = 50
EARLIEST_HOUR, DARK_FROM_HOUR, LATEST_HOUR = -1, 4, 12


def hourly_loss_db(hours_after_sunset: float | None) -> float:
    """The loss Lt, by which the field at this hour is below that of the late night."""
    if hours_after_sunset is None or hours_after_sunset > DARK_FROM_HOUR:
        return 0.0
    t = hours_after_sunset
    return 12.40 - 9.248 * t + 2.892 * t**2 - 0.3343 * t**3


def sky_wave(paths: Paths, conditions: Conditions) -> SkyWave:
    distance_km, at_mf = paths.distance_km, paths.frequency_khz >= MF_FROM_KHZ
    path_km = np.sqrt(distance_km * distance_km + 4 * HEIGHT_KM**2)
    # Half way along an arc a, the sine of any latitude is the sum of the ends' over 2·cos(a/2).
    start, end = (geomagnetic_sine(p).astype(distance_km.dtype) for p in (paths.starts, paths.ends))
    arc_rad = np.minimum(distance_km / EARTH_RADIUS_KM, 3)
    middle = (start + end) / (2 * np.cos(arc_rad / 2))
    halves = [
        np.where(
            distance_km > HALVED_BEYOND_KM, (outer + middle) / (2 * np.cos(arc_rad / 4)), middle
        )
        for outer in (start, end)
    ]
    halves = [
        np.minimum(np.abs(sine), math.sin(math.radians(HIGHEST_LATITUDE_DEG))) for sine in halves
    ]
    k = (
        2 * math.pi
        + 4.95 * (halves[0] ** 2 / (1 - halves[0] ** 2) + halves[1] ** 2 / (1 - halves[1] ** 2)) / 2
    )
    loss_db = k * np.sqrt(path_km / 1000) + hourly_loss_db(conditions.hours_after_sunset)
    sunspots = (CONSTANTS | dict(conditions.constants))["sunspot_number"]
    if sunspots:
        european = in_europe(paths.starts) & in_europe(paths.ends)
        b = sum(_solar_factor(np.degrees(np.arcsin(sine)), european) for sine in halves) / 2
        loss_db = loss_db + at_mf * b * sunspots / 100 * path_km / 1000
    latitude_deg = np.degrees(np.arcsin(np.clip(middle, -1, 1)))
    added_db = single_ray.added_db(paths, latitude_deg, conditions)
    constant_db = np.where(at_mf, 107, 110.2).astype(distance_km.dtype)
    ray = single_ray.Ray(
        field_dbuv_m=constant_db + added_db - 20 / math.log(10) * np.log(path_km) - loss_db,
        rise=single_hop_rise(distance_km, HEIGHT_KM, EARTH_RADIUS_KM),
        values={
            "path_km": path_km,
            "geomagnetic_latitude_deg": latitude_deg,
            "loss_factor": k,
            "sky_loss_db": loss_db,
            "added_db": added_db,
        },
    )
    in_range = distance_km >= SHORTEST_SKY_KM - ground_wave.SLACK
    return SkyWave((single_ray.component(paths, conditions, ray),), in_range)


def _solar_factor(latitude_deg: Floats, european: np.ndarray) -> Floats:
    """The factor b, by which solar activity adds to the loss."""
    return np.where(latitude_deg > 45, np.where(european, 1, (latitude_deg - 45) / 3), 0)


def predict(transmitter: Transmitter, points: Points, conditions: Conditions) -> Prediction:
    limits = lf_mf.Range(150, 1700, single_ray.LONGEST_KM)
    found = lf_mf.predict(transmitter, points, conditions, sky_wave=sky_wave, limits=limits)
    hours = conditions.hours_after_sunset
    return replace(
        found, in_range=found.in_range & (hours is None or EARLIEST_HOUR <= hours <= LATEST_HOUR)
    )


METHOD = Method(
    name="p1147",
    source="Recommendation ITU-R P.1147-4",
    summary=(
        "At night, the annual median sky wave, V + A − 20 log p − La − Lt − Lr, and the ground "
        "wave, as the root of the sum of their squares. By day, the ground wave alone. "
        + ground_wave.NEGLECTED
    ),
    range="150–1,700 kHz, 50–12,000 km (by day from 1 km), and −1 to 12 hours after sunset",
    radius_km=EARTH_RADIUS_KM,
    quantities=single_ray.QUANTITIES,
    field_equation="P.1147",
    predict=predict,
    time_percents=(50, 10),
    constants=CONSTANTS,
    sky_wave=sky_wave,
    omissions=single_ray.omissions,
)
