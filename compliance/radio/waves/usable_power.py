"""The one sum that makes a usable field, for a check, an audit and a channel search alike."""

import numpy as np
from numpy.typing import DTypeLike, NDArray

from compliance.radio.levels import Floats


def usable_power(
    minimum_power: Floats, nuisance: NDArray[np.floating], *, dtype: DTypeLike | None = np.float64
) -> Floats:
    """The square of the usable field, Eu² = Emin² + Σ (aᵢ·Eᵢ)², in (µV/m)².

    `minimum_power` is Emin². `nuisance` has each interferer's (aᵢ·Eᵢ)² along its last axis, where
    aᵢ is the protection ratio. With `dtype=None` they are summed in their own precision.
    """
    return np.asarray(minimum_power + nuisance.sum(axis=-1, dtype=dtype))
