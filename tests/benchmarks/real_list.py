"""python -m tests.benchmarks.real_list [LIST]

An audit and a channel search on a list such as listeners and offices really keep: a few stations
on each channel, all over the world, many of them by the sea and with clock hours. LIST is a real
one, such as Aoki's. Without it, one of the same spread is made up.
"""

import csv
import random
import sys
import tempfile
from pathlib import Path

from compliance.radio.earth.towns import all_towns
from tests.benchmarks.measure import COMPLIANCE, IMPORT_FLOOR, race, report, run

STATIONS = 941
# Roughly as in Aoki's list of 2025.
WEIGHTS = {"J": 50, "CHN": 7, "IRN": 3, "G": 3, "KOR": 3, "IND": 3, "E": 3, "ROU": 2, "TWN": 2}
WEIGHTS |= dict.fromkeys(["TJK", "KGZ", "LTU", "CLN", "BEN", "ARM", "MDA", "ARS", "HOL"], 1)
WEIGHTS |= dict.fromkeys(["AUS", "OMA", "VTN", "EST", "CZE", "MNG", "HNG", "THA", "GRC"], 1)
WEIGHTS |= dict.fromkeys(["F", "ALG", "PHL", "UKR", "NOR", "MRC"], 1)
POWERS_KW = {0.1: 29, 1: 14, 5: 6, 10: 7, 50: 8, 100: 12, 200: 7, 500: 12, 1000: 5}
HOURS = {("",): 65, ("2100-1440",): 15, ("0300-0500", "1200-1300", "1600-2000"): 20}
CHANNELS_KHZ = [*range(153, 280, 9), *range(531, 1603, 9)]


def write_list(path):
    chance, towns = random.Random(1), all_towns()
    of_country = {symbol: towns.at(towns.symbols == symbol).points for symbol in WEIGHTS}
    # Some channels are far more crowded than others, and the long waves are nearly empty.
    crowding = {khz: chance.lognormvariate(0, 0.7) * (0.1, 1)[khz > 300] for khz in CHANNELS_KHZ}

    def one_of(weights):
        return chance.choices(list(weights), weights.values())[0]

    with path.open("w", newline="", encoding="utf-8") as file:
        rows = csv.writer(file)
        rows.writerow(["name", "country", "frequency_khz", "lat", "lon", "power_kw", "hours_utc"])
        for number in range(STATIONS):
            sites = of_country[symbol := one_of(WEIGHTS)]
            site = sites.position(chance.randrange(sites.latitude.size))
            row = [f"S{number}", symbol, one_of(crowding), *site, one_of(POWERS_KW)]
            rows.writerows([*row, hours] for hours in one_of(HOURS))


def main(station_list=None):
    with tempfile.TemporaryDirectory() as folder:
        if not station_list:
            write_list(station_list := Path(folder, "list.csv"))
        program = [*COMPLIANCE, "--db", Path(folder, "office.db")]
        for step in (
            ["init"],
            ["plan", "load", "ge75"],
            ["import", station_list, "--skip-invalid"],
            ["plan", "fix-reference", "ge75"],
        ):
            run([*program, *step])
        audit, scan, floor = race(
            [*program, "audit", "--plan", "ge75", "--json"],
            [*program, "scan", "--site", "47,8", "--administration", "SUI", "--json"],
            IMPORT_FLOOR,
            rounds=5,
        )
    report("audit / import floor", audit, floor, most=5)
    report("channel search / import floor", scan, floor, most=5)


if __name__ == "__main__":
    main(*sys.argv[1:])
