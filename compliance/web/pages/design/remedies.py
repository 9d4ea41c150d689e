"""The remedies for a check that does not pass, and the ways on from each."""

from fastapi import APIRouter, Request, Response

from compliance.actions import cases, studies
from compliance.errors import NotFoundError
from compliance.model.design.remedies import Remedy
from compliance.reports.charts.remedies import radiation_by_azimuth
from compliance.reports.design import remedies as wording
from compliance.reports.workbook.outline import outline_workbook
from compliance.web.access import Db, Planner, Posted, Viewer
from compliance.web.jobs import Job, Work
from compliance.web.pages.checks import start_check
from compliance.web.pages.proposal_form import fields_for
from compliance.web.responses import download, go, page, picture, workbook

router = APIRouter()


@router.post("/check/{job_id}/remedies")
def start(account: Viewer, db: Db, form: Posted, jobs: Work, job_id: str) -> Response:
    check = jobs.succeeded("check", job_id, account)
    proposal, at = check.given["proposal"], check.given["at"]
    job = jobs.start(
        "remedies",
        f"Searching for remedies for {proposal.station}",
        account,
        lambda progress: studies.remedies(proposal, db=db, at=at, progress=progress),
        check=check,
    )
    return go(job.url)


@router.get("/remedies/{job_id}")
def show(request: Request, account: Viewer, jobs: Work, job_id: str) -> Response:
    job = jobs.succeeded("remedies", job_id, account)
    return page(request, "remedies", job=job, result=job.result, wording=wording)


@router.get("/remedies/{job_id}/chart.png")
def chart(account: Viewer, jobs: Work, job_id: str) -> Response:
    result = jobs.succeeded("remedies", job_id, account).result
    if not any(remedy.is_bounded for remedy in result.remedies):
        raise NotFoundError("There is no pattern to set against a limit.")
    return picture(lambda: radiation_by_azimuth(result))


@router.get("/remedies/{job_id}/report.xlsx")
def report(account: Viewer, jobs: Work, job_id: str) -> Response:
    outline = wording.remedies_outline(jobs.succeeded("remedies", job_id, account).result)
    return workbook(outline.title, lambda: outline_workbook(outline))


def _remedy(job: Job, number: int) -> Remedy:
    remedies: tuple[Remedy, ...] = job.result.remedies
    if not 1 <= number <= len(remedies):
        raise NotFoundError(f"There is no remedy {number}.")
    return remedies[number - 1]


@router.get("/remedies/{job_id}/{number}/proposal.toml")
def proposal_file(account: Viewer, jobs: Work, job_id: str, number: int) -> Response:
    remedy = _remedy(jobs.succeeded("remedies", job_id, account), number)
    name = wording.file_name(number, remedy).removesuffix(".toml")
    return download(wording.remedy_file(remedy), name, ".toml", "application/toml")


@router.post("/remedies/{job_id}/{number}/check")
def check(account: Viewer, db: Db, form: Posted, jobs: Work, job_id: str, number: int) -> Response:
    job = jobs.succeeded("remedies", job_id, account)
    remedy, given = _remedy(job, number), job.given["check"].given
    links = {key: given["typed"].get(key, "") for key in ("station", "at", "case", "version")}
    before = job.given["check"].result.inputs.before
    typed = fields_for(remedy.proposal, before, remedy.station) | links
    return start_check(jobs, db, account, remedy.proposal, given["at"], typed)


@router.post("/remedies/{job_id}/{number}/case")
def open_case(
    account: Planner, db: Db, form: Posted, jobs: Work, job_id: str, number: int
) -> Response:
    job = jobs.succeeded("remedies", job_id, account)
    case = cases.open_case(
        _remedy(job, number).proposal,
        db=db,
        person=account.name,
        at=job.result.at,
        shown=[_remedy(job, number).station],
        idempotency_key=f"{job.id} {number}",  # a second click leads to the first case
    )
    return go(f"/cases/{case.id}")
