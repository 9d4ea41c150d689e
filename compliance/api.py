"""The jobs that every face shares: read the register, then run a study."""

import datetime
import os

from compliance.files.toml import read_proposal
from compliance.model.assessment import Assessment
from compliance.model.proposal import Proposal
from compliance.model.terms import At
from compliance.model.validation import checked
from compliance.register.snapshots import take_snapshot
from compliance.studies.check import assess


def check(
    proposal: Proposal | str | os.PathLike[str],
    *,
    db: str | os.PathLike[str] | None = None,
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
    return assess(take_snapshot(db), proposal, today=datetime.date.today(), at=at)
