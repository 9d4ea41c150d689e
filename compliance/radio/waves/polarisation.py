"""The polarisation coupling loss of an MF sky wave (Recommendation ITU-R P.1147-4, 2.4)."""

import numpy as np

from compliance.radio.earth.chosen import Chosen
from compliance.radio.earth.geodesy import heading
from compliance.radio.earth.magnetism import declination_deg, dip_deg, steep_north_of_deg
from compliance.radio.levels import Floats
from compliance.radio.methods.method import MF_FROM_KHZ, Paths

STEEPEST_DIP_DEG = 45


def polarisation_loss_db(paths: Paths) -> Floats:
    """Lp: the sum of both ends' losses, for each path."""
    kind, shape = paths.distance_km.dtype, paths.distance_km.shape
    loss_db = np.zeros((), dtype=kind)
    for terminal, other_end in ((paths.starts, paths.ends), (paths.ends, paths.starts)):
        if terminal.latitude.min(initial=90) > steep_north_of_deg(STEEPEST_DIP_DEG):
            continue
        dip = dip_deg(terminal).astype(kind)
        is_low = np.abs(dip) <= STEEPEST_DIP_DEG
        if not is_low.any():
            continue
        loses = Chosen(np.broadcast_to(is_low & (paths.frequency_khz >= MF_FROM_KHZ), shape))
        azimuth_rad = np.arctan2(*heading(loses.points(terminal), loses.points(other_end), kind))
        magnetic_deg = azimuth_rad * (180 / np.pi) - loses.of(
            declination_deg(terminal).astype(kind)
        )
        from_east_west_deg = magnetic_deg - 180 * np.floor(magnetic_deg / 180) - 90
        at_terminal_db = np.zeros(shape, kind)
        at_terminal_db.put(  # eq. 8
            loses.flat, 180 / np.sqrt(36 + from_east_west_deg**2 + loses.of(dip) ** 2) - 2
        )
        loss_db = loss_db + at_terminal_db
    return loss_db
