"""What users stored with a release opens, whole, in each later one."""

import hashlib
import sys

import pytest

import compliance
from compliance.resources import bundled
from tests.promises import keep_release
from tests.promises.kept import (
    FIRST_RELEASE,
    differences,
    lost_by_upgrade,
    of_every_release,
    read_json,
    stored_with,
    unpack,
)


@of_every_release("register.db.gz")
def test_register_is_upgraded_in_place(desk, kept):
    unpack(kept, desk.folder / "compliance.db")
    assert lost_by_upgrade(desk, stored_with(kept)) == []


@of_every_release("backup.db.gz")
def test_backup_is_restored_and_upgraded(desk, kept):
    desk.done("restore", unpack(kept, desk.folder / "backup.db"))
    assert lost_by_upgrade(desk, stored_with(kept)) == []


def test_register_with_a_past_keeps_its_stations_and_cases(desk):
    """The figures are those of the steps in `keep_release.write_history`."""
    unpack(FIRST_RELEASE / "history.db.gz", desk.folder / "compliance.db")
    desk.done("upgrade")
    assert desk.run("verify", "--json").json["problems"] == []
    assert {station["name"]: station["power_kw"] for station in desk.stations()} == {
        "HOME": 499,
        "VICTIM": 10,
        "LATE": 300,
        "AGREED": 80,
        "PARTNER": 10,
        "STEPPER": 1.1,
        "NEIGHBOUR": 10,
        "FREE": 1,
    }
    cases = desk.done("case", "list", "--all", "--json").json
    states = {case["id"]: case["state"] for case in cases}
    assert states == {1: "applied", 2: "applied", 3: "applied", 4: "applied", 5: "approved"}


@of_every_release("files")
def test_plan_files_load_with_the_same_values(desk, kept):
    desk.done("init")
    for plan_id, plan in stored_with(kept)["register"]["plans"].items():
        desk.done("plan", "load", kept / f"{plan_id}.toml")
        assert list(differences(plan, desk.done("plan", "show", plan_id, "--json").json)) == []


@of_every_release("files/*proposal.toml")
def test_proposal_is_read_with_the_same_values(kept):
    found = compliance.read_proposal(kept).model_dump(mode="json")
    assert list(differences(stored_with(kept)["proposals"][kept.name], found)) == []


@of_every_release("files/mapping.toml")
def test_mapping_reads_its_list_as_it_did(desk, kept):
    desk.after(("init",)).done("import", kept.with_name("list.csv"), "--mapping", kept)
    assert list(differences(stored_with(kept)["listed"], desk.stations())) == []


@of_every_release("files/export.*")
def test_export_is_imported_as_the_stations_that_it_was_made_from(desk, kept):
    desk.after(("init",)).done("import", kept)
    assert list(differences(stored_with(kept)["register"]["stations"], desk.stations())) == []


@of_every_release("workbooks/*.xlsx")
def test_workbook_is_never_taken_for_edited(desk, kept):
    """Results under Geneva 1975 may be corrected. Those under Copenhagen stand."""
    found = desk.run("verify", kept, "--json").json
    allowed = [(True, None)] + [(False, "other-version")] * (kept.stem != "copenhagen")
    assert (found["ok"], found["cause"]) in allowed, found["problems"]
    # That cause is also given for a workbook whose inputs can no longer be read.
    assert not [text for text in found["problems"] if "cannot use the workbook's inputs" in text]


@of_every_release("stored.json.gz")
def test_released_migrations_are_unchanged(kept):
    for name, sha256 in read_json(kept)["migrations"].items():
        content = bundled("migrations", "versions", name).read_bytes().replace(b"\r\n", b"\n")
        assert hashlib.sha256(content).hexdigest() == sha256, f"Leave {name}, and add a migration."


def test_kept_release_is_never_written_again(monkeypatch, tmp_path, capsys):
    (tmp_path / "1").mkdir()
    monkeypatch.setattr("tests.promises.kept.RELEASES", tmp_path)
    monkeypatch.setattr(sys, "argv", ["keep_release", "1"])
    with pytest.raises(SystemExit, match="2"):
        keep_release.main()
    assert "never written again" in capsys.readouterr().err
    assert list((tmp_path / "1").iterdir()) == []
