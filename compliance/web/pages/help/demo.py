"""Checks the paper's case, in the demo's register alone."""

from fastapi import APIRouter, Response

from compliance.actions import stations
from compliance.actions.demo import papers_proposal
from compliance.errors import NotFoundError
from compliance.web.access import Db, Posted, Viewer
from compliance.web.jobs import Work
from compliance.web.pages.checks import start_check
from compliance.web.pages.proposal_form import fields_for

router = APIRouter(prefix="/demo")


@router.post("/paper")
def check_papers_case(account: Viewer, db: Db, form: Posted, jobs: Work) -> Response:
    if not (proposal := papers_proposal(db)):
        raise NotFoundError("The paper's case belongs to the demo, and this is another register.")
    found = stations.stations_by_id(db, stations.Filter(name=proposal.station))
    for number, before in found.items():
        if before.name == proposal.station:
            after = before.model_copy(
                update={"power_kw": proposal.power_kw, "antenna": proposal.antenna}
            )
            typed = fields_for(proposal, before, after) | {"station": str(number)}
            return start_check(jobs, db, account, proposal, None, typed)
    raise NotFoundError(f"{proposal.station} is no longer in the demo's register.")
