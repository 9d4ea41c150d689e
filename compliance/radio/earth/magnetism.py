"""The earth's magnetic field, from grids of the IGRF.

It is that of 2025 at the ground, and that of 1960 at 300 km, with which the CCIR's maps were made.
"""

from functools import cache

import numpy as np

from compliance.radio.earth.geodesy import EARTH_RADIUS_KM, Points
from compliance.radio.levels import Floats
from compliance.resources import bundled

GRID_DEG, IONOSPHERE_KM = 2, 300
_MHZ_PER_MICROTESLA = 0.028


def dip_deg(points: Points) -> Floats:
    """The field's angle to the ground, positive where it points down."""
    return _interpolated(_grid("dip"), points)


@cache
def steep_north_of_deg(dip_deg: float) -> float:
    """A latitude north of which the dip is everywhere steeper than this."""
    last_row = np.flatnonzero(_grid("dip").min(axis=1) <= dip_deg).max()
    return float(last_row + 1) * GRID_DEG - 90


def declination_deg(points: Points) -> Floats:
    """How far magnetic north lies east of true north. It means nothing near a pole."""
    return _interpolated(_grid("declination"), points)


def dip_1960_deg(points: Points) -> Floats:
    return _interpolated(_grid("dip_1960"), points)


def modified_dip_1960_deg(points: Points) -> Floats:
    """Rawer's blend of the dip and the latitude."""
    root = np.sqrt(np.cos(np.radians(points.latitude)))
    return np.asarray(np.degrees(np.arctan2(np.radians(dip_1960_deg(points)), root)))


def gyrofrequency_1960_mhz(points: Points, height_km: float) -> Floats:
    """Of electrons. The field is taken to weaken with height as a dipole's does."""
    weakening = ((EARTH_RADIUS_KM + IONOSPHERE_KM) / (EARTH_RADIUS_KM + height_km)) ** 3
    return _MHZ_PER_MICROTESLA * weakening * _interpolated(_grid("microtesla_1960"), points)


@cache
def _grid(name: str) -> Floats:
    with np.load(bundled("data", "magnetic_field.npz")) as grids:
        return np.asarray(grids[name] / 100)


def _interpolated(grid: Floats, points: Points) -> Floats:
    north, east = (points.latitude + 90) / GRID_DEG, (points.longitude + 180) / GRID_DEG
    row = np.minimum(north.astype(int), grid.shape[0] - 2)
    column = np.minimum(east.astype(int), grid.shape[1] - 2)
    corner, cells = row * grid.shape[1] + column, grid.ravel()
    below, above = (
        cells.take(each) + (cells[1:].take(each) - cells.take(each)) * (east - column)
        for each in (corner, corner + grid.shape[1])
    )
    return np.asarray(below + (above - below) * (north - row))
