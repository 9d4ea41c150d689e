"""The page of a channel, and all that the live map loads."""

from importlib.metadata import distribution
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import FileResponse, JSONResponse

from compliance.actions import atlas, cases, plans, stations
from compliance.errors import InputError, NotFoundError
from compliance.reports.atlas.channel import audit_geojson, channel_geojson, stations_geojson
from compliance.reports.atlas.check import check_geojson
from compliance.reports.atlas.land import land_and_towns
from compliance.reports.charts.sites import sites_map
from compliance.web import forms
from compliance.web.access import Db, Viewer
from compliance.web.api_v1.atlas import GeoJson, channel_map
from compliance.web.jobs import Work
from compliance.web.pages.stations import _filter
from compliance.web.responses import go, page, picture

router = APIRouter(prefix="/map")
Eastward = Annotated[float, Query(ge=-1080, le=1080)]
Northward = Annotated[float, Query(ge=-90, le=90)]


@router.get("")
def channel(request: Request, account: Viewer, db: Db, station: int | None = None) -> Response:
    form, held = forms.Typed(dict(request.query_params)), plans.likeliest_first(db)
    plan_id = form.read("plan", str)
    frequency_khz = form.read(
        "frequency_khz",
        forms.frequency_khz,
    )
    found = None
    if plan_id and frequency_khz:
        found = atlas.map_of_channel(plan_id, frequency_khz, db=db)
    elif station:
        found = atlas.map_of_station(station, db=db)
        if found.plan is None:
            return go(f"/stations/{station}")
        form.values |= {"plan": found.plan.id, "frequency_khz": f"{found.frequency_khz:.10g}"}
    return page(request, "channel", form=form, plans=held, found=found, chosen=station)


@router.get("/channel.geojson")
def of_channel(account: Viewer, db: Db, plan: str, frequency_khz: float) -> Response:
    return channel_map(db, plan, frequency_khz)


@router.get("/channel.png")
def channel_picture(account: Viewer, db: Db, plan: str, frequency_khz: float) -> Response:
    if not (found := atlas.map_of_channel(plan, frequency_khz, db=db).stations):
        raise NotFoundError("No station is on this channel or beside it.")
    return picture(lambda: sites_map([station.position for station in found.values()]))


@router.get("/stations.geojson")
def of_stations(request: Request, account: Viewer, db: Db) -> Response:
    return GeoJson(stations_geojson(stations.stations_by_id(db, _filter(request)[1])))


@router.get("/stations/{number}.geojson")
def of_station(
    account: Viewer, db: Db, number: int, alone: bool = False, plan: str = ""
) -> Response:
    return GeoJson(channel_geojson(atlas.map_of_station(number, db=db, alone=alone, plan_id=plan)))


@router.get("/checks/{job_id}.geojson")
def of_check(account: Viewer, jobs: Work, job_id: str) -> Response:
    return GeoJson(check_geojson(jobs.succeeded("check", job_id, account).result))


@router.get("/cases/{case_id}.geojson")
def of_case(account: Viewer, db: Db, case_id: int, assessment: int | None = None) -> Response:
    return GeoJson(check_geojson(cases.case_file(case_id, db=db, assessment=assessment).assessment))


@router.get("/audits/{job_id}.geojson")
def of_audit(account: Viewer, db: Db, jobs: Work, job_id: str) -> Response:
    audit = jobs.succeeded("audit", job_id, account).result
    return GeoJson(audit_geojson(audit, atlas.readable_stations(db)))


@router.get("/land.json")
def land(
    account: Viewer, west: Eastward, south: Northward, east: Eastward, north: Northward
) -> Response:
    if not (east - west > 1e-6 and south < north):
        raise InputError("The view is empty. Give west below east, and south below north.")
    return JSONResponse(land_and_towns(west=west, south=south, east=east, north=north))


@router.get("/library/{name}.js")
def library(account: Viewer, name: Literal["bokeh", "bokeh-api"]) -> Response:
    """From Bokeh's own wheel, without importing it."""
    path = distribution("bokeh").locate_file(f"bokeh/server/static/js/{name}.min.js")
    return FileResponse(str(path), media_type="text/javascript")
