"""`usable-field-increase`: whose service boundaries the change would make noisier.

The usable field is Eu = √(Σ (aᵢ·Eᵢ)² + Emin²). A station is affected if that rises by the rule's
figure or more at any point of its boundary (Geneva 1975, Article 4, 3.2.5).
"""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from compliance.model.finding import ROUNDING_NOISE, Finding, Service, admissible_kw
from compliance.model.station import times_of_day
from compliance.model.terms import UsableFieldIncrease
from compliance.radio.crowd import Singles
from compliance.radio.geodesy import Points
from compliance.radio.levels import Floats, decibels, power_ratio
from compliance.radio.service_areas import boundary_points
from compliance.rules.ceilings import Ceiling
from compliance.rules.interference import Channel, channels, largest, ratios_db, within_own_country
from compliance.rules.services import Exposure, ceilings_of, conclude, field_of, protected_stations
from compliance.rules.situation import RAISES_NOTHING, Situation

_Stored = tuple[tuple[float, ...] | None, ...]


def judge(rule: UsableFieldIncrease, situation: Situation) -> list[Finding]:
    findings = []
    if not (situation.verdict_only and situation.raises_nothing):
        findings += conclude(
            rule, situation, _exposures(rule, situation), breach="needs-coordination", told=_told
        )
    if situation.raises_nothing:
        # A path that cannot be computed does not matter, up to the power that raises nothing.
        sure = [finding for finding in findings if finding.verdict != "undetermined"]
        most_kw = admissible_kw(situation.unraised_kw) if len(sure) < len(findings) else None
        findings = [
            *sure,
            situation.nobody_to_ask(rule, RAISES_NOTHING).model_copy(
                update={"max_power_kw": most_kw}
            ),
        ]
    if reason := situation.lack_of_reference:
        findings.append(situation.undetermined(rule, reason))
    return findings


def ceilings(rule: UsableFieldIncrease, situation: Situation, thorough: bool) -> list[Ceiling]:
    return ceilings_of(_exposures(rule, situation))


def _told(service: Service) -> str:
    return (
        f"The usable field of {service.name} changes by {service.increase_db:+.2f} dB by "
        f"{service.period}."
    )


def _exposures(rule: UsableFieldIncrease, situation: Situation) -> list[Exposure]:
    stored = {
        (id(situation.others[boundary.station]), boundary.period): boundary.radii_km
        for boundary in situation.boundaries
        if boundary.rule == rule.id
    }
    protected = protected_stations(rule, situation)
    return [
        _exposure(
            rule, situation, channel, tuple(stored.get((id(s), period)) for s in channel.wanted)
        )
        for period in rule.periods_for(situation.after)
        for channel in channels(situation.plan, rule, situation.others, protected, period)
    ]


@lru_cache(maxsize=12)
def _background(
    channel: Channel, stored: _Stored, before: Channel | None
) -> tuple[Points, Singles]:
    """The boundary points and every other station's nuisance there, whatever is proposed."""
    if None in stored:
        today_km = within_own_country(channel.plan, channel.wanted, (before or channel).ranges_km())
        stored = tuple(
            tuple(today) if radii is None else radii
            for radii, today in zip(stored, today_km, strict=True)
        )
    radii_km = np.array(stored)
    points = boundary_points(channel.sites, radii_km)
    nuisance = channel.nuisance(radii_km).reshape(radii_km.size, -1)
    return Points(points.latitude.ravel(), points.longitude.ravel()), nuisance


def _exposure(
    rule: UsableFieldIncrease, situation: Situation, channel: Channel, stored: _Stored
) -> Exposure:
    before, after, period = situation.before, situation.after, channel.period
    if before and period not in times_of_day(before.period):
        before = None
    # Until a reference is fixed, the boundaries are those of today, with the station as it is.
    today = (
        replace(channel, stations=(*channel.stations, before))
        if before and None in stored
        else None
    )
    points, nuisance = _background(channel, stored, today)
    # An interferer hides a rise only while it is on the air.
    nuisance = nuisance * [
        station.schedule.covers(after.schedule)
        and not (situation.known_patterns_only and station.antenna.kind == "directional")
        for station in channel.stations
    ]
    owner = np.repeat(np.arange(len(channel.wanted)), rule.radials)
    without = channel.floor[owner] + nuisance.sum(axis=1, dtype=np.float64)
    ratio_db = ratios_db(rule, channel.wanted, [after, before or after])[owner].T
    before_dbuv_m: Floats = np.full(owner.size, -np.inf)
    if before and situation.credited_before:
        present = field_of(
            rule, situation, before, points, situation.conditions(rule, before, period)
        )
        before_dbuv_m = np.where(present.known, present.dbuv_m, before_dbuv_m)
    usable = without + power_ratio(before_dbuv_m + ratio_db[1])
    # "Or more": a rise of exactly the rule's figure already needs agreement.
    room = (usable * power_ratio(rule.increase_db) - without) * (1 - 10 * ROUNDING_NOISE)

    def details(index: int, field_dbuv_m: float) -> dict[str, Any]:
        own = float(power_ratio(field_dbuv_m + ratio_db[0, index]))
        total = without[index] + own
        return {
            "usable_without_dbuv_m": float(decibels(without[index])),
            "usable_before_dbuv_m": float(decibels(usable[index])),
            "usable_after_dbuv_m": float(decibels(total)),
            "increase_db": float(decibels(total / usable[index])),
            "interferers": largest(
                (*channel.stations, after), np.append(nuisance[index], own), total
            ),
        }

    return Exposure(
        rule=rule,
        situation=situation,
        period=period,
        stations=channel.wanted,
        owner=owner,
        points=points,
        ratio_db=ratio_db[0],
        limit_dbuv_m=decibels(room) - ratio_db[0],
        before_dbuv_m=before_dbuv_m,
        details=details,
    )
