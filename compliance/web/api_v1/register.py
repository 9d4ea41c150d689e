"""The plans, the maps and the trail."""

from collections.abc import Sequence
from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response
from pydantic import BaseModel

from compliance.actions import maps, plans, trail
from compliance.files.plan.world_maps.read import read_world_map
from compliance.files.text import decode
from compliance.model.base import Name
from compliance.model.plan.maps import Axes, MapKind
from compliance.web.access import Db
from compliance.web.api_v1.shared import (
    MOST,
    PREFIX,
    Administrator,
    Limit,
    Offset,
    binary_body,
    body_for,
    page_of,
)

router = APIRouter(prefix=PREFIX, tags=["Register"])


class TrailEntry(BaseModel):
    """One change to the register."""

    id: int
    """Ids have no gaps, and none arrives late."""
    batch: str
    """The same for all entries that were made together."""
    time: str
    person: str
    reason: str
    subject: str
    """The kind of thing that changed, such as `station`, `plan` or `case`."""
    subject_id: str
    before: dict[str, Any] | None
    """Its state before the change."""
    after: dict[str, Any] | None
    """Its state after the change."""
    hash: str
    """SHA-256 of the previous hash and this entry."""


@router.get("/plans")
def list_plans(
    request: Request, response: Response, db: Db, offset: Offset = 0, limit: Limit = 100
) -> Sequence[plans.PlanView]:
    """The register's plans, with notes that tell of a newer edition."""
    found = [plans.with_notes(plan) for plan in plans.list_plans(db)]
    return page_of(request, response, found, offset, limit)


@router.get("/plans/{plan_id}")
def show_plan(plan_id: str, db: Db) -> plans.PlanView:
    """One plan, with its rules and their sources."""
    return plans.with_notes(plans.find_plan(db, plan_id)[0])


@router.get("/maps")
def list_maps(
    request: Request, response: Response, db: Db, offset: Offset = 0, limit: Limit = 100
) -> Sequence[maps.HeldMap]:
    """The office's maps of conductivity and noise zones, without their cells."""
    return page_of(request, response, maps.list_maps(db), offset, limit)


@router.post("/maps", openapi_extra=binary_body("application/geo+json"))
def load_map(
    db: Db,
    account: Administrator,
    content: Annotated[bytes, body_for("administrator")],
    name: Annotated[Name, Query(description="What results call the file.")] = "map.geojson",
    zone_key: Annotated[
        Name | None, Query(alias="property", description="The property that holds the zone.")
    ] = None,
    axes: Annotated[Axes | None, Query(description="The order of the coordinates.")] = None,
) -> maps.MapChange:
    """Adds the map in the body, of 200 MB at most, or replaces the one of its kind.

    It answers once the service boundaries are traced. Needs the role administrator.
    """
    new = read_world_map(decode(content, place=name), place=name, zone_key=zone_key, axes=axes)
    return maps.load_map(new, db=db, person=account.name, reason=f"Load of {new.summary.file}")


@router.delete("/maps/{map_kind}")
def remove_map(map_kind: MapKind, db: Db, account: Administrator) -> maps.MapChange:
    """Takes a map out of use. Needs the role administrator."""
    return maps.remove_map(map_kind, db=db, person=account.name, reason="Removal of a map")


@router.get("/trail", response_model=list[TrailEntry])
def read_trail(
    db: Db,
    after: Annotated[int, Query(ge=0, le=MOST, description="The last id that was read.")] = 0,
    limit: Limit = 100,
) -> list[dict[str, Any]]:
    """The entries that follow one, oldest first.

    Ids have no gaps and none arrives late, so a client need only keep the last that it read.
    """
    return [entry.document() for entry in trail.find_entries(db, after=after, oldest=limit)]
