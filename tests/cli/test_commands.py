import os
import shlex
import subprocess
import sys

import pytest

from tests.support import DEMO, HEADER, PAPER_ARRAY, PROPOSAL


def test_demo_answers_first_and_is_safe_to_run_twice(desk, monkeypatch):
    monkeypatch.setenv("COMPLIANCE_DB", "real.db")
    first = desk.done("demo", "--out", "my demo")
    (desk.folder / "my demo/proposal.toml").write_text("edited", encoding="utf-8")
    second = desk.done("demo", "--out", "my demo", "--json")
    assert first.out.splitlines()[1] == (
        "COMPLIANT with Copenhagen 1948. Maximum admissible power 1,223 kW, set by Portugal."
    )
    assert second.json["max_power_kw"] == 1223
    assert desk.sql("SELECT count(*) FROM history", "my demo/demo.db") == [(2,)]
    assert (desk.folder / "my demo/proposal.toml").read_text(encoding="utf-8") == "edited"
    assert not (desk.folder / "real.db").exists()


def test_commands_that_the_demo_suggests_run(desk):
    lines = (
        desk.done("demo", "--out", "my demo")
        .err.partition("Try next:\n")[2]
        .split("\n\n")[0]
        .splitlines()
    )
    assert [desk.run(*shlex.split(line)[1:]).status for line in lines] == [1, 0, 0, 0, 0, 0, 0]


def test_check_prints_the_fixed_keys_and_writes_nothing(office):
    before = (office.folder / "compliance.db").read_bytes()
    result = office.done("check", PROPOSAL, "--json").json
    assert {"verdict", "max_power_kw", "warnings", "findings"} <= result.keys()
    assert result["findings"][0].keys() >= {
        *("rule", "administration", "max_power_kw", "latitude", "longitude", "distance_km"),
        *("azimuth_deg", "field_dbuv_m", "limit_dbuv_m", "margin_db"),
    }
    assert (office.folder / "compliance.db").read_bytes() == before


@pytest.mark.parametrize(
    ("flags", "status", "verdict"),
    [
        (f"--date 1970-06-01 --antenna {PAPER_ARRAY} --power 1,2MW", 0, "compliant"),
        ("--plan copenhagen-1948 --power 5001W", 1, "non-compliant"),
        ("--plan copenhagen-1948 --frequency 1.566MHz", 1, "undetermined"),
        ("--plan copenhagen-1948 --site 47,8 --period night --power 4kW", 0, "compliant"),
        ("--power 1kW", 1, "undetermined"),
        ("--remove", 0, "compliant"),
    ],
)
def test_what_if(office, flags, status, verdict):
    outcome = office.run("check", "beromünster", *flags.split(), "--json")
    assert (outcome.status, outcome.json["verdict"]) == (status, verdict)
    assert verdict.upper() in office.run("check", "beromünster", *flags.split()).out


def test_namesakes_are_listed_and_can_be_selected(office):
    office.done(
        "import",
        office.write("s.csv", HEADER + "Beromünster,SUI,531,47.19,8.18,500,vertical:215m,always"),
    )
    message = office.refused("check", PROPOSAL)
    assert "531 kHz" in message
    assert "1562 kHz" in message
    assert '--select "frequency_khz=531"' in message
    office.done("check", PROPOSAL, "--select", "frequency_khz=1562")


def test_stations_have_the_columns_of_a_station_list(office):
    (row,) = office.done("stations", "--json").json
    cells = (DEMO / "stations.csv").read_text(encoding="utf-8").splitlines()[1].split(",")
    shown = [row[key] for key in HEADER.strip().split(",")]
    assert [f"{value:g}" if isinstance(value, float) else value for value in shown] == cells


def test_plans_are_listed_and_shown_with_their_sources(office):
    assert [plan["id"] for plan in office.done("plan", "list", "--json").json] == [
        "copenhagen-1948"
    ]
    shown = office.done("plan", "show", "copenhagen-1948").out
    assert "Only 1562 kHz" in shown
    assert "Ebert 1970, section 4" in shown


def test_register_is_named_by_option_url_or_environment(desk, monkeypatch):
    desk.done("--db", "a #1?.db", "init")
    desk.done("init", "--db", "sqlite:///b.db")
    monkeypatch.setenv("COMPLIANCE_DB", "c.db")
    desk.done("init")
    assert sorted(path.name for path in desk.folder.iterdir()) == ["a #1?.db", "b.db", "c.db"]


def test_field_shows_components(desk):
    path = ("--from=47.1896,8.1755", "--to=55.4,13.7", "--frequency", "1562kHz", "--power", "5kW")
    command = ("field", "--method", "ebert-1970", *path, "--antenna", "vertical:0.5wl")
    result = desk.done(*command, "--json").json
    assert result["field_dbuv_m"] == pytest.approx(49.16, abs=0.05)
    assert [part["name"] for part in result["components"]] == [
        "1E",
        "2E",
        "1F",
        "2F",
        "ground wave",
    ]
    assert "49.16 dBµV/m" in desk.done(*command).out


def test_field_over_sea_and_out_of_range(desk):
    command = ("field", "--method", "ground-wave", "--from=0,0", "--frequency", "1562kHz")
    sea = desk.done(
        *command, "--to=0,1.79864", "--conductivity", 5000, "--permittivity", 70, "--json"
    )
    assert sea.json["field_dbuv_m"] == pytest.approx(60, abs=0.5)  # LFMF at 200 km
    assert "1–10,000 km" in desk.refused(*command, "--to=0,100")
    assert "--conductivity" in desk.refused(*command, "--to=0,1", "--conductivity", "nan")


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "cp437"])
def test_output_survives_a_console_without_greek(office, encoding):
    process = subprocess.run(
        [sys.executable, "-m", "compliance", "check", PROPOSAL],
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": encoding},
    )
    assert process.returncode == 0
    assert "0.625 wl vertical -> 145 kW" in process.stdout.decode(encoding)


def test_check_loads_no_heavy_library(office):
    command = [sys.executable, "-X", "importtime", "-m", "compliance", "check", PROPOSAL, "--json"]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "numpy" in imports
    assert not [name for name in ("alembic", "scipy", "matplotlib", "openpyxl") if name in imports]


@pytest.mark.parametrize("before", [[], ["--db", "other.db"]])
def test_a_command_loads_no_other(before):
    script = "import atexit, sys; atexit.register(lambda: print(*sys.modules))\n"
    script += "from compliance.cli.main import main; main()"
    command = [sys.executable, "-c", script, *before, "log", "--help"]
    loaded = subprocess.run(command, capture_output=True, encoding="utf-8").stdout.split()
    assert "compliance.cli.trail" in loaded
    assert "compliance.cli.demo" not in loaded


def test_help_before_a_command_lists_them_all(desk):
    assert "upgrade" in desk.done("--help", "check").out


def test_mistyped_command_gets_a_suggestion(desk):
    pytest.importorskip("typer", minversion="0.20")
    assert "'check'" in desk.refused("chek")


def test_register_may_have_the_name_of_a_command(desk):
    desk.done("--db", "check", "init")
    assert (desk.folder / "check").is_file()


def test_unforeseen_failure_exits_with_2_and_a_traceback_only_on_request(office, monkeypatch):
    monkeypatch.setattr("compliance.actions.studies.assess", lambda *_, **__: 1 / 0)
    quiet = office.run("check", PROPOSAL)
    monkeypatch.setenv("COMPLIANCE_TRACEBACK", "1")
    assert (quiet.status, "Traceback" in quiet.err) == (2, False)
    assert "Traceback" in office.run("check", PROPOSAL).err
