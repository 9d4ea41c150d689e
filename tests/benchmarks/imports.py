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


def write_revision(path, original):
    """The same list with more power in every tenth row, and another name in every hundredth."""
    heading, *rows = (line.split(",") for line in original.read_text("utf-8").splitlines())
    for row in rows[::10]:
        row[5] = f"{float(row[5]) + 1:.1f}"
    for row in rows[5::100]:
        row[0] = f"New {row[0]}"
    path.write_text("".join(",".join(row) + "\n" for row in (heading, *rows)), encoding="utf-8")


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        empty, filled, db = (folder / f"{n}.db" for n in ("empty", "filled", "work"))
        small, large, revised = (folder / f"{n}.csv" for n in ("small", "large", "revised"))
        write_list(small, 10_000)
        write_list(large, 100_000)
        write_revision(revised, large)
        run([*COMPLIANCE, "init", "--db", empty])
        shutil.copyfile(empty, filled)
        run([*COMPLIANCE, "import", large, "--db", filled])
        imports = {
            "100,000 rows": (empty, large),
            "100,000 rows again": (filled, large),
            "100,000 rows again, 11 % changed or new": (filled, revised),
        }

        def on_copy(register, command):
            shutil.copyfile(register, db)
            return run(command)

        def imported(register, file):
            return on_copy(register, [*COMPLIANCE, "import", file, "--db", db])

        rounds = [
            {what: imported(*given) for what, given in imports.items()}
            | {"tenth": imported(empty, small)}
            | {"bare": on_copy(empty, [sys.executable, "-c", BARE_COPY, large, db])}
            for _ in range(3)
        ]
    seconds = {what: statistics.median(r[what][0] for r in rounds) for what in rounds[0]}
    report("100,000 rows / 10,000 rows", seconds["100,000 rows"], seconds["tenth"], most=12)
    for what in imports:
        report(f"{what} / csv to sqlite3", seconds[what], seconds["bare"], most=15)
        report_memory(what, max(r[what][1] for r in rounds), most=300)


if __name__ == "__main__":
    main()
