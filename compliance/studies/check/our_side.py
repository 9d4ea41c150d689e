"""Tells a neighbour's proposal from the side of the office that checks it."""

import math
from collections.abc import Sequence

from compliance.model.check.assessment import Inputs, PassedOver
from compliance.model.check.finding import Finding, Service, ServiceFinding
from compliance.model.check.our_side import Effect, OurSide
from compliance.model.plan.rule import StationRule
from compliance.studies.check.doubts import Pricing, price_doubts
from compliance.studies.check.judgement import Judgement
from compliance.studies.check.situations import situations

_FAILED = ("needs-coordination", "non-compliant")


def our_side_of(
    inputs: Inputs, judgement: Judgement, *, priced: bool = True, ample_db: float = math.inf
) -> OurSide | None:
    """None unless the proposal is a neighbour's. If not `priced`, it has no doubts.

    `ample_db` is that of `price_doubts`.
    """
    if not inputs.for_office:
        return None
    ours = [f for f in judgement.findings if f.administration in inputs.for_office]
    unknowns = tuple(dict.fromkeys(f.reason for f in _unknowns(inputs, judgement, ours)))
    effect: Effect = "undetermined" if unknowns else "not-affected"
    if any(finding.verdict in _FAILED for finding in ours):
        effect = "affected"
    towards_us = Judgement((_nothing_found(inputs), *ours))
    most_kw = None if unknowns and towards_us.max_power_kw else towards_us.max_power_kw
    pricing = Pricing(None)
    if priced and not unknowns:
        pricing = price_doubts(inputs, towards_us, only=inputs.for_office, ample_db=ample_db)
    return OurSide(
        administrations=inputs.for_office,
        effect=effect,
        max_power_kw=most_kw,
        safe_power_kw=pricing.safe_power_kw,
        doubts=pricing.doubts,
        unknowns=unknowns,
    )


def our_affected_stations(inputs: Inputs, judgement: Judgement) -> tuple[Service, ...]:
    """The office's stations that a neighbour's proposal affects."""
    return tuple(
        station
        for finding in judgement.findings
        if isinstance(finding, ServiceFinding) and finding.administration in inputs.for_office
        for station in finding.stations
        if station.affected
    )


def with_plans_passed_over(side: OurSide, plans: Sequence[PassedOver]) -> OurSide:
    """Our side, undetermined at best if a plan in force that was not applied could protect us."""
    unknowns = [
        f"Under {plan.plan_name}, which was not applied, the verdict is {plan.verdict}."
        for plan in plans
        if plan.verdict in ("undetermined", "non-compliant")
        or any(partner.administration in side.administrations for partner in plan.partners)
    ]
    if not unknowns:
        return side
    return OurSide(
        administrations=side.administrations,
        effect="affected" if side.effect == "affected" else "undetermined",
        max_power_kw=None,
        unknowns=(*side.unknowns, *unknowns),
    )


def _unknowns(inputs: Inputs, judgement: Judgement, ours: Sequence[Finding]) -> list[Finding]:
    """The findings that leave open what the proposal does to us.

    What is not known of the station cannot matter where the rules protect stations alone, and we
    have none on its channel or beside it. Where no rule protects stations, a breach of the plan
    may harm ours in a way that nothing has computed.
    """
    rules = [rule for each in situations(inputs) for rule in each.rules] if inputs.after else []
    protects_stations = any(isinstance(rule, StationRule) for rule in rules)
    protects_our_land = any(
        rule.kind == "coordination-distance"
        or not set(getattr(rule, "protects", ())).isdisjoint(inputs.for_office)
        for rule in rules
    )
    neighbours = (*inputs.others, *(case.station for case in inputs.earlier_cases))
    in_reach = bool(ours) or any(s.administration in inputs.for_office for s in neighbours)
    out_of_reach = protects_stations and not protects_our_land and not in_reach
    about_the_station = [
        finding
        for finding in judgement.findings
        if finding.administration == inputs.station.administration
        # That the record lacks the proposer's other neighbours is not our concern.
        and finding.note_code != "no-neighbour-on-record"
        and (finding.kind == "no-plan" or not out_of_reach)
    ]
    return [
        *(f for f in (*ours, *about_the_station) if f.verdict == "undetermined"),
        *(f for f in about_the_station if f.verdict == "non-compliant" and not protects_stations),
    ]


def _nothing_found(inputs: Inputs) -> Finding:
    """Gives the findings on us a verdict where there are none."""
    return Finding(
        plan=None,
        rule="none",
        kind="none",
        administration=inputs.for_office[0],
        verdict="compliant",
        max_power_kw=None,
        reason="No rule finds anything.",
    )
