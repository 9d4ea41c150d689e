"""The list of stations, and one station."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from compliance.actions import stations as actions
from compliance.actions.trail import find_entries
from compliance.errors import NotFoundError
from compliance.model.stations.assumptions import assumptions
from compliance.reports.charts.pattern import antenna_patterns
from compliance.reports.charts.sites import sites_map
from compliance.reports.stations.export import WRITERS
from compliance.studies.design.radiation import radiation
from compliance.studies.stations.misplaced import misplaced_stations
from compliance.web import forms
from compliance.web.access import Db, Viewer
from compliance.web.responses import PAGE_SIZE, XLSX, download, page, picture

router = APIRouter(prefix="/stations")
PageNumber = Annotated[int, Query(alias="page", ge=1, le=10**6)]


def _filter(request: Request) -> tuple[forms.Typed, actions.Filter]:
    form = forms.Typed(dict(request.query_params))
    return form, actions.Filter(
        form.read("administration", forms.administration),
        form.read("frequency", forms.frequency_khz),
        form.read("name", str),
    )


@router.get("")
def list_(request: Request, account: Viewer, db: Db, number: PageNumber = 1) -> Response:
    form, wanted = _filter(request)
    found, total = actions.page_of_stations(
        db, wanted, offset=(number - 1) * PAGE_SIZE, limit=PAGE_SIZE
    )
    return page(
        request,
        "stations",
        form=form,
        stations=found,
        total=total,
        number=number,
        size=PAGE_SIZE,
        filtered=any(wanted),
    )


@router.get("/map.png")
def map_(request: Request, account: Viewer, db: Db) -> Response:
    if not (sites := actions.find_sites(db, _filter(request)[1])):
        raise NotFoundError("No station fits.")
    return picture(lambda: sites_map(sites))


@router.get("/list.xlsx")
def export(request: Request, account: Viewer, db: Db) -> Response:
    return download(
        WRITERS[".xlsx"](actions.find_stations(db, _filter(request)[1])), "stations", ".xlsx", XLSX
    )


@router.get("/{number}")
def show(request: Request, account: Viewer, db: Db, number: int) -> Response:
    station = actions.station_by_id(db, number)
    return page(
        request,
        "station",
        number=number,
        station=station,
        record=actions.on_record(db, number, station),
        notes=[*assumptions([station]), *misplaced_stations([station])],
        entries=find_entries(db, subject="station", subject_id=str(number))[::-1],
    )


@router.get("/{number}/site.png")
def site(account: Viewer, db: Db, number: int) -> Response:
    station = actions.station_by_id(db, number)
    return picture(lambda: sites_map([station.position]))


@router.get("/{number}/pattern.png")
def pattern(account: Viewer, db: Db, number: int) -> Response:
    station = actions.station_by_id(db, number)
    return picture(
        lambda: antenna_patterns(
            radiation(
                station.antenna, frequency_khz=station.frequency_khz, power_kw=station.power_kw
            )
        )
    )
