"""The trail, its verification, backups and upgrades."""

import csv
import gzip
import hashlib
import shutil

import pytest
from sqlalchemy import make_url

from compliance.register import database, schema, tables
from compliance.resources import bundled
from tests.promises.keep_release import fill
from tests.promises.kept import FIRST_RELEASE, lost_by_upgrade, of_every_release, stored_with
from tests.support import HEADER

SOTTENS = "Sottens,SUI,765,46.656,6.737,{},vertical:188m,always\n"


@pytest.fixture
def filled(desk):
    return desk.after(
        ("restore", unpacked(desk, FIRST_RELEASE / "compliance_0001.db.gz")), ("upgrade",)
    )


def unpacked(desk, fixture):
    (desk.folder / fixture.stem).write_bytes(gzip.decompress(fixture.read_bytes()))
    return fixture.stem


def test_log_filters_and_its_export_lets_anybody_follow_the_chain(office):
    office.acting("Zoë").imported(HEADER + SOTTENS.format(500), "--reason", "New edition")
    office.imported(HEADER + SOTTENS.format(600))
    assert "power_kw 500 → 600" in office.done("log", "--text", "sottens", "--limit", 1).out
    assert [e["id"] for e in office.done("log", "--person", "zoë", "--json").json] == [3, 4]
    assert office.done("log", "--to", "2000-01-01", "--json").json == []
    office.done("log", "--export", "trail.csv")
    head = "0" * 64
    with (office.folder / "trail.csv").open(encoding="utf-8-sig", newline="") as file:
        for *fields, told in list(csv.reader(file))[1:]:
            head = hashlib.sha256("\n".join([head, *fields]).encode()).hexdigest()
            assert head == told
    assert office.done("verify", "--json").json["head"] == head


def test_stations_as_they_stood(office, monkeypatch):
    for day, power_kw in (("2030-01-01", 500), ("2030-06-01", 600)):
        monkeypatch.setattr("compliance.register.history.now", lambda day=day: f"{day}T23:59:59.9Z")
        office.imported(HEADER + SOTTENS.format(power_kw))
    days = ("2029-12-31", "2030-01-01", "2030-05-31", "2030-06-01")
    found = [
        [s["power_kw"] for s in office.stations("--as-of", day, "--name", "sott")] for day in days
    ]
    assert found == [[], [500], [500], [600]]


@pytest.mark.parametrize(
    ("tampering", "expected"),
    [
        ("UPDATE history SET person = 'x' WHERE id = 3", "Entry 3 was edited"),
        ("DELETE FROM history WHERE id = 4", "Entry 4 was removed"),
        ("DELETE FROM history WHERE id = (SELECT max(id) FROM history)", "was removed"),
        (
            "UPDATE stations SET power_kw = 99 WHERE name = 'SAMPLETON'",
            "(SAMPLETON) differs from entry",
        ),
        ("UPDATE stations SET antenna_kind = 'kite' WHERE name = 'SAMPLETON'", "is faulty"),
        ("DELETE FROM stations WHERE name = 'Beromünster'", "(Beromünster) is missing"),
        ("UPDATE rules SET terms = replace(terms, ':0.5', ':5')", "plan ge75 differs"),
        ("UPDATE rules SET terms = replace(terms, '0.625', '0.6')", "plan copenhagen-1948 differs"),
        ("UPDATE rules SET source = 'Hearsay' WHERE id = 'usable-field'", "plan ge75 differs"),
        ("UPDATE rules SET terms = '{' WHERE id = 'usable-field'", '"usable-field" cannot be read'),
        ("UPDATE plans SET terms = '[]' WHERE id = 'ge75'", '"ge75" cannot be read'),
        ("UPDATE recorded_stations SET boundaries = '[]'", "record ge75 differs"),
        ("UPDATE cases SET state = 'approved' WHERE state = 'open'", "in state"),
        ("UPDATE case_decisions SET person = 'other'", "in decisions"),
        ("DELETE FROM case_notes", "in notes"),
        (
            "UPDATE assessments SET document = replace(document, '1223', '1999')",
            "assessments was altered",
        ),
    ],
)
def test_verify_finds_tampering(filled, tampering, expected):
    filled.sql(tampering)
    outcome = filled.run("verify")
    assert (outcome.status, expected in outcome.out) == (1, True), outcome.out


def test_filed_head_exposes_a_rewritten_trail(office):
    office.done("backup", "earlier.db")
    office.imported(HEADER + SOTTENS.format(500))
    filed = office.done("verify", "--json").json["head"]
    office.imported(HEADER + SOTTENS.format(600))
    office.done("verify", "--head", filed)
    office.done("verify", "--db", "earlier.db")
    assert office.run("verify", "--db", "earlier.db", "--head", filed).status == 1


def everything(desk, *db):
    commands = (
        ["stations"],
        ["plan", "list"],
        ["case", "list", "--all"],
        ["case", "show", 1],
        ["log"],
        ["verify"],
    )
    return [desk.done(*command, *db, "--json").json for command in commands]


def test_backup_and_restore_move_a_register_between_engines(desk, postgres):
    fill(desk)
    desk.done("backup", "copy.db")
    assert "exists" in desk.refused("backup", "copy.db")
    assert "never overwritten" in desk.refused("restore", "copy.db")
    for target in (postgres(), "new.db"):
        desk.done("init", "--db", target)
        desk.done("restore", "copy.db", "--db", target)
        assert everything(desk, "--db", target) == everything(desk)
        desk.done("import", desk.write("more.csv", HEADER + SOTTENS.format(1)), "--db", target)
        desk.done("verify", "--db", target)


@pytest.mark.parametrize("engine", ["postgresql"])  # tests/promises covers SQLite
@of_every_release("backup.db.gz")
def test_backup_of_every_release_is_restored_to_a_server_and_upgraded(desk, kept):
    desk.done("restore", unpacked(desk, kept))
    assert lost_by_upgrade(desk, stored_with(kept)) == []


def test_register_of_the_first_release_opens_whole(desk):
    desk.done("restore", unpacked(desk, FIRST_RELEASE / "compliance_0001.db.gz"))
    desk.done("upgrade")
    stations, plans, cases, first, _, verification = everything(desk)
    assert (len(stations), len(plans), verification["ok"]) == (12, 2, True)
    assert {case["id"]: case["state"] for case in cases} == {1: "applied", 2: "open", 3: "rejected"}
    assert first["assessment"]["max_power_kw"] == 1223
    desk.done("case", "recheck", 2)


def test_older_register_is_upgraded_after_a_backup_and_a_newer_one_refused(
    office, monkeypatch, tmp_path
):
    later = shutil.copytree(bundled("migrations"), tmp_path / "later")
    (later / "versions/9999_later.py").write_text(
        "import sqlalchemy as sa\nfrom alembic import op\nrevision, down_revision = "
        f'"compliance_9999", "{tables.REVISIONS[-1]}"\ndef upgrade():\n    with '
        'op.batch_alter_table("stations", recreate="auto") as table:\n        '
        'table.add_column(sa.Column("colour", sa.Text))\n',
        encoding="utf-8",
    )
    with monkeypatch.context() as newer:
        newer.setattr(tables, "REVISIONS", (*tables.REVISIONS, "compliance_9999"))
        newer.setattr(schema, "bundled", lambda _: later)
        assert "compliance upgrade" in office.refused("stations")
        backup = office.done("upgrade", "--json").json["backup"]
        assert office.done("upgrade", "--json").json["upgraded"] is False
        assert office.sql("SELECT name, colour FROM stations") == [("Beromünster", None)]
    for command in ("stations", "upgrade", "init"):
        assert "newer version" in office.refused(command)
    office.done("verify", "--db", backup)


def test_locked_register_is_waited_for_and_then_reported(office, monkeypatch):
    with database.writing(None):
        monkeypatch.setattr(database, "WAIT_S", 1)
        assert "stayed locked by another program for 1 s" in office.run("plan", "load", "ge75").err
        assert len(office.stations()) == 1


def test_full_disk_or_lost_connection_leaves_the_last_good_state(office, engine, monkeypatch):
    from compliance.actions import stations as actions

    def failing(connection, *arguments, record=actions.save_differences, **options):
        if engine == "sqlite":
            connection.exec_driver_sql("PRAGMA max_page_count = 1")
        record(connection, *arguments, **options)
        office.sql(
            "SELECT pg_terminate_backend(pid, 5000) FROM pg_locks WHERE locktype = 'advisory'"
        )

    monkeypatch.setattr(actions, "save_differences", failing)
    rows = "".join(SOTTENS.format(1).replace("Sottens", f"S{n}") for n in range(300))
    message = office.refused("import", office.write("l.csv", HEADER + rows))
    assert ("disk is full" if engine == "sqlite" else "lost its connection") in message
    assert (len(office.stations()), office.done("verify", "--json").json["entries"]) == (1, 2)


def test_passwords_are_never_printed(desk, postgres, monkeypatch):
    monkeypatch.setenv("COMPLIANCE_TRACEBACK", "1")
    good = make_url(postgres())
    urls = [
        good,
        good.set(database="missing"),
        good.set(username="nobody"),
        good.set(password=None).update_query_dict({"password": good.password}),
    ]
    for url in [
        *(u.render_as_string(hide_password=False) for u in urls),
        f"postgresql://me:{good.password}@x@/db",
    ]:
        for command in (
            ["init", "--db"],
            ["init", "--json", "--db"],
            ["verify", "--db"],
            ["backup"],
            ["import"],
            ["verify"],
        ):
            outcome = desk.run(*command, url)
            assert good.password not in outcome.out + outcome.err, command
