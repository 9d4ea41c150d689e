"""What was typed into a form that came too late. It is shown again, and never acted on."""

import json
import re
import secrets
import time
from typing import Self
from urllib.parse import parse_qsl, urlencode, urlsplit

from fastapi import Request
from pydantic import BaseModel, Field, ValidationError
from starlette.routing import Match

from compliance.model.account import Account
from compliance.register.access.transient import digest
from compliance.web.forms import Typed
from compliance.web.kept.store import Store

_KIND, _KEPT_S = "unsent", 3600
_NEVER_KEPT = ("csrf", "password", "present", "again", "unsent")


class Unsent(BaseModel):
    page: str = Field(pattern=r"^/([^/\\\s]\S*)?$")
    """The address of the form, on this server."""
    action: str
    """Where it was sent, which tells the forms of one page apart."""
    values: dict[str, str]

    @classmethod
    def read(cls, text: str | bytes) -> Self | None:
        try:
            return cls.model_validate_json(text)
        except ValidationError:
            return None


def is_from_own_page(request: Request) -> bool:
    """Another site cannot have a browser claim this, so it cannot have our forms filled in."""
    host = re.match(r"https?://([^/]+)/", request.headers.get("referer", ""))
    return (
        request.method == "POST"
        and host is not None
        and host[1] == request.headers.get("host")
        and request.headers.get("sec-fetch-mode", "navigate") == "navigate"
    )


def unsent_of(request: Request, form: Typed) -> Unsent | None:
    values = {name: text for name, text in form.values.items() if name not in _NEVER_KEPT}
    if not values:
        return None
    keys = {"page": _page_of(request, values), "action": request.url.path, "values": values}
    return Unsent.read(json.dumps(keys))


def _page_of(request: Request, values: dict[str, str]) -> str:
    """A form that was shown with its errors stands at its action, below the page that it is on."""
    source = urlsplit(request.headers["referer"])
    path = source.path
    while path != "/" and not _can_be_shown(request, path):
        path = path.rpartition("/")[0] or "/"
    query = [pair for pair in parse_qsl(source.query) if pair[0] != _KIND]
    if not query and path == request.url.path:  # it lost the query that said what it is about
        query = [(name, values[name]) for name in ("station", "case", "user") if values.get(name)]
        if not query and path == "/check":
            query = [("new", "true")]
    return path + f"?{urlencode(query)}" * bool(query)


def _can_be_shown(request: Request, path: str) -> bool:
    scope = {"type": "http", "method": "GET", "path": path, "root_path": "", "headers": []}
    return any(route.matches(dict(scope))[0] is Match.FULL for route in request.app.routes)


def keep(store: Store, unsent: Unsent, account: Account) -> str:
    """The address that shows the form filled in, to that person alone."""
    key, content = secrets.token_urlsafe(12), unsent.model_dump_json().encode()
    store.put(_KIND, key, content, owner=account.name, expires=time.time() + _KEPT_S)
    store.share()
    return f"{unsent.page}{'&' if '?' in unsent.page else '?'}{_KIND}={key}"


def asked_for(store: Store, request: Request, account: Account) -> Unsent | None:
    """What the request's address names."""
    key = request.query_params.get(_KIND) if request.method == "GET" else None
    item = store.get(_KIND, key) if key else None
    return Unsent.read(item.content) if item and item.owner == digest(account.name) else None
