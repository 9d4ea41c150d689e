"""The polarisation coupling loss of an MF sky wave (Recommendation ITU-R P.1147-4, 2.4)."""

import numpy as np

from compliance.radio.earth.geodesy import Points, distance_and_azimuth
from compliance.radio.earth.magnetism import declination_deg, dip_deg
from compliance.radio.levels import Floats
from compliance.radio.methods.method import MF_FROM_KHZ, Paths

STEEPEST_DIP_DEG = 45


def polarisation_loss_db(paths: Paths) -> Floats:
    """Lp: the sum of both ends' losses, for each path."""
    loss_db = np.zeros((), dtype=paths.distance_km.dtype)
    for terminal, other_end in ((paths.starts, paths.ends), (paths.ends, paths.starts)):
        dip = dip_deg(terminal)
        is_low = np.abs(dip) <= STEEPEST_DIP_DEG
        if not is_low.any():
            continue
        loses = np.broadcast_to(
            is_low & (paths.frequency_khz >= MF_FROM_KHZ), paths.distance_km.shape
        )
        loss_db = np.broadcast_to(loss_db, loses.shape).copy()
        *places, dip, declination = (
            np.broadcast_to(each, loses.shape)[loses]
            for each in (*terminal, *other_end, dip, declination_deg(terminal))
        )
        azimuth_deg = distance_and_azimuth(Points(*places[:2]), Points(*places[2:]))[1]
        from_east_west_deg = (azimuth_deg - declination) % 180 - 90
        loss_db[loses] += 180 / np.sqrt(36 + from_east_west_deg**2 + dip**2) - 2  # eq. 8
    return loss_db
