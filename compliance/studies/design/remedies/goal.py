"""What an antenna is designed for: the limits that it must keep, and the towns to serve."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from compliance.model.check.assessment import Inputs
from compliance.model.design.coverage import Wanted
from compliance.model.stations.airtime import times_on_air
from compliance.radio.earth.geodesy import destination, distance_and_azimuth
from compliance.radio.earth.towns import towns_within
from compliance.radio.levels import Floats, decibels
from compliance.rules.allowed_fields import AllowedField
from compliance.studies.design.limits import BUILDING_ERROR_DEG
from compliance.studies.design.reach import plan_for_coverage, reach_of
from compliance.studies.design.remedies.rays import Rays, joined, rays_to
from compliance.studies.design.thresholds import Fixed, threshold_for

Squares = Callable[[Rays], Floats]
"""Gives the squared field of 1 kW on each ray, for each of many antennas along its first axis."""

_STEP_DEG = 2
_AUDIENCE_KM, _MOST_CELLS = 1500, 250
_CELL_DEG, _CELL_SHARE = 12, 0.25
"""Towns within so much of azimuth, and this share of distance, count as one."""
_WORTH_OF_POWER = 0.25
"""A design with twice the power is worth as much as one that serves 2 to this power more people."""


@dataclass(frozen=True, kw_only=True)
class Goal:
    limits: Rays
    """With the error of the axis in them."""
    most_kw: float
    towns: Rays
    """In the order of their points. A share of 1 is the field that a town needs."""
    inhabitants: Floats
    """Of each point."""

    def power_kw(self, at_most: Squares) -> Floats:
        """The power that each antenna may have, if it radiates no more than this."""
        share = self.limits.summed(at_most(self.limits)).max(axis=-1, initial=1 / self.most_kw)
        return np.asarray(1 / share)

    def merit(self, power_kw: Floats, as_designed: Squares) -> Floats:
        """The logarithm of the people served, and a little more for power.

        A town counts by half at the field that it needs, so that the merit has no steps.
        """
        people = np.ones_like(power_kw)
        if self.towns.point.size:
            points, firsts = np.unique(self.towns.point, return_index=True)
            shares = self.towns.summed(as_designed(self.towns)) * power_kw[:, None]
            margin = np.maximum.reduceat(shares, firsts, axis=1) ** 2
            people += (margin / (1 + margin)) @ self.inhabitants[points]
        return np.asarray(np.log(people) + _WORTH_OF_POWER * np.log(power_kw))


def goal_for(inputs: Inputs, limits: Rays, most_kw: float) -> Goal:
    """The goal of the station's antenna under these limits, with up to this power."""
    turns = (-BUILDING_ERROR_DEG, 0, BUILDING_ERROR_DEG)
    towns, inhabitants = _towns_at_home(inputs)
    return Goal(
        limits=joined([limits.turned(turn) for turn in turns]).strictest(_STEP_DEG),
        most_kw=most_kw,
        towns=towns,
        inhabitants=inhabitants,
    )


def _towns_at_home(inputs: Inputs) -> tuple[Rays, Floats]:
    """The rays to groups of towns, once for each time of day, and each group's inhabitants."""
    station = inputs.station
    towns = towns_within(_AUDIENCE_KM, station.position)
    towns = towns.at(towns.symbols == station.administration)
    if not towns.inhabitants.size:
        return joined([]), np.zeros(0)
    distance_km, azimuth_deg = distance_and_azimuth(station.position, towns.points)
    distance_km = np.maximum(distance_km, 2)
    cells = np.log(distance_km) // _CELL_SHARE * 360 + azimuth_deg // _CELL_DEG
    cell = np.unique(cells, return_inverse=True)[1]
    people = np.bincount(cell, towns.inhabitants)
    km, deg = (
        np.bincount(cell, towns.inhabitants * x) / people for x in (distance_km, azimuth_deg)
    )
    largest = np.argsort(-people / km, kind="stable")[:_MOST_CELLS]
    points = destination(station.position, azimuth_deg=deg[largest], distance_km=km[largest])

    parts: list[Rays] = []
    for period in times_on_air(station):
        threshold = threshold_for(inputs, station, period)
        needed = np.full(largest.size, threshold.minimum(station))
        if not isinstance(threshold, Fixed):
            needed = threshold.usable(threshold.minimum(station), threshold.nuisance(points))[0]
        wanted = Wanted(night=period == "night")
        reach = reach_of(station, threshold, plan_for_coverage(inputs), wanted)
        rays = rays_to(
            AllowedField(
                administration=station.administration,
                method=reach.method,
                transmitter=reach.transmitter,
                conditions=replace(reach.conditions, lowest_of_the_night=False),
                points=points,
                field_dbuv_m=decibels(needed),
            )
        )
        parts.append(replace(rays, point=rays.point + len(parts) * largest.size))
    return _by_point(parts), np.tile(people[largest], len(parts))


def _by_point(parts: Sequence[Rays]) -> Rays:
    rays = joined(parts)
    return rays.at(np.argsort(rays.point, kind="stable"))
