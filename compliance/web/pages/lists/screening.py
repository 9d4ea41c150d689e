"""Screening an uploaded list of proposals, and opening cases for the rows that are ticked."""

import datetime
from contextlib import suppress
from typing import NamedTuple

from fastapi import APIRouter, Request, Response

from compliance.actions.screening.opening import open_cases
from compliance.actions.screening.screen import screen
from compliance.errors import InputError, RefusedError
from compliance.files.stations.columns.headings import field_names
from compliance.files.stations.read import headings_of
from compliance.model.account import Account
from compliance.model.progress import Progress
from compliance.model.screening.result import Screening
from compliance.model.stations.station_list import Mapping
from compliance.reports.screening import sentences
from compliance.reports.screening.text import power
from compliance.reports.screening.workbook import screening_workbook
from compliance.web import forms
from compliance.web.access import Db, Planner, Posted, Viewer
from compliance.web.jobs import Job, Jobs, Work
from compliance.web.mends import with_offers
from compliance.web.pages.lists.imports import mapping_of
from compliance.web.responses import download, go, page, workbook
from compliance.web.uploads import as_file

router = APIRouter(prefix="/screen")
_TICK = "row_"


class Outcome(NamedTuple):
    result: Screening | None
    headings: list[str]
    alert: str | None = None
    """Why the list cannot be read, or why no case was opened."""
    tried_cases: bool = False


def _screened(
    file: tuple[str, bytes],
    mapping: Mapping,
    published: datetime.date | None,
    db: Db,
    progress: Progress,
) -> Outcome:
    with as_file(file) as path:
        try:
            result, _ = screen(path, mapping, db=db, published=published, progress=progress)
        except InputError as error:
            headings = []
            with suppress(InputError):
                headings = headings_of(path, mapping)
            return Outcome(None, headings, with_offers(error).replace(str(path), path.name))
    return Outcome(result, [column.heading for column in result.columns])


def _start(
    jobs: Jobs, db: Db, account: Account, file: tuple[str, bytes], form: forms.Typed
) -> Response:
    mapping, published = mapping_of(form), form.read("published", forms.day)

    def work(progress: Progress) -> Outcome:
        return _screened(file, mapping, published, db, progress)

    return go(jobs.start("screen", "Screening the list", account, work, file=file, form=form).url)


def _check_fields(form: forms.Typed) -> None:
    form.read("administration", forms.administration)
    if (day := form.read("published", forms.day)) and day > datetime.date.today():
        form.fail("published", "This day lies in the future.")


def _result_page(request: Request, job: Job, form: forms.Typed) -> Response:
    values = {"job": job, "outcome": job.result, "say": sentences, "power": power}
    return page(request, "screening", form=form, fields=field_names(), **values)


def _result(job: Job) -> Screening:
    outcome: Outcome = job.result
    if outcome.result is None:
        raise InputError(outcome.alert)
    return outcome.result


@router.get("")
def show(request: Request, account: Viewer) -> Response:
    return page(request, "screening_form")


@router.post("")
def upload(request: Request, account: Viewer, db: Db, form: Posted, jobs: Work) -> Response:
    _check_fields(form)
    if form.file is None:
        form.fail("file", "Choose a file.")
    if form.errors or form.file is None:
        return page(request, "screening_form", form=form)
    return _start(jobs, db, account, form.file, form)


@router.get("/{job_id}")
def result(request: Request, account: Viewer, jobs: Work, job_id: str) -> Response:
    job = jobs.succeeded("screen", job_id, account)
    return _result_page(request, job, job.given["form"])


@router.post("/{job_id}")
def correct(
    request: Request, account: Viewer, db: Db, form: Posted, jobs: Work, job_id: str
) -> Response:
    job = jobs.succeeded("screen", job_id, account)
    _check_fields(form)
    if form.errors:
        return _result_page(request, job, form)
    return _start(jobs, db, account, job.given["file"], form)


@router.post("/{job_id}/cases")
def open_ticked(
    request: Request, account: Planner, db: Db, form: Posted, jobs: Work, job_id: str
) -> Response:
    job = jobs.succeeded("screen", job_id, account)
    shown = _result(job)
    ticked = [each for each in shown.proposals if form.values.get(f"{_TICK}{each.row}")]
    _check_fields(form)
    published = form.read("published", forms.day, required=any(e.is_incoming for e in ticked))
    if not ticked:
        form.fail("", "Tick the rows that are to have a case.")
    read_with = {k: v for k, v in job.given["form"].values.items() if not k.startswith(_TICK)}
    typed = forms.Typed(read_with | form.values | {"ticked": "yes"}, form.errors)
    if form.errors:
        return _result_page(request, job, typed)
    dated, rows = shown.model_copy(update={"published": published}), {e.row for e in ticked}

    def work(progress: Progress) -> Outcome:
        try:
            done = open_cases(dated, frozenset(rows), db=db, person=account.name, progress=progress)
        except (InputError, RefusedError) as error:
            return Outcome(shown, job.result.headings, with_offers(error))
        return Outcome(done, job.result.headings, tried_cases=True)

    return go(
        jobs.start("screen", "Opening cases", account, work, **job.given | {"form": typed}).url
    )


@router.get("/{job_id}/screening.xlsx")
def as_workbook(account: Viewer, jobs: Work, job_id: str) -> Response:
    shown = _result(jobs.succeeded("screen", job_id, account))
    return workbook("screening", lambda: screening_workbook(shown))


@router.get("/{job_id}/screening.json")
def as_json(account: Viewer, jobs: Work, job_id: str) -> Response:
    document = _result(jobs.succeeded("screen", job_id, account)).model_dump_json(indent=2)
    return download(document.encode(), "screening", ".json", "application/json")
