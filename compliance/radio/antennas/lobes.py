"""Where a pattern is strongest, and how much weaker it is behind."""

import math
from typing import NamedTuple

import numpy as np

from compliance.radio.antennas.patterns import Pattern


class MainLobe(NamedTuple):
    azimuth_deg: float
    elevation_deg: float
    field_mv_m: float
    """Of 1 kW at 1 km."""
    front_to_back_db: float | None
    """Over the opposite azimuth, at the same elevation. None if that has no field."""


def main_lobe(pattern: Pattern) -> MainLobe:
    """To half a degree. Of equal peaks, the first from north."""
    azimuths, elevations = np.arange(0, 360, 0.5), np.arange(0, 90.5, 0.5)
    fields = pattern.field_mv_m(np.radians(elevations), np.radians(azimuths)[:, None])
    column, row = np.unravel_index(np.argmax(fields.round(9)), fields.shape)
    front, back = float(fields[column, row]), float(fields[column - azimuths.size // 2, row])
    ratio_db = 20 * math.log10(front / back) if back > front / 1e6 else None
    return MainLobe(float(azimuths[column]), float(elevations[row]), front, ratio_db)
