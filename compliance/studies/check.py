"""The check: may this change be allowed, and at what power at most?"""

import datetime
from collections.abc import Iterator, Sequence

from compliance.model.assessment import Assessment, Inputs, ReferenceUse
from compliance.model.plan import Plan
from compliance.model.proposal import Proposal
from compliance.model.reference import Boundary, lack_of_reference
from compliance.model.snapshot import Snapshot
from compliance.model.station import Station, same_channel
from compliance.model.terms import At
from compliance.model.wording import kw
from compliance.rules.services import protected_stations
from compliance.rules.situation import Situation
from compliance.studies.alternatives import explore
from compliance.studies.cautions import cautions
from compliance.studies.change import resolve
from compliance.studies.judgement import judge, outcome_of, situations
from compliance.version import VERSION


def assess(
    snapshot: Snapshot, proposal: Proposal, *, today: datetime.date, at: At | None = None
) -> Assessment:
    inputs = gather(snapshot, proposal, today=today, at=at)
    judgement = judge(inputs)
    alternatives, stricter = explore(inputs, judgement)
    warnings = [
        *_skipped_plans(snapshot, proposal, inputs),
        *stricter,
        *cautions(snapshot, inputs, judgement),
    ]
    return Assessment(
        verdict=judgement.verdict,
        max_power_kw=judgement.max_power_kw,
        limited_by=judgement.limited_by,
        warnings=tuple(dict.fromkeys(warnings)),
        findings=judgement.findings,
        administrations_to_ask=judgement.administrations_to_ask,
        own_stations=judgement.own_stations,
        references=tuple(_reference_use(s) for s in situations(inputs) if s.plan.referenced_rules),
        alternatives=tuple(alternatives),
        inputs=inputs,
        fingerprint=inputs.fingerprint(),
        software_version=VERSION,
    )


def _reference_use(situation: Situation) -> ReferenceUse:
    rules = [rule for rule in situation.plan.referenced_rules if rule in situation.rules]
    considered = {s.key for rule in rules for s in protected_stations(rule, situation)}
    reference = None if situation.lack_of_reference else situation.reference
    return ReferenceUse(
        plan=situation.plan.id,
        date=reference.date if reference else None,
        edition=reference.edition if reference else None,
        foreign_stations=sum(key[0] != situation.after.administration for key in considered),
    )


def _skipped_plans(snapshot: Snapshot, proposal: Proposal, inputs: Inputs) -> Iterator[str]:
    """What each plan in force would say, where the proposal names another to apply alone."""
    for plan in snapshot.plans:
        if (
            inputs.after
            and plan.in_force(inputs.date)
            and plan not in inputs.plans
            and plan.governs(inputs.after)
        ):
            named = proposal.model_copy(update={"plan": plan.id})
            outcome = outcome_of(gather(snapshot, named, today=inputs.date, at=inputs.at))
            most = "" if outcome.max_power_kw is None else f" ({kw(outcome.max_power_kw)} at most)"
            yield (
                f"{plan.name} is in force on {inputs.date}, but was not applied. "
                f"Under it the verdict is {outcome.verdict}{most}."
            )


def gather(
    snapshot: Snapshot, proposal: Proposal, *, today: datetime.date, at: At | None
) -> Inputs:
    """Takes from the register what the answer rests on, and nothing else."""
    before, after = resolve(proposal, snapshot.stations)
    date = proposal.date or today
    if proposal.plan:
        plans = [snapshot.plan(proposal.plan)]
    else:
        plans = [plan for plan in snapshot.plans if plan.in_force(date)]
    inputs = inputs_for(snapshot, before, after, sorted(plans, key=lambda plan: plan.id), date)
    return inputs.model_copy(
        update={"title": proposal.title, "at": at, "sea_gain_db": proposal.sea_gain_db}
    )


def inputs_for(
    snapshot: Snapshot,
    before: Station | None,
    after: Station | None,
    plans: Sequence[Plan],
    date: datetime.date,
) -> Inputs:
    governing = [plan for plan in plans if after and plan.governs(after)]
    reach_khz = max((plan.reach_khz for plan in governing), default=0)
    others = [
        station
        for station in snapshot.stations
        if after
        and station is not before
        and (
            abs(station.frequency_khz - after.frequency_khz) < reach_khz
            or (
                station.administration == after.administration
                and same_channel(station.frequency_khz, after.frequency_khz)
            )
        )
    ]
    others.sort(key=lambda station: station.key)
    references = [snapshot.references[plan.id] for plan in plans if plan.id in snapshot.references]
    boundaries = [
        Boundary(plan=plan.id, rule=rule, period=period, station=index, radii_km=radii_km)
        for plan in governing
        if not lack_of_reference(plan, snapshot.references.get(plan.id))
        for index, station in enumerate(others)
        if after and abs(station.frequency_khz - after.frequency_khz) < plan.reach_khz / 2
        for (rule, period), radii_km in sorted(
            snapshot.boundaries.get((plan.id, station.key), {}).items()
        )
    ]
    needs_all = any(rule.kind == "protection-ratio" for plan in governing for rule in plan.rules)
    held = (
        {*snapshot.administrations, *(s.administration for s in snapshot.stations)}
        if needs_all
        else ()
    )
    return Inputs(
        title=None,
        date=date,
        at=None,
        before=before,
        after=after,
        others=tuple(others),
        plans=tuple(plans),
        administrations=tuple(sorted(held)),
        references=tuple(references),
        boundaries=tuple(boundaries),
    )
