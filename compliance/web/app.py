"""Puts the application together, and serves it."""

import json
import mimetypes
import socket
import sys
from pathlib import Path
from typing import Any

import uvicorn
from fastapi import FastAPI, HTTPException, Request, Response
from fastapi.staticfiles import StaticFiles
from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from compliance.errors import InputError
from compliance.files.plan.world_maps.read import LIMIT_MB as MAP_LIMIT_MB
from compliance.notes import Mend
from compliance.register.database import Location, locate, reading
from compliance.version import VERSION
from compliance.web import api_v1
from compliance.web.api_v1.shared import PREFIX
from compliance.web.jobs import Jobs
from compliance.web.kept.store import Store
from compliance.web.kept.upkeep import upkeep
from compliance.web.pages import (
    accounts,
    cases,
    checks,
    links,
    maps,
    office,
    outlines,
    plans,
    sign_in,
    stations,
    studies,
    trail,
)
from compliance.web.pages.atlas import live_map
from compliance.web.pages.design import antennas, remedies
from compliance.web.pages.help import demo, manual
from compliance.web.pages.lists import imports, screening
from compliance.web.pages.measurements import paths, recordings
from compliance.web.problems import HEADERS, handle_failures
from compliance.web.responses import page
from compliance.web.sessions import Sessions

UPLOAD_LIMIT = 50_000_000
_FORM_BYTES = 1_000_000
"""Room for the rest of a file's form."""
_MAP_LIMIT = MAP_LIMIT_MB * 1_000_000 + _FORM_BYTES
_MEDIA_TYPES = {
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
    ".png": "image/png",
    ".json": "application/json",
}
"""Python takes types from Windows' registry, where scripts are often plain text. No browser
would run those."""
PAGES = [
    module.router
    for module in (
        sign_in,
        recordings,
        paths,
        manual,
        demo,
        cases,
        stations,
        checks,
        remedies,
        antennas,
        imports,
        screening,
        plans,
        maps,
        live_map,
        office,
        studies,
        links,
        outlines,
        trail,
        accounts,
    )
]


_SCHEMA_NAMES = {"compliance__model__cases__Note": "Note", "compliance__notes__Note": "ResultNote"}
"""Two types are called Note. Generated clients know a case's by that name, so it keeps it."""


class _App(FastAPI):
    def openapi(self) -> dict[str, Any]:
        text = json.dumps(super().openapi())
        for generated, name in _SCHEMA_NAMES.items():
            text = text.replace(generated, name)
        description: dict[str, Any] = json.loads(text)
        return description


def create_app(db: Location) -> FastAPI:
    app = _App(
        title="Frequency compliance",
        description=api_v1.DESCRIPTION,
        version=VERSION,
        lifespan=upkeep,
        docs_url=None,  # FastAPI's own pages load their scripts from the internet
        redoc_url=None,
        telemetry={"auto_configure": False},
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.db = locate(db)
    app.state.store = store = Store(app.state.db)
    app.state.sessions, app.state.jobs = Sessions(store), Jobs(store)
    app.add_middleware(_with_headers)
    app.add_middleware(_with_limit)
    handle_failures(app)
    for suffix, media_type in _MEDIA_TYPES.items():
        mimetypes.add_type(media_type, suffix)
    app.mount("/static", StaticFiles(directory=Path(__file__).with_name("static")))
    api_v1.add_routes(app)
    for router in PAGES:
        app.include_router(router, include_in_schema=False)
    app.get("/health", tags=["Service"])(health)
    app.get("/api/docs", include_in_schema=False)(api_docs)
    return app


# FastAPI caches every route's function, so a closure here would keep the application alive.
def health(request: Request) -> dict[str, str]:
    """Answers while the register can be read. It needs no token."""
    try:
        with reading(request.app.state.db):
            return {"status": "ok"}
    except InputError:
        raise HTTPException(503, "The register cannot be read.") from None


def api_docs(request: Request) -> Response:
    return page(request, "api", spec=request.app.openapi())


def _with_headers(app: ASGIApp) -> ASGIApp:
    async def guarded(scope: Scope, receive: Receive, send: Send) -> None:
        async def stamped(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(HEADERS)
            await send(message)

        await app(scope, receive, stamped)

    return guarded


def _with_limit(app: ASGIApp) -> ASGIApp:
    """Starlette's own limit answers in bare text, which is neither a page nor a problem."""

    async def limited(scope: Scope, receive: Receive, send: Send) -> None:
        size, limit, said_mb, mend = 0, UPLOAD_LIMIT, 50, "Use the command line."
        if scope.get("path") in ("/maps", f"{PREFIX}/maps"):
            limit, said_mb, mend = _MAP_LIMIT, MAP_LIMIT_MB, "Cut the map to your Region."
        elif scope.get("path", "").endswith("/attachments"):
            limit, mend = UPLOAD_LIMIT + _FORM_BYTES, "That is the limit for an attachment."

        async def counted() -> Message:
            nonlocal size
            if int(Headers(scope=scope).get("content-length", 0)) <= limit:
                message = await receive()
                if (size := size + len(message.get("body", b""))) <= limit:
                    return message
            raise HTTPException(413, f"A request may hold {said_mb} MB at most. {mend}")

        await app(scope, counted if scope["type"] == "http" else receive, send)

    return limited


def listen(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        raise InputError(
            f"Cannot listen on {host}, port {port}: {error.strerror}.", Mend("choose-port")
        ) from None
    # Its connections inherit this. Without it, the body of each small answer waits some 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def server(db: Location) -> uvicorn.Server:
    """It trusts the forwarding headers of a proxy on this machine only."""
    sys.setswitchinterval(0.001)  # so that long work in one thread leaves the others their turn
    return uvicorn.Server(uvicorn.Config(create_app(db), log_level="warning", server_header=False))
