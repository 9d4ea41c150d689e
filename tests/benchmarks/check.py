"""python -m tests.benchmarks.check"""

import statistics
import tempfile
from pathlib import Path

import numpy as np
import scipy.special  # noqa: F401  Loaded before the clock starts, as LFMF is.
from ITS.Propagation.LFMF import LFMF, Polarization

from compliance.radio.waves.smooth_earth import Ground
from tests.benchmarks.measure import COMPLIANCE, IMPORT_FLOOR, race, report, run, seconds
from tests.support import short_vertical_dbuv_m


def ground_wave(distances, frequency_khz):
    """Seconds for a curve that no earlier call has computed."""
    ground = Ground(3, 4)
    return seconds(
        lambda: short_vertical_dbuv_m(distances, frequency_khz=frequency_khz, ground=ground)
    )


def main():
    with tempfile.TemporaryDirectory() as folder:
        demo = Path(folder)
        run([*COMPLIANCE, "demo", "--out", demo])
        check = [*COMPLIANCE, "--db", demo / "demo.db", "check", demo / "proposal.toml"]
        plain, with_workbook, floor = race(
            [*check, "--json"], [*check, "--xlsx", demo / "check.xlsx"], IMPORT_FLOOR
        )
    report("check --json / import floor", plain, floor, most=2.5)
    report("check --xlsx / import floor", with_workbook, floor, most=4)

    distances = np.random.default_rng(1).uniform(1, 2000, 100_000)
    ours = statistics.median(ground_wave(distances, khz) for khz in range(1560, 1565))
    vertical = Polarization.Vertical
    theirs = seconds(
        lambda: [LFMF(0, 0, 1.562, 1000, 315, d, 4, 0.003, vertical) for d in distances]
    )
    report("ground wave, new curve / LFMF, 100,000 distances", ours, theirs, most=1 / 100)


if __name__ == "__main__":
    main()
