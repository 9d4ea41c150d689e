"""The sea gain of an LF or MF sky wave (Recommendation ITU-R P.1147-4, 2.3).

The sea is that of the land and sea raster, in which lakes are land and the salt Caspian is sea.
"""

import math

import numpy as np

from compliance.radio.earth.chosen import Chosen
from compliance.radio.earth.geodesy import EARTH_RADIUS_KM, Points, heading
from compliance.radio.earth.rasters import CELLS_PER_DEGREE, COLUMNS, ROWS, is_sea, least_km_to_sea
from compliance.radio.levels import Floats
from compliance.radio.methods.method import MF_FROM_KHZ, Paths

_STEP_KM = 100
"""G0 in dB is read from Figure 2 at these steps from 0 km. Beyond the last it stays the same."""
# fmt: off
_G0_MF_DB = np.array([
    0.02, 0.21, 0.43, 0.66, 0.91, 1.19, 1.49, 1.82, 2.19, 2.59,
    3.02, 3.47, 3.96, 4.48, 5.04, 5.64, 6.30, 6.99, 7.73, 8.36,
    8.45, 8.19, 7.42, 6.51, 5.55, 4.72, 4.48, 4.41, 4.50, 4.83,
    5.36, 5.90, 6.44, 6.96, 7.50, 8.02, 8.50, 8.99, 9.32, 9.51,
    9.57, 9.50, 9.28, 8.80, 8.01, 7.20, 6.50, 6.19, 6.13, 6.30,
    6.68, 7.24, 7.68, 8.06, 8.39, 8.66, 8.91, 9.12, 9.31, 9.47,
    9.61, 9.72, 9.82, 9.90, 9.95, 10.00,
])
_G0_LF_DB = np.array([
    0.02, 0.12, 0.23, 0.36, 0.49, 0.63, 0.79, 0.96, 1.14, 1.34,
    1.56, 1.79, 2.04, 2.30, 2.56, 2.85, 3.14, 3.41, 3.62, 3.78,
    3.88, 3.89, 3.85, 3.78, 3.67, 3.53, 3.37, 3.20, 3.05, 2.93,
    2.88, 2.88, 2.95, 3.06, 3.18, 3.31, 3.44, 3.56, 3.66, 3.75,
    3.84, 3.91, 3.97, 4.02, 4.05, 4.08, 4.10, 4.12, 4.13, 4.13,
    4.14, 4.10,
])
# fmt: on
_Q1_LF, _Q1_MF, _Q2_LF, _Q2_MF = 0.30, 1.4, 0.25, 1.2
_PIECES = 40
"""The ground is read in the middle of so many equal pieces between a terminal and r2."""
_POWERS = np.vander((np.arange(_PIECES) + 0.5) / _PIECES, 3, increasing=True)
_PIECES_LEFT = np.arange(_PIECES, 0, -1, dtype=np.uint8)[:, None]
_AT_A_TIME = 1500


def coastal_gain_db(distance_km: Floats, frequency_khz: Floats) -> Floats:
    """G0: the gain of one terminal that stands on the coast of an open sea (Figure 2)."""

    def read_off(table: Floats) -> Floats:
        steps = np.minimum(distance_km / _STEP_KM, table.size - 1)
        below = np.minimum(steps.astype(np.intp), table.size - 2)
        return np.asarray(table.take(below) + np.diff(table).take(below) * (steps - below))

    at_lf = frequency_khz < MF_FROM_KHZ
    at_mf_db = read_off(_G0_MF_DB)
    return np.where(at_lf, read_off(_G0_LF_DB), at_mf_db) if np.any(at_lf) else at_mf_db


def sea_gain_db(paths: Paths, least_db: Floats | float = 0) -> Floats:
    """Gs: the sum of both ends' gains, for each path.

    It is left at 0 where the ends lie too far inland for it to exceed `least_db`.
    """
    gain_db = np.zeros(paths.distance_km.shape, paths.distance_km.dtype)
    inland_km = least_km_to_sea(paths.starts), least_km_to_sea(paths.ends)
    least_db = np.broadcast_to(np.maximum(least_db, 0), gain_db.shape)
    chosen = Chosen(_most_gain_db(paths.frequency_khz, *inland_km) > least_db)
    if not chosen.flat.size:
        return gain_db
    frequency_khz, kind = chosen.of(paths.frequency_khz), gain_db.dtype
    g0_db = coastal_gain_db(chosen.of(paths.distance_km), frequency_khz).astype(kind)
    at_lf, scale_km = frequency_khz < MF_FROM_KHZ, 1000 * g0_db**2 / frequency_khz
    r1_km = scale_km / np.where(at_lf, _Q1_LF, _Q1_MF).astype(kind)
    r2_km = scale_km / np.where(at_lf, _Q2_LF, _Q2_MF).astype(kind)
    # The same bound again, now with each path's own G0. There is a row for each end.
    most = np.maximum(1 - np.array([chosen.of(km) for km in inland_km]) / r1_km, 0)
    wanted = g0_db * (most[0] + most[1]) > chosen.of(least_db)
    terminal = np.flatnonzero((most > 0) & wanted)
    terminals = Points.joined(chosen.points(paths.starts), chosen.points(paths.ends))
    shares = np.zeros(most.size, kind)
    for first in range(0, terminal.size, _AT_A_TIME):
        part = terminal[first : first + _AT_A_TIME]
        path = part % g0_db.size
        other_end = (part + g0_db.size) % most.size
        shares[part] = _share_left(
            terminals.at(part), terminals.at(other_end), r1_km[path], r2_km[path]
        )
    gain_db.put(chosen.flat, g0_db * shares.reshape(2, -1).sum(axis=0))
    return gain_db


def _most_gain_db(frequency_khz: Floats, start_inland_km: Floats, end_inland_km: Floats) -> Floats:
    """A quick bound on each path's sea gain. It is 0 where both ends lie far inland."""
    at_lf = frequency_khz < MF_FROM_KHZ
    highest_db = np.where(at_lf, _G0_LF_DB.max(), _G0_MF_DB.max())
    r1_km = 1000 * highest_db**2 / (np.where(at_lf, _Q1_LF, _Q1_MF) * frequency_khz)
    # For the ends, one bound serves all transmitters: that of the greatest r1.
    at_start, at_end = (
        (np.maximum(1 - inland_km / reach_km, 0) * highest_db.max()).astype(np.float32)
        for inland_km, reach_km in ((start_inland_km, r1_km), (end_inland_km, r1_km.max()))
    )
    return np.asarray(at_start + at_end)


def _share_left(terminals: Points, other_ends: Points, r1_km: Floats, r2_km: Floats) -> Floats:
    """(G0 − c1 − c2)/G0 at each terminal, but at least 0 (equations 3 to 7).

    c1/G0 is s1/r1. c2/G0 is α·(1 − s2/r2), which is the length of the land between s2 and r2, over
    r2.
    """
    sea = _sea_ahead(terminals, other_ends, r2_km)
    at_sea, from_the_sea_on = sea.sum(axis=0, dtype=np.uint8), (sea * _PIECES_LEFT).max(axis=0)
    s1_km = (_PIECES - from_the_sea_on) * r2_km / _PIECES
    land_beyond = (from_the_sea_on - at_sea) / _PIECES
    return np.asarray(np.maximum(1 - s1_km / r1_km - land_beyond, 0) * (at_sea > 0))


def _sea_ahead(origins: Points, towards: Points, length_km: Floats) -> np.ndarray:
    """A column for each path, with 1 for each of its pieces that is sea.

    Over these few hundred kilometres, a parabola follows the great circle to within a cell.
    """
    kind, cells_per_rad = length_km.dtype, math.degrees(CELLS_PER_DEGREE)
    latitude = np.radians(origins.latitude.clip(-85, 85)).astype(kind)
    east, north = (way * (length_km / EARTH_RADIUS_KM) for way in heading(origins, towards, kind))
    slope, east_cells = np.tan(latitude), east / np.cos(latitude) * cells_per_rad
    rows = ((origins.latitude + 90) * CELLS_PER_DEGREE, north * cells_per_rad)
    columns = ((origins.longitude + 180) * CELLS_PER_DEGREE, east_cells)
    bends = (-east * east * slope / 2 * cells_per_rad, east_cells * north * slope)
    row, column = (
        _POWERS @ np.array([*terms, bend])
        for terms, bend in zip((rows, columns), bends, strict=True)
    )
    cells = row.astype(np.int32), column.astype(np.int32)
    if min(map(np.min, cells)) < 1 or cells[0].max() >= ROWS or cells[1].max() >= COLUMNS:
        cells = cells[0].clip(0, ROWS - 1), np.floor(column).astype(np.int32) % COLUMNS
    return is_sea(*cells)
