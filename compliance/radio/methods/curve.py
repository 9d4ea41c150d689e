"""The method `curve`: a measured night curve, used as in Ebert 1956."""

import numpy as np

from compliance.errors import InputError
from compliance.radio.geodesy import EARTH_RADIUS_KM, Points, Position, distance_and_azimuth
from compliance.radio.hops import single_hop_rise
from compliance.radio.levels import Floats, decibels, root_sum_square
from compliance.radio.methods import ground_wave
from compliance.radio.patterns import Pattern, short_vertical
from compliance.radio.propagation import (
    Component,
    Conditions,
    Method,
    Prediction,
    Quantity,
    Transmitter,
)

CONSTANTS = {"fading_db": 5.1}
"""From an hour's median to the level of 10 % of that hour, as the paper measured it."""
HEIGHT_KM, _SLACK_KM = 110, 1


def antenna_db(pattern: Pattern, distance_km: Floats, azimuth_deg: Floats) -> Floats:
    """Over a short vertical, at the angle of one hop by the E layer."""
    direction = (
        np.arcsin(single_hop_rise(np.maximum(distance_km, 1), HEIGHT_KM, EARTH_RADIUS_KM)),
        np.radians(azimuth_deg),
    )
    return 2 * decibels(pattern.field_mv_m(*direction) / short_vertical().field_mv_m(*direction))


def predict(transmitter: Transmitter, points: Points, conditions: Conditions) -> Prediction:
    if (curve := conditions.curve) is None:
        raise InputError("The method curve needs its file. Add --curve FILE.")
    if conditions.period == "day":
        return ground_wave.predict(transmitter, points, conditions)
    distance_km, azimuth_deg = distance_and_azimuth(transmitter.position, points)
    rare = conditions.time_percent == 10
    curve_dbuv_m = np.interp(
        distance_km,
        curve.distances_km,
        curve.upper_deciles_dbuv_m if rare else curve.medians_dbuv_m,
    )
    steps = {
        "gain_db": antenna_db(transmitter.pattern, distance_km, azimuth_deg),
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
    wave = ground_wave.component(transmitter, points, distance_km, azimuth_deg, conditions)
    low_khz, high_khz = curve.band_khz
    return Prediction(
        distance_km=distance_km,
        azimuth_deg=azimuth_deg,
        field_dbuv_m=root_sum_square([sky.field_dbuv_m, wave.field_dbuv_m]),
        in_range=reached
        & np.isfinite(curve_dbuv_m)
        & (low_khz <= transmitter.frequency_khz <= high_khz),
        components=(sky, wave),
    )


def omissions(transmitter: Transmitter, point: Position, conditions: Conditions) -> list[str]:
    steep = (
        "A curve is for masts. It knows no steep rays by the F layer, which a high-angle antenna "
        "sends."
    )
    return [steep, *filter(None, [conditions.curve and conditions.curve.caution])]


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
    service_areas=False,
    time_percents=(10, 50),
    constants=CONSTANTS,
    omissions=omissions,
)
