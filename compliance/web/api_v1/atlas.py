"""The live map's data."""

from typing import Annotated

from fastapi import APIRouter, Query
from fastapi.responses import JSONResponse

from compliance.actions.atlas import map_of_channel
from compliance.model.base import FrequencyKhz
from compliance.model.validation import checked
from compliance.reports.atlas.channel import channel_geojson
from compliance.reports.atlas.features import MEDIA_TYPE
from compliance.web.access import Db
from compliance.web.api_v1.shared import PREFIX

router = APIRouter(prefix=PREFIX, tags=["Studies"])


class GeoJson(JSONResponse):
    media_type = MEDIA_TYPE


@router.get("/map", response_class=GeoJson)
def channel_map(
    db: Db,
    plan: Annotated[str, Query(description="The plan's id.")],
    frequency_khz: Annotated[float, Query(description="The channel.")],
) -> GeoJson:
    """The sites and service areas of the plan's stations within 10 kHz of a channel, as GeoJSON."""
    checked(FrequencyKhz, frequency_khz, place="frequency_khz")
    return GeoJson(channel_geojson(map_of_channel(plan, frequency_khz, db=db)))
