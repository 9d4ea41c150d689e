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

_ROUNDS, _CELLS_A_ROUND, _PARTS = 8, 16, 3
_CLOSE_ENOUGH_DB = 0.02
_HUMP_DB = 3
"""How far a field is taken to rise above the corners of a cell of one hour."""


class Signals(NamedTuple):
    """The wanted and unwanted fields, with a row for each occasion and a column for each point."""

    wanted_dbuv_m: Floats
    unwanted_dbuv_m: Floats
    on_air: Bools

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


def search(
    cells: Sequence[Cell], minimum_dbuv_m: float, signals: Callable[[tuple[Occasion, ...]], Signals]
) -> tuple[list[Occasion], Signals]:
    """The occasions tried, with their signals. The cells that could hold the worst are divided."""
    rows: dict[Occasion, int] = {}
    found: list[Signals] = []
    waiting: list[tuple[float, Cell]] = []
    for _ in range(_ROUNDS):
        new = sorted({corner for cell in cells for corner in cell.corners()} - rows.keys())
        if new:
            rows |= {occasion: row for row, occasion in enumerate(new, start=len(rows))}
            found.append(signals(tuple(new)))
        tried = Signals(*(np.concatenate(each) for each in zip(*found, strict=True)))
        corners = np.array([[rows[o] for o in cell.corners()] for cell in cells])
        humps_db = np.array([[cell.hump_db] for cell in cells])
        bounds_db = _least_db(tried.at(corners), minimum_dbuv_m, humps_db)
        least_db = _least_db(tried.at(np.s_[:, None]), minimum_dbuv_m, 0).min()
        waiting = sorted(
            (bound_db, cell)
            for bound_db, cell in (*waiting, *zip(bounds_db.tolist(), cells, strict=True))
            if bound_db < least_db - _CLOSE_ENOUGH_DB and cell.parts() != [cell]
        )
        cells = [part for _, cell in waiting[:_CELLS_A_ROUND] for part in cell.parts()]
        del waiting[:_CELLS_A_ROUND]
        if not cells:
            break
    return list(rows), tried


def _least_db(corners: Signals, minimum_dbuv_m: float, hump_db: Floats | float) -> Floats:
    """For each cell, the least ratio that its corners leave possible at a point that is served."""
    wanted, unwanted, on_air = corners
    served = (wanted.max(axis=1) + hump_db >= minimum_dbuv_m) & on_air.any(axis=1)
    ratio_db = np.maximum(wanted.min(axis=1), minimum_dbuv_m) - unwanted.max(axis=1) - hump_db
    return np.asarray(np.where(served, ratio_db, np.inf).min(axis=1))
