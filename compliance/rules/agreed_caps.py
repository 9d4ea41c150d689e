"""Whether a change stays within the power up to which a partner has agreed."""

from compliance.model.check.finding import ROUNDING_NOISE, Finding, admissible_kw
from compliance.model.plan.plan import Plan
from compliance.model.plan.record import AgreedCap
from compliance.model.stations.station import Station
from compliance.radio.antennas.patterns import Pattern
from compliance.rules.antenna_readings import emrp_per_kw, least_pattern, with_like_losses
from compliance.rules.situation import Situation

KIND = "agreed-terms"


def judge(situation: Situation) -> list[Finding]:
    caps = (cap for cap in situation.agreed_caps if situation.plan.id in cap.plans)
    return [_finding(cap, situation) for cap in caps]


def covered_kw(cap: AgreedCap, station: Station, pattern: Pattern, plan: Plan) -> float:
    """The power that the terms give a station with this pattern.

    More gain than they were given for lowers it, and so does DRM for AM.
    """
    most_kw = cap.max_power_kw
    if _antenna_of(station) != _antenna_of(cap.station):
        agreed = least_pattern(plan, with_like_losses(plan, cap.station, station))
        most_kw *= min(emrp_per_kw(agreed) / emrp_per_kw(pattern), 1)
    return most_kw * plan.conversion_factor(cap.station, station) if station.is_digital else most_kw


def _finding(cap: AgreedCap, situation: Situation) -> Finding:
    station = situation.after
    most_kw = covered_kw(cap, station, situation.transmitter(station).pattern, situation.plan)
    if situation.has_record:
        most_kw = max(most_kw, situation.unraised_kw)
    passes = station.power_kw <= most_kw * (1 + ROUNDING_NOISE)
    remark = "" if passes else " It must agree again."
    if passes and station.power_kw > cap.max_power_kw:
        remark = " The station is above that, but radiates no more than is on record."
    return Finding(
        plan=situation.plan.id,
        rule=KIND,
        kind=KIND,
        administration=cap.administration,
        verdict="compliant" if passes else "needs-coordination",
        breach="needs-coordination",
        max_power_kw=admissible_kw(most_kw),
        reason=cap.sentence + remark,
    )


def _antenna_of(station: Station) -> tuple[object, ...]:
    """All that sets the antenna's gain. A mast has another on another frequency."""
    return station.antenna, station.frequency_khz, round(station.stated_mv_m, 6)
