"""The ground wave over changing ground, by Millington's method (ITU-R P.368) or Kirke's."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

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


class GroundWaves:
    """The ground waves of 1 kW at many frequencies and over many surfaces, in single precision.

    `land_db` and `spread_db` are curves laid end to end, one for each of the `grounds`: the field
    over land alone, and how much the best ground would give over that.
    """

    def __init__(self, grounds: Sequence[tuple[float, Surface]]) -> None:
        self._grounds = grounds
        rough = [(khz, surface.rough) for khz, surface in grounds]
        curves = [
            np.array([curve(khz, g) for g in surface.grounds], np.float32) for khz, surface in rough
        ]
        # Over two equal halves, Millington's method gives the mean of their curves.
        lands = [
            (each[0] + each[-1]) / 2 if surface.far_land else each[0]
            for each, (_, surface) in zip(curves, rough, strict=True)
        ]
        self.land_db = np.concatenate(lands)
        self.spread_db = np.concatenate([each.max(axis=0) for each in curves]) - self.land_db
        self._curves: NDArray[Any] = np.concatenate(curves).ravel()
        self._first_curve = np.cumsum([0, *map(len, curves)])
        # Paths are traced together if they change ground at the same places and have their curves
        # here. The first of such grounds stands for all.
        firsts: dict[object, int] = {}
        self._traced_with = np.array(
            [
                firsts.setdefault(_layout(surface) or number, number)
                for number, (_, surface) in enumerate(grounds)
            ]
        )

    def mixed_dbuv_m(
        self, ground: NDArray[np.intp], starts: Points, ends: Points, distance_km: Floats
    ) -> Floats:
        """The field at the end of each path, for which `ground` names one of the grounds."""
        field_dbuv_m, traced_with = np.empty(ground.size), self._traced_with[ground]
        for first in np.flatnonzero(np.bincount(traced_with)).tolist():
            frequency_khz, surface = self._grounds[first]
            own = np.flatnonzero(traced_with == first)
            for part in (own[n : n + _AT_A_TIME] for n in range(0, own.size, _AT_A_TIME)):
                paths, km = (starts.at(part), ends.at(part)), distance_km[part]
                field_dbuv_m[part] = (
                    millington(
                        self._curves, surface.kinds(*paths), km, self._first_curve[ground[part]]
                    )
                    if _layout(surface)
                    else mixed_dbuv_m(*paths, km, frequency_khz=frequency_khz, surface=surface)
                )
        return field_dbuv_m


def _layout(surface: Surface) -> tuple[object, ...] | None:
    """What decides where the ground changes; None if Millington's rough curves do not serve."""
    if surface.by_equivalent_distance or surface.rough is not surface:
        return None
    return surface.sea is None, surface.map, surface.far_land is None


def millington(
    curves: Floats, kinds: Kinds, distance_km: Floats, first: NDArray[np.intp] | None = None
) -> Floats:
    """The field over mixed ground, by Millington: the mean of the sums from either end.

    Each sum is the last ground's field at the whole distance, plus the step between the two
    grounds' curves at every change of ground. A path's kinds count from its `first` curve.
    """
    first = np.zeros(len(kinds), dtype=np.intp) if first is None else first
    path, piece = np.divmod(np.flatnonzero(kinds[:, 1:] != kinds[:, :-1]), kinds.shape[1] - 1)
    before, after = first[path] + kinds[path, piece], first[path] + kinds[path, piece + 1]

    def step_db(at_km: Floats) -> Floats:
        # The curves start at 1 km. Nearer than that, all grounds draw together.
        read_km = np.maximum(at_km, SHORTEST_KM)
        apart_db = read_off(curves, read_km, before) - read_off(curves, read_km, after)
        return np.asarray(apart_db * (at_km / read_km))

    length_km, share = distance_km[path], EDGES[piece + 1]
    steps_db = step_db(length_km * share) - step_db(length_km * (1 - share))
    ends = read_off(curves, distance_km, first + kinds[:, 0])
    ends += read_off(curves, distance_km, first + kinds[:, -1])
    return (ends + np.bincount(path, steps_db, minlength=distance_km.size)) / 2


def sections(start: Position, end: Position, distance_km: float, surface: Surface) -> list[Section]:
    (kinds,) = surface.kinds(Points.of(start), Points.of(end))
    lasts = [*np.flatnonzero(kinds[1:] != kinds[:-1]), kinds.size - 1]
    return [Section(distance_km * EDGES[n + 1], surface.grounds[kinds[n]]) for n in lasts]


@lru_cache(maxsize=512)
def _curves(frequency_khz: float, grounds: tuple[Ground, ...]) -> Floats:
    return np.concatenate([curve(frequency_khz, ground) for ground in grounds])
