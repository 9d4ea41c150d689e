"""What the methods `ge75` and `p1147` share: one sky-wave ray, added to the ground wave."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from compliance.radio.geodesy import (
    EARTH_RADIUS_KM,
    Points,
    Position,
    destination,
    distance_and_azimuth,
)
from compliance.radio.hops import hop_km, reflect, single_hop_rise
from compliance.radio.levels import Floats, decibels, root_sum_square
from compliance.radio.methods import ground_wave
from compliance.radio.patterns import SHORT_VERTICAL_MV_M
from compliance.radio.propagation import (
    Component,
    Conditions,
    Paths,
    Prediction,
    Quantity,
    SkyRay,
    Transmitter,
)
from compliance.radio.regions import geomagnetic_sine
from compliance.radio.surface import Surface

LONGEST_KM = 12_000.0
MF_FROM_KHZ = 300
_COAST_KM = 20
_LOW_DIP_SINE = math.sin(math.atan(0.5))  # a dipole's dip I is 45° where tan Φ = ½
_STEEPER_DB = 10
_F_LAYER_KM = 220

QUANTITIES = {
    "elevation_deg": Quantity("Elevation (°)", "one hop", 2, "Elevation °"),
    "path_km": Quantity("Path p (km)", "√(d² + 4h²)", 1, "Path km"),
    "geomagnetic_latitude_deg": Quantity("Latitude Φ (°)", "geomagnetic", 2, "Φ °"),
    "loss_factor": Quantity("Loss factor k", "", 3),
    "radiation_db": Quantity("Radiation V (dB)", "over 300 V", 2, "V dB"),
    "sky_loss_db": Quantity("Sky loss (dB)", "", 2, "Sky dB"),
    "added_db": Quantity("Added (dB)", "10 %, sea gain", 2),
    "ground_loss_db": Quantity("Ground loss (dB)", "P.368", 2, "Ground dB"),
}


class Range(NamedTuple):
    lowest_khz: float
    highest_khz: float
    shortest_sky_km: float


def added_db(paths: Paths, latitude_deg: Floats, conditions: Conditions) -> Floats:
    """The sea gain, and the step from the median to 10 % of the time (ITU-R P.1147)."""
    added = np.full((), conditions.sea_gain_db or 0, dtype=latitude_deg.dtype)
    if conditions.time_percent == 50:
        return added
    at_mf = np.clip(0.2 * np.abs(latitude_deg) - 2, 6, 10)
    return np.asarray(added + np.where(paths.frequency_khz < MF_FROM_KHZ, 6.5, at_mf))


def predict(
    transmitter: Transmitter,
    points: Points,
    conditions: Conditions,
    *,
    ray: Callable[[Paths, Conditions], SkyRay],
    limits: Range,
) -> Prediction:
    distance_km, azimuth_deg = distance_and_azimuth(transmitter.position, points)
    components = [ground_wave.component(transmitter, points, distance_km, azimuth_deg, conditions)]
    shortest_km = 1.0
    if conditions.period == "night":
        shortest_km = limits.shortest_sky_km
        frequency_khz = np.array([transmitter.frequency_khz], dtype=np.float64)
        sky = ray(
            Paths(Points.of(transmitter.position), points, distance_km, frequency_khz), conditions
        )
        elevation_rad = np.arcsin(np.minimum(sky.rise, 1))
        cmf_v = transmitter.pattern.field_mv_m(elevation_rad, np.radians(azimuth_deg))
        if conditions.steeper_rays:
            cmf_v = np.maximum(cmf_v, _steeper_cmf_v(transmitter, distance_km, azimuth_deg))
        radiation_db = 2 * decibels(cmf_v / SHORT_VERTICAL_MV_M)
        values = {
            "elevation_deg": np.degrees(elevation_rad),
            "radiation_db": radiation_db,
            **sky.values,
        }
        wave = Component(
            name="sky wave",
            field_dbuv_m=sky.field_dbuv_m + radiation_db,
            counted=cmf_v > 0,
            values={key: np.broadcast_to(value, cmf_v.shape) for key, value in values.items()},
        )
        components.insert(0, wave)
    return Prediction(
        distance_km=distance_km,
        azimuth_deg=azimuth_deg,
        field_dbuv_m=root_sum_square([part.field_dbuv_m for part in components]),
        in_range=(limits.lowest_khz <= transmitter.frequency_khz <= limits.highest_khz)
        & (distance_km >= shortest_km - ground_wave.SLACK)
        & (distance_km <= LONGEST_KM + ground_wave.SLACK),
        components=tuple(components),
    )


def _steeper_cmf_v(transmitter: Transmitter, distance_km: Floats, azimuth_deg: Floats) -> Floats:
    """The stronger of the F layer's two lowest rays.

    The second has one more hop, which halves its field (Ebert 1970, eq. 13).
    """
    fewest_hops = np.ceil(distance_km / hop_km(np.zeros(1), _F_LAYER_KM, EARTH_RADIUS_KM))
    fields = [
        transmitter.pattern.field_mv_m(
            np.arcsin(single_hop_rise(distance_km / hops, _F_LAYER_KM, EARTH_RADIUS_KM).clip(0, 1)),
            np.radians(azimuth_deg),
        )
        for hops in (np.maximum(fewest_hops, 1), fewest_hops + 1)
    ]
    return np.asarray(np.maximum(fields[0], fields[1] / 2))


def omissions(transmitter: Transmitter, end: Position, conditions: Conditions) -> list[str]:
    if conditions.period == "day":
        return []
    start, said = transmitter.position, []
    if conditions.sea_gain_db is None and (
        _faces_the_sea(start, end) or _faces_the_sea(end, start)
    ):
        said.append(
            "A sky-wave path ends at the coast. Sea gain, up to 10 dB an end at MF, is left out. "
            "check, scan and field add it with --sea-gain."
        )
    near_equator = (np.abs(geomagnetic_sine(Points.of(start, end))) <= _LOW_DIP_SINE).any()
    if near_equator and transmitter.frequency_khz >= MF_FROM_KHZ:
        said.append(
            "A sky-wave path ends near the magnetic equator. The polarisation loss there is left "
            "out, so the field errs high."
        )
    distance_km, azimuth_deg = distance_and_azimuth(start, Points.of(end))
    rays = [
        reflect(
            distance_km, hops=hops, height_km=height_km, radius_km=EARTH_RADIUS_KM
        ).elevation_rad
        for hops, height_km in ((1, 100), (1, _F_LAYER_KM), (2, _F_LAYER_KM))
    ]
    fields = transmitter.pattern.field_mv_m(np.maximum(rays, 0), np.radians(azimuth_deg))
    if fields[1:].max() > fields[0, 0] * 10 ** (_STEEPER_DB / 20):
        said.append(
            "The method counts one ray, and the antenna radiates far more at the steeper angles of "
            "the F layer. The real field can be much higher; ebert-1970 counts those rays."
        )
    return said


def _faces_the_sea(place: Position, towards: Position) -> bool:
    distance_km, azimuth_deg = distance_and_azimuth(place, Points.of(towards))
    ahead = destination(
        place, azimuth_deg=azimuth_deg, distance_km=np.minimum(distance_km, _COAST_KM)
    )
    return bool(Surface().kinds(Points.of(place), ahead).any())
