"""Some elements of a large array, and the same ones of any array that broadcasts to it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from compliance.radio.earth.geodesy import Points


class Chosen:
    """`chosen.of(values)` is `np.broadcast_to(values, mask.shape)[mask]`, but far quicker."""

    def __init__(self, mask: NDArray[np.bool_]) -> None:
        self.flat = np.flatnonzero(mask)
        self._shape = mask.shape
        self._by_shape = {mask.shape: self.flat}

    def of(self, values: NDArray[Any]) -> NDArray[Any]:
        if values.shape not in self._by_shape:
            places = np.arange(values.size, dtype=np.int32).reshape(values.shape)
            everywhere = np.empty(self._shape, dtype=np.int32)
            everywhere[...] = places
            self._by_shape[values.shape] = everywhere.take(self.flat).astype(np.intp)
        return values.take(self._by_shape[values.shape])

    def points(self, points: Points) -> Points:
        return Points(self.of(points.latitude), self.of(points.longitude))
