"""The field that a station's listeners need at any point: the usable field, or a fixed one.

All fields here are powers in (µV/m)². Where there are two rows, the first holds for a service by
the ground wave, and the second for one by the sky wave.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from compliance.model.check.assessment import Inputs
from compliance.model.plan.audit import Reception
from compliance.model.plan.contour_terms import ProtectedContour
from compliance.model.plan.plan import Plan
from compliance.model.plan.service_terms import ServiceRule, UsableFieldIncrease
from compliance.model.stations.station import Station
from compliance.radio.earth.geodesy import Points, distance_and_azimuth
from compliance.radio.levels import Bools, Floats, power_ratio
from compliance.radio.methods.method import DayOrNight
from compliance.radio.waves import exclusion
from compliance.rules.contours.reception import lowest_contours, receptions_on_contours
from compliance.rules.contours.sums import Interference
from compliance.rules.footing import AS_RECORDED
from compliance.rules.service_areas.interferers import Emitter, interferers
from compliance.rules.service_areas.usable_field import UsableFields, usable_fields_by_channel
from compliance.studies.check.situations import situations
from compliance.studies.plan.receptions import receptions_of, service_rule

DEFAULT_FIELD_DBUV_M = 60
"""What a listener is taken to need where no plan gives a usable field: 1 mV/m."""
_PAIRS_AT_A_TIME = 200_000
_STRONGEST = 4


@dataclass(frozen=True)
class Fixed:
    """One field everywhere, which all waves together must reach. Interference is left out."""

    level_dbuv_m: float

    def minimum(self, station: Station) -> float:
        return float(power_ratio(self.level_dbuv_m))


@dataclass(frozen=True)
class SummedField:
    """The usable field as the sum of the minimum and every interferer, as under Geneva 1975."""

    channel: UsableFields
    """With one wanted station."""

    @property
    def plan(self) -> Plan:
        return self.channel.plan

    @property
    def rule(self) -> ServiceRule:
        return self.channel.rule

    def minimum(self, station: Station) -> float:
        """What the station needs against noise alone."""
        return float(replace(self.channel, wanted=(station,)).minimum_power[0])

    def usable(self, minimum: float, nuisance: Floats) -> Floats:
        return minimum + nuisance

    def nuisance(self, points: Points) -> Floats:
        """The sum of the interferers, each with its protection ratio, in two rows."""
        return np.asarray(self.nuisances(points, left_out=[None])[0])

    def nuisances(self, points: Points, *, left_out: Sequence[Station | None]) -> Floats:
        """Those two rows several times over, each time without one of these interferers."""
        channel = self.channel
        counts = np.array([[s != each for s in channel.stations] for each in left_out])
        shares = counts[:, None] * self._shares
        found = np.zeros((len(left_out), 2, points.latitude.size))
        distance_km = distance_and_azimuth(channel.wanted[0].position, points)[0]
        step = _PAIRS_AT_A_TIME // len(channel.stations) + 1
        for first in range(0, distance_km.size, step):
            part = np.s_[None, first : first + step]
            each = channel.transmitters.around(
                points.at(part),
                distance_km[part],
                channel.weights,
                channel.at_sites[1],
                channel.minimum_power,
            )
            found[..., first : first + step] = shares @ each[0].T
        return found

    @property
    def has_interferers(self) -> bool:
        return bool(self.channel.weights.any())

    def least_nuisance(self, points: Points) -> Floats:
        """A quick lower bound of both rows: the sky waves of the strongest few interferers."""
        channel = self.channel
        which = np.argsort(channel.at_sites[0][0])[-_STRONGEST:]
        sky = channel.transmitters.fields(which[None], points.at(np.s_[None])).sky[0]
        return np.asarray(sky @ (channel.weights[0] * self._shares.min(axis=0))[which])

    @cached_property
    def sky_wave_rule(self) -> ServiceRule:
        """The rule with its ratios for a sky-wave service, if it has any of its own."""
        return self.rule.by_service[-1] if isinstance(self.rule, UsableFieldIncrease) else self.rule

    @cached_property
    def _shares(self) -> Floats:
        """Each interferer's protection ratio over the one for a ground-wave service."""
        usual = self.channel.weights[0].astype(float)
        for_sky = replace(self.channel, rule=self.sky_wave_rule).weights[0]
        return np.array([np.ones_like(usual), for_sky / np.where(usual > 0, usual, 1)])


@dataclass(frozen=True)
class ContourField:
    """The usable field as the nominal one, or the night sum if higher, as under Rio 1981."""

    plan: Plan
    rule: ProtectedContour
    nominal_dbuv_m: float
    channel: Interference
    """With one wanted station."""

    def minimum(self, station: Station) -> float:
        return float(power_ratio(self.nominal_dbuv_m))

    def usable(self, minimum: float, nuisance: Floats) -> Floats:
        return np.maximum(minimum, nuisance)

    def nuisance(self, points: Points) -> Floats:
        """The night sum in two rows. The ground wave takes it only if it is summed at the site."""
        found = np.zeros((2, points.latitude.size))
        if share := self.rule.exclusion_share:
            found[1] = exclusion.usable_uv_m(self.channel.terms_uv_m(0, points), share) ** 2
            if self.rule.summed == "at-site":
                found[0] = exclusion.usable_uv_m(self.channel.at_site_uv_m(0), share) ** 2
        return found

    def least_nuisance(self, points: Points) -> Floats:
        return np.zeros(points.latitude.size)

    @property
    def has_interferers(self) -> bool:
        return bool(self.channel.emitters)


UsableField = SummedField | ContourField
Threshold = Fixed | UsableField


class Listeners:
    """Some points, with the interference at them. That is found only where it matters, and kept."""

    def __init__(self, points: Points, threshold: Threshold) -> None:
        self.points, self.threshold = points, threshold
        self._least = np.full(points.latitude.size, np.nan)
        self._nuisance = np.full((2, points.latitude.size), np.nan)

    def served_by(self, waves: Floats, minimum: float) -> Bools:
        """Whether each point is served by the ground wave alone (first row), and at all."""
        threshold = self.threshold
        if isinstance(threshold, Fixed):
            return np.array([waves[0] >= minimum, waves.sum(axis=0) >= minimum])
        stronger, served = waves.max(axis=0), np.zeros(waves.shape, dtype=bool)
        maybe = stronger >= minimum
        if not threshold.has_interferers:
            return np.array([waves[0] >= minimum, maybe])
        if waves[1].any():
            least = self._kept(self._least, threshold.least_nuisance, maybe)
            maybe[maybe] = stronger[maybe] >= threshold.usable(minimum, least)
        nuisance = self._kept(self._nuisance, threshold.nuisance, maybe)
        served[:, maybe] = waves[:, maybe] >= threshold.usable(minimum, nuisance)
        served[1] |= served[0]
        return served

    def _kept(self, known: Floats, compute: Callable[[Points], Floats], chosen: Bools) -> Floats:
        """The values at the chosen points. Those that are still missing are computed."""
        missing = chosen & np.isnan(np.atleast_2d(known)[0])
        if missing.any():
            known[..., missing] = compute(self.points.at(missing))
        return known[..., chosen]


def threshold_for(inputs: Inputs, station: Station, period: DayOrNight) -> Threshold:
    """The usable field under the first plan that gives the station one; else the default field."""
    for situation in situations(inputs):
        emitters = interferers(situation.recorded, situation.others, period)
        if found := usable_field_of(situation.plan, emitters, station, period):
            return found
    return Fixed(DEFAULT_FIELD_DBUV_M)


def reception_of(threshold: Threshold, period: DayOrNight) -> Reception | None:
    """What an audit says of the station whose usable field this is."""
    if isinstance(threshold, Fixed):
        return None
    if isinstance(threshold, ContourField):
        sums = threshold.channel
        return next(receptions_on_contours(sums.plan, sums.emitters, sums.wanted, period))[1]
    return receptions_of(threshold.channel)[0]


def usable_field_of(
    plan: Plan, emitters: Sequence[Emitter], station: Station, period: DayOrNight
) -> UsableField | None:
    """The station's usable field as an audit takes it, even at a time when it is off the air."""
    rule = service_rule(plan)
    for row in (station, station.model_copy(update={"period": "always", "hours_utc": None})):
        if rule:
            for channel in usable_fields_by_channel(plan, rule, emitters, [row], period):
                return SummedField(channel)
        else:
            for nominal_dbuv_m, own in lowest_contours(plan, [row], period).values():
                sums = Interference.on_channel(plan, own, [row], emitters, AS_RECORDED)
                return ContourField(plan, own, nominal_dbuv_m, sums)
    return None
