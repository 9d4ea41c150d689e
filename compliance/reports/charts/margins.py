"""Maps of the margin over the partners, and the admissible power by azimuth."""

import math
from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, PathPatch
from matplotlib.ticker import MaxNLocator

from compliance.model.administrations import country
from compliance.model.stations.station import Station
from compliance.model.wording import kw
from compliance.radio.earth.geodesy import Points, Position
from compliance.reports.charts import canvas
from compliance.reports.charts.basemap import Basemap
from compliance.studies.design.margins import Margins

_BEYOND = "#C5CBD3"
_FAR_DB = 200


def margin_maps(partners: Sequence[Margins]) -> Figure:
    """One or two, side by side."""
    drawing = canvas.figure(7.2, 4.8)
    for number, margins in enumerate(partners, start=1):
        _panel(drawing, drawing.add_subplot(1, 2, number), margins)
    beyond = any(np.isnan(margins.margin_db).any() for margins in partners)
    canvas.legend(drawing, *[Patch(color=_BEYOND, label="Beyond the method's range")] * beyond)
    return drawing


def _panel(drawing: Figure, axes: Axes, margins: Margins) -> None:
    chart, finding, km = Basemap(axes, margins.centre), margins.finding, margins.grid_km
    corners = np.array([[km[0], km[0]], [km[-1], km[-1]]])
    chart.frame(corners, aspect=1, room=1)
    title = f"{country(finding.administration)} by {finding.period}"
    outline = chart.outline([margins.area], *corners)
    if outline is None or math.isinf(margins.worst_margin_db):
        why = "no field" if margins.worst_margin_db > 0 else "no field is allowed"
        canvas.title(axes, f"{title}: {why}", size=10)
        return
    land = PathPatch(outline, fc=_BEYOND, lw=0, zorder=0.5)
    axes.add_artist(land)
    # Steps from the worst margin up to that of most of the land. Zero is always one of them.
    spread_db = min(max(margins.usual_margin_db - margins.worst_margin_db, 1), 60)
    levels = np.asarray(
        MaxNLocator(7, steps=[1, 2, 5, 10]).tick_values(
            margins.worst_margin_db, margins.worst_margin_db + spread_db
        )
    )
    over = int((levels < -1e-9).sum())
    colours = [
        *colormaps["Oranges"](np.linspace(0.85, 0.25, over)),
        *colormaps["Blues"](np.linspace(0.3, 0.85, levels.size - over)),
    ]
    values = np.clip(margins.margin_db, levels[0] + 1e-6, _FAR_DB)
    filled = axes.contourf(km, km, values, levels, colors=colours, extend="max", zorder=1)
    filled.set_clip_path(land)
    bar = drawing.colorbar(
        filled, ax=axes, location="bottom", pad=0.02, label="Margin (dB); orange is over the limit"
    )
    bar.ax.tick_params(labelsize=8)
    bar.ax.xaxis.label.set_fontsize(8.5)

    worst, judged = chart.project(
        Points.of(margins.worst, Position(finding.latitude, finding.longitude))
    )
    axes.plot(
        *judged, "o", mfc="white", mec=canvas.INK, ms=6, zorder=5, label="Point of the finding"
    )
    axes.plot(*worst, "*", mfc=canvas.INK, mec="white", ms=13, zorder=5, label="Least margin")
    canvas.title(axes, f"{title}: least margin {margins.worst_margin_db:+.2f} dB", size=10)


def power_by_azimuth(station: Station, partners: Sequence[Margins]) -> Figure:
    drawing = canvas.figure(7.2, 2.7)
    axes = drawing.add_subplot()
    for margins, (style, colour) in zip(partners, cycle(canvas.LINES)):
        power_kw = np.where(np.isinf(margins.max_power_kw), np.nan, margins.max_power_kw)
        name = f"{country(margins.finding.administration)} by {margins.finding.period}"
        axes.plot(margins.azimuth_deg, power_kw, style, color=colour, marker=".", ms=4, label=name)
    axes.axhline(
        station.power_kw, color=canvas.INK, lw=1, ls="-.", label=f"Proposed, {kw(station.power_kw)}"
    )
    least = [low for margins in partners if 0 < (low := margins.max_power_kw.min()) < np.inf]
    canvas.power_axis(
        axes, min([station.power_kw, *least]) / 2, max([station.power_kw, *least]) * 20
    )
    axes.set(xlim=(0, 360), xticks=range(0, 361, 30), xlabel="Azimuth from the station (°)")
    canvas.title(axes, "Power that the worst point in each direction allows")
    canvas.legend(drawing, columns=4)
    return drawing
