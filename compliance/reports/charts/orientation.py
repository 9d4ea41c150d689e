"""The chart of admissible power against an antenna's axis."""

from itertools import cycle

import numpy as np
from matplotlib.figure import Figure

from compliance.model.administrations import country
from compliance.model.design.orientation import Orientation
from compliance.model.wording import kw
from compliance.reports.charts import canvas


def power_by_axis(result: Orientation) -> Figure:
    drawing = canvas.figure(7.2, 4.2)
    axes = drawing.add_subplot()
    canvas.title(axes, canvas.literal(f"{result.station.name}: admissible power against the axis"))
    curves = np.array([[np.inf if p is None else p for p in c.max_power_kw] for c in result.curves])
    if result.axis_azimuth_deg is None or not np.isfinite(curves).any():
        axes.text(0.5, 0.5, "No rule gives a power that depends on the axis.", ha="center")
        axes.set_axis_off()
        return drawing
    curves = np.column_stack([curves, curves[:, 0]])
    degrees, least = np.arange(curves.shape[1]), curves.min(axis=0)
    for curve, power_kw, (style, colour) in zip(result.curves, curves, cycle(canvas.LINES)):
        axes.plot(degrees, power_kw, style, color=colour, label=country(curve.administration))
    bounded = [*least[np.isfinite(least) & (least > 0)]] or [result.station.power_kw]
    lowest_kw, highest_kw = min(bounded) / 2, max(bounded) * 5
    axes.fill_between(degrees, np.minimum(least, highest_kw), color=canvas.GRID, label="Admissible")
    span = degrees[-1]
    if result.proposed.max_power_kw:
        place = (result.proposed.axis_azimuth_deg % span, result.proposed.max_power_kw)
        axes.plot(*place, "o", mfc="white", mec=canvas.INK, label="Proposed axis", clip_on=False)
    if result.max_power_kw:
        best = f"Best: {result.axis_azimuth_deg:.1f}°, {kw(result.max_power_kw)}"
        axes.plot(
            result.axis_azimuth_deg, result.max_power_kw, "*", color=canvas.INK, ms=11, label=best
        )
    canvas.power_axis(axes, min(lowest_kw, (result.max_power_kw or np.inf) / 2), highest_kw)
    axes.set(xlim=(0, span), xticks=np.linspace(0, span, 13), xlabel="Azimuth of the axis (°)")
    canvas.legend(drawing, columns=5)
    return drawing
