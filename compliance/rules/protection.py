"""Finds where and when a network comes closest to its allowance in each partner country."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from compliance.model.administrations import country
from compliance.model.finding import Contribution, FieldFinding, Finding, Trial, admissible_kw
from compliance.model.path import PathField, finite
from compliance.model.station import Station
from compliance.model.terms import FieldRule, Scope
from compliance.model.wording import khz, site
from compliance.radio.geodesy import Points, Position
from compliance.radio.levels import Floats, decibels, root_sum_square
from compliance.radio.methods import METHODS
from compliance.radio.propagation import Conditions, DayOrNight, Method
from compliance.rules.points import protected_points
from compliance.rules.shares import Allowance, Balance, Load
from compliance.rules.situation import Situation


def protect(
    rule: FieldRule, situation: Situation, scope: Scope, allowance: Allowance
) -> list[Finding]:
    """One finding for each partner."""
    findings: list[Finding] = []
    for partner in rule.protects:
        if partner != situation.after.administration:
            surveys = [
                _Survey(rule, situation, scope, allowance, partner, period)
                for period in rule.periods_for(situation.after)
            ]
            findings += _conclude(surveys)
    return findings


def _conclude(surveys: "list[_Survey]") -> list[Finding]:
    """A point beyond the method's range leaves the partner undetermined, unless another fails."""
    places = [(survey, index) for survey in surveys for index in range(len(survey.places))]
    known = [(survey, index) for survey, index in places if survey.balance.known[index]]
    gaps = [survey.gap(index) for survey, index in places if not survey.balance.known[index]]
    if not known:
        return gaps[:1]

    def strictness(place: tuple[_Survey, int]) -> tuple[float, float]:
        # Rounded, so that of equal places the first is reported: the night, and the plan's point.
        balance, index = place[0].balance, place[1]
        return round(float(decibels(balance.max_power_kw[index])), 10), balance.margin_db[
            index
        ].round(10)

    survey, index = min(known, key=strictness)
    passes = all(survey.balance.passes[index] for survey, index in known)
    if gaps and passes:
        return gaps[:1]
    trials = tuple(survey.trial(index) for survey, index in known)
    return [survey.finding(index, trials, passes=passes), *gaps[:1]]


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

    def finding(self, index: int, trials: tuple[Trial, ...], *, passes: bool) -> FieldFinding:
        trial = self.trial(index)
        where = f"in {country(self.partner)} by {self.period}"
        if trial.field_dbuv_m is None:
            reason = f"The method predicts no field {where}."
        elif trial.margin_db is None:
            reason = f"No field at all is allowed {where}."
        else:
            side = "within" if passes else "over"
            reason = f"The field {where} is {abs(trial.margin_db):.2f} dB {side} the limit."
        return FieldFinding(
            **self.situation.cite(self.rule),
            **dict(trial),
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
        return Finding(
            **self.situation.cite(self.rule),
            administration=self.partner,
            verdict="undetermined",
            max_power_kw=None,
            reason=(
                f"The path from {station.name} to {country(self.partner)} at "
                f"{site(*self.places[index][1])} ({load.prediction.distance_km[index]:,.1f} km, "
                f"{khz(station.frequency_khz)}) is outside the range of {self.method.name}: "
                f"{self.method.range}."
            ),
        )
