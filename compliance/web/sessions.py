"""Who is signed in, and who has failed to too often."""

import hmac
import json
import secrets
import threading
import time
from typing import NamedTuple

from compliance.model.account import Account
from compliance.web.kept.store import Store

IDLE_S, LONGEST_S = 2 * 3600, 12 * 3600
_PROLONGED_EVERY_S = 60
WINDOW_S = 300
MOST_FAILURES = {"name": 5, "address": 30}
_SIGN_IN, _ATTEMPT = "sign-in", "attempt"


class Session(NamedTuple):
    name: str
    generation: int
    began: float


def csrf_token(secret: str) -> str:
    """It follows from the cookie, so the register need not hold it."""
    return hmac.new(secret.encode(errors="replace"), b"csrf", "sha256").hexdigest()


class Sessions:
    def __init__(self, store: Store) -> None:
        self._store, self._counting = store, threading.Lock()

    def begin(self, account: Account) -> str:
        """The secret for the cookie."""
        secret, now = secrets.token_urlsafe(), time.time()
        content = json.dumps(Session(account.name, account.generation, now)).encode()
        self._store.put(_SIGN_IN, secret, content, owner=account.name, expires=now + IDLE_S)
        self._store.share()
        return secret

    def find(self, secret: str) -> Session | None:
        if not secret or (item := self._store.get(_SIGN_IN, secret)) is None:
            return None
        session, now = Session(*json.loads(item.content)), time.time()
        if now > session.began + LONGEST_S:
            return None
        if now + IDLE_S > item.expires + _PROLONGED_EVERY_S:
            self._store.prolong(_SIGN_IN, secret, now + IDLE_S)
        return session

    def end(self, secret: str) -> None:
        self._store.drop(_SIGN_IN, secret)
        self._store.share()

    def attempt(self, *, name: str, address: str) -> str | None:
        """Counts an attempt before it is judged, so that many at once gain nothing.

        Returns its id, or None if too many have failed.
        """
        attempt, counted = secrets.token_urlsafe(), _counted(name, address)

        def room() -> int:
            return min(most - len(self._store.owned(_ATTEMPT, who)) for who, most in counted)

        with self._counting:
            if room() <= 0:
                return None
            for who, _ in counted:
                until = time.time() + WINDOW_S
                self._store.put(_ATTEMPT, attempt + who, attempt.encode(), owner=who, expires=until)
            self._store.share()
            return attempt if room() >= 0 else None  # another process may have counted meanwhile

    def succeeded(self, attempt: str, *, name: str, address: str) -> None:
        """Forgets the name's failures, but not the address's."""
        (by_name, _), (by_address, _) = _counted(name, address)
        for item in self._store.owned(_ATTEMPT, by_name):
            self._store.drop(_ATTEMPT, item.content.decode() + by_name)
        self._store.drop(_ATTEMPT, attempt + by_address)


def _counted(name: str, address: str) -> list[tuple[str, int]]:
    """Against whom an attempt counts, and how often each may fail."""
    return [
        (f"name {name.casefold()}", MOST_FAILURES["name"]),
        (f"address {address}", MOST_FAILURES["address"]),
    ]
