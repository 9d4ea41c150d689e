"""Each fault gets a message with its place and mend, exit status 2, and changes no file."""

from pathlib import Path

import pytest

from compliance.resources import bundled
from tests.support import PROPOSAL

PROPOSAL_TEXT = Path(PROPOSAL).read_text(encoding="utf-8")
PLAN_TEXT = bundled("data", "plans", "copenhagen-1948.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("power_kw", "power_kW", 'p.toml: "power_kW" is not a key here. Did you mean "power_kw"?'),
        ("axis_azimuth_deg", "axis_deg", '"antenna": "axis_deg" is not a key'),
        ("= 145", "= nan", '"power_kw": nan cannot be used'),
        ("= 145", "= inf", '"power_kw": inf cannot be used'),
        ("= 145", "= -5", "above 0"),
        ("= 145", "= true", "plain number"),
        ("= 145", '= "145 kW"', "plain number"),
        ("= 145", "= 145 kW", "line 5"),
        (
            "power_kw = 145",
            "latitude = 147",
            '"latitude": 147 cannot be used. It must be at most 90',
        ),
        ('station = "Beromünster"', 'station = "Beromunster"', 'Did you mean "Beromünster"?'),
        ('station = "Beromünster"', "", '"station": this key is missing'),
        ("1970-06-01", '"1.6.1970"', "is not a date"),
        ("1970-06-01", "1970", "is not a date"),
        ("dipole-array", "dipol-array", 'Did you mean "dipole-array"?'),
        ("height_wavelengths = 0.2", "", "give the height once"),
        ("power_kw = 145", 'action = "add"', '"administration", "frequency_khz"'),
        ("power_kw = 145", 'action = "remove"', 'a removal takes no "antenna"'),
        ("power_kw = 145", 'administration = "S"', "cannot pass to S"),
        ("power_kw = 145", 'administration = "CHE"', "Did you mean SUI (Switzerland)"),
        ("power_kw = 145", 'plan = "kopenhagen-1948"', 'Did you mean "copenhagen-1948"?'),
    ],
)
def test_faulty_proposal(office, old, new, expected):
    file = office.write("p.toml", PROPOSAL_TEXT.replace(old, new))
    assert expected in office.refused("check", file, "--xlsx", "report.xlsx")


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (
            '0.625wl"]\nsource = "Ebert 1970, section 4"',
            '0.625wl"]',
            '"rules" no. 1 (1562-swiss-network), "source": this key is missing',
        ),
        ('source = "Ebert 1970, section 4"', 'source = " "', "must not be empty"),
        ('protects = ["S", "POR"]', 'protects = ["S", "PRT"]', "POR (Portugal)"),
        ('protects = ["S", "POR"]', 'protects = ["S", "F"]', "named points of F"),
        ('protects = ["S", "POR"]', "protects = []", "at least one"),
        ('"named-points"', '"named-point"', 'Did you mean "named-points"?'),
        ('"ebert-1970"', '"ebert"', 'Did you mean "ebert-1970"?'),
        ('method = "ebert-1970"', "", 'needs a "method"'),
        ("1978-11-22", "1948-11-22", '"valid_until" lies before'),
        ("[[rules]]", "[[rule]]", 'Did you mean "rules"?'),
        ("[[rules]]", "[rules]", "[[like this]]"),
        ("vertical:0.5wl", "vertical:0.5", "is not an antenna"),
        ("dipoles_per_row = 2", "", 'needs "dipoles_per_row"'),
    ],
)
def test_faulty_plan(office, old, new, expected):
    assert expected in office.refused(
        "plan", "load", office.write("t.toml", PLAN_TEXT.replace(old, new))
    )


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--power 300", "its unit"),
        ("--power 1mW", "its unit"),
        ("--power 1,223kW", "could mean 1223 or 1.223"),
        ("--power=-3kW", "above 0"),
        ("--power nankW", "--power"),
        ("--site 147,8", "at most 90"),
        ("--site nan,8", "not two coordinates"),
        ("--at nearest", 'Did you mean "nearest-point"?'),
        ("--date 1970-02-30", "not a day"),
        ("--xlsx compliance.db", "ends in .xlsx"),
        ("--xlsx nowhere/r.xlsx", "does not exist"),
    ],
)
def test_faulty_option(office, flags, expected):
    assert expected in office.refused("check", PROPOSAL, *flags.split())


def test_missing_and_oversized_files(office):
    assert "does not exist" in office.refused("check", "missing.toml")
    assert 'Did you mean "copenhagen-1948"?' in office.refused("plan", "load", "copenhagen")
    assert "10 MB" in office.refused("check", office.write("p.toml", "#" * 10_000_001))


def test_missing_register_is_not_created(desk):
    assert "compliance init" in desk.refused("check", PROPOSAL)


@pytest.mark.parametrize("command", ["init", "stations"])
def test_foreign_files_are_left_alone(desk, command):
    desk.write("notes.db", "These are somebody's notes, long enough to have a header. " * 5)
    desk.sql("CREATE TABLE stations (name)", "other.db")
    desk.sql("CREATE TABLE alembic_version AS SELECT '0001' AS version_num", "django.db")
    desk.sql("CREATE TABLE alembic_version AS SELECT 'compliance_9999' AS version_num", "new.db")
    assert "is not a register" in desk.refused(command, "--db", "notes.db")
    assert "another program's" in desk.refused(command, "--db", "other.db")
    assert "another program's" in desk.refused(command, "--db", "django.db")
    assert "newer version" in desk.refused(command, "--db", "new.db")
    assert "secret" not in desk.refused(command, "--db", "mysql://me:secret@localhost/db")


def test_workbook_that_excel_holds_open(office, monkeypatch):
    def as_on_windows(*_):
        raise PermissionError(13, "Access is denied")

    office.write("report.xlsx", "the old report")
    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", as_on_windows)
        assert "open in Excel" in office.refused("check", PROPOSAL, "--xlsx", "report.xlsx")
    office.write("~$report.xlsx", "")
    assert "Close it" in office.refused("check", PROPOSAL, "--xlsx", "report.xlsx")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be"])
def test_toml_saved_by_notepad_loads(office, encoding):
    file = office.write("p.toml", PROPOSAL_TEXT.replace("\n", "\r\n"), encoding)
    assert office.done("check", file, "--json").json["max_power_kw"] == 1223


@pytest.mark.parametrize("control", ["\x07", "\x1b", r"\u0000", r"\n"])
def test_control_characters_are_replaced(office, control):
    file = office.write("p.toml", PROPOSAL_TEXT.replace("High-angle ", f"High{control}"))
    title = office.done("check", file, "--json").json["inputs"]["title"]
    assert title == "High array at Beromünster"
