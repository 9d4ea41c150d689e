"""Finds the minute and sunspot number at which a short-wave signal does the most harm.

Full hours are not enough. A wanted field can fall by tens of dB within an hour as the MUF passes
its frequency, and its ratio is least at the moment when it reaches the minimum.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise, product
from typing import Any, NamedTuple

import numpy as np

from compliance.radio.earth.sun import Occasion, Span
from compliance.radio.levels import Bools, Floats

_FIRST_CELLS, _MOST_BATCHES, _PARTS = 16, 8, 3
_MOST_TRIED = 7000
"""Occasions, beyond those that it takes to divide each cell once."""
_CLOSE_ENOUGH_DB = 0.02
_HUMP_DB = 3
"""How far a field is taken to rise above the corners of a cell of one hour."""
_OVERSHOOT = 0.3
"""The share of a step by which a field is taken to overshoot, where one mode relieves another."""


class Signals(NamedTuple):
    """The wanted and unwanted fields, with a row for each occasion and a column for each point."""

    wanted_dbuv_m: Floats
    unwanted_dbuv_m: Floats
    on_air: Bools
    """A column for each of the stations, as both can be on within a cell at no corner of it."""

    def at(self, index: Any) -> "Signals":
        return Signals(self.wanted_dbuv_m[index], self.unwanted_dbuv_m[index], self.on_air[index])


class Cell(NamedTuple):
    month: int
    minutes: tuple[float, float]
    sunspots: tuple[float, float]

    def corners(self) -> Iterator[Occasion]:
        for minute, sunspots in product(self.minutes, self.sunspots):
            yield Occasion(self.month, minute / 60 % 24, sunspots)

    def parts(self) -> list["Cell"]:
        """They end on whole minutes and sunspot numbers, which a reader can type in again."""
        return [Cell(self.month, *pair) for pair in product(*map(_cut, self[1:]))]

    @property
    def is_divisible(self) -> bool:
        return len(_cut(self.minutes)) > 1 or len(_cut(self.sunspots)) > 1

    @property
    def hump_db(self) -> float:
        (first, last), (low, high) = self.minutes, self.sunspots
        return _HUMP_DB * max((last - first) / 60, (high - low) / 70)


@lru_cache(maxsize=4096)
def _cut(span: tuple[float, float]) -> tuple[tuple[float, float], ...]:
    inner = np.linspace(*span, _PARTS + 1)[1:-1].round().clip(*span).tolist()
    return tuple(pairwise(sorted({*span, *inner}))) or (span,)


def cells_of(spans: Sequence[Span], sunspots: Sequence[float]) -> list[Cell]:
    steps = list(pairwise(sunspots)) or [(sunspots[0], sunspots[0])]
    return [Cell(month, (first, last), step) for month, first, last in spans for step in steps]


class Searched(NamedTuple):
    occasions: list[Occasion]
    signals: Signals
    reserve_db: float
    """How much worse than all those tried an occasion could be, if the search was cut short."""


def search(
    cells: Sequence[Cell], minimum_dbuv_m: float, signals: Callable[[tuple[Occasion, ...]], Signals]
) -> Searched:
    """The occasions tried, with their signals. Each cell that could hold a worse one is divided."""
    rows: dict[Occasion, int] = {}
    found: list[Signals] = []
    waiting: list[tuple[float, Cell]] = []
    most_tried = _MOST_TRIED + _PARTS**2 * len(cells)
    families = [list(cells)]
    while True:
        cells = [cell for family in families for cell in family]
        corners = [corner for cell in cells for corner in cell.corners()]
        if new := sorted(set(corners) - rows.keys()):
            rows |= {occasion: row for row, occasion in enumerate(new, start=len(rows))}
            found.append(signals(tuple(new)))
        tried = Signals(*(np.concatenate(each) for each in zip(*found, strict=True)))
        at_corners = tried.at(np.reshape([rows[corner] for corner in corners], (-1, 4)))
        humps_db = np.array([[cell.hump_db] for cell in cells])
        if len(found) > 1:
            humps_db = np.fmin(humps_db, _spreads_db(at_corners, [*map(len, families)]))
        humps_db = np.maximum(humps_db, _overshoots_db(at_corners, minimum_dbuv_m))
        bounds_db = _least_db(at_corners, minimum_dbuv_m, humps_db)
        least_db = float(_least_db(tried.at(np.s_[:, None]), minimum_dbuv_m, 0).min())
        waiting = sorted(
            (bound_db, cell)
            for bound_db, cell in (*waiting, *zip(bounds_db.tolist(), cells, strict=True))
            if bound_db < least_db - _CLOSE_ENOUGH_DB and cell.is_divisible
        )
        if not waiting:
            return Searched(list(rows), tried, 0)
        if len(rows) >= most_tried and least_db < np.inf:
            return Searched(list(rows), tried, least_db - waiting[0][0])
        # A few at first, since the worst that they yield rules out most of the others.
        count = _FIRST_CELLS * min(len(found), _MOST_BATCHES)
        families = [cell.parts() for _, cell in waiting[:count]]
        del waiting[:count]


def _overshoots_db(corners: Signals, minimum_dbuv_m: float) -> Floats:
    """A step is as high in a small cell as in a large one, and so is the notch beside it."""
    fields = np.maximum(corners.wanted_dbuv_m, minimum_dbuv_m), corners.unwanted_dbuv_m
    with np.errstate(invalid="ignore"):  # where there is no field at all
        step_db = np.fmax(*(np.ptp(field, axis=1) for field in fields))
    return np.asarray(np.minimum(_OVERSHOOT * step_db, _HUMP_DB))


def _spreads_db(corners: Signals, sizes: Sequence[int]) -> Floats:
    """For each part and point, how far the fields vary over all the parts of the same cell."""
    firsts = np.cumsum([0, *sizes[:-1]])
    with np.errstate(invalid="ignore"):  # where there is no field at all
        wanted_db, unwanted_db = (
            np.maximum.reduceat(field.max(axis=1), firsts)
            - np.minimum.reduceat(field.min(axis=1), firsts)
            for field in (corners.wanted_dbuv_m, corners.unwanted_dbuv_m)
        )
    return np.repeat(wanted_db + unwanted_db, sizes, axis=0)


def _least_db(corners: Signals, minimum_dbuv_m: float, hump_db: Floats | float) -> Floats:
    """For each cell, the least ratio that its corners leave possible at a point that is served."""
    wanted, unwanted, on_air = corners
    may_meet = np.all(np.any(on_air, axis=1), axis=1, keepdims=True)
    served = (wanted.max(axis=1) + hump_db >= minimum_dbuv_m) & may_meet
    ratio_db = np.maximum(wanted.min(axis=1), minimum_dbuv_m) - unwanted.max(axis=1) - hump_db
    return np.asarray(np.where(served, ratio_db, np.inf).min(axis=1))
