"""The chart of an antenna's vertical pattern."""

from itertools import cycle

import numpy as np
from matplotlib.figure import Figure

from compliance.model.administrations import country
from compliance.model.assessment import Assessment
from compliance.radio.levels import Floats, decibels
from compliance.radio.patterns import SHORT_VERTICAL_MV_M, Pattern
from compliance.reports.charts import canvas

_ELEVATION_DEG = np.linspace(0, 90, 361, dtype=np.float64)
_DEPTH_DB = 55
_MOST_CURVES = 4


def vertical_pattern(assessment: Assessment) -> Figure:
    """The proposed antenna towards each partner, with the modes' angles, and the present one."""
    before, station = assessment.inputs.before, assessment.inputs.station
    drawing = canvas.figure(7.2, 4.2)
    axes = drawing.add_subplot()
    paths = {f.administration: f.contributions[0].path for f in assessment.field_findings}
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
        for mode, index in zip(angles, marked, strict=True):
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
    axes.grid(color="#E4E7EB")
    axes.set_title(f"Vertical pattern of {station.antenna}", loc="left", fontsize=11)
    drawing.legend(loc="outside lower center", ncols=2, fontsize=8.5, frameon=False)
    return drawing


def _gain_db(pattern: Pattern, azimuth_deg: float | None) -> Floats:
    """Towards one azimuth, or the most towards any."""
    azimuths = np.arange(0.0, 360, 2) if azimuth_deg is None else np.array([azimuth_deg])
    field = pattern.field_mv_m(np.radians(_ELEVATION_DEG), np.radians(azimuths)[:, None])
    return np.maximum(2 * decibels(field.max(axis=0) / SHORT_VERTICAL_MV_M), -200.0)
