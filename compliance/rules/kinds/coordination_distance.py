"""`coordination-distance`: a partner must agree if its land is closer than the e.m.r.p. allows."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from compliance.model.administrations import country
from compliance.model.check.finding import ROUNDING_NOISE, DistanceFinding, Finding, admissible_kw
from compliance.model.plan.rule import PredictingRule
from compliance.model.plan.terms import CoordinationDistance, PowerCap
from compliance.model.stations.station import same_site
from compliance.model.wording import kw
from compliance.radio.earth.geodesy import Points, Position, distance_and_azimuth
from compliance.radio.earth.surface import EDGES, Surface
from compliance.radio.earth.territories import Territory, territories_near
from compliance.radio.levels import Floats, power_ratio
from compliance.radio.waves.smooth_earth import LONGEST_KM
from compliance.rules.antenna_readings import emrp_per_kw
from compliance.rules.footing import SHORT_MOVE_KM
from compliance.rules.situation import RAISES_NOTHING, Situation


def judge(rule: CoordinationDistance, situation: Situation) -> list[Finding]:
    # The tolerance for a move belongs to the procedure for the other channels (3.2.9).
    station, situation = situation.after, replace(situation, tolerates_moves=False)
    farthest_km = max(max(row.land_km, row.sea_km or 0) for row in rule.distances)
    exempt = situation.verdict_only and situation.raises_nothing
    partners = () if exempt else rule.protects or _within_reach(situation, farthest_km)
    foreign = (partner for partner in partners if partner != station.administration)
    judged = (_partner_finding(rule, situation, partner, farthest_km) for partner in foreign)
    findings = [finding for finding in judged if finding]
    reason = RAISES_NOTHING if exempt else f"No partner lies within {farthest_km:g} km."
    return (findings or [situation.nobody_to_ask(rule, reason)]) + _end_of_table(rule, situation)


def _within_reach(situation: Situation, farthest_km: float) -> list[str]:
    """The countries that may lie that close, by the bundled borders or the plan's own areas."""
    drawn = (area.administration for area in situation.plan.areas)
    return sorted({*territories_near(situation.after.position, farthest_km), *drawn})


def _end_of_table(rule: CoordinationDistance, situation: Situation) -> list[Finding]:
    """The finding on a power above the table's last row, where nobody knows whom to ask.

    There is none if the plan forbids such a power anyway.
    """
    station, top_kw = situation.after, max(row.emrp_kw for row in rule.distances)
    capped = {
        period
        for cap in situation.rules
        if isinstance(cap, PowerCap) and cap.measure == "emrp" and cap.max_power_kw <= top_kw
        for period in cap.periods_for(station)
    }
    if capped >= set(rule.periods_for(station)):
        return []
    gain = emrp_per_kw(situation.transmitter(station).pattern)
    most_kw = max(top_kw / gain, situation.unraised_kw)
    within = station.power_kw <= most_kw * (1 + ROUNDING_NOISE)
    reason = f"The table of distances ends at {kw(top_kw)} e.m.r.p."
    return [
        Finding(
            **situation.cite(rule),
            administration=station.administration,
            verdict="compliant" if within else "undetermined",
            breach="undetermined",
            max_power_kw=admissible_kw(most_kw) if within else None,
            reason=reason if within else f"{reason} Add a row for more, or a power-cap.",
        )
    ]


def _partner_finding(
    rule: CoordinationDistance, situation: Situation, partner: str, farthest_km: float
) -> Finding | None:
    """The finding at the partner's deciding point; None if it is too far for any power."""
    station = situation.after
    points, distance_km, azimuth_deg, sea_share = _paths_to_border(
        situation.plan.territory_of(partner), station.position, farthest_km
    )
    weight = sea_share if rule.mixed_paths == "weighted" else 1.0 * (sea_share > rule.sea_share)
    rows = sorted(rule.distances, key=lambda row: row.emrp_kw)
    needed_km = np.array(
        [row.land_km + weight * ((row.sea_km or row.land_km) - row.land_km) for row in rows]
    )
    # Between two rows the longer distance counts, and above the table its last.
    too_close = distance_km < needed_km
    free_kw = np.array([0, *(row.emrp_kw for row in rows)])[np.argmax(too_close, axis=0)]
    free_kw[~too_close.any(axis=0)] = math.inf
    if not free_kw.size or math.isinf(free_kw.min()):
        return None
    index = int(np.lexsort((distance_km, free_kw))[0])
    gain = emrp_per_kw(situation.transmitter(station).pattern)
    emrp_kw, by_distance_kw = gain * station.power_kw, free_kw[index] / gain
    no_rise_kw = _no_rise_kw(rule, situation, points)
    max_power_kw = max(by_distance_kw, no_rise_kw, situation.unraised_kw)
    row = sum(emrp_kw > entry.emrp_kw * (1 + ROUNDING_NOISE) for entry in rows[:-1])
    passes = station.power_kw <= max_power_kw * (1 + ROUNDING_NOISE)
    way = f"{sea_share[index]:.0%} of it over sea" if weight[index] else "over land"
    reason = (
        f"The deciding point of {country(partner)} is {distance_km[index]:,.1f} km away, "
        f"{way.replace('%', ' %')}; {emrp_kw:,.4g} kW e.m.r.p. needs agreement within "
        f"{needed_km[row, index]:.4g} km."
    )
    if situation.raises_nothing:
        reason = RAISES_NOTHING
    elif passes and station.power_kw > by_distance_kw:
        reason = (
            f"The field rises at no point of the border of {country(partner)} within "
            f"{farthest_km:g} km, so the change needs no agreement."
        )
    return DistanceFinding(
        **situation.cite(rule),
        administration=partner,
        verdict="compliant" if passes else "needs-coordination",
        breach="needs-coordination",
        max_power_kw=admissible_kw(max_power_kw),
        reason=reason,
        **points.position(index)._asdict(),
        distance_km=distance_km[index],
        azimuth_deg=azimuth_deg[index],
        over_sea=bool(weight[index]),
        sea_share=sea_share[index],
        emrp_kw=emrp_kw,
        unrounded_kw=max_power_kw,
        coordination_distance_km=needed_km[row, index],
    )


def _no_rise_kw(rule: CoordinationDistance, situation: Situation, border: Points) -> float:
    """Up to this power the field rises at no point of a border (Rules of Procedure, GE75 3.3.1).

    It is 0 for a new station or channel, and under a plan that has no method to tell.
    """
    before, after, plan = situation.before, situation.after, situation.plan
    if not (before and plan.method and before.frequency_khz == after.frequency_khz):
        return 0.0
    predicting = PredictingRule(id=rule.id, kind=rule.kind, source=rule.source)
    method, allowed_kw = plan.method_of(predicting), []
    for period in rule.periods_for(after):
        then = situation.credited_before(period)
        if not then or method.band != "lf-mf":
            return 0.0
        if period == "night" and not method.sky_wave:
            return 0.0
        moved = not same_site(then.position, after.position, SHORT_MOVE_KM)
        old = method.predict(
            situation.former_transmitter(then, after),
            border,
            situation.conditions(predicting, then, period, helps=moved),
        )
        new = method.predict(
            situation.transmitter(after), border, situation.conditions(predicting, after, period)
        )
        if not (old.in_range & new.in_range).all():
            return 0.0
        heard = new.field_dbuv_m > -np.inf
        fall_db = np.min(old.field_dbuv_m[heard] - new.field_dbuv_m[heard], initial=np.inf)
        allowed_kw.append(
            then.power_kw * plan.conversion_factor(then, after) * float(power_ratio(fall_db))
        )
    return min(allowed_kw) if math.isfinite(min(allowed_kw)) else 0.0


@lru_cache(maxsize=256)
def _paths_to_border(
    area: Territory, site: Position, within_km: float
) -> tuple[Points, Floats, Floats, Floats]:
    """A partner's points within reach, their distances and azimuths, and each path's share of sea.

    They are its nearest point and the rest of its border, which may decide if the way is over sea.
    """
    points = Points.joined(
        Points.of(area.nearest_point(site)), Points.towards(area.sparse_border.T)
    )
    points = points.at(distance_and_azimuth(site, points)[0] < within_km)
    distance_km, azimuth_deg = distance_and_azimuth(site, points)
    sea_share, traced = np.ones(distance_km.size), distance_km <= LONGEST_KM
    if traced.any():
        sea_share[traced] = Surface().kinds(Points.of(site), points.at(traced)) @ np.diff(EDGES)
    return points, distance_km, azimuth_deg, sea_share
