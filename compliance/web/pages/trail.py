"""The trail, and its verification."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from compliance.actions import trail as actions
from compliance.model.trail import Entry, Subject
from compliance.reports.trail import change_of, subject_of
from compliance.web import forms
from compliance.web.access import Db, Posted, Viewer
from compliance.web.jobs import Work
from compliance.web.responses import PAGE_SIZE, go, page
from compliance.web.tables import view

router = APIRouter()
_COLUMNS: dict[str, view.Column[Entry]] = {
    "entry": view.Column("Entry", lambda e: e.id),
    "time": view.Column("Time (UTC)", lambda e: e.time),
    "person": view.Column("Person", lambda e: e.person),
    "subject": view.Column("Subject", subject_of),
    "change": view.Column("Change", change_of),
    "reason": view.Column("Reason", lambda e: e.reason),
}


@router.get("/trail")
def list_(
    request: Request,
    account: Viewer,
    db: Db,
    before: Annotated[int | None, Query(ge=1, lt=2**31)] = None,
    after: Annotated[int, Query(ge=0, lt=2**31)] = 0,
) -> Response:
    form = forms.Typed(dict(request.query_params))
    _, newest_first = view.order_of(form, ("entry", "time"), "-entry")
    most = None if "export" in form.values else PAGE_SIZE + 1
    entries = actions.find_entries(
        db,
        subject=form.typed("subject", Subject),
        person=form.read("person", str),
        text=form.read("text", str),
        first=form.read("from", forms.day),
        last=form.read("to", forms.day),
        before=before,
        after=after,
        newest=most if newest_first else None,
        oldest=None if newest_first else most,
    )[:: -1 if newest_first else 1]
    if "export" in form.values:
        return view.exported("trail", entries, _COLUMNS, form)
    return page(
        request, "trail", form=form, entries=entries[:PAGE_SIZE], more=len(entries) > PAGE_SIZE
    )


@router.post("/verification")
def verify(account: Viewer, db: Db, form: Posted, jobs: Work) -> Response:
    return go(
        jobs.start(
            "verification", "Verifying the register", account, lambda _: actions.verify_register(db)
        ).url
    )


@router.get("/verification/{job_id}")
def verification(request: Request, account: Viewer, jobs: Work, job_id: str) -> Response:
    return page(
        request, "verification", result=jobs.succeeded("verification", job_id, account).result
    )
