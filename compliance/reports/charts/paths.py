"""The map of an assessment's paths."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from compliance.model.administrations import country
from compliance.model.check.assessment import Assessment
from compliance.model.check.finding import DistanceFinding, FieldFinding
from compliance.model.stations.station import Station
from compliance.radio.earth.geodesy import Points, Position
from compliance.radio.levels import Floats
from compliance.reports.charts import canvas
from compliance.reports.charts.basemap import Basemap
from compliance.reports.check.deciding import Located, in_frame, located_findings

_DOT = 1 / 6
"""A path shorter than this share of the longest one cannot be made out."""


def path_map(assessment: Assessment) -> Figure:
    """Framed on what decides the verdict. Conflicts of another scale get a map beside it."""
    station, strictest = assessment.inputs.station, assessment.strictest_by_partner
    located = located_findings(assessment)
    found = [
        f
        for n, f in enumerate(located)
        if not n or isinstance(f, DistanceFinding) or f in strictest
    ]
    framed = in_frame(found)
    reach_km = max((f.distance_km for f in framed), default=0)
    conflicts = [f for f in found if f.verdict != "compliant"]
    shown = [f for f in found if f.distance_km <= reach_km]
    panels = {"Paths to the deciding points, with their margins": shown}
    if near := [f for f in conflicts if f.distance_km < _DOT * reach_km]:
        panels = {"Close to the site": near, "All conflicts": conflicts}
    elif any(f.distance_km > reach_km for f in conflicts):
        panels = {"What decides": shown, "All conflicts": conflicts}
    drawing = canvas.figure(7.2, 5.6)
    labelled: list[Located] = []
    for number, (title, findings) in enumerate(panels.items(), start=1):
        axes = drawing.add_subplot(1, len(panels), number)
        _draw_panel(axes, station, findings, labelled, is_alone=len(panels) == 1)
        labelled = findings
        canvas.title(axes, title)
    canvas.legend(drawing)
    return drawing


def _draw_panel(
    axes: Axes,
    station: Station,
    findings: list[Located],
    labelled: list[Located],
    *,
    is_alone: bool,
) -> None:
    chart = Basemap(axes, station.position)
    ends = [chart.project(Points.of(Position(f.latitude, f.longitude)))[0] for f in findings]
    places = [np.zeros(2), *ends]
    reach_km = max((f.distance_km for f in findings), default=0)
    for finding, end in zip(findings, ends, strict=True):
        text = _draw_path(axes, finding, end)
        if finding not in labelled:
            text = f"{country(finding.administration)}\n{text}"
            canvas.label(axes, text, end[0], end[1], above=_has_room_above(end, places))
    fellows = {
        Position(part.path.from_latitude, part.path.from_longitude)
        for finding in findings
        if isinstance(finding, FieldFinding)
        for part in finding.contributions[1:]
    }
    if fellows:
        sites = chart.project(Points.of(*fellows))
        places += [site for site in sites if np.hypot(*site) <= 2 * reach_km]
        axes.plot(*sites.T, "s", color=canvas.GREY, ms=4, label="Other station of the network")
    axes.plot(0, 0, "^", color=canvas.INK, ms=8, label=canvas.literal(" " + station.name[:40]))
    if not findings:
        places += [np.array([-150.0, -150.0]), np.array([150.0, 150.0])]
    chart.frame(
        np.array(places),
        aspect=1.48 if is_alone else 0.75,
        highlight={finding.administration for finding in findings},
        room=1.36 if is_alone else 1.7,
    )


def _draw_path(axes: Axes, finding: Located, end: Floats) -> str:
    """Draws the way to a finding's point, and returns the figures to write there."""
    passes = finding.verdict == "compliant"
    if isinstance(finding, DistanceFinding):
        line, marker = ":", "D" if passes else "X"
        label = "Border, no agreement needed" if passes else "Border within the distance"
        text = f"{finding.distance_km:,.0f} of {finding.coordination_distance_km:,.0f} km"
    else:
        line, marker = "-" if passes else "--", "o"
        label = "Path within the limit" if passes else "Path over the limit"
        margin = "" if finding.margin_db is None else f", {finding.margin_db:+.2f} dB"
        text = f"{finding.distance_km:,.0f} km{margin}"
    axes.plot(
        [0, end[0]],
        [0, end[1]],
        color=canvas.BLUE if passes else canvas.VERMILION,
        linestyle=line,
        marker=marker,
        markevery=[1],
        label=label,
    )
    return text


def _has_room_above(point: Floats, places: list[Floats]) -> bool:
    """A label goes on the side away from its nearest neighbour. Labels are wide and low."""
    offsets = np.array([place - point for place in places if place is not point])
    return bool(offsets[np.hypot(offsets[:, 0] / 3, offsets[:, 1]).argmin(), 1] <= 0)
