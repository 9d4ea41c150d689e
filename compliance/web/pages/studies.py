"""The audit and the channel search."""

from fastapi import APIRouter, Request, Response

from compliance.actions import plans, stations, studies
from compliance.model.stations.station import Station
from compliance.reports.charts.channels import channel_use
from compliance.reports.plan.workbook import audit_workbook
from compliance.studies.plan.scan import Order
from compliance.web import forms
from compliance.web.access import Db, Posted, Viewer
from compliance.web.jobs import Work
from compliance.web.pages.proposal_form import fields_of, proposal_of
from compliance.web.pages.stations import PageNumber
from compliance.web.responses import PAGE_SIZE, go, page, picture, workbook
from compliance.web.tables import studies as table
from compliance.web.tables import view

router = APIRouter()


@router.get("/audit")
def audit_form(request: Request, account: Viewer, db: Db) -> Response:
    return page(request, "audit_form", plans=plans.likeliest_first(db))


@router.post("/audit")
def start_audit(account: Viewer, db: Db, form: Posted, jobs: Work) -> Response:
    plan_id = form.values.get("plan", "")
    return go(
        jobs.start(
            "audit",
            "Auditing the register",
            account,
            lambda progress: studies.audit(plan_id, db=db, progress=progress),
        ).url
    )


@router.get("/audit/{job_id}")
def audit(
    request: Request, account: Viewer, jobs: Work, job_id: str, number: PageNumber = 1
) -> Response:
    job, form = jobs.succeeded("audit", job_id, account), forms.Typed(dict(request.query_params))
    columns = table.audit_columns(job.result)
    found = view.in_order(table.fitting_stations(job.result, form), columns, form, "-verdict")
    if "export" in form.values:
        return view.exported("audit", found, columns, form)
    return page(
        request,
        "audit",
        form=form,
        job=job,
        result=job.result,
        stations=view.paged(found, number),
        total=len(found),
        number=number,
        size=PAGE_SIZE,
    )


@router.get("/audit/{job_id}/channels.png")
def channels(account: Viewer, jobs: Work, job_id: str) -> Response:
    job = jobs.succeeded("audit", job_id, account)
    return picture(lambda: channel_use(job.result))


@router.get("/audit/{job_id}/audit.xlsx")
def report(account: Viewer, jobs: Work, job_id: str) -> Response:
    result = jobs.succeeded("audit", job_id, account).result
    return workbook(f"audit {result.plan} {result.date}", lambda: audit_workbook(result))


def _station(db: Db, form: forms.Typed) -> Station | None:
    number = form.read("station", int)
    return stations.station_by_id(db, number) if number else None


def _scan_form(request: Request, db: Db, form: forms.Typed) -> Response:
    return page(request, "scan_form", form=form, station=_station(db, form))


@router.get("/scan")
def scan_form(request: Request, account: Viewer, db: Db, station: str = "") -> Response:
    form = forms.Typed(
        {"station": station, "name": "New station", "power": "100 kW", "antenna": "short-vertical"}
    )
    if held := _station(db, form):
        form.values |= fields_of(held)
    return _scan_form(request, db, form)


@router.post("/scan")
def start_scan(request: Request, account: Viewer, db: Db, form: Posted, jobs: Work) -> Response:
    station = _station(db, form)
    by: Order = form.typed("by", Order) or "power"
    if station is None:
        form.values["frequency"] = "999 kHz"  # every channel is tried, and medium wave first
    if (proposal := proposal_of(form, station)) is None:
        return _scan_form(request, db, form)
    job = jobs.start(
        "scan",
        "Trying every channel",
        account,
        lambda progress: studies.scan(proposal, db=db, by=by, progress=progress),
        typed=form.values,
    )
    return go(job.url)


@router.get("/scan/{job_id}")
def scan(
    request: Request, account: Viewer, db: Db, jobs: Work, job_id: str, all_bands: bool = False
) -> Response:
    job = jobs.finished("scan", job_id, account)
    if job.error:
        return _scan_form(request, db, forms.Typed(dict(job.given["typed"]), {"": job.error}))
    form, columns = forms.Typed(dict(request.query_params)), table.scan_columns(job.result.station)
    offers = job.result.channels if all_bands else job.result.own_band
    found = view.in_order(table.fitting_channels(offers, form), columns, form)
    if "export" in form.values:
        return view.exported("channels", found, columns, form)
    return page(
        request,
        "scan",
        form=form,
        result=job.result,
        channels=found,
        typed=job.given["typed"],
        all_bands=all_bands,
    )
