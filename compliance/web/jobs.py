"""Work that runs beside the requests, and its results for a while, in any server process."""

import logging
import secrets
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Annotated, Any

from fastapi import Depends, HTTPException, Request
from pydantic import BaseModel

from compliance.errors import InputError, NotFoundError, RefusedError, UserError
from compliance.model.account import Account
from compliance.model.progress import Progress
from compliance.notes import Mend
from compliance.web.kept.packing import UnreadableError, pack, unpack
from compliance.web.kept.store import Store
from compliance.web.mends import with_offers

_MOST_RUNNING, _MOST_KEPT, KEPT_S = 3, 20, 24 * 3600
_MOST_CHECKS = 100
MOST_IN_MEMORY = 20
SILENCE_S, GRACE_S = 30.0, 4.0
"""A job is lost after such a silence, if it lasts for the grace while the register is free."""
_STATE, _GIVEN, _OUTCOME = "job", "job-given", "job-outcome"
_GONE = "This result is no longer kept. Start it again; a case keeps its results for good."
_LOST = (
    "The server stopped while this was running. If it was to change the register, it did so whole "
    "or not at all, and the trail shows which. Otherwise start it again."
)
_LOG = logging.getLogger(__name__)


@dataclass(frozen=True)
class Failure:
    text: str
    mends: tuple[Mend, ...] = ()


@dataclass(kw_only=True)
class Job:
    kind: str
    title: str
    owner: str
    given: dict[str, Any]
    """What its pages need besides the result. Both are plain data or records, to be stored."""
    id: str = field(default_factory=lambda: secrets.token_urlsafe(12))
    began: float = field(default_factory=time.time)
    progress: tuple[str, int, int] | None = None
    result: Any = None
    failure: Failure | None = None

    @property
    def url(self) -> str:
        return f"/{self.kind}/{self.id}"

    @property
    def error(self) -> str | None:
        """Why it failed and what would mend that, as text for its form; None if it has not."""
        if self.failure is None:
            return None
        return with_offers(UserError(self.failure.text, *self.failure.mends))

    def run(self, work: Callable[[Progress], Any]) -> None:
        try:
            self.result = work(lambda *progress: setattr(self, "progress", progress))
        except (InputError, RefusedError) as error:
            self.failure = Failure(str(error), error.mends)
        except Exception:
            _LOG.exception("%s failed", self.title)
            self.failure = Failure(
                "It failed, and nothing was changed. The server's log has the details."
            )


class _State(BaseModel):
    """What other processes know of a job without unpacking it."""

    id: str
    kind: str
    title: str
    owner: str
    began: float
    progress: tuple[str, float, float] | None
    heard: float
    """When its process last said that it runs."""
    is_finished: bool

    @property
    def is_silent(self) -> bool:
        return not self.is_finished and time.time() > self.heard + SILENCE_S

    def job(self) -> Job:
        keys = self.model_dump(include={"id", "kind", "title", "owner", "began"})
        doing = self.progress and (self.progress[0], int(self.progress[1]), int(self.progress[2]))
        return Job(**keys, given={}, progress=doing)


class RunningError(Exception):
    """The page that needs a job's result shows its progress instead."""

    def __init__(self, job: Job) -> None:
        self.job = job


class Jobs:
    def __init__(self, store: Store) -> None:
        self._store, self._lock, self._starting = store, threading.Lock(), threading.Lock()
        self._running: dict[str, tuple[Job, threading.Event]] = {}
        self._unpacked: dict[str, Job] = {}
        self._suspected: dict[tuple[str, float], float] = {}

    def start(
        self, kind: str, title: str, account: Account, work: Callable[[Progress], Any], **given: Any
    ) -> Job:
        """The limits are each person's own, so nobody waits for another's work."""
        job, done = Job(kind=kind, title=title, owner=account.name, given=given), threading.Event()
        packed = _packed(job, given)
        with self._starting:
            self._make_room(account)
            self._put(_GIVEN, job, packed)
            with self._lock:
                self._running[job.id] = job, done
                self._report(job, heard=time.time())
        self._store.share()  # before the work can take the register's lock
        threading.Thread(target=self._run, args=(job, work, done), daemon=True).start()
        return job

    def finished(self, kind: str, job_id: str, account: Account) -> Job:
        job, done = self._running.get(job_id, (None, None))
        if job and done and (job.kind, job.owner) == (kind, account.name) and not done.wait(1):
            raise RunningError(job)
        item = self._store.get(_STATE, job_id)
        state = _State.model_validate_json(item.content) if item else None
        if state is None or (state.kind, state.owner) != (kind, account.name):
            raise NotFoundError(_GONE)
        if state.is_finished:
            return self._remember(self._unpacked.get(job_id) or self._unpack(state))
        if not self._is_lost(state):
            raise RunningError(state.job())
        lost = state.job()
        lost.given, lost.failure = self._part(_GIVEN, job_id), Failure(_LOST)
        return lost

    def succeeded(self, kind: str, job_id: str, account: Account) -> Job:
        job = self.finished(kind, job_id, account)
        if job.failure:
            raise InputError(job.failure.text, *job.failure.mends)
        return job

    def report_running(self, *, stopping: bool = False) -> None:
        """Tells other processes how far this one's jobs are, or that they end with it."""
        with self._lock:
            for job, _ in self._running.values():
                self._report(job, heard=0 if stopping else time.time())

    def _make_room(self, account: Account) -> None:
        items = self._store.owned(_STATE, account.name)
        own = sorted((_State.model_validate_json(i.content) for i in items), key=lambda s: s.began)
        running = {
            s.id for s in own if not s.is_finished and (s.id in self._running or not s.is_silent)
        }
        if len(running) >= _MOST_RUNNING:
            raise HTTPException(
                429, f"You have {_MOST_RUNNING} things running. Wait for one to finish."
            )
        # Checks are counted apart, so that a run of trials does not push out an audit.
        checks, others = ([s for s in own if (s.kind == "check") == side] for side in (True, False))
        for old in [*checks[:-_MOST_CHECKS], *others[:-_MOST_KEPT]]:
            if old.id not in running:
                for kind in (_STATE, _GIVEN, _OUTCOME):
                    self._store.drop(kind, old.id)

    def _run(self, job: Job, work: Callable[[Progress], Any], done: threading.Event) -> None:
        try:
            job.run(work)
            self._put(_OUTCOME, job, _packed(job, (job.result, job.failure)))
            self._store.prolong(_GIVEN, job.id, time.time() + KEPT_S)
            self._remember(job)
            with self._lock:
                self._report(job, heard=time.time(), is_finished=True)
                del self._running[job.id]
            self._store.share()
        finally:
            with self._lock:
                self._running.pop(job.id, None)
            done.set()

    def _report(self, job: Job, *, heard: float, is_finished: bool = False) -> None:
        keys = {key: getattr(job, key) for key in ("id", "kind", "owner", "began", "progress")}
        title = job.title.encode(errors="replace").decode()
        state = _State(**keys, title=title, heard=heard, is_finished=is_finished)
        self._put(_STATE, job, state.model_dump_json().encode())

    def _put(self, kind: str, job: Job, content: bytes) -> None:
        self._store.put(kind, job.id, content, owner=job.owner, expires=time.time() + KEPT_S)

    def _is_lost(self, state: _State) -> bool:
        """While somebody holds SQLite's lock, not even a living job can report."""
        if not state.is_silent:
            return False
        silence = state.id, state.heard
        if not self._store.write():
            self._suspected.pop(silence, None)
            return False
        now = time.monotonic()
        return now >= self._suspected.setdefault(silence, now) + GRACE_S

    def _unpack(self, state: _State) -> Job:
        job = state.job()
        job.given = self._part(_GIVEN, job.id)
        job.result, job.failure = self._part(_OUTCOME, job.id)
        return job

    def _part(self, kind: str, job_id: str) -> Any:
        item = self._store.get(kind, job_id)
        try:
            return unpack(item.content if item else b"")
        except UnreadableError:
            raise NotFoundError(_GONE) from None

    def _remember(self, job: Job) -> Job:
        """The results that were last used stay unpacked."""
        with self._lock:
            self._unpacked.pop(job.id, None)
            self._unpacked[job.id] = job
            while len(self._unpacked) > MOST_IN_MEMORY:
                del self._unpacked[next(iter(self._unpacked))]
        return job


def _packed(job: Job, value: object) -> bytes:
    """What cannot be packed is still shown from memory, as the work may have changed things."""
    try:
        return pack(value)
    except TypeError:
        _LOG.exception("%s cannot be kept in the register", job.title)
        return b""


def _jobs(request: Request) -> Jobs:
    jobs: Jobs = request.app.state.jobs
    return jobs


Work = Annotated[Jobs, Depends(_jobs)]
