"""A map on which distances and azimuths from its centre are true."""

import math
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from compliance.radio.earth.geodesy import Points, Position, distance_and_azimuth
from compliance.radio.earth.territories import Territory, territory, territory_names
from compliance.radio.levels import Floats
from compliance.reports.charts.canvas import GREY, INK, label

SEA, LAND, HIGHLIGHT = "#E8F1F8", "#F7F7F4", "#FBE7BD"
_FAR_SIDE_KM = 19_000  # towards the antipode the projection tears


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
        for symbol in territory_names():
            if outline := self.outline(territory(symbol), low, high):
                fill = HIGHLIGHT if symbol in highlight else LAND
                self.axes.add_artist(PathPatch(outline, fc=fill, lw=0, zorder=0))
                self.axes.add_artist(PathPatch(outline, fill=False, ec=GREY, lw=0.35, zorder=2))
        self._scale(low, high)

    def outline(self, area: Territory, low: Floats, high: Floats) -> Path | None:
        """The territory's rings that reach into the frame."""
        if not area.may_come_within(float(np.hypot(*np.maximum(-low, high))), self.centre):
            return None
        rings = area.rings
        vertices = np.concatenate(rings)
        projected = self.project(Points(vertices[:, 1], vertices[:, 0]))
        paths = [
            Path(ring, closed=True)
            for ring in np.split(
                projected, np.cumsum([len(ring) for ring in rings[:-1]], dtype=int)
            )
            if (ring.max(axis=0) > low).all()
            and (ring.min(axis=0) < high).all()
            and np.hypot(*ring.T).max() < _FAR_SIDE_KM
        ]
        return Path.make_compound_path(*paths) if paths else None

    def _scale(self, low: Floats, high: Floats) -> None:
        room_km = (high - low)[0] / 5
        decade = 10 ** math.floor(math.log10(room_km))
        length_km = max(step * decade for step in (1, 2, 5) if step * decade <= room_km)
        right, y = high[0] - 0.04 * (high - low)[0], low[1] + 0.04 * (high - low)[1]
        self.axes.plot([right - length_km, right], [y, y], color=INK, lw=2, zorder=6)
        label(self.axes, f"{length_km:,g} km", right - length_km / 2, y)
