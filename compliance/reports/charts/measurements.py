"""The charts of recordings, measured curves and comparisons."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import ConciseDateFormatter
from matplotlib.figure import Figure

from compliance.model.measurements.paths import Comparison, CurveStudy
from compliance.model.measurements.recording import RecordingStudy
from compliance.radio.fading.distributions import level_of, normal_scale, rayleigh_scale
from compliance.reports.charts import canvas
from compliance.studies.measurements.curve import CURVES

_LAWS = {
    "rayleigh": (canvas.VERMILION, "-"),
    "log-normal": (canvas.GREEN, "--"),
    "linear-normal": (canvas.PURPLE, ":"),
}


def recording_charts(study: RecordingStudy, limit_dbuv_m: float | None = None) -> Figure:
    drawing = canvas.figure(7.2, 6.6)
    panels = drawing.subplot_mosaic("TT;RN")
    _trace(panels["T"], study)
    below, levels_db = np.array([(1 - e.percent / 100, e.level_db) for e in study.exceedance]).T
    room_db = max(np.ptp(levels_db) / 15, 0.5)
    for axes, scale, name, ticks in (
        (panels["R"], rayleigh_scale, "Rayleigh", [99.9, 99, 90, 50, 10, 0.1]),
        (panels["N"], normal_scale, "Normal", [99.9, 99, 90, 50, 10, 1, 0.1]),
    ):
        for fit in study.fits:
            colour, style = _LAWS[fit.law]
            axes.plot(
                -scale(below),
                level_of(fit.law, fit.median_db, fit.spread, below),
                style,
                color=colour,
                label=fit.law.capitalize(),
            )
        axes.plot(-scale(below), levels_db, "o", ms=3, color=canvas.INK, label="Measured")
        axes.set_xticks(
            -scale(1 - np.array(ticks) / 100), [f"{tick:g}" for tick in ticks], fontsize=8.5
        )
        axes.set(
            xlabel="Exceeded (% of the time)",
            ylim=(levels_db.min() - room_db, levels_db.max() + room_db),
        )
        canvas.title(axes, f"{name} scale")
    for axes in panels.values():
        axes.set(ylabel=f"Level ({study.unit})")
        axes.grid(color=canvas.GRID)
    if limit_dbuv_m is not None:
        panels["T"].axhline(limit_dbuv_m, color=canvas.ORANGE, label="Limit")
    canvas.legend(drawing, columns=4)
    return drawing


def _trace(axes: Axes, study: RecordingStudy) -> None:
    times_s, low, median, high = np.array(
        [list(dict(p).values()) for p in study.trace], dtype=np.float64
    ).T
    if study.start:
        times = (1000 * times_s).astype("M8[ms]")
        axes.set(xlabel="Time (UTC)")
    else:
        times = times_s / 3600
        axes.set(xlabel="Time (h)")
    axes.fill_between(
        times, low, high, color=canvas.BLUE, alpha=0.2, lw=0.8, label="Lowest to highest"
    )
    axes.plot(times, median, ".-", ms=1.5, lw=1, color=canvas.BLUE, label="Running median")
    if study.start:
        axes.xaxis.set_major_formatter(ConciseDateFormatter(axes.xaxis.get_major_locator()))  # type: ignore[no-untyped-call]
    canvas.title(axes, canvas.literal(study.inputs.file[:70]))


def night_curves(study: CurveStudy) -> Figure:
    drawing = canvas.figure(7.2, 4.8)
    axes, nodes_km = drawing.add_subplot(), [point.distance_km for point in study.points]
    for name, colour, mark, percent in zip(
        CURVES, (canvas.VERMILION, canvas.INK, canvas.BLUE), "^ov", (10, 50, 90), strict=True
    ):
        key, band = f"{name}_dbuv_m", getattr(study, f"{name}_scatter")
        curve = np.array([getattr(point, key) for point in study.points])
        axes.fill_between(
            nodes_km, curve + band.low_db, curve + band.high_db, color=colour, alpha=0.12, lw=0
        )
        axes.plot(nodes_km, curve, color=colour, label=f"{percent} % of the nights")
        axes.plot(
            [p.distance_km for p in study.paths],
            [getattr(p, key) for p in study.paths],
            mark,
            ms=3,
            color=colour,
            alpha=0.6,
        )
    axes.set(xlabel="Distance (km)", ylabel="Nightly median (dBµV/m)")
    canvas.title(axes, "1 kW on a short vertical: the curves, their scatter and the paths")
    axes.grid(color=canvas.GRID)
    canvas.legend(drawing)
    return drawing


def comparison_charts(study: Comparison) -> Figure:
    rows = [
        (r.distance_km, r.frequency_khz / 1000, r.measured_dbuv_m, r.error_db)
        for r in study.rows
        if r.error_db is not None
    ]
    distance_km, frequency_mhz, measured, error_db = np.array(rows).T
    drawing = canvas.figure(7.2, 5)
    panels = drawing.subplot_mosaic("PD;PF")
    dots = {"ms": 3, "mew": 0, "color": canvas.BLUE, "alpha": min(max(100 / len(rows), 0.15), 1)}
    panels["P"].plot(measured, measured + error_db, "o", **dots)  # type: ignore[arg-type]
    panels["P"].axline((measured[0], measured[0]), slope=1, color=canvas.INK, lw=0.8)
    panels["P"].set(xlabel="Measured (dBµV/m)", ylabel=f"Predicted by {study.method} (dBµV/m)")
    for axes, values, spans, per, label in (
        (panels["D"], distance_km, study.by_distance_km, 1, "Distance (km)"),
        (panels["F"], frequency_mhz, study.by_frequency_khz, 1000, "Frequency (MHz)"),
    ):
        axes.plot(values, error_db, "o", **dots)  # type: ignore[arg-type]
        middles = [values[(values >= s.low / per) & (values < s.high / per)].mean() for s in spans]
        means, spreads = [s.mean_error_db for s in spans], [s.sd_db or 0 for s in spans]
        axes.errorbar(
            middles,
            means,
            spreads,
            fmt="s",
            ms=4,
            color=canvas.VERMILION,
            label="Mean error and standard deviation",
        )
        axes.axhline(0, color=canvas.INK, lw=0.8)
        axes.set(xlabel=label, ylabel="Error (dB)")
    for axes in panels.values():
        axes.grid(color=canvas.GRID)
    canvas.legend(drawing)
    return drawing
