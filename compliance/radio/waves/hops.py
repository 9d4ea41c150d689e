"""The geometry of a ray that a layer of the ionosphere reflects like a mirror."""

from typing import NamedTuple

import numpy as np

from compliance.radio.levels import Floats


class Ray(NamedTuple):
    incidence_rad: Floats
    """The angle from the vertical at the layer, Φ."""
    elevation_rad: Floats
    """The angle above the horizon at either end, Δ. Negative where the earth is in the way."""
    length_km: Floats
    """The whole slant path, D′."""


def reflect(
    distance_km: Floats, *, hops: Floats | int, height_km: Floats | float, radius_km: float
) -> Ray:
    """A path of equal hops (Ebert 1970, eqs. 1, 2 and 4 to 7)."""
    half_hop_rad = distance_km / radius_km / (2 * hops)
    across = np.sin(half_hop_rad)
    up = 1 + height_km / radius_km - np.cos(half_hop_rad)
    incidence_rad = np.arctan2(across, up)
    return Ray(
        incidence_rad=incidence_rad,
        elevation_rad=np.pi / 2 - incidence_rad - half_hop_rad,
        length_km=2 * hops * radius_km * np.hypot(across, up),
    )


def single_hop_rise(distance_km: Floats, height_km: Floats | float, radius_km: float) -> Floats:
    """The sine of one hop's elevation; 0 where the earth is in the way."""
    half_hop_rad, layer = distance_km / (2 * radius_km), 1 + height_km / radius_km
    up, along = layer * np.cos(half_hop_rad) - 1, layer * np.sin(half_hop_rad)
    return np.asarray(np.maximum(up, 0) / np.sqrt(up * up + along * along))


def secant(elevation_rad: Floats, height_km: Floats | float, radius_km: float) -> Floats:
    """sec Φ where a ray that leaves at this angle passes a height."""
    sine = np.cos(elevation_rad) / (1 + height_km / radius_km)
    return np.asarray(1 / np.sqrt(1 - sine * sine))


def hop_km(elevation_rad: Floats, height_km: Floats | float, radius_km: float) -> Floats:
    """The ground that one hop covers."""
    incidence_rad = np.arcsin(np.cos(elevation_rad) / (1 + height_km / radius_km))
    return np.asarray(2 * radius_km * (np.pi / 2 - elevation_rad - incidence_rad))
