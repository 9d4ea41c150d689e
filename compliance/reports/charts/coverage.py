"""The present and the proposed coverage side by side, as maps and as in Ebert's Figure 19."""

from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from compliance.model.design.coverage import Coverage
from compliance.model.wording import kw
from compliance.radio.antennas.shapes import polygons
from compliance.reports.charts import canvas
from compliance.reports.charts.basemap import Basemap
from compliance.reports.design.coverage import coverage_title, no_service, range_text
from compliance.reports.design.zones import SELECTIVE, zone_shapes

_STYLES: dict[str, dict[str, Any]] = {
    "primary": {"fc": "#3A8FC7", "lw": 0, "label": "Primary zone"},
    "fading": {"fc": "#F0B23D", "lw": 0, "label": "Fading zone"},
    "secondary": {"fc": "#A9D6C5", "lw": 0, "label": "Secondary zone"},
    SELECTIVE: {
        "fill": False,
        "hatch": "////",
        "ec": "#52606D",
        "lw": 0,
        "label": "Selective fading",
    },
}


def coverage_map(coverage: Coverage) -> Figure:
    cases = coverage.cases
    drawing = canvas.figure(7.2, 7.4)
    drawing.suptitle(
        canvas.literal(f"{coverage.station.name}: {coverage_title(coverage)}"), fontsize=11
    )
    grid = drawing.add_gridspec(2, len(cases), height_ratios=(3, 2))
    ends = (s.to_km for service in cases.values() for r in service.radials for s in r.stretches)
    reach_km = max(ends, default=10)
    for column, (case, service) in enumerate(cases.items()):
        axes = drawing.add_subplot(grid[0, column])
        corners = reach_km * np.array([[-1, -1], [1, 1]])
        Basemap(axes, service.station.position).frame(corners, aspect=2 / len(cases), room=1.25)
        for name, shape in zone_shapes(service).items():
            axes.add_artist(PathPatch(_path(shape), zorder=1, **_STYLES[name]))
        axes.plot(0, 0, "^", mfc=canvas.INK, mec="white", ms=6, zorder=5, label="Station")
        size = f"{range_text(service)}, {service.area_km2:,.0f} km², {service.population:,} people"
        canvas.title(
            axes,
            f"{case.capitalize()}: {kw(service.station.power_kw)} on {service.station.antenna}\n"
            f"{size if service.area_km2 else no_service(coverage).capitalize()}",
            size=9,
        )
    _profiles(drawing.add_subplot(grid[1, :]), coverage, reach_km)
    canvas.legend(drawing, columns=4)
    return drawing


def _path(shape: Any) -> Path:
    rings = (
        ring
        for part in polygons(shape)
        for ring in shapely.get_rings(shapely.geometry.polygon.orient(part))
    )
    return Path.make_compound_path(
        *(Path(shapely.get_coordinates(ring), closed=True) for ring in rings)
    )


def _profiles(axes: Axes, coverage: Coverage, reach_km: float) -> None:
    levels = [service.needed_dbuv_m for service in coverage.cases.values()]
    is_usable = coverage.against == "usable-field"
    for case, service in coverage.cases.items():
        colour, style = (canvas.BLUE, "-") if case == "proposed" else (canvas.VERMILION, "--")
        km, least, most, needed = np.array(
            [list(vars(point).values()) for point in service.profile], dtype=float
        ).T
        axes.fill_between(km, least, most, color=colour, alpha=0.2, lw=0)
        axes.plot(
            km,
            least,
            style,
            km,
            most,
            style,
            color=colour,
            lw=1,
            label=f"{case.capitalize()}, all radials",
        )
        if is_usable:
            axes.plot(km, needed, ":", color=colour, lw=1.4, label=f"Usable field, {case}")
    if not is_usable:
        axes.axhline(levels[0], color=canvas.INK, lw=1, ls=":", label="Wanted field")
    axes.set(
        xlim=(0, 1.3 * reach_km),
        ylim=(min(levels) - 25, max(levels) + 35),
        xlabel="Distance (km)",
        ylabel="Field (dBµV/m)",
    )
    axes.grid(color=canvas.GRID)
