"""What the ground is along a path: land, sea, or a region of a conductivity map."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.radio.earth.geodesy import EARTH_RADIUS_KM, Points, unit_vectors
from compliance.radio.earth.rasters import CELLS_PER_DEGREE, COLUMNS, ROWS, Cells, Window, is_sea
from compliance.radio.earth.territories import Territory
from compliance.radio.earth.world_maps import Grid
from compliance.radio.levels import Floats
from compliance.radio.waves.smooth_earth import SEA_WATER as SEA_WATER
from compliance.radio.waves.smooth_earth import Ground

DRY_LAND = Ground(conductivity_ms_m=3, permittivity=4)
"""That of Ebert 1970, section 3."""

_SALTY_MS_M = 1000
"""Only sea water conducts this well."""
MOST_GROUNDS = 250
Kinds = NDArray[np.uint8]
"""Indices into `Surface.grounds`."""

# A path is cut into pieces that shrink towards its ends, where the ground matters most.
_CUTS = (1 - np.cos(np.linspace(0, np.pi, 2 * 64 + 1))) / 2
EDGES, _MIDDLES = _CUTS[::2], _CUTS[1::2]
_MOST_MAP_CELLS = 16_000_000
_WIDEST_TURN_DEG = (60, 70, 76, 80), (30, 20, 8, 0)  # by latitude
_LONGEST_CUBIC_RAD = 2000 / EARTH_RADIUS_KM


class Region(NamedTuple):
    area: Territory
    ground: Ground
    is_sea: bool


@dataclass(frozen=True, eq=False)
class GroundMap:
    """A region of land has no say at sea, nor one of sea on land. Later ones lie on top."""

    regions: Sequence[Region]

    @cached_property
    def grounds(self) -> tuple[Ground, ...]:
        return tuple(dict.fromkeys(region.ground for region in self.regions))

    def kinds(self, row: Cells, column: Cells, sea: Kinds) -> Kinds:
        window, layers = self._raster
        row = np.clip((row - window.first_row) // window.stride + 1, 0, window.rows + 1)
        column = np.clip((column - window.first_column) // window.stride + 1, 0, window.columns + 1)
        return np.asarray(layers[sea, row, column])

    @cached_property
    def _raster(self) -> tuple[Window, Kinds]:
        """A layer for land and one for sea, each with a rim of cells that no region covers."""
        whole = window_of([region.area for region in self.regions])
        layers = np.zeros((2, whole.rows + 2, whole.columns + 2), dtype=np.uint8)
        layers[1] = 1
        for area, ground, at_sea in self.regions:
            part = window_of([area], whole.stride)
            row = (part.first_row - whole.first_row) // whole.stride + 1
            column = (part.first_column - whole.first_column) // whole.stride + 1
            cells = layers[int(at_sea), row : row + part.rows, column : column + part.columns]
            cells[part.filled(area)] = 2 + self.grounds.index(ground)
        return whole, layers


@dataclass(frozen=True)
class LandMap:
    """A world map of the land's conductivity. It has no say at sea."""

    grid: Grid
    permittivity: float
    least_ms_m: tuple[float, float] = (0, 0)
    """On the first and the second half of each path, land of the map that is poorer has these."""
    most_ms_m: float = 0
    """Unless it is 0, land of the map that is better has this on the first half of each path."""

    @cached_property
    def _values(self) -> tuple[float, ...]:
        return (*self.grid.values, *filter(None, (*self.least_ms_m, self.most_ms_m)))

    @cached_property
    def grounds(self) -> tuple[Ground, ...]:
        return tuple(Ground(value, self.permittivity) for value in self._values)

    def kinds(self, row: Cells, column: Cells, sea: Kinds) -> Kinds:
        kinds = self.grid.classes(row, column)
        kinds += kinds > 0
        halves = np.hsplit(kinds, 2)
        if self.most_ms_m:
            better = halves[0] >= 2 + bisect_right(self.grid.values, self.most_ms_m)
            halves[0][better] = 2 + self._values.index(self.most_ms_m)
        for half, least_ms_m in zip(halves, self.least_ms_m, strict=True):
            if least_ms_m:
                poorer = (half > 0) & (half < 2 + bisect_left(self.grid.values, least_ms_m))
                half[poorer] = 2 + self._values.index(least_ms_m)
        kinds *= sea ^ 1
        kinds += sea
        return kinds


def window_of(areas: Sequence[Territory], stride: int | None = None) -> Window:
    cells = (
        np.concatenate([r for area in areas for r in area.rings]) + np.array([180, 90])
    ) * CELLS_PER_DEGREE
    stride = stride or int(math.sqrt(np.ptp(cells, axis=0).prod() / _MOST_MAP_CELLS)) + 1
    (west, south), (east, north) = (np.array([cells.min(0), cells.max(0)]) // stride).astype(int)
    return Window(
        first_row=int(south) * stride,
        first_column=int(west) * stride,
        rows=north - south + 1,
        columns=east - west + 1,
        stride=stride,
    )


@dataclass(frozen=True)
class Surface:
    land: Ground = DRY_LAND
    sea: Ground | None = SEA_WATER
    """None makes the whole path one of `land`."""
    map: GroundMap | LandMap | None = None
    far_land: Ground | None = None
    """The land of the second half of each path, where no map gives it."""
    permittivities: tuple[float, float] | None = None
    """Of all land and of the sea, where a method fixes them."""
    by_equivalent_distance: bool = False
    """Kirke's method joins the sections of a path, in place of Millington's."""

    @property
    def grounds(self) -> tuple[Ground, ...]:
        mapped = self.map.grounds if self.map else ()
        found = (self.land, self.sea or self.land, *mapped, *filter(None, [self.far_land]))
        if not self.permittivities:
            return found
        land, sea = self.permittivities
        return tuple(
            Ground(each.conductivity_ms_m, sea if each.conductivity_ms_m >= _SALTY_MS_M else land)
            for each in found
        )

    @property
    def rough(self) -> "Surface":
        """What stands for it on a path that is not traced.

        Under a world map that is the usual land, so that no station's own soil has a part in it.
        """
        return Surface(sea=self.sea) if isinstance(self.map, LandMap) else self

    def kinds(self, starts: Points, ends: Points) -> Kinds:
        """A row for each path, with the ground between each two `EDGES`."""
        if self.sea is None:
            return np.zeros((ends.latitude.size, _MIDDLES.size), dtype=np.uint8)
        row, column = _cells(starts, ends)
        sea = is_sea(row, column)
        kinds = self.map.kinds(row, column, sea) if self.map else sea
        if self.far_land:
            far_half = kinds[:, _MIDDLES.size // 2 :]
            far_half[far_half == 0] = len(self.grounds) - 1
        return kinds


def _cells(starts: Points, ends: Points) -> tuple[Cells, Cells]:
    """A cubic follows a great circle to within a cell, if it is short and crosses few meridians."""
    # Each coordinate has a row of its own, as numpy is slow along a short axis.
    last = np.ascontiguousarray(unit_vectors(ends).T)
    first = np.broadcast_to(np.ascontiguousarray(unit_vectors(starts).T), last.shape)
    middle = first + last
    middle /= np.sqrt((middle * middle).sum(axis=0))
    nodes = np.stack([first, first + middle, middle + last, last], axis=1)
    latitude, longitude = Points.towards(np.moveaxis(nodes, 0, -1))
    longitude += 360 * np.round((longitude[0] - longitude) / 360)
    # The millionth keeps a path along a whole meridian or the equator in one file of cells.
    row = ((latitude + 90) * CELLS_PER_DEGREE + 1e-6).T @ _cubic()
    column = ((longitude + 180) * CELLS_PER_DEGREE + 1e-6).T @ _cubic()
    widest_deg = np.interp(np.abs(latitude).max(axis=0), *_WIDEST_TURN_DEG)
    polar = np.abs(longitude[3] - longitude[0]) >= widest_deg
    polar |= (first * last).sum(axis=0) < math.cos(_LONGEST_CUBIC_RAD)  # or long
    if polar.any():
        a, b = first.T[polar, None], last.T[polar, None]
        arc = np.maximum(2 * np.arcsin(np.linalg.norm(a - b, axis=-1, keepdims=True) / 2), 1e-9)
        share = _MIDDLES[:, None]
        exact = Points.towards(np.sin((1 - share) * arc) * a + np.sin(share * arc) * b)
        row[polar] = np.minimum((exact.latitude + 90) * CELLS_PER_DEGREE + 1e-6, ROWS - 1)
        column[polar] = np.minimum((exact.longitude + 180) * CELLS_PER_DEGREE + 1e-6, COLUMNS - 1)
    if np.abs(longitude).max() > 179:
        column %= COLUMNS
    return row.astype(np.int32), column.astype(np.int32)


@cache
def _cubic() -> Floats:
    """The weights of the points at 0, ¼, ¾ and 1 of a path, in each of `_MIDDLES`."""
    nodes = np.vander([0, 0.25, 0.75, 1], 4)
    return np.ascontiguousarray((np.vander(_MIDDLES, 4) @ np.linalg.inv(nodes)).T)
