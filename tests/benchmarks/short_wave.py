"""COMPLIANCE_SAMPLES=FOLDER python -m tests.benchmarks.short_wave"""

import os
from collections import defaultdict
from pathlib import Path

import numpy as np
import PyIRI

from compliance.files.measurements.paths import origin_of, read_measurements
from compliance.radio.antennas.patterns import SHORT_VERTICAL_DBI
from compliance.radio.earth.geodesy import Points, Position, unit_vectors
from compliance.radio.earth.sun import Occasion
from compliance.radio.levels import root_sum_square
from compliance.radio.methods import METHODS
from compliance.radio.waves.p533 import EXCESS_LOSS_DB, Routes
from compliance.reports.measurements.paths import comparison_outline
from compliance.reports.outline import outline_text
from compliance.studies.measurements.comparison import compare
from tests.benchmarks.measure import report, seconds

FOLDS = 5


def ends(row):
    return Position(row.from_latitude, row.from_longitude), Position(
        row.to_latitude, row.to_longitude
    )


def pyiri_alone(rows):
    """One batched call for each month and sunspot number, at the paths' middles alone."""
    months = defaultdict(set)
    for row in rows:
        months[row.month, row.sunspot_number].add(ends(row))
    for (month, _), paths in months.items():
        middles = Points.towards(
            np.array([unit_vectors(Points.of(*path)).sum(axis=0) for path in paths])
        )
        PyIRI.main_library.IRI_monthly_mean_par(
            2020, month, np.arange(24.0), *middles[::-1], PyIRI.coeff_dir
        )


def refit(rows):
    """The least-squares excess loss is the mean error without it."""
    groups = defaultdict(list)
    for row in rows:
        groups[row.frequency_khz / 1000, *ends(row)].append(row)
    errors = []
    for (mhz, start, end), group in groups.items():
        occasions = [Occasion(r.month, r.hour_utc, r.sunspot_number) for r in group]
        fields = Routes(start, Points.of(end)).modes(occasions).field_dbuv_m(mhz)
        lossless = root_sum_square(fields)[:, 0] - SHORT_VERTICAL_DBI + EXCESS_LOSS_DB
        errors.append(lossless - [r.measured_dbuv_m for r in group])
    print(f"Fitted anew: {np.concatenate(errors).mean():.2f} dB. In use: {EXCESS_LOSS_DB}.")
    unseen = np.concatenate(
        [
            np.concatenate(errors[k::FOLDS])
            - np.concatenate([e for n, e in enumerate(errors) if n % FOLDS != k]).mean()
            for k in range(FOLDS)
        ]
    )
    print(
        f"On circuits left out of the fit: mean {unseen.mean():+.1f} dB, deviation "
        f"{unseen.std():.2f} dB."
    )


def main():
    path = Path(os.environ["COMPLIANCE_SAMPLES"], "hf/d1-measurements.csv")
    rows, found = read_measurements(path, hourly=True, told=(), sheet=None), []
    ours_s = seconds(lambda: found.append(compare(rows, METHODS["hf"], origin_of(path))))
    print(outline_text(comparison_outline(found[0])), end="\n\n")
    report(
        f"{len(rows):,} predictions / PyIRI's maps",
        ours_s,
        seconds(lambda: pyiri_alone(rows)),
        most=2,
    )
    refit(rows)


if __name__ == "__main__":
    main()
