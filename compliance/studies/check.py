"""The check: may this change be allowed, and at what power at most?"""

import datetime
from collections.abc import Iterator

from compliance.model.assessment import Assessment, Inputs
from compliance.model.proposal import Proposal
from compliance.model.snapshot import Snapshot
from compliance.model.station import same_channel
from compliance.model.terms import At
from compliance.model.wording import kw
from compliance.studies.alternatives import explore
from compliance.studies.cautions import cautions
from compliance.studies.change import resolve
from compliance.studies.judgement import judge, outcome_of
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
        alternatives=tuple(alternatives),
        inputs=inputs,
        fingerprint=inputs.fingerprint(),
        software_version=VERSION,
    )


def _skipped_plans(snapshot: Snapshot, proposal: Proposal, inputs: Inputs) -> Iterator[str]:
    """What each plan in force would say, where the proposal names another to apply alone."""
    for plan in snapshot.plans:
        if inputs.after and plan.in_force(inputs.date) and plan not in inputs.plans:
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
    others = [
        station
        for station in snapshot.stations
        if after
        and station is not before
        and station.administration == after.administration
        and same_channel(station.frequency_khz, after.frequency_khz)
    ]
    return Inputs(
        title=proposal.title,
        date=date,
        at=at,
        before=before,
        after=after,
        others=tuple(sorted(others, key=lambda station: (station.assignment, station.period))),
        plans=tuple(sorted(plans, key=lambda plan: plan.id)),
    )
