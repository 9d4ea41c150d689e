"""Files on a case: stored, verified, backed up, fetched, and handed to an auditor."""

import hashlib
import io
import json
import zipfile

import openpyxl
import pytest

from compliance.files.names import portable_name
from tests.support import PROPOSAL

# The SHA-256 of "abc", from FIPS 180-2, appendix B.1.
ABC = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
EVERY_BYTE = bytes(range(256)) * 40


@pytest.fixture
def filed(office):
    """Case 1 is withdrawn, and then gets two files of one name."""
    office.done("case", "open", PROPOSAL)
    office.done("case", "withdraw", 1)
    office.done(
        "case", "attach", 1, office.write("reply.pdf", "abc"), "--kind=reply", "--partner=S"
    )
    (office.folder / "reply.pdf").write_bytes(EVERY_BYTE)
    office.done("case", "attach", 1, "reply.pdf")
    return office


def test_attachment_is_listed_once_and_comes_back_from_a_restored_backup(filed, request, engine):
    assert filed.done("case", "attach", 1, "reply.pdf", "--json").json["number"] == 2
    first, _ = filed.done("case", "show", 1, "--json").json["attachments"]
    keys = ("name", "kind", "partner", "size_bytes", "sha256")
    assert [first[key] for key in keys] == ["reply.pdf", "reply", "S", 3, ABC]
    assert "Attachment 1: reply.pdf (reply, Sweden, 3 B)" in filed.done("case", "show", 1).out
    assert "never overwritten" in filed.refused("case", "fetch", 1, 1)
    assert "1 to 2" in filed.refused("case", "fetch", 1, 3)

    filed.done("backup", "copy.db")
    new = "new.db" if engine == "sqlite" else request.getfixturevalue("postgres")()
    filed.done("restore", "copy.db", "--db", new)
    filed.done("verify", "--db", new)
    filed.done("case", "fetch", 1, 2, "--out", "back.bin", "--db", new)
    assert (filed.folder / "back.bin").read_bytes() == EVERY_BYTE


def test_altered_file_fails_verification_until_the_original_is_attached_again(filed):
    filed.sql(f"UPDATE files SET content = 'abd' WHERE sha256 = '{ABC}'")
    (problem,) = filed.run("verify", "--json").json["problems"]
    assert "attachment 1 (reply.pdf) was altered or removed" in problem
    assert "altered" in filed.refused("case", "fetch", 1, 1, "--out", "a.pdf")
    assert "altered" in filed.refused("case", "file", 1, "--out", "a.zip")
    filed.done("case", "attach", 1, filed.write("again.pdf", "abc"))
    filed.done("verify")


@pytest.mark.parametrize("engine", ["sqlite"])
def test_removed_file_or_entry_fails_verification(filed):
    filed.sql(f"DELETE FROM files WHERE sha256 = '{ABC}'")
    assert "attachment 1 (reply.pdf)" in filed.run("verify").out
    filed.sql("DELETE FROM case_attachments WHERE number = 1")
    assert "in attachments" in filed.run("verify").out


@pytest.mark.parametrize("engine", ["sqlite"])
def test_file_beyond_the_limit_or_empty_is_refused(filed):
    assert "is empty" in filed.refused("case", "attach", 1, filed.write("none.txt", ""))
    assert "--kind" in filed.refused("case", "attach", 1, "reply.pdf", "--kind", "letter")
    with (filed.folder / "big.bin").open("wb") as file:
        file.truncate(50_000_001)
    outcome = filed.run("case", "attach", 1, "big.bin")
    assert (outcome.status, "limit of 50 MB" in outcome.err) == (2, True)


def test_whole_file_can_be_checked_without_the_program(filed):
    filed.done("case", "file", 1, "--out", "case.zip")
    with zipfile.ZipFile(filed.folder / "case.zip") as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    sums = dict(line.split("  ")[::-1] for line in parts.pop("SHA256SUMS").decode().splitlines())
    assert sums == {name: hashlib.sha256(content).hexdigest() for name, content in parts.items()}
    assert sums["attachments/001-reply.pdf"] == ABC
    assert parts["attachments/002-reply.pdf"] == EVERY_BYTE
    trail = json.loads(parts["trail.json"])
    assert len(trail) == 4  # opened, withdrawn, and two files
    for entry in trail:  # by the rule in docs/reference/trail.md
        *lines, stated = ("" if value is None else str(value) for value in entry.values())
        assert hashlib.sha256("\n".join(lines).encode()).hexdigest() == stated
    for case in (json.loads(trail[-1]["after"]), json.loads(parts["case.json"])):
        assert case["assessments"][0]["sha256"] == sums["assessments/001-open.json"]
        assert case["attachments"][0]["sha256"] == ABC
    history = openpyxl.load_workbook(io.BytesIO(parts["case.xlsx"]))["History"]
    assert any(ABC in str(row[0]) for row in history.values)


@pytest.mark.parametrize(
    ("given", "fit"),
    [
        ("Réponse 3.pdf", "Réponse 3.pdf"),
        ("../../up.txt", "up.txt"),
        ("C:\\Users\\x\\reply.docx", "reply.docx"),
        ("..", "file"),
        ("nul.tar.gz", "_nul.tar.gz"),
        ("COM1", "_COM1"),
        ("console.log", "console.log"),
        ('a:b*"c".txt. ', "a_b__c_.txt"),
        ("two\r\nlines\u200f.txt", "two lines.txt"),
        (".profile", "profile"),
        ("é" * 300 + ".pdf", "é" * 58 + ".pdf"),
    ],
)
def test_names_fit_every_system(given, fit):
    assert portable_name(given) == fit
