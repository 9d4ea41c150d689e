"""An office under Geneva 1975 with two short verticals on 1089 kHz.

By hand, at VICTIM's boundary point 42.59N 12.48E the usable field is 74.05 dBµV/m, and HOME may
have 1.127 kW. It raises that field by 6.2 dB at 4.3 kW and by 26.8 dB at 499 kW.
"""

import pytest

from compliance.register.database import locate
from compliance.register.snapshots import take_snapshot
from tests.support import within_db

COLUMNS = "name,administration,frequency_khz,latitude,longitude,power_kw,antenna"
HOME = "HOME,SUI,1089,47,7.67,1,short-vertical"
VICTIM = "VICTIM,I,1089,42.42,12.67,10,short-vertical"
BY_HAND_KW = within_db(1.127, 0.01)


class Geneva:
    def __init__(self, desk):
        self.desk = desk.after(("init",), ("plan", "load", "ge75"))

    def imported(self, *rows, columns=COLUMNS, options=()):
        return self.desk.imported("\n".join([columns, *rows, ""]), *options)

    def fixed(self, *rows, columns=COLUMNS, options=()):
        self.imported(*rows, columns=columns)
        return self.desk.done("plan", "fix-reference", "ge75", *options, "--json").json

    def check(self, *proposal):
        outcome = self.desk.run("check", *proposal, "--json")
        assert outcome.status in (0, 1), outcome.err
        return outcome.json

    def opened(self, *proposal):
        case = self.desk.acting("author").done("case", "open", *proposal, "--json").json
        self.desk.acting("head")
        return case["id"]

    def agrees(self, number, partner, *terms):
        self.desk.done("case", "coordinate", number, partner, "asked")
        self.desk.done("case", "coordinate", number, partner, "agreed", *terms)

    def applied(self, number, *approval):
        self.desk.done("case", "approve", number, *approval)
        return self.desk.done("case", "apply", number, "--json").json

    def flagged(self):
        """The stations that an audit does not pass."""
        stations = self.desk.run("audit", "--plan", "ge75", "--json").json["stations"]
        return {station["name"] for station in stations if station["verdict"] != "compliant"}


def new(name, site, power, *more, frequency="1089kHz", administration="SUI"):
    """The arguments that propose a new short vertical."""
    where = ("--administration", administration, "--site", site, "--frequency", frequency)
    return (name, "--add", *where, "--power", power, "--antenna", "short-vertical", *more)


def asked(result):
    return result["verdict"], result["administrations_to_ask"]


@pytest.fixture
def geneva(desk):
    return Geneva(desk)


@pytest.fixture
def pair(geneva):
    geneva.fixed(HOME, VICTIM)
    return geneva


@pytest.fixture
def snapshot_now(desk):
    """Takes a snapshot of the office's register."""
    return lambda: take_snapshot(locate(None))
