"""The check, and the ways on from its result."""

from fastapi import APIRouter, Request, Response

from compliance.actions import cases, plans, stations, studies
from compliance.errors import InputError, NotFoundError
from compliance.model.account import Account
from compliance.model.base import Name
from compliance.model.check.assessment import Assessment
from compliance.model.check.proposal import Proposal
from compliance.model.design.coverage import Hours, Wanted, WantedField
from compliance.model.plan.rule import At
from compliance.radio.methods.method import DayOrNight
from compliance.reports.charts.coverage import coverage_map
from compliance.reports.charts.orientation import power_by_axis
from compliance.reports.charts.paths import path_map
from compliance.reports.check.workbook import workbook_file
from compliance.reports.design.zones import zones_geojson
from compliance.web import forms
from compliance.web.access import Db, Planner, Posted, Viewer
from compliance.web.jobs import Job, Jobs, Work
from compliance.web.pages.atlas.trial_form import retyped, trial_fields, tried
from compliance.web.pages.proposal_form import fields_for, fields_of, proposal_of, with_powers
from compliance.web.responses import download, go, page, picture, workbook

router = APIRouter()
_MOST_OFFERED = 12


def _form(request: Request, db: Db, form: forms.Typed) -> Response:
    number = form.read("station", int)
    station = stations.station_by_id(db, number) if number else None
    return page(request, "check_form", form=form, station=station, plans=plans.list_plans(db))


@router.get("/check")
def choose(
    request: Request,
    account: Viewer,
    db: Db,
    name: str = "",
    station: int | None = None,
    new: bool = False,
    case: int | None = None,
) -> Response:
    if case:
        view = cases.case_file(case, db=db).case
        revision, parts = view.revisions[-1], view.latest.by_period
        place = next((n for n, part in enumerate(parts) if part.before), 0)
        before = parts[place].before
        if before and view.latest.parts and not stations.station_number(db, before):
            before = before.during("always")  # the case has not split its row yet
        if before and not (station := stations.station_number(db, before)):
            raise NotFoundError(
                f"{before} is no longer in the register as it was. Open a new case."
            )
        shown = next(a for a in view.assessments if a.revision == len(view.revisions))
        after = shown.by_period[place].after
        links = {
            "case": str(case),
            "station": str(station or ""),
            "at": revision.at or "",
            "version": str(view.version),
        }
        site = {k: v for k, v in request.query_params.items() if k in ("latitude", "longitude")}
        fields = fields_for(revision.proposal, before, after) | links | site
        return _form(request, db, forms.Typed(fields))
    if station:
        return _form(
            request,
            db,
            forms.Typed(fields_of(stations.station_by_id(db, station)) | {"station": str(station)}),
        )
    if new:
        return _form(request, db, forms.Typed({"antenna": "short-vertical", "period": "always"}))
    found, total = stations.page_of_stations(
        db, stations.Filter(name=name), offset=0, limit=_MOST_OFFERED
    )
    return page(
        request, "check_choose", form=forms.Typed({"name": name}), stations=found, total=total
    )


@router.post("/check")
def submit(request: Request, account: Viewer, db: Db, form: Posted, jobs: Work) -> Response:
    number, at = form.read("station", int), form.typed("at", At)
    form.read("case", int)
    form.read("version", int)
    proposal = proposal_of(form, stations.station_by_id(db, number) if number else None)
    return (
        start_check(jobs, db, account, proposal, at, form.values)
        if proposal
        else _form(request, db, form)
    )


def start_check(
    jobs: Jobs, db: Db, account: Account, proposal: Proposal, at: At | None, typed: dict[str, str]
) -> Response:
    def work(_: object) -> Assessment:
        return studies.check(proposal, db=db, at=at)

    return go(
        jobs.start(
            "check",
            f"Checking {proposal.station}",
            account,
            work,
            proposal=proposal,
            at=at,
            typed=typed,
        ).url
    )


def _result(request: Request, job: Job, form: forms.Typed | None = None) -> Response:
    form, fields = form or forms.Typed(), trial_fields(job.result)
    form.values = fields | form.values
    return page(request, "check", form=form, job=job, result=job.result, trial=fields)


@router.get("/check/{job_id}")
def result(
    request: Request, account: Viewer, db: Db, jobs: Work, job_id: str, edit: bool = False
) -> Response:
    job = jobs.finished("check", job_id, account)
    if not (job.error or edit):
        return _result(request, job)
    return _form(
        request, db, forms.Typed(dict(job.given["typed"]), {"": job.error} if job.error else {})
    )


@router.get("/check/{job_id}/map.png")
def paths(account: Viewer, jobs: Work, job_id: str, period: DayOrNight = "night") -> Response:
    job = jobs.succeeded("check", job_id, account)
    return picture(lambda: path_map(job.result.during(period)))


@router.get("/check/{job_id}/report.xlsx")
def report(account: Viewer, jobs: Work, job_id: str) -> Response:
    job = jobs.succeeded("check", job_id, account)
    return workbook(f"check {job.given['proposal'].station}", lambda: workbook_file(job.result))


@router.post("/check/{job_id}/try")
def try_change(
    request: Request, account: Viewer, db: Db, form: Posted, jobs: Work, job_id: str
) -> Response:
    """A trial is a check of its own, so all that leads on from it acts on what it shows."""
    job = jobs.succeeded("check", job_id, account)
    proposal = tried(form, job.given["proposal"], job.result)
    if form.errors:
        return _result(request, job, form)
    if proposal == job.given["proposal"]:
        return go(job.url)
    typed = retyped(job.given["typed"], proposal)
    return start_check(jobs, db, account, proposal, job.given["at"], typed)


@router.post("/check/{job_id}/maximum")
def use_maximum(account: Viewer, db: Db, form: Posted, jobs: Work, job_id: str) -> Response:
    job = jobs.succeeded("check", job_id, account)
    part = job.result.during(form.typed("period", DayOrNight) or "night")
    power_kw = part.safe_power_kw if form.values.get("safe") else part.max_power_kw
    if not power_kw:
        raise InputError("This check gives no maximum power above 0.")
    proposal = job.given["proposal"].at_power(power_kw, part.inputs.station)
    typed = with_powers(job.given["typed"], proposal)
    return start_check(jobs, db, account, proposal, job.given["at"], typed)


@router.post("/check/{job_id}/case")
def open_case(
    request: Request, account: Planner, db: Db, form: Posted, jobs: Work, job_id: str
) -> Response:
    job = jobs.succeeded("check", job_id, account)
    who, proposal, at = account.name, job.given["proposal"], job.given["at"]
    published = form.read("published", forms.day, required=bool(job.result.our_side))
    if form.errors:
        return _result(request, job, form)
    if number := job.given["typed"].get("case"):
        seen = forms.Typed(job.given["typed"]).read("version", int)
        cases.take_step(
            int(number),
            "recheck",
            db=db,
            person=who,
            version=seen,
            proposal=proposal,
            at=at,
            published=published,
        )
        return go(f"/cases/{int(number)}")
    names = {key: form.typed(key, Name) for key in ("file_reference", "applicant")}
    if form.errors:
        return _result(request, job, form)
    # The key makes a second click lead to the first case.
    key = f"{job.id} {names} {published}"
    try:
        case = cases.open_case(
            proposal,
            db=db,
            person=who,
            at=at,
            published=published,
            idempotency_key=key,
            shown=[part.inputs.station for part in job.result.parts],
            **names,
        )
    except InputError as error:
        if not published:
            raise
        form.fail("published", error)
        return _result(request, job, form)
    return go(f"/cases/{case.id}")


@router.post("/check/{job_id}/orientation")
def start_orientation(account: Viewer, db: Db, form: Posted, jobs: Work, job_id: str) -> Response:
    check = jobs.succeeded("check", job_id, account)
    proposal, at = check.given["proposal"], check.given["at"]
    return go(
        jobs.start(
            "orientation",
            "Turning the antenna",
            account,
            lambda _: studies.orient(proposal, db=db, at=at),
            check=check,
        ).url
    )


@router.get("/orientation/{job_id}")
def orientation(request: Request, account: Viewer, jobs: Work, job_id: str) -> Response:
    job = jobs.succeeded("orientation", job_id, account)
    return page(request, "orientation", job=job, result=job.result)


@router.get("/orientation/{job_id}/chart.png")
def orientation_chart(account: Viewer, jobs: Work, job_id: str) -> Response:
    job = jobs.succeeded("orientation", job_id, account)
    return picture(lambda: power_by_axis(job.result))


@router.post("/orientation/{job_id}/use")
def use_axis(account: Viewer, db: Db, form: Posted, jobs: Work, job_id: str) -> Response:
    job = jobs.succeeded("orientation", job_id, account)
    if job.result.axis_azimuth_deg is None:
        raise InputError("There is no best axis to use.")
    antenna, given = (
        job.result.station.antenna.with_axis(job.result.axis_azimuth_deg),
        job.given["check"].given,
    )
    proposal = given["proposal"].model_copy(update={"antenna": antenna})
    return start_check(
        jobs, db, account, proposal, given["at"], given["typed"] | {"antenna": antenna.short_form}
    )


@router.post("/check/{job_id}/coverage")
def start_coverage(
    request: Request, account: Viewer, db: Db, form: Posted, jobs: Work, job_id: str
) -> Response:
    check = jobs.succeeded("check", job_id, account)
    level = form.number("min_field", WantedField)
    hours = form.number("hours", Hours)
    if form.errors:
        return _result(request, check, form)
    wanted = Wanted(min_field_dbuv_m=level, hours_after_sunset=hours)
    return go(
        jobs.start(
            "coverage",
            "Finding the coverage",
            account,
            lambda _: studies.coverage(check.given["proposal"], wanted, db=db),
            check=check,
        ).url
    )


@router.get("/coverage/{job_id}")
def coverage(request: Request, account: Viewer, jobs: Work, job_id: str) -> Response:
    job = jobs.succeeded("coverage", job_id, account)
    return page(request, "coverage", job=job, result=job.result)


@router.get("/coverage/{job_id}/map.png")
def coverage_picture(
    account: Viewer, jobs: Work, job_id: str, period: DayOrNight | None = None
) -> Response:
    job = jobs.succeeded("coverage", job_id, account)
    return picture(lambda: coverage_map(job.result.during(period)))


@router.get("/coverage/{job_id}/zones.geojson")
def coverage_zones(
    account: Viewer, jobs: Work, job_id: str, period: DayOrNight | None = None
) -> Response:
    result = jobs.succeeded("coverage", job_id, account).result.during(period)
    return download(
        zones_geojson(result),
        f"coverage {result.station.name} by {result.period}",
        ".geojson",
        "application/geo+json",
    )
