"""Whether the plan gives the channel to the administration at all."""

from compliance.model.administrations import country
from compliance.model.check.finding import Finding, Verdict
from compliance.model.wording import khz, listed
from compliance.rules.situation import Situation

KIND = "allotment"


def judge(situation: Situation) -> Finding | None:
    """The finding on the proposed channel; None for a plan that allots no channels."""
    plan, station = situation.plan, situation.after
    if plan.channel_list == "none":
        return None
    frequency, holder = khz(station.frequency_khz), country(station.administration)
    channel = next((c for c in plan.channels if c.frequency_khz == station.frequency_khz), None)
    verdict: Verdict
    if channel is None and plan.channel_list == "complete":
        verdict, reason = "non-compliant", f"{frequency} is not a channel of {plan.name}."
    elif channel is None:
        verdict = "undetermined"
        reason = (
            f"{plan.name} does not list {frequency}, and its list of channels is not complete. "
            "Add the channel and its limits to the plan file."
        )
    elif station.administration in channel.administrations:
        verdict, reason = "compliant", f"{plan.name} allots {frequency} to {holder}."
    else:
        holders = listed(country(symbol) for symbol in channel.administrations)
        verdict = "non-compliant"
        reason = f"{plan.name} allots {frequency} to {holders}, not to {holder}."
    return Finding(
        plan=plan.id,
        rule=KIND,
        kind=KIND,
        administration=station.administration,
        verdict=verdict,
        max_power_kw=0 if verdict == "non-compliant" else None,
        reason=reason,
        source=channel.source if channel else plan.title,
    )
