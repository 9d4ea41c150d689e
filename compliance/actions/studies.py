"""Runs each study on a snapshot of the register."""

import datetime
import os
from typing import TYPE_CHECKING

from compliance.files.toml import read_proposal
from compliance.model.check.assessment import Assessment
from compliance.model.check.proposal import Proposal
from compliance.model.plan.rule import At
from compliance.model.progress import Progress, silent
from compliance.model.validation import checked
from compliance.register.database import Location
from compliance.register.snapshots import take_snapshot, take_snapshot_for_any_proposal
from compliance.studies.check.assess import assess
from compliance.studies.check.inputs import gather_part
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
    from compliance.studies.design.coverage import cover

    snapshot = take_snapshot(db, proposal)
    part = parts_of(snapshot, proposal)[0 if wanted.period == "day" else -1]
    inputs = gather_part(part, proposal, today=datetime.date.today(), at=None)
    return cover(inputs, wanted, snapshot.maps)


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
