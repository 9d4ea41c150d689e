"""The page of routes, from the routers of the API."""

import inspect
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from fastapi.dependencies.models import Dependant
from fastapi.routing import APIRoute

from compliance.model.account import ROLES, Role
from compliance.model.check.proposal import Proposal
from compliance.web import api_v1
from compliance.web.access import system
from compliance.web.api_v1.shared import PREFIX
from compliance.web.responses import BYTES, DOCX, XLSX, ZIP
from tests.manual.reference import outcomes
from tests.manual.reference.keys import keys_of, objects_in
from tests.manual.reference.markdown import (
    WRITTEN_BY_HAND,
    Row,
    Tables,
    anchor,
    codes,
    document,
    prose,
    table,
)
from tests.manual.reference.type_names import described

_TYPES = "json.md"
_WITHOUT_MODEL = {"GET /map": outcomes.ChannelMap}
_FILES = {
    XLSX: "an Excel workbook",
    DOCX: "a Word file",
    ZIP: "a ZIP archive",
    BYTES: "the file, as a download",
    "text/calendar": "an iCalendar file",
}
_OPENING = """
# Routes

`compliance serve` offers these routes under `{prefix}`. [The page on the API]({api}) shows how to
get a token and use them. The server describes them for programs at `/openapi.json`, and as a page
at `/api/docs`.

{description}

Each route names the least role that it needs. The roles rise in this order: {roles}.
Only `GET /health` needs no token. It stands outside `{prefix}`, and answers while the register can
be read.
"""
_ERRORS = "## Errors\n\nAn error comes as a [Problem](json.md#problem), with one of these statuses."


def all_routes() -> dict[str, APIRoute]:
    """By their method and path, such as `GET /cases`."""
    return {
        f"{method} {route.path.removeprefix(PREFIX)}": route
        for router in api_v1.ROUTERS
        for route in router.routes
        if isinstance(route, APIRoute)
        for method in route.methods or ()
    }


def answers() -> dict[str, Any]:
    """The type of each answer that is JSON."""
    found = {title: route.response_model for title, route in all_routes().items()}
    return {title: kind for title, kind in (found | _WITHOUT_MODEL).items() if kind}


def least_role(route: APIRoute) -> Role:
    guard = system("viewer").__code__
    roles: list[Role] = [
        inspect.getclosurevars(each.call).nonlocals["role"]
        for each in _with_dependencies(route.dependant)
        if inspect.isfunction(each.call) and each.call.__code__ is guard
    ]
    return max(roles, key=ROLES.index, default="viewer")


def page() -> str:
    by_subject = defaultdict[str, dict[str, APIRoute]](dict)
    for title, route in all_routes().items():
        by_subject[str(route.tags[0])][title] = route
    contents = (
        (subject, ", ".join(f"[`{title}`]({anchor(title)})" for title in routes))
        for subject, routes in by_subject.items()
    )
    opening = _OPENING.format(
        prefix=PREFIX, description=api_v1.DESCRIPTION, roles=codes(ROLES), **WRITTEN_BY_HAND
    )
    failures = ((str(status), text) for status, text in api_v1.FAILURES.items())
    blocks = [opening, table(("Subject", "Routes"), contents)]
    blocks += [_ERRORS, table(("Status", "Meaning"), failures)]
    tables = Tables(("Parameter", "In", "Holds", "Meaning"), least_shared=2)
    for subject, routes in by_subject.items():
        blocks.append(f"## {subject}")
        for title, route in routes.items():
            text = re.sub(r" Needs the role \w+\.", "", prose(route.description))
            facts = f"Role: {least_role(route)}. {_body(route)}Answer: {_answer(title, route)}"
            rows = [*_parameters(route), *_body_keys(route)]
            blocks += [f"### {title}", text, facts, tables.add(title, rows)]
    return document(*blocks)


def _with_dependencies(dependant: Dependant) -> Iterator[Dependant]:
    yield dependant
    for each in dependant.dependencies:
        yield from _with_dependencies(each)


def _body_types(route: APIRoute) -> list[type]:
    bodies = route.dependant.body_params
    return [kind for body in bodies for kind in objects_in(body.field_info.annotation)]


def _body(route: APIRoute) -> str:
    if "requestBody" in (route.openapi_extra or {}):
        return "Body: the file itself. "
    return f"Body: {described(Proposal, _TYPES)}. " if Proposal in _body_types(route) else ""


def _answer(title: str, route: APIRoute) -> str:
    if title in answers():
        status = f", with the status {route.status_code}" if route.status_code else ""
        return f"{described(answers()[title], _TYPES)}{status}."
    (media_type,) = route.responses[200]["content"]
    return f"{_FILES[media_type]}."


def _parameters(route: APIRoute) -> Iterator[Row]:
    """Those in the path are left out where they are a plain number or name."""
    for each in _with_dependencies(route.dependant):
        places = {
            "path": each.path_params,
            "query": each.query_params,
            "header": each.header_params,
        }
        for place, fields in places.items():
            for field in fields:
                info = field.field_info
                holds = described(info.annotation, _TYPES, with_null=False)
                if place == "path" and holds in ("integer", "text"):
                    continue
                meaning = prose(info.description)
                if place != "path" and info.is_required():
                    meaning = f"Required. {meaning}"
                elif place != "path" and info.default not in (None, False):
                    meaning += f" The default is `{info.default}`."
                yield Row(field.alias, (place, holds, meaning))


def _body_keys(route: APIRoute) -> Iterator[Row]:
    for kind in _body_types(route):
        for key in keys_of(kind) if kind is not Proposal else ():
            holds = described(key.annotation, _TYPES, with_null=False)
            meaning = f"{'Required. ' * key.is_required}{prose(key.meaning)}"
            yield Row(key.name, ("body", holds, meaning.strip()))
