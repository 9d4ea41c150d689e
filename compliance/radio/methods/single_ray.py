"""What the methods `ge75` and `p1147` share: a sky wave of one ray."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from compliance.notes import Note
from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M
from compliance.radio.earth.geodesy import (
    EARTH_RADIUS_KM,
    Points,
    Position,
    distance_and_azimuth,
)
from compliance.radio.levels import Floats
from compliance.radio.methods.method import (
    MF_FROM_KHZ,
    Component,
    Conditions,
    Corrections,
    Paths,
    Quantity,
    Transmitter,
)
from compliance.radio.waves.hops import hop_km, reflect, single_hop_rise
from compliance.radio.waves.polarisation import polarisation_loss_db
from compliance.radio.waves.sea_gain import sea_gain_db

LONGEST_KM = 12_000.0
_ABOVE_THE_MEDIAN_DB: dict[float, tuple[float, float, float, float]] = {
    10: (6.5, -2, 6, 10),
    1: (11.5, 3, 11, 15),
}
"""By share of the time: the step at LF; at MF, what is added to 0.2·|Φ|, and the least and the
greatest step (P.1147-4, equations 14 to 17)."""
_STEEPER_DB = 10
_F_LAYER_KM = 220

QUANTITIES = {
    "elevation_deg": Quantity("Elevation (°)", "one hop", 2, "Elevation °"),
    "path_km": Quantity("Path p (km)", "√(d² + 4h²)", 1, "Path km"),
    "geomagnetic_latitude_deg": Quantity("Latitude Φ (°)", "geomagnetic", 2, "Φ °"),
    "loss_factor": Quantity("Loss factor k", "", 3),
    "radiation_db": Quantity("Radiation V (dB)", "over 300 V", 2, "V dB"),
    "sky_loss_db": Quantity("Sky loss (dB)", "", 2, "Sky dB"),
    "sea_gain_db": Quantity("Sea gain Gs (dB)", "P.1147, 2.3", 2, "Sea dB", is_correction=True),
    "polarisation_loss_db": Quantity(
        "Polarisation loss Lp (dB)", "P.1147, 2.4", 2, "Pol. dB", is_correction=True
    ),
    "added_db": Quantity("Added (dB)", "Gs − Lp + Δ(w)", 2),
    "ground_loss_db": Quantity("Ground loss (dB)", "P.368", 2, "Ground dB"),
}


class Ray(NamedTuple):
    """A sky wave that leaves at one angle."""

    field_dbuv_m: Floats
    """For a cymomotive force of 300 V at that angle."""
    rise: Floats
    """The sine of the elevation."""
    values: Mapping[str, Floats]


def corrections_db(
    paths: Paths, latitude_deg: Floats, conditions: Conditions, counted: Corrections
) -> dict[str, Floats]:
    """The sea gain, the polarisation loss, and as `added_db` their sum with the step in time."""
    gain_db = loss_db = step_db = np.zeros((), dtype=latitude_deg.dtype)
    if counted.sea_gain and not conditions.defers_sea_gain:
        gain_db = sea_gain_db(paths)
    gain_db = np.maximum(gain_db, conditions.sea_gain_db or 0)
    if counted.polarisation_loss:
        loss_db = polarisation_loss_db(paths)
    if conditions.time_percent != 50:
        at_lf_db, offset_db, least_db, most_db = _ABOVE_THE_MEDIAN_DB[conditions.time_percent]
        at_mf_db = np.clip(0.2 * np.abs(latitude_deg) + offset_db, least_db, most_db)
        step_db = np.where(paths.frequency_khz < MF_FROM_KHZ, at_lf_db, at_mf_db)
    return {
        "sea_gain_db": gain_db,
        "polarisation_loss_db": loss_db,
        "added_db": gain_db + step_db - loss_db,
    }


def component(paths: Paths, conditions: Conditions, ray: Ray) -> Component:
    """The ray with what the antenna radiates at its angle."""
    elevation_rad = np.arcsin(np.minimum(ray.rise, 1))
    cmf_v = paths.cmf_v(elevation_rad)
    if conditions.steeper_rays:
        cmf_v = np.maximum(cmf_v, steeper_cmf_v(paths))
    with np.errstate(divide="ignore"):
        radiation_db = 20 / math.log(10) * np.log(cmf_v / SHORT_VERTICAL_MV_M)
    values = {
        "elevation_deg": elevation_rad * (180 / math.pi),
        "radiation_db": radiation_db,
        **ray.values,
    }
    return Component(
        name="sky wave",
        field_dbuv_m=ray.field_dbuv_m + radiation_db,
        counted=cmf_v > 0,
        values={key: np.broadcast_to(value, cmf_v.shape) for key, value in values.items()},
    )


def steeper_cmf_v(paths: Paths) -> Floats:
    """The stronger of the F layer's two lowest rays.

    The second has one more hop, which halves its field (Ebert 1970, eq. 13).
    """

    def cmf_v(hops: Floats) -> Floats:
        rise = single_hop_rise(paths.distance_km / hops, _F_LAYER_KM, EARTH_RADIUS_KM)
        return paths.cmf_v(np.arcsin(rise.clip(0, 1)))

    fewest_hops = np.ceil(paths.distance_km / hop_km(np.zeros(1), _F_LAYER_KM, EARTH_RADIUS_KM))
    return np.asarray(np.maximum(cmf_v(np.maximum(fewest_hops, 1)), cmf_v(fewest_hops + 1) / 2))


def omissions(transmitter: Transmitter, end: Position, conditions: Conditions) -> list[Note]:
    if conditions.period == "day":
        return []
    start, said = transmitter.position, []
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
            Note(
                "steep-rays-left-out",
                "The method counts one ray, and the antenna radiates far more at the steeper "
                "angles of the F layer. The real field can be much higher; ebert-1970 counts "
                "those rays.",
            )
        )
    return said
