"""python -m tests.benchmarks.imports"""

import random
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.measure import COMPLIANCE, report, report_memory, run

BARE_COPY = """
import csv, sqlite3, sys
with open(sys.argv[1], newline="", encoding="utf-8") as file, sqlite3.connect(sys.argv[2]) as db:
    rows = csv.reader(file)
    names = next(rows)
    db.execute(f"CREATE TABLE copy ({','.join(names)})")
    db.executemany(f"INSERT INTO copy VALUES ({','.join('?' * len(names))})", rows)
"""
# Each country with a box of latitudes and longitudes inside it.
BOXES = [
    ("F", 44.5, 49, 0, 5.5),
    ("D", 48.5, 53, 8, 12),
    ("E", 38, 42.5, -6, -1),
    ("POL", 51, 53.5, 16, 23),
]


def write_list(path, count):
    chance = random.Random(1)
    lines = ["name,administration,frequency_khz,latitude,longitude,power_kw,antenna,period"]
    for number in range(count):
        symbol, south, north, west, east = chance.choice(BOXES)
        lines.append(
            f"Station {number},{symbol},{531 + 9 * chance.randrange(120)},"
            f"{chance.uniform(south, north):.4f},{chance.uniform(west, east):.4f},"
            f"{chance.uniform(0.1, 500):.1f},vertical:{chance.randrange(20, 120)}m,always"
        )
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        empty, db, small, large = (folder / n for n in ("empty.db", "a.db", "s.csv", "l.csv"))
        run([*COMPLIANCE, "init", "--db", empty])
        write_list(small, 10_000)
        write_list(large, 100_000)
        commands = [
            [*COMPLIANCE, "import", large, "--db", db],
            [*COMPLIANCE, "import", small, "--db", db],
            [sys.executable, "-c", BARE_COPY, large, db],
        ]

        def fresh(command):
            shutil.copyfile(empty, db)
            return run(command)

        rounds = [[fresh(command) for command in commands] for _ in range(4)][1:]
    ours, tenth, bare = (statistics.median(r[n][0] for r in rounds) for n in range(3))
    report("100,000 rows / 10,000 rows", ours, tenth, most=12)
    report("100,000 rows / csv to sqlite3", ours, bare, most=25)
    report_memory("100,000 rows", max(r[0][1] for r in rounds), most=500)


if __name__ == "__main__":
    main()
