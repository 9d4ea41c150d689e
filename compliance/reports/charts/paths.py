"""The map of an assessment's paths."""

import numpy as np
from matplotlib.figure import Figure

from compliance.model.administrations import country
from compliance.model.check.assessment import Assessment
from compliance.radio.earth.geodesy import Points, Position
from compliance.radio.levels import Floats
from compliance.reports.charts import canvas
from compliance.reports.charts.basemap import Basemap


def path_map(assessment: Assessment) -> Figure:
    station = assessment.inputs.station
    drawing = canvas.figure(7.2, 5.6)
    axes = drawing.add_subplot()
    chart = Basemap(axes, station.position)
    findings = {finding.administration: finding for finding in assessment.strictest_by_partner}
    places = [np.zeros(2)]
    places += [
        chart.project(Points.of(Position(f.latitude, f.longitude)))[0] for f in findings.values()
    ]

    for (partner, finding), end in zip(findings.items(), places[1:], strict=True):
        within = finding.verdict == "compliant"
        axes.plot(
            [0, end[0]],
            [0, end[1]],
            color=canvas.BLUE if within else canvas.VERMILION,
            linestyle="-" if within else "--",
            marker="o",
            markevery=[1],
            label="Path within the limit" if within else "Path over the limit",
        )
        margin = "" if finding.margin_db is None else f", {finding.margin_db:+.2f} dB"
        text = f"{country(partner)}\n{finding.distance_km:,.0f} km{margin}"
        canvas.label(axes, text, end[0], end[1], above=_has_room_above(end, places))

    fellows = {
        Position(part.path.from_latitude, part.path.from_longitude)
        for finding in findings.values()
        for part in finding.contributions[1:]
    }
    if fellows:
        sites = chart.project(Points.of(*fellows))
        places += list(sites)
        axes.plot(*sites.T, "s", color=canvas.GREY, ms=4, label="Other station of the network")
    axes.plot(0, 0, "^", color=canvas.INK, ms=8, label=canvas.literal(" " + station.name[:40]))
    if not findings:
        places += [np.array([-150.0, -150.0]), np.array([150.0, 150.0])]
    chart.frame(np.array(places), aspect=1.42, highlight=findings)
    canvas.legend(drawing)
    axes.set_title("Paths to the deciding points, with their margins", loc="left", fontsize=11)
    return drawing


def _has_room_above(point: Floats, places: list[Floats]) -> bool:
    """A label goes on the side away from its nearest neighbour. Labels are wide and low."""
    offsets = np.array([place - point for place in places if place is not point])
    return bool(offsets[np.hypot(offsets[:, 0] / 3, offsets[:, 1]).argmin(), 1] <= 0)
