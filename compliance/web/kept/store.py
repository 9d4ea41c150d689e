"""Items with an expiry, shared through the register by all server processes.

A change is written at once where that is possible. SQLite admits no second writer during a long
import, so until then the change waits in memory, where this process already sees it.
"""

import logging
import threading
import time

from sqlalchemy import URL

from compliance.register.access import transient
from compliance.register.access.transient import Item, digest
from compliance.register.database import UnavailableError, reading, writing_aside

RETRY_S = 1.0
_SWEEP_S = 600
_Place = tuple[str, str]
"""A kind, and the digest of a key."""


class Store:
    """Keys and owners are stored as their digests only."""

    def __init__(self, db: URL) -> None:
        self._db = db
        self._lock, self._writing = threading.Lock(), threading.Lock()
        self._waiting: dict[_Place, Item | None] = {}
        self._prolonged: dict[_Place, float] = {}
        self._refused = self._swept = float("-inf")

    def get(self, kind: str, key: str) -> Item | None:
        return self._find(kind, key=digest(key)).get(digest(key))

    def owned(self, kind: str, owner: str) -> list[Item]:
        return list(self._find(kind, owner=digest(owner)).values())

    def put(self, kind: str, key: str, content: bytes, *, owner: str, expires: float) -> None:
        with self._lock:
            self._waiting[kind, digest(key)] = Item(digest(owner), expires, content)

    def prolong(self, kind: str, key: str, expires: float) -> None:
        with self._lock:
            self._prolonged[kind, digest(key)] = expires

    def drop(self, kind: str, key: str) -> None:
        with self._lock:
            self._waiting[kind, digest(key)] = None

    def share(self) -> None:
        """Writes the changes now, unless the register has just refused them."""
        if self._waiting and time.monotonic() > self._refused + RETRY_S:
            self.write()

    def catch_up(self) -> bool:
        """Writes whatever waits, and now and then clears out what has expired.

        Returns whether nothing is left waiting.
        """
        if self._waiting or self._prolonged or time.monotonic() > self._swept + _SWEEP_S:
            self.write()
        return not (self._waiting or self._prolonged)

    def write(self) -> bool:
        """Whether the register could be written."""
        asked = time.monotonic()
        with self._writing:
            if self._refused > asked:  # so that those who queued here do not each wait in turn
                return False
            with self._lock:
                waiting, prolonged = dict(self._waiting), dict(self._prolonged)
            try:
                self._write(waiting, prolonged)
            except UnavailableError as error:
                logging.getLogger(__name__).info("Changes wait in memory: %s", error)
                self._refused = time.monotonic()
                return False
            with self._lock:
                self._waiting = {
                    place: item
                    for place, item in self._waiting.items()
                    if place not in waiting or waiting[place] is not item
                }
                self._prolonged = dict(self._prolonged.items() - prolonged.items())
        return True

    def _write(self, waiting: dict[_Place, Item | None], prolonged: dict[_Place, float]) -> None:
        sweeps = time.monotonic() > self._swept + _SWEEP_S
        with writing_aside(self._db) as connection:
            for place in sorted(waiting.keys() | prolonged.keys()):  # one order, so no deadlock
                if item := waiting.get(place):
                    transient.put_item(connection, *place, item)
                elif place in waiting:
                    transient.drop_item(connection, *place)
                if place in prolonged:
                    transient.prolong_item(connection, *place, prolonged[place])
            if sweeps:
                transient.drop_expired(connection)
        if sweeps:
            self._swept = time.monotonic()

    def _find(
        self, kind: str, *, key: str | None = None, owner: str | None = None
    ) -> dict[str, Item]:
        with self._lock:  # before the register is read, as a change leaves here once it is there
            waiting = {k: item for (of, k), item in self._waiting.items() if of == kind}
            prolonged = {k: until for (of, k), until in self._prolonged.items() if of == kind}
        stored = {}
        if key not in waiting:
            with reading(self._db) as connection:
                stored = transient.find_items(connection, kind, key=key, owner=owner)
        found = {
            each: item._replace(expires=prolonged.get(each, item.expires))
            for each, item in (stored | waiting).items()
            if item and key in (None, each) and owner in (None, item.owner)
        }
        return {each: item for each, item in found.items() if item.expires > time.time()}
