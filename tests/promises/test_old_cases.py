"""Cases that format 1 assessed: their workbooks, and what is said while they are pending."""

import zipfile

import openpyxl
import pytest

from compliance.model.check.assessment import Assessment
from compliance.reports.check import seal
from tests.promises.kept import ACCOUNT, FIRST_RELEASE, PASSWORD, unpack
from tests.web.conftest import Site, serving

GENEVA, COPENHAGEN = 2, 5
"""The two open cases of the kept register."""


@pytest.fixture
def old(desk):
    unpack(FIRST_RELEASE / "register.db.gz", desk.folder / "compliance.db")
    desk.upgraded = desk.done("upgrade", "--json").json
    desk.done("office", "set", "--administration", "SUI")
    return desk


@pytest.mark.parametrize(
    ("case", "options", "cause"),
    [
        (GENEVA, (), "other-version"),
        (GENEVA, ("--partner", "F"), "other-version"),
        (COPENHAGEN, (), None),
        (COPENHAGEN, ("--partner", "POR"), None),
        (4, (), None),  # a removal
    ],
)
def test_workbook_of_an_old_case_is_called_edited_only_if_it_was(old, case, options, cause):
    old.done("case", "show", case, "--xlsx", "c.xlsx", *options)
    assert old.run("verify", "c.xlsx", "--json").json["cause"] == cause
    book = openpyxl.load_workbook(old.folder / "c.xlsx")
    book["Summary"]["A1"] = "Another title"
    book.save(old.folder / "c.xlsx")
    assert old.run("verify", "c.xlsx", "--json").json["cause"] == "edited"


def test_edit_is_found_though_the_hidden_sheet_was_edited_to_match(old):
    old.done("case", "show", GENEVA, "--xlsx", "c.xlsx")
    book = openpyxl.load_workbook(old.folder / "c.xlsx")
    told = Assessment.model_validate(seal.read_record(book)["assessment"])
    book["Summary"]["A1"] = "Another title"
    del book[seal.SHEET]
    seal.add_record(book, told, None)
    book.save(old.folder / "c.xlsx")
    found = old.run("verify", "c.xlsx", "--json").json
    assert (found["cause"], found["problems"][0][:10]) == ("edited", "Summary!A1")


def test_pending_case_says_everywhere_that_it_must_be_checked_again(old):
    note = old.upgraded["notes"][0]
    assert note["code"] == "case-predates-record"
    assert note["text"].startswith("Cases 2 (2026-0002) and 5 (MW-16) must be checked again.")
    assert "compliant, to check again" in old.done("case", "list").out
    assert "compliance case recheck 5" in old.done("case", "show", COPENHAGEN).out
    with serving(db := str(old.folder / "compliance.db")) as url:
        visitor = Site(url, db, PASSWORD, {}).signed_in(ACCOUNT)
        for address in ("/", "/cases", f"/cases/{COPENHAGEN}"):
            page = visitor.get(address).text
            assert "to check again" in page or "must be checked again" in page
        assert 'class="verdict compliant"' not in page and 'class="verdict doubtful"' in page
    case = old.done("case", "show", COPENHAGEN, "--json").json
    assert (case["caution"]["code"], case["next"]) == ("case-predates-record", "a new check")
    case = old.run("case", "recheck", COPENHAGEN, "--json").json
    assert (case["caution"], case["next"]) == (None, "a decision")


def test_letters_wait_for_the_new_check_and_answers_do_not(old):
    for step in (
        ("ask", GENEVA, "--out", "a.zip"),
        ("letter", GENEVA, "F", "--out", "a.docx"),
        ("approve", GENEVA),
    ):
        assert "compliance case recheck 2" in old.acting("head").not_allowed("case", *step)
    old.done("case", "coordinate", GENEVA, "F", "agreed")
    old.run("case", "recheck", GENEVA)
    old.done("case", "letter", GENEVA, "F", "--kind", "request", "--out", "a.docx")
    assert zipfile.is_zipfile(old.folder / "a.docx")


def test_old_case_that_still_passes_needs_no_new_step(old):
    old.acting("head").done("case", "approve", COPENHAGEN)
    assert old.done("case", "apply", COPENHAGEN, "--json").json["state"] == "applied"


def test_upgrade_names_the_stations_off_the_raster(old):
    (warning,) = (text for text in old.upgraded["warnings"] if "raster" in text)
    assert "frequency: Beromünster (SUI, 1562 kHz)." in warning


def test_restore_of_an_old_backup_names_the_next_step(desk):
    backup = unpack(FIRST_RELEASE / "backup.db.gz", desk.folder / "backup.db")
    assert "compliance upgrade" in desk.done("restore", backup).out
    desk.done("upgrade")
    assert "upgrade" not in desk.done("restore", "compliance.db", "--db", "new.db").out
