"""Runs each study on a snapshot of the register."""

import datetime
import os
from typing import TYPE_CHECKING

from compliance.errors import InputError
from compliance.files.toml import read_proposal
from compliance.model.check.assessment import Assessment, Inputs
from compliance.model.check.proposal import Proposal
from compliance.model.plan.rule import At
from compliance.model.progress import Progress, silent
from compliance.model.stations.airtime import times_on_air
from compliance.model.validation import checked
from compliance.register.database import Location
from compliance.register.snapshots import take_snapshot, take_snapshot_for_any_proposal
from compliance.studies.check.assess import assess
from compliance.studies.check.inputs import gather_part, inputs_for
from compliance.studies.check.periods.parts import parts_of

if TYPE_CHECKING:
    from compliance.model.design.coverage import Coverage, Wanted
    from compliance.model.design.orientation import Orientation
    from compliance.model.design.remedies import Remedies
    from compliance.model.plan.audit import Audit, Scan
    from compliance.studies.plan.scan import Order


def check(
    proposal: Proposal | str | os.PathLike[str],
    *,
    db: Location = None,
    at: At | None = None,
) -> Assessment:
    """Checks a proposal, or the one in a TOML file, against the register. It changes nothing.

    `db` is the register: by default COMPLIANCE_DB, else compliance.db. `at` adds points to the
    plans' own. Bad input raises `InputError`.
    """
    if not isinstance(proposal, Proposal):
        proposal = read_proposal(proposal)
    if at is not None:
        checked(At, at, place="at")
    return assess(take_snapshot(db, proposal), proposal, today=datetime.date.today(), at=at)


def orient(proposal: Proposal, *, db: Location, at: At | None = None) -> "Orientation":
    from compliance.studies.design import orient as study

    return study.orient(take_snapshot(db, proposal), proposal, today=datetime.date.today(), at=at)


def coverage(proposal: Proposal, wanted: "Wanted", *, db: Location) -> "Coverage":
    """The coverage at the wanted time of day, with the other one if the station is then on."""
    from compliance.studies.design.coverage import cover

    snapshot, today = take_snapshot(db, proposal), datetime.date.today()
    parts = parts_of(snapshot, proposal)

    def inputs_during(period: str) -> Inputs:
        return gather_part(parts[0 if period == "day" else -1], proposal, today=today, at=None)

    def covered(inputs: Inputs, wanted: "Wanted") -> "Coverage":
        before, present = inputs.before, None
        retuned = before and before.frequency_khz != inputs.station.frequency_khz
        if before and retuned and wanted.min_field_dbuv_m is None:
            whole = take_snapshot(db)
            row = next((s for s in whole.stations if s.is_transmitter_of(before)), before)
            present = inputs_for(whole, row, before, inputs.plans, inputs.date)
        return cover(inputs, wanted, snapshot.maps, present=present)

    result, other = covered(inputs_during(wanted.period), wanted), wanted.other_period
    inputs = inputs_during(other.period)
    if not any(other.period in times_on_air(s) for s in (inputs.before, inputs.after) if s):
        return result
    try:
        return result.model_copy(update={"other_period": covered(inputs, other)})
    except InputError:  # the method may not hold at a time that nobody asked for
        return result


def remedies(
    proposal: Proposal, *, db: Location, at: At | None = None, progress: Progress = silent
) -> "Remedies":
    from compliance.studies.design.remedies.search import find_remedies

    snapshot = take_snapshot_for_any_proposal(db)
    return find_remedies(snapshot, proposal, today=datetime.date.today(), at=at, progress=progress)


def audit(plan_id: str, *, db: Location, progress: Progress = silent) -> "Audit":
    from compliance.studies.plan import audit as study

    snapshot = take_snapshot(db, tolerant=True)
    return study.audit(snapshot, plan_id, today=datetime.date.today(), progress=progress)


def scan(proposal: Proposal, *, db: Location, by: "Order", progress: Progress = silent) -> "Scan":
    from compliance.studies.plan import scan as study

    return study.scan(
        take_snapshot(db), proposal, today=datetime.date.today(), by=by, progress=progress
    )
