"""Takes from the register what a check rests on, and nothing else."""

import datetime
from collections.abc import Sequence

from compliance.model.assessment import Inputs
from compliance.model.plan import Plan
from compliance.model.proposal import Proposal
from compliance.model.reference import Boundary, lack_of_reference
from compliance.model.snapshot import Snapshot
from compliance.model.station import Station, same_channel
from compliance.model.terms import At
from compliance.studies.change import resolve


def gather(
    snapshot: Snapshot, proposal: Proposal, *, today: datetime.date, at: At | None
) -> Inputs:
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
        and station.schedule.meets(after.schedule)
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
    held = snapshot.held_beside(after) if after and needs_all else []
    if after and held and not snapshot.knows_season(after):
        held = [holding for holding in held if holding.administration == after.administration]
    return Inputs(
        title=None,
        date=date,
        at=None,
        before=before,
        after=after,
        others=tuple(others),
        plans=tuple(plans),
        administrations=tuple(sorted({holding.administration for holding in held})),
        references=tuple(references),
        boundaries=tuple(boundaries),
    )
