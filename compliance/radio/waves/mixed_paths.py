"""The ground wave over changing ground, by Millington's method (ITU-R P.368) or Kirke's."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from compliance.radio.earth.geodesy import Points, Position
from compliance.radio.earth.surface import EDGES, Kinds, Surface
from compliance.radio.levels import Floats
from compliance.radio.waves import equivalent_distance
from compliance.radio.waves.smooth_earth import SHORTEST_KM, Ground, curve, read_off

_AT_A_TIME = 1024  # so many paths' cells fit a processor's cache


class Section(NamedTuple):
    to_km: float
    ground: Ground


def mixed_dbuv_m(
    starts: Points, ends: Points, distance_km: Floats, *, frequency_khz: float, surface: Surface
) -> Floats:
    """The field of 1 kW on a short vertical. There is one start, or one for each end."""
    grounds = surface.grounds
    field_dbuv_m = np.empty_like(distance_km)
    for first in range(0, distance_km.size, _AT_A_TIME):
        part = slice(first, first + _AT_A_TIME)
        kinds = surface.kinds(
            starts.at(part) if starts.latitude.size > 1 else starts, ends.at(part)
        )
        if surface.by_equivalent_distance:
            field_dbuv_m[part] = equivalent_distance.field_dbuv_m(
                equivalent_distance.curves_of(frequency_khz, grounds),
                kinds,
                np.outer(distance_km[part], EDGES[1:]),
            )
        else:
            field_dbuv_m[part] = millington(
                _curves(frequency_khz, grounds), kinds, distance_km[part]
            )
    return field_dbuv_m


def millington(curves: Floats, kinds: Kinds, distance_km: Floats) -> Floats:
    """The field over mixed ground, by Millington: the mean of the sums from either end.

    Each sum is the last ground's field at the whole distance, plus the step between the two
    grounds' curves at every change of ground.
    """
    path, piece = np.divmod(np.flatnonzero(kinds[:, 1:] != kinds[:, :-1]), kinds.shape[1] - 1)
    before, after = kinds[path, piece], kinds[path, piece + 1]

    def step_db(at_km: Floats) -> Floats:
        # The curves start at 1 km. Nearer than that, all grounds draw together.
        read_km = np.maximum(at_km, SHORTEST_KM)
        apart_db = read_off(curves, read_km, before) - read_off(curves, read_km, after)
        return np.asarray(apart_db * (at_km / read_km))

    length_km, share = distance_km[path], EDGES[piece + 1]
    steps_db = step_db(length_km * share) - step_db(length_km * (1 - share))
    ends = read_off(curves, distance_km, kinds[:, 0]) + read_off(curves, distance_km, kinds[:, -1])
    return (ends + np.bincount(path, steps_db, minlength=distance_km.size)) / 2


def sections(start: Position, end: Position, distance_km: float, surface: Surface) -> list[Section]:
    (kinds,) = surface.kinds(Points.of(start), Points.of(end))
    lasts = [*np.flatnonzero(kinds[1:] != kinds[:-1]), kinds.size - 1]
    return [Section(distance_km * EDGES[n + 1], surface.grounds[kinds[n]]) for n in lasts]


@lru_cache(maxsize=512)
def _curves(frequency_khz: float, grounds: tuple[Ground, ...]) -> Floats:
    return np.concatenate([curve(frequency_khz, ground) for ground in grounds])
