"""python -m tests.benchmarks.recordings. It writes a temporary file of 0.8 GB."""

import sys
import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.measure import COMPLIANCE, report, report_memory, run

FIRST_S, DAY_S = 1_609_459_200, 86_400
LOADTXT = (
    "import sys, numpy; numpy.loadtxt(sys.argv[1], delimiter=',', skiprows=1, dtype=sys.argv[2])"
)


def write(path, days, *, iso):
    chance = np.random.default_rng(1)
    with path.open("w") as file:
        file.write("time,field_dbuv_m\n")
        for day in range(days):
            times = FIRST_S + day * DAY_S + np.arange(DAY_S)
            levels = 20 * np.log10(chance.rayleigh(100, DAY_S)) + chance.normal(0, 4)
            stamps = times.astype("M8[s]").astype(str) if iso else times
            file.writelines(map("{},{:.2f}\n".format, stamps.tolist(), levels.tolist()))


def main():
    with tempfile.TemporaryDirectory() as folder:
        path, times = Path(folder, "log.csv"), {}
        for name, days, dtype in (
            ("A tenth", 36, "f8"),
            ("Unix times", 365, "f8"),
            ("ISO times", 365, "M8[s],f8"),
        ):
            write(path, days, iso="M8" in dtype)
            times[name], megabytes = run([*COMPLIANCE, "measure", "recording", path, "--json"])
            if days == 365:
                report(
                    f"A year with {name} / numpy.loadtxt",
                    times[name],
                    run([sys.executable, "-c", LOADTXT, path, dtype])[0],
                    most=3,
                )
                report_memory("Its memory", megabytes, most=1000)
    report(
        "Each day of a year / of 36 days",
        times["Unix times"] / 365,
        times["A tenth"] / 36,
        most=1.2,
    )


if __name__ == "__main__":
    main()
