"""The trail, and its verification."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from compliance.actions import trail as actions
from compliance.model.trail import Subject
from compliance.web import forms
from compliance.web.access import Db, Posted, Viewer
from compliance.web.jobs import Work
from compliance.web.responses import PAGE_SIZE, go, page

router = APIRouter()


@router.get("/trail")
def list_(
    request: Request,
    account: Viewer,
    db: Db,
    before: Annotated[int | None, Query(ge=1, lt=2**31)] = None,
) -> Response:
    form = forms.Typed(dict(request.query_params))
    entries = actions.find_entries(
        db,
        subject=form.typed("subject", Subject),
        person=form.read("person", str),
        text=form.read("text", str),
        first=form.read("from", forms.day),
        last=form.read("to", forms.day),
        before=before,
        newest=PAGE_SIZE + 1,
    )[::-1]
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
