"""A pattern that is known only as a table."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from compliance.radio.antennas.patterns import Pattern, integrated
from compliance.radio.levels import Floats

Row = tuple[float, ...]


@lru_cache(maxsize=256)
def tabulated(azimuths_deg: Row, elevations_deg: Row, gains_db: tuple[Row, ...]) -> Pattern:
    """A row of gains over a short vertical for each elevation, from the horizon up.

    Fields are interpolated, not decibels, which would widen each null. Above the last row the
    field stays as it is there, but takes no more of the power than if it fell off as a short
    vertical's does. A table of the horizon alone falls off as a short vertical does.
    """
    fields = 10 ** (np.array(gains_db, dtype=np.float64) / 20)
    closed = np.column_stack([fields, fields[:, 0]])
    azimuths, elevations = (
        np.radians([*azimuths_deg, azimuths_deg[0] + 360]),
        np.radians(elevations_deg),
    )

    def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
        around = (azimuth_rad - azimuths[0]) % (2 * np.pi) + azimuths[0]
        if len(closed) == 1:
            return np.asarray(np.interp(around, azimuths, closed[0]) * np.cos(elevation_rad))
        (row, up), (column, on) = _between(elevations, elevation_rad), _between(azimuths, around)
        low, high = (
            closed[r, column] * (1 - on) + closed[r, column + 1] * on for r in (row, row + 1)
        )
        return np.asarray(low * (1 - up) + high * up)

    alike = bool((fields == fields[:, :1]).all())

    def fading_out(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
        above_the_table = np.minimum(np.cos(elevation_rad) / max(np.cos(elevations[-1]), 1e-9), 1)
        return np.asarray(shape(elevation_rad, azimuth_rad) * above_the_table)

    size = max(len(azimuths_deg) / 20, 8)
    radiated = shape if len(closed) == 1 or elevations_deg[-1] == 90 else fading_out
    return replace(integrated(radiated, size_wavelengths=size, omnidirectional=alike), shape=shape)


def _between(nodes: Floats, values: Floats) -> tuple[np.ndarray, Floats]:
    """The node below each value, and how far the value is on the way to the next."""
    place = np.interp(values, nodes, np.arange(nodes.size))
    node = np.minimum(place.astype(np.intp), nodes.size - 2)
    return node, place - node
