"""The users, and each person's own account."""

from collections.abc import Callable

from fastapi import APIRouter, Request, Response

from compliance.actions import accounts as actions
from compliance.errors import InputError, NotFoundError
from compliance.model.account import Account, Role
from compliance.model.base import Name
from compliance.web.access import Administrator, Db, Posted, Viewer, require
from compliance.web.forms import Typed
from compliance.web.pages.sign_in import password_holder
from compliance.web.responses import go, page

router = APIRouter()


def _attempt(form: Typed, field: str, change: Callable[[], object]) -> bool:
    if not form.errors:
        try:
            change()
        except InputError as error:
            form.fail(field, error)
    return not form.errors


@router.get("/users")
def list_(request: Request, account: Administrator, db: Db) -> Response:
    return page(request, "users", users=actions.list_accounts(db))


@router.post("/users")
def add(request: Request, account: Administrator, db: Db, form: Posted) -> Response:
    name, role = form.typed("name", Name, required=True), form.typed("role", Role, required=True)
    password = form.values.pop("password", "") or None
    field = "name" if name and actions.find_account(db, name) else "password"
    if _attempt(
        form, field, lambda: actions.add_account(name, role, password, db=db, person=account.name)
    ):
        return go("/users")
    return page(request, "users", form=form, users=actions.list_accounts(db))


def _subject(db: Db, account: Account, name: str | None) -> Account:
    """One's own account, or for an administrator anybody's."""
    if name and name != account.name:
        require(account, "administrator")
    if (user := actions.find_account(db, name or account.name)) is None:
        raise NotFoundError("There is no such account.")
    return user


def _account(
    request: Request,
    db: Db,
    account: Account,
    form: Typed,
    *,
    token: str | None = None,
    done: str | None = None,
) -> Response:
    user = _subject(db, account, form.values.get("user"))
    form.values |= {"role": user.role, "enabled": "on" * user.enabled}
    return page(request, "account", form=form, user=user, token=token, done=done)


@router.get("/account")
def show(request: Request, account: Viewer, db: Db, user: str = "") -> Response:
    return _account(request, db, account, Typed({"user": user}))


@router.post("/account/access")
def set_access(request: Request, account: Administrator, db: Db, form: Posted) -> Response:
    user, role = (
        _subject(db, account, form.values.get("user")),
        form.typed("role", Role, required=True),
    )
    if user.name == account.name:
        form.fail("role", "Another administrator must change this, so that one always remains.")
    enabled = bool(form.values.get("enabled"))
    saved = _attempt(
        form,
        "role",
        lambda: actions.change_account(
            user.name, role=role, enabled=enabled, db=db, person=account.name
        ),
    )
    return _account(request, db, account, form, done="Saved." if saved else None)


@router.post("/account/password")
def set_password(request: Request, account: Viewer, db: Db, form: Posted) -> Response:
    user = _subject(db, account, form.values.get("user"))
    present, password = form.values.pop("present", ""), form.values.pop("password", "")
    if not password_holder(request, db, account.name, present):
        form.fail("present", "This is not your present password.")
    saved = _attempt(
        form,
        "password",
        lambda: actions.change_account(user.name, password=password, db=db, person=account.name),
    )
    if saved and user.name == account.name:
        return go("/sign-in")
    return _account(request, db, account, form, done="The password is changed." if saved else None)


@router.post("/account/tokens")
def add_token(request: Request, account: Viewer, db: Db, form: Posted) -> Response:
    user, label = (
        _subject(db, account, form.values.get("user")),
        form.typed("label", Name, required=True),
    )
    token = (
        None
        if form.errors
        else actions.add_token(user.name, label, db=db, person=account.name).secret
    )
    return _account(request, db, account, form, token=token)


@router.post("/account/tokens/{token_id}/revoke")
def revoke_token(
    request: Request, account: Viewer, db: Db, form: Posted, token_id: int
) -> Response:
    user = _subject(db, account, form.values.get("user"))
    actions.revoke_token(user.name, token_id, db=db, person=account.name)
    return _account(request, db, account, form, done="The token is revoked.")
