"""Coverage and the channel search, which change nothing."""

from typing import Annotated

from fastapi import APIRouter, Query

from compliance.actions import studies
from compliance.model.check.proposal import Proposal
from compliance.model.design.coverage import Coverage, Wanted
from compliance.model.plan.audit import Scan
from compliance.model.validation import build
from compliance.studies.plan.scan import Order
from compliance.web.access import Db
from compliance.web.api_v1.shared import PREFIX

router = APIRouter(prefix=PREFIX, tags=["Studies"])


@router.post("/coverage")
def coverage(
    proposal: Proposal,
    db: Db,
    min_field_dbuv_m: Annotated[
        float | None, Query(description="A fixed field, in place of the usable field.")
    ] = None,
    night: Annotated[bool, Query(description="Puts the night first, and not the day.")] = False,
    hours_after_sunset: Annotated[
        float | None, Query(description="The coverage so many hours after sunset.")
    ] = None,
    method: Annotated[str | None, Query(description="A method in place of the plan's.")] = None,
    step_deg: Annotated[float, Query(description="The angle between the radials.")] = 5,
) -> Coverage:
    """The area and the people that the present and the proposed station serve."""
    given = {
        "min_field_dbuv_m": min_field_dbuv_m,
        "night": night,
        "hours_after_sunset": hours_after_sunset,
        "method": method,
        "step_deg": step_deg,
    }
    return studies.coverage(proposal, build(Wanted, given, place="The query"), db=db)


@router.post("/scan")
def scan(
    proposal: Proposal,
    db: Db,
    by: Annotated[Order, Query(description="What to rank by.")] = "power",
) -> Scan:
    """Every channel for the proposed station, the best first. Its frequency tells its own band."""
    return studies.scan(proposal, db=db, by=by)
