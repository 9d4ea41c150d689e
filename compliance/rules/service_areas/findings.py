"""Words the findings of the rules that protect other stations' services."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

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
from compliance.model.plan.rule import StationRule
from compliance.model.stations.station import Key, Station
from compliance.model.wording import counted, khz
from compliance.radio.levels import decibels, power_ratio
from compliance.rules.service_areas.service_points import ServicePoints
from compliance.rules.situation import Situation


@dataclass(frozen=True)
class _TestPoint:
    """One test point of a group, and what the proposal does there."""

    group: ServicePoints
    index: int

    @property
    def station(self) -> Station:
        return self.group.stations[int(self.group.station_index[self.index])]

    @cached_property
    def margin_db(self) -> float:
        return float(self.group.margin_db[self.index])

    @property
    def affected(self) -> bool:
        return self.margin_db < -decibels(1 + ROUNDING_NOISE).item()

    @cached_property
    def trial(self) -> Trial:
        group, index = self.group, self.index
        power_kw = group.situation.after.power_kw * float(power_ratio(min(self.margin_db, 999)))
        service = "Sky-wave service" if group.rule.service == "sky-wave" else "Service"
        return Trial(
            point=f"{service} of {self.station.name}, {khz(self.station.frequency_khz)}",
            period=group.period,
            **group.points.position(index)._asdict(),
            distance_km=group.field.prediction.distance_km[index],
            azimuth_deg=group.field.prediction.azimuth_deg[index],
            field_before_dbuv_m=finite(group.before_dbuv_m[index]),
            field_dbuv_m=finite(group.field.dbuv_m[index]),
            limit_dbuv_m=finite(group.limit_dbuv_m[index]),
            margin_db=finite(self.margin_db),
            max_power_kw=admissible_kw(power_kw),
        )

    @property
    def service(self) -> Service:
        group = self.group
        return Service(
            **{
                key: getattr(self.station, key)
                for key in ("name", "administration", "frequency_khz", "licence", "modulation")
            },
            **{key: value for key, value in self.trial if key in Service.model_fields},
            ratio_db=group.ratio_db[self.index],
            affected=self.affected,
            occasion=group.occasion and group.occasion._asdict(),
            **{"service": group.rule.service}
            | group.details(self.index, float(group.field.dbuv_m[self.index])),
        )


def conclude(
    rule: StationRule,
    situation: Situation,
    groups: Sequence[ServicePoints],
    *,
    breach: Verdict,
    describe: Callable[[Service], str],
    considered: Mapping[str, int] | None = None,
) -> list[Finding]:
    """One finding for each partner, the strictest first.

    `breach` is the verdict where a station is affected, and `describe` words a station's harm.
    Where the groups hold only the stations that matter, `considered` counts each partner's.
    """
    points = (_TestPoint(group, index) for group in groups for index in group.worst_points())
    by_country: dict[str, dict[Key, _TestPoint]] = defaultdict(dict)
    for point in sorted(points, key=lambda point: point.margin_db):
        by_country[point.station.administration].setdefault(point.station.key, point)
    home = situation.after.administration
    own = {} if home in rule.protects else by_country.pop(home, {})
    in_full = situation.footing.lists_all_of
    findings = [
        _finding(
            list(worst.values()),
            breach,
            describe,
            (considered or {}).get(partner, len(worst)),
            lists_all=partner in in_full,
        )
        for partner, worst in by_country.items()
    ]
    if not findings and considered is None:
        findings.append(
            situation.nobody_to_ask(
                rule,
                "No station that the rule protects is served on this or an adjacent channel at "
                "the same time.",
            )
        )
    findings += _out_of_range(rule, situation, groups, set(by_country))
    harmed = [point for point in own.values() if point.affected or home in in_full]
    if harmed and situation.with_own_stations:
        services = tuple(point.service for point in harmed)
        findings.append(OwnServices(**dict(situation.nobody_to_ask(rule, "")), stations=services))
    return findings


def _finding(
    points: list[_TestPoint],
    breach: Verdict,
    describe: Callable[[Service], str],
    considered: int,
    *,
    lists_all: bool,
) -> Finding:
    """One partner's finding, from the worst test point of each station, the worst first."""
    worst, affected = points[0], [point for point in points if point.affected]
    group, station = worst.group, worst.group.situation.after
    situation, method = group.situation, group.situation.plan.method_of(group.rule)
    shown = affected if affected and not situation.brief else [worst]
    services = tuple(point.service for point in (points if lists_all else shown))
    contributions = []
    if not situation.brief:
        path = (
            method,
            situation.transmitter(station),
            group.points.position(worst.index),
            group.conditions,
        )
        contributions.append(
            Contribution(
                station=station.name,
                path=PathField.trace(*path, antenna=station.antenna, power_kw=station.power_kw),
                reference=None,
                allowance_dbuv_m=worst.trial.limit_dbuv_m,
                share=finite(power_ratio(-worst.margin_db)),
            )
        )
    count = f"{len(affected) or 'None'} of {counted(considered, 'station')}"
    partner = country(worst.station.administration)
    return ServiceFinding(
        **situation.cite(group.rule),
        **dict(worst.trial),
        administration=worst.station.administration,
        verdict=breach if affected else "compliant",
        breach=breach,
        reason=f"{count} of {partner} affected. {describe(services[0])}",
        method=method.name,
        elsewhere_kw=None,
        others_share=0,
        contributions=tuple(contributions),
        trials=tuple(point.trial for point in shown),
        stations_considered=considered,
        stations=services,
    )


def _out_of_range(
    rule: StationRule, situation: Situation, groups: Sequence[ServicePoints], partners: set[str]
) -> list[Finding]:
    """An undetermined finding for each partner with a path that the method cannot judge."""
    method = situation.plan.method_of(rule)
    gaps: dict[str, _TestPoint] = {}
    for group in groups:
        unknown = [
            _TestPoint(group, index) for index in np.flatnonzero(~group.field.known).tolist()
        ]
        # Backwards, so that of a partner's points in this group the first is the one that stays.
        gaps |= {point.station.administration: point for point in reversed(unknown)}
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
