import datetime
import json

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import inspect, text
from sqlalchemy.exc import IntegrityError

from compliance.register import tables
from compliance.register.database import reading, writing
from compliance.register.history import Batch
from compliance.register.plans import load_plans, save_plan
from compliance.register.schema import alembic_config
from tests.support import COPENHAGEN, GE75, HEADER, PAPER_ARRAY, cap, field_limit, treaty

BATCH = Batch(person="planner", reason="Test")


def test_migrations_give_the_tables(office, engine):
    with reading(None) as connection:
        assert compare_metadata(MigrationContext.configure(connection), tables.metadata) == []
        assert ScriptDirectory.from_config(alembic_config(connection)).get_heads() == [
            tables.REVISIONS[-1]
        ]
        for table in tables.metadata.sorted_tables:
            made = {
                c["name"]: c["sqltext"]
                for c in inspect(connection).get_check_constraints(table.name)
            }
            wanted = {c.name: str(c.sqltext) for c in table.constraints if hasattr(c, "sqltext")}
            # PostgreSQL rewrites the text.
            assert made == wanted if engine == "sqlite" else made.keys() == wanted.keys()


def test_plans_come_back_as_they_went_in(office):
    plan = treaty(cap(0, "network", period="day"), field_limit(0, provisional=True, binds="SUI"))
    with writing(None) as connection:
        assert save_plan(connection, plan, BATCH) == "added"
        assert save_plan(connection, plan, BATCH) == "unchanged"
        assert load_plans(connection) == (COPENHAGEN, plan)
        assert save_plan(connection, treaty(cap(1)), BATCH) == "changed"
        assert load_plans(connection) == (COPENHAGEN, treaty(cap(1)))
        save_plan(connection, GE75, BATCH)
        assert load_plans(connection)[1] == GE75


@pytest.mark.parametrize(
    "change", ["latitude = 147", "power_kw = -1", "period = 'noon'", "administration = 'XYZ'"]
)
def test_database_itself_refuses_nonsense(office, change):
    with pytest.raises(IntegrityError), writing(None) as connection:
        connection.execute(text(f"UPDATE stations SET {change}"))


def test_failed_transaction_leaves_nothing(office):
    with pytest.raises(RuntimeError), writing(None) as connection:
        save_plan(connection, treaty(cap(1)), BATCH)
        raise RuntimeError
    assert office.sql("SELECT id FROM plans") == [("copenhagen-1948",)]
    assert office.sql("SELECT count(*) FROM history") == [(2,)]


def test_change_keeps_who_when_before_and_after(office, monkeypatch):
    monkeypatch.setenv("COMPLIANCE_USER", "second planner")
    row = f"Beromünster,SUI,1562,47.1896,8.1755,145,{PAPER_ARRAY},always"
    assert office.done("import", office.write("s.csv", HEADER + row), "--json").json["changed"] == 1
    query = "SELECT person, time, before, after FROM history ORDER BY id"
    person, time, before, after = office.sql(query)[-1]
    age = datetime.datetime.now(datetime.UTC) - datetime.datetime.fromisoformat(time)
    assert (person, age.days) == ("second planner", 0)
    assert (json.loads(before)["power_kw"], json.loads(after)["power_kw"]) == (5, 145)
    assert office.done("stations", "--json").json[0]["antenna"] == PAPER_ARRAY
