"""The stations."""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response
from pydantic import Field, create_model

from compliance.actions import stations
from compliance.model.administrations import Symbol
from compliance.model.stations.station import Station
from compliance.web.access import Db
from compliance.web.api_v1.shared import PREFIX, Limit, Offset, mark_page

router = APIRouter(prefix=PREFIX, tags=["Register"])
_COLUMNS: dict[str, Any] = {
    key: (Station.model_fields[name].annotation, ...)
    for name, key in Station.written_keys().items()
}
_COLUMNS["antenna"] = (str, Field(description="In short form."))
_StationRow: Any = create_model("StationRow", **_COLUMNS)


@router.get("/stations", response_model=list[_StationRow])
def list_stations(
    request: Request,
    response: Response,
    db: Db,
    administration: Annotated[Symbol | None, Query(description="An ITU symbol.")] = None,
    frequency_khz: Annotated[float | None, Query(gt=0, le=3e8, description="The channel.")] = None,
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
    return [station.row() for station in found.values()]
