"""Signing in and out."""

import re
import secrets
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Request, Response

from compliance.actions import accounts
from compliance.model.account import Account
from compliance.model.base import clean
from compliance.web.access import COOKIE, Db, Posted, read_form
from compliance.web.forms import Typed
from compliance.web.responses import go, page
from compliance.web.sessions import WINDOW_S

router = APIRouter()
_FORM_COOKIE = "compliance_sign_in"


def _set_cookie(request: Request, response: Response, name: str, value: str) -> None:
    response.set_cookie(
        name, value, httponly=True, samesite="lax", secure=request.url.scheme == "https"
    )


def _form(request: Request, db: Db, form: Typed, status: int = 200) -> Response:
    request.state.csrf = request.cookies.get(_FORM_COOKIE) or secrets.token_urlsafe()
    response = page(
        request, "sign_in", form=form, status=status, nobody=not accounts.list_accounts(db)
    )
    _set_cookie(request, response, _FORM_COOKIE, request.state.csrf)
    return response


async def _posted(request: Request) -> Typed:
    return await read_form(request, request.cookies.get(_FORM_COOKIE, ""))


def password_holder(request: Request, db: Db, name: str, password: str) -> Account | None:
    """Raises a 429 after too many failures."""
    sessions = request.app.state.sessions
    who = {"name": clean(name)[:200], "address": request.client.host if request.client else ""}
    if not sessions.may_try(**who):
        detail = f"Too many attempts have failed. Try again in {WINDOW_S // 60} minutes."
        raise HTTPException(429, detail, {"Retry-After": str(WINDOW_S)})
    if account := accounts.by_password(db, name, password):
        sessions.succeeded(**who)
    return account


@router.get("/sign-in")
def show(request: Request, db: Db, next: str = "/") -> Response:
    return _form(request, db, Typed({"next": next}))


@router.post("/sign-in")
def sign_in(request: Request, db: Db, form: Annotated[Typed, Depends(_posted)]) -> Response:
    account = password_holder(
        request, db, form.values.get("name", ""), form.values.pop("password", "")
    )
    if account is None:
        form.fail("password", "The name or the password is wrong.")
        return _form(request, db, form, 401)
    wanted = form.values.get("next", "")
    response = go(wanted if re.fullmatch(r"/\w[\w/?&=%+.-]*", wanted, re.ASCII) else "/")
    _set_cookie(request, response, COOKIE, request.app.state.sessions.begin(account))
    return response


@router.post("/sign-out")
def sign_out(request: Request, form: Posted) -> Response:
    request.app.state.sessions.end(request.cookies.get(COOKIE, ""))
    response = go("/sign-in")
    response.delete_cookie(COOKIE)
    return response
