"""The method `curve`: a measured night curve, used as in Ebert 1956."""

import math
from collections.abc import Callable

import numpy as np

from compliance.errors import InputError
from compliance.notes import Mend, Note
from compliance.radio.antennas.patterns import short_vertical
from compliance.radio.earth.geodesy import EARTH_RADIUS_KM, Points, Position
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
from compliance.radio.waves.hops import single_hop_rise

CONSTANTS = {"fading_db": 5.1}
"""From an hour's median to the level of 10 % of that hour, as the paper measured it."""
HEIGHT_KM, _SLACK_KM = 110, 1


def antenna_db(cmf_v: Callable[[Floats], Floats], distance_km: Floats) -> Floats:
    """The antenna's gain over a short vertical, at the angle of one hop by the E layer."""
    rise = single_hop_rise(np.maximum(distance_km, 1), HEIGHT_KM, EARTH_RADIUS_KM)
    elevation_rad = np.arcsin(rise)
    monopole_v = short_vertical().field_mv_m(elevation_rad, np.zeros(1))
    return 2 * decibels(cmf_v(elevation_rad) / monopole_v)


def sky_wave(paths: Paths, conditions: Conditions) -> SkyWave:
    curve, distance_km = conditions.curve, paths.distance_km
    assert curve is not None
    rare = conditions.time_percent == 10
    curve_dbuv_m = np.interp(
        distance_km,
        curve.distances_km,
        curve.upper_deciles_dbuv_m if rare else curve.medians_dbuv_m,
    )
    steps = {
        "gain_db": antenna_db(paths.cmf_v, distance_km),
        "scatter_db": np.full(distance_km.shape, curve.scatter_db * rare),
        "fading_db": np.full(
            distance_km.shape, (CONSTANTS | dict(conditions.constants))["fading_db"] * rare
        ),
    }
    reached = (distance_km >= curve.distances_km[0] - _SLACK_KM) & (
        distance_km <= curve.distances_km[-1] + _SLACK_KM
    )
    sky = Component(
        name="sky wave",
        field_dbuv_m=curve_dbuv_m + sum(steps.values()) + (conditions.sea_gain_db or 0),
        counted=reached,
        values={"curve_dbuv_m": curve_dbuv_m, **steps},
    )
    return SkyWave((sky,), reached & np.isfinite(curve_dbuv_m))


def predict(transmitter: Transmitter, points: Points, conditions: Conditions) -> Prediction:
    if conditions.curve is None:
        raise InputError("The method curve needs a measured curve.", Mend("name-curve"))
    if conditions.period == "day":
        return ground_wave.predict(transmitter, points, conditions)
    limits = lf_mf.Range(*conditions.curve.band_khz, longest_km=math.inf)
    return lf_mf.predict(transmitter, points, conditions, sky_wave=sky_wave, limits=limits)


def omissions(transmitter: Transmitter, point: Position, conditions: Conditions) -> list[Note]:
    steep = Note(
        "curve-for-masts",
        "A curve is for masts. It knows no steep rays by the F layer, which a high-angle antenna "
        "sends.",
    )
    if conditions.curve and conditions.curve.caution:
        return [steep, Note("curve-caution", conditions.curve.caution)]
    return [steep]


METHOD = Method(
    name="curve",
    source="A measured curve, used as in Ebert 1956",
    summary=(
        "At night, for 10 % of the time: the upper decile of the nightly medians, the top of its "
        "scatter and the fading within an hour. For 50 %, the median curve. The ground wave is "
        "added, and by day it is alone."
    ),
    range="the curve's own frequencies and distances",
    radius_km=EARTH_RADIUS_KM,
    quantities={
        "curve_dbuv_m": Quantity("Curve (dBµV/m)", "", 2, "Curve"),
        "gain_db": Quantity("Gain over a short vertical (dB)", "", 2, "Gain"),
        "scatter_db": Quantity("Scatter (dB)", "", 2, "Scatter"),
        "fading_db": Quantity("Fading (dB)", "", 2, "Fading"),
    },
    field_equation="their sum",
    predict=predict,
    sky_wave=sky_wave,
    service_areas=False,
    time_percents=(10, 50),
    constants=CONSTANTS,
    omissions=omissions,
)
