"""The dip and the declination of the earth's magnetic field, from a grid of the IGRF for 2025."""

from functools import cache

import numpy as np

from compliance.radio.earth.geodesy import Points
from compliance.radio.levels import Floats
from compliance.resources import bundled

GRID_DEG = 2


def dip_deg(points: Points) -> Floats:
    """The field's angle to the ground, positive where it points down."""
    return _interpolated(_grid("dip"), points)


def declination_deg(points: Points) -> Floats:
    """How far magnetic north lies east of true north. It means nothing near a pole."""
    return _interpolated(_grid("declination"), points)


@cache
def _grid(name: str) -> Floats:
    with np.load(bundled("data", "magnetic_field.npz")) as grids:
        return np.asarray(grids[name] / 100)


def _interpolated(grid: Floats, points: Points) -> Floats:
    north, east = (points.latitude + 90) / GRID_DEG, (points.longitude + 180) / GRID_DEG
    row = np.minimum(north.astype(int), grid.shape[0] - 2)
    column = np.minimum(east.astype(int), grid.shape[1] - 2)
    below, above = (
        grid[each, column] + (grid[each, column + 1] - grid[each, column]) * (east - column)
        for each in (row, row + 1)
    )
    return np.asarray(below + (above - below) * (north - row))
