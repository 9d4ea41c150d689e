"""python -m tests.benchmarks.trail"""

import tempfile
from pathlib import Path

from tests.benchmarks.imports import write_list
from tests.benchmarks.measure import COMPLIANCE, race, report, run


def main():
    with tempfile.TemporaryDirectory() as name:
        commands = []
        for count in (1, 10_000, 100_000):
            program = [*COMPLIANCE, "--db", Path(name) / f"{count}.db"]
            write_list(Path(name) / "list.csv", count)
            run([*program, "init"])
            run([*program, "import", Path(name) / "list.csv"])
            commands.append([*program, "verify"])
        start, small, large = race(*commands, rounds=3)
    report(
        "verify, 100,000 entries / 10,000, less the start", large - start, small - start, most=12
    )


if __name__ == "__main__":
    main()
