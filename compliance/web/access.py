"""Lets a request in, by its sign-in or its token, if the role suffices."""

import secrets
from collections.abc import Callable
from typing import Annotated

from fastapi import Depends, HTTPException, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from sqlalchemy import URL

from compliance.actions import accounts
from compliance.model.account import Account, Role
from compliance.model.cases import Step
from compliance.web.forms import Typed
from compliance.web.kept import unsent
from compliance.web.sessions import csrf_token

COOKIE = "compliance_session"
STEP_ROLES: dict[Step, Role] = {
    "recheck": "planner",
    "coordinate": "planner",
    "answer": "planner",
    "approve": "approver",
    "reject": "approver",
    "withdraw": "planner",
    "apply": "planner",
    "note": "planner",
}
_BEARER = HTTPBearer(
    auto_error=False, description="A token from the page Account, or from an administrator."
)


class SignInNeededError(Exception):
    pass


class OutdatedFormError(HTTPException):
    def __init__(self, form: Typed) -> None:
        super().__init__(
            403, "The form is out of date, or came from another site. Load the page again."
        )
        self.form = form


def _register(request: Request) -> URL:
    url: URL = request.app.state.db
    return url


Db = Annotated[URL, Depends(_register)]


def _signed_in(request: Request, db: Db) -> Account:
    secret = request.cookies.get(COOKIE, "")
    session = request.app.state.sessions.find(secret)
    account = accounts.find_account(db, session.name) if session else None
    if not (account and account.enabled and account.generation == session.generation):
        raise SignInNeededError
    request.state.account, request.state.csrf = account, csrf_token(secret)
    request.state.unsent = unsent.asked_for(request.app.state.store, request, account)
    return account


def _token_holder(
    db: Db, given: Annotated[HTTPAuthorizationCredentials | None, Depends(_BEARER)]
) -> Account:
    if account := accounts.by_token(db, given.credentials) if given else None:
        return account
    raise HTTPException(
        401,
        "Send a valid token, as in Authorization: Bearer TOKEN.",
        {"WWW-Authenticate": "Bearer"},
    )


def require(account: Account, role: Role) -> Account:
    if not account.may(role):
        raise HTTPException(
            403, f"This needs the role {role}, and yours is {account.role}. Ask an administrator."
        )
    return account


def person(role: Role) -> Callable[..., Account]:
    def allowed(account: Annotated[Account, Depends(_signed_in)]) -> Account:
        return require(account, role)

    return allowed


def system(role: Role) -> Callable[..., Account]:
    def allowed(account: Annotated[Account, Depends(_token_holder)]) -> Account:
        return require(account, role)

    return allowed


async def read_form(request: Request, csrf: str) -> Typed:
    # Three antenna editors may hold that many fields, and a table of gains that much text.
    async with request.form(max_files=100, max_fields=3000, max_part_size=10_000_000) as form:
        typed = Typed({key: value for key, value in form.items() if isinstance(value, str)})
        for key, file in form.multi_items():
            if not isinstance(file, str) and file.filename:
                typed.files.setdefault(key, []).append((file.filename, await file.read()))
    if len(main := typed.files.pop("file", [])) > 1:
        raise HTTPException(400, "Send one file at a time.")
    typed.file = main[0] if main else None
    if not csrf or not secrets.compare_digest(typed.values.pop("csrf", "").encode(), csrf.encode()):
        raise OutdatedFormError(typed)
    return typed


async def _posted(request: Request, _: Annotated[Account, Depends(_signed_in)]) -> Typed:
    return await read_form(request, request.state.csrf)


Viewer = Annotated[Account, Depends(person("viewer"))]
Planner = Annotated[Account, Depends(person("planner"))]
Approver = Annotated[Account, Depends(person("approver"))]
Administrator = Annotated[Account, Depends(person("administrator"))]
Posted = Annotated[Typed, Depends(_posted)]
