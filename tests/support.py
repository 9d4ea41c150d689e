"""The case of Ebert 1970, and ways to vary it."""

import atexit
import datetime
import json
import shutil
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import pytest
from sqlalchemy import NullPool, create_engine

from compliance.cli.main import main
from compliance.files.toml import read_plan
from compliance.model.check.proposal import Proposal
from compliance.model.plan.plan import Plan
from compliance.model.plan.record import Record
from compliance.model.plan.reference import Reference, basis_of
from compliance.model.snapshot import Snapshot
from compliance.model.stations.station import Station
from compliance.radio.waves import smooth_earth
from compliance.register.database import file_of, locate
from compliance.resources import bundled
from compliance.studies.check.assess import assess
from compliance.studies.check.inputs import gather
from compliance.studies.check.judgement import judge
from compliance.studies.plan.record import new_edition, traced

ROOT = Path(__file__).parent.parent
COPENHAGEN = read_plan("copenhagen-1948")
GE75, GE75_DAY = read_plan("ge75"), datetime.date(2020, 1, 1)
DEMO = bundled("data", "demo")
PROPOSAL = str(DEMO / "proposal.toml")
TODAY = datetime.date(1970, 6, 1)
HEADER = "name,administration,frequency_khz,latitude,longitude,power_kw,antenna,period\n"
PAPER_ARRAY = "dipole-array:2x2:0.2wl:20.6deg:k=127"
TRUE_ARRAY = "dipole-array:2x2:0.2wl:20.6deg"


def station(**changes):
    values = {
        "name": "Beromünster",
        "administration": "SUI",
        "frequency_khz": 1562,
        "latitude": 47.1896,
        "longitude": 8.1755,
        "power_kw": 5,
        "antenna": "vertical:0.625wl",
    }
    return Station(**values | changes)


def relay(**changes):
    values = {"latitude": 46.899, "longitude": 8.253, "power_kw": 1, "antenna": "vertical:0.5wl"}
    return station(**{"name": "Relay"} | values | changes)


def treaty(*rules, **changes):
    """A made-up plan with Copenhagen's channel and points."""
    values = {
        "id": "treaty",
        "title": "Test treaty",
        "method": "ebert-1970",
        "conductivity_ms_m": 3,
        "channels": COPENHAGEN.channels,
        "points": COPENHAGEN.points,
        "rules": [{"id": f"rule-{n}", "source": "Art. 1", **r} for n, r in enumerate(rules, 1)],
    }
    return Plan(**values | changes)


def cap(max_power_kw, scope="station", **changes):
    return {"kind": "power-cap", "max_power_kw": max_power_kw, "scope": scope, **changes}


def field_limit(limit_dbuv_m, scope="station", **changes):
    terms = {"kind": "field-limit", "protects": ["S"], "at": "named-points"}
    return terms | {"limit_dbuv_m": limit_dbuv_m, "scope": scope, **changes}


def snapshot(plans=(COPENHAGEN,), stations=None):
    return Snapshot(plans=tuple(plans), stations=tuple(stations or [station()]))


def fixed(*stations, plan=GE75, complete=True):
    """A register whose reference situation holds these stations."""
    reference = Reference(
        plan=plan.id,
        date=GE75_DAY,
        edition=None,
        stations=len(stations),
        basis=basis_of(plan),
        complete=complete,
    )
    held = dict(enumerate(stations, start=1))
    return Snapshot(
        plans=(plan,),
        stations=stations,
        references={plan.id: reference},
        records={plan.id: traced(plan, new_edition(Record(), held, whole=True)[0])},
        ids={station.key: id_ for id_, station in held.items()},
    )


def check(plans=(COPENHAGEN,), stations=None, at=None, **proposal):
    wanted = Proposal(**{"station": "Beromünster"} | proposal)
    return assess(snapshot(plans, stations), wanted, today=TODAY, at=at)


def inputs(plans=(COPENHAGEN,), stations=None, at=None, **proposal):
    wanted = Proposal(**{"station": "Beromünster"} | proposal)
    return gather(snapshot(plans, stations), wanted, today=TODAY, at=at)


def judged(*arguments, **proposal):
    """The findings alone, which is much quicker than a check with its stricter outcomes."""
    return judge(inputs(*arguments, **proposal))


def partner(result, symbol):
    (finding,) = [f for f in result.findings if f.administration == symbol and hasattr(f, "point")]
    return finding


def short_vertical_dbuv_m(distance_km, *, frequency_khz, ground):
    """The ground wave of 1 kW over one kind of ground."""
    return smooth_earth.read_off(smooth_earth.curve(frequency_khz, ground), distance_km)


def within_db(power_kw, tolerance_db):
    """Compares equal to the powers that lie within the tolerance."""
    return pytest.approx(power_kw, rel=1 - 10 ** (-tolerance_db / 10))


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


_MADE, _KEPT = {}, tempfile.TemporaryDirectory()
atexit.register(_KEPT.cleanup)


def on_server(url, *statements):
    server = locate(url).set(drivername="postgresql+psycopg", database="postgres")
    engine = create_engine(server, isolation_level="AUTOCOMMIT", poolclass=NullPool)
    with engine.connect() as connection:
        for statement in statements:
            connection.exec_driver_sql(statement)


def _copy_register(source, target):
    if file_of(source):
        shutil.copyfile(source.database, target.database)
    else:
        name = target.database
        on_server(
            source,
            f"DROP DATABASE IF EXISTS {name}",
            f"CREATE DATABASE {name} TEMPLATE {source.database}",
        )


class Office:
    """Runs the command line in this process."""

    def __init__(self, folder, monkeypatch, capsys):
        self.folder, self._monkeypatch, self._capsys = folder, monkeypatch, capsys

    def run(self, *arguments):
        self._monkeypatch.setattr(sys, "argv", ["compliance", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return Outcome(stop.value.code, *self._capsys.readouterr())

    def done(self, *arguments):
        outcome = self.run(*arguments)
        assert outcome.status == 0, outcome.err
        return outcome

    def refused(self, *arguments):
        """The message of a command that must fail cleanly and leave every file as it was."""
        before = self._files()
        outcome = self.run(*arguments)
        assert (outcome.status, outcome.out) == (2, "")
        assert "Traceback" not in outcome.err
        assert "The command failed" not in outcome.err
        assert self._files() == before
        return outcome.err

    def write(self, name, content, encoding="utf-8"):
        (self.folder / name).write_bytes(content.encode(encoding))
        return name

    def sql(self, query, db=None):
        """Behind the program's back."""
        with create_engine(locate(db), poolclass=NullPool).begin() as connection:
            result = connection.exec_driver_sql(query)
            return [tuple(row) for row in result] if result.returns_rows else []

    def acting(self, person):
        self._monkeypatch.setenv("COMPLIANCE_USER", person)
        return self

    def not_allowed(self, *arguments):
        """The message of a step that must be refused and leave the trail as it was."""
        before = self.sql("SELECT head FROM counters")
        outcome = self.run(*arguments)
        assert (outcome.status, self.sql("SELECT head FROM counters")) == (1, before), outcome.err
        return outcome.err

    def imported(self, content, *options):
        """The JSON of importing this text."""
        return self.done("import", self.write("list.csv", content), *options, "--json").json

    def stations(self, *options):
        return self.done("stations", *options, "--json").json

    def columns(self, *options):
        """The stations without their ids, which each register gives out in its own order."""
        return [row | {"id": None} for row in self.stations(*options)]

    def furnished(self):
        """With Copenhagen and Beromünster."""
        return self.after(
            ("init",), ("plan", "load", "copenhagen-1948"), ("import", DEMO / "stations.csv")
        )

    def in_geneva(self):
        """With the worked example's fictitious stations as the reference situation."""
        return self.after(
            ("init",),
            ("plan", "load", "ge75"),
            ("import", DEMO / "ge75-extract.csv"),
            ("plan", "fix-reference", "ge75", "--edition", "Example"),
        )

    def in_rio(self):
        """With the demo's fictitious stations of Region 2 as the reference situation."""
        return self.after(
            ("init",),
            ("plan", "load", "rj81"),
            ("import", DEMO / "rj81-extract.csv"),
            ("plan", "fix-reference", "rj81", "--edition", "Example"),
        )

    def after(self, *commands):
        """The register that these commands make. They run once, and later desks get a copy."""
        url = locate(None)
        if (key := (url.drivername, commands)) in _MADE:
            _copy_register(_MADE[key], url)
            return self
        for command in commands:
            self.done(*command)
        _MADE[key] = url.set(
            database=str(Path(_KEPT.name, str(len(_MADE))))
            if file_of(url)
            else f"kept_{len(_MADE)}"
        )
        _copy_register(url, _MADE[key])
        return self

    def _files(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}
