"""Checks, which change nothing."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from compliance.actions import studies
from compliance.model.check.assessment import Assessment
from compliance.model.check.proposal import Proposal
from compliance.model.design.remedies import Remedies
from compliance.model.plan.rule import At
from compliance.reports.check.workbook import workbook_file
from compliance.reports.design.remedies import remedies_outline
from compliance.reports.workbook.outline import outline_workbook
from compliance.web.access import Db
from compliance.web.api_v1.shared import PREFIX, WORKBOOK
from compliance.web.responses import workbook

router = APIRouter(prefix=PREFIX, tags=["Checks"])
Points = Annotated[At | None, Query(description="Points to try besides the plans' own.")]


@router.post("/checks")
def check(proposal: Proposal, db: Db, at: Points = None) -> Assessment:
    """Checks a proposal, and changes nothing. Every verdict comes with the status 200."""
    return studies.check(proposal, db=db, at=at)


@router.post("/checks/workbook", **WORKBOOK)
def check_to_workbook(proposal: Proposal, db: Db, at: Points = None) -> Response:
    """The same check, as the audit workbook."""
    assessment = studies.check(proposal, db=db, at=at)
    return workbook(f"check {proposal.station}", lambda: workbook_file(assessment))


@router.post("/remedies")
def remedies(proposal: Proposal, db: Db, at: Points = None) -> Remedies:
    """Finds what would pass in place of a proposal, which takes several seconds.

    Each remedy's proposal can open a case.
    """
    return studies.remedies(proposal, db=db, at=at)


@router.post("/remedies/workbook", **WORKBOOK)
def remedies_to_workbook(proposal: Proposal, db: Db, at: Points = None) -> Response:
    """The same remedies, as a workbook."""
    outline = remedies_outline(studies.remedies(proposal, db=db, at=at))
    return workbook(outline.title, lambda: outline_workbook(outline))
