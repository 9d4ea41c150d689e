"""A map of stations' sites."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from compliance.radio.earth.geodesy import Points, Position, unit_vectors
from compliance.reports.charts import canvas
from compliance.reports.charts.basemap import Basemap

_LEAST_KM = 160


def sites_map(sites: Sequence[Position]) -> Figure:
    points = Points.of(*sites)
    drawing = canvas.figure(7.2, 4.6)
    axes = drawing.add_subplot()
    chart = Basemap(axes, Points.towards(unit_vectors(points).sum(axis=0)[None]).position(0))
    places = chart.project(points)
    chart.frame(
        np.array([*places, (-_LEAST_KM, -_LEAST_KM), (_LEAST_KM, _LEAST_KM)]),
        aspect=1.66,
        room=1.15,
    )
    size = 8 if len(sites) < 50 else 4 if len(sites) < 2000 else 2
    axes.plot(*places.T, "^", color=canvas.BLUE, mec="white", mew=0.3, ms=size, label="Station")
    canvas.legend(drawing)
    return drawing
