"""The map of an assessment's paths."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from compliance.model.administrations import country
from compliance.model.check.assessment import Assessment
from compliance.model.check.finding import DistanceFinding
from compliance.radio.earth.geodesy import Points, Position
from compliance.radio.levels import Floats
from compliance.reports.charts import canvas
from compliance.reports.charts.basemap import Basemap

_NEAR_KM, _NEAREST = 700, 3


def path_map(assessment: Assessment) -> Figure:
    station = assessment.inputs.station
    drawing = canvas.figure(7.2, 5.6)
    axes = drawing.add_subplot()
    chart = Basemap(axes, station.position)
    distances = _deciding_distances(assessment)
    findings = {
        finding.administration: finding
        for finding in assessment.strictest_by_partner
        # Far stations that pass would shrink the distances to a dot.
        if not distances or finding.verdict != "compliant" or finding.distance_km < _NEAR_KM
    }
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

    ends = [chart.project(Points.of(Position(f.latitude, f.longitude)))[0] for f in distances]
    places += ends
    for border, end in zip(distances, ends, strict=True):
        _draw_distance(axes, border, end, above=_has_room_above(end, places))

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
    if not (findings or distances):
        places += [np.array([-150.0, -150.0]), np.array([150.0, 150.0])]
    chart.frame(
        np.array(places), aspect=1.42, highlight={*findings, *(f.administration for f in distances)}
    )
    canvas.legend(drawing)
    axes.set_title("Paths to the deciding points, with their margins", loc="left", fontsize=11)
    return drawing


def _deciding_distances(assessment: Assessment) -> list[DistanceFinding]:
    """The partners within a coordination distance, and the nearest few that are beyond it."""
    found = [finding for finding in assessment.findings if isinstance(finding, DistanceFinding)]
    passed = sorted((f for f in found if f.verdict == "compliant"), key=lambda f: f.distance_km)
    return [*(f for f in found if f.verdict != "compliant"), *passed[:_NEAREST]]


def _draw_distance(axes: Axes, finding: DistanceFinding, end: Floats, *, above: bool) -> None:
    """The way to a partner's deciding point, with the distance that the power needs."""
    passes = finding.verdict == "compliant"
    axes.plot(
        [0, end[0]],
        [0, end[1]],
        color=canvas.BLUE if passes else canvas.VERMILION,
        linestyle=":",
        marker="D" if passes else "X",
        markevery=[1],
        label="Border, no agreement needed" if passes else "Border within the distance",
    )
    text = f"{finding.distance_km:,.0f} of {finding.coordination_distance_km:,.0f} km"
    canvas.label(axes, f"{country(finding.administration)}\n{text}", end[0], end[1], above=above)


def _has_room_above(point: Floats, places: list[Floats]) -> bool:
    """A label goes on the side away from its nearest neighbour. Labels are wide and low."""
    offsets = np.array([place - point for place in places if place is not point])
    return bool(offsets[np.hypot(offsets[:, 0] / 3, offsets[:, 1]).argmin(), 1] <= 0)
