"""`power-cap`: a greatest power for one station, or for a network's transmitters together."""

import math
from decimal import Decimal

from compliance.model.finding import ROUNDING_NOISE, PowerFinding, admissible_kw
from compliance.model.terms import PowerCap
from compliance.model.wording import kw
from compliance.rules.situation import Situation


def judge(rule: PowerCap, situation: Situation) -> list[PowerFinding]:
    station = situation.after
    # Powers are decimal figures, and 0.3 kW less 0.1 and 0.2 must leave nothing.
    used = {
        period: sum(Decimal(repr(s.power_kw)) for s in situation.fellows(rule.scope, period))
        for period in rule.periods_for(station)
    }
    period = max(used, key=used.__getitem__)
    others_kw = float(used[period])
    left_kw = float(Decimal(repr(rule.max_power_kw)) - used[period])
    total_kw = float(used[period] + Decimal(repr(station.power_kw)))
    passes = station.power_kw <= left_kw * (1 + ROUNDING_NOISE)
    subject = f"The network's {kw(total_kw)} by {period}" if others_kw else kw(total_kw)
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
            others_kw=others_kw,
            total_kw=total_kw,
            margin_db=10 * math.log10(rule.max_power_kw / total_kw) if rule.max_power_kw else None,
        )
    ]
