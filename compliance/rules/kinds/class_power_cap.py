"""`class-power-cap`: a greatest power for each class of station, by time of day and noise zone."""

import math

from compliance.model.check.finding import ROUNDING_NOISE, Finding, PowerFinding, admissible_kw
from compliance.model.plan.contour_terms import ClassPowerCap
from compliance.model.plan.zones import zone_of
from compliance.model.stations.airtime import times_on_air
from compliance.model.stations.station import same_channel, same_site
from compliance.model.wording import kw, listed
from compliance.notes import Mend, Note
from compliance.radio.methods.method import DayOrNight
from compliance.rules.footing import SHORT_MOVE_KM
from compliance.rules.situation import Situation


def judge(rule: ClassPowerCap, situation: Situation) -> list[Finding]:
    station = situation.after
    if station.station_class in rule.classes:
        return [_finding(rule, situation, station.station_class)]
    known = (
        f"has the class {station.station_class}, which the plan lacks"
        if station.station_class
        else "has no class"
    )
    text = (
        f"{station.name} {known}. Under {situation.plan.name} its greatest power depends on "
        f"which it is: {listed(rule.classes).replace(' and ', ' or ')}."
    )
    unknown = situation.undetermined_by(rule, Note("class-unknown", text, mend=Mend("state-class")))
    mildest = max(
        (_finding(rule, situation, name) for name in rule.classes), key=lambda f: f.limit_kw
    )
    return [unknown, mildest] if mildest.verdict == "non-compliant" else [unknown]


def _finding(rule: ClassPowerCap, situation: Situation, name: str) -> PowerFinding:
    """The finding if the station is of that class, at the time of day that allows least."""
    station = situation.after
    limits = {period: _limit(rule, situation, name, period) for period in rule.periods_for(station)}
    period = min(limits, key=lambda period: max(limits[period]))
    cap_kw, kept_kw = limits[period]
    limit_kw = max(cap_kw, kept_kw)
    passes = station.power_kw <= limit_kw * (1 + ROUNDING_NOISE)
    cap = f"the cap of {kw(cap_kw)} for class {name} by {period}"
    if kept_kw > cap_kw:
        reason = f"The station is on record above {cap}. It may keep {kw(kept_kw)}, but not more."
    else:
        reason = f"{kw(station.power_kw)} {'is within' if passes else 'exceeds'} {cap}."
    return PowerFinding(
        **situation.cite(rule),
        administration=station.administration,
        verdict="compliant" if passes else "non-compliant",
        max_power_kw=admissible_kw(limit_kw),
        reason=reason,
        period=period,
        limit_kw=limit_kw,
        gain=1,
        others_kw=0,
        total_kw=station.power_kw,
        margin_db=10 * math.log10(limit_kw / station.power_kw),
    )


def _limit(
    rule: ClassPowerCap, situation: Situation, name: str, period: DayOrNight
) -> tuple[float, float]:
    """The cap, and the power that the station may keep because it is on record."""
    after, before = situation.after, situation.given_up if situation.has_record else None
    zone = zone_of(situation.plan.zones, after, period)
    caps = [cap for cap in rule.caps if name in cap.classes and cap.holds(period, zone)]
    cap = min(caps, key=lambda cap: cap.max_power_kw)
    if before is None:
        return cap.max_power_kw, 0
    has_the_hours = period in times_on_air(before) and before.schedule.covers(after.schedule)
    sites = (*situation.earlier_sites, before.position)
    is_the_same = (
        has_the_hours
        and same_channel(before.frequency_khz, after.frequency_khz)
        and all(same_site(site, after.position, SHORT_MOVE_KM) for site in sites)
    )
    if cap.higher_may_stay and before.station_class in (None, name) and is_the_same:
        return (
            cap.max_power_kw,
            0 if before.power_assumed and not after.power_assumed else before.power_kw,
        )
    return cap.max_power_kw, min(situation.unraised_kw, before.power_kw) * (
        before.station_class == name
    )
