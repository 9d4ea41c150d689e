"""The cases and their steps."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Body, Depends, Header, Query, Request, Response
from pydantic import Field

from compliance.actions import cases
from compliance.model.account import Account
from compliance.model.administrations import Symbol
from compliance.model.base import Date, Flag, Frozen, Name, PowerKw, Text
from compliance.model.cases import CaseView, Direction, OurReply, Reply, State, Step
from compliance.model.check.assessment import Assessment
from compliance.model.check.proposal import Proposal
from compliance.model.plan.rule import At
from compliance.web.access import STEP_ROLES, Db, system
from compliance.web.api_v1.shared import (
    PREFIX,
    WORKBOOK,
    Limit,
    Offset,
    Planner,
    binary_response,
    page_of,
)
from compliance.web.responses import calendar_download, case_download

router = APIRouter(prefix=PREFIX, tags=["Cases"])
_CALENDAR = binary_response("text/calendar", "The calendar.")
_Points = Annotated[At | None, Field(description="Points to try besides the plans' own.")]


class OpenRequest(Frozen):
    proposal: Proposal
    at: _Points = None
    file_reference: Name | None = Field(None, description="By default the year and the number.")
    applicant: Name | None = Field(None, description="Who asks for the change.")
    published: Date | None = Field(
        None, description="Of a neighbour's proposal: the day from which our time to answer runs."
    )


class StepRequest(Frozen):
    revision: int | None = Field(
        None,
        description="As last read. The step is refused with 409 if the proposal has since been "
        "changed or restarted.",
    )
    version: int | None = Field(
        None, description="As last read. The step is refused with 409 after any other step."
    )


class RecheckRequest(StepRequest):
    proposal: Proposal | None = Field(None, description="A changed proposal.")
    at: _Points = None
    restart: Flag = Field(False, description="Start anew: every partner must be asked again.")
    published: Date | None = Field(
        None,
        description="The day on which a neighbour's proposal was published: new, or corrected.",
    )


class CoordinateRequest(StepRequest):
    administration: Symbol = Field(description="The partner.")
    reply: Reply
    date: Date | None = Field(None, description="Of asking, or of the reply. By default today.")
    max_power_kw: PowerKw | None = Field(None, description="It agrees only up to this.")
    reason: Text | None = None


class AnswerRequest(StepRequest):
    answer: OurReply
    max_power_kw: PowerKw | Literal["admissible"] | None = Field(
        None, description="We agree only up to this, or to what spares us."
    )
    date: Date | None = Field(None, description="When it was sent. By default today.")
    reason: Text | None = Field(None, description="Why, or what we ask. The letter quotes it.")


class ApplyRequest(StepRequest):
    max_power_kw: PowerKw | None = Field(None, description="A neighbour's final power.")
    max_night_power_kw: PowerKw | None = Field(None, description="That by night, if it differs.")
    reason: Text | None = Field(None, description="Where a neighbour's change became final.")


class DecisionRequest(StepRequest):
    reason: Text | None = None


class ApproveRequest(DecisionRequest):
    max_power_kw: PowerKw | Literal["admissible"] | None = Field(
        None, description="Caps the power."
    )
    max_night_power_kw: PowerKw | Literal["admissible"] | None = Field(
        None, description="Of a case for day and night, the cap on the night alone."
    )
    exception: Text | None = Field(
        None, description="Why it is approved though it fails the check."
    )


class NoteRequest(StepRequest):
    text: Text


class CaseWithAssessment(CaseView):
    """A case with one whole assessment."""

    assessment: Assessment


@router.get("/cases")
def list_cases(
    request: Request,
    response: Response,
    db: Db,
    state: Annotated[State | None, Query(description="Only those in this state.")] = None,
    direction: Annotated[
        Direction | None, Query(description="Only ours, or only the neighbours'.")
    ] = None,
    offset: Offset = 0,
    limit: Limit = 100,
) -> Sequence[CaseView]:
    """The cases, in order of their ids."""
    found = sorted(cases.list_cases(db, closed_too=True), key=lambda case: case.id)
    found = [c for c in found if state in (None, c.state) and direction in (None, c.direction)]
    return page_of(request, response, found, offset, limit)


@router.get("/deadlines", **_CALENDAR)
def deadlines(db: Db) -> Response:
    """The deadlines of the pending cases, as an iCalendar file."""
    return calendar_download(cases.list_cases(db))


@router.post("/cases", status_code=201)
def open_case(
    opening: OpenRequest,
    response: Response,
    db: Db,
    account: Planner,
    idempotency_key: Annotated[
        str | None,
        Header(
            max_length=255,
            description="A repeated request with the same key and account gives the first case. "
            "With another body it is refused. Keys do not expire.",
        ),
    ] = None,
) -> CaseView:
    """Opens a case and checks it; with "published", an incoming one. Needs the role planner."""
    case = cases.open_case(
        **dict(opening), db=db, person=account.name, idempotency_key=idempotency_key
    )
    response.headers["Location"] = f"{PREFIX}/cases/{case.id}"
    return case


@router.get("/cases/{case_id}")
def show_case(
    case_id: int,
    db: Db,
    assessment: Annotated[
        int | None, Query(description="The assessment's number; by default the latest.")
    ] = None,
) -> CaseWithAssessment:
    """One case, with a whole assessment."""
    file = cases.case_file(case_id, db=db, assessment=assessment)
    return CaseWithAssessment(**dict(file.case), assessment=file.assessment)


@router.get("/cases/{case_id}/workbook", **WORKBOOK)
def case_to_workbook(
    case_id: int,
    db: Db,
    partner: Annotated[
        Symbol | None, Query(description="Makes it one for this partner, with only its findings.")
    ] = None,
) -> Response:
    """The case's workbook, for the file or for a partner."""
    return case_download(cases.case_file(case_id, db=db), partner)


def _add_step(step: Step, terms: type[Frozen], summary: str) -> None:
    required = any(field.is_required() for field in terms.model_fields.values())
    default = Body() if required else None

    def take(
        case_id: int,
        db: Db,
        account: Annotated[Account, Depends(system(STEP_ROLES[step]))],
        given: Any = default,
    ) -> CaseView:
        return cases.take_step(
            case_id,
            step,
            db=db,
            person=account.name,
            is_approver=account.may("approver"),
            **dict(given or {}),
        )

    take.__annotations__["given"] = terms if required else terms | None
    description = f"{summary} Needs the role {STEP_ROLES[step]}."
    router.post(f"/cases/{{case_id}}/{step}", name=f"{step}_case", description=description)(take)


_TOO_LATE = (
    "After the last day of the case's time limit, it is refused with 409 and the mend "
    "restart-case: recheck the case with restart."
)
_add_step(
    "recheck",
    RecheckRequest,
    "Checks it again. A changed proposal, or restart, starts the coordination again.",
)
_add_step(
    "coordinate",
    CoordinateRequest,
    "Records that an administration was asked, or what it answered.",
)
_add_step(
    "answer",
    AnswerRequest,
    "Answers a neighbour: signed if from an approver who did not record the case, else as a draft.",
)
_add_step(
    "approve",
    ApproveRequest,
    "Approves it, perhaps capped or as an exception, or signs our answer. Its author cannot. "
    + _TOO_LATE,
)
_add_step("reject", DecisionRequest, "Refuses the application.")
_add_step("withdraw", DecisionRequest, "Closes it with no decision on its merits.")
_add_step(
    "apply",
    ApplyRequest,
    "Changes the register, by an approved case or a neighbour's final change. " + _TOO_LATE,
)
_add_step("note", NoteRequest, "Adds an internal note.")
