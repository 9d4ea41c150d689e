"""Studies a recording, or fields measured on many paths. None of it needs a register."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from compliance.files.measurements.paths import origin_of, read_measurements, read_path_results
from compliance.files.measurements.recording.read import read_recording
from compliance.files.tables.columns import Records
from compliance.model.measurements.curve import Curve
from compliance.model.measurements.paths import Comparison, CurveStudy
from compliance.model.measurements.recording import Logger
from compliance.model.progress import Progress, silent
from compliance.model.row_counts import RowCounts
from compliance.radio.ionosphere.sunspots import SunspotSeries
from compliance.radio.methods import METHODS
from compliance.reports.measurements.recording import recording_outline
from compliance.reports.outline import Outline
from compliance.studies.measurements.comparison import compare
from compliance.studies.measurements.curve import study_curve
from compliance.studies.measurements.recording import Series, study_recording


def recording(path: Path, logger: Logger, progress: Progress = silent) -> Outline:
    return recording_outline(study_recording(Series(read_recording(path, logger, progress))))


def curve(path: Path, *, told: Sequence[str], sheet: str | None) -> CurveStudy:
    """The night curve through the file's paths. `told` names columns, as FIELD=HEADING."""
    rows = read_path_results(path, told=told, sheet=sheet)
    return study_curve(rows, origin_of(path), **_how_read(rows))


def comparison(
    path: Path,
    method: str,
    *,
    time_percent: float,
    curve: Curve | None,
    sunspot_series: SunspotSeries | None = None,
    told: Sequence[str],
    sheet: str | None,
) -> Comparison:
    """The file's fields beside the method's predictions."""
    chosen = METHODS[method]
    rows = read_measurements(path, hourly=chosen.band == "hf", told=told, sheet=sheet)
    return compare(
        rows,
        chosen,
        origin_of(path),
        time_percent=time_percent,
        curve=curve.figures if curve else None,
        sunspot_series=sunspot_series,
        **_how_read(rows),
    )


def _how_read(rows: Records[Any]) -> dict[str, Any]:
    """What a study passes on to its result about the file."""
    counts = RowCounts.of(rows.tally)
    return {"file_rows": counts, "file_notes": [*rows.notes, *counts.notes]}
