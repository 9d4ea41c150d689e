"""Who is signed in, and who has failed to too often. Both are forgotten at a restart."""

import secrets
import threading
import time
from collections import defaultdict
from dataclasses import dataclass, field

from compliance.model.account import Account

IDLE_S, LONGEST_S = 2 * 3600, 12 * 3600
WINDOW_S = 300
MOST_FAILURES = {"name": 5, "address": 30}


@dataclass(kw_only=True)
class Session:
    name: str
    generation: int
    began: float
    seen: float
    csrf: str = field(default_factory=secrets.token_urlsafe)

    @property
    def has_expired(self) -> bool:
        return time.time() > min(self.began + LONGEST_S, self.seen + IDLE_S)


class Sessions:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._open: dict[str, Session] = {}
        self._attempts: dict[tuple[str, str], list[float]] = {}

    def begin(self, account: Account) -> str:
        """The secret for the cookie."""
        secret, now = secrets.token_urlsafe(), time.time()
        with self._lock:
            self._open = {
                key: session for key, session in self._open.items() if not session.has_expired
            }
            self._open[secret] = Session(
                name=account.name, generation=account.generation, began=now, seen=now
            )
        return secret

    def find(self, secret: str) -> Session | None:
        if (session := self._open.get(secret)) is None or session.has_expired:
            return None
        session.seen = time.time()
        return session

    def end(self, secret: str) -> None:
        with self._lock:
            self._open.pop(secret, None)

    def may_try(self, *, name: str, address: str) -> bool:
        """Counts the attempt before it is judged, so that many at once gain nothing."""
        keys, now = (("name", name.casefold()), ("address", address)), time.time()
        with self._lock:
            recent = (
                (key, [t for t in times if t > now - WINDOW_S])
                for key, times in self._attempts.items()
            )
            self._attempts = defaultdict(list, {key: times for key, times in recent if times})
            if any(len(self._attempts[key]) >= MOST_FAILURES[key[0]] for key in keys):
                return False
            for key in keys:
                self._attempts[key].append(now)
        return True

    def succeeded(self, *, name: str, address: str) -> None:
        with self._lock:
            self._attempts.pop(("name", name.casefold()), None)
            del self._attempts.get(("address", address), [])[-1:]
