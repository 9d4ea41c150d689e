"""Other administrations' pending cases that a proposal must protect (Rio 1981, 4.2.8 and 4.2.9)."""

import datetime
from collections.abc import Iterator, Sequence

from compliance.model.check.assessment import EarlierCase, Inputs
from compliance.model.plan.plan import Plan
from compliance.model.snapshot import Snapshot, Version
from compliance.model.stations.station import Station
from compliance.notes import Note
from compliance.rules.situation import Situation


def earlier_cases(snapshot: Snapshot, plan: Plan, after: Station) -> Iterator[EarlierCase]:
    """Those that were received before the proposal, by no more than the plan's days.

    A proposal that is no case yet counts as received now. Of a publication only the day is known,
    so it protects all cases of that day, and they protect it.
    """
    if not (plan.pending_days and snapshot.pending):
        return
    ours = _received(plan, [*snapshot.own_versions, Version(snapshot.time, (after,))], after)
    for case in snapshot.pending:
        station = case.after
        if (
            station
            and station.administration != after.administration
            and abs(station.frequency_khz - after.frequency_khz) < plan.reach_khz
            and plan.protects(station)
        ):
            theirs = _received(plan, case.versions, station)
            if (
                theirs[: len(ours)] <= ours
                and (_day(ours) - _day(theirs)).days <= plan.pending_days
            ):
                yield EarlierCase(
                    plan=plan.id,
                    case=case.id,
                    file_reference=case.file_reference,
                    received=_day(theirs),
                    station=station,
                )


def _received(plan: Plan, versions: Sequence[Version], row: Station) -> str:
    """When a case was opened, or last revised so that this row may radiate more (4.2.17)."""
    initial, *revised = versions
    for version in revised:
        if _may_radiate_more(plan, initial.row_like(row), version.row_like(row)):
            initial = version
    return initial.time


def _may_radiate_more(plan: Plan, then: Station | None, now: Station | None) -> bool:
    if not now or (then and now.radiates_as(then)):
        return False
    change = Situation(plan=plan, before=then, after=now, others=(), tolerates_moves=False)
    return not change.raises_nothing


def _day(time: str) -> datetime.date:
    return datetime.date.fromisoformat(time[:10])


def about_earlier_cases(inputs: Inputs, partner: str | None = None) -> list[Note]:
    """A note for each case that the check protects, or for those of one partner."""
    names = {plan.id: plan.name for plan in inputs.plans}
    return [
        Note(
            "pending-case-protected",
            f"{each.station} is protected under {names[each.plan]} as the pending case "
            f"{each.case}{f' ({each.file_reference})' if each.file_reference else ''} proposes it, "
            f"which was received on {each.received}.",
        )
        for each in inputs.earlier_cases
        if partner in (None, each.station.administration)
    ]
