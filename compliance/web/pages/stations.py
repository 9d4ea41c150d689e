"""The list of stations, and one station."""

from typing import Annotated
from urllib.parse import urlencode

from fastapi import APIRouter, Query, Request, Response

from compliance.actions import stations as actions
from compliance.actions.stations.corrections import correct_station
from compliance.actions.stations.service import audited, cases_of
from compliance.actions.stations.standing import with_standing
from compliance.actions.trail import find_entries
from compliance.errors import InputError, NotFoundError, RefusedError
from compliance.model.base import Name, Period, Text
from compliance.model.stations.assumptions import assumptions
from compliance.model.stations.corrections import Correction
from compliance.reports.charts.pattern import antenna_patterns
from compliance.reports.charts.sites import sites_map
from compliance.reports.stations.export import WRITERS
from compliance.studies.design.radiation import radiation
from compliance.studies.stations.misplaced import misplaced_stations
from compliance.web import forms
from compliance.web.access import Db, Planner, Posted, Viewer
from compliance.web.responses import PAGE_SIZE, XLSX, download, go, page, picture
from compliance.web.tables import spans, view

router = APIRouter(prefix="/stations")
PageNumber = Annotated[int, Query(alias="page", ge=1, le=10**6)]


def _filter(request: Request) -> tuple[forms.Typed, actions.Filter]:
    form = forms.Typed(dict(request.query_params))
    return form, actions.Filter(
        administration=form.read("administration", forms.administration),
        name=form.read("name", str),
        frequencies_khz=form.read("frequency", spans.frequencies),
        powers_kw=form.read("power", spans.powers),
        period=form.typed("period", Period),
    )


@router.get("")
def list_(request: Request, account: Viewer, db: Db, number: PageNumber = 1) -> Response:
    form, wanted = _filter(request)
    order, descending = view.order_of(form, actions.ORDERS, "frequency")
    found, total = actions.page_of_stations(
        db,
        wanted,
        offset=(number - 1) * PAGE_SIZE,
        limit=PAGE_SIZE,
        order=order,
        descending=descending,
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
    return _exported(request, db, ".xlsx", XLSX)


@router.get("/list.csv")
def export_csv(request: Request, account: Viewer, db: Db) -> Response:
    return _exported(request, db, ".csv", view.CSV)


def _exported(request: Request, db: Db, suffix: str, media_type: str) -> Response:
    form, wanted = _filter(request)
    order, descending = view.order_of(form, actions.ORDERS, "frequency")
    view.require_sound(form)
    found, _ = actions.page_of_stations(
        db, wanted, offset=0, limit=None, order=order, descending=descending
    )
    return download(WRITERS[suffix](list(found.values())), "stations", suffix, media_type)


@router.get("/find")
def find(request: Request, account: Viewer, db: Db) -> Response:
    """Leads from a result, which holds no id, to the station; or else to those that it may be."""
    form = forms.Typed(dict(request.query_params))
    symbol, name = form.read("administration", forms.administration), form.read("name", str)
    frequency_khz = form.read("frequency", forms.frequency_khz)
    search = {"administration": symbol or "", "name": name or ""}
    if symbol and name and frequency_khz:
        rows = actions.stations_called(db, symbol, name, frequency_khz)
        then = [id_ for id_, row in rows.items() if row.period == form.values.get("period")]
        if len(meant := then or list(rows)) == 1:
            return go(f"/stations/{meant[0]}")
        if meant:
            search |= {"name": rows[meant[0]].name, "frequency": form.values["frequency"]}
    return go(f"/stations?{urlencode(search)}")


@router.get("/{number}")
def show(request: Request, account: Viewer, db: Db, number: int) -> Response:
    return _station(request, db, number)


def _station(
    request: Request, db: Db, number: int, form: forms.Typed | None = None, status: int = 200
) -> Response:
    station = actions.station_by_id(db, number)
    (held,) = with_standing(db, {number: station})
    present = {"name": station.name, "licence": station.licence or "", "remark": held.remark or ""}
    seen = {f"seen_{key}": value for key, value in present.items()}
    corrections = find_entries(db, subject="corrections", subject_id=str(number))
    remarks = (e for e in corrections if e.states[0].get("remark") != e.states[1].get("remark"))
    entries = [*find_entries(db, subject="station", subject_id=str(number)), *remarks]
    return page(
        request,
        "station",
        form=form or forms.Typed(present | seen),
        status=status,
        number=number,
        station=station,
        held=held,
        audited=audited(db, station),
        cases=cases_of(db, station, entries),
        notes=[*assumptions([station]), *misplaced_stations([station])],
        entries=sorted(entries, reverse=True),
    )


@router.post("/{number}/correct")
def correct(request: Request, account: Planner, db: Db, form: Posted, number: int) -> Response:
    """Only what the person has edited is corrected, so an old page undoes nobody's work."""
    values = {
        key: form.typed(key, kind, required=key == "name")
        for key, kind in (("name", Name), ("licence", Name), ("remark", Text))
        if key in form.values and form.values[key].strip() != form.values.get(f"seen_{key}", "")
    }
    reason, status = form.typed("reason", Text, required=True), 422
    if not form.errors:
        try:
            correct_station(number, Correction(**values), db=db, person=account.name, reason=reason)
        except (InputError, RefusedError) as error:
            form.fail("", error)
            status = 409 if isinstance(error, RefusedError) else 422
        else:
            return go(f"/stations/{number}")
    return _station(request, db, number, form, status)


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
