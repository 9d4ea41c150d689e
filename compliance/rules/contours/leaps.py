"""Closes a contour where neighbouring radials differ much, as beside a coast or in a null."""

from collections.abc import Callable

import numpy as np

from compliance.radio.levels import Floats

_LEAP = 1.75
"""Radii that differ by more than this times the usual distance between their ends make a leap."""
_SPLITS, _PARTS = 2, 6


def without_leaps(
    azimuths_deg: Floats, radii_km: Floats, radii_at: Callable[[Floats], Floats]
) -> tuple[Floats, Floats]:
    """These even radials, with more of them within each leap.

    A leap that stays is a stretch on which the contour runs along a radial, and gets points there.
    """
    step_rad = 2 * np.pi / azimuths_deg.size
    for split in range(_SPLITS + 1):
        rises = np.log(np.roll(radii_km, -1) / radii_km)
        leaps = np.flatnonzero(np.abs(rises) > _LEAP * step_rad)
        if not leaps.size:
            return azimuths_deg, radii_km
        if split < _SPLITS:
            widths_deg = np.diff(azimuths_deg, append=360)[leaps, None]
            more = (azimuths_deg[leaps, None] + widths_deg * np.arange(1, _PARTS) / _PARTS).ravel()
            azimuths_deg, order = np.unique(np.r_[azimuths_deg, more], return_index=True)
            radii_km = np.r_[radii_km, radii_at(more)][order]
    counts = (np.abs(rises[leaps]) / step_rad).astype(np.intp)
    longer = np.repeat((leaps + (rises[leaps] > 0)) % radii_km.size, counts)
    inwards = np.concatenate([np.arange(1, count + 1) for count in counts]) * step_rad
    return (
        np.r_[azimuths_deg, azimuths_deg[longer]],
        np.r_[radii_km, radii_km[longer] * np.exp(-inwards)],
    )
