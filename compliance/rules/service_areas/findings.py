"""Words the findings of the rules that protect other stations' services."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from compliance.model.administrations import country
from compliance.model.check.finding import (
    ROUNDING_NOISE,
    Contribution,
    Finding,
    OwnServices,
    Service,
    ServiceFinding,
    Trial,
    Verdict,
    admissible_kw,
)
from compliance.model.check.path import PathField, finite
from compliance.model.plan.terms import ServiceRule
from compliance.model.stations.station import Key, Station
from compliance.model.wording import counted, khz
from compliance.radio.earth.geodesy import Points
from compliance.radio.earth.sun import Occasion
from compliance.radio.levels import Bools, Floats, decibels, power_ratio
from compliance.radio.methods.method import Conditions, DayOrNight, Prediction, Transmitter
from compliance.rules.allowed_fields import AllowedField
from compliance.rules.situation import Situation


@dataclass(frozen=True, kw_only=True)
class Field:
    """One station's field at some points."""

    prediction: Prediction
    dbuv_m: Floats
    known: Bools


def field_of(
    rule: ServiceRule,
    situation: Situation,
    station: Station,
    points: Points,
    conditions: Conditions,
    transmitter: Transmitter | None = None,
) -> Field:
    transmitter = transmitter or situation.transmitter(station)
    found = situation.plan.method_of(rule).predict(transmitter, points, conditions)
    beyond = found.distance_km > rule.within_km
    level = np.where(beyond, -np.inf, found.field_dbuv_m + decibels(station.power_kw))
    return Field(prediction=found, dbuv_m=level, known=(found.in_range | beyond) & ~np.isnan(level))


@dataclass(frozen=True, kw_only=True)
class ServicePoints:
    """Some stations' protected points at one time of day, and the field allowed at each."""

    rule: ServiceRule
    situation: Situation
    period: DayOrNight
    stations: Sequence[Station]
    owner: NDArray[np.intp]
    """For each point, its station."""
    points: Points
    conditions: Conditions
    field: Field
    """The proposed station's."""
    ratio_db: Floats
    limit_dbuv_m: Floats
    before_dbuv_m: Floats
    details: Callable[[int, float], dict[str, Any]]
    """The kind's own keys of a `Service`, for a point and the proposed field there."""
    occasion: Occasion | None = None
    """At HF, the month, hour and sunspot number for which the limits hold."""

    @cached_property
    def margin_db(self) -> Floats:
        return np.where(self.field.known, self.limit_dbuv_m - self.field.dbuv_m, np.inf)

    def worst_points(self) -> list[int]:
        """One for each station."""
        order = np.lexsort((self.margin_db, self.owner))
        return [int(index) for index in order[np.unique(self.owner[order], return_index=True)[1]]]


@dataclass(frozen=True)
class _Point:
    point_set: ServicePoints
    index: int

    @property
    def station(self) -> Station:
        return self.point_set.stations[int(self.point_set.owner[self.index])]

    @cached_property
    def margin_db(self) -> float:
        return float(self.point_set.margin_db[self.index])

    @property
    def affected(self) -> bool:
        return self.margin_db < -decibels(1 + ROUNDING_NOISE).item()

    @cached_property
    def trial(self) -> Trial:
        point_set, index = self.point_set, self.index
        power_kw = point_set.situation.after.power_kw * float(power_ratio(min(self.margin_db, 999)))
        return Trial(
            point=f"Service of {self.station.name}, {khz(self.station.frequency_khz)}",
            period=point_set.period,
            **point_set.points.position(index)._asdict(),
            distance_km=point_set.field.prediction.distance_km[index],
            azimuth_deg=point_set.field.prediction.azimuth_deg[index],
            field_before_dbuv_m=finite(point_set.before_dbuv_m[index]),
            field_dbuv_m=finite(point_set.field.dbuv_m[index]),
            limit_dbuv_m=point_set.limit_dbuv_m[index],
            margin_db=finite(self.margin_db),
            max_power_kw=admissible_kw(power_kw),
        )

    @property
    def service(self) -> Service:
        point_set = self.point_set
        return Service(
            **{
                key: getattr(self.station, key)
                for key in ("name", "administration", "frequency_khz", "licence")
            },
            **{key: value for key, value in self.trial if key in Service.model_fields},
            ratio_db=point_set.ratio_db[self.index],
            affected=self.affected,
            occasion=point_set.occasion and point_set.occasion._asdict(),
            **point_set.details(self.index, float(point_set.field.dbuv_m[self.index])),
        )


def is_protected(rule: ServiceRule, situation: Situation, station: Station) -> bool:
    """The administration's own always are, so that it learns of its own losses."""
    after = situation.after
    hourly = situation.plan.method_of(rule).band == "hf"  # one's day may be the other's night
    return (
        abs(station.frequency_khz - after.frequency_khz) < rule.widest_khz
        and station.administration
        in (after.administration, *(rule.protects or [station.administration]))
        and (hourly or not set(rule.periods_for(after)).isdisjoint(rule.shared_periods(station)))
        and situation.plan.governs(station)
    )


def conclude(
    rule: ServiceRule,
    situation: Situation,
    point_sets: Sequence[ServicePoints],
    *,
    breach: Verdict,
    told: Callable[[Service], str],
) -> list[Finding]:
    """One finding for each administration, the strictest first. `told` words a station's harm."""
    points = (
        _Point(point_set, index) for point_set in point_sets for index in point_set.worst_points()
    )
    by_country: dict[str, dict[Key, _Point]] = defaultdict(dict)
    for point in sorted(points, key=lambda point: point.margin_db):
        by_country[point.station.administration].setdefault(point.station.key, point)
    home = situation.after.administration
    own = {} if home in rule.protects else by_country.pop(home, {})
    findings = [_finding(list(worst.values()), breach, told) for worst in by_country.values()]
    if not findings:
        findings.append(
            situation.nobody_to_ask(
                rule,
                "No station that the rule protects is served on this or an adjacent channel at "
                "the same time.",
            )
        )
    findings += _gaps(rule, situation, point_sets, set(by_country))
    if not situation.brief and (
        harmed := [point.service for point in own.values() if point.affected]
    ):
        findings.append(
            OwnServices(**dict(situation.nobody_to_ask(rule, "")), stations=tuple(harmed))
        )
    return findings


def _finding(points: list[_Point], breach: Verdict, told: Callable[[Service], str]) -> Finding:
    worst, affected = points[0], [point for point in points if point.affected]
    point_set, station = worst.point_set, worst.point_set.situation.after
    situation, method = point_set.situation, point_set.situation.plan.method_of(point_set.rule)
    shown = affected if affected and not situation.brief else [worst]
    services = tuple(point.service for point in shown)
    contributions = []
    if not situation.brief:
        path = (
            method,
            situation.transmitter(station),
            point_set.points.position(worst.index),
            point_set.conditions,
        )
        contributions.append(
            Contribution(
                station=station.name,
                path=PathField.trace(*path, antenna=station.antenna, power_kw=station.power_kw),
                reference=None,
                allowance_dbuv_m=worst.trial.limit_dbuv_m,
                share=float(power_ratio(-worst.margin_db)),
            )
        )
    count = f"{len(affected) or 'None'} of {counted(len(points), 'station')}"
    return ServiceFinding(
        **situation.cite(point_set.rule),
        **dict(worst.trial),
        administration=worst.station.administration,
        verdict=breach if affected else "compliant",
        breach=breach,
        reason=f"{count} of {country(worst.station.administration)} affected. {told(services[0])}",
        method=method.name,
        elsewhere_kw=None,
        others_share=0,
        contributions=tuple(contributions),
        trials=tuple(point.trial for point in shown),
        stations_considered=len(points),
        stations=services,
    )


def _gaps(
    rule: ServiceRule, situation: Situation, point_sets: Sequence[ServicePoints], partners: set[str]
) -> list[Finding]:
    """For each partner, the first path that the method cannot judge."""
    method, gaps = situation.plan.method_of(rule), {}
    for point_set in point_sets:
        for index in np.flatnonzero(~point_set.field.known)[::-1]:
            gaps[point_set.stations[point_set.owner[index]].administration] = _Point(
                point_set, int(index)
            )
    return [
        Finding(
            **situation.cite(rule),
            administration=partner,
            verdict="undetermined",
            max_power_kw=None,
            reason=(
                f"The path to the service area of {point.station} ({point.trial.distance_km:,.1f} "
                f"km) is outside the range of {method.name}: {method.range}."
            ),
        )
        for partner, point in gaps.items()
        if partner in partners
    ]


def allowed_fields_of(point_sets: Sequence[ServicePoints]) -> list[AllowedField]:
    found = []
    for point_set in point_sets:
        rule, situation, station = point_set.rule, point_set.situation, point_set.situation.after
        symbols = np.array([s.administration for s in point_set.stations])[point_set.owner]
        counts = point_set.field.known & (point_set.field.prediction.distance_km <= rule.within_km)
        found += [
            AllowedField(
                administration=symbol,
                method=situation.plan.method_of(rule),
                transmitter=situation.transmitter(station),
                conditions=point_set.conditions,
                points=point_set.points,
                field_dbuv_m=point_set.limit_dbuv_m,
            ).at(counts & (symbols == symbol))
            for symbol in dict.fromkeys(symbols.tolist())
            if symbol != station.administration or symbol in rule.protects
        ]
    return found
