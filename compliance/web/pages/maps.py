"""The office's maps of ground conductivity and noise zones."""

from fastapi import APIRouter, Request, Response

from compliance.actions import maps as actions
from compliance.files.plan.world_maps.read import LIMIT_MB, read_world_map
from compliance.files.text import decode
from compliance.model.base import Name, clean
from compliance.model.plan.maps import Axes, MapKind
from compliance.model.progress import Progress
from compliance.reports.plan.maps import extent_text, values_text
from compliance.web.access import Administrator, Db, Posted, Viewer
from compliance.web.forms import Typed
from compliance.web.jobs import Work
from compliance.web.responses import go, page

router = APIRouter()


def _list(
    request: Request, db: Db, form: Typed | None = None, change: actions.MapChange | None = None
) -> Response:
    return page(
        request,
        "maps",
        form=form,
        maps=actions.list_maps(db),
        change=change,
        limit_mb=LIMIT_MB,
        values_text=values_text,
        extent_text=extent_text,
    )


@router.get("/maps")
def list_(request: Request, account: Viewer, db: Db) -> Response:
    return _list(request, db)


@router.post("/maps")
def load(request: Request, account: Administrator, db: Db, form: Posted, jobs: Work) -> Response:
    zone_key, axes = form.typed("property", Name), form.typed("axes", Axes)
    if form.file is None or len(form.file[1]) > LIMIT_MB * 1_000_000:
        form.fail("file", f"Choose a GeoJSON file of {LIMIT_MB} MB at most.")
    if form.errors or form.file is None:
        return _list(request, db, form)
    name, content = clean(form.file[0]), form.file[1]

    def work(progress: Progress) -> actions.MapChange:
        text = decode(content, place=name)
        new = read_world_map(text, place=name, zone_key=zone_key, axes=axes, progress=progress)
        reason = f"Load of {new.summary.file}"
        return actions.load_map(new, db=db, person=account.name, reason=reason, progress=progress)

    return go(jobs.start("maps", "Loading the map", account, work, typed=form.values).url)


@router.post("/maps/remove")
def remove(request: Request, account: Administrator, db: Db, form: Posted, jobs: Work) -> Response:
    kind = form.typed("kind", MapKind, required=True)
    if not form.values.get("sure"):
        form.fail("sure", "Tick this to remove the map.")
    if form.errors:
        return _list(request, db, form)

    def work(progress: Progress) -> actions.MapChange:
        return actions.remove_map(
            kind, db=db, person=account.name, reason="Removal of a map", progress=progress
        )

    return go(jobs.start("maps", "Removing the map", account, work).url)


@router.get("/maps/{job_id}")
def changed(request: Request, account: Administrator, db: Db, jobs: Work, job_id: str) -> Response:
    job = jobs.finished("maps", job_id, account)
    if job.error and "typed" in job.given:
        form = Typed(dict(job.given["typed"]))
        form.fail("file", job.error)
        return _list(request, db, form)
    return _list(request, db, change=jobs.succeeded("maps", job_id, account).result)
