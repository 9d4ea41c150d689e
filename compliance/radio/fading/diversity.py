"""Rayleigh fading with diversity, on top of a log-normal drift of the hourly medians."""

import math
from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from compliance.radio.levels import Floats, power_ratio

Combiner = Literal["selection", "combining"]
_DRIFT = np.linspace(-8, 8, 641)
_WEIGHTS = np.exp(-(_DRIFT**2) / 2) / np.exp(-(_DRIFT**2) / 2).sum()


class Diversity(NamedTuple):
    """Independent branches. Levels are in dB over one branch's median."""

    order: int
    combiner: Combiner

    def share_below(self, level_db: ArrayLike, drift_db: float = 0) -> Floats:
        """The share of the time for which the combined signal lies below a level.

        `drift_db` is the standard deviation of the hourly medians.
        """
        levels_db = np.asarray(level_db)[..., None] + drift_db * _DRIFT
        x = math.log(2) * power_ratio(np.clip(levels_db, -300, 30))
        if self.combiner == "selection":
            return np.asarray((-np.expm1(-x)) ** self.order @ _WEIGHTS)
        # The sum of the branches' powers has a gamma law. Far down, its first term is the exacter.
        below = 1 - np.exp(-x) * sum(x**k / math.factorial(k) for k in range(self.order))
        return np.asarray(
            np.where(x < 1e-3, x**self.order / math.factorial(self.order), below) @ _WEIGHTS
        )

    def level_db(self, share_below: float, drift_db: float = 0) -> float:
        return _rising_to(share_below, lambda level: float(self.share_below(level, drift_db)))


def _rising_to(wanted: float, function: Callable[[float], float]) -> float:
    low, high = -200.0, 200.0
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if function(middle) < wanted else (low, middle)
    return middle
