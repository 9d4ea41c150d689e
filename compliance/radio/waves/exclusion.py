"""The root sum square with exclusion of the weak (Rio 1981, Annex 2, 4.7).

Contributions are fields times their protection ratios, in µV/m, with a row for each point.
"""

import math

import numpy as np

from compliance.radio.levels import Bools, Floats

_HAIR = 1e-9


def strongest_first(contributions: Floats, share: float) -> Floats:
    """Each row in descending order, without those that can never count."""
    most = math.ceil(1 / share**2) + 2
    ordered = -np.sort(-contributions, axis=-1)[..., :most]
    return ordered if ordered.shape[-1] else np.zeros((*ordered.shape[:-1], 1))


def counted(ordered: Floats, share: float) -> Bools:
    """Which count: each does until one is less than the share of the sum before it."""
    squares = ordered**2
    before = np.cumsum(squares, axis=-1) - squares
    return np.logical_and.accumulate((squares >= share**2 * before) & (ordered > 0), axis=-1)


def usable_uv_m(contributions: Floats, share: float) -> Floats:
    """The usable field Eu of each row."""
    ordered = strongest_first(contributions, share)
    return np.asarray(np.sqrt((ordered**2 * counted(ordered, share)).sum(axis=-1)))


def permitted_uv_m(contributions: Floats, nominal_uv_m: Floats, share: float) -> Floats:
    """The contribution below which a further station harms nobody (4.7.2).

    It harms if it enters the sum or exceeds the smallest term, unless the new sum stays below the
    nominal usable field. A larger term can push others out and so lower the sum again; the limit is
    where the harm first begins.
    """
    ordered = strongest_first(contributions, share)
    counts = counted(ordered, share)
    entering = share * np.sqrt((ordered**2 * counts).sum(axis=1))
    least = np.minimum(entering, np.where(counts, ordered, np.inf).min(axis=1))[:, None]
    # The new sum reaches the nominal field together with the strongest few of the others, or none.
    others = np.hstack([np.zeros_like(least), np.cumsum(ordered**2, axis=1)])
    nominal = nominal_uv_m[:, None]
    tried = np.maximum(np.sqrt(np.maximum(nominal**2 - others, 0)), least)
    tried = np.hstack([least, tried])
    beside = np.broadcast_to(ordered[:, None], (*tried.shape, ordered.shape[1]))
    sums = usable_uv_m(np.dstack([beside, tried * (1 + _HAIR)]), share)
    return np.asarray(np.where(sums >= nominal, tried, np.inf).min(axis=1))
