"""The method `troposcatter`: the field beyond the horizon, for a small share of the time."""

import numpy as np

from compliance.errors import InputError
from compliance.notes import Note
from compliance.radio.antennas.patterns import ISOTROPIC_MV_M
from compliance.radio.earth.geodesy import EARTH_RADIUS_KM, Points, Position, distance_and_azimuth
from compliance.radio.levels import dbuv_m, decibels
from compliance.radio.methods.method import (
    Component,
    Conditions,
    Method,
    Prediction,
    Quantity,
    Transmitter,
)
from compliance.radio.waves import scatter

CONSTANTS = {**scatter.Climate()._asdict(), "transmitter_height_m": 10.0, "receiver_height_m": 10.0}
_GROUND_NULL_MV_M = 1e-6
"""Horizontal wires over flat ground give nothing at the horizon, but much just above it."""


def predict(transmitter: Transmitter, points: Points, conditions: Conditions) -> Prediction:
    """It takes the lesser of two losses, as the paper's errs towards a link that works."""
    constants = CONSTANTS | dict(conditions.constants)
    climate = scatter.Climate(*(constants[key] for key in scatter.Climate._fields))
    if climate.refractivity_gradient >= 157:
        raise InputError('A "refractivity_gradient" of 157 or more means a duct. Give a lower one.')
    heights_m = (
        transmitter.pattern.height_m or constants["transmitter_height_m"],
        constants["receiver_height_m"],
    )
    distance_km, azimuth_deg = distance_and_azimuth(transmitter.position, points)
    papers_mrad, angle_mrad = (
        scatter.scatter_angle_mrad(
            distance_km, sum(scatter.horizon_mrad(h, km) for h in heights_m), km
        )
        for km in (scatter.EFFECTIVE_RADIUS_KM, climate.radius_km)
    )
    beyond_sight = np.minimum(papers_mrad, angle_mrad) > 0
    frequency_mhz, path_km = transmitter.frequency_khz / 1000, np.maximum(distance_km, 1e-3)
    angle_mrad = np.maximum(angle_mrad, 1e-6)
    free_db = scatter.free_space_db(path_km, frequency_mhz)
    papers_db = free_db + scatter.scatter_loss_db(papers_mrad, frequency_mhz, climate)
    p617_db = scatter.p617_loss_db(path_km, angle_mrad, frequency_mhz, climate)
    enhancement_db = scatter.enhancement_db(angle_mrad, conditions.time_percent, climate)
    excess_db = np.maximum(np.minimum(papers_db, p617_db) - enhancement_db - free_db, 0)
    radiated_mv_m = transmitter.pattern.field_mv_m(np.zeros(1), np.radians(azimuth_deg))
    wave = Component(
        name="scatter",
        field_dbuv_m=dbuv_m(radiated_mv_m / path_km) - excess_db,
        counted=beyond_sight,
        values={
            "scatter_angle_mrad": papers_mrad,
            "gain_dbi": 2 * decibels(radiated_mv_m / ISOTROPIC_MV_M),
            "free_space_loss_db": free_db,
            "basic_loss_db": papers_db,
            "p617_loss_db": p617_db,
            "enhancement_db": enhancement_db,
        },
    )
    in_band = scatter.LOWEST_MHZ <= frequency_mhz <= scatter.HIGHEST_MHZ
    aimed = radiated_mv_m > _GROUND_NULL_MV_M
    return Prediction(
        distance_km=distance_km,
        azimuth_deg=azimuth_deg,
        field_dbuv_m=wave.field_dbuv_m,
        in_range=in_band & aimed & beyond_sight & (distance_km <= scatter.LONGEST_KM),
        components=(wave,),
    )


def omissions(transmitter: Transmitter, point: Position, conditions: Conditions) -> list[Note]:
    said = [
        Note(
            "terrain-left-out",
            "The method troposcatter ignores terrain and ducting. From a hill, over a ridge or in "
            "a duct the field can be tens of decibels higher.",
        )
    ]
    if not transmitter.pattern.height_m:
        height_m = (CONSTANTS | dict(conditions.constants))["transmitter_height_m"]
        said.append(
            Note(
                "antenna-height-assumed",
                f"The antenna is taken to stand {height_m:g} m above the ground.",
            )
        )
    return said


METHOD = Method(
    name="troposcatter",
    source="Rappallier 1967, eq. 9, and Recommendation ITU-R P.617-5",
    summary=(
        "The lesser of both median losses over a smooth earth, less P.617's enhancement for the "
        "share of the year, and never less than in free space. It is the same by day and by night."
    ),
    range=(
        "100–10,000 MHz, from beyond the line of sight to 1,000 km, for an antenna that radiates "
        "at the horizon"
    ),
    radius_km=EARTH_RADIUS_KM,
    quantities={
        "scatter_angle_mrad": Quantity("Scatter angle (mrad)", "eq. 6", 2, "mrad"),
        "gain_dbi": Quantity("Gain at the horizon (dBi)", "", 2, "dBi"),
        "free_space_loss_db": Quantity("Free space (dB)", "eq. 4", 2, "Free space"),
        "basic_loss_db": Quantity("The paper's loss (dB)", "eq. 9", 2, "Eq. 9"),
        "p617_loss_db": Quantity("P.617's loss (dB)", "P.617", 2, "P.617"),
        "enhancement_db": Quantity("Enhancement (dB)", "P.617", 2, "Enhanced"),
    },
    field_equation="the lesser loss",
    predict=predict,
    band="above",
    service_areas=False,
    time_percents=(1, 50, 20, 10, 5, 2, 0.5, 0.1, 0.05, 0.01, 0.005, 0.001),
    constants=CONSTANTS,
    omissions=omissions,
)
