"""python -m tests.benchmarks.screen LIST

LIST is a real station list, such as Aoki's. Two hundred of its stations, spread over all that
Geneva 1975 governs, are screened at 1.5 times their power: for an office with a few stations, for
the office that has half of them, and with no office set. The times are those of the processor.
"""

import csv
import resource
import sys
import tempfile
from pathlib import Path

from compliance.actions.stations import find_stations
from compliance.files.toml import read_plan
from tests.benchmarks.measure import COMPLIANCE, report, run

PROPOSALS = 200
OFFICES = {"no office": None, "Romania": "ROU", "Japan": "J"}


def write_circular(path, db):
    plan = read_plan("ge75")
    stations = list({s.assignment: s for s in find_stations(db) if plan.governs(s)}.values())
    chosen = (stations[number * len(stations) // PROPOSALS] for number in range(PROPOSALS))
    rows = [station.changed({"power_kw": 1.5 * station.power_kw}).row() for station in chosen]
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def processor_s(command):
    def used_s():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    start_s = used_s()
    run(command)
    return used_s() - start_s


def main(station_list):
    with tempfile.TemporaryDirectory() as folder:
        db, circular = Path(folder, "office.db"), Path(folder, "circular.csv")
        program = [*COMPLIANCE, "--db", db]
        for command in (
            ["init"],
            ["plan", "load", "ge75"],
            ["import", station_list, "--skip-invalid"],
            ["plan", "fix-reference", "ge75"],
        ):
            run([*program, *command])
        write_circular(circular, db)
        for name, symbol in OFFICES.items():
            if symbol:
                run([*program, "office", "set", "--administration", symbol])
            audit_s = processor_s([*program, "audit", "--plan", "ge75", "--json"])
            screen_s = processor_s([*program, "screen", circular, "--json"])
            report(f"{PROPOSALS} proposals, {name} / audit", screen_s, audit_s, most=3)


if __name__ == "__main__":
    main(sys.argv[1])
