"""The method `ge75`: the Region 1 sky wave of the Geneva 1975 Agreement, Annex 2.

Its figures have not been compared with the Annex, so a plan file may correct each of them.
"""

import math
from functools import partial

import numpy as np

from compliance.notes import Note
from compliance.radio.earth.geodesy import EARTH_RADIUS_KM, Position
from compliance.radio.earth.regions import geomagnetic_sine, rough_region
from compliance.radio.levels import Floats
from compliance.radio.methods import ground_wave, lf_mf, single_ray
from compliance.radio.methods.method import Conditions, Method, Paths, SkyWave, Transmitter
from compliance.radio.waves.hops import single_hop_rise

CONSTANTS = {
    "constant_db": 105.3,
    "loss_factor": 1.9,
    "loss_exponent": 0.15,
    "latitude_factor": 0.24,
    "latitude_exponent": 0.4,
    "neutral_latitude_deg": 37.0,
    "highest_latitude_deg": 60.0,
    "halved_beyond_km": 3000.0,
    "e_layer_km": 100.0,
    "f_layer_km": 220.0,
    "e_layer_base_khz": 350.0,
    "e_layer_bend_khz": 300.0,
    "e_layer_khz_per_km": 2.8,
}


def sky_wave(paths: Paths, conditions: Conditions) -> SkyWave:
    c, distance_km, frequency_khz = (
        CONSTANTS | dict(conditions.constants),
        paths.distance_km,
        paths.frequency_khz,
    )
    kind = distance_km.dtype  # an audit works in single precision
    # The E layer reflects while f ≤ 350 + ∛((2.8 d)³ + 300³), which is solved here for d.
    above_khz = (frequency_khz - c["e_layer_base_khz"]) ** 3 - c["e_layer_bend_khz"] ** 3
    by_f_layer = distance_km < np.cbrt(above_khz) / c["e_layer_khz_per_km"]
    height_km = c["e_layer_km"] + (c["f_layer_km"] - c["e_layer_km"]) * by_f_layer.astype(kind)
    path_km = np.sqrt(distance_km * distance_km + 4 * height_km * height_km)

    start, end = (np.arcsin(geomagnetic_sine(p)).astype(kind) for p in (paths.starts, paths.ends))
    mean = (start + end) / 2
    highest = math.radians(c["highest_latitude_deg"])

    def tan_squared(latitude_rad: Floats) -> Floats:
        return np.asarray(1 / np.cos(np.minimum(np.abs(latitude_rad), highest)) ** 2 - 1)

    excess, halved = tan_squared(mean), distance_km > c["halved_beyond_km"]
    if halved.any():
        middle, shift = mean[halved], np.broadcast_to(end, mean.shape)[halved] - mean[halved]
        excess[halved] = (tan_squared(middle - shift / 2) + tan_squared(middle + shift / 2)) / 2
    excess -= math.tan(math.radians(c["neutral_latitude_deg"])) ** 2
    k = c["loss_factor"] * frequency_khz ** c["loss_exponent"]
    k = k + c["latitude_factor"] * frequency_khz ** c["latitude_exponent"] * excess
    loss_db, latitude_deg = 0.001 * k * path_km, mean * (180 / math.pi)
    corrections = single_ray.corrections_db(paths, latitude_deg, conditions, conditions.corrections)
    constant_db = c["constant_db"] + corrections["added_db"]
    ray = single_ray.Ray(
        field_dbuv_m=constant_db - 20 / math.log(10) * np.log(path_km) - loss_db,
        rise=single_hop_rise(distance_km, height_km, EARTH_RADIUS_KM),
        values={
            "path_km": path_km,
            "geomagnetic_latitude_deg": latitude_deg,
            "loss_factor": k,
            "sky_loss_db": loss_db,
            **corrections,
        },
    )
    return SkyWave((single_ray.component(paths, conditions, ray),))


def omissions(transmitter: Transmitter, end: Position, conditions: Conditions) -> list[Note]:
    if conditions.period == "day":
        return []
    said = [
        Note(
            "provisional-method",
            "The sky wave of ge75 is provisional, and is not claimed to match the ITU's "
            "calculations.",
        )
    ]
    regions = {rough_region(place) for place in (transmitter.position, end)}
    if 3 in regions:
        said.append(
            Note(
                "region-3-path",
                "A path reaches Region 3, whose own sky-wave curves are left out. Region 1's are "
                "used.",
            )
        )
    if 2 in regions:
        said.append(Note("region-2-path", "A path reaches Region 2, for which ge75 was not made."))
    if not conditions.corrections.sea_gain:
        text = "The plan leaves out the sea gain, which is up to 10 dB at each end of a path."
        said.append(Note("sea-gain-left-out", text, "minor"))
    if not conditions.corrections.polarisation_loss:
        text = "The plan leaves out the polarisation loss near the magnetic equator."
        said.append(Note("polarisation-loss-left-out", text, "minor"))
    if conditions.hours_after_sunset is not None:
        said.append(
            Note(
                "hour-ignored",
                "ge75 gives the field at midnight, whatever the hour. p1147 knows the hour.",
                "minor",
            )
        )
    return said + single_ray.omissions(transmitter, end, conditions)


METHOD = Method(
    name="ge75",
    source="Geneva 1975 Agreement, Annex 2, for Region 1 (provisional)",
    summary=(
        "At night, the sky wave at midnight, V + Gs − Lp + 105.3 − 20 log p − 0.001·k·p, and "
        "the ground wave, as the root of the sum of their squares. By day, the ground wave alone. "
        + ground_wave.NEGLECTED
    ),
    range="150–1,605 kHz and 1–12,000 km",
    radius_km=EARTH_RADIUS_KM,
    quantities=single_ray.QUANTITIES,
    field_equation="Annex 2",
    predict=partial(
        lf_mf.predict, sky_wave=sky_wave, limits=lf_mf.Range(150, 1605, single_ray.LONGEST_KM)
    ),
    time_percents=(50, 10),
    constants=CONSTANTS,
    sky_wave=sky_wave,
    has_sea_gain=lambda conditions: conditions.corrections.sea_gain,
    takes_corrections=True,
    omissions=omissions,
)
