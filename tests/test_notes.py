"""The core says what is the matter, and each face how to mend it."""

import ast
import io
import re
from functools import cache

import openpyxl
import pytest
import typer

from compliance.cli.main import app
from compliance.errors import InputError
from compliance.model.check.assessment import Assessment
from compliance.model.links.short_wave import HfLink
from compliance.model.validation import build
from compliance.notes import Mend, Note
from compliance.reports.check.text import assessment_text
from compliance.reports.terminal import MENDS, error_text, note_lines
from compliance.studies.check.assess import for_partner
from compliance.web.mends import OFFERS
from tests.promises.kept import FIRST_RELEASE, unpack
from tests.support import DEMO, ROOT, check

PACKAGE = ROOT / "compliance"
TERMINAL = ("cli/", "reports/terminal.py")
BEFORE_ANY_ACCOUNT = "web/templates/sign_in.html"
"""Only a command can make the first account, so this page names it."""
COMMANDS = "|".join(typer.main.get_command(app).commands)
OPTION_OR_COMMAND = re.compile(rf"(?<![\w-])--[a-z]|\bcompliance ({COMMANDS})\b")


@cache
def modules():
    return {
        path.relative_to(PACKAGE).as_posix(): ast.parse(path.read_text(encoding="utf-8"))
        for path in PACKAGE.rglob("*.py")
    }


def first_arguments(function):
    """Of every call of it in the package."""
    return [
        node.args[0]
        for tree in modules().values()
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == function and node.args
    ]


def cells_of(content):
    workbook = openpyxl.load_workbook(io.BytesIO(content))
    return "\n".join(str(cell) for sheet in workbook for row in sheet.values for cell in row)


def test_the_terminal_words_every_mend_and_no_other():
    codes = first_arguments("Mend")
    assert all(isinstance(code, ast.Constant) for code in codes), "Write each code out."
    used = {code.value for code in codes}
    assert used == set(MENDS)
    assert set(OFFERS) <= used


def test_only_the_terminal_names_commands_and_options():
    texts = [
        (name, node.value)
        for name, tree in modules().items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
    ]
    texts += [
        (path.relative_to(PACKAGE).as_posix(), path.read_text(encoding="utf-8"))
        for path in PACKAGE.rglob("*.html")
    ]
    exempt = (*TERMINAL, BEFORE_ANY_ACCOUNT)
    naming = [(name, text) for name, text in texts if OPTION_OR_COMMAND.search(text)]
    assert any(name == "reports/terminal.py" for name, _ in naming)
    assert [(name, text) for name, text in naming if not name.startswith(exempt)] == []


def test_every_code_of_a_note_is_in_the_manual():
    manual = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs").rglob("*.md"))
    codes = {code.value for code in first_arguments("Note") if isinstance(code, ast.Constant)}
    assert all(re.fullmatch(r"[a-z\d]+(-[a-z\d]+)*", code) for code in codes)
    # That one is only ever shown, and is in no result's JSON.
    assert {code for code in codes if f"`{code}`" not in manual} == {"stored-warning"}


def test_the_terminal_shows_major_notes_first_and_with_their_mends():
    notes = [Note("a", "Small.", "minor"), Note("b", "Big.", mend=Mend("fix-reference-again", "x"))]
    assert note_lines(notes) == "! Big. Run again: compliance plan fix-reference x\n- Small."


def test_warnings_are_the_sentences_of_the_notes_and_doubts():
    result = check(antenna="dipole-array:2x2:0.2wl:0deg", frequency_khz=1562, power_kw=100)
    noted = check(latitude=47.19, longitude=2.0)
    assert result.doubts
    assert "site-abroad" in [note.code for note in noted.notes]
    for each in (result, noted):
        sentences = [note.text for note in each.notes] + [doubt.sentence for doubt in each.doubts]
        assert sorted(each.warnings) == sorted(sentences)


def test_an_unfixed_reference_gives_the_command_in_the_terminal_alone(desk):
    desk.after(("init",), ("plan", "load", "ge75"), ("import", DEMO / "ge75-extract.csv"))
    command = ("check", "Musterdorf", "--power", "10kW")
    assert "run: compliance plan fix-reference ge75" in desk.run(*command, "--xlsx", "a.xlsx").out
    assert "run: compliance plan fix-reference ge75" in desk.run("audit", "--plan", "ge75").out
    outcome = desk.run(*command, "--json")
    (note,) = [note for note in outcome.json["notes"] if note["code"] == "reference-not-fixed"]
    assert (note["weight"], note["mend"]) == ("major", {"code": "fix-reference", "value": "ge75"})
    assert not OPTION_OR_COMMAND.search(outcome.out)
    workbook = cells_of((desk.folder / "a.xlsx").read_bytes())
    assert note["text"] in workbook
    assert "fix-reference ge75" not in workbook
    assert desk.run("verify", "a.xlsx", "--json").json["problems"] == []


def test_a_validator_s_mend_reaches_the_terminal_but_not_python():
    with pytest.raises(InputError) as caught:
        build(HfLink, {"start": (47.0, 8.0)}, place="The link")
    assert str(caught.value) == "The link: give both places, or else a distance."
    assert "--from and --to" in error_text(caught.value)


def test_an_assessment_of_the_first_release_still_shows_its_warnings(desk):
    unpack(FIRST_RELEASE / "history.db.gz", desk.folder / "compliance.db")
    ((document,),) = desk.sql("SELECT document FROM assessments ORDER BY length(document) DESC")[:1]
    assert '"notes"' not in document
    stored = Assessment.model_validate_json(document)
    assert stored.warnings
    assert all(f"! {warning}" in assessment_text(stored) for warning in stored.warnings)
    finding = stored.field_findings[0]
    of_the_path = finding.contributions[0].path.warnings
    assert of_the_path
    assert set(of_the_path) <= set(for_partner(stored, finding.administration).warnings)
