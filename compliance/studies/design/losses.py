"""The people whom each affected station serves today, and would not after the change."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from compliance.model.check.assessment import Inputs
from compliance.model.check.finding import Finding, Service, ServiceFinding
from compliance.model.design.coverage import Wanted
from compliance.model.plan.contour_terms import ProtectedContour
from compliance.model.stations.airtime import minutes_of, times_on_air
from compliance.model.stations.station import Station
from compliance.radio.earth.geodesy import Points, Position, apart_km
from compliance.radio.levels import Floats, power_ratio
from compliance.radio.methods.method import DayOrNight
from compliance.rules.contours.nominal_fields import nominals_of
from compliance.rules.service_areas.interferers import Emitter, interferers
from compliance.rules.service_areas.protection_ratios import in_one_network
from compliance.rules.situation import Situation
from compliance.studies.check.judgement import Judgement
from compliance.studies.check.situations import situations
from compliance.studies.design.people import cells_around, waves_in
from compliance.studies.design.reach import reach_of
from compliance.studies.design.thresholds import ContourField, SummedField, usable_field_of


def with_people_lost(inputs: Inputs, judgement: Judgement) -> Judgement:
    """The judgement with `people_lost` on each affected station, wherever that can be told."""
    cases = situations(inputs) if inputs.after else []

    @cache
    def background(place: int, period: DayOrNight) -> list[Emitter]:
        return interferers(cases[place].recorded, cases[place].others, period)

    @cache
    def lost_by(place: int, station: Station, period: DayOrNight) -> int | None:
        return _people_lost(cases[place], background(place, period), station, period)

    def counted(service: Service, plan: str | None = None) -> Service:
        for place, situation in enumerate(cases if service.affected else ()):
            if plan in (None, situation.plan.id) and (station := _row_of(service, situation)):
                lost = lost_by(place, station, service.period)
                if lost is not None:
                    return service.model_copy(update={"people_lost": lost})
        return service

    def with_counts(finding: Finding) -> Finding:
        if not isinstance(finding, ServiceFinding):
            return finding
        stations = tuple(counted(service, finding.plan) for service in finding.stations)
        return finding.model_copy(update={"stations": stations})

    return Judgement(
        tuple(map(with_counts, judgement.findings)), tuple(map(counted, judgement.own_stations))
    )


def _row_of(service: Service, situation: Situation) -> Station | None:
    """Of the rows that fit, the nearest to the worst point, and of those the strongest."""
    recorded = [entry.station for entry in situation.entries if not entry.superseded]
    keys = ("name", "administration", "frequency_khz", "licence")
    rows = [
        row
        for row in (*recorded, *situation.others)
        if all(getattr(row, key) == getattr(service, key) for key in keys)
        and service.period in times_on_air(situation.as_licensed(row))
    ]
    point = Position(service.latitude, service.longitude)
    return min(rows, key=lambda row: (apart_km(row.position, point), -row.power_kw), default=None)


def _people_lost(
    situation: Situation, background: Sequence[Emitter], station: Station, period: DayOrNight
) -> int | None:
    """In its ground-wave service, and in its sky-wave service if the plan protects one."""
    if station.has_unknown_pattern or situation.after.has_unknown_pattern:
        return None
    before, after = (
        state if state and period in times_on_air(state) else None
        for state in (situation.given_up, situation.after)
    )
    emitters = [*background, *_as_emitters(period, before, after)]
    usable = usable_field_of(situation.plan, emitters, station, period)
    if usable is None or (
        isinstance(usable, ContourField) and not _rules(situation, station, period)
    ):
        return None
    by_sky_wave = (
        station.sky_wave_service
        if isinstance(usable, SummedField)
        else usable.rule.sky_wave_contour
    )
    reach = reach_of(station, usable, situation.plan, Wanted(night=period == "night"))
    if not by_sky_wave:
        reach = replace(reach, conditions=replace(reach.conditions, period="day"))
    minimum = usable.minimum(station)
    within_km = max(reach.farthest_km(wave, minimum) for wave in ("ground-wave", "sky-wave"))
    cells = cells_around(station.position, within_km)
    waves = waves_in(cells, reach, minimum)
    heard = waves.max(axis=0, initial=0) >= minimum
    if not heard.any():
        return 0
    points = cells.points.at(heard)
    if isinstance(usable, SummedField):
        then, now = minimum + usable.nuisances(points, left_out=(after, before))
    else:
        then, now = (
            _needed_on_contours(situation, background, station, period, state, points)
            for state in (before, after)
        )
    lost = np.zeros_like(heard)
    lost[heard] = (waves[:, heard] >= then).any(axis=0) & (waves[:, heard] < now).all(axis=0)
    return int(cells.towns.inhabitants[lost[cells.of_town]].sum())


def _as_emitters(period: DayOrNight, *states: Station | None) -> list[Emitter]:
    return [Emitter((s,), minutes_of([s], period)) for s in dict.fromkeys(states) if s]


def _rules(
    situation: Situation, station: Station, period: DayOrNight, state: Station | None = None
) -> list[ProtectedContour]:
    """Those that protect the station's contours from that state, by default the proposed one."""
    plan, state = situation.plan, state or situation.after
    return [
        rule
        for rule in plan.rules
        if isinstance(rule, ProtectedContour)
        and rule.reaches(abs(state.frequency_khz - station.frequency_khz))
        and period in rule.served_periods(station)
        and nominals_of(plan, rule, [station], period, state.administration)
    ]


def _needed_on_contours(
    situation: Situation,
    background: Sequence[Emitter],
    station: Station,
    period: DayOrNight,
    state: Station | None,
    points: Points,
) -> Floats:
    """The usable field with that state on the air, or its own signal with the ratio, if higher."""
    plan = situation.plan
    usable = usable_field_of(plan, [*background, *_as_emitters(period, state)], station, period)
    assert usable is not None
    needed = usable.usable(usable.minimum(station), usable.nuisance(points))
    if state is None:
        return needed
    for rule in _rules(situation, station, period, state):
        if rule.summed == "at-site":
            continue
        conditions = replace(
            situation.conditions(rule, state, period, towards=station),
            only=rule.against,
            time_percent=plan.time_percent_among(rule, state.administration, plan.area_of(station)),
        )
        field = plan.method_of(rule).predict(situation.transmitter(state), points, conditions)
        apart_khz = abs(state.frequency_khz - station.frequency_khz)
        ratio_db = rule.ratio_db(apart_khz, synchronised=in_one_network(state, station))
        needed = np.maximum(needed, state.power_kw * power_ratio(field.field_dbuv_m + ratio_db))
    return needed
