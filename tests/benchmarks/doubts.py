"""python -m tests.benchmarks.doubts LIST

LIST is a real station list, such as Aoki's. Sixty of its European stations are checked under
Geneva 1975 at 1.5 times their power, each with all its doubts. Six are timed, also with the
workbook.
"""

import statistics
import sys
import tempfile
from pathlib import Path

from compliance import Proposal, check
from compliance.actions.stations import find_stations
from compliance.model.check.proposal import Selection
from tests.benchmarks.measure import COMPLIANCE, IMPORT_FLOOR, race, report, run

CHECKED, TIMED = 60, 6


def proposals(db):
    rows = (s for s in find_stations(db) if 35 < s.latitude < 72 and -12 < s.longitude < 40)
    european = list({station.assignment: station for station in rows}.values())  # one row of each
    for number in range(CHECKED):
        station = european[number * len(european) // CHECKED]
        select = Selection(**{key: getattr(station, key) for key in Selection.model_fields})
        yield Proposal(station=station.name, select=select, power_kw=1.5 * station.power_kw)


def command_for(proposal, db):
    chosen = proposal.select.model_dump(exclude_none=True).items()
    options = [part for key, value in chosen for part in ("--select", f"{key}={value}")]
    power = f"{proposal.power_kw:f}kW"
    return [*COMPLIANCE, "--db", db, "check", proposal.station, *options, "--power", power]


def main(station_list):
    with tempfile.TemporaryDirectory() as folder:
        db = Path(folder, "office.db")
        for command in (
            ["init"],
            ["plan", "load", "ge75"],
            ["import", station_list, "--skip-invalid"],
            ["plan", "fix-reference", "ge75"],
        ):
            run([*COMPLIANCE, "--db", db, *command])
        chosen = list(proposals(db))
        definite = sum(check(proposal, db=db).verdict != "undetermined" for proposal in chosen)
        print(f"definite verdicts: {definite} of {CHECKED} (more than 90 % are wanted)")
        commands = [command_for(proposal, db) for proposal in chosen[:: CHECKED // TIMED]]
        for what, options, most in (
            ("doubts", ["--json"], 2.5),
            ("workbook", ["--xlsx", Path(folder, "check.xlsx")], 4),
        ):
            *checks, floor = race(*([*c, *options] for c in commands), IMPORT_FLOOR, rounds=5)
            median = statistics.median(checks)
            report(f"median check with its {what} / import floor", median, floor, most=most)
            report("slowest of them / import floor", max(checks), floor, most=most)


if __name__ == "__main__":
    main(sys.argv[1])
