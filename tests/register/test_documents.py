"""A rule's terms, and a plan's keys that have no column, are stored as documents."""

import datetime
import json

import pytest

from compliance.model.base import Date, Number
from compliance.model.plan.plan import Plan
from compliance.model.plan.terms import PowerCap
from compliance.register.database import reading, writing
from compliance.register.history import Batch
from compliance.register.plans import load_plans, save_plan
from tests.promises.kept import FIRST_RELEASE, differences, read_json, unpack
from tests.support import cap, treaty

FIRST_KINDS = {
    "channel-raster",
    "coordination-distance",
    "field-limit",
    "power-cap",
    "protection-ratio",
    "reference-equivalence",
    "usable-field-increase",
}


class LaterCap(PowerCap):
    seasonal_kw: tuple[Number, ...] = ()
    tolerance_db: Number | None = 0.5


class LaterPlan(Plan):
    signed: Date | None = None
    rules: tuple[LaterCap, ...] = ()


@pytest.fixture
def first_release(desk):
    """A register of that release on either engine, not yet upgraded."""
    desk.done("restore", unpack(FIRST_RELEASE / "register.db.gz", desk.folder / "first.db"))
    return desk


def test_new_rule_term_and_plan_key_come_back_without_a_migration(desk, monkeypatch):
    desk.after(("init",))
    monkeypatch.setattr("compliance.register.plans.Plan", LaterPlan)
    keys = treaty(cap(1)).model_dump()
    keys["rules"][0].update(seasonal_kw=[0.1, 1e-7], tolerance_db=None)
    plan = LaterPlan(**keys, signed=datetime.date(1975, 11, 22))
    with writing(None) as connection:
        save_plan(connection, plan, Batch(person="planner", reason="Test"))
    with reading(None) as connection:
        assert load_plans(connection) == (plan,)
    assert desk.sql("SELECT terms FROM plans") == [('{"signed":"1975-11-22"}',)]


def test_upgrade_keeps_every_kind_of_rule_and_the_trail(first_release):
    desk, stored = first_release, read_json(FIRST_RELEASE / "stored.json.gz")
    query = "SELECT plan_id, position, id, kind, source FROM rules ORDER BY 1, 2"
    before = desk.sql(query)
    assert {kind for *_, kind, _ in before} == FIRST_KINDS
    desk.done("upgrade")
    assert desk.sql(query) == before
    plans = {plan["id"]: plan for plan in desk.done("plan", "list", "--json").json}
    assert list(differences(stored["register"]["plans"], plans)) == []
    desk.done("verify", "--head", stored["head"])


def test_upgrade_keeps_the_towers_of_a_reference_antenna(first_release):
    towers = [{"height_m": 48.0}, {"height_m": 48.0, "spacing_m": 50.0, "phase_deg": 90.0}]
    first_release.sql(
        "UPDATE reference_antennas SET antenna_kind = 'tower-array', antenna_height_wavelengths = "
        f"NULL, antenna_details = '{json.dumps({'towers': towers})}' WHERE position = 1"
    )
    first_release.done("upgrade")
    [(terms,)] = first_release.sql("SELECT terms FROM rules WHERE plan_id = 'copenhagen-1948'")
    assert json.loads(terms)["reference_antennas"] == [
        {"kind": "vertical", "height_wavelengths": 0.25},
        {"kind": "tower-array", "towers": towers},
        {"kind": "vertical", "height_wavelengths": 0.625},
    ]


@pytest.mark.parametrize(
    ("terms", "expected"),
    [("'{'", "cannot be read. Restore"), ("replace(terms, 'POR', 'XYZ')", '"protects"')],
)
def test_spoilt_document_is_refused_by_name(office, terms, expected):
    office.sql(f"UPDATE rules SET terms = {terms}")
    message = " ".join(office.refused("plan", "list").split())
    assert "The register's plan copenhagen-1948" in message
    assert expected in message
