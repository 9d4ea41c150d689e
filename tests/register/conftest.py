"""Every test of the register runs on SQLite, and on a PostgreSQL server of its own."""

import uuid

import pytest

from tests.register.server import running_server
from tests.support import on_server


@pytest.fixture(scope="session")
def postgres():
    """A function that makes an empty database and gives its URL."""
    pytest.importorskip("psycopg")
    with running_server() as server:

        def database(encoding="UTF8"):
            name = f"register_{uuid.uuid4().hex}"
            on_server(server, f"CREATE DATABASE {name} TEMPLATE template0 ENCODING '{encoding}'")
            return server.set(database=name).render_as_string(hide_password=False)

        yield database


@pytest.fixture(params=["sqlite", "postgresql"])
def engine(request):
    return request.param


@pytest.fixture
def desk(desk, engine, request, monkeypatch):
    if engine == "postgresql":
        monkeypatch.setenv("COMPLIANCE_DB", request.getfixturevalue("postgres")())
    return desk
