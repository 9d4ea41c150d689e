"""Great circles on a sphere. Angles at the edge of this module are in degrees."""

from typing import Any, NamedTuple, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from compliance.radio.levels import Floats

EARTH_RADIUS_KM = 6371.0


class Position(NamedTuple):
    latitude: float
    longitude: float


class Points(NamedTuple):
    latitude: Floats
    longitude: Floats

    @classmethod
    def of(cls, *positions: Position) -> "Points":
        latitude, longitude = np.array(positions, dtype=np.float64).T
        return cls(latitude, longitude)

    @classmethod
    def joined(cls, *parts: "Points") -> "Points":
        return cls(*(np.concatenate(column) for column in zip(*parts, strict=True)))

    @classmethod
    def towards(cls, vectors: Floats) -> "Points":
        """Where rows of x, y, z point, whatever their length."""
        x, y, z = np.moveaxis(vectors, -1, 0)
        return cls(np.degrees(np.arctan2(z, np.sqrt(x * x + y * y))), np.degrees(np.arctan2(y, x)))

    def at(self, chosen: Any) -> "Points":
        """The points that a mask, a slice or an array of indices picks."""
        return Points(self.latitude[chosen], self.longitude[chosen])

    def position(self, index: SupportsIndex) -> Position:
        return Position(float(self.latitude[int(index)]), float(self.longitude[int(index)]))


def distance_and_azimuth(
    origin: Position | Points, points: Points, *, radius_km: float = EARTH_RADIUS_KM
) -> tuple[Floats, Floats]:
    """Kilometres to each point, and the direction at the origin, clockwise from true north."""
    start, end = np.radians(origin.latitude), np.radians(points.latitude)
    turn = np.radians(points.longitude - origin.longitude)
    across = np.cos(end) * np.cos(turn)
    east = np.cos(end) * np.sin(turn)
    north = np.cos(start) * np.sin(end) - np.sin(start) * across
    up = np.sin(start) * np.sin(end) + np.cos(start) * across
    distance_km = radius_km * np.arctan2(np.hypot(east, north), up)
    return distance_km, np.degrees(np.arctan2(east, north)) % 360


def heading(origins: Points, points: Points, kind: DTypeLike) -> tuple[Floats, Floats]:
    """The sine and the cosine of each azimuth at the origins, worked in that precision."""
    start, end, turn = (
        (degrees * (np.pi / 180)).astype(kind, copy=False)
        for degrees in (origins.latitude, points.latitude, points.longitude - origins.longitude)
    )
    ring = np.cos(end)
    east = ring * np.sin(turn)
    north = np.cos(start) * np.sin(end) - np.sin(start) * ring * np.cos(turn) + 1e-15
    length = np.sqrt(east * east + north * north)
    return east / length, north / length


def apart_km(one: Position, other: Position) -> float:
    return float(distance_and_azimuth(one, Points.of(other))[0][0])


def destination(
    origin: Position | Points,
    *,
    azimuth_deg: ArrayLike,
    distance_km: ArrayLike,
    radius_km: float = EARTH_RADIUS_KM,
) -> Points:
    """Where great circles from the origin end."""
    start, azimuth = np.radians(origin.latitude), np.radians(azimuth_deg)
    arc = np.asarray(distance_km) / radius_km
    north, east = np.sin(arc) * np.cos(azimuth), np.sin(arc) * np.sin(azimuth)
    outward = np.cos(start) * np.cos(arc) - np.sin(start) * north
    polar = np.sin(start) * np.cos(arc) + np.cos(start) * north
    longitude = origin.longitude + np.degrees(np.arctan2(east, outward))
    latitude = np.degrees(np.arctan2(polar, np.hypot(outward, east)))
    return Points(np.atleast_1d(latitude), np.atleast_1d((longitude + 180) % 360 - 180))


def along_paths(starts: Points, ends: Points, share: ArrayLike) -> Points:
    """The point at that share of each great circle, counted from its start."""
    distance_km, azimuth_deg = distance_and_azimuth(starts, ends)
    return destination(starts, azimuth_deg=azimuth_deg, distance_km=distance_km * np.asarray(share))


def unit_vectors(points: Points) -> Floats:
    """One row of x, y, z for each point."""
    latitude, longitude = np.radians(points.latitude), np.radians(points.longitude)
    ring = np.cos(latitude)
    vectors = np.empty((*ring.shape, 3))
    vectors[..., 0], vectors[..., 1] = ring * np.cos(longitude), ring * np.sin(longitude)
    vectors[..., 2] = np.sin(latitude)
    return vectors


def nearest_on_arcs(origin: Position, starts: Points, ends: Points) -> Position:
    """The point nearest to the origin on any of the short great-circle arcs."""
    target = unit_vectors(Points.of(origin))[0]
    first, last = unit_vectors(starts), unit_vectors(ends)
    pole = np.cross(first, last)
    length = np.linalg.norm(pole, axis=1, keepdims=True)
    pole /= np.maximum(length, 1e-300)
    # The foot of the perpendicular counts only where it falls between the arc's ends.
    between = (np.cross(pole, first) @ target > 0) & (np.cross(last, pole) @ target > 0)
    pole = pole[between & (length[:, 0] > 1e-12)]
    feet = target - (pole @ target)[:, None] * pole
    feet /= np.linalg.norm(feet, axis=1, keepdims=True)
    candidates = np.concatenate([first, last, feet])
    return Points.towards(
        candidates[[np.argmin(((candidates - target) ** 2).sum(axis=1))]]
    ).position(0)
