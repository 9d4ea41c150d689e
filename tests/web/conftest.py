"""A real server on a free port of this machine, with the demo's small register."""

import re
import shutil
import ssl
import sys
import threading
from collections import defaultdict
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
_TLS = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
"""Never used, but without one each client would first load every root certificate."""
_VISITORS = defaultdict(list)
"""By the address of their server, which closes them when it stops."""
_IDLE_APPS = []
"""FastAPI takes 0.2 s to ready its routes, so a stopped application serves again with new state."""


class Site(NamedTuple):
    url: str
    db: str
    password: str
    tokens: dict

    def visitor(self):
        _VISITORS[self.url].append(visitor := Visitor(self.url))
        return visitor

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

    def __init__(self, url, headers=None):
        super().__init__(base_url=url, headers=headers, timeout=60, trust_env=False, verify=_TLS)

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
        if _IDLE_APPS:
            _IDLE_APPS[-1].state = running.config.app.state
            running.config.app = _IDLE_APPS.pop()
        thread = threading.Thread(target=running.run, args=([listener],))
        thread.start()
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        try:
            yield url
        finally:
            for visitor in _VISITORS.pop(url, ()):
                visitor.close()
            running.should_exit = True
            thread.join()
            _IDLE_APPS.append(running.config.app)
            sys.setswitchinterval(interval)


@pytest.fixture
def site(furnished, tmp_path):
    db, password, tokens = furnished
    with serving(copy := str(shutil.copy(db, tmp_path))) as url:
        yield Site(url, copy, password, tokens)
