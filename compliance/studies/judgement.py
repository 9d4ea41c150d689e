"""Applies every plan to a change, and draws the verdict and the maximum power from the findings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from compliance.model.administrations import country
from compliance.model.assessment import Inputs, Limit
from compliance.model.finding import Finding, OwnServices, Service, Verdict, worst
from compliance.model.plan import Plan
from compliance.model.station import Station, times_of_day
from compliance.model.wording import khz, listed
from compliance.rules import KINDS, allotment
from compliance.rules.situation import Situation
from compliance.studies.daylight import conflict_of_times
from compliance.studies.misplaced import is_slip, misplaced_stations


@dataclass(frozen=True)
class Judgement:
    findings: tuple[Finding, ...]
    own_stations: tuple[Service, ...] = ()

    @property
    def administrations_to_ask(self) -> tuple[str, ...]:
        return tuple(
            sorted({f.administration for f in self.findings if f.verdict == "needs-coordination"})
        )

    @cached_property
    def verdict(self) -> Verdict:
        return worst(finding.verdict for finding in self.findings)

    @cached_property
    def strictest(self) -> Finding | None:
        bounds = [finding for finding in self.findings if finding.max_power_kw is not None]
        # Of equals, one whose own figures show the bound is the plainer to follow.
        bounds.sort(key=lambda finding: getattr(finding, "elsewhere_kw", None) is not None)
        return min(bounds, key=lambda finding: finding.max_power_kw or 0, default=None)

    @cached_property
    def limiting(self) -> Finding | None:
        """The finding that sets the maximum power.

        While anything is undetermined, no power above zero can be promised.
        """
        least = self.strictest
        unsure = any(finding.verdict == "undetermined" for finding in self.findings)
        return None if least is None or (unsure and least.max_power_kw) else least

    @property
    def limited_by(self) -> Limit | None:
        if (found := self.limiting) is None:
            return None
        return Limit(plan=found.plan, rule=found.rule, administration=found.administration)

    @property
    def max_power_kw(self) -> float | None:
        return self.limiting.max_power_kw if self.limiting else None


def situations(inputs: Inputs) -> list[Situation]:
    """One for each plan that governs the station."""
    references = {reference.plan: reference for reference in inputs.references}
    return [
        Situation(
            plan=plan,
            before=inputs.before,
            after=inputs.station,
            others=inputs.others,
            reference=references.get(plan.id),
            boundaries=tuple(b for b in inputs.boundaries if b.plan == plan.id),
            administrations=inputs.administrations,
            sea_gain_db=inputs.sea_gain_db,
            at=inputs.at,
        )
        for plan in inputs.plans
        if plan.governs(inputs.station)
    ]


def outcome_of(inputs: Inputs, **footing: Any) -> Judgement:
    """For what-ifs, whose findings need no paths."""
    return judge(inputs, brief=True, **footing)


def judge(inputs: Inputs, **footing: Any) -> Judgement:
    """`footing` sets the optional keys of each `Situation`."""
    if inputs.after is None:
        reason = "Closing a station adds no interference."
        return Judgement((_general(inputs.station, "removal", "compliant", reason),))
    if not inputs.plans:
        reason = f"No plan in the register is in force on {inputs.date}."
        return Judgement((_general(inputs.after, "no-plan", "undetermined", reason),))
    if not (plans := [plan for plan in inputs.plans if plan.governs(inputs.after)]):
        reason = (
            f"{khz(inputs.after.frequency_khz)} in {country(inputs.after.administration)} is "
            f"outside the bands and Regions of {listed(plan.name for plan in inputs.plans)}."
        )
        return Judgement((_general(inputs.after, "no-plan", "undetermined", reason),))

    findings: list[Finding] = []
    if not inputs.after.radiation_known:
        reason = (
            f"{inputs.after.name} has a directional antenna with no pattern, c.m.f. or e.m.r.p. "
            "Describe the antenna in the proposal, or import its maximum radiation."
        )
        findings.append(_general(inputs.after, "unknown-radiation", "undetermined", reason))
    moved = not inputs.before or inputs.before.position != inputs.after.position
    if moved and is_slip(inputs.after.administration, inputs.after.position):
        reason = misplaced_stations([inputs.after])[0]
        findings.append(_general(inputs.after, "site", "undetermined", reason))
    if conflict := conflict_of_times(inputs.after):
        findings.append(_general(inputs.after, "hours", "undetermined", conflict))
    for usual in situations(inputs):
        situation = replace(usual, **footing)
        findings += [f for rule in situation.rules for f in KINDS[rule.kind].judge(rule, situation)]
        if channel := allotment.judge(situation):
            findings.append(channel)
            # A right to a channel is no right to any power, whatever other treaties allow.
            if channel.verdict == "compliant":
                findings += _unlimited(inputs.after, [situation.plan])
    if all(plan.channel_list == "none" for plan in plans):
        findings += _unlimited(inputs.after, plans)
    own = [station for f in findings if isinstance(f, OwnServices) for station in f.stations]
    return Judgement(tuple(f for f in findings if not isinstance(f, OwnServices)), tuple(own))


def _unlimited(station: Station, plans: Sequence[Plan]) -> list[Finding]:
    """A finding if the station is on the air at a time of day that no rule limits."""
    limited = {
        period for plan in plans for rule in plan.rules for period in rule.limited_periods(station)
    }
    free = [period for period in times_of_day(station.period) if period not in limited]
    if not free:
        return []
    plan = plans[0] if len(plans) == 1 else None
    when = f" by {free[0]}" if len(free) == 1 else ""
    reason = (
        f"{f'{plan.name} holds no' if plan else 'No plan holds a'} limit for a station of "
        f"{country(station.administration)} on {khz(station.frequency_khz)}{when}. "
        "Add the treaty's rule to the plan file."
    )
    return [_general(station, "no-limit", "undetermined", reason, plan)]


def _general(
    station: Station, kind: str, verdict: Verdict, reason: str, plan: Plan | None = None
) -> Finding:
    return Finding(
        plan=plan.id if plan else None,
        rule=kind,
        kind=kind,
        administration=station.administration,
        verdict=verdict,
        max_power_kw=None,
        reason=reason,
    )
