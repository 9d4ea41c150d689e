"""Where a station's ground wave falls to the usable field, on evenly spread radials."""

import math

import numpy as np

from compliance.radio.crowd import Crowd, Indices, Singles
from compliance.radio.geodesy import Points, destination
from compliance.radio.levels import Floats
from compliance.radio.smooth_earth import LONGEST_KM, SHORTEST_KM
from compliance.radio.territories import Territory

_FOLLOWED = 4
"""So many of a site's strongest interferers are followed along the radials. The rest, being
weaker or farther, stay as they are at the site."""
_HALVINGS = 7
_TRIED_INWARDS = 24


def boundary_points(sites: Points, radii_km: Floats) -> Points:
    """A row for each site, starting to the north."""
    azimuth_deg = np.linspace(0, 360, radii_km.shape[1], endpoint=False)
    return destination(sites.at(np.s_[:, None]), azimuth_deg=azimuth_deg, distance_km=radii_km)


def service_radii_km(
    crowd: Crowd,
    wanted: Indices,
    *,
    radials: int,
    weights: Singles,
    floor: Floats,
    at_sites: tuple[Singles, Singles],
) -> Floats:
    """For the `wanted` members of the crowd. The other arguments are as in `Crowd.at_sites`."""
    powers, sea_share = at_sites
    followed = np.argsort(powers, axis=1)[:, -_FOLLOWED:]
    powers, weights, sea_share = (
        np.take_along_axis(a, followed, 1)[:, None] for a in (powers, weights, sea_share)
    )
    rest = floor + np.maximum(
        at_sites[0].sum(axis=1, dtype=float) - powers.sum(axis=(1, 2), dtype=float), 0
    )
    sites, which = crowd.sites.at(wanted), np.column_stack([followed, wanted])

    def surplus(log_km: Floats) -> Floats:
        fields = crowd.fields(which, boundary_points(sites, np.exp(log_km)))
        gain_db = fields.spread_db * np.append(
            sea_share, np.ones((len(wanted), 1, 1), np.float32), axis=2
        )
        usable = rest[:, None] + (weights * (fields.sky + fields.ground(gain_db))[..., :-1]).sum(
            axis=2
        )
        # A wanted wave that is far too weak even over sea need not be traced.
        needed = np.zeros(gain_db.shape, dtype=bool)
        needed[..., -1] = fields.ground(gain_db)[..., -1] > usable / 10
        own = fields.ground(crowd.traced_db(fields, needed))[..., -1]
        return np.asarray(np.log(np.maximum(own, 1e-30) / usable))

    near, far = (np.full((len(wanted), radials), math.log(km)) for km in (SHORTEST_KM, LONGEST_KM))
    near_surplus, far_surplus = np.zeros_like(near), np.full_like(far, -1e-9)
    for _ in range(_HALVINGS):
        middle = (near + far) / 2
        served = (found := surplus(middle)) >= 0
        near, near_surplus = np.where(served, middle, near), np.where(served, found, near_surplus)
        far, far_surplus = np.where(served, far, middle), np.where(served, far_surplus, found)
    return np.asarray(np.exp(near + (far - near) * near_surplus / (near_surplus - far_surplus)))


def kept_within(area: Territory, sites: Points, radii_km: Floats) -> Floats:
    """Each radial drawn back to its last point in the area. If none has one, all are kept."""
    ends = boundary_points(sites, radii_km)
    outside = ~area.contains(Points(ends.latitude.ravel(), ends.longitude.ravel())).reshape(
        radii_km.shape
    )
    site, radial = np.nonzero(outside)
    origins, azimuth_deg = sites.at(site[:, None]), radial[:, None] * 360 / radii_km.shape[1]
    inner_km, step_km = np.zeros(site.size), radii_km[outside]
    for _ in range(2 if site.size else 0):
        step_km = step_km / _TRIED_INWARDS
        tried_km = inner_km[:, None] + step_km[:, None] * np.arange(1, _TRIED_INWARDS)
        tried = destination(origins, azimuth_deg=azimuth_deg, distance_km=tried_km)
        inside = area.contains(Points(tried.latitude.ravel(), tried.longitude.ravel()))
        inner_km = np.maximum(inner_km, (tried_km * inside.reshape(tried_km.shape)).max(axis=1))
    kept_km = radii_km.copy()
    kept_km[outside] = inner_km
    return np.where(kept_km.any(axis=1, keepdims=True), kept_km, radii_km)
