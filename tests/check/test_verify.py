"""A workbook recomputed from the inputs that it carries, with no register."""

import openpyxl
import pytest

from compliance import write_workbook
from compliance.reports.check import seal as record
from compliance.reports.check.verify import verify_workbook
from compliance.reports.check.workbook import figures_workbook, sealed
from tests.check.test_workbook import ARRAY, recalculated
from tests.promises.kept import FIRST_RELEASE
from tests.support import check


@pytest.fixture(scope="module")
def assessment():
    return check(**ARRAY, title="a _x0041_ =title ")


@pytest.fixture(scope="module")
def genuine(assessment, tmp_path_factory):
    write_workbook(assessment, path := tmp_path_factory.mktemp("verify") / "report.xlsx")
    return path


def written(assessment, path):
    path.write_bytes(sealed(figures_workbook(assessment), assessment))


def edited(genuine, desk, change):
    change(book := openpyxl.load_workbook(genuine))
    book.save(desk.folder / "edited.xlsx")
    return desk.run("verify", "edited.xlsx", "--json")


def cell_of(book, sheet, value):
    return next(cell for row in book[sheet].iter_rows() for cell in row if cell.value == value)


def test_genuine_workbook_is_confirmed_also_after_libreoffice_saved_it(genuine, desk):
    assert "confirmed" in desk.done("verify", genuine).out
    recalculated([genuine], desk.folder)
    assert verify_workbook(desk.folder / "out/report.xlsx").problems == ()


def test_trying_a_power_or_signing_is_no_edit(genuine, desk):
    def sign(book):
        book["Recompute"]["B4"] = 999
        book["Summary"]["B60"] = "A planner"

    outcome = edited(genuine, desk, sign)
    assert (outcome.status, len(outcome.json["warnings"])) == (0, 1)


@pytest.mark.parametrize(
    ("sheet", "old", "new"),
    [
        ("Summary", 1223, 1323),
        ("Findings", "compliant", "non-compliant"),
        ("Inputs", 145, 14.5),
        ("Calculation", 127, None),
    ],
)
def test_edited_cell_is_named(genuine, desk, sheet, old, new):
    place = f"{sheet}!{cell_of(openpyxl.load_workbook(genuine), sheet, old).coordinate} was"
    outcome = edited(genuine, desk, lambda book: setattr(cell_of(book, sheet, old), "value", new))
    assert (outcome.status, outcome.json["cause"]) == (1, "edited")
    assert outcome.json["problems"][0].startswith(place)


def test_forger_who_also_edits_the_record_is_found_out(genuine, desk, assessment):
    def forge(book):
        cell_of(book, "Summary", 1223).value = 1323
        del book[record.SHEET]
        record.add_record(book, assessment, None)

    assert edited(genuine, desk, forge).json["cause"] == "edited"
    assert edited(genuine, desk, lambda book: book.remove(book[record.SHEET])).status == 1
    written(assessment.model_copy(update={"max_power_kw": 1323.0}), desk.folder / "f.xlsx")
    assert "max_power_kw: the workbook has 1323" in desk.run("verify", "f.xlsx").out


@pytest.mark.parametrize(("max_power_kw", "cause"), [(1223.0, None), (1239.0, "other-version")])
def test_workbook_of_another_version(desk, assessment, max_power_kw, cause):
    older = assessment.model_copy(
        update={"software_version": "0.0.1", "max_power_kw": max_power_kw}
    )
    written(older, desk.folder / "old.xlsx")
    assert desk.run("verify", "old.xlsx", "--json").json["cause"] == cause


def test_workbook_from_before_the_record_is_said_to_be_so():
    verification = verify_workbook(FIRST_RELEASE / "compliance_0001.xlsx")
    assert verification.cause == "other-version"
    (problem,) = verification.problems
    assert "computed before the record of Geneva 1975 existed" in problem


def test_other_files_are_refused(desk):
    openpyxl.Workbook().save(desk.folder / "blank.xlsx")
    assert "not the workbook of a check" in desk.refused("verify", "blank.xlsx")
    assert "cannot be read as a workbook" in desk.refused("verify", desk.write("text.xlsx", "text"))
