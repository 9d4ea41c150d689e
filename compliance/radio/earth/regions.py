"""Where a place lies for the sky wave: its geomagnetic latitude, and its ITU Region."""

import math
from functools import cache
from itertools import pairwise

import numpy as np

from compliance.radio.earth.geodesy import Points, Position, unit_vectors
from compliance.radio.levels import Bools, Floats

_POLE = Position(78.5, -69)

# Radio Regulations, Article 5: the corners from south to north, with great circles between them.
# South of 10° N, line C is the meridian of 120° W.
_LINE_B = (Position(-10, -20), Position(40, -50), Position(72, -10))
_LINE_C = (Position(10, -170), Position(50, 165), Position(65.5, -169))
_LINE_C_SOUTH_DEG = -120

# The edges of Region 3 to within a few hundred kilometres: longitudes, and the latitudes there.
_NORTH = (
    (44, 48, 54, 61, 75, 80, 88, 97, 111, 120, 124, 135, 146, 180),
    (39.5, 38.5, 37.5, 35.5, 37, 42, 48, 42.6, 43, 47, 53.5, 48, 45, 50),
)
_SOUTH = ((44, 48, 56, 60, 60.01), (36, 30.3, 26.5, 23, -90))


def geomagnetic_sine(points: Points) -> Floats:
    """The sine of the latitude about the earth's dipole (ITU-R P.1147)."""
    latitude, pole = np.radians(points.latitude), math.radians(_POLE.latitude)
    turn = np.cos(np.radians(points.longitude - _POLE.longitude))
    return np.asarray(np.sin(latitude) * math.sin(pole) + np.cos(latitude) * math.cos(pole) * turn)


def rough_region(place: Position) -> int:
    """The ITU Region, drawn roughly: good enough for a warning, but not for a verdict."""
    latitude, longitude = place
    if longitude < -120 and latitude < 10:
        return 3
    if -170 < longitude < -32:
        return 2
    south, north = (float(np.interp(longitude, *edge)) for edge in (_SOUTH, _NORTH))
    return 3 if longitude > _NORTH[0][0] and south < latitude < north else 1


def in_europe(points: Points) -> Bools:
    """Drawn as a box, which north of the Caspian reaches to the Urals."""
    east_deg = np.where(points.latitude > 47, 60, 45)
    between = (points.longitude > -25) & (points.longitude < east_deg)
    return np.asarray((np.abs(points.latitude - 55) < 20) & between)


def in_southern_region_3(points: Points) -> Bools:
    """South of 11° S, where the Region lies between the meridians of 60° E and 120° W."""
    return np.asarray((points.latitude < -11) & ((points.longitude - 60) % 360 < 180))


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
