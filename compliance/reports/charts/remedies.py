"""The chart of each remedy's radiation against the greatest admissible, by azimuth."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from compliance.model.design.remedies import Remedies, Remedy
from compliance.reports.charts import canvas

_DEPTH, _HEADROOM = 100, 4
"""A panel reaches so many times below and above its pattern's peak."""


def radiation_by_azimuth(result: Remedies) -> Figure:
    shown = [(n, remedy) for n, remedy in enumerate(result.remedies, start=1) if remedy.is_bounded]
    columns = 1 if len(shown) == 1 else 2
    rows = -(-len(shown) // columns)
    drawing = canvas.figure(7.2, 1.2 + 1.75 * rows)
    drawing.suptitle(
        canvas.literal(f"{result.station.name}: radiation (V, or mV/m at 1 km) by azimuth"),
        x=0.01,
        ha="left",
        fontsize=11,
    )
    for place, (number, remedy) in enumerate(shown, start=1):
        axes = drawing.add_subplot(rows, columns, place)
        canvas.title(axes, f"{number}. {remedy.summary}", size=9)
        _draw(axes, remedy)
    canvas.legend(drawing, columns=2)
    return drawing


def _draw(axes: Axes, remedy: Remedy) -> None:
    rows = [[value for _, value in each] for each in (*remedy.radiation, remedy.radiation[0])]
    azimuth, horizon, strongest, radiated, admissible = np.array(rows, dtype=float).T
    azimuth[-1] = 360
    lowest, highest = strongest.max() / _DEPTH, strongest.max() * _HEADROOM
    barred = admissible < highest
    axes.bar(
        azimuth[barred],
        highest,
        width=azimuth[1],
        bottom=admissible[barred],
        color=canvas.VERMILION,
        alpha=0.35,
        label="More than the strictest point admits",
    )
    dots = "Radiated on the rays to that point"
    axes.plot(azimuth, radiated, ".", ms=3, color=canvas.INK, label=dots, zorder=3)
    axes.plot(azimuth, horizon, color=canvas.BLUE, lw=1.3, label="Along the ground")
    axes.plot(
        azimuth, strongest, ":", color=canvas.GREY, lw=1.2, label="Strongest, at any elevation"
    )
    axes.set(yscale="log", ylim=(lowest, highest), xlim=(0, 360), xticks=range(0, 361, 90))
    axes.xaxis.set_major_formatter("{x:g}°")
    axes.yaxis.set_major_formatter("{x:,.12g}")
    axes.yaxis.set_minor_formatter(NullFormatter())
    axes.tick_params(labelsize=8)
    axes.grid(color=canvas.GRID)
    axes.set_axisbelow(True)
