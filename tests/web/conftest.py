"""A real server on a free port of this machine, with the demo's small register."""

import re
import shutil
import sys
import threading
from contextlib import contextmanager
from typing import NamedTuple

import httpx
import pytest
from argon2 import PasswordHasher

from compliance.actions import accounts
from compliance.actions.demo import furnish_small_register
from compliance.model.account import ROLES
from compliance.web.app import listen, server

SCRIPT = "<script>alert(1)</script>"


class Site(NamedTuple):
    url: str
    db: str
    password: str
    tokens: dict

    def visitor(self):
        return Visitor(base_url=self.url, timeout=60, trust_env=False)

    def signed_in(self, name):
        visitor = self.visitor()
        visitor.get("/sign-in")
        assert visitor.submit("/sign-in", name=name, password=self.password).url.path == "/"
        return visitor

    def system(self, role):
        visitor = self.visitor()
        visitor.headers["Authorization"] = f"Bearer {self.tokens[role]}"
        return visitor


class Visitor(httpx.Client):
    csrf = ""

    def request(self, *arguments, **options):
        response = super().request(*arguments, **options)
        if "html" in response.headers.get("content-type", "") and (
            found := re.search('name="csrf" value="(.+?)"', response.text)
        ):
            self.csrf = found[1]
        return response

    def submit(self, url, file=None, **fields):
        """Sends a form, and waits for the work that it starts."""
        files = file and {"file": file}
        response = self.post(
            url, data={"csrf": self.csrf, **fields}, files=files, follow_redirects=True
        )
        while response.status_code == 202:
            response = self.get(response.url)
        return response


@pytest.fixture(scope="session", autouse=True)
def _cheap_hashes():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            accounts, "HASHER", PasswordHasher(time_cost=1, memory_cost=64, parallelism=1)
        )
        yield


@pytest.fixture(autouse=True)
def _results_from_the_register(monkeypatch):
    """So every test of a result's page also shows that the result survives a restart."""
    monkeypatch.setattr("compliance.web.jobs.MOST_IN_MEMORY", 0)


@pytest.fixture(scope="session")
def furnished(tmp_path_factory, _cheap_hashes):
    db = tmp_path_factory.mktemp("web") / "office.db"
    password = furnish_small_register(db, "setup")
    return (
        db,
        password,
        {role: accounts.add_token(role, "Test", db=db, person="setup").secret for role in ROLES},
    )


@contextmanager
def serving(db):
    interval = sys.getswitchinterval()
    with listen("127.0.0.1", 0) as listener:
        running = server(db)
        thread = threading.Thread(target=running.run, args=([listener],))
        thread.start()
        try:
            yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        finally:
            running.should_exit = True
            thread.join()
            sys.setswitchinterval(interval)


@pytest.fixture
def site(furnished, tmp_path):
    db, password, tokens = furnished
    with serving(copy := str(shutil.copy(db, tmp_path))) as url:
        yield Site(url, copy, password, tokens)
