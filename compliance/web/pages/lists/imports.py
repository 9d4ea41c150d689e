"""Uploading a station list, correcting how it is read, and confirming it."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any, NamedTuple

from fastapi import APIRouter, Request, Response

from compliance.actions.stations import import_stations
from compliance.errors import InputError, RefusedError
from compliance.files.stations.columns.headings import field_names
from compliance.files.stations.read import headings_of
from compliance.model.account import Account
from compliance.model.base import Name, Text
from compliance.model.progress import Progress
from compliance.model.stations.station_list import Import, Mapping
from compliance.model.validation import build
from compliance.notes import Mend
from compliance.reports.stations import imports as wording
from compliance.reports.stations.rejects import rejects_workbook
from compliance.reports.tally import tally_lines
from compliance.web import forms
from compliance.web.access import Db, Planner, Posted, require
from compliance.web.jobs import Job, Jobs, Work
from compliance.web.mends import offers, with_offers
from compliance.web.responses import go, page, workbook
from compliance.web.uploads import as_file

router = APIRouter(prefix="/import")
_ANSWERS = ("sheet", "encoding", "decimal", "country_codes", "o_means", "bands")


class Reading(NamedTuple):
    result: Import | None
    question: str | None
    """Why there is no result."""
    headings: list[str]

    @property
    def tally(self) -> list[str]:
        return tally_lines(self.result.tally) if self.result else []

    @property
    def warnings(self) -> list[str]:
        notes = self.result.notes if self.result else ()
        return [_mended(note.text, [note.mend]) for note in notes]

    @property
    def faults(self) -> list[str]:
        return list(wording.fault_lines(self.result.faults, "Row", _mended)) if self.result else []


def _mended(text: str, mends: Iterable[Mend | None]) -> str:
    return " ".join([text, *(offer.text for offer in offers(mends))])


def _read(file: tuple[str, bytes], mapping: Mapping, **options: Any) -> Reading:
    with as_file(file) as path:
        try:
            result = import_stations(path, mapping, **options)
        except InputError as error:
            headings = []
            with suppress(InputError):
                headings = headings_of(path, mapping)
            return Reading(None, with_offers(error).replace(str(path), path.name), headings)
    return Reading(result, None, [column.heading for column in result.listed.columns])


def _edition(form: forms.Typed, account: Account) -> str | None:
    """Only an approver can declare a list to be a new edition."""
    edition: str | None = form.typed("edition", Name)
    if edition:
        require(account, "approver")
    return edition


def mapping_of(form: forms.Typed) -> Mapping:
    """What the form says about how the list is read."""
    columns = [
        f"{field}=#{key[7:]}"
        for key, field in form.values.items()
        if key.startswith("column_") and field
    ]
    answers = {key: form.values.get(key) or None for key in _ANSWERS}
    symbol = form.read("administration", forms.administration)
    return build(
        Mapping, {**answers, "administration": symbol, "columns": columns}, place="The form"
    )


def _try(
    jobs: Jobs, db: Db, account: Account, file: tuple[str, bytes], form: forms.Typed
) -> Response:
    mapping = mapping_of(form)
    edition = _edition(form, account)

    def work(progress: Progress) -> Reading:
        terms = {"edition": edition, "dry_run": True, "progress": progress}
        return _read(file, mapping, db=db, person=account.name, **terms)

    return go(
        jobs.start(
            "import", "Reading the list", account, work, file=file, mapping=mapping, form=form
        ).url
    )


def _preview(request: Request, job: Job, form: forms.Typed) -> Response:
    return page(
        request,
        "import_preview",
        form=form,
        job=job,
        reading=job.result,
        fields=field_names(),
        wording=wording,
    )


@router.get("")
def show(request: Request, account: Planner) -> Response:
    return page(request, "import")


@router.post("")
def upload(request: Request, account: Planner, db: Db, form: Posted, jobs: Work) -> Response:
    form.read("administration", forms.administration)
    _edition(form, account)
    if form.file is None:
        form.fail("file", "Choose a file.")
    if form.errors or form.file is None:
        return page(request, "import", form=form)
    return _try(jobs, db, account, form.file, form)


@router.get("/{job_id}")
def preview(request: Request, account: Planner, jobs: Work, job_id: str) -> Response:
    job = jobs.succeeded("import", job_id, account)
    if job.given.get("saved"):
        return page(request, "import_done", reading=job.result, wording=wording)
    return _preview(request, job, job.given["form"])


@router.post("/{job_id}")
def correct(
    request: Request, account: Planner, db: Db, form: Posted, jobs: Work, job_id: str
) -> Response:
    job = jobs.succeeded("import", job_id, account)
    form.read("administration", forms.administration)
    _edition(form, account)
    return (
        _preview(request, job, form)
        if form.errors
        else _try(jobs, db, account, job.given["file"], form)
    )


@router.get("/{job_id}/rejects.xlsx")
def rejects(account: Planner, jobs: Work, job_id: str) -> Response:
    result = _shown(jobs.succeeded("import", job_id, account))
    return workbook("rejected rows", lambda: rejects_workbook(result))


@router.post("/{job_id}/confirm")
def confirm(
    request: Request, account: Planner, db: Db, form: Posted, jobs: Work, job_id: str
) -> Response:
    job = jobs.succeeded("import", job_id, account)
    shown, reason = _shown(job), form.typed("reason", Text)
    edition = _edition(job.given["form"], account)
    if shown.faults and not form.values.get("skip_invalid"):
        form.fail("skip_invalid", "Correct the bad rows and upload the list again, or tick this.")
    if form.errors:
        return _preview(
            request, job, forms.Typed(job.given["form"].values | form.values, form.errors)
        )

    def as_shown(result: Import) -> None:
        if (result.differences, result.editions) != (shown.differences, shown.editions):
            raise RefusedError(
                "The register has changed since you saw these differences. Nothing was imported; "
                "upload the list again."
            )

    def work(progress: Progress) -> Reading:
        terms = {
            "reason": reason,
            "edition": edition,
            "skip_invalid": True,
            "before_saving": as_shown,
            "progress": progress,
        }
        return _read(job.given["file"], job.given["mapping"], db=db, person=account.name, **terms)

    return go(jobs.start("import", "Importing", account, work, **job.given | {"saved": True}).url)


def _shown(job: Job) -> Import:
    reading: Reading = job.result
    if reading.result is None:
        raise InputError(reading.question)
    return reading.result
