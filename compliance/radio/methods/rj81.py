"""The method `rj81`: the fields of the Rio de Janeiro 1981 Agreement, Annex 2, chapters 2 and 3."""

from dataclasses import replace

import numpy as np

from compliance.notes import Note
from compliance.radio.earth.geodesy import Points, Position, apart_km
from compliance.radio.earth.surface import Surface
from compliance.radio.levels import Floats, decibels
from compliance.radio.methods import ground_wave, lf_mf
from compliance.radio.methods.method import (
    Component,
    Conditions,
    Method,
    Paths,
    Prediction,
    Quantity,
    SkyWave,
    Transmitter,
)
from compliance.radio.methods.single_ray import steeper_cmf_v

RADIUS_KM = float(np.degrees(111.18))
"""A degree of a great circle is 111.18 km (Appendix 5, 3.1)."""
_TABLE_KM = np.array([*range(100, 2000, 50), *range(2000, 4301, 100)], dtype=np.float64)
# fmt: off
_TABLE_DBUV_M = np.array([
    45.06, 41.38, 39.28, 37.79, 36.75, 35.86, 35.13, 34.46, 33.92, 33.40, 32.94, 32.45, 31.94,
    31.32, 30.73, 30.18, 29.51, 28.83, 28.14, 27.44, 26.79, 25.98, 25.25, 24.50, 23.71, 22.90,
    22.08, 21.25, 20.42, 19.59, 18.66, 17.75, 16.87, 16.04, 15.28, 14.52, 13.78, 13.05, 12.34,
    11.15, 10.05, 8.92, 8.13, 7.09, 6.16, 5.32, 4.58, 3.81, 3.11, 2.45, 1.78, 1.18, 0.57, 0.02,
    -0.53, -1.08, -1.59, -2.08, -2.52, -3.01, -3.46, -3.90,
])
# fmt: on
"""Table III: the median for 100 mV/m at 1 km."""
_TABLE_MV_M = 100
_FORMULA_BEYOND_KM = 4250
_UPPER_DECILE_DB = 8
_LAND_AND_SEA_PERMITTIVITY = 15, 80


def elevation_rad(distance_km: Floats) -> Floats:
    """Of the ray that is reflected at a height of 96.5 km (eq. 1)."""
    arc = np.radians(distance_km / 444.54)
    return np.asarray(np.maximum(np.arctan2(0.00752 * np.cos(arc), np.sin(arc)) - arc, 0))


def curve_dbuv_m(distance_km: Floats, *, lowest: bool = False) -> Floats:
    """Fc, from Table III and beyond it from eq. 3.

    Nearer than the table's start its first slope goes on, or for the `lowest` its first value.
    """
    level = np.interp(distance_km, _TABLE_KM, _TABLE_DBUV_M)
    if not lowest:
        slope = (_TABLE_DBUV_M[0] - _TABLE_DBUV_M[1]) / (_TABLE_KM[1] - _TABLE_KM[0])
        level += slope * np.maximum(_TABLE_KM[0] - distance_km, 0)
    return np.where(distance_km > _FORMULA_BEYOND_KM, 231 / (3 + distance_km / 1000) - 35.5, level)


def sky_wave(paths: Paths, conditions: Conditions) -> SkyWave:
    """Equations 2, 4 and 5."""
    distance_km = paths.distance_km
    elevation = elevation_rad(distance_km)
    pattern = paths.pattern(elevation)
    if conditions.steeper_rays:
        pattern = np.maximum(pattern, steeper_cmf_v(paths) / paths.k_mv_m)
    curve = curve_dbuv_m(distance_km, lowest=conditions.lowest_of_the_night)
    added_db = _UPPER_DECILE_DB if conditions.time_percent == 10 else 0
    field_dbuv_m = curve + 2 * decibels(paths.k_mv_m * pattern / _TABLE_MV_M) + added_db
    wave = Component(
        name="sky wave",
        field_dbuv_m=field_dbuv_m,
        counted=np.ones(field_dbuv_m.shape, dtype=bool),
        values={
            "elevation_deg": np.degrees(elevation),
            "path_km": distance_km,
            "pattern": pattern,
            "curve_dbuv_m": curve,
            "time_db": np.broadcast_to(np.float64(added_db), curve.shape),
        },
    )
    return SkyWave((wave,))


def on_its_curves(surface: Surface) -> Surface:
    """The ground as the graphs of Appendix 2 have it, joined by Kirke's method (2.3.2)."""
    return replace(surface, permittivities=_LAND_AND_SEA_PERMITTIVITY, by_equivalent_distance=True)


def predict(transmitter: Transmitter, points: Points, conditions: Conditions) -> Prediction:
    return lf_mf.predict(
        transmitter,
        points,
        replace(conditions, surface=on_its_curves(conditions.surface)),
        sky_wave=sky_wave,
        limits=lf_mf.Range(525, 1705, 20_020),
        radius_km=RADIUS_KM,
    )


def omissions(transmitter: Transmitter, end: Position, conditions: Conditions) -> list[Note]:
    if conditions.period == "day" or conditions.only == "ground-wave":
        return []
    said = []
    if apart_km(transmitter.position, end) < _TABLE_KM[0]:
        text = "The sky-wave table of rj81 starts at 100 km. On a shorter path its slope goes on."
        said.append(Note("short-sky-wave-path", text))
    if conditions.hours_after_sunset is not None:
        text = "rj81 gives the field two hours after sunset, whatever the hour."
        said.append(Note("hour-ignored", text, "minor"))
    if conditions.sea_gain_db:
        said.append(Note("sea-gain-left-out", "rj81 takes no account of a sea gain.", "minor"))
    return said


METHOD = Method(
    name="rj81",
    source="Rio de Janeiro 1981 Agreement, Annex 2, chapters 2 and 3",
    summary=(
        "At night, the sky wave two hours after sunset, Fc + 20 log (Ec·f(θ)·√P / 100), and 8 dB "
        "more for 10 % of the time. The ground wave crosses changing ground by Kirke's equivalent "
        "distance. Where both count, their squares are summed. " + ground_wave.NEGLECTED
    ),
    range="525–1,705 kHz and from 1 km",
    radius_km=RADIUS_KM,
    quantities={
        "elevation_deg": Quantity("Elevation θ (°)", "eq. 1", 2, "Elevation"),
        "path_km": Quantity("Distance d (km)", "App. 5, 3.1", 1, "Path km"),
        "pattern": Quantity("Pattern L", "3.2", 4, "Pattern"),
        "curve_dbuv_m": Quantity("Fc (dBµV/m)", "Table III, eq. 3", 2, "Fc"),
        "time_db": Quantity("For 10 % of the time (dB)", "eq. 5", 0, "10 % dB", is_correction=True),
        "ground_loss_db": Quantity("Ground loss (dB)", "2.3", 2, "Ground dB"),
    },
    field_equation="eq. 2",
    predict=predict,
    time_percents=(50, 10),
    sky_wave=sky_wave,
    surface=on_its_curves,
    draws_contours=True,
    omissions=omissions,
)
