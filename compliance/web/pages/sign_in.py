"""Signing in and out, and the first administrator."""

import re
import secrets
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Request, Response

from compliance.actions import accounts, first_start
from compliance.errors import InputError, NotFoundError
from compliance.model.account import Account
from compliance.model.base import Name, clean
from compliance.register.database import UnavailableError
from compliance.web.access import COOKIE, Db, Posted, read_form
from compliance.web.forms import Typed
from compliance.web.kept import unsent
from compliance.web.responses import go, page
from compliance.web.sessions import WINDOW_S

router = APIRouter()
_FORM_COOKIE = "compliance_sign_in"


def _set_cookie(request: Request, response: Response, name: str, value: str) -> None:
    response.set_cookie(
        name, value, httponly=True, samesite="lax", secure=request.url.scheme == "https"
    )


def _open_page(
    request: Request, template: str, form: Typed, status: int = 200, **values: object
) -> Response:
    """A page with a form for somebody who is not signed in."""
    request.state.csrf = request.cookies.get(_FORM_COOKIE) or secrets.token_urlsafe()
    response = page(request, template, form=form, status=status, **values)
    _set_cookie(request, response, _FORM_COOKIE, request.state.csrf)
    return response


def _form(request: Request, db: Db, form: Typed, status: int = 200) -> Response:
    return _open_page(
        request, "sign_in", form, status, nobody=not first_start.has_administrator(db)
    )


def ask_to_sign_in_again(request: Request, typed: unsent.Unsent) -> Response:
    """The form carries the text along, as nothing is stored for somebody unknown."""
    return _form(request, request.app.state.db, Typed({"unsent": typed.model_dump_json()}), 401)


def _enter(request: Request, account: Account, url: str) -> Response:
    response = go(url)
    _set_cookie(request, response, COOKIE, request.app.state.sessions.begin(account))
    return response


async def _posted(request: Request) -> Typed:
    return await read_form(request, request.cookies.get(_FORM_COOKIE, ""))


def password_holder(request: Request, db: Db, name: str, password: str) -> Account | None:
    """Raises a 429 after too many failures."""
    sessions = request.app.state.sessions
    who = {"name": clean(name)[:200], "address": request.client.host if request.client else ""}
    if not (attempt := sessions.attempt(**who)):
        detail = f"Too many attempts have failed. Try again in {WINDOW_S // 60} minutes."
        raise HTTPException(429, detail, {"Retry-After": str(WINDOW_S)})
    if account := accounts.by_password(db, name, password):
        sessions.succeeded(attempt, **who)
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
    if typed := unsent.Unsent.read(form.values.get("unsent", "")):
        return _enter(request, account, unsent.keep(request.app.state.store, typed, account))
    wanted = form.values.get("next", "")
    is_own = re.fullmatch(r"/\w[\w/?&=%+.-]*", wanted, re.ASCII)
    return _enter(request, account, wanted if is_own else "/")


@router.get("/first-administrator")
def show_first(request: Request, db: Db) -> Response:
    if first_start.has_administrator(db):
        return go("/sign-in")
    return _open_page(request, "first_administrator", Typed())


@router.post("/first-administrator")
def add_first(request: Request, db: Db, form: Annotated[Typed, Depends(_posted)]) -> Response:
    code = form.read("code", lambda text: text.rpartition("#")[2], required=True)
    name, password = form.typed("name", Name, required=True), form.values.pop("password", "")
    if password != form.values.pop("again", ""):
        form.fail("again", "The two passwords differ.")
    if not form.errors:
        try:
            account = first_start.add_first_administrator(code or "", name, password, db=db)
            return _enter(request, account, "/")
        except (NotFoundError, UnavailableError):
            raise
        except first_start.WrongCodeError as error:
            form.fail("code", error)
        except InputError as error:
            form.fail("name" if accounts.find_account(db, name) else "password", error)
    return _open_page(request, "first_administrator", form)


@router.post("/sign-out")
def sign_out(request: Request, form: Posted) -> Response:
    request.app.state.sessions.end(request.cookies.get(COOKIE, ""))
    response = go("/sign-in")
    response.delete_cookie(COOKIE)
    return response
