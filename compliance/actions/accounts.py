"""Manages accounts, and tells whose a password or a token is."""

import hashlib
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, NamedTuple

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError
from sqlalchemy import Connection

from compliance.errors import InputError, NotFoundError
from compliance.model.account import Account, Role
from compliance.model.base import clean
from compliance.notes import Mend
from compliance.register.access import accounts
from compliance.register.database import Location, reading, writing
from compliance.register.history import Batch, Change, record

SHORTEST_PASSWORD, LONGEST_PASSWORD = 10, 1000
HASHER = PasswordHasher()


def list_accounts(db: Location) -> list[Account]:
    with reading(db) as connection:
        return [Account(**keys) for keys in accounts.account_keys(connection).values()]


def find_account(db: Location, name: str) -> Account | None:
    with reading(db) as connection:
        return accounts.load_account(connection, clean(name))


def add_account(name: str, role: Role, password: str | None, *, db: Location, person: str) -> None:
    """With no password it can be used only through a token."""
    hashed = None if password is None else hashed_password(password)
    with writing(db) as connection:
        save_new_account(connection, name, role, hashed, person=person)


def save_new_account(
    connection: Connection, name: str, role: Role, hashed: str | None, *, person: str
) -> Account:
    if held := accounts.load_account(connection, name):
        raise InputError(f'There is an account "{held.name}" already. Choose another name.')
    accounts.insert_account(connection, name, role, hashed)
    account = accounts.load_account(connection, name)
    assert account is not None
    change = Change("user", name.casefold(), None, account)
    record(connection, Batch(person=person, reason="Account added"), [change])
    return account


def change_account(
    name: str,
    *,
    db: Location,
    person: str,
    role: Role | None = None,
    enabled: bool | None = None,
    password: str | None = None,
) -> None:
    given = {
        "role": role,
        "enabled": enabled,
        "password_hash": None if password is None else hashed_password(password),
    }
    values: dict[str, Any] = {key: value for key, value in given.items() if value is not None}
    with _changing(db, name, Batch(person=person, reason="Account changed")) as (
        connection,
        account,
    ):
        generation = account.generation + (enabled is False or password is not None)
        accounts.update_account(connection, account.name, values | {"generation": generation})


class NewToken(NamedTuple):
    id: int
    secret: str
    """It is not kept, and cannot be shown again."""


def add_token(name: str, label: str, *, db: Location, person: str) -> NewToken:
    token = f"fc_{secrets.token_urlsafe(32)}"
    with _changing(db, name, Batch(person=person, reason="Token added")) as (connection, account):
        return NewToken(
            accounts.insert_token(connection, account.name, label, _digest(token)), token
        )


def revoke_token(name: str, token_id: int, *, db: Location, person: str) -> None:
    with _changing(db, name, Batch(person=person, reason="Token revoked")) as (connection, account):
        if token_id not in {token.id for token in account.tokens}:
            raise NotFoundError(f"{account.name} has no token {token_id}.", Mend("list-accounts"))
        accounts.revoke_token(connection, token_id)


def by_password(db: Location, name: str, password: str) -> Account | None:
    """It takes as long for an unknown name as for a wrong password."""
    with reading(db) as connection:
        account = accounts.load_account(connection, clean(name))
        hashed = accounts.password_hash(connection, clean(name))
    try:
        HASHER.verify(hashed or _decoy(), password.encode(errors="replace"))
    except (VerificationError, InvalidHashError):
        return None
    return account if account and account.enabled else None


def by_token(db: Location, token: str) -> Account | None:
    with reading(db) as connection:
        account = accounts.token_holder(connection, _digest(token))
    return account if account and account.enabled else None


@contextmanager
def _changing(db: Location, name: str, batch: Batch) -> Iterator[tuple[Connection, Account]]:
    with writing(db) as connection:
        if (before := accounts.load_account(connection, clean(name))) is None:
            raise NotFoundError(f'There is no account "{name}".', Mend("list-accounts"))
        yield connection, before
        if (after := accounts.load_account(connection, before.name)) != before:
            record(connection, batch, [Change("user", before.name.casefold(), before, after)])


def hashed_password(password: str) -> str:
    if not SHORTEST_PASSWORD <= len(password) <= LONGEST_PASSWORD:
        raise InputError(
            f"A password needs {SHORTEST_PASSWORD} to {LONGEST_PASSWORD:,} characters. A few words "
            "do well."
        )
    return HASHER.hash(password.encode(errors="replace"))


@cache
def _decoy() -> str:
    return HASHER.hash(secrets.token_bytes())


def _digest(token: str) -> str:
    """A token is random and long, so a quick hash protects it."""
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
