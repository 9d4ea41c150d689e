"""The HTTP API. Its JSON is that of the command line."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal, TypeVar

from fastapi import APIRouter, Body, Depends, Header, Query, Request, Response
from pydantic import BaseModel, Field, create_model

from compliance.actions import cases, maps, plans, stations, studies, trail
from compliance.files.plan.world_maps.read import read_world_map
from compliance.files.text import decode
from compliance.model.account import Account
from compliance.model.administrations import Symbol
from compliance.model.base import Date, Flag, Frozen, Name, PowerKw, Text
from compliance.model.cases import CaseView, Reply, State, Step
from compliance.model.check.assessment import Assessment
from compliance.model.check.proposal import Proposal
from compliance.model.plan.maps import Axes, MapKind
from compliance.model.plan.rule import At
from compliance.model.stations.station import Station
from compliance.reports.check.workbook import workbook_file
from compliance.web.access import STEP_ROLES, Db, system
from compliance.web.problems import MEDIA_TYPE, Problem
from compliance.web.responses import XLSX, case_download, workbook

DESCRIPTION = (
    "Send a token as Authorization: Bearer TOKEN. Lists take offset and limit, give their length "
    "in X-Total-Count, and name the next page in Link. Errors are problems of RFC 9457."
)
_FAILURES = {
    400: "The body cannot be read.",
    401: "The token is missing, unknown or revoked.",
    403: "The token's role does not allow this.",
    404: "There is no such thing.",
    409: "The step is refused. Nothing was changed.",
    413: "The body has more than 50 MB, or a map more than 200 MB.",
    422: "Something given cannot be used.",
    503: "The register cannot be used at present.",
}
router = APIRouter(
    prefix="/api/v1",
    dependencies=[Depends(system("viewer"))],
    responses={
        status: {
            "description": text,
            "content": {MEDIA_TYPE: {"schema": Problem.model_json_schema()}},
        }
        for status, text in _FAILURES.items()
    },
)
_WORKBOOK: dict[str, Any] = {
    "response_class": Response,
    "responses": {
        200: {
            "description": "The workbook.",
            "content": {XLSX: {"schema": {"type": "string", "format": "binary"}}},
        }
    },
}
_GEOJSON = {
    "requestBody": {
        "required": True,
        "content": {"application/geo+json": {"schema": {"type": "string", "format": "binary"}}},
    }
}
_MOST = 2**31 - 1
Administrator = Annotated[Account, Depends(system("administrator"))]
Offset = Annotated[int, Query(ge=0, le=_MOST, description="How many to pass over.")]
Limit = Annotated[int, Query(ge=1, le=1000, description="How many to give at most.")]
Points = Annotated[At | None, Query(description="Points to try besides the plans' own.")]
Item = TypeVar("Item")


_COLUMNS: dict[str, Any] = {
    key: (Station.model_fields[name].annotation, ...)
    for name, key in Station.written_keys().items()
}
_COLUMNS["antenna"] = (str, Field(description="In short form."))
_StationRow: Any = create_model("StationRow", **_COLUMNS)


class OpenRequest(Frozen):
    proposal: Proposal
    at: At | None = None
    file_reference: Name | None = None
    applicant: Name | None = None


class StepRequest(Frozen):
    revision: int | None = Field(None, description="Refused if the proposal is at another.")
    version: int | None = Field(None, description="Refused if the case is at another.")


class RecheckRequest(StepRequest):
    proposal: Proposal | None = None
    at: At | None = None
    restart: Flag = Field(False, description="Start anew: every partner must be asked again.")


class CoordinateRequest(StepRequest):
    administration: Symbol
    reply: Reply
    date: Date | None = None
    max_power_kw: PowerKw | None = None
    reason: Text | None = None


class ApplyRequest(StepRequest):
    pass


class DecisionRequest(StepRequest):
    reason: Text | None = None


class ApproveRequest(DecisionRequest):
    max_power_kw: PowerKw | Literal["admissible"] | None = None
    max_night_power_kw: PowerKw | Literal["admissible"] | None = Field(
        None, description="Of a case for day and night, the cap on the night alone."
    )
    exception: Text | None = None


class NoteRequest(StepRequest):
    text: Text


class CaseWithAssessment(CaseView):
    assessment: Assessment


class TrailEntry(BaseModel):
    id: int
    batch: str
    time: str
    person: str
    reason: str
    subject: str
    subject_id: str
    before: dict[str, Any] | None
    after: dict[str, Any] | None
    hash: str


def _paged(request: Request, response: Response, *, total: int, end: int) -> None:
    response.headers["X-Total-Count"] = str(total)
    if end < total:
        following = request.url.include_query_params(offset=end)
        response.headers["Link"] = f'<{following.path}?{following.query}>; rel="next"'


def _slice(
    request: Request, response: Response, items: Sequence[Item], offset: int, limit: int
) -> Sequence[Item]:
    _paged(request, response, total=len(items), end=offset + limit)
    return items[offset : offset + limit]


@router.get("/stations", tags=["Register"], response_model=list[_StationRow])
def list_stations(
    request: Request,
    response: Response,
    db: Db,
    administration: Annotated[Symbol | None, Query(description="An ITU symbol.")] = None,
    frequency_khz: Annotated[float | None, Query(gt=0, le=3e8, description="The channel.")] = None,
    name: Annotated[
        str | None, Query(max_length=200, description="Part of a name or licence.")
    ] = None,
    offset: Offset = 0,
    limit: Limit = 100,
) -> list[dict[str, Any]]:
    """The stations, in order of frequency."""
    found, total = stations.page_of_stations(
        db, stations.Filter(administration, frequency_khz, name), offset=offset, limit=limit
    )
    _paged(request, response, total=total, end=offset + limit)
    return [station.row() for station in found.values()]


@router.get("/plans", tags=["Register"])
def list_plans(
    request: Request, response: Response, db: Db, offset: Offset = 0, limit: Limit = 100
) -> Sequence[plans.PlanView]:
    """The register's plans."""
    found = [plans.with_notes(plan) for plan in plans.list_plans(db)]
    return _slice(request, response, found, offset, limit)


@router.get("/plans/{plan_id}", tags=["Register"])
def show_plan(plan_id: str, db: Db) -> plans.PlanView:
    """One plan, with its rules and their sources."""
    return plans.with_notes(plans.find_plan(db, plan_id)[0])


@router.get("/maps", tags=["Register"])
def list_maps(
    request: Request, response: Response, db: Db, offset: Offset = 0, limit: Limit = 100
) -> Sequence[maps.HeldMap]:
    """The office's maps of conductivity and noise zones, without their cells."""
    return _slice(request, response, maps.list_maps(db), offset, limit)


async def _content(request: Request, _: Administrator) -> bytes:
    """The body as it came, which is read only once the role is known to suffice."""
    return b"".join([chunk async for chunk in request.stream()])


@router.post("/maps", tags=["Register"], openapi_extra=_GEOJSON)
def load_map(
    db: Db,
    account: Administrator,
    content: Annotated[bytes, Depends(_content)],
    name: Annotated[Name, Query(description="What results call the file.")] = "map.geojson",
    zone_key: Annotated[
        Name | None, Query(alias="property", description="The property that holds the zone.")
    ] = None,
    axes: Annotated[Axes | None, Query(description="The order of the coordinates.")] = None,
) -> maps.MapChange:
    """Adds the map in the body, or replaces the one of its kind. Needs the role administrator."""
    new = read_world_map(decode(content, place=name), place=name, zone_key=zone_key, axes=axes)
    return maps.load_map(new, db=db, person=account.name, reason=f"Load of {new.summary.file}")


@router.delete("/maps/{map_kind}", tags=["Register"])
def remove_map(map_kind: MapKind, db: Db, account: Administrator) -> maps.MapChange:
    """Takes a map out of use. Needs the role administrator."""
    return maps.remove_map(map_kind, db=db, person=account.name, reason="Removal of a map")


@router.get("/trail", tags=["Register"], response_model=list[TrailEntry])
def read_trail(
    db: Db,
    after: Annotated[int, Query(ge=0, le=_MOST, description="The last id that was read.")] = 0,
    limit: Limit = 100,
) -> list[dict[str, Any]]:
    """The entries that follow one, oldest first. Ids have no gaps, and none arrives late."""
    return [entry.document() for entry in trail.find_entries(db, after=after, oldest=limit)]


@router.post("/checks", tags=["Checks"])
def check(proposal: Proposal, db: Db, at: Points = None) -> Assessment:
    """Checks a proposal, and changes nothing. Every verdict comes with the status 200."""
    return studies.check(proposal, db=db, at=at)


@router.post("/checks/workbook", tags=["Checks"], **_WORKBOOK)
def check_to_workbook(proposal: Proposal, db: Db, at: Points = None) -> Response:
    """The same check, as the audit workbook."""
    assessment = studies.check(proposal, db=db, at=at)
    return workbook(f"check {proposal.station}", lambda: workbook_file(assessment))


@router.get("/cases", tags=["Cases"])
def list_cases(
    request: Request,
    response: Response,
    db: Db,
    state: Annotated[State | None, Query(description="Only those in this state.")] = None,
    offset: Offset = 0,
    limit: Limit = 100,
) -> Sequence[CaseView]:
    """The cases, in order of their ids."""
    found = sorted(cases.list_cases(db, closed_too=True), key=lambda case: case.id)
    return _slice(
        request, response, [case for case in found if state in (None, case.state)], offset, limit
    )


@router.post("/cases", tags=["Cases"], status_code=201)
def open_case(
    opening: OpenRequest,
    response: Response,
    db: Db,
    account: Annotated[Account, Depends(system("planner"))],
    idempotency_key: Annotated[
        str | None,
        Header(max_length=255, description="A repeated request with this key gives the same case."),
    ] = None,
) -> CaseView:
    """Opens a case and checks it. Needs the role planner."""
    case = cases.open_case(
        **dict(opening), db=db, person=account.name, idempotency_key=idempotency_key
    )
    response.headers["Location"] = f"{router.prefix}/cases/{case.id}"
    return case


@router.get("/cases/{case_id}", tags=["Cases"])
def show_case(
    case_id: int,
    db: Db,
    assessment: Annotated[
        int | None, Query(description="Its number; by default the latest.")
    ] = None,
) -> CaseWithAssessment:
    """One case, with a whole assessment."""
    file = cases.case_file(case_id, db=db, assessment=assessment)
    return CaseWithAssessment(**dict(file.case), assessment=file.assessment)


@router.get("/cases/{case_id}/workbook", tags=["Cases"], **_WORKBOOK)
def case_to_workbook(
    case_id: int,
    db: Db,
    partner: Annotated[
        Symbol | None, Query(description="Only this administration's findings.")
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
        return cases.take_step(case_id, step, db=db, person=account.name, **dict(given or {}))

    take.__annotations__["given"] = terms if required else terms | None
    description = f"{summary} Needs the role {STEP_ROLES[step]}."
    router.post(
        f"/cases/{{case_id}}/{step}", tags=["Cases"], name=f"{step}_case", description=description
    )(take)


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
    "approve",
    ApproveRequest,
    "Approves it, perhaps at a capped power or as an exception. Its author cannot.",
)
_add_step("reject", DecisionRequest, "Refuses the application.")
_add_step("withdraw", DecisionRequest, "Closes it with no decision on its merits.")
_add_step("apply", ApplyRequest, "Checks an approved case once more, and changes the register.")
_add_step("note", NoteRequest, "Adds an internal note.")
