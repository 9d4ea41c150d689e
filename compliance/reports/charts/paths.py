"""The map of an assessment's paths."""

import numpy as np
from matplotlib.figure import Figure

from compliance.model.administrations import country
from compliance.model.assessment import Assessment
from compliance.radio.geodesy import Points, Position
from compliance.reports.charts import canvas
from compliance.reports.charts.basemap import Basemap


def path_map(assessment: Assessment) -> Figure:
    station = assessment.inputs.station
    drawing = canvas.figure(7.2, 5.6)
    axes = drawing.add_subplot()
    chart = Basemap(axes, station.position)
    findings = {finding.administration: finding for finding in assessment.strictest_by_partner}
    places = [np.zeros(2)]

    for partner, finding in findings.items():
        end = chart.project(Points.of(Position(finding.latitude, finding.longitude)))[0]
        places.append(end)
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
        canvas.label(axes, text, end[0], end[1], above=end[1] >= 0)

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
