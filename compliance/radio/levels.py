"""Array types, and fields in decibels. No field at all is minus infinity."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]


def decibels(power_ratio: ArrayLike) -> Floats:
    with np.errstate(divide="ignore"):
        return np.asarray(10 * np.log10(power_ratio), dtype=np.float64)


def power_ratio(level_db: ArrayLike) -> Floats:
    return np.asarray(10 ** (np.asarray(level_db) / 10), dtype=np.float64)


def dbuv_m(field_mv_m: Floats) -> Floats:
    """A field in mV/m as a level (Ebert 1970, eq. 29)."""
    return 2 * decibels(field_mv_m) + 60


def root_sum_square(levels_db: ArrayLike) -> Floats:
    """The level of independent fields together, along the first axis (Ebert 1970, eq. 28)."""
    return decibels(power_ratio(levels_db).sum(axis=0))


def strongest_first(powers: NDArray[np.floating], count: int) -> NDArray[np.intp]:
    """In each row, the columns of so many of the greatest powers. Of equal ones the first leads."""
    left, rows = powers.copy(), np.arange(len(powers))
    columns = np.empty((len(powers), min(count, powers.shape[1])), dtype=np.intp)
    for found in columns.T:
        found[:] = left.argmax(axis=1)
        left[rows, found] = -np.inf
    return columns
