"""Work that runs beside the requests, and its results for a while."""

import logging
import secrets
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Annotated, Any

from fastapi import Depends, HTTPException, Request

from compliance.errors import InputError, NotFoundError, RefusedError, UserError
from compliance.model.account import Account
from compliance.model.progress import Progress
from compliance.web.mends import with_offers

_MOST_RUNNING, _MOST_KEPT, _KEPT_S = 3, 20, 4 * 3600


@dataclass(kw_only=True)
class Job:
    kind: str
    title: str
    owner: str
    given: dict[str, Any]
    """What its pages need besides the result."""
    id: str = field(default_factory=lambda: secrets.token_urlsafe(12))
    began: float = field(default_factory=time.time)
    finished: threading.Event = field(default_factory=threading.Event)
    progress: tuple[str, int, int] | None = None
    result: Any = None
    failure: UserError | None = None

    @property
    def url(self) -> str:
        return f"/{self.kind}/{self.id}"

    @property
    def error(self) -> str | None:
        """Why it failed and what would mend that, as text for its form; None if it has not."""
        return with_offers(self.failure) if self.failure else None

    def run(self, work: Callable[[Progress], Any]) -> None:
        try:
            self.result = work(lambda *progress: setattr(self, "progress", progress))
        except (InputError, RefusedError) as error:
            self.failure = error.with_traceback(None)  # the frames hold whole registers
        except Exception:
            logging.getLogger(__name__).exception("%s failed", self.title)
            self.failure = UserError(
                "It failed, and nothing was changed. The server's log has the details."
            )
        finally:
            self.finished.set()


class RunningError(Exception):
    """The page that needs a job's result shows its progress instead."""

    def __init__(self, job: Job) -> None:
        self.job = job


class Jobs:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._jobs: dict[str, Job] = {}

    def start(
        self, kind: str, title: str, account: Account, work: Callable[[Progress], Any], **given: Any
    ) -> Job:
        """The limits are each person's own, so nobody waits for another's work."""
        job = Job(kind=kind, title=title, owner=account.name, given=given)
        with self._lock:
            own = [other for other in self._jobs.values() if other.owner == account.name]
            if sum(not other.finished.is_set() for other in own) >= _MOST_RUNNING:
                raise HTTPException(
                    429, f"You have {_MOST_RUNNING} things running. Wait for one to finish."
                )
            stale = (other for other in self._jobs.values() if other.began < job.began - _KEPT_S)
            for old in [*own[:-_MOST_KEPT], *stale]:
                if old.finished.is_set():
                    self._jobs.pop(old.id, None)
            self._jobs[job.id] = job
        threading.Thread(target=job.run, args=(work,), daemon=True).start()
        return job

    def finished(self, kind: str, job_id: str, account: Account) -> Job:
        job = self._jobs.get(job_id)
        if job is None or (job.kind, job.owner) != (kind, account.name):
            raise NotFoundError(
                "This result is no longer kept. Start it again; a case keeps its results for good."
            )
        if not job.finished.wait(1):
            raise RunningError(job)
        return job

    def succeeded(self, kind: str, job_id: str, account: Account) -> Job:
        job = self.finished(kind, job_id, account)
        if job.failure:
            raise InputError(str(job.failure), *job.failure.mends)
        return job


def _jobs(request: Request) -> Jobs:
    jobs: Jobs = request.app.state.jobs
    return jobs


Work = Annotated[Jobs, Depends(_jobs)]
