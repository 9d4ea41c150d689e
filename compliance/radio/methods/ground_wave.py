"""The method `ground-wave`, which the sky-wave methods also add to their modes."""

from functools import lru_cache

import numpy as np

from compliance.notes import Note
from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M
from compliance.radio.earth.geodesy import EARTH_RADIUS_KM, Points, Position
from compliance.radio.earth.surface import Surface
from compliance.radio.levels import Bools, Floats, dbuv_m, decibels
from compliance.radio.methods.method import (
    Component,
    Conditions,
    Method,
    Paths,
    Prediction,
    Quantity,
    Transmitter,
    paths_from,
)
from compliance.radio.waves.mixed_paths import mixed_dbuv_m
from compliance.radio.waves.smooth_earth import LONGEST_KM, SHORTEST_KM

NAME = "ground wave"
LOWEST_KHZ, HIGHEST_KHZ = 30.0, 3000.0
SLACK = 1e-9
"""Keeps a point that was placed exactly at the end of a range inside it."""
NEGLECTED = (
    "Beyond 2,000 km, the ground wave is neglected where 1 kW would give less than −60 dBµV/m "
    "even over sea."
)


def between(distance_km: Floats, shortest_km: float, longest_km: float) -> Bools:
    return (distance_km >= shortest_km - SLACK) & (distance_km <= longest_km + SLACK)


def emrp_kw(paths: Paths) -> Floats:
    """What 1 kW radiates along the ground towards each end; 0 where no ground wave arrives."""
    cmf_v = paths.cmf_v(np.zeros(1, dtype=paths.distance_km.dtype))
    reached = paths.distance_km <= paths.ground_reach_km + SLACK
    return np.asarray((cmf_v / SHORT_VERTICAL_MV_M) ** 2 * reached)


def component(paths: Paths, conditions: Conditions) -> Component:
    """One transmitter's ground wave: a short vertical's, scaled by its e.m.r.p."""
    distance_km, radiated_kw = paths.distance_km, emrp_kw(paths)
    path_km, reached = np.clip(distance_km, SHORTEST_KM, LONGEST_KM), radiated_kw > 0
    monopole_dbuv_m = np.full(path_km.shape, -np.inf)
    if reached.any():
        ends = np.array([*paths.ends.at(reached), path_km[reached]]).tobytes()
        monopole_dbuv_m[reached] = _monopole_dbuv_m(
            paths.starts.position(0), float(paths.frequency_khz[0]), conditions.surface, ends
        )
    return Component(
        name=NAME,
        field_dbuv_m=monopole_dbuv_m + decibels(radiated_kw),
        counted=reached,
        values={
            "elevation_deg": np.zeros_like(path_km),
            "path_km": distance_km,
            "pattern": paths.pattern(np.zeros(1)),
            "ground_loss_db": dbuv_m(SHORT_VERTICAL_MV_M / path_km) - monopole_dbuv_m,
        },
    )


@lru_cache(maxsize=4)
def _monopole_dbuv_m(
    start: Position, frequency_khz: float, surface: Surface, paths: bytes
) -> Floats:
    """A short vertical's ground wave, cached as several antennas are tried on the same paths."""
    latitude, longitude, path_km = np.frombuffer(paths).reshape(3, -1)
    ends = Points(latitude, longitude)
    return mixed_dbuv_m(
        Points.of(start), ends, path_km, frequency_khz=frequency_khz, surface=surface
    )


def predict(transmitter: Transmitter, points: Points, conditions: Conditions) -> Prediction:
    paths, azimuth_deg = paths_from(transmitter, points, radius_km=EARTH_RADIUS_KM)
    wave = component(paths, conditions)
    in_band = LOWEST_KHZ <= transmitter.frequency_khz <= HIGHEST_KHZ
    in_reach = between(paths.distance_km, SHORTEST_KM, LONGEST_KM)
    caution = Note(
        "sky-wave-left-out",
        "The method ground-wave leaves out the sky wave, which often rules at night.",
    )
    return Prediction(
        distance_km=paths.distance_km,
        azimuth_deg=azimuth_deg,
        field_dbuv_m=wave.field_dbuv_m,
        in_range=in_band & in_reach,
        components=(wave,),
        notes=(caution,) if conditions.period == "night" else (),
    )


METHOD = Method(
    name="ground-wave",
    source="ITU-R P.368, as set out in NTIA Report 99-368",
    summary="The ground wave over a smooth earth, the same by day and by night. "
    "Where the ground changes, Millington's method joins the sections. " + NEGLECTED,
    range="30–3,000 kHz and 1–10,000 km",
    radius_km=EARTH_RADIUS_KM,
    quantities={
        "path_km": Quantity("Path D (km)", "", 1, "Path km"),
        "pattern": Quantity("Pattern L at the horizon", "Ebert 1970, eq. 21, 23", 4, "Pattern"),
        "ground_loss_db": Quantity("Ground loss (dB)", "P.368", 2, "Ground dB"),
    },
    field_equation="k·L/D less the loss",
    predict=predict,
    time_percents=(50, 10),
)
