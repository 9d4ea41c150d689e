"""A map on which distances and azimuths from its centre are true."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from compliance.radio.earth.geodesy import Points, Position, destination, distance_and_azimuth
from compliance.radio.earth.territories import UNASSIGNED, Territory, territories_near, territory
from compliance.radio.levels import Floats
from compliance.reports.charts.canvas import GREY, INK, label

SEA, LAND, HIGHLIGHT = "#E8F1F8", "#F7F7F4", "#FBE7BD"
_FAR_SIDE_KM = 19_000  # towards the antipode the projection tears
_CELLS = 2000
"""So many span a frame, each about half a pixel. A border keeps one vertex in each it crosses."""


@dataclass(frozen=True)
class Basemap:
    axes: Axes
    centre: Position

    def project(self, points: Points) -> Floats:
        """Kilometres east and north of the centre, a row for each point."""
        distance_km, azimuth_deg = distance_and_azimuth(self.centre, points)
        azimuth = np.radians(azimuth_deg)
        return np.stack([distance_km * np.sin(azimuth), distance_km * np.cos(azimuth)], axis=-1)

    def frame(
        self, places: Floats, *, aspect: float, highlight: Collection[str] = (), room: float = 1.36
    ) -> None:
        """Draws the land around the projected places, and a scale. `aspect` is width to height."""
        low, high = places.min(axis=0), places.max(axis=0)
        half_width = max((high - low)[0], (high - low)[1] * aspect, 40) * room / 2
        half = np.array([half_width, half_width / aspect])
        low, high = (low + high) / 2 - half, (low + high) / 2 + half
        self.axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), xticks=[], yticks=[])
        self.axes.set(aspect="equal", facecolor=SEA)
        near = {s: territory(s) for s in self._symbols_in(low, high)}
        plain, marked = (
            self.outline([near[s] for s in near if (s in highlight) == is_marked], low, high)
            for is_marked in (False, True)
        )
        for outline, fill in ((plain, LAND), (marked, HIGHLIGHT)):
            if outline:
                self.axes.add_artist(PathPatch(outline, fc=fill, lw=0, zorder=0))
                self.axes.add_artist(PathPatch(outline, fill=False, ec=GREY, lw=0.35, zorder=2))
        self._scale(low, high)

    def _symbols_in(self, low: Floats, high: Floats) -> list[str]:
        """At least those whose land the frame shows. No distance is shorter on the map."""
        east, north = (low + high)[:, None] / 2
        middle = destination(
            self.centre,
            azimuth_deg=np.degrees(np.arctan2(east, north)),
            distance_km=np.hypot(east, north),
        )
        return [*territories_near(middle.position(0), math.dist(low, high) / 2), UNASSIGNED]

    def outline(self, areas: Sequence[Territory], low: Floats, high: Floats) -> Path | None:
        """The territories' rings that reach into the frame, as finely as a picture shows them."""
        rings = [ring for area in areas for ring in area.rings]
        if not rings:
            return None
        longitude, latitude = np.concatenate(rings).T
        places = self.project(Points(latitude, longitude))
        sizes = np.array([len(ring) for ring in rings])
        starts = np.cumsum(sizes) - sizes
        codes = np.full(len(places), Path.LINETO)
        codes[starts], codes[starts + sizes - 1] = Path.MOVETO, Path.CLOSEPOLY
        is_shown = (
            (np.maximum.reduceat(places, starts) > low).all(axis=1)
            & (np.minimum.reduceat(places, starts) < high).all(axis=1)
            & (np.maximum.reduceat(np.hypot(*places.T), starts) < _FAR_SIDE_KM)
        )
        across, up = np.floor(places.T * (_CELLS / (high - low).max()))
        moves_on = (np.diff(across, prepend=0) != 0) | (np.diff(up, prepend=0) != 0)
        kept = np.repeat(is_shown, sizes) & (moves_on | (codes != Path.LINETO))
        return Path(places[kept], codes[kept]) if kept.any() else None

    def _scale(self, low: Floats, high: Floats) -> None:
        room_km = (high - low)[0] / 5
        decade = 10 ** math.floor(math.log10(room_km))
        length_km = max(step * decade for step in (1, 2, 5) if step * decade <= room_km)
        right, y = high[0] - 0.04 * (high - low)[0], low[1] + 0.04 * (high - low)[1]
        self.axes.plot([right - length_km, right], [y, y], color=INK, lw=2, zorder=6)
        label(self.axes, f"{length_km:,g} km", right - length_km / 2, y)
