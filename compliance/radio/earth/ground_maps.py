"""Finds the regions of a conductivity map that no path would ever meet."""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np

from compliance.radio.earth.rasters import CELLS_PER_DEGREE, COLUMNS, ROWS, Cells, is_sea
from compliance.radio.earth.surface import GroundMap, Region, window_of

Idleness = Literal["too small", "other surface", "covered"]
_KM_PER_DEGREE = 111.2


class MapCells:
    """The cells in which a map's regions are looked up."""

    def __init__(self, ground_map: GroundMap) -> None:
        self._map = ground_map
        self._stride = window_of([region.area for region in ground_map.regions]).stride

    @property
    def side_km(self) -> float:
        """A cell's length from south to north."""
        return self._stride * _KM_PER_DEGREE / CELLS_PER_DEGREE

    def idleness(self, parts: Sequence[Region]) -> Idleness | None:
        """Why not one cell takes its ground from these parts of the map, or None if one does."""
        reason: Idleness = "too small"
        for part in parts:
            own_kind = 2 + self._map.grounds.index(part.ground)
            for row, column in self._rows(part):
                sea = is_sea(row, column)
                applies = sea == part.is_sea
                if (self._map.kinds(row, column, sea)[applies] == own_kind).any():
                    return None
                if applies.any():
                    reason = "covered"
                elif reason == "too small":
                    reason = "other surface"
        return reason

    def _rows(self, part: Region) -> Iterator[tuple[Cells, Cells]]:
        """The cells of the world's grid that the part fills, a row of the map's at a time."""
        window, within = window_of([part.area], self._stride), np.arange(self._stride)
        filled = window.filled(part.area)
        for index in np.flatnonzero(filled.any(axis=1)):
            rows = window.first_row + index * self._stride + within
            wests = window.first_column + np.flatnonzero(filled[index]) * self._stride
            columns = np.add.outer(wests, within).ravel()
            row, column = np.meshgrid(rows[rows < ROWS], columns[columns < COLUMNS])
            yield row.astype(np.int32), column.astype(np.int32)
