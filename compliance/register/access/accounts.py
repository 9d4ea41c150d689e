"""Stores accounts, with the hashes of their passwords and tokens."""

import hashlib
from collections import defaultdict
from typing import Any

from sqlalchemy import Connection, func, insert, select, update

from compliance.model.account import Account, Token
from compliance.register import tables
from compliance.register.history import now

_ACCOUNTS, _TOKENS = tables.accounts, tables.tokens


def account_keys(connection: Connection, name: str | None = None) -> dict[str, dict[str, Any]]:
    """Of every account, or of the one with that name in any case."""
    chosen = [] if name is None else [_ACCOUNTS.c.key == name.casefold()]
    tokens = defaultdict(list)
    for token in connection.execute(
        select(_TOKENS).join(_ACCOUNTS).where(*chosen).order_by(_TOKENS.c.id)
    ):
        tokens[token.account].append(token)
    found = {}
    for row in connection.execute(select(_ACCOUNTS).where(*chosen)):
        hashes = [row.password_hash or "", *(token.sha256 for token in tokens[row.key])]
        found[row.key] = {
            key: getattr(row, key) for key in ("name", "role", "enabled", "generation")
        } | {
            "tokens": [
                {key: getattr(token, key) for key in Token.model_fields}
                for token in tokens[row.key]
            ],
            "secrets_sha256": hashlib.sha256(" ".join(hashes).encode()).hexdigest(),
        }
    return dict(sorted(found.items()))


def load_account(connection: Connection, name: str) -> Account | None:
    return next((Account(**keys) for keys in account_keys(connection, name).values()), None)


def password_hash(connection: Connection, name: str) -> str | None:
    found: str | None = connection.scalar(
        select(_ACCOUNTS.c.password_hash).where(_ACCOUNTS.c.key == name.casefold())
    )
    return found


def token_holder(connection: Connection, sha256: str) -> Account | None:
    key = connection.scalar(
        select(_TOKENS.c.account).where(_TOKENS.c.sha256 == sha256, ~_TOKENS.c.revoked)
    )
    return load_account(connection, key) if key else None


def insert_account(connection: Connection, name: str, role: str, password_hash: str | None) -> None:
    values = {
        "name": name,
        "role": role,
        "enabled": True,
        "generation": 0,
        "password_hash": password_hash,
    }
    connection.execute(insert(_ACCOUNTS), {"key": name.casefold(), **values})


def update_account(connection: Connection, name: str, values: dict[str, Any]) -> None:
    connection.execute(update(_ACCOUNTS).where(_ACCOUNTS.c.key == name.casefold()), values)


def insert_token(connection: Connection, name: str, label: str, sha256: str) -> int:
    number: int = (connection.scalar(select(func.max(_TOKENS.c.id))) or 0) + 1
    values = {"label": label, "created_at": now(), "revoked": False, "sha256": sha256}
    connection.execute(insert(_TOKENS), {"id": number, "account": name.casefold(), **values})
    return number


def revoke_token(connection: Connection, token_id: int) -> None:
    connection.execute(update(_TOKENS).where(_TOKENS.c.id == token_id), {"revoked": True})
