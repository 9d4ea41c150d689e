"""The outlines of a measured curve and of a comparison, and the curve's own file."""

import json

from compliance.model.measurements.curve import Curve
from compliance.model.measurements.paths import Comparison, CurveStudy, Span
from compliance.model.wording import counted
from compliance.reports.outline import Amount, Outline, Table, listing
from compliance.studies.measurements.curve import CURVES

_LEVELS: dict[str, tuple[str, int | None]] = {
    "upper_decile_dbuv_m": ("10 % (dBµV/m)", 1),
    "median_dbuv_m": ("50 % (dBµV/m)", 1),
    "lower_decile_dbuv_m": ("90 % (dBµV/m)", 1),
}
_MOST_POINTS_SHOWN = 40


def curve_toml(study: CurveStudy) -> str:
    def written(value: object) -> str:
        if isinstance(value, dict):
            return f"{{ {', '.join(f'{key} = {entry}' for key, entry in value.items())} }}"
        if isinstance(value, tuple):
            return "[\n" + "".join(f"    {written(entry)},\n" for entry in value) + "]"
        return json.dumps(value, ensure_ascii=False)

    keys = study.model_dump(include=set(Curve.model_fields), exclude_none=True)
    head = "# A night propagation curve for 1 kW on a short vertical.\n"
    return head + "".join(f"{key} = {written(value)}\n" for key, value in keys.items())


def curve_outline(study: CurveStudy) -> Outline:
    first, last = study.points[0], study.points[-1]
    scatter = Table(
        "Scatter",
        ("Curve", "Low (dB)", "Median (dB)", "High (dB)"),
        [
            (
                name.replace("_", " ").capitalize(),
                *(Amount(db, 1) for db in (band.low_db, band.median_db, band.high_db)),
            )
            for name in CURVES
            for band in [getattr(study, f"{name}_scatter")]
        ],
        "Eight of ten paths lie between low and high, measured from the curve.",
    )
    points = listing(
        "Curves",
        study.points,
        {"distance_km": ("Distance (km)", 0), **_LEVELS},
        "Exceeded by the medians of so many nights.",
    )
    paths = listing(
        "Paths",
        study.paths,
        {
            "path": ("Path", None),
            "distance_km": ("Distance (km)", 0),
            "reduction_db": ("Reduced by (dB)", 2),
            **_LEVELS,
        },
    )
    return Outline(
        result=study,
        title=f"Night propagation curve from {study.inputs.file}",
        answer=[
            f"For 1 kW on a short vertical, the median is {first.median_dbuv_m:.1f} dBµV/m at "
            f"{first.distance_km:,.0f} km and {last.median_dbuv_m:.1f} at {last.distance_km:,.0f} "
            "km.",
            f"It rests on {counted(len(study.paths), 'path')}, and holds on "
            f"{study.from_khz:,g}–{study.to_khz:,g} kHz.",
        ],
        tables=[
            scatter,
            points._replace(long=len(points.rows) > _MOST_POINTS_SHOWN),
            paths._replace(long=True),
        ],
        source="Ebert 1956: two moving averages of ten",
        inputs=study.inputs,
        chart="The three curves with their scatter, and the paths",
        notes=study.notes,
    )


def _spans(title: str, heading: str, spans: tuple[Span, ...]) -> Table:
    rows = [
        (
            f"{s.low:,.0f}–{s.high:,.0f}",
            Amount(s.count, 0),
            Amount(s.mean_error_db, 1),
            Amount(s.sd_db, 1),
        )
        for s in spans
    ]
    return Table(title, (heading, "Rows", "Mean error (dB)", "Standard deviation (dB)"), rows)


def comparison_outline(study: Comparison) -> Outline:
    spread = "" if study.sd_db is None else f", standard deviation {study.sd_db:.1f} dB"
    rows = listing(
        "Rows",
        study.rows,
        {
            "distance_km": ("Distance (km)", 0),
            "frequency_khz": ("Frequency (kHz)", 0),
            "measured_dbuv_m": ("Measured (dBµV/m)", 1),
            "predicted_dbuv_m": ("Predicted (dBµV/m)", 1),
            "error_db": ("Error (dB)", 1),
        },
    )
    return Outline(
        result=study,
        title=f"The method {study.method} against {study.inputs.file}",
        answer=[
            f"{counted(study.count, 'row')}: mean error {study.mean_error_db:+z.1f} dB{spread}.",
            f"An error is the prediction for {study.time_percent:g} % of the time less the "
            "measurement.",
        ],
        tables=[
            _spans("By distance", "km", study.by_distance_km),
            _spans("By frequency", "kHz", study.by_frequency_khz),
            rows._replace(long=True),
        ],
        source=study.method,
        inputs=study.inputs,
        chart="Predicted against measured, and the error against distance",
        notes=study.notes,
    )
