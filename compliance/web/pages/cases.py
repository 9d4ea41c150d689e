"""The desk, the list of cases, and one case with its steps."""

from typing import Any

from fastapi import APIRouter, Request, Response

from compliance.actions import cases as actions
from compliance.actions import plans, stations
from compliance.errors import InputError, RefusedError
from compliance.model.account import Account
from compliance.model.administrations import Symbol
from compliance.model.base import Text
from compliance.model.cases import Reply, Step
from compliance.radio.methods.method import DayOrNight
from compliance.reports.cases.text import decision_row
from compliance.reports.cases.workbook import decisions_workbook
from compliance.reports.charts.paths import path_map
from compliance.web import forms
from compliance.web.access import STEP_ROLES, Db, Planner, Posted, Viewer, require
from compliance.web.pages.stations import PageNumber
from compliance.web.responses import PAGE_SIZE, case_download, go, page, picture, workbook

router = APIRouter()
_WAITING = ("asked", "information-requested", "overdue")


@router.get("/")
def desk(request: Request, account: Viewer, db: Db) -> Response:
    pending = actions.list_cases(db)
    deadlines = [
        (partner, case)
        for case in pending
        for partner in case.coordination
        if partner.status in _WAITING and partner.due and not case.has_expired
    ]
    return page(
        request,
        "desk",
        mine=[case for case in pending if case.is_author(account.name)],
        to_decide=[case for case in pending if case.next == "a decision"],
        to_apply=[case for case in pending if case.next == "apply"],
        expiring=[case for case in pending if case.expiry and case.expiry.note],
        deadlines=sorted(deadlines, key=lambda pair: (pair[0].due, pair[1].id)),
        has_plans=bool(plans.list_plans(db)),
        has_stations=bool(stations.page_of_stations(db, stations.Filter(), offset=0, limit=1)[1]),
    )


@router.get("/cases")
def list_(request: Request, account: Viewer, db: Db, number: PageNumber = 1) -> Response:
    form = forms.Typed(dict(request.query_params))
    first, last = (
        form.read(end, forms.day, required="from" in form.values) for end in ("from", "to")
    )
    if first and last:
        rows = [decision_row(*pair) for pair in actions.decisions(db, first, last)]
        return workbook(
            f"decisions {first} to {last}", lambda: decisions_workbook(rows, first, last)
        )
    found = sorted(actions.list_cases(db, closed_too=True), key=lambda case: -case.id)
    shown = found[(number - 1) * PAGE_SIZE : number * PAGE_SIZE]
    return page(
        request, "cases", form=form, cases=shown, total=len(found), number=number, size=PAGE_SIZE
    )


def _case(
    request: Request,
    account: Account,
    file: actions.File,
    form: forms.Typed,
    tried: str = "",
    status: int = 200,
    shown: int | None = None,
) -> Response:
    """`shown` is the number of the assessment, if the user chose one."""
    case = file.case
    outdated = shown not in (None, len(case.assessments))
    own_proposal = case.is_author(account.name)
    steps = [
        s
        for s in (() if outdated else case.steps)
        if account.may(STEP_ROLES[s]) and not (s == "approve" and own_proposal)
    ]
    return page(
        request,
        "case",
        form=form,
        status=status,
        case=case,
        result=file.assessment,
        history=file.history,
        steps=steps,
        outdated=outdated,
        tried=tried,
        own_proposal=own_proposal,
    )


@router.get("/cases/{case_id}")
def show(
    request: Request, account: Viewer, db: Db, case_id: int, assessment: int | None = None
) -> Response:
    return _case(
        request,
        account,
        actions.case_file(case_id, db=db, assessment=assessment),
        forms.Typed(dict(request.query_params)),
        shown=assessment,
    )


@router.get("/cases/{case_id}/map.png")
def paths(
    account: Viewer,
    db: Db,
    case_id: int,
    assessment: int | None = None,
    period: DayOrNight = "night",
) -> Response:
    file = actions.case_file(case_id, db=db, assessment=assessment)
    return picture(lambda: path_map(file.assessment.during(period)))


@router.get("/cases/{case_id}/report.xlsx")
def report(account: Viewer, db: Db, case_id: int, partner: Symbol | None = None) -> Response:
    return case_download(actions.case_file(case_id, db=db), partner)


@router.post("/cases/{case_id}/{step}")
def take(
    request: Request, account: Planner, db: Db, form: Posted, case_id: int, step: Step
) -> Response:
    require(account, STEP_ROLES[step])
    terms, status = _terms(form, step) | {"version": form.read("version", int)}, 422
    if not form.errors:
        try:
            actions.take_step(case_id, step, db=db, person=account.name, **terms)
        except (InputError, RefusedError) as error:
            form.fail("", error)
            status = 409 if isinstance(error, RefusedError) else 422
        else:
            return go(f"/cases/{case_id}")
    return _case(request, account, actions.case_file(case_id, db=db), form, step, status)


def _terms(form: forms.Typed, step: Step) -> dict[str, Any]:
    match step:
        case "recheck":
            return {"restart": bool(form.values.get("restart"))}
        case "coordinate":
            return {
                "administration": form.read("administration", forms.administration, required=True),
                "reply": form.typed("reply", Reply, required=True),
                "date": form.read("date", forms.day),
                "max_power_kw": form.read("agreed_power", forms.power_kw),
                "reason": form.typed("coordinate_reason", Text),
            }
        case "approve":
            cap = (
                "admissible"
                if form.values.get("admissible")
                else form.read("max_power", forms.power_kw)
            )
            return {
                "max_power_kw": cap,
                "max_night_power_kw": form.read("max_night_power", forms.power_kw),
                "exception": form.typed("exception", Text),
                "reason": form.typed("approve_reason", Text),
                "reason_needed": True,
            }
        case "reject" | "withdraw":
            return {"reason": form.typed(f"{step}_reason", Text)}
        case "note":
            return {"text": form.typed("text", Text, required=True)}
    return {}
