"""The test points of protected service areas, and the proposed station's field there."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from compliance.model.plan.rule import StationRule
from compliance.model.stations.station import Station
from compliance.radio.earth.geodesy import Points
from compliance.radio.earth.sun import Occasion
from compliance.radio.levels import Bools, Floats, decibels
from compliance.radio.methods.method import Conditions, DayOrNight, Prediction, Transmitter
from compliance.rules.allowed_fields import AllowedField
from compliance.rules.situation import Situation


@dataclass(frozen=True, kw_only=True)
class StationField:
    """One station's field at some points, and where the method can tell it."""

    prediction: Prediction
    dbuv_m: Floats
    known: Bools


def margin_db(field: StationField, limit_dbuv_m: Floats) -> Floats:
    """Infinite where there is no field, or none is known."""
    heard = field.known & (field.dbuv_m > -np.inf)
    return np.asarray(
        np.subtract(limit_dbuv_m, field.dbuv_m, out=np.full(heard.shape, np.inf), where=heard)
    )


def field_of(
    rule: StationRule,
    situation: Situation,
    station: Station,
    points: Points,
    conditions: Conditions,
    transmitter: Transmitter | None = None,
) -> StationField:
    """The station's field at its own power. Beyond the rule's `within_km` it has none."""
    transmitter = transmitter or situation.transmitter(station)
    found = situation.plan.method_of(rule).predict(transmitter, points, conditions)
    beyond = found.distance_km > rule.within_km
    level = np.where(beyond, -np.inf, found.field_dbuv_m + decibels(station.power_kw))
    return StationField(
        prediction=found, dbuv_m=level, known=(found.in_range | beyond) & ~np.isnan(level)
    )


@dataclass(frozen=True, kw_only=True)
class ServicePoints:
    """A group of test points: those of some protected stations at one time of day."""

    rule: StationRule
    situation: Situation
    period: DayOrNight
    stations: Sequence[Station]
    station_index: NDArray[np.intp]
    """For each point, the place of its station in `stations`."""
    points: Points
    conditions: Conditions
    field: StationField
    """The proposed station's field at the points."""
    ratio_db: Floats
    """The protection ratio against the proposed station."""
    limit_dbuv_m: Floats
    """The highest field that the proposed station may give."""
    before_dbuv_m: Floats
    """The field that it gives before the change."""
    details: Callable[[int, float], dict[str, Any]]
    """The kind's own keys of a `Service`, for a point and the proposed field there."""
    occasion: Occasion | None = None
    """At HF, the month, hour and sunspot number for which the limits hold."""

    @cached_property
    def margin_db(self) -> Floats:
        """Limit less field at each test point; infinite where the field is not known."""
        return margin_db(self.field, self.limit_dbuv_m)

    def worst_points(self) -> list[int]:
        """The index of each station's test point with the least margin."""
        order = np.lexsort((self.margin_db, self.station_index))
        return [
            int(index)
            for index in order[np.unique(self.station_index[order], return_index=True)[1]]
        ]


def allowed_fields_of(groups: Sequence[ServicePoints]) -> list[AllowedField]:
    """The limits at the test points that can bind the proposal, apart for each partner."""
    found = []
    for group in groups:
        rule, situation, station = group.rule, group.situation, group.situation.after
        symbols = np.array([s.administration for s in group.stations])[group.station_index]
        counts = group.field.known & (group.field.prediction.distance_km <= rule.within_km)
        found += [
            AllowedField(
                administration=symbol,
                method=situation.plan.method_of(rule),
                transmitter=situation.transmitter(station),
                conditions=group.conditions,
                points=group.points,
                field_dbuv_m=group.limit_dbuv_m,
            ).at(counts & (symbols == symbol))
            for symbol in dict.fromkeys(symbols.tolist())
            if symbol != station.administration or symbol in rule.protects
        ]
    return found
