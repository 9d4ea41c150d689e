"""python -m tests.benchmarks.territories"""

import tempfile
from pathlib import Path

from tests.benchmarks.measure import COMPLIANCE, race, report, report_memory, run

PLAN = """
id = "{partner}"
title = "Benchmark"
method = "ebert-1970"
channel_list = "none"

[[rules]]
id = "field"
kind = "field-limit"
protects = ["{partner}"]
at = "whole-territory"
scope = "station"
limit_dbuv_m = 50
source = "None"
"""
# Each partner, with a site across the water from it, so that mixed paths count too.
NEIGHBOURS = {"RUS": ("FIN", "60.3,25.0"), "INS": ("MLA", "2.2,102.3"), "NOR": ("DNK", "57.3,10.0")}


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run([*COMPLIANCE, "demo", "--out", folder])
        program = [*COMPLIANCE, "--db", folder / "demo.db"]
        case, whole = [folder / "proposal.toml", "--json"], ["--at", "whole-territory"]
        named, territory, orient, both = race(
            [*program, "check", *case],
            [*program, "check", *case, *whole],
            [*program, "orient", *case],
            [*program, "orient", *case, *whole],
            rounds=5,
        )
        report("whole territory / named points", territory, named, most=1.5)
        report("orient / named-points check", orient, named, most=3)
        report("orient over whole territories / named-points check", both, named, most=3)
        for partner, (home, site) in NEIGHBOURS.items():
            (folder / "plan.toml").write_text(PLAN.format(partner=partner), encoding="utf-8")
            run([*program, "plan", "load", folder / "plan.toml"])
            new = ["New", "--add", "--administration", home, "--site", site, "--plan", partner]
            emission = ["--frequency", "1562kHz", "--power", "5kW", "--antenna", "vertical:48m"]
            command = [*program, "check", *new, *emission, "--json"]
            print(f"{partner} / named-points check: {race(command, rounds=3)[0] / named:.2f}")
            report_memory(partner, run(command)[1], most=500)


if __name__ == "__main__":
    main()
