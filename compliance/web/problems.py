"""Turns each failure into a page, or for the API into a problem of RFC 9457."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict
from http import HTTPStatus
from urllib.parse import urlencode

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException

from compliance.errors import InputError, NotFoundError, RefusedError
from compliance.model.validation import describe
from compliance.notes import Mend
from compliance.register.database import UnavailableError
from compliance.web.access import OutdatedFormError, SignInNeededError
from compliance.web.forms import Typed
from compliance.web.jobs import RunningError
from compliance.web.kept import unsent
from compliance.web.pages.sign_in import ask_to_sign_in_again
from compliance.web.responses import go, page

MEDIA_TYPE = "application/problem+json"
_MOST_FILES = 50
_STATUSES = {NotFoundError: 404, RefusedError: 409, UnavailableError: 503, InputError: 422}
HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
        "connect-src 'self'; form-action 'self'; frame-ancestors 'none'; base-uri 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}
"""Of every response."""


class Problem(BaseModel):
    """An error, as RFC 9457 has it."""

    type: str = "about:blank"
    title: str
    status: int
    detail: str = Field(description="What the matter is.")
    mends: tuple[Mend, ...] = Field((), description="What would help. It is left out if empty.")


def handle_failures(app: FastAPI) -> None:
    for kind in (
        *_STATUSES,
        HTTPException,
        RequestValidationError,
        RunningError,
        Exception,
    ):
        app.add_exception_handler(kind, _respond)
    for kind in (SignInNeededError, OutdatedFormError):
        app.add_exception_handler(kind, _keep_typed)


async def _keep_typed(request: Request, error: Exception) -> Response:
    """A form whose sign-in has ended is not taken, but is shown again as it was filled in."""
    typed = None
    if unsent.is_from_own_page(request):
        if isinstance(error, OutdatedFormError):
            typed = unsent.unsent_of(request, error.form)
        else:
            with suppress(HTTPException):  # too large, or no form
                async with request.form(max_files=_MOST_FILES) as form:
                    values = {key: text for key, text in form.items() if isinstance(text, str)}
                typed = unsent.unsent_of(request, Typed(values))
    if typed and isinstance(error, SignInNeededError):
        return await run_in_threadpool(ask_to_sign_in_again, request, typed)
    if typed and (account := getattr(request.state, "account", None)):
        return go(await run_in_threadpool(unsent.keep, request.app.state.store, typed, account))
    return await run_in_threadpool(_respond, request, error)


def _respond(request: Request, error: Exception) -> Response:
    if isinstance(error, RunningError):
        return page(request, "running", job=error.job, status=202)
    if isinstance(error, SignInNeededError):
        wanted = request.url.path + f"?{request.url.query}" * bool(request.url.query)
        return go(
            "/sign-in"
            + (
                f"?{urlencode({'next': wanted})}"
                if request.method == "GET" and wanted != "/"
                else ""
            )
        )
    if isinstance(error, HTTPException):
        return _problem(request, error.status_code, error.detail, error.headers)
    if isinstance(error, RequestValidationError):
        faults = (
            f"{'.'.join(map(str, fault['loc']))}: {describe(fault)}"
            for fault in error.errors()[:10]
        )
        return _problem(request, 422, "\n".join(faults))
    for kind, status in _STATUSES.items():
        if isinstance(error, kind):
            return _problem(request, status, str(error), mends=error.mends)
    return _problem(
        request,
        500,
        "It failed, and nothing was changed. The server's log has the details.",
        HEADERS,
    )


def _problem(
    request: Request,
    status: int,
    detail: str,
    headers: Mapping[str, str] | None = None,
    *,
    mends: Sequence[Mend] = (),
) -> Response:
    title = HTTPStatus(status).phrase
    if request.url.path.startswith("/api/v1"):
        document = {"type": "about:blank", "title": title, "status": status, "detail": detail}
        listed = {"mends": [asdict(mend) for mend in mends]} if mends else {}
        return Response(json.dumps(document | listed), status, headers, MEDIA_TYPE)
    title = "This could not be done" if status == 422 else title
    detail = "There is no page at this address." if status == 404 and detail == title else detail
    response = page(request, "problem", status=status, title=title, detail=detail, mends=mends)
    response.headers.update(headers or {})
    return response
