"""Whether a change stays within the power up to which a partner has agreed."""

from compliance.model.check.finding import ROUNDING_NOISE, Finding, admissible_kw
from compliance.model.plan.record import AgreedCap
from compliance.model.stations.station import Station
from compliance.rules.antenna_readings import emrp_per_kw, least_pattern, with_like_losses
from compliance.rules.situation import Situation

KIND = "agreed-terms"


def judge(situation: Situation) -> list[Finding]:
    caps = (cap for cap in situation.agreed_caps if situation.plan.id in cap.plans)
    return [_finding(cap, situation) for cap in caps]


def _finding(cap: AgreedCap, situation: Situation) -> Finding:
    """The finding on one partner's terms. More gain lowers the power, and so does DRM for AM."""
    station, most_kw = situation.after, cap.max_power_kw
    if _antenna_of(station) != _antenna_of(cap.station):
        agreed = with_like_losses(situation.plan, cap.station, station)
        agreed_gain = emrp_per_kw(least_pattern(situation.plan, agreed))
        most_kw *= min(agreed_gain / emrp_per_kw(situation.transmitter(station).pattern), 1)
    if station.is_digital:
        most_kw *= situation.plan.conversion_factor(cap.station, station)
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
