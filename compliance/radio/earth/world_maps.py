"""A map of the whole world as cells: drawn once from polygons, kept as runs, and looked up fast."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray

from compliance.radio.earth.geodesy import Points
from compliance.radio.earth.rasters import CELLS_PER_DEGREE, COLUMNS, ROWS, Cells, Window, is_sea
from compliance.radio.earth.territories import Territory
from compliance.radio.levels import Bools, Floats

STRIDE = 2
"""So many cells of the world's grid lie along each side of a map's cell."""
CELL_KM = 111.2 * STRIDE / CELLS_PER_DEGREE
_ROWS, _COLUMNS = ROWS // STRIDE, COLUMNS // STRIDE
_ROWS_PER_BAND = 150
_BANDS = _ROWS // _ROWS_PER_BAND
_COAST_CELLS = 2
"""Two maps' coastlines may lie so far apart."""

Classes = NDArray[np.uint8]
"""For each cell, the place of its value among the map's, from 1. It is 0 where the map has none."""
Fate = Literal["too small", "at sea", "drawn"]
FATES: tuple[Fate, ...] = ("too small", "at sea", "drawn")
"""What becomes of a polygon, in rising order of its effect."""


@dataclass(frozen=True, eq=False)
class Grid:
    """The cells, row by row from the south, as runs of one class that end with their row.

    `packed` is the same on every machine. It holds the number of values, where each band's runs
    begin, the values, the runs' lengths, and their classes. Where features overlap, a cell has the
    highest of their values, and a second grid with the lowest follows.
    """

    packed: bytes

    @classmethod
    def of(cls, cells: Classes, values: Sequence[float]) -> Self:
        lengths, classes = [], []
        for band in cells.reshape(_BANDS, -1):
            begins = np.append(True, band[1:] != band[:-1])
            begins[::_COLUMNS] = True
            firsts = np.flatnonzero(begins)
            lengths.append(np.diff(firsts, append=band.size).astype("<u2"))
            classes.append(band[firsts])
        head = np.array([len(values), 0, *np.cumsum([each.size for each in classes])], "<u4")
        parts = (head, np.array(values, "<f8"), *lengths, *classes)
        return cls(b"".join(part.tobytes() for part in parts))

    def __reduce__(self) -> tuple[type["Grid"], tuple[bytes]]:
        """Another process gets it packed, without the bands that were unpacked here."""
        return Grid, (self.packed,)

    @cached_property
    def _head(self) -> list[int]:
        return list(np.frombuffer(self.packed, "<u4", _BANDS + 2).tolist())

    @cached_property
    def values(self) -> tuple[float, ...]:
        """What the classes from 1 stand for, in rising order."""
        return tuple(np.frombuffer(self.packed, "<f8", self._head[0], 4 * len(self._head)).tolist())

    @cached_property
    def lowest(self) -> "Grid":
        """The map with the lowest value wherever features overlap: itself, if none do."""
        rest = self.packed[4 * len(self._head) + 8 * self._head[0] + 3 * self._head[-1] :]
        return Grid(rest) if rest else self

    def classes(self, row: Cells, column: Cells) -> Classes:
        """Of these cells of the world's grid."""
        row = row // STRIDE
        cells, unpacked = self._cells
        for band in range(row.min() // _ROWS_PER_BAND, row.max() // _ROWS_PER_BAND + 1):
            if band not in unpacked:
                cells[band] = self._band(band)
                unpacked.add(band)
        row *= _COLUMNS
        row += column // STRIDE
        return cells.take(row)

    def at(self, points: Points) -> Floats:
        """The value at each point, and NaN where the map has none."""
        row = np.clip((points.latitude + 90) * CELLS_PER_DEGREE, 0, ROWS - 1).astype(np.int32)
        column = np.floor((points.longitude + 180) * CELLS_PER_DEGREE).astype(np.int32) % COLUMNS
        return np.array([np.nan, *self.values])[self.classes(row, column)]

    @cached_property
    def _cells(self) -> tuple[Classes, set[int]]:
        """Bands of latitude are unpacked, and take memory, as paths reach them."""
        return np.zeros((_BANDS, _ROWS_PER_BAND * _COLUMNS), dtype=np.uint8), set()

    def _band(self, band: int) -> Classes:
        count, *firsts = self._head
        start, own = 4 * len(self._head) + 8 * count, slice(firsts[band], firsts[band + 1])
        lengths = np.frombuffer(self.packed, "<u2", firsts[-1], start)
        classes = np.frombuffer(self.packed, np.uint8, firsts[-1], start + lengths.nbytes)
        return np.repeat(classes[own], lengths[own])


class Canvas:
    """Takes polygons in any order, and keeps each cell's highest and lowest class."""

    def __init__(self) -> None:
        self._highest: Classes = np.zeros((_ROWS, _COLUMNS), dtype=np.uint8)
        self._lowest: Classes = np.zeros((_ROWS, _COLUMNS), dtype=np.uint8)

    def draw(self, rings: Sequence[Floats], class_: int) -> tuple[Fate, bool]:
        """What became of the polygon, and whether it overlaps one of another class."""
        window, filled = _filled(rings)
        if not filled.any():
            return "too small", False
        fate: Fate = "at sea"
        overlaps, top = False, window.first_row // STRIDE
        for turn in (-_COLUMNS, 0, _COLUMNS):  # beyond the date line it comes round again
            west = window.first_column // STRIDE + turn
            first, last = max(west, 0), min(west + window.columns, _COLUMNS)
            if first < last:
                part = np.s_[top : top + window.rows, first:last]
                highest, lowest = self._highest[part], self._lowest[part]
                inside = filled[:, first - west : last - west]
                highest[inside & (highest < class_)] = class_
                lowest[inside & ((lowest == 0) | (lowest > class_))] = class_
                overlaps |= bool((inside & (highest != lowest)).any())
                if fate != "drawn" and _has_land(inside, top, first):
                    fate = "drawn"
        return fate, overlaps

    def finish(self, values: Sequence[float]) -> Grid:
        """`values` are what the classes from 1 stand for."""
        layers = [self._highest]
        if not np.array_equal(self._highest, self._lowest):
            layers.append(self._lowest)
        for cells in layers:
            _reach_the_coast(cells)
        return Grid(b"".join(Grid.of(cells, values).packed for cells in layers))


def _reach_the_coast(world: Classes) -> None:
    """Carries the classes on to the bundled coastline, where the map's own lies inland."""
    rows, columns = (np.flatnonzero(world.any(axis=axis)) for axis in (1, 0))
    top, west = (max(int(each[0]) - _COAST_CELLS, 0) for each in (rows, columns))
    cells = world[top : rows[-1] + _COAST_CELLS + 1, west : columns[-1] + _COAST_CELLS + 1]
    steps = range(-_COAST_CELLS * STRIDE, (_COAST_CELLS + 1) * STRIDE, STRIDE)
    for _ in range(_COAST_CELLS):
        rim = np.pad(cells, 1)
        beside = np.maximum(rim[:-2, 1:-1], rim[2:, 1:-1])
        np.maximum(beside, rim[1:-1, :-2], out=beside)
        np.maximum(beside, rim[1:-1, 2:], out=beside)
        row, column = np.nonzero((beside > 0) & (cells == 0))
        if not row.size:
            return
        by_the_sea = np.zeros(row.size, dtype=bool)
        for north, east in product(steps, steps):
            by_the_sea |= is_sea(
                np.clip((row + top) * STRIDE + north, 0, ROWS - 1).astype(np.int32),
                (((column + west) * STRIDE + east) % COLUMNS).astype(np.int32),
            ).astype(bool)
        row, column = row[by_the_sea], column[by_the_sea]
        cells[row, column] = beside[row, column]


def land_share(polygons: Sequence[Sequence[Floats]]) -> float:
    """The share of the polygons' cells whose middles are land; 0 if they hold no cell."""
    land = total = 0
    for rings in polygons:
        window, filled = _filled(rings)
        row, column = (each.astype(np.int32) * STRIDE + 1 for each in np.nonzero(filled))
        if row.size:
            sea = is_sea(row + window.first_row, (column + window.first_column) % COLUMNS)
            land, total = land + int((sea == 0).sum()), total + row.size
    return land / max(total, 1)


def _filled(rings: Sequence[Floats]) -> tuple[Window, Bools]:
    """The cells round a polygon, and whether the middle of each lies in it."""
    places = (np.concatenate(rings) + np.array([180, 90])) * (CELLS_PER_DEGREE / STRIDE)
    (west, south), (east, north) = np.floor([places.min(0), places.max(0)]).astype(int).tolist()
    south, north = (min(max(each, 0), _ROWS - 1) for each in (south, north))
    window = Window(
        first_row=south * STRIDE,
        first_column=west * STRIDE,
        rows=north - south + 1,
        columns=east - west + 1,
        stride=STRIDE,
    )
    return window, window.filled(Territory(rings))


def _has_land(chosen: Bools, top: int, west: int) -> bool:
    """Whether any part of the chosen cells is land. The first is in that row and column."""
    rows = np.flatnonzero(chosen.any(axis=1))
    for index in np.roll(rows, rows.size // 2):  # the middle is the likeliest
        row = (top + index) * STRIDE + np.arange(STRIDE)
        column = np.add.outer((west + np.flatnonzero(chosen[index])) * STRIDE, np.arange(STRIDE))
        rows_, columns = (each.astype(np.int32) for each in np.meshgrid(row, column.ravel()))
        if not is_sea(rows_, columns).all():
            return True
    return False
