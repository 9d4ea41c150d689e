"""Follows a contour where neighbouring radials differ much, as beside a coast or in a null."""

from collections.abc import Callable

import numpy as np

from compliance.radio.levels import Bools, Floats

Radials = tuple[Floats, Floats]
"""Rising azimuths in degrees, and the radius on each in km."""

_LEAP = 1.75
"""Radii that differ by more than so many steps along the contour make a leap."""
_SPLITS, _PARTS = 2, 6


def split_at_leaps(
    radials: Radials, radii_at: Callable[[Floats], Floats], step_rad: float
) -> Radials:
    """The radials, with more of them within each leap."""
    azimuths_deg, radii_km = radials
    for _ in range(_SPLITS):
        leaps = _rises_and_leaps(radii_km, step_rad)[1]
        if not leaps.any():
            break
        widths_deg = np.diff(azimuths_deg, append=360)[leaps, None]
        more = (azimuths_deg[leaps, None] + widths_deg * np.arange(1, _PARTS) / _PARTS).ravel()
        azimuths_deg, order = np.unique(np.r_[azimuths_deg, more], return_index=True)
        radii_km = np.r_[radii_km, radii_at(more)][order]
    return azimuths_deg, radii_km


def closed(radials: Radials, step_rad: float) -> tuple[Floats, Floats]:
    """The radials' ends, and points across each leap, where the contour runs along a radial."""
    azimuths_deg, radii_km = radials
    rises, leaps = _rises_and_leaps(radii_km, step_rad)
    counts = (np.abs(rises) / step_rad).astype(np.intp) * leaps
    longer = np.repeat((np.arange(rises.size) + (rises > 0)) % rises.size, counts)
    steps_in = 1 + np.arange(longer.size) - np.repeat(np.cumsum(counts) - counts, counts)
    return (
        np.r_[azimuths_deg, azimuths_deg[longer]],
        np.r_[radii_km, radii_km[longer] * np.exp(-steps_in * step_rad)],
    )


def _rises_and_leaps(radii_km: Floats, step_rad: float) -> tuple[Floats, Bools]:
    """The logarithm of the next radius over each, and whether that is a leap."""
    rises = np.log(np.roll(radii_km, -1) / radii_km)
    return rises, np.abs(rises) > _LEAP * step_rad
