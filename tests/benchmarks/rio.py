"""python -m tests.benchmarks.rio

A made-up plan of 8,000 assignments in the Americas, each with a row for the day and one for the
night. New stations and rises of power are checked under Rio 1981, each with all its doubts.
"""

import statistics
import tempfile
from pathlib import Path

import numpy as np

from compliance.radio.earth.geodesy import Points
from compliance.radio.earth.territories import territory
from tests.benchmarks.measure import COMPLIANCE, IMPORT_FLOOR, race, report, run

# How many assignments each has, and the south, north, west and east of where they stand.
COUNTRIES = {
    "USA": (4000, 25, 49, -125, -67),
    "B": (1500, -33, 0, -60, -35),
    "MEX": (800, 15, 32, -117, -87),
    "CAN": (400, 42, 55, -128, -53),
    "CLM": (400, 1, 12, -78, -71),
    "ARG": (300, -45, -22, -70, -54),
    "PRU": (200, -18, -3, -81, -69),
    "VEN": (200, 7, 12, -73, -61),
    "CUB": (100, 20, 23, -85, -74),
    "GTM": (100, 13, 17, -92, -88),
}
POWERS_KW = {"A": (50, 50), "B": (5, 1), "C": (1, 0.25)}
NEW = "Nueva --add --class B --antenna vertical:0.25wl --power 1kW --administration"
CHECKS = (
    f"{NEW} MEX --site 28.6,-106.1 --frequency 1010kHz",
    f"{NEW} MEX --site 21,-89.6 --frequency 620kHz",
    f"{NEW} CAN --site 45.4,-75.7 --frequency 1340kHz",
    f"{NEW} B --site -25,-52 --frequency 870kHz",
    "MEX-3 --select period=night --power 1.5kW",
    "USA-7 --select period=day --power 2kW",
)


def made_up_list():
    random = np.random.default_rng(1981)
    lines = ["name,administration,frequency_khz,latitude,longitude,period,power_kw,antenna,class"]
    for symbol, (count, south, north, west, east) in COUNTRIES.items():
        tried = Points(*random.uniform((south, west), (north, east), (20 * count, 2)).T)
        sites = tried.at(territory(symbol).contains(tried))
        for number in range(count):
            name = random.choice(list(POWERS_KW), p=(0.04, 0.56, 0.4))
            where = f"{sites.latitude[number]:.3f},{sites.longitude[number]:.3f}"
            row = f"{symbol}-{number},{symbol},{10 * random.integers(54, 161)},{where}"
            mast = f"vertical:{random.integers(18, 45) / 100}wl"
            for period, power_kw in zip(("day", "night"), POWERS_KW[name], strict=True):
                lines.append(f"{row},{period},{power_kw},{mast},{name}")
    return "\n".join(lines)


def main():
    with tempfile.TemporaryDirectory() as folder:
        stations = Path(folder, "americas.csv")
        stations.write_text(made_up_list())
        office = [*COMPLIANCE, "--db", Path(folder, "office.db")]
        for command in (
            ["init"],
            ["plan", "load", "rj81"],
            ["import", stations],
            ["plan", "fix-reference", "rj81"],
        ):
            run([*office, *command])
        commands = [[*office, "check", *check.split(), "--json"] for check in CHECKS]
        *checks, floor = race(*commands, IMPORT_FLOOR, rounds=5)
    report("median check with its doubts / import floor", statistics.median(checks), floor, most=4)
    report("slowest of them / import floor", max(checks), floor, most=4)


if __name__ == "__main__":
    main()
