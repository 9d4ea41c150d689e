"""Levels weighted by time, and the three laws of Ebert 1956."""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from compliance.radio.levels import Floats, decibels

_BINS = 2**15
_SHARES = np.linspace(0.02, 0.98, 97)
"""Where the laws are fitted. Farther out, an hour's recording has few independent fades."""


class Distribution(NamedTuple):
    levels_db: Floats
    """In rising order."""
    durations_s: Floats

    def exceeded(self, percents: ArrayLike) -> Floats:
        """Where a share ends between two levels, it takes their mean."""
        below_s = np.cumsum(self.durations_s)
        wanted_s = (1 - np.asarray(percents) / 100) * below_s[-1]
        sides = (
            np.searchsorted(below_s, wanted_s * (1 + slack)).clip(max=below_s.size - 1)
            for slack in (-1e-9, 1e-9)
        )
        return np.asarray(sum(self.levels_db[side] for side in sides) / 2)


class Tally:
    """Adds up levels for several groups, in bins that each keep their mean."""

    def __init__(self, lowest_db: float, highest_db: float, groups: int = 1) -> None:
        self._lowest_db, self._per_db = lowest_db, (_BINS - 1) / max(highest_db - lowest_db, 1e-6)
        self._sums = np.zeros((2, groups, _BINS))

    def add(self, levels_db: np.ndarray, durations_s: np.ndarray, groups: ArrayLike = 0) -> None:
        levels, held_s = levels_db.astype(np.float64), durations_s.astype(np.float64)
        bins = ((levels - self._lowest_db) * self._per_db).astype(np.intp) + np.asarray(
            groups
        ) * _BINS
        for sums, weights in zip(self._sums, (held_s, held_s * levels), strict=True):
            sums += np.bincount(bins, weights, sums.size).reshape(sums.shape)

    def distribution(self, group: int | None = None) -> Distribution:
        held_s, weighted = self._sums.sum(axis=1) if group is None else self._sums[:, group]
        return Distribution(weighted[held_s > 0] / held_s[held_s > 0], held_s[held_s > 0])


def normal_scale(below: ArrayLike) -> Floats:
    return np.asarray(np.vectorize(NormalDist().inv_cdf, otypes=[float])(below))


def rayleigh_scale(below: ArrayLike) -> Floats:
    """The levels of Rayleigh's law at these shares of the time, in dB over the median."""
    return decibels(-np.log1p(-np.asarray(below)) / math.log(2))


def level_of(law: str, median_db: float, spread: float | None, below: ArrayLike) -> Floats:
    """The levels below which the signal lies for these shares of the time."""
    if spread is None:
        return median_db + rayleigh_scale(below)
    deviation = spread * normal_scale(below)
    return median_db + (
        deviation if law == "log-normal" else 2 * decibels(np.maximum(1 + deviation, 0.01))
    )


class Fitted(NamedTuple):
    law: str
    median_db: float
    spread: float | None
    rms_error_db: float
    largest_error_percent: float


def fit_laws(found: Distribution) -> list[Fitted]:
    """The laws of fading, each fitted by least squares on its own paper, the best first.

    A level stands in the middle of its share, so that a logger's steps do not count as misfit.
    """
    middles = (np.cumsum(found.durations_s) - found.durations_s / 2) / found.durations_s.sum()
    levels_db, scale = np.interp(_SHARES, middles, found.levels_db), normal_scale(_SHARES)
    middle_db = float(np.median(levels_db))
    sd_db, mean_db = np.polyfit(scale, levels_db, 1)
    sd, mean = np.polyfit(scale, 10 ** ((levels_db - middle_db) / 20), 1)
    fine = np.linspace(0.0005, 0.9995, 1000)

    def judged(law: str, median_db: float, spread: float | None) -> Fitted:
        error_db = level_of(law, median_db, spread, _SHARES) - levels_db
        below = np.interp(found.levels_db, level_of(law, median_db, spread, fine), fine)
        return Fitted(
            law,
            median_db,
            spread,
            math.sqrt(np.mean(error_db**2)),
            100 * float(np.abs(below - middles).max()),
        )

    fits = (
        judged("rayleigh", float(np.mean(levels_db - rayleigh_scale(_SHARES))), None),
        judged("log-normal", mean_db, sd_db),
        judged("linear-normal", middle_db + 20 * math.log10(mean), sd / mean),
    )
    return sorted(fits, key=lambda fit: fit.rms_error_db)
