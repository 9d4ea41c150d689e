"""Where a station's ground wave or sky wave falls to the usable field, on evenly spread radials."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from compliance.radio.earth.chosen import Chosen
from compliance.radio.earth.geodesy import Points, destination
from compliance.radio.earth.territories import Territory
from compliance.radio.levels import Bools, Floats, strongest_first
from compliance.radio.waves.smooth_earth import LEAST_REACH_KM, SHORTEST_KM
from compliance.radio.waves.transmitters import NEGLIGIBLE, Indices, Singles, Transmitters
from compliance.radio.waves.usable_field_sum import usable_field_squared

_FOLLOWED = 4
"""So many of a site's strongest interferers are followed along the radials. The rest, being
weaker or farther, stay as they are at the site."""
_HALVINGS = 6
_FEW_RADIALS = 60
_CLOSE_NEPERS = 0.05
_TRIED_INWARDS = 24
SKY_STEPS_KM = np.geomspace(10, 4000, 56)
"""A sky-wave service is sought at these distances, each 11 % beyond the last."""


def boundary_points(sites: Points, radii_km: Floats) -> Points:
    """The test points at these radii: a row for each site, clockwise from north."""
    azimuth_deg = np.linspace(0, 360, radii_km.shape[1], endpoint=False)
    return destination(sites.at(np.s_[:, None]), azimuth_deg=azimuth_deg, distance_km=radii_km)


def service_radii_km(
    transmitters: Transmitters,
    wanted: Indices,
    *,
    radials: int,
    weights: Singles,
    minimum_power: Floats,
    at_sites: tuple[Singles, Singles],
) -> Floats:
    """How far each `wanted` transmitter serves: a row for each, with a column for each radial.

    `weights` and `minimum_power` are as in `Transmitters.at_sites`, and `at_sites` is its result.
    """
    powers, sea_share = at_sites
    followed = strongest_first(powers, _FOLLOWED)
    powers, weights, sea_share = (
        np.take_along_axis(a, followed, 1)[:, None] for a in (powers, weights, sea_share)
    )
    rest = minimum_power + np.maximum(
        at_sites[0].sum(axis=1, dtype=float) - powers.sum(axis=(1, 2), dtype=float), 0
    )
    sites, which = transmitters.sites.at(wanted), np.column_stack([followed, wanted])

    # The wanted transmitter comes last, and does not interfere.
    nothing = np.zeros((len(wanted), 1, 1), np.float32)
    shares, weights = (np.append(each, nothing, axis=2) for each in (sea_share, weights))

    def surplus(site: Indices, azimuth_deg: Floats, log_km: Floats, *, mixed: bool) -> Floats:
        """The wanted field's excess over the usable field, in nepers of power."""
        # Each radial may come with several distances, one block of columns after the other.
        azimuth_deg = np.tile(azimuth_deg, log_km.shape[1] // azimuth_deg.shape[-1])
        points = destination(
            sites.at(site[:, None]), azimuth_deg=azimuth_deg, distance_km=np.exp(log_km)
        )
        fields = transmitters.fields(which[site], points)
        gain_db = fields.spread_db * shares[site]
        least = (NEGLIGIBLE * rest[site, None, None]).astype(np.float32)
        if mixed:
            needed = np.broadcast_to(np.arange(which.shape[1]) == followed.shape[1], gain_db.shape)
            if transmitters.has_world_map:  # where the way to the site tells little of another
                needed = needed | (weights[site] * fields.ground(gain_db) > least)
            chosen = Chosen(needed)
            gain_db.put(chosen.flat, transmitters.traced_db(fields, chosen))
        ground = fields.ground(gain_db)
        # An estimate of `usable_field_squared` for the search: only the strongest vary along a
        # radial.
        sky = transmitters.with_sea_gain(fields, weights[site] * fields.sky, least)
        usable = rest[site, None] + (sky + weights[site] * ground).sum(axis=2)
        return np.asarray(np.log(np.maximum(ground[..., -1], 1e-30) / usable))

    # First as if all were land. Only the radials on which that fails are traced step by step.
    every, azimuth_deg = np.arange(len(wanted)), np.linspace(0, 360, radials, endpoint=False)
    near, far = (
        np.full((len(wanted), radials), math.log(km)) for km in (SHORTEST_KM, LEAST_REACH_KM)
    )
    log_km = _zero(partial(surplus, every, azimuth_deg, mixed=False), near, far)
    left = surplus(every, azimuth_deg, log_km, mixed=True)
    site, radial = np.nonzero((left > _CLOSE_NEPERS) | ((left < -_CLOSE_NEPERS) & (log_km > near)))
    if site.size:
        outwards, first = left[site, radial, None] > 0, log_km[site, radial, None]
        span = np.where(outwards, first, near[0, 0]), np.where(outwards, far[0, 0], first)
        log_km[site, radial] = _zero(
            partial(surplus, site, azimuth_deg[radial, None], mixed=True), *span
        )[:, 0]
    return np.asarray(np.exp(log_km))


def sky_wave_radii_km(
    transmitters: Transmitters,
    wanted: int,
    *,
    radials: int,
    weights: Singles,
    minimum_power: Floats,
    sea_share: Singles,
    within: Territory | None,
) -> Floats:
    """On each radial, the farthest point `within` the area at which one sky wave serves; else 0.

    `weights`, `minimum_power` and `sea_share` are as in `Transmitters.around`, for that one site.
    A sky wave can skip a stretch and serve beyond it, so each radial is tried along its length.
    """
    site, azimuth_deg = (
        transmitters.sites.at([wanted]),
        np.linspace(0, 360, radials, endpoint=False),
    )

    def is_served(azimuth_deg: Floats, distance_km: Floats) -> Bools:
        places = destination(site, azimuth_deg=azimuth_deg, distance_km=distance_km)
        served = within.contains(places) if within else np.ones(azimuth_deg.size, dtype=bool)
        for part in np.array_split(np.flatnonzero(served), served.sum() // 1000 + 1):
            if not part.size:
                continue
            points = places.at(part[None])
            own = transmitters.fields(np.array([[wanted]]), points)
            sky = transmitters.with_sea_gain(own, own.sky, np.array(1e-30, np.float32))
            nuisance = transmitters.around(
                points, distance_km[part][None], weights, sea_share, minimum_power
            )
            usable = usable_field_squared(minimum_power[:, None], nuisance, dtype=None)
            served[part] = (sky[..., 0] >= usable)[0]
        return served

    grid = (each.ravel() for each in np.meshgrid(azimuth_deg, SKY_STEPS_KM, indexing="ij"))
    near_km = (is_served(*grid).reshape(radials, -1) * SKY_STEPS_KM).max(axis=1)
    far_km = near_km * SKY_STEPS_KM[1] / SKY_STEPS_KM[0]
    found = np.flatnonzero(near_km)
    for _ in range(_HALVINGS if found.size else 0):
        middle_km = (near_km[found] + far_km[found]) / 2
        served = is_served(azimuth_deg[found], middle_km)
        near_km[found[served]], far_km[found[~served]] = middle_km[served], middle_km[~served]
    return np.asarray(near_km)


def _zero(falling: Callable[[Floats], Floats], near: Floats, far: Floats) -> Floats:
    """Where a falling function crosses zero, found by halving and then along a straight line."""
    at_near, at_far = np.zeros_like(near), np.full_like(far, -1e-9)
    # For a few radials a call costs more than its arithmetic. So the function is then asked at
    # once for all places at which the next three halvings may need it.
    halvings = 3 if near.size <= _FEW_RADIALS else 1
    shares = np.arange(1, 2**halvings)[:, None] / 2**halvings
    for _ in range(_HALVINGS // halvings):
        places = near[:, None] + (far - near)[:, None] * shares
        values = falling(places.reshape(len(near), -1)).reshape(places.shape)
        place = np.full_like(places[:, :1], len(shares) // 2, dtype=np.intp)
        for step in range(halvings - 1, -1, -1):
            middle, found = (np.take_along_axis(each, place, 1)[:, 0] for each in (places, values))
            served = found >= 0
            near, at_near = np.where(served, middle, near), np.where(served, found, at_near)
            far, at_far = np.where(served, far, middle), np.where(served, at_far, found)
            place += np.where(served, 1, -1)[:, None] * (2**step // 2)
    return np.asarray(near + (far - near) * at_near / (at_near - at_far))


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
