"""Charts of an antenna's pattern."""

import math
from itertools import cycle

import numpy as np
from matplotlib.figure import Figure

from compliance.model.administrations import country
from compliance.model.check.assessment import Assessment
from compliance.model.design.radiation import Radiation
from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M, Pattern
from compliance.radio.levels import Floats, decibels
from compliance.reports.charts import canvas
from compliance.studies.design.radiation import pattern_of

_ELEVATION_DEG = np.linspace(0, 90, 361, dtype=np.float64)
_DEPTH_DB = 55
_MOST_CURVES = 4


def vertical_pattern(assessment: Assessment) -> Figure:
    """The proposed antenna towards each partner, with the modes' angles, and the present one."""
    before, station = assessment.inputs.before, assessment.inputs.station
    drawing = canvas.figure(7.2, 4.2)
    axes = drawing.add_subplot()
    paths = {f.administration: f.contributions[0].path for f in assessment.strictest_by_partner}
    pattern = station.pattern()
    styles = cycle(
        zip((canvas.BLUE, canvas.VERMILION, canvas.GREEN, canvas.PURPLE), "osD^", strict=True)
    )
    tense = "Proposed" if assessment.inputs.after else "Present"

    for partner, path in list(paths.items())[:_MOST_CURVES]:
        colour, marker = next(styles)
        offset_db = 2 * float(decibels(path.k_mv_m / pattern.k_mv_m))  # as the plan counted it
        gain_db = _gain_db(pattern, path.azimuth_deg) + offset_db
        angles = {
            part.name: angle
            for part in path.components
            if part.counted and (angle := part.values.get("elevation_deg"))
        }
        marked = [round(angle * 4) for angle in angles.values()]
        name = f"{tense}, towards {country(partner)} ({path.azimuth_deg:.1f}°)"
        axes.plot(
            _ELEVATION_DEG, gain_db, color=colour, marker=marker, markevery=marked, label=name
        )
        for mode, index in zip(angles, marked, strict=True) if len(angles) > 1 else ():
            canvas.label(axes, mode, _ELEVATION_DEG[index], gain_db[index], above="F" in mode)
    if not paths:
        name = tense if pattern.omnidirectional else f"{tense}, in its strongest azimuth"
        axes.plot(_ELEVATION_DEG, _gain_db(pattern, None), color=canvas.BLUE, label=name)
    if before and before.antenna != station.antenna:
        old = before.pattern()
        name = f"Present: {before.antenna}" + ("" if old.omnidirectional else ", strongest azimuth")
        axes.plot(_ELEVATION_DEG, _gain_db(old, None), "--", color=canvas.GREY, label=name)

    top = 5 * np.ceil(max(np.max(line.get_ydata()) for line in axes.lines) / 5 + 0.4)
    axes.set(xlim=(0, 90), ylim=(top - _DEPTH_DB, top), xticks=range(0, 91, 10))
    axes.set(xlabel="Elevation (°)", ylabel="Gain over a short vertical (dB)")
    axes.grid(color=canvas.GRID)
    canvas.title(axes, f"Vertical pattern of {station.antenna}")
    canvas.legend(drawing, columns=2)
    return drawing


def antenna_patterns(result: Radiation) -> Figure:
    """The gain around the compass at a few elevations, and two vertical cuts."""
    peak = result.peak
    pattern = pattern_of(
        result.antenna, result.frequency_khz, k_mv_m=result.k_mv_m, power_kw=result.power_kw
    )
    drawing = canvas.figure(9, 4.6)
    drawing.suptitle(f"Gain of {result.antenna} over a short vertical (dB)", fontsize=11)
    top = 5 * math.ceil(result.gain_db / 5 + 0.1)
    around, cuts = drawing.add_subplot(121, polar=True), drawing.add_subplot(122)
    azimuths = np.radians(np.arange(0, 360.5, 0.5))
    for elevation, (_, colour), style in zip(
        (0, 30, 60), canvas.LINES, ("-", "--", "-."), strict=False
    ):
        gain_db = 2 * decibels(
            pattern.field_mv_m(np.radians([elevation]), azimuths) / SHORT_VERTICAL_MV_M
        )
        name = f"Elevation {elevation}°" + (" (no field)" if np.isinf(gain_db).all() else "")
        around.plot(azimuths, np.maximum(gain_db, top - 40), style, color=colour, label=name)
    around.set(
        theta_zero_location="N",
        theta_direction=-1,
        ylim=(top - 40, top),
        yticks=range(top - 30, top + 1, 10),
    )
    around.tick_params(labelsize=8)
    turns = (0,) if pattern.omnidirectional else (0, 90, 180)
    for turn, colour, style in zip(
        turns, (canvas.INK, canvas.PURPLE, canvas.ORANGE), ("-", "--", ":"), strict=False
    ):
        azimuth = (peak.azimuth_deg + turn) % 360
        name = "Any azimuth" if pattern.omnidirectional else f"Azimuth {azimuth:g}°"
        cuts.plot(_ELEVATION_DEG, _gain_db(pattern, azimuth), style, color=colour, label=name)
    cuts.set(xlim=(0, 90), ylim=(top - 40, top), xlabel="Elevation (°)", ylabel="Gain (dB)")
    cuts.grid(color=canvas.GRID)
    canvas.legend(drawing, columns=6)
    return drawing


def _gain_db(pattern: Pattern, azimuth_deg: float | None) -> Floats:
    """Towards one azimuth, or the most towards any."""
    azimuths = np.arange(0.0, 360, 2) if azimuth_deg is None else np.array([azimuth_deg])
    field = pattern.field_mv_m(np.radians(_ELEVATION_DEG), np.radians(azimuths)[:, None])
    return np.maximum(2 * decibels(field.max(axis=0) / SHORT_VERTICAL_MV_M), -200.0)
