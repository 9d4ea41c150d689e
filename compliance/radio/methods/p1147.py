"""The method `p1147`: the LF and MF sky wave of Recommendation ITU-R P.1147-4."""

import math
from functools import partial

import numpy as np

from compliance.notes import Note
from compliance.radio.earth.geodesy import (
    EARTH_RADIUS_KM,
    Points,
    Position,
    along_paths,
    distance_and_azimuth,
)
from compliance.radio.earth.regions import geomagnetic_sine, in_europe, in_southern_region_3
from compliance.radio.levels import Floats
from compliance.radio.methods import ground_wave, lf_mf, single_ray
from compliance.radio.methods.method import (
    MF_FROM_KHZ,
    Conditions,
    Corrections,
    Method,
    Paths,
    Quantity,
    SkyWave,
    Transmitter,
    is_lf,
)
from compliance.radio.waves import hourly_loss
from compliance.radio.waves.hops import single_hop_rise

CONSTANTS = {"sunspot_number": 0.0}
HEIGHT_KM, HALVED_BEYOND_KM, HIGHEST_LATITUDE_DEG = 100, 3000, 60
SHORTEST_SKY_KM = 50
_LF_VERIFIED_KM = 7500
_HALF_A_DAY_H = 12


def sky_wave(paths: Paths, conditions: Conditions) -> SkyWave:
    """Equation 1, for a cymomotive force of 300 V."""
    distance_km, at_mf = paths.distance_km, paths.frequency_khz >= MF_FROM_KHZ
    path_km = np.sqrt(distance_km * distance_km + 4 * HEIGHT_KM**2)  # eq. 9
    latitude_deg, halves_deg = _geomagnetic_latitudes_deg(paths)
    k = (_loss_factor(halves_deg[0]) + _loss_factor(halves_deg[1])) / 2
    times = _by_the_time(paths, conditions)
    known = ~np.isnan(times["hourly_loss_db"])
    times["hourly_loss_db"] = np.nan_to_num(times["hourly_loss_db"]).astype(distance_km.dtype)
    loss_db = k * np.sqrt(path_km / 1000) + times["hourly_loss_db"]  # eq. 10
    if sunspots := (CONSTANTS | dict(conditions.constants))["sunspot_number"]:
        b = _solar_factor(paths, halves_deg)
        loss_db = loss_db + at_mf * b * sunspots / 100 * path_km / 1000  # eq. 12
    corrections = single_ray.corrections_db(paths, latitude_deg, conditions, Corrections())
    constant_db = _constant_db(paths).astype(distance_km.dtype) + corrections["added_db"]
    ray = single_ray.Ray(
        field_dbuv_m=constant_db - 20 / math.log(10) * np.log(path_km) - loss_db,
        rise=single_hop_rise(distance_km, HEIGHT_KM, EARTH_RADIUS_KM),
        values={
            "path_km": path_km,
            "geomagnetic_latitude_deg": latitude_deg,
            "loss_factor": k,
            "sky_loss_db": loss_db,
            **corrections,
            **times,
        },
    )
    in_range = known & (distance_km >= SHORTEST_SKY_KM - ground_wave.SLACK)
    return SkyWave((single_ray.component(paths, conditions, ray),), in_range)


def _geomagnetic_latitudes_deg(paths: Paths) -> tuple[Floats, list[Floats]]:
    """Φ at mid-path, and in the middle of each half. Only a long path is halved (2.6)."""
    kind, is_long = paths.distance_km.dtype, paths.distance_km > HALVED_BEYOND_KM
    # Half way along an arc a, the sine of any latitude is the sum of the ends' over 2·cos(a/2).
    ends = [geomagnetic_sine(each).astype(kind) for each in (paths.starts, paths.ends)]
    arc_rad = np.minimum(paths.distance_km / EARTH_RADIUS_KM, 3)
    middle = (ends[0] + ends[1]) / (2 * np.cos(arc_rad / 2))
    halves = (np.where(is_long, (end + middle) / (2 * np.cos(arc_rad / 4)), middle) for end in ends)
    middle_deg, *halves_deg = (np.degrees(np.arcsin(s.clip(-1, 1))) for s in (middle, *halves))
    return middle_deg, halves_deg


def _loss_factor(latitude_deg: Floats) -> Floats:
    """k of equation 11."""
    latitude = np.radians(np.minimum(np.abs(latitude_deg), HIGHEST_LATITUDE_DEG))
    return np.asarray(2 * math.pi + 4.95 * np.tan(latitude) ** 2)


def _solar_factor(paths: Paths, halves_deg: list[Floats]) -> Floats:
    """b of equation 13, as the mean of the halves, each of which has half of the path."""
    share = np.where(paths.distance_km > HALVED_BEYOND_KM, 0.25, 0.5)
    factors = []
    for latitude_deg, along in zip(np.abs(halves_deg), (share, 1 - share), strict=True):
        european = in_europe(along_paths(paths.starts, paths.ends, along))
        factors.append((latitude_deg > 45) * np.where(european, 1, (latitude_deg - 45) / 3))
    return np.asarray(np.mean(factors, axis=0))


def _constant_db(paths: Paths) -> Floats:
    """A of equation 1."""
    at_mf_db = np.full((), 107.0)
    if min(paths.starts.latitude.min(), paths.ends.latitude.min()) < 0:
        at_mf_db = np.where(
            in_southern_region_3(along_paths(paths.starts, paths.ends, 0.5)), 110, 107
        )
    return np.where(paths.frequency_khz < MF_FROM_KHZ, 110.2, at_mf_db)


def _by_the_time(paths: Paths, conditions: Conditions) -> dict[str, Floats]:
    """The hourly loss Lt, NaN where it is not known, and for a single month the reference time."""
    if conditions.spans:
        found = {"hourly_loss_db": hourly_loss.least_loss_db(paths, conditions.spans)}
        if len({span.month for span in conditions.spans}) == 1:
            month = conditions.spans[0].month
            found["reference_hour_utc"] = hourly_loss.reference_hour_utc(paths, month)
        return found
    for hours, loss_db in (
        (conditions.hours_after_sunset, hourly_loss.after_sunset_db),
        (conditions.hours_after_sunrise, hourly_loss.after_sunrise_db),
    ):
        if hours is not None:
            return {"hourly_loss_db": np.where(abs(hours) <= _HALF_A_DAY_H, loss_db(hours), np.nan)}
    return {"hourly_loss_db": np.zeros(())}


def omissions(transmitter: Transmitter, end: Position, conditions: Conditions) -> list[Note]:
    """Those of a single ray, and the cautions of the Recommendation's Annex 1."""
    said = single_ray.omissions(transmitter, end, conditions)
    if conditions.period == "day":
        return said
    start, ends = Points.of(transmitter.position), Points.of(end)
    sines = geomagnetic_sine(along_paths(start, ends, np.array([0.25, 0.5, 0.75])))
    if np.abs(sines).max() > math.sin(math.radians(HIGHEST_LATITUDE_DEG)):
        text = "A path runs beyond a geomagnetic latitude of 60°, where p1147 is less sure."
        said.append(Note("high-latitude", text))
    if is_lf(transmitter.frequency_khz) and distance_and_azimuth(start, ends)[0] > _LF_VERIFIED_KM:
        said.append(Note("long-lf-path", "At LF, p1147 has been verified only up to 7,500 km."))
    return said


METHOD = Method(
    name="p1147",
    source="Recommendation ITU-R P.1147-4",
    summary=(
        "At night, the annual median sky wave, V + Gs − Lp + A − 20 log p − La − Lt − Lr, and the "
        "ground wave, as the root of the sum of their squares. By day, the ground wave alone. "
        + ground_wave.NEGLECTED
    ),
    range=(
        "150–1,700 kHz, 50–12,000 km (by day from 1 km), within 12 hours of sunset or sunrise, and "
        "for a time of day only where the sun rises and sets"
    ),
    radius_km=EARTH_RADIUS_KM,
    quantities={
        **single_ray.QUANTITIES,
        "hourly_loss_db": Quantity(
            "Lt, in the sky loss (dB)", "2.7", 2, "Lt dB", is_correction=True
        ),
        "reference_hour_utc": Quantity(
            "Reference time (h UTC)", "2.1", 2, "Ref. h UTC", is_correction=True
        ),
    },
    field_equation="P.1147",
    predict=partial(
        lf_mf.predict, sky_wave=sky_wave, limits=lf_mf.Range(150, 1700, single_ray.LONGEST_KM)
    ),
    time_percents=(50, 10, 1),
    constants=CONSTANTS,
    sky_wave=sky_wave,
    has_sea_gain=lambda _: True,
    knows_the_clock=True,
    omissions=omissions,
)
