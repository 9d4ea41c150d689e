"""The desk, the list of cases, and one case with its steps."""

import datetime
from typing import Any

from fastapi import APIRouter, Request, Response

from compliance.actions import cases as actions
from compliance.actions.cases import attachments
from compliance.actions.first_start import first_steps
from compliance.actions.letters import writing
from compliance.actions.office import find_office
from compliance.errors import InputError, RefusedError
from compliance.model.account import Account
from compliance.model.administrations import Symbol
from compliance.model.base import Name, Text
from compliance.model.cases import AttachmentKind, OurReply, Reply, Step
from compliance.model.office import Language, LetterKind
from compliance.radio.methods.method import DayOrNight
from compliance.reports.cases.text import as_shown, decision_row
from compliance.reports.cases.workbook import decisions_workbook
from compliance.reports.charts.paths import path_map
from compliance.studies.letters.letter import possible_letters
from compliance.web import forms
from compliance.web.access import STEP_ROLES, Db, Planner, Posted, Viewer, require
from compliance.web.pages.stations import PageNumber
from compliance.web.responses import (
    DRAWING,
    PAGE_SIZE,
    attachment_download,
    calendar_download,
    case_download,
    go,
    letter_download,
    package_download,
    page,
    picture,
    whole_file_download,
    workbook,
)
from compliance.web.tables import cases as table
from compliance.web.tables import view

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
        incoming=[case for case in pending if case.is_incoming],
        cautions=[case for case in pending if case.caution and not case.is_incoming],
        office=find_office(db),
        mine=[c for c in pending if c.is_author(account.name) and not c.is_incoming],
        to_decide=[case for case in pending if case.next == "a decision" or case.draft],
        to_apply=[case for case in pending if case.next == "apply"],
        expiring=[case for case in pending if case.expiry and case.expiry.note],
        deadlines=sorted(deadlines, key=lambda pair: (pair[0].due, pair[1].id)),
        steps=first_steps(db),
    )


@router.get("/deadlines.ics")
def deadlines(account: Viewer, db: Db) -> Response:
    return calendar_download(actions.list_cases(db))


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
    newest_first = sorted(actions.list_cases(db, closed_too=True), key=lambda case: -case.id)
    found = view.in_order(table.fitting(newest_first, form), table.COLUMNS, form)
    if "export" in form.values:
        return view.exported("cases", found, table.COLUMNS, form)
    return page(
        request,
        "cases",
        form=form,
        cases=view.paged(found, number),
        total=len(found),
        any_case=bool(newest_first),
        number=number,
        size=PAGE_SIZE,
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
        topic="incoming_case" if case.is_incoming else "case",
        form=form,
        status=status,
        case=case,
        result=as_shown(case, file.assessment),
        history=file.history,
        steps=steps,
        outdated=outdated,
        tried=tried,
        own_proposal=own_proposal,
        office=find_office(request.app.state.db),
        letters=possible_letters(case, datetime.date.today()),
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
def report(
    account: Viewer,
    db: Db,
    case_id: int,
    partner: Symbol | None = None,
    assessment: int | None = None,
) -> Response:
    return case_download(actions.case_file(case_id, db=db, assessment=assessment), partner)


@router.get("/cases/{case_id}/letter.docx")
def letter(request: Request, account: Viewer, db: Db, case_id: int, partner: Symbol) -> Response:
    form = forms.Typed(dict(request.query_params))
    kinds = {"kind": LetterKind, "language": Language, "their_reference": Name}
    terms = {key: form.typed(key, kind) for key, kind in kinds.items()}
    if form.errors:
        raise InputError(" ".join(form.errors.values()))
    return letter_download(*writing.write_letter(case_id, partner, db=db, **terms))


@router.get("/cases/{case_id}/requests.zip")
def requests(account: Viewer, db: Db, case_id: int) -> Response:
    return package_download(writing.fetch_package(case_id, db=db, drawing=DRAWING))


@router.post("/cases/{case_id}/ask")
def ask(request: Request, account: Planner, db: Db, form: Posted, case_id: int) -> Response:
    """Leads to the case as it now stands, whose page starts the download."""
    terms: dict[str, Any] = {
        "date": form.read("ask_date", forms.day),
        "reason": form.typed("ask_reason", Text),
        "version": form.read("version", int),
    }
    status = 422
    if not form.errors:
        try:
            writing.ask_partners(case_id, db=db, drawing=DRAWING, person=account.name, **terms)
        except (InputError, RefusedError) as error:
            form.fail("", error)
            status = 409 if isinstance(error, RefusedError) else 422
        else:
            return go(f"/cases/{case_id}?asked=on")
    return _case(request, account, actions.case_file(case_id, db=db), form, "ask", status)


@router.get("/cases/{case_id}/file.zip")
def whole_file(account: Viewer, db: Db, case_id: int) -> Response:
    return whole_file_download(case_id, db)


@router.get("/cases/{case_id}/attachments/{number}")
def fetch(account: Viewer, db: Db, case_id: int, number: int) -> Response:
    return attachment_download(*attachments.fetch_attachment(case_id, number, db=db))


@router.post("/cases/{case_id}/attachments")
def attach(request: Request, account: Planner, db: Db, form: Posted, case_id: int) -> Response:
    kind: AttachmentKind = form.typed("attachment_kind", AttachmentKind) or "other"
    partner = form.read("attachment_partner", forms.administration)
    if form.file is None or form.errors:
        form.fail("file", "Choose the file again." if form.file else "Choose a file.")
    else:
        try:
            attachments.attach_file(
                case_id, *form.file, db=db, person=account.name, kind=kind, partner=partner
            )
        except InputError as error:
            form.fail("file", f"Not attached: {error}")
        else:
            return go(f"/cases/{case_id}#attachments")
    return _case(request, account, actions.case_file(case_id, db=db), form, "attachments")


@router.post("/cases/{case_id}/{step}")
def take(
    request: Request, account: Planner, db: Db, form: Posted, case_id: int, step: Step
) -> Response:
    require(account, STEP_ROLES[step])
    terms: dict[str, Any] = _terms(form, step) | {"version": form.read("version", int)}
    status = 422
    if not form.errors:
        try:
            actions.take_step(
                case_id,
                step,
                db=db,
                person=account.name,
                is_approver=account.may("approver"),
                **terms,
            )
        except (InputError, RefusedError) as error:
            form.fail("", error)
            status = 409 if isinstance(error, RefusedError) else 422
        else:
            return go(f"/cases/{case_id}")
    return _case(request, account, actions.case_file(case_id, db=db), form, step, status)


def _terms(form: forms.Typed, step: Step) -> dict[str, Any]:
    match step:
        case "recheck":
            return {
                "restart": bool(form.values.get("restart")),
                "published": form.read("published", forms.day),
            }
        case "answer":
            spares_us = form.values.get("spares_us")
            return {
                "answer": form.typed("answer", OurReply, required=True),
                "max_power_kw": "admissible"
                if spares_us
                else form.read("answer_power", forms.power_kw),
                "date": form.read("answer_date", forms.day),
                "reason": form.typed("answer_reason", Text),
            }
        case "apply":
            return {
                "max_power_kw": form.read("final_power", forms.power_kw),
                "max_night_power_kw": form.read("final_night_power", forms.power_kw),
                "reason": form.typed("final_reason", Text),
            }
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
