"""Finds where and when a network comes closest to its allowance in each partner country."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from compliance.model.administrations import country
from compliance.model.finding import (
    ROUNDING_NOISE,
    Contribution,
    FieldFinding,
    Finding,
    Trial,
    admissible_kw,
)
from compliance.model.path import PathField, finite
from compliance.model.station import Station
from compliance.model.terms import FieldRule, Scope
from compliance.model.wording import khz, site
from compliance.radio.geodesy import Points, Position
from compliance.radio.levels import Floats, root_sum_square
from compliance.radio.methods import METHODS
from compliance.radio.propagation import Conditions, DayOrNight, Method
from compliance.rules.points import protected_points
from compliance.rules.shares import Allowance, Balance, Load
from compliance.rules.situation import Situation


def protect(
    rule: FieldRule, situation: Situation, scope: Scope, allowance: Allowance
) -> list[Finding]:
    """One finding for each partner."""
    periods = rule.periods_for(situation.after)
    partners = [
        [_Survey(rule, situation, scope, allowance, partner, period) for period in periods]
        for partner in rule.protects
        if partner != situation.after.administration
    ]
    nights = [survey for surveys in partners for survey in surveys if survey.period == "night"]
    night_kw = min((survey.max_power_kw for survey in nights), default=np.inf)
    return [finding for surveys in partners for finding in _conclude(surveys, night_kw)]


def _conclude(surveys: "list[_Survey]", night_kw: float) -> list[Finding]:
    """A point beyond the method's range leaves the partner undetermined, unless another fails."""
    gaps = [
        survey.gap(int(np.argmin(survey.balance.known)))
        for survey in surveys
        if not survey.balance.known.all()
    ]
    judged = [survey for survey in surveys if survey.balance.known.any()]
    if gaps and all(survey.passes for survey in judged):
        return gaps[:1]
    # Far away the day's field is minute, yet its ratio to a reference can be the tighter one.
    # The night is shown unless the day decides something: the verdict, or the rule's maximum.
    shown, day = judged[0], judged[-1]
    if (shown.passes and not day.passes) or day.max_power_kw < night_kw * (
        1 - ROUNDING_NOISE / 100
    ):
        shown = day
    trials = tuple(s.trial(int(index)) for s in judged for index in np.flatnonzero(s.balance.known))
    return [shown.finding(trials, min(survey.max_power_kw for survey in judged)), *gaps[:1]]


@dataclass(frozen=True)
class _Survey:
    """One rule, for one partner, at one time of day."""

    rule: FieldRule
    situation: Situation
    scope: Scope
    allowance: Allowance
    partner: str
    period: DayOrNight

    @cached_property
    def method(self) -> Method:
        return METHODS[self.rule.method or self.situation.plan.method or ""]

    @cached_property
    def conditions(self) -> Conditions:
        return Conditions(period=self.period, ground=self.situation.plan.ground)

    @cached_property
    def network(self) -> list[Station]:
        return [self.situation.after, *self.situation.fellows(self.scope, self.period)]

    @cached_property
    def places(self) -> list[tuple[str, Position]]:
        return protected_points(self.rule, self.situation, self.partner, self.network)

    @cached_property
    def balance(self) -> Balance:
        own, *fellows = (self._load(station) for station in self.network)
        return Balance(own, fellows)

    @cached_property
    def strictest(self) -> int:
        """The known point that allows the least power, and of those has the least margin."""
        balance = self.balance
        return int(np.lexsort((balance.margin_db, balance.max_power_kw, ~balance.known))[0])

    @property
    def max_power_kw(self) -> float:
        return float(self.balance.max_power_kw.min(where=self.balance.known, initial=np.inf))

    @property
    def passes(self) -> bool:
        return bool(self.balance.passes.all(where=self.balance.known))

    @cached_property
    def field_before_dbuv_m(self) -> Floats:
        before = self.situation.before
        loads = list(self.balance.fellows)
        if before and self.situation.in_network(before, self.period):
            loads.append(self._load(before))
        fields = [np.where(load.known, load.field_dbuv_m, np.nan) for load in loads]
        return root_sum_square([np.full(len(self.places), -np.inf), *fields])

    def _load(self, station: Station) -> Load:
        points = Points.of(*(position for _, position in self.places))
        path = (self.situation.transmitter(station), points, self.conditions)
        return Load(
            power_kw=station.power_kw,
            prediction=self.method.predict(*path),
            allowance_dbuv_m=self.allowance.levels(self.method, *path),
            radiation_known=station.radiation_known,
        )

    def _loads(self) -> list[tuple[Station, Load]]:
        return list(zip(self.network, (self.balance.own, *self.balance.fellows), strict=True))

    def trial(self, index: int) -> Trial:
        name, position = self.places[index]
        balance = self.balance
        return Trial(
            point=name,
            period=self.period,
            latitude=position.latitude,
            longitude=position.longitude,
            distance_km=balance.own.prediction.distance_km[index],
            azimuth_deg=balance.own.prediction.azimuth_deg[index],
            field_before_dbuv_m=finite(self.field_before_dbuv_m[index]),
            field_dbuv_m=finite(balance.field_dbuv_m[index]),
            limit_dbuv_m=finite(balance.limit_dbuv_m[index]),
            margin_db=finite(balance.margin_db[index]),
            max_power_kw=admissible_kw(balance.max_power_kw[index]),
        )

    def finding(self, trials: tuple[Trial, ...], least_kw: float) -> FieldFinding:
        index, passes = self.strictest, self.passes
        trial = self.trial(index)
        where = f"in {country(self.partner)} by {self.period}"
        if trial.field_dbuv_m is None:
            reason = f"The method predicts no field {where}."
        elif trial.margin_db is None:
            reason = f"No field at all is allowed {where}."
        else:
            side = "within" if passes else "over"
            size = f"{abs(trial.margin_db):.2f}"
            if size == "0.00" and not passes:
                size = "less than 0.01"
            reason = f"The field {where} is {size} dB {side} the limit."
        lower = admissible_kw(least_kw) != trial.max_power_kw
        return FieldFinding(
            **self.situation.cite(self.rule),
            **dict(trial) | {"max_power_kw": admissible_kw(least_kw)},
            other_period_kw=least_kw if lower else None,
            administration=self.partner,
            verdict="compliant" if passes else "non-compliant",
            reason=reason,
            method=self.method.name,
            others_share=finite(self.balance.others_share[index]),
            contributions=tuple(self._contribution(*pair, index) for pair in self._loads()),
            trials=trials,
        )

    def _contribution(self, station: Station, load: Load, index: int) -> Contribution:
        transmitter = self.situation.transmitter(station)
        path = (self.method, transmitter, self.places[index][1], self.conditions)
        return Contribution(
            station=station.name,
            path=PathField.trace(*path, antenna=station.antenna, power_kw=station.power_kw),
            reference=self.allowance.trace(*path),
            allowance_dbuv_m=finite(load.allowance_dbuv_m[index]),
            share=finite(load.share[index]),
        )

    def gap(self, index: int) -> Finding:
        station, load = next(pair for pair in self._loads() if not pair[1].known[index])
        if not station.radiation_known:
            reason = f"The field of {station.name} cannot be computed, as its radiation is unknown."
        else:
            reason = (
                f"The path from {station.name} to {country(self.partner)} at "
                f"{site(*self.places[index][1])} ({load.prediction.distance_km[index]:,.1f} km, "
                f"{khz(station.frequency_khz)}) is outside the range of {self.method.name}: "
                f"{self.method.range}."
            )
        return Finding(
            **self.situation.cite(self.rule),
            administration=self.partner,
            verdict="undetermined",
            max_power_kw=None,
            reason=reason,
        )
