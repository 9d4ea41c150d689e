"""The method `ebert-1970`: four sky-wave modes and the ground wave at MF.

Equation numbers are those of W. Ebert, Technische Mitteilungen PTT 48 (1970) no. 6.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from compliance.notes import Note
from compliance.radio.earth.geodesy import Points
from compliance.radio.levels import Bools, Floats, dbuv_m, decibels, root_sum_square
from compliance.radio.methods import ground_wave, lf_mf
from compliance.radio.methods.method import (
    Component,
    Conditions,
    Method,
    Paths,
    Prediction,
    Quantity,
    SkyWave,
    Stage,
    Transmitter,
)
from compliance.radio.waves.hops import reflect

RADIUS_KM = 6367.0
LAYER_HEIGHT_KM = {"E": 110.0, "F": 250.0}
MODES = ("1E", "2E", "1F", "2F")
FADING = 0.832 * 0.707  # δ1·δ2, for interference and polarisation (eq. 11)
IONOSPHERIC_REFLECTION = 0.5  # δR (eqs. 12 and 13)

SUNSET_FOE_MHZ, LOWEST_FOE_MHZ = 1.5, 0.25
# The points of Figure 1 that the paper's text fixes.
HOURS_AFTER_SUNSET = (0, 0.9, 1.8, 2.6, 3.0, 4.0, 5.2, 7.5, 7.9)
FOE_MHZ = (1.5, 1.12, 0.911, 0.781, 0.747, 0.657, 0.583, 0.5, 0.492)

RANGE = lf_mf.Range(lowest_khz=500, highest_khz=1710, longest_km=5000)
FITTED_FROM_KHZ = 1000


def ground_reflection(elevation_rad: Floats) -> Floats:
    """δB, the share of the field that dry ground reflects (eq. 16)."""
    return np.asarray((4 - np.sin(elevation_rad)) / (4 + np.sin(elevation_rad)))


def sky_wave(paths: Paths, conditions: Conditions) -> SkyWave:
    """The four modes. Those count that exist at the hour, or when their sum is highest."""
    modes = [_mode(name, paths, conditions.sea_gain_db or 0) for name in MODES]
    hours = conditions.hours_after_sunset
    if hours is None:
        foe_mhz = _deciding_foe(modes, lowest=conditions.lowest_of_the_night)
        # On the longest paths none of the four modes may arrive. More hops would, so the
        # method's silence there is no evidence of a weak field.
        ends = (np.array(LOWEST_FOE_MHZ), np.array(SUNSET_FOE_MHZ))
        in_range = np.any([_exists(mode, foe) for mode in modes for foe in ends], axis=0)
    else:
        foe_mhz = np.asarray(np.interp(hours, HOURS_AFTER_SUNSET, FOE_MHZ))
        in_range = np.any([_exists(mode, foe_mhz) for mode in modes], axis=0)
        in_range &= 0 <= hours <= HOURS_AFTER_SUNSET[-1]
    return SkyWave(tuple(replace(mode, counted=_exists(mode, foe_mhz)) for mode in modes), in_range)


def predict(transmitter: Transmitter, points: Points, conditions: Conditions) -> Prediction:
    found = lf_mf.predict(
        transmitter, points, conditions, sky_wave=sky_wave, limits=RANGE, radius_km=RADIUS_KM
    )
    if conditions.period == "day" or transmitter.frequency_khz >= FITTED_FROM_KHZ:
        return found
    note = Note(
        "below-fitted-band",
        "The losses of ebert-1970 were fitted in the upper MF band, and are less sure "
        f"below {FITTED_FROM_KHZ:,.0f} kHz.",
    )
    return replace(found, notes=(note,))


def through_the_night(prediction: Prediction) -> list[Stage]:
    """The paper's zones V to I, as they pass over the first point while foE falls."""
    *modes, ground = prediction.components
    if not modes:
        return []
    turns = {
        float(mode.values["critical_foe_mhz"][0])
        for mode in modes
        if mode.values["elevation_deg"][0] >= 0
    }
    inner = [foe for foe in turns if LOWEST_FOE_MHZ < foe < SUNSET_FOE_MHZ]
    stages = []
    for high, low in pairwise([SUNSET_FOE_MHZ, *sorted(inner, reverse=True), LOWEST_FOE_MHZ]):
        parts = [mode for mode in modes if _exists(mode, np.array(low))[0]]
        parts += [ground] if ground.counted[0] else []
        hours = float(np.interp(high, FOE_MHZ[::-1], HOURS_AFTER_SUNSET[::-1]))
        stages.append(
            Stage(
                foe_from_mhz=high,
                foe_to_mhz=low,
                from_hours_after_sunset=hours if high >= FOE_MHZ[-1] else None,
                components=tuple(part.name for part in parts),
                field_dbuv_m=float(root_sum_square([part.field_dbuv_m[0] for part in parts])),
            )
        )
    return stages


def _mode(name: str, paths: Paths, sea_gain_db: float) -> Component:
    """A mode's median field for as long as it exists (eqs. 17 and 18)."""
    hops = int(name[0])
    ray = reflect(
        paths.distance_km, hops=hops, height_km=LAYER_HEIGHT_KM[name[1]], radius_km=RADIUS_KM
    )
    possible = ray.elevation_rad >= 0
    relative = paths.pattern(np.maximum(ray.elevation_rad, 0))
    sky = FADING * IONOSPHERIC_REFLECTION**hops
    ground = ground_reflection(ray.elevation_rad) ** (hops - 1)
    field_mv_m = sky * ground * paths.k_mv_m * relative / ray.length_km
    return Component(
        name=name,
        field_dbuv_m=np.where(possible, dbuv_m(field_mv_m) + sea_gain_db, -np.inf),
        counted=possible,
        values={
            "incidence_deg": np.degrees(ray.incidence_rad),
            "critical_foe_mhz": paths.frequency_khz / 1000 * np.cos(ray.incidence_rad),
            "elevation_deg": np.degrees(ray.elevation_rad),
            "path_km": ray.length_km,
            "pattern": np.where(possible, relative, np.nan),
            "sky_loss_db": np.where(possible, -2 * decibels(sky), np.nan),
            "ground_loss_db": np.where(possible, 2 * decibels(1 / ground), np.nan),
        },
    )


def _exists(mode: Component, foe_mhz: Floats) -> Bools:
    """The E layer reflects while f·cos Φ ≤ foE, and else lets the ray up to the F layer (eq. 3)."""
    reflected_by_e = mode.values["critical_foe_mhz"] <= foe_mhz
    above_horizon = mode.values["elevation_deg"] >= 0
    return np.asarray(above_horizon & (reflected_by_e == mode.name.endswith("E")))


def _deciding_foe(modes: list[Component], *, lowest: bool) -> Floats:
    """The foE of the night's highest or lowest total, which changes as modes come and go."""
    turns = [mode.values["critical_foe_mhz"] for mode in modes]
    tried = np.clip([np.zeros_like(turns[0]), *turns], LOWEST_FOE_MHZ, SUNSET_FOE_MHZ)
    totals = sum(_exists(mode, tried) * 10 ** (mode.field_dbuv_m / 10) for mode in modes)
    chosen = (np.argmin if lowest else np.argmax)(totals, axis=0)
    return np.asarray(np.take_along_axis(tried, chosen[None], axis=0)[0])


METHOD = Method(
    name="ebert-1970",
    source="W. Ebert, Technische Mitteilungen PTT 48 (1970) no. 6, doi:10.5169/seals-876059",
    summary=(
        "At night, the median fields of the modes 1E, 2E, 1F and 2F and the ground wave, as the "
        "root of the sum of their squares (eq. 28), at the time when that is highest. By day, "
        "the ground wave alone. " + ground_wave.NEGLECTED
    ),
    range=(
        "500–1,710 kHz, 1–5,000 km where one of its four modes arrives, "
        "and up to 7.9 hours after sunset"
    ),
    radius_km=RADIUS_KM,
    quantities={
        "incidence_deg": Quantity("Incidence Φ (°)", "eq. 2", 2),
        "critical_foe_mhz": Quantity("f·cos Φ (MHz)", "eq. 3", 3),
        "elevation_deg": Quantity("Elevation Δ (°)", "eq. 5, 7", 2, "Elevation °"),
        "path_km": Quantity("Path D′ (km)", "eq. 4, 6", 1, "Path km"),
        "pattern": Quantity("Pattern L", "eq. 21, 23", 4, "Pattern"),
        "sky_loss_db": Quantity("Sky loss (dB)", "eq. 11–13", 2, "Sky dB"),
        "ground_loss_db": Quantity("Ground loss (dB)", "eq. 16; P.368", 2, "Ground dB"),
    },
    field_equation="eq. 17, 18, 29",
    predict=predict,
    sky_wave=sky_wave,
    through_the_night=through_the_night,
)
