"""Sign-ins and jobs in the register, on both engines. Each `Store` stands for one process."""

import threading
import time

import pytest

from compliance.errors import InputError, NotFoundError
from compliance.model.account import Account
from compliance.register.access import transient
from compliance.register.database import locate, reading, writing
from compliance.web import jobs
from compliance.web.kept.store import Store
from compliance.web.sessions import Sessions

EVA = Account(name="Eva", role="planner", enabled=True, generation=0, tokens=(), secrets_sha256="")


def test_sign_in_waits_for_no_writer_and_stays_out_of_trail_and_backups(office, engine):
    first, second = Store(locate(None)), Store(locate(None))
    with writing(None):
        secret = Sessions(first).begin(EVA)
        assert Sessions(first).find(secret).name == "Eva"
        assert bool(Sessions(second).find(secret)) == (engine == "postgresql")
    assert first.catch_up()
    assert Sessions(second).find(secret).name == "Eva"
    with reading(None) as connection:
        assert secret not in repr(transient.find_items(connection, "sign-in"))
    office.done("verify")
    office.done("backup", "copy.db")
    assert Sessions(Store(locate("copy.db"))).find(secret) is None

    first.prolong("sign-in", secret, time.time() + 100)
    Sessions(second).end(secret)
    first.catch_up()
    assert Sessions(first).find(secret) is None


def test_what_has_expired_is_not_found_and_is_cleared_out(office):
    store = Store(locate(None))
    store.put("job", "old", b"", owner="Eva", expires=time.time() - 1)
    assert store.get("job", "old") is None
    store.share()
    with reading(None) as connection:
        assert transient.find_items(connection, "job") == {}


def test_job_shows_its_progress_elsewhere_and_says_when_its_process_died(office, monkeypatch):
    store, begun, release = Store(locate(None)), threading.Event(), threading.Event()
    here, there = jobs.Jobs(store), jobs.Jobs(Store(locate(None)))

    def work(progress):
        progress("Rows", 1, 2)
        begun.set()
        release.wait(30)
        return 42

    job = here.start("import", "Importing", EVA, work, file=("list.csv", b"\xff"))
    begun.wait(30)
    here.report_running()
    store.catch_up()
    with pytest.raises(jobs.RunningError) as running:
        there.finished("import", job.id, EVA)
    assert running.value.job.progress == ("Rows", 1, 2)
    with pytest.raises(NotFoundError):
        there.finished("import", job.id, EVA.model_copy(update={"name": "Max"}))

    monkeypatch.setattr(jobs, "SILENCE_S", 0)
    monkeypatch.setattr(jobs, "GRACE_S", 0)
    with pytest.raises(InputError, match="The server stopped"):
        there.succeeded("import", job.id, EVA)

    monkeypatch.setattr(jobs, "SILENCE_S", 30)
    release.set()
    assert here.succeeded("import", job.id, EVA).result == 42
    found = there.succeeded("import", job.id, EVA)
    assert (found.result, found.given) == (42, {"file": ("list.csv", b"\xff")})
