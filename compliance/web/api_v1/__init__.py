"""The HTTP API. Its JSON is that of the command line."""

from typing import Any

from fastapi import APIRouter, Depends, FastAPI
from fastapi.routing import APIRoute
from pydantic import BaseModel

from compliance.web.access import system
from compliance.web.api_v1 import (
    atlas,
    attachments,
    cases,
    checks,
    letters,
    office,
    register,
    screening,
    stations,
    studies,
)
from compliance.web.problems import MEDIA_TYPE, Problem

DESCRIPTION = (
    "Send a token as Authorization: Bearer TOKEN. Lists take offset and limit, give their whole "
    "length in X-Total-Count, and name the next page in Link. Errors are problems of RFC 9457."
)
FAILURES = {
    400: "The body cannot be read.",
    401: "The token is missing, unknown or revoked.",
    403: "The token's role does not allow this.",
    404: "There is no such thing.",
    409: "The step is refused. Nothing was changed.",
    413: "The body has more than 50 MB, or a map more than 200 MB.",
    422: "Something given cannot be used.",
    503: "The register is locked or out of reach.",
}
_PROBLEMS: dict[int | str, dict[str, Any]] = {
    status: {"description": text, "content": {MEDIA_TYPE: {"schema": Problem.model_json_schema()}}}
    for status, text in FAILURES.items()
}
ROUTERS = [
    subject.router
    for subject in (
        office,
        stations,
        register,
        checks,
        studies,
        atlas,
        screening,
        cases,
        attachments,
        letters,
    )
]


def _build_bodies_at_once(router: APIRouter) -> None:
    """Models put off building their validators, so that commands start quickly.

    FastAPI wraps a body's model in a field with an alias. Built later than FastAPI expects, in the
    first request, that field makes pydantic warn.
    """
    for route in router.routes:
        for body in route.dependant.body_params if isinstance(route, APIRoute) else ():
            model = body.field_info.annotation
            if isinstance(model, type) and issubclass(model, BaseModel):
                model.model_config["defer_build"] = False
                model.model_rebuild()


def add_routes(app: FastAPI) -> None:
    """Each needs a token."""
    for router in ROUTERS:
        _build_bodies_at_once(router)
        app.include_router(router, dependencies=[Depends(system("viewer"))], responses=_PROBLEMS)
