"""The stations."""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response
from pydantic import BaseModel, Field, create_model, model_validator

from compliance.actions import stations
from compliance.actions.stations.corrections import correct_station, refuse_other_changes
from compliance.actions.stations.standing import documents
from compliance.model.administrations import Symbol
from compliance.model.base import Text
from compliance.model.stations.corrections import Correction
from compliance.model.stations.standing import AgreedTerms, Status
from compliance.model.stations.station import Station
from compliance.web.access import Db
from compliance.web.api_v1.shared import (
    PREFIX,
    Limit,
    Offset,
    Planner,
    mark_page,
)

router = APIRouter(prefix=PREFIX, tags=["Register"])
_COLUMNS: dict[str, Any] = {
    key: (Station.model_fields[name].annotation, ...)
    for name, key in Station.written_keys().items()
}
_COLUMNS["antenna"] = (str, Field(description="In short form."))
RecordedRow: Any = create_model(
    "RecordedRow", __doc__="A station in the columns of a station list.", **_COLUMNS
)


class PlanStanding(BaseModel):
    """Where a station stands under one plan."""

    plan: str
    status: Status = Field(
        description="`on-record`: on the plan's record as the register has it. `differs`: on "
        "record with other values, higher or lower. `not-on-record`: not on record, or the "
        "reference situation is not fixed. `keeps-no-record`: the plan goes by the register."
    )
    recorded: RecordedRow | None = Field(description="The station as it is on record.")


_ID = (
    "Its number. It stays through cases, corrections and imports, and is never given out again. "
    "Rows for day and night have one each."
)
StationRow: Any = create_model(
    "StationRow",
    __doc__="A station of the register, in the columns of a station list.",
    id=(int, Field(description=_ID)),
    **_COLUMNS,
    remark=(str | None, Field(description="The office's internal remark, which no partner sees.")),
    standing=(list[PlanStanding], Field(description="Under each plan that governs it.")),
    agreed_terms=(list[AgreedTerms], Field(description="The partners' terms that bind it.")),
)


class CorrectRequest(Correction):
    """A key that is left out stays, and null takes a licence or remark away."""

    reason: Text

    @model_validator(mode="before")
    @classmethod
    def _refuse_other_changes(cls, given: Any) -> Any:
        if isinstance(given, dict):
            refuse_other_changes(k for k in given if k in _COLUMNS and k not in cls.model_fields)
        return given


class CorrectedStation(BaseModel):
    """What a correction has touched."""

    stations: list[StationRow] = Field(description="Its rows, as for day and night.")
    cases: list[int] = Field(description="The pending cases that go on under the new name.")


@router.get("/stations", response_model=list[StationRow])
def list_stations(
    request: Request,
    response: Response,
    db: Db,
    administration: Annotated[
        Symbol | None, Query(description="Only this country's, by its ITU symbol.")
    ] = None,
    frequency_khz: Annotated[
        float | None, Query(gt=0, le=3e8, description="Only this channel's.")
    ] = None,
    name: Annotated[
        str | None, Query(max_length=200, description="Part of a name or licence.")
    ] = None,
    offset: Offset = 0,
    limit: Limit = 100,
) -> list[dict[str, Any]]:
    """The stations, in order of frequency."""
    found, total = stations.page_of_stations(
        db, stations.Filter(administration, frequency_khz, name), offset=offset, limit=limit
    )
    mark_page(request, response, total=total, end=offset + limit)
    return documents(db, found)


@router.get("/stations/{station_id}", response_model=StationRow)
def show_station(station_id: int, db: Db) -> dict[str, Any]:
    """One station, with its standing under each plan and the terms that partners have agreed."""
    return documents(db, {station_id: stations.station_by_id(db, station_id)})[0]


@router.post("/stations/{station_id}/correct", response_model=CorrectedStation)
def correct(
    station_id: int,
    given: CorrectRequest,
    db: Db,
    account: Planner,
) -> dict[str, Any]:
    """Corrects a name, licence or remark.

    A key that is left out stays, and null takes a licence or remark away. A key such as power_kw
    is refused with 409, as it needs a case. Needs the role planner.
    """
    correction = Correction(**given.model_dump(exclude_unset=True, exclude={"reason"}))
    result = correct_station(
        station_id, correction, db=db, person=account.name, reason=given.reason
    )
    return {"stations": documents(db, result.stations), "cases": result.cases}
