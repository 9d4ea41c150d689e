"""A rule's limit in the form in which studies can try many antennas against it."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from compliance.radio.earth.geodesy import Points
from compliance.radio.levels import Floats, power_ratio
from compliance.radio.methods.method import Conditions, Method, Transmitter

_AT_A_TIME = 20_000


@dataclass(frozen=True, kw_only=True)
class AllowedField:
    """The highest field that the proposed station may give at each of some points."""

    administration: str
    method: Method
    transmitter: Transmitter
    conditions: Conditions
    points: Points
    field_dbuv_m: Floats

    def at(self, chosen: Any) -> Self:
        """The same limit at only the points that a mask or an array of indices picks."""
        return replace(self, points=self.points.at(chosen), field_dbuv_m=self.field_dbuv_m[chosen])

    def allowed_kw(self, turns_deg: Floats) -> Floats:
        """The power that each point (column) allows at each clockwise turn of the antenna (row)."""
        count = self.field_dbuv_m.size
        rows = []
        for turns in np.array_split(
            turns_deg, min(turns_deg.size * count // _AT_A_TIME + 1, turns_deg.size)
        ):
            tiled = self.at(np.tile(np.arange(count), turns.size))
            pattern = self.transmitter.pattern.turned(np.repeat(turns, count))
            turned = replace(self.transmitter, pattern=pattern)
            field = self.method.predict(turned, tiled.points, self.conditions).field_dbuv_m
            with np.errstate(invalid="ignore", over="ignore"):
                power_kw = np.where(
                    field > -np.inf, power_ratio(tiled.field_dbuv_m - field), np.inf
                )
            rows.append(power_kw.reshape(turns.size, count))
        return np.concatenate(rows)
