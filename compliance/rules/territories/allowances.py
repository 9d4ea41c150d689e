"""How much of an allowance a network's transmitters use at each point.

A transmitter's share is (its field / its allowance)², and the shares may add up to 1. Its share
grows in proportion to its power, so the greatest power follows without a search.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from compliance.model.antenna import Antenna
from compliance.model.check.finding import ROUNDING_NOISE
from compliance.model.check.path import PathField
from compliance.radio.earth.geodesy import Points, Position
from compliance.radio.levels import Bools, Floats, decibels, power_ratio, root_sum_square
from compliance.radio.methods.method import Conditions, Method, Prediction, Transmitter


class Allowance(Protocol):
    def levels(
        self, method: Method, transmitter: Transmitter, points: Points, conditions: Conditions
    ) -> Floats:
        """The field that the transmitter may give at each point if it is alone, in dBµV/m."""

    def trace(
        self, method: Method, transmitter: Transmitter, point: Position, conditions: Conditions
    ) -> PathField | None:
        """The path behind that level, if there is one."""


@dataclass(frozen=True)
class FixedField:
    """An allowance that is the same everywhere."""

    limit_dbuv_m: float

    def levels(
        self, method: Method, transmitter: Transmitter, points: Points, conditions: Conditions
    ) -> Floats:
        return np.full(points.latitude.shape, self.limit_dbuv_m, dtype=np.float64)

    def trace(
        self, method: Method, transmitter: Transmitter, point: Position, conditions: Conditions
    ) -> None:
        return None


@dataclass(frozen=True)
class ReferenceField:
    """The field of the strongest reference antenna, at the transmitter's own site."""

    power_kw: float
    antennas: Sequence[Antenna]

    def levels(
        self, method: Method, transmitter: Transmitter, points: Points, conditions: Conditions
    ) -> Floats:
        fields = [
            method.predict(self._with(antenna, transmitter), points, conditions).field_dbuv_m
            for antenna in self.antennas
        ]
        return np.asarray(np.max(fields, axis=0) + decibels(self.power_kw))

    def trace(
        self, method: Method, transmitter: Transmitter, point: Position, conditions: Conditions
    ) -> PathField:
        def field(antenna: Antenna) -> float:
            reference = self._with(antenna, transmitter)
            return float(method.predict(reference, Points.of(point), conditions).field_dbuv_m[0])

        antenna = max(self.antennas, key=field)
        reference = self._with(antenna, transmitter)
        return PathField.trace(
            method, reference, point, conditions, antenna=antenna, power_kw=self.power_kw
        )

    @staticmethod
    def _with(antenna: Antenna, transmitter: Transmitter) -> Transmitter:
        return replace(transmitter, pattern=antenna.declared_pattern(transmitter.frequency_khz))


@dataclass(frozen=True, kw_only=True)
class TransmitterField:
    """One transmitter's field at the test points, and the share of its allowance that it uses."""

    power_kw: float
    prediction: Prediction
    allowance_dbuv_m: Floats
    radiation_known: bool

    @cached_property
    def field_dbuv_m(self) -> Floats:
        return self.prediction.field_dbuv_m + decibels(self.power_kw)

    @cached_property
    def share_per_kw(self) -> Floats:
        """The share that 1 kW uses. No field uses nothing, even where nothing is allowed."""
        field = self.prediction.field_dbuv_m
        with np.errstate(invalid="ignore", over="ignore"):
            return np.where(np.isneginf(field), 0.0, power_ratio(field - self.allowance_dbuv_m))

    @cached_property
    def share(self) -> Floats:
        return self.share_per_kw * self.power_kw

    @cached_property
    def known(self) -> Bools:
        computed = (self.field_dbuv_m < np.inf) & ~np.isnan(self.share)
        return self.prediction.in_range & computed & self.radiation_known


@dataclass(frozen=True)
class Balance:
    """The proposed transmitter and the rest of its network, summed at each point."""

    own: TransmitterField
    others: Sequence[TransmitterField]

    @cached_property
    def known(self) -> Bools:
        return np.asarray(np.all([each.known for each in (self.own, *self.others)], axis=0))

    @cached_property
    def others_share(self) -> Floats:
        return sum((each.share for each in self.others), np.zeros_like(self.own.share))

    @cached_property
    def field_dbuv_m(self) -> Floats:
        return root_sum_square([each.field_dbuv_m for each in (self.own, *self.others)])

    @cached_property
    def max_power_kw(self) -> Floats:
        """At each point, the proposed station's power at which the shares add up to 1."""
        left = 1 - self.others_share
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            bound = np.where(left > ROUNDING_NOISE, left / self.own.share_per_kw, 0.0)
        silent = (self.own.share_per_kw == 0) & (left >= -ROUNDING_NOISE)
        return np.where(silent, np.inf, bound)

    @cached_property
    def passes(self) -> Bools:
        return self.own.power_kw <= self.max_power_kw * (1 + ROUNDING_NOISE)

    @cached_property
    def margin_db(self) -> Floats:
        margin_db = -decibels(self.own.share + self.others_share)
        return np.where(self.passes, np.maximum(margin_db, 0.0), margin_db) + 0.0

    @cached_property
    def limit_dbuv_m(self) -> Floats:
        """The network's field at which the shares add up to 1."""
        if all(np.array_equal(f.allowance_dbuv_m, self.own.allowance_dbuv_m) for f in self.others):
            return self.own.allowance_dbuv_m
        with np.errstate(invalid="ignore"):
            limit_dbuv_m = self.field_dbuv_m + self.margin_db
        return np.where(np.isnan(limit_dbuv_m), self.own.allowance_dbuv_m, limit_dbuv_m)
