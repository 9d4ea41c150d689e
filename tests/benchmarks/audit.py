"""python -m tests.benchmarks.audit"""

import csv
import random
import statistics
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

from compliance.radio.earth.geodesy import Points
from compliance.radio.earth.territories import territory
from tests.benchmarks.measure import (
    COMPLIANCE,
    IMPORT_FLOOR,
    memory_of_all,
    race,
    report,
    report_memory,
    run,
    seconds,
)

COUNTRIES = "G IRL F E POR I D POL S NOR FIN ROU GRC TUR UKR ALG MRC AUT HNG DNK"
RADIALS, PERIODS = 18, 2


def write_plan_extract(path, count):
    """Stations all over Europe. Returns the number of pairs of interferer and boundary point."""
    chance, rng = random.Random(1), np.random.default_rng(1)
    spread = Points(rng.uniform(30, 70, 400_000), rng.uniform(-11, 44, 400_000))
    sites = {symbol: spread.at(territory(symbol).contains(spread)) for symbol in COUNTRIES.split()}
    frequencies = [531 + 9 * chance.randrange(120) for _ in range(count)]
    with path.open("w", newline="", encoding="utf-8") as file:
        rows = csv.writer(file)
        rows.writerow(["name", "country", "frequency_khz", "lat", "lon", "power_kw", "height_m"])
        for number, frequency_khz in enumerate(frequencies):
            own = sites[symbol := chance.choice(list(sites))]
            site = own.position(chance.randrange(own.latitude.size))
            emission = (round(10 ** chance.uniform(-1, 2.5), 2), chance.randrange(30, 100))
            rows.writerow([f"S{number}", symbol, frequency_khz, *np.round(site, 4), *emission])
    on = Counter(frequencies)
    return RADIALS * PERIODS * sum(n * (on[f - 9] + n - 1 + on[f + 9]) for f, n in on.items())


def bare_numpy_s(pairs):
    """One haversine distance and one logarithm for each pair, in arrays that fit the cache."""
    north, east = np.random.default_rng(1).uniform(0.5, 1.2, (2, 400))

    def block():
        apart = np.sin((north - north[:, None] + 1e-3) / 2) ** 2
        apart += np.cos(north) * np.cos(north[:, None]) * np.sin((east - east[:, None]) / 2) ** 2
        return np.log10(2 * 6371 * np.arcsin(np.sqrt(apart)))

    return statistics.median(seconds(block) for _ in range(200)) * pairs / north.size**2


def main():
    with tempfile.TemporaryDirectory() as name:
        per_pair = {}
        for count in (1000, 5000, 10_000):
            program = [*COMPLIANCE, "--db", Path(name) / f"{count}.db"]
            pairs = write_plan_extract(Path(name) / "list.csv", count)
            for step in (["init"], ["plan", "load", "ge75"], ["import", Path(name) / "list.csv"]):
                run([*program, *step])
            fix = run([*program, "plan", "fix-reference", "ge75"])
            audit = run([*program, "audit", "--plan", "ge75", "--json"])
            per_pair[count] = (fix[0] + audit[0]) / pairs
            if count == 1000:
                continue
            report(
                f"reference and audit of {count:,} / bare numpy on {pairs:,} pairs",
                fix[0] + audit[0],
                bare_numpy_s(pairs),
                most=6,
            )
        report(
            "time for a million pairs, 10,000 stations / 1,000",
            per_pair[10_000] * 1e6,
            per_pair[1000] * 1e6,
            most=1,
        )
        together_mb = memory_of_all([*program, "audit", "--plan", "ge75", "--json"])
        report_memory("audit, all its processes together", together_mb, most=1000)
        report_memory("reference and audit, largest process", max(fix[1], audit[1]), most=1000)
        check = [*program, "check", "S1", "--power", "500kW", "--json"]
        report("one check / import floor", *race(check, IMPORT_FLOOR), most=3)
        scan = run([*program, "scan", "--site", "47,8", "--administration", "SUI", "--json"])
        report("scan / audit", scan[0], audit[0], most=1.5)


if __name__ == "__main__":
    main()
