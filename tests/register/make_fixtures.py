"""Keeps a filled register and a workbook of this version, which every later version must open.

    python -m tests.register.make_fixtures

Run it when a release brings a migration. A fixture of a released version is never made again.
"""

import gzip
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from compliance.register.tables import REVISIONS
from tests.support import DEMO, HEADER, PROPOSAL

FIXTURES = Path(__file__).with_name("fixtures")
TOWERS = 'tower-array:{""towers"":[{""height_deg"":90},{""height_m"":70,""spacing_deg"":90}]}'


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


class Shell:
    """As much of a test's desk as `fill` needs."""

    def done(self, *arguments):
        command = [sys.executable, "-m", "compliance", *map(str, arguments)]
        subprocess.run(command, check=True, capture_output=True)

    def write(self, name, content):
        Path(name).write_text(content, encoding="utf-8")
        return name

    def acting(self, person):
        os.environ["COMPLIANCE_USER"] = person
        return self


def main():
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ["COMPLIANCE_DB"] = "filled.db"
        fill(shell := Shell().acting("planner"))
        shell.done("check", "Musterdorf", "--power", "4kW", "--xlsx", "report.xlsx")
        FIXTURES.mkdir(exist_ok=True)
        (FIXTURES / f"{REVISIONS[-1]}.db.gz").write_bytes(
            gzip.compress(Path("filled.db").read_bytes())
        )
        (FIXTURES / f"{REVISIONS[-1]}.xlsx").write_bytes(Path("report.xlsx").read_bytes())


if __name__ == "__main__":
    main()
