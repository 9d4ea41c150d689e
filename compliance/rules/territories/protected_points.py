"""The test points in a partner's territory, and the network's field there."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from compliance.model.antenna.beams import Dish
from compliance.model.plan.rule import Scope
from compliance.model.plan.terms import FieldRule
from compliance.model.stations.schedule import shared_spans
from compliance.model.stations.station import Station
from compliance.radio.earth.geodesy import Points, Position, destination
from compliance.radio.earth.search import first_points, lowest_point
from compliance.radio.earth.territories import Territory
from compliance.radio.levels import Floats, decibels
from compliance.radio.methods.method import Conditions, DayOrNight, Method
from compliance.rules.allowed_fields import AllowedField
from compliance.rules.situation import Situation
from compliance.rules.territories.allowances import Allowance, Balance, TransmitterField

NEAREST = "Nearest point to"


class TestPoint(NamedTuple):
    name: str
    position: Position


class Search(NamedTuple):
    """What the search of a whole territory has found."""

    worst: list[TestPoint]
    """The point of least margin and, for a network, that of least power."""
    beyond: Points
    """The first points of the search that are outside the method's range."""


def points_of_partners(
    rule: FieldRule, situation: Situation, scope: Scope, allowance: Allowance
) -> "list[PartnerPoints]":
    """The rule's test points, apart for each partner and time of day."""
    return [
        PartnerPoints(rule, situation, scope, allowance, partner, period)
        for partner in rule.protects
        if partner != situation.after.administration
        for period in rule.periods_for(situation.after)
    ]


@dataclass(frozen=True)
class PartnerPoints:
    """One partner's territory under one rule at one time of day, with its test points."""

    rule: FieldRule
    situation: Situation
    scope: Scope
    allowance: Allowance
    partner: str
    period: DayOrNight
    rough: bool = False
    """For many points at short wave: only the full hours are tried."""

    @cached_property
    def method(self) -> Method:
        return self.situation.plan.method_of(self.rule)

    @cached_property
    def network(self) -> list[Station]:
        """The stations whose fields are summed, the proposed one first."""
        return [self.situation.after, *self.situation.rest_of_network(self.scope, self.period)]

    @cached_property
    def origins(self) -> tuple[Position, ...]:
        return tuple(dict.fromkeys(station.position for station in self.network))

    @cached_property
    def area(self) -> Territory:
        return self.situation.plan.territory_of(self.partner)

    def wants(self, at: str) -> bool:
        """Whether the rule, the user or a doubt asks for this kind of test point."""
        return at in (self.rule.at, self.situation.at, self.situation.footing.at)

    @cached_property
    def search(self) -> Search:
        # Alone, a station has its worst point in the same point whatever its constant.
        integrated = self.situation.footing.integrated_constants and len(self.network) > 1
        footing = replace(self.situation.footing, at=None, integrated_constants=integrated)
        situation = replace(self.situation, at=None, before=None, footing=footing, brief=True)
        return _search(replace(self, situation=situation, rough=True))

    @cached_property
    def test_points(self) -> list[TestPoint]:
        """The rule's own test points, and any that the user or a doubt adds."""
        found = []
        if self.wants("named-points"):
            named = self.situation.plan.points_in(self.partner)
            found += [TestPoint(p.name, Position(p.latitude, p.longitude)) for p in named]
        if self.wants("nearest-point") or self.wants("whole-territory"):
            found += [
                TestPoint(f"{NEAREST} {s.name}", _nearest(self.area, s.position))
                for s in self.network
            ]
        if self.wants("whole-territory"):
            found += [*self._in_the_beam(), *self.search.worst]
            if self.search.beyond.latitude.size:
                found.append(TestPoint("Beyond the method's range", self.search.beyond.position(0)))
        return found

    def _in_the_beam(self) -> list[TestPoint]:
        """Where a dish's axis meets the territory, as its beam can slip through the search."""
        station = self.situation.after
        if not isinstance(station.antenna, Dish):
            return []
        axis = destination(
            station.position,
            azimuth_deg=station.antenna.axis_azimuth_deg,
            distance_km=np.geomspace(1, 1000, 7000),
        )
        return [
            TestPoint("On the beam's axis", axis.position(n))
            for n in np.flatnonzero(self.area.contains(axis))[:1]
        ]

    @cached_property
    def points(self) -> Points:
        return Points.of(*(point.position for point in self.test_points))

    @cached_property
    def balance(self) -> Balance:
        return self.balance_at(self.points)

    def balance_at(self, points: Points) -> Balance:
        """The network's fields at these points, set against their allowances."""
        own, *others = (self.field_of(station, points) for station in self.network)
        return Balance(own, others)

    def conditions(self, station: Station) -> Conditions:
        conditions = self.situation.conditions(self.rule, station, self.period)
        conditions = replace(conditions, to_the_minute=not self.rough)
        proposed = self.situation.after
        if self.method.band != "hf" or station is proposed:
            return conditions
        # Another station counts at the proposal's times, be it day or night at its own site.
        conditions = replace(conditions, spans=shared_spans(station.schedule, proposed.schedule))
        if station.period != "always":
            return replace(conditions, period=station.period)
        if station.hours_utc or proposed.hours_utc:
            return replace(conditions, any_period=True)
        return replace(conditions, period_at=proposed.position)

    def field_of(self, station: Station, points: Points) -> TransmitterField:
        path = (self.situation.transmitter(station), points, self.conditions(station))
        return TransmitterField(
            power_kw=station.power_kw,
            prediction=self.method.predict(*path),
            allowance_dbuv_m=self.allowance.levels(self.method, *path),
            radiation_known=station.radiation_known,
        )

    def allowed_field(self, *, thorough: bool) -> AllowedField:
        """The field that the rest of the network leaves to the proposal at each test point.

        If `thorough`, points are added all over a territory that is protected as a whole.
        """
        points, balance, rough = self.points, self.balance, replace(self, rough=True)
        if thorough and self.wants("whole-territory"):
            points = Points.joined(points, first_points(self.area, self.origins))
            balance = rough.balance_at(points)
        left = np.maximum(1 - balance.others_share, 0)
        return AllowedField(
            administration=self.partner,
            method=self.method,
            transmitter=self.situation.transmitter(self.situation.after),
            conditions=rough.conditions(self.situation.after),
            points=points,
            field_dbuv_m=balance.own.allowance_dbuv_m + decibels(left),
        ).at(balance.known)


@lru_cache(maxsize=4096)
def _nearest(area: Territory, origin: Position) -> Position:
    return area.nearest_point(origin)


@lru_cache(maxsize=64)
def _search(territory: PartnerPoints) -> Search:
    """The worst points of the whole territory, and those that are out of range."""
    points = first_points(territory.area, territory.origins)
    first = territory.balance_at(points)

    def lowest(measure_db: Callable[[Balance], Floats]) -> Position:
        def value(balance: Balance) -> Floats:
            # Rounded, so that where all points are alike the nearest is reported.
            return np.where(balance.known, np.round(measure_db(balance), 9), np.inf)

        return lowest_point(
            territory.area,
            territory.origins,
            value(first),
            lambda at: value(territory.balance_at(at)),
        )

    worst = [TestPoint("Least margin of the territory", lowest(lambda balance: balance.margin_db))]
    if first.others:
        position = lowest(lambda balance: decibels(balance.max_power_kw))
        worst.append(TestPoint("Least power of the territory", position))
    beyond = np.flatnonzero(~first.known)
    return Search(worst, points.at(beyond[np.argsort(first.own.prediction.distance_km[beyond])]))
