"""`power-cap`: a greatest power for one station, or for a network's transmitters together."""

import math
from decimal import Decimal

from compliance.model.check.finding import ROUNDING_NOISE, Finding, PowerFinding, admissible_kw
from compliance.model.plan.terms import PowerCap
from compliance.model.stations.station import Station
from compliance.model.wording import kw, some
from compliance.rules.antenna_readings import emrp_per_kw
from compliance.rules.situation import Situation


def judge(rule: PowerCap, situation: Situation) -> list[Finding]:
    station = situation.after
    if rule.measure == "emrp" and not station.radiation_known:
        return []  # the check is undetermined for that

    network = (
        s
        for p in rule.periods_for(station)
        for s in situation.rest_of_network(rule.scope, p, for_a_cap=True)
    )
    unknown = [s.name for s in network if rule.measure == "emrp" and not s.radiation_known]
    if unknown:
        reason = f"The network's e.m.r.p. is unknown, as that of {some(unknown)} is. Import it."
        return [situation.undetermined(rule, reason)]

    def gain(other: Station) -> float:
        return emrp_per_kw(situation.transmitter(other).pattern) if rule.measure == "emrp" else 1.0

    def counted_kw(other: Station) -> Decimal:
        # Powers are decimal figures, and 0.3 kW less 0.1 and 0.2 must leave nothing.
        return Decimal(repr(other.power_kw * gain(other)))

    used = {
        period: sum(
            map(counted_kw, situation.rest_of_network(rule.scope, period, for_a_cap=True)),
            Decimal(0),
        )
        for period in rule.periods_for(station)
    }
    period = max(used, key=used.__getitem__)
    others_kw, total_kw = float(used[period]), float(used[period] + counted_kw(station))
    left_kw = float(Decimal(repr(rule.max_power_kw)) - used[period]) / gain(station)
    if situation.has_record and situation.unraised_kw > left_kw * (1 + ROUNDING_NOISE):
        return [_above_the_cap_on_record(rule, situation)]
    passes = station.power_kw <= left_kw * (1 + ROUNDING_NOISE)
    total = f"{total_kw:,.5g} kW e.m.r.p." if rule.measure == "emrp" else kw(total_kw)
    subject = f"The network's {total} by {period}" if others_kw else total
    return [
        PowerFinding(
            **situation.cite(rule),
            administration=station.administration,
            verdict="compliant" if passes else "non-compliant",
            max_power_kw=admissible_kw(left_kw),
            reason=(
                f"{subject} {'is within' if passes else 'exceeds'} the cap of "
                f"{kw(rule.max_power_kw)} per {rule.scope}."
            ),
            period=period,
            limit_kw=rule.max_power_kw,
            gain=gain(station),
            others_kw=others_kw,
            total_kw=total_kw,
            margin_db=10 * math.log10(rule.max_power_kw / total_kw) if rule.max_power_kw else None,
        )
    ]


def _above_the_cap_on_record(rule: PowerCap, situation: Situation) -> Finding:
    """The finding for a station that is on record above the cap: it may stay, but not rise."""
    return Finding(
        **situation.cite(rule),
        administration=situation.after.administration,
        verdict="compliant" if situation.raises_nothing else "non-compliant",
        max_power_kw=admissible_kw(situation.unraised_kw),
        reason=(
            f"The station is on record above the cap of {kw(rule.max_power_kw)} per {rule.scope}. "
            "It may keep that radiation, but not raise it."
        ),
    )
