"""The result of any study that has an outline. Its job names the form that it came from."""

from fastapi import APIRouter, Request, Response

from compliance.errors import NotFoundError
from compliance.reports.charts.results import chart_of
from compliance.reports.workbook.outline import outline_workbook
from compliance.web.access import Viewer
from compliance.web.forms import Typed
from compliance.web.jobs import Work
from compliance.web.responses import download, page, picture, workbook

router = APIRouter(prefix="/study")


@router.get("/{job_id}")
def show(
    request: Request, account: Viewer, jobs: Work, job_id: str, edit: bool = False
) -> Response:
    job = jobs.finished("study", job_id, account)
    if job.error or edit:
        form = Typed(dict(job.given["typed"]), {"": job.error} if job.error else {})
        return page(request, job.given["form"], form=form)
    return page(request, "study", topic=job.given["form"], job=job, outline=job.result)


@router.get("/{job_id}/chart.png")
def chart(account: Viewer, jobs: Work, job_id: str) -> Response:
    outline = jobs.succeeded("study", job_id, account).result
    if not outline.chart:
        raise NotFoundError("The study has no chart.")
    return picture(lambda: chart_of(outline.result))


@router.get("/{job_id}/report.xlsx")
def report(account: Viewer, jobs: Work, job_id: str) -> Response:
    outline = jobs.succeeded("study", job_id, account).result
    return workbook(outline.title, lambda: outline_workbook(outline))


@router.get("/{job_id}/result.json")
def result(account: Viewer, jobs: Work, job_id: str) -> Response:
    outline = jobs.succeeded("study", job_id, account).result
    return download(
        outline.result.model_dump_json(indent=2).encode(),
        outline.title,
        ".json",
        "application/json",
    )
