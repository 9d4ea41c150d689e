"""The sea gain of an LF or MF sky wave (Recommendation ITU-R P.1147-4, 2.3).

The sea is that of the land and sea raster, in which lakes are land and the salt Caspian is sea.
"""

import math

import numpy as np

from compliance.radio.earth.geodesy import EARTH_RADIUS_KM, Points, distance_and_azimuth
from compliance.radio.earth.rasters import CELLS_PER_DEGREE, COLUMNS, ROWS, is_sea, least_km_to_sea
from compliance.radio.levels import Bools, Floats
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
_AT_A_TIME = 4000


def coastal_gain_db(distance_km: Floats, frequency_khz: Floats) -> Floats:
    """G0: the gain of one terminal that stands on the coast of an open sea (Figure 2)."""
    at_lf_db, at_mf_db = (
        np.interp(distance_km, _STEP_KM * np.arange(table.size), table)
        for table in (_G0_LF_DB, _G0_MF_DB)
    )
    return np.asarray(np.where(frequency_khz < MF_FROM_KHZ, at_lf_db, at_mf_db))


def most_gain_db(paths: Paths) -> Floats:
    """A quick bound on each path's sea gain. It is 0 where both ends lie far inland."""
    at_lf = paths.frequency_khz < MF_FROM_KHZ
    highest_db = np.where(at_lf, _G0_LF_DB.max(), _G0_MF_DB.max())
    r1_km = 1000 * highest_db**2 / (np.where(at_lf, _Q1_LF, _Q1_MF) * paths.frequency_khz)
    # For the ends, one bound serves all transmitters: that of the greatest r1.
    shares = (
        np.maximum(1 - least_km_to_sea(terminal) / reach_km, 0).astype(np.float32)
        for terminal, reach_km in ((paths.starts, r1_km), (paths.ends, r1_km.max()))
    )
    return np.asarray(sum(shares) * highest_db.max().astype(np.float32))


def sea_gain_db(paths: Paths, wanted: Bools | None = None) -> Floats:
    """Gs: the sum of both ends' gains, for each path. It is left at 0 where it is not `wanted`."""
    shape = paths.distance_km.shape
    gain_db = np.zeros_like(paths.distance_km)
    place = np.nonzero(
        np.broadcast_to(most_gain_db(paths) > 0 if wanted is None else wanted, shape)
    )
    if not place[0].size:
        return gain_db

    def picked(values: Floats) -> Floats:
        return np.broadcast_to(values, shape)[place]

    frequency_khz = picked(paths.frequency_khz)
    g0_db = coastal_gain_db(paths.distance_km[place], frequency_khz)
    at_lf, scale_km = frequency_khz < MF_FROM_KHZ, 1000 * g0_db**2 / frequency_khz
    r1_km = scale_km / np.where(at_lf, _Q1_LF, _Q1_MF)
    r2_km = scale_km / np.where(at_lf, _Q2_LF, _Q2_MF)
    share = np.zeros_like(g0_db)
    for terminal, other_end in ((paths.starts, paths.ends), (paths.ends, paths.starts)):
        near = np.flatnonzero(picked(least_km_to_sea(terminal)) < r1_km)
        origins, targets = (Points(*map(picked, each)) for each in (terminal, other_end))
        for first in range(0, near.size, _AT_A_TIME):
            part = near[first : first + _AT_A_TIME]
            share[part] += _share_left(origins.at(part), targets.at(part), r1_km[part], r2_km[part])
    gain_db[place] = g0_db * share
    return gain_db


def _share_left(terminals: Points, other_ends: Points, r1_km: Floats, r2_km: Floats) -> Floats:
    """(G0 − c1 − c2)/G0 at each terminal, but at least 0 (equations 3 to 7).

    c1/G0 is s1/r1. c2/G0 is α·(1 − s2/r2), which is the length of the land between s2 and r2, over
    r2.
    """
    sea = _sea_ahead(terminals, distance_and_azimuth(terminals, other_ends)[1], r2_km)
    at_sea, before_the_sea = sea.sum(axis=1, dtype=np.uint8), sea.argmax(axis=1)
    s1_km = before_the_sea * r2_km / _PIECES
    land_beyond = (_PIECES - before_the_sea - at_sea) / _PIECES
    return np.where(at_sea, np.maximum(1 - s1_km / r1_km - land_beyond, 0), 0)


def _sea_ahead(origins: Points, azimuth_deg: Floats, length_km: Floats) -> np.ndarray:
    """A row for each path, with 1 for each of its pieces that is sea.

    Over these few hundred kilometres, a parabola follows the great circle to within a cell.
    """
    azimuth, latitude = np.radians(azimuth_deg), np.radians(origins.latitude.clip(-85, 85))
    north, east = (length_km / EARTH_RADIUS_KM * way(azimuth) for way in (np.cos, np.sin))
    slope, cells_per_rad = np.tan(latitude), math.degrees(CELLS_PER_DEGREE)
    east_cells = east / np.cos(latitude) * cells_per_rad
    rows = ((origins.latitude + 90) * CELLS_PER_DEGREE, north * cells_per_rad)
    columns = ((origins.longitude + 540) * CELLS_PER_DEGREE, east_cells)
    bends = (-east * east * slope / 2 * cells_per_rad, east_cells * north * slope)
    powers = np.vander((np.arange(_PIECES) + 0.5) / _PIECES, 3, increasing=True).T
    row, column = (
        (np.column_stack([*terms, bend]) @ powers).astype(np.int32)
        for terms, bend in zip((rows, columns), bends, strict=True)
    )
    return is_sea(row.clip(0, ROWS - 1), column % COLUMNS)
