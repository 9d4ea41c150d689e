"""python -m tests.benchmarks.remedy [LIST STATION POWER]

Times `remedy` against `check` for the demo's three treaties. LIST is a real station list, such as
Aoki's, in which STATION then asks for POWER under Geneva 1975.
"""

import sys
import tempfile
from pathlib import Path

from tests.benchmarks.measure import COMPLIANCE, race, report, run
from tests.support import DEMO

CASES = [
    ("copenhagen-1948", DEMO / "stations.csv", "Beromünster", "200kW", "--date=1970-06-01"),
    ("ge75", DEMO / "ge75-extract.csv", "Musterdorf", "50kW"),
    ("rj81", DEMO / "rj81-extract.csv", "Villa Ejemplo", "10kW"),
]


def main(cases):
    for plan, station_list, name, power, *options in cases:
        with tempfile.TemporaryDirectory() as folder:
            program = [*COMPLIANCE, "--db", Path(folder, "office.db")]
            run([*program, "init"])
            run([*program, "plan", "load", plan])
            run([*program, "import", station_list, "--skip-invalid"])
            if plan != "copenhagen-1948":
                run([*program, "plan", "fix-reference", plan])
            asked = [name, "--power", power, *options, "--json"]
            times = race(*([*program, each, *asked] for each in ("remedy", "check")), rounds=3)
        report(f"{name}: remedy / check", *times, most=20)


if __name__ == "__main__":
    main([*CASES, ("ge75", *sys.argv[1:])] if sys.argv[1:] else CASES)
