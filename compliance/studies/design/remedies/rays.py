"""The paths to some points as weighted rays, on which thousands of antennas are tried at once.

At LF and MF, the square of a method's field is a weighted sum of the squares of what the antenna
radiates on a few rays, or the greatest of several such sums. The weights do not depend on the
antenna. They are found by asking the method itself, with an antenna that lights chosen rays alone.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from compliance.radio.antennas.patterns import Pattern, short_vertical
from compliance.radio.levels import Bools, Floats, power_ratio
from compliance.rules.allowed_fields import AllowedField

_NO_FIELD_DBUV_M = -200
"""Stands for a limit that allows no field at all."""
_NEVER_BINDS = 1e-5
"""A point with less than this of the greatest weight is safe even beside a null of 30 dB."""
_DISTANCE_STEP = 0.08


@dataclass(frozen=True)
class Rays:
    """One row for each set of rays that arrive at a point together. A point can have several."""

    point: NDArray[np.intp]
    azimuth_rad: Floats
    elevation_rad: Floats
    """A column for each ray."""
    weight: Floats
    """The share of the point's field², for each (mV/m at 1 km)² on that ray."""

    def at(self, chosen: Any) -> Self:
        return type(self)(*(column[chosen] for column in vars(self).values()))

    def turned(self, clockwise_deg: float) -> Self:
        """The rays as an antenna sees them that is turned by so much."""
        return replace(self, azimuth_rad=self.azimuth_rad - np.radians(clockwise_deg))

    def shares(self, pattern: Pattern) -> Floats:
        """The share of each row's field² that 1 kW on this antenna gives."""
        return self.summed(pattern.field_mv_m(self.elevation_rad, self.azimuth_rad[:, None]) ** 2)

    def summed(self, squares: Floats) -> Floats:
        """The same from the squared field on each ray, for any number of antennas."""
        return np.asarray(np.einsum("...rk,rk->...r", squares, self.weight))

    def strictest(self, step_deg: float) -> Self:
        """Of rows that leave in much the same directions, only the one of greatest weight."""
        total = self.weight.sum(axis=1)
        order = np.argsort(-total, kind="stable")
        order = order[total[order] >= _NEVER_BINDS * total.max(initial=0)]
        share = np.round(4 * np.sqrt(self.weight / total[:, None]))
        elevations = np.degrees(self.elevation_rad) // (2 * step_deg) * (share > 0)
        cells = np.column_stack([np.degrees(self.azimuth_rad) % 360 // step_deg, elevations, share])
        return self.at(order[np.unique(cells[order], axis=0, return_index=True)[1]])


def joined(parts: Sequence[Rays]) -> Rays:
    """All their rows. Those with fewer rays are filled up with rays of no weight."""
    width = max((part.weight.shape[1] for part in parts), default=1)

    def stacked(tables: Sequence[Floats]) -> Floats:
        padded = (np.pad(each, ((0, 0), (0, width - each.shape[1]))) for each in tables)
        return np.concatenate([np.zeros((0, width)), *padded])

    return Rays(
        np.concatenate([np.zeros(0, np.intp), *(part.point for part in parts)]),
        np.concatenate([np.zeros(0), *(part.azimuth_rad for part in parts)]),
        stacked([part.elevation_rad for part in parts]),
        stacked([part.weight for part in parts]),
    )


def thinned(limit: AllowedField) -> AllowedField:
    """Of points within a degree of azimuth and at much the same distance, only the strictest."""
    plain = replace(limit.transmitter, pattern=short_vertical())
    found = limit.method.predict(plain, limit.points, limit.conditions)
    ring = np.log(np.maximum(found.distance_km, 1)) // _DISTANCE_STEP
    order = np.argsort(-_shares(found.field_dbuv_m, limit), kind="stable")
    cells = ring * 360 + found.azimuth_deg // 1
    return limit.at(order[np.unique(cells[order], return_index=True)[1]])


def rays_to(limit: AllowedField) -> Rays:
    """The rays to the limit's points. A share of 1 is the limit's field."""
    _, azimuth_rad, elevations = _probe(limit, {})
    alone = {ray: _probe(limit, {ray: 1.0})[0] for ray in range(len(elevations))}
    weights = {ray: weight for ray, weight in alone.items() if weight.any()}

    # Lit so that each alone gives a share of 1, two rays give 2 if they arrive together.
    unit = {ray: np.where(w > 0, w, np.inf) ** -0.5 for ray, w in weights.items()}
    together: dict[tuple[int, ...], Bools] = {(ray,): w > 0 for ray, w in weights.items()}
    for pair in combinations(weights, 2):
        together[pair] = _probe(limit, {ray: unit[ray] for ray in pair})[0] > 1.5
    for size in range(3, len(weights) + 1):
        for group in combinations(weights, size):
            together[group] = np.all([together[pair] for pair in combinations(group, 2)], axis=0)

    parts = []
    for group, arrives in together.items():
        larger = [mask for other, mask in together.items() if set(group) < set(other)]
        points = np.flatnonzero(arrives & ~np.any([np.zeros_like(arrives), *larger], axis=0))
        if points.size:
            elevation_rad = np.column_stack([elevations[ray][points] for ray in group])
            weight = np.column_stack([weights[ray][points] for ray in group])
            parts.append(Rays(points, azimuth_rad[points], elevation_rad, weight))
    return joined(parts)


def _probe(
    limit: AllowedField, lit_mv_m: Mapping[int, Floats | float]
) -> tuple[Floats, Floats, list[Floats]]:
    """The shares with only these rays lit, the azimuths, and each ray's elevations.

    The rays are numbered in the order in which the method asks the pattern for them.
    """
    elevations: list[Floats] = []

    def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
        field_mv_m = lit_mv_m.get(len(elevations), 0.0)
        elevations.append(elevation_rad)
        return np.zeros(elevation_rad.shape) + field_mv_m

    pattern = Pattern(shape=shape, k_mv_m=1, omnidirectional=False)
    transmitter = replace(limit.transmitter, pattern=pattern)
    found = limit.method.predict(transmitter, limit.points, limit.conditions)
    return _shares(found.field_dbuv_m, limit), np.radians(found.azimuth_deg), elevations


def _shares(field_dbuv_m: Floats, limit: AllowedField) -> Floats:
    allowed_dbuv_m = np.maximum(limit.field_dbuv_m, _NO_FIELD_DBUV_M)
    return np.nan_to_num(power_ratio(field_dbuv_m - allowed_dbuv_m))
