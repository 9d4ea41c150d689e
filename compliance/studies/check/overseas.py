"""Finds a site that lies on the other side of Region 2's edge than the plans of its country."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise

import numpy as np

from compliance.model.plan.plan import Plan
from compliance.model.stations.station import Station
from compliance.model.wording import listed
from compliance.radio.earth.geodesy import Points, Position, unit_vectors
from compliance.radio.levels import Floats

# Radio Regulations, Article 5: the corners from south to north, with great circles between them.
# South of 10° N, line C is the meridian of 120° W.
_LINE_B = (Position(-10, -20), Position(40, -50), Position(72, -10))
_LINE_C = (Position(10, -170), Position(50, 165), Position(65.5, -169))
_LINE_C_SOUTH_DEG = -120


def why_overseas(station: Station, plans: Sequence[Plan]) -> str | None:
    """A sentence if only the Region of its administration puts the station under these plans."""
    if not all(plan.bands for plan in plans):
        return None
    regions = {
        region
        for plan in plans
        for band in plan.bands_of(station.administration, station.frequency_khz)
        for region in band.regions
    }
    inside = is_in_region_2(station.position)
    if not regions.isdisjoint({2} if inside else {1, 3}):
        return None
    return (
        f"The site of {station.name} is in {'Region 2' if inside else 'Region 1 or 3'}, outside "
        f"the Regions of {listed(plan.name for plan in plans)}."
    )


def is_in_region_2(site: Position) -> bool:
    west_deg, east_deg = (np.interp(site.latitude, *_traced(line)) for line in (_LINE_C, _LINE_B))
    if site.latitude < _LINE_C[0].latitude:
        west_deg = np.float64(_LINE_C_SOUTH_DEG % 360)
    return bool(west_deg <= site.longitude % 360 <= east_deg)


@cache
def _traced(corners: tuple[Position, ...]) -> tuple[Floats, Floats]:
    """A line's rising latitudes, and its longitudes there from 0° to 360° east."""
    ends = unit_vectors(Points.of(*corners))
    along = np.concatenate([np.linspace(start, end, 100) for start, end in pairwise(ends)])
    points = Points.towards(along / np.linalg.norm(along, axis=1, keepdims=True))
    return points.latitude, points.longitude % 360
