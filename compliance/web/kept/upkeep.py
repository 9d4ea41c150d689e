"""While the server runs: reports on its jobs, and writes what waits for the register."""

import logging
import threading
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI

from compliance.web.kept.store import RETRY_S

_LAST_TRIES = 5
_LOG = logging.getLogger(__name__)


@asynccontextmanager
async def upkeep(app: FastAPI) -> AsyncIterator[None]:
    store, jobs, stopping = app.state.store, app.state.jobs, threading.Event()

    def keep_up() -> None:
        while not stopping.wait(RETRY_S):
            try:
                jobs.report_running()
                store.catch_up()
            except Exception:
                _LOG.exception("Sign-ins and results could not be written")

    thread = threading.Thread(target=keep_up, name="upkeep", daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopping.set()
        thread.join()
        jobs.report_running(stopping=True)
        for _ in range(_LAST_TRIES):
            if store.catch_up():
                break
            time.sleep(RETRY_S / 4)
        else:
            _LOG.warning(
                "The register cannot be written, so the latest sign-ins or results are lost"
            )
