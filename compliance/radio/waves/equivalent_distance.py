"""The ground wave over changing ground, by Kirke's method (Rio 1981, Annex 2, 2.3.2).

Where the ground changes, the field stays as it is. It goes on along the new ground's curve, from
the *equivalent distance* at which that curve gives this field.

Each path is a row of `kinds`, which are indices into the grounds, and a row of `ends_km`, the
distance at which each of its sections ends. All fields are those of 1 kW on a short vertical.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.radio.earth.geodesy import Points, Position, destination
from compliance.radio.earth.surface import EDGES, Kinds, Surface
from compliance.radio.levels import Floats
from compliance.radio.waves.smooth_earth import (
    LONGEST_KM,
    SHORTEST_KM,
    Ground,
    curve,
    node_distances_km,
)

_APART_DB = 1e5
"""Curves are laid end to end this far apart, so that one search serves all grounds."""
_NEAREST_KM = 1e-6
_MOST_TRIES = 8


@dataclass(frozen=True)
class Curves:
    """The field over each of some grounds, to be read both ways."""

    places: Floats
    """The logarithm of the distance, with each ground's nodes moved by `_APART_DB`."""
    losses_db: Floats
    """Minus the field, moved likewise."""

    def field_dbuv_m(self, kind: Kinds, distance_km: Floats) -> Floats:
        moved = kind * _APART_DB
        place = np.log(np.clip(distance_km, _NEAREST_KM, LONGEST_KM)) + moved
        return np.asarray(moved - np.interp(place, self.places, self.losses_db))

    def distance_km(self, kind: Kinds, field_dbuv_m: Floats) -> Floats:
        moved, nodes = kind * _APART_DB, self.losses_db.reshape(-1, node_distances_km().size + 1)
        loss_db = np.clip(moved - field_dbuv_m, nodes[kind, 0], nodes[kind, -1])
        return np.asarray(np.exp(np.interp(loss_db, self.losses_db, self.places) - moved))


@lru_cache(maxsize=512)
def curves_of(frequency_khz: float, grounds: tuple[Ground, ...]) -> Curves:
    """Nearer than 1 km, where the curves start, the field rises as the distance falls."""
    places = np.log([_NEAREST_KM, *node_distances_km()])
    fields = np.array([curve(frequency_khz, ground) for ground in grounds])
    nearest = fields[:, :1] + 20 * np.log10(SHORTEST_KM / _NEAREST_KM)
    moved = _APART_DB * np.arange(len(grounds))[:, None]
    return Curves((places + moved).ravel(), (moved - np.hstack([nearest, fields])).ravel())


class _Section(NamedTuple):
    kind: Kinds
    shift_km: Floats
    """Its equivalent distance less the real one."""


def field_dbuv_m(curves: Curves, kinds: Kinds, ends_km: Floats) -> Floats:
    """The field at the end of each path."""
    last = _last_section(curves, kinds, ends_km, np.full(len(kinds), -np.inf))
    return curves.field_dbuv_m(last.kind, ends_km[:, -1] + last.shift_km)


def range_km(curves: Curves, kinds: Kinds, ends_km: Floats, level_dbuv_m: Floats) -> Floats:
    """Where the field falls to the level. Beyond a path's end its last ground goes on."""
    last = _last_section(curves, kinds, ends_km, level_dbuv_m)
    return curves.distance_km(last.kind, level_dbuv_m) - last.shift_km


def contour_km(
    site: Position, azimuth_deg: Floats, level_dbuv_m: Floats, curves: Curves, surface: Surface
) -> Floats:
    """Where the field falls to the level in each azimuth, but no nearer than 1 km.

    The ground is read along a path of a guessed length, and again if that was far off.
    """
    found_km = curves.distance_km(np.zeros(azimuth_deg.size, dtype=np.uint8), level_dbuv_m)
    unsure: NDArray[np.intp] = np.arange(azimuth_deg.size)
    for _ in range(_MOST_TRIES):
        if not unsure.size:
            break
        length_km = np.clip(1.2 * found_km[unsure], SHORTEST_KM, LONGEST_KM)
        ends = destination(site, azimuth_deg=azimuth_deg[unsure], distance_km=length_km)
        kinds, ends_km = surface.kinds(Points.of(site), ends), np.outer(length_km, EDGES[1:])
        found_km[unsure] = reached_km = range_km(curves, kinds, ends_km, level_dbuv_m[unsure])
        is_off = (reached_km > length_km) | (np.maximum(reached_km, SHORTEST_KM) < length_km / 2)
        unsure = unsure[is_off]
    return np.maximum(found_km, SHORTEST_KM)


def _last_section(curves: Curves, kinds: Kinds, ends_km: Floats, level_dbuv_m: Floats) -> _Section:
    """Each path's last section that the field enters above the level."""
    kind, shift_km = kinds[:, 0].copy(), np.zeros(len(kinds))
    paths, pieces = np.nonzero(kinds[:, 1:] != kinds[:, :-1])
    turn = np.arange(paths.size) - np.searchsorted(paths, paths)  # the first change, the second…
    for number in range(turn.max(initial=-1) + 1):
        path, piece = paths[turn == number], pieces[turn == number]
        at_km = ends_km[path, piece]
        arriving_dbuv_m = curves.field_dbuv_m(kind[path], at_km + shift_km[path])
        above = arriving_dbuv_m > level_dbuv_m[path]
        path = path[above]
        kind[path] = kinds[path, piece[above] + 1]
        shift_km[path] = curves.distance_km(kind[path], arriving_dbuv_m[above]) - at_km[above]
    return _Section(kind, shift_km)
