"""Keeps what this release offers and stores, which every later release must honour.

    python -m tests.promises.keep_release FORMAT_VERSION

It writes `releases/FORMAT_VERSION/`. A release that is kept is never written again.

| File | What it is |
|---|---|
| surface.json | Commands, routes, forms and Python names, and calls with the shapes of their JSON |
| register.db.gz, backup.db.gz | A filled register, and what `backup` made of it |
| history.db.gz | Release 1 only: a register with a past; see `write_history` |
| files/ | Plans, proposals, a list with its mapping, exports and measurements |
| workbooks/ | Of a check under Copenhagen, of a case under Geneva 1975, and for its partner |
| stored.json.gz | What the release read from those, the account's token, its migrations' SHA-256 |

Release 1 also holds `compliance_0001.db.gz`, as `fill` leaves a register, and
`compliance_0001.xlsx`, a check of Musterdorf at 4 kW against it. This script writes neither.
"""

import argparse
import gzip
import hashlib
import io
import json
import shutil
import sys
import tempfile
import zipfile
from contextlib import contextmanager
from pathlib import Path

import pytest

import compliance
from compliance.resources import build, bundled
from tests.promises import calls, kept
from tests.promises.surface import SURFACES
from tests.support import DEMO, HEADER, PROPOSAL, ROOT, Office
from tests.web.conftest import serving

TOWERS = 'tower-array:{""towers"":[{""height_deg"":90},{""height_m"":70,""spacing_deg"":90}]}'
CUSTOM_PLAN = """\
id = "custom"
title = "An agreement with the other kinds of rule (fictitious)"
valid_from = 1960-01-01
valid_until = 1965-12-31
method = "ebert-1970"
conductivity_ms_m = 3
channel_list = "complete"
channels = [{ frequency_khz = 1562, administrations = ["SUI", "AUT"], source = "Annex 1" }]
points = [{ name = "Bregenz", administration = "AUT", latitude = 47.5, longitude = 9.75 }]
areas = [{ administration = "AUT", south = 46.5, north = 48.5, west = 9.6, east = 13 }]

[[rules]]
id = "cap"
kind = "power-cap"
source = "Article 1"
binds = "SUI"
scope = "network"
max_power_kw = 50

[[rules]]
id = "border"
kind = "field-limit"
source = "Article 2"
frequency_khz = 1562
binds = "SUI"
period = "night"
protects = ["AUT"]
at = "nearest-point"
scope = "station"
limit_dbuv_m = 54

[[rules]]
id = "ratio"
kind = "protection-ratio"
source = "Article 3"
method = "ge75"
provisional = true
at = "named-points"
min_field_dbuv_m = 60
min_fields = [{ min_field_dbuv_m = 63, administrations = ["AUT"] }]
ratios = [{ offset_khz = 0, ratio_db = 30, synchronised_db = 8 }, { offset_khz = 9, ratio_db = 5 }]
"""
FULL_PROPOSAL = """\
title = "A move, with most keys that a proposal has"
station = "Musterdorf"
date = 2020-01-01
plan = "ge75"
frequency_khz = 1098
latitude = 47.05
longitude = 7.7
power_kw = 2.5
antenna = "vertical:69m"
period = "night"
licence = "MW-17"
network = "First programme"
sea_gain_db = 1.5

[select]
administration = "SUI"
frequency_khz = 1089
"""
# It cannot be read without the mapping, which names its country and three of its columns.
LIST = """\
Anlage;Kanal;Abgabe;Breite;Länge
Höhenried;1.485;250,5;46,95;7,45
Seeblick;1.584;800;47,25;8,7
"""
LIST_OPTIONS = (
    *("--administration", "SUI", "--decimal", "comma", "--encoding", "cp1252"),
    *("--column", "name=Anlage", "--column", "frequency_khz=Kanal", "--column", "power_w=Abgabe"),
)
FIELDS = """\
frequency_khz,from_latitude,from_longitude,to_latitude,to_longitude,power_kw,measured_dbuv_m
1562,47.19,8.18,55.4,13.7,5,45
1562,47.19,8.18,52.5,13.4,5,50
"""


def fill(desk):
    desk.done("init")
    for plan in ("copenhagen-1948", "ge75"):
        desk.done("plan", "load", plan)
    for stations in ("stations.csv", "ge75-extract.csv"):
        desk.done("import", DEMO / stations)
    desk.done("plan", "fix-reference", "ge75", "--edition", "Example")
    desk.done("import", desk.write("later.csv", f'{HEADER}Türme,SUI,765,47,8,5,"{TOWERS}",day\n'))
    desk.acting("author").done("case", "open", PROPOSAL, "--applicant", "Example broadcaster")
    for _ in range(2):
        desk.done("case", "open", DEMO / "ge75-proposal.toml")
    desk.done("case", "coordinate", 2, "F", "asked", "--date", "2020-01-01", "--reason", "On file")
    desk.done("case", "coordinate", 2, "F", "agreed", "--max-power", "8kW", "--date", "2020-02-01")
    desk.acting("head").done("case", "note", 2, "An internal note")
    desk.done("case", "reject", 3, "--reason", "Filed twice")
    desk.done("case", "approve", 1, "--max-power", "100kW", "--exception", "A case of 1970")
    desk.done("case", "apply", 1)


def write_inputs(desk):
    """The files that a user would have written, or had the program write."""
    for plan in ("copenhagen-1948", "ge75"):
        desk.done("plan", "copy", plan, f"{plan}.toml")
    desk.write("custom.toml", CUSTOM_PLAN)
    shutil.copyfile(PROPOSAL, desk.folder / "proposal.toml")
    desk.write("full-proposal.toml", FULL_PROPOSAL)
    desk.write("list.csv", LIST, "cp1252")
    desk.write("fields.csv", FIELDS)
    paths = [f"{300 + 50 * n},10,{60 - n},{65 - n},{54 - n}\n" for n in range(24)]
    heading = "distance_km,power_kw,median_dbuv_m,upper_decile_dbuv_m,lower_decile_dbuv_m\n"
    desk.write("paths.csv", heading + "".join(paths))
    samples = [
        f"2021-12-{day:02}T23:{minute:02}Z,{40 + day % 3 + minute % 5}\n"
        for day in range(1, 13)
        for minute in range(15)
    ]
    desk.write("recording.csv", "time,field_dbuv_m\n" + "".join(samples))


def write_register(desk, release):
    """Keeps the register with all that was made from it, and gives what was read from those."""
    write_inputs(desk)
    fill(desk)
    desk.done("plan", "load", "custom.toml")
    desk.done("measure", "evidence", "recording.csv", "--site", "55.4,13.7", "--case", 1)
    desk.acting("author").done("case", "open", "Fictivalle", "--remove")
    desk.done("case", "withdraw", 4, "--reason", "It stays on the air")
    desk.done("case", "open", "proposal.toml", "--power", "130kW", "--file-reference", "MW-16")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "stdin", io.StringIO(kept.PASSWORD))
        desk.acting("head").done("user", "add", kept.ACCOUNT, "--role", "administrator")
    token = desk.done("user", "token", kept.ACCOUNT, "--json").json["token"]
    for export in ("export.csv", "export.xlsx"):
        desk.done("export", export)
    desk.done("init", "--db", "listed.db")
    desk.done(
        "import", "list.csv", *LIST_OPTIONS, "--save-mapping", "mapping.toml", "--db", "listed.db"
    )
    shutil.copytree(
        desk.folder, release / "files", ignore=shutil.ignore_patterns("*.db*", "later*")
    )

    (workbooks := release / "workbooks").mkdir()
    desk.run("check", "proposal.toml", "--xlsx", workbooks / "copenhagen.xlsx")
    desk.done("case", "show", 2, "--xlsx", workbooks / "case.xlsx")
    desk.done("case", "show", 2, "--xlsx", workbooks / "partner.xlsx", "--partner", "F")
    assert len(list(workbooks.iterdir())) == 3

    head = desk.done("backup", "backup.db", "--json").json["head"]
    pack(desk.folder / "backup.db", release / "backup.db.gz")
    pack(desk.folder / "compliance.db", release / "register.db.gz")
    return {
        "register": kept.contents(desk),
        "head": head,
        "token": token,
        "listed": desk.done("stations", "--db", "listed.db", "--json").json,
        "proposals": {
            path.name: compliance.read_proposal(path).model_dump(mode="json")
            for path in sorted(desk.folder.glob("*proposal.toml"))
        },
        "migrations": {
            path.name: hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()
            for path in sorted(bundled("migrations", "versions").glob("*.py"))
        },
    }


def write_history(desk, release):
    """Keeps a register under Geneva 1975 in which things happened after the reference was fixed.

    The reference holds four pairs of a Swiss and a foreign station, each pair on its own channel.
    The planner opens and applies every case, and the head approves it. The steps rest on the
    verdicts of release 1, so no later release repeats them.

    a. Case 1: AGREED asks for 100 kW. Italy is asked, and agrees up to 80 kW. Applied at 80 kW.
    b. Case 2: STEPPER goes from 1 to 1.1 kW, which is compliant. Applied.
    c. HOME is imported at 500 kW, with no agreement. Case 3 lowers it to 499 kW. Applied.
    d. LATE, a new Swiss station of 300 kW on HOME's channel, is imported with no agreement.
    e. Case 4 removes the French LEAVER, which shared its channel with FREE. Applied.
    f. Case 5: STEPPER goes to 1.11 kW. Approved, and not applied.
    """

    def imported(*rows):
        lines = "".join(f"{row},short-vertical,always\n" for row in rows)
        desk.acting("planner").imported(HEADER + lines)

    def opened(*proposal):
        return desk.acting("planner").done("case", "open", *proposal, "--json").json["id"]

    def applied(case, *terms):
        desk.acting("head").done("case", "approve", case, *terms)
        desk.acting("planner").done("case", "apply", case)

    desk.done("init")
    desk.done("plan", "load", "ge75")
    imported(
        "HOME,SUI,1089,47.00,7.67,1",
        "VICTIM,I,1089,42.42,12.67,10",
        "AGREED,SUI,765,46.66,6.74,1",
        "PARTNER,I,765,41.9,12.5,10",
        "STEPPER,SUI,1323,47.2,8.2,1",
        "NEIGHBOUR,I,1323,43.8,11.2,10",
        "LEAVER,F,1422,47.0,2.0,10",
        "FREE,SUI,1422,46.8,7.2,1",
    )
    desk.done("plan", "fix-reference", "ge75")

    case = opened("AGREED", "--power", "100kW")
    desk.done("case", "coordinate", case, "I", "asked")
    desk.done("case", "coordinate", case, "I", "agreed", "--max-power", "80kW")
    applied(case, "--max-power", "80kW")
    applied(opened("STEPPER", "--power", "1.1kW"))
    imported("HOME,SUI,1089,47.00,7.67,500")
    applied(opened("HOME", "--power", "499kW"))
    imported("LATE,SUI,1089,46.2,9.0,300")
    applied(opened("LEAVER", "--remove"))
    case = opened("STEPPER", "--power", "1.11kW")
    desk.acting("head").done("case", "approve", case)
    pack(desk.folder / "compliance.db", release / "history.db.gz")


def describe_surface(release, token):
    surface = {name: describe() for name, describe in SURFACES.items()}
    with empty_desk() as desk:
        calls.set_up(desk, release)
        surface["command calls"] = [call | calls.run_command(desk, call) for call in calls.COMMANDS]
    with empty_desk() as desk, serving(calls.set_up(desk, release)) as url:
        with calls.client(url) as visitor:
            surface["pages"] = calls.PAGES
            surface["forms"] = calls.read_forms(visitor, calls.PAGES)
        with calls.client(url, token) as api:
            surface["api calls"] = [call | calls.send_request(api, call) for call in calls.REQUESTS]
    for name, parts in surface["commands"].items():
        is_called = any(f"{call['line']} ".startswith(f"{name} ") for call in calls.COMMANDS)
        assert is_called or "--json" not in parts, f"Add a call of {name} to calls.COMMANDS."
    return surface


def one_entry_a_line(sections):
    """JSON that can be searched by line, at a fraction of the size of full indentation."""

    def text(value):
        return json.dumps(value, ensure_ascii=False, separators=(",", ":"))

    def section(entries):
        if isinstance(entries, list):
            return "[\n" + ",\n".join(map(text, entries)) + "\n]"
        return "{\n" + ",\n".join(f"{text(k)}:{text(v)}" for k, v in entries.items()) + "\n}"

    return "{\n" + ",\n".join(f"{text(k)}:{section(v)}" for k, v in sections.items()) + "\n}\n"


class _Streams:
    """Stands in for pytest's `capsys`."""

    def __init__(self, patch):
        self._streams = io.StringIO(), io.StringIO()
        patch.setattr(sys, "stdout", self._streams[0])
        patch.setattr(sys, "stderr", self._streams[1])

    def readouterr(self):
        texts = [stream.getvalue() for stream in self._streams]
        for stream in self._streams:
            stream.seek(0)
            stream.truncate()
        return texts


@contextmanager
def empty_desk():
    with tempfile.TemporaryDirectory() as folder, pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        patch.delenv("COMPLIANCE_DB", raising=False)
        yield Office(Path(folder), patch, _Streams(patch)).acting("planner")


def pack(source, target):
    target.write_bytes(gzip.compress(source.read_bytes(), mtime=0))


def refuse_local_paths(release):
    folders = [str(folder) for folder in (ROOT, tempfile.gettempdir(), sys.prefix)]
    for path in (path for path in release.rglob("*") if path.is_file()):
        content = path.read_bytes()
        if path.suffix == ".gz":
            content = gzip.decompress(content)
        elif path.suffix == ".xlsx":
            with zipfile.ZipFile(path) as archive:
                content = b"".join(map(archive.read, archive.namelist()))
        for folder in folders:
            assert folder.encode() not in content, f"{path.name} holds the path {folder}."


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("format_version", type=int)
    format_version = parser.parse_args().format_version
    target = kept.RELEASES / str(format_version)
    if target.exists():
        parser.error(f"{target} exists. A kept release is never written again.")
    with tempfile.TemporaryDirectory() as folder:
        (release := Path(folder, "release")).mkdir()
        with empty_desk() as desk:
            stored = write_register(desk, release)
        if format_version == 1:
            with empty_desk() as desk:
                write_history(desk, release)
        (release / "stored.json.gz").write_bytes(
            gzip.compress(json.dumps(stored).encode(), mtime=0)
        )
        surface = {"release": {"version": compliance.__version__, "build": build()}}
        surface |= describe_surface(release, stored["token"])
        (release / "surface.json").write_bytes(one_entry_a_line(surface).encode())
        refuse_local_paths(release)
        shutil.copytree(release, target)
    print(f"Kept {target}.")


if __name__ == "__main__":
    main()
