"""The vertically polarised ground wave over a smooth, uniform earth (ITU-R P.368).

The theory is that of NTIA Report 99-368: a flat-earth attenuation function with a correction for
curvature nearby, and a residue series beyond. Both antennas stand on the ground.
"""

import math
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M, wavelength_m
from compliance.radio.levels import Floats, dbuv_m, decibels

Complexes = NDArray[np.complex128]

SHORTEST_KM, LONGEST_KM = 1.0, 10_000.0
LEAST_REACH_KM = 2000.0
"""At every frequency the wave is followed at least this far."""
FAINTEST_DBUV_M = -60.0
"""Of 1 kW. At that level, even 2,000 kW e.m.r.p. gives only −27 dBµV/m."""
SURFACE_REFRACTIVITY = 315
EFFECTIVE_RADIUS_KM = 6370 / (1 - 0.04665 * math.exp(0.005577 * SURFACE_REFRACTIVITY))
VACUUM_PERMITTIVITY_F_M = 8.854187817e-12

# A term of the series is dropped once it has decayed this many nepers more than the first.
# Where the series takes over from the flat earth, that needs fewer than _ROOTS terms.
_NEGLIGIBLE_NEPERS = 10
_ROOTS = 48
# Each curve is computed once, at even steps of the distance's logarithm.
_STEP = math.log(LEAST_REACH_KM / SHORTEST_KM) / 2047
_NODES = math.ceil(math.log(LONGEST_KM / SHORTEST_KM) / _STEP) + 1


class Ground(NamedTuple):
    conductivity_ms_m: float
    permittivity: float


SEA_WATER = Ground(conductivity_ms_m=5000, permittivity=70)
"""Of average salinity (ITU-R P.368)."""


@lru_cache(maxsize=4096)
def reach_km(frequency_khz: float) -> float:
    """The distance beyond which the ground wave is neglected.

    It is where 1 kW over sea water falls to `FAINTEST_DBUV_M`, but no less than `LEAST_REACH_KM`
    and no more than `LONGEST_KM`.
    """
    node = np.interp(-FAINTEST_DBUV_M, -curve(frequency_khz, SEA_WATER), np.arange(_NODES))
    return min(max(math.exp(node * _STEP), LEAST_REACH_KM), LONGEST_KM)


def read_off(
    curves: Floats, distance_km: Floats, which: NDArray[np.integer] | None = None
) -> Floats:
    """Interpolates a curve, or `which` of several laid end to end.

    It works in place, as fresh arrays cost more here than the arithmetic.
    """
    place: Floats = np.log(distance_km)
    place /= _STEP
    node = place.astype(np.intp)
    np.minimum(node, _NODES - 2, out=node)
    place -= node
    if which is not None:
        node += which * np.intp(_NODES)
    below = curves.take(node)
    place *= curves[1:].take(node) - below
    place += below
    return place


def nearest_node(distance_km: NDArray[np.floating], which: NDArray[np.intp]) -> NDArray[np.intp]:
    """Where to look in curves laid end to end, for an estimate good to a fraction of a decibel."""
    place = np.log(np.clip(distance_km, SHORTEST_KM, LONGEST_KM)) * (1 / _STEP) + 0.5
    nodes = place.astype(np.int32) + (which * _NODES).astype(np.int32)
    return np.asarray(nodes.astype(np.intp))


@cache
def node_distances_km() -> Floats:
    """The distances at which a `curve` gives the field."""
    return np.asarray(np.exp(np.arange(_NODES) * _STEP))


@lru_cache(maxsize=4096)
def curve(frequency_khz: float, ground: Ground) -> Floats:
    distance_km = node_distances_km()
    wavenumber_rad_km = 2000 * math.pi / wavelength_m(frequency_khz)
    scale = math.cbrt(wavenumber_rad_km * EFFECTIVE_RADIUS_KM / 2)
    loss = ground.conductivity_ms_m / (2e6 * math.pi * frequency_khz * VACUUM_PERMITTIVITY_F_M)
    permittivity = complex(ground.permittivity, -loss)
    q = -1j * scale * (permittivity - 1) ** 0.5 / permittivity
    x = scale * distance_km / EFFECTIVE_RADIUS_KM
    flat = distance_km < 80 / math.cbrt(frequency_khz / 1000)
    near_db = 2 * decibels(np.abs(_flat_earth(x[flat], q)))
    attenuation_db = np.concatenate([near_db, _residue_series_db(x[~flat], q)])
    return dbuv_m(SHORT_VERTICAL_MV_M / distance_km) + attenuation_db


def faddeeva(z: Complexes) -> Complexes:
    """w(z) = exp(−z²)·erfc(−jz) in the upper half plane (Weideman 1994, SIAM J. Numer. Anal. 31).

    scipy has it too, but takes longer to import than a whole check takes to run.
    """
    size, series = _weideman_series()
    below = size - 1j * z
    total = np.polyval(series, (size + 1j * z) / below)
    return np.asarray(2 * total / below**2 + 1 / (math.sqrt(math.pi) * below))


@cache
def _weideman_series(terms: int = 40) -> tuple[float, Floats]:
    size = math.sqrt(terms / math.sqrt(2))
    angle = np.pi * (np.arange(2 * terms) + 0.5) / (2 * terms)
    t = size * np.tan(angle / 2)
    weights = np.exp(-(t**2)) * (size**2 + t**2) / (2 * terms)
    return size, np.cos(np.outer(np.arange(terms, 0, -1), angle)) @ weights


def _flat_earth(x: Floats, q: complex) -> Complexes:
    """Sommerfeld's function of the numerical distance p, with two terms for curvature."""
    root_p = np.exp(0.25j * np.pi) * q * np.sqrt(x)
    p = root_p**2
    odd = 1j * math.sqrt(math.pi) * root_p
    flat = 1 - odd * faddeeva(-root_p)
    if abs(q) > 0.1:
        first = 1 - odd - (1 + 2 * p) * flat
        second = 1 - odd * (1 - p) - 2 * p + 5 * p**2 / 6 + (p**2 / 2 - 1) * flat
    else:  # Those differences cancel as q vanishes, so take their leading powers.
        first = odd * p + 8 * p**2 / 3 - 1.5 * odd * p**2
        second = -7 * p**3 / 15
    return np.asarray(flat + first / (4 * q**3) + second / (4 * q**6))


def _residue_series_db(x: Floats, q: complex) -> Floats:
    roots = _roots(q)
    weights, steps = 1 / (roots - q**2), roots - roots[0]
    total = np.full(x.shape, weights[0])
    # The distances rise, so each further term counts at the first few of them.
    counts = np.searchsorted(x, -_NEGLIGIBLE_NEPERS / steps[1:].imag)
    for count, step, weight in zip(counts.tolist(), steps[1:], weights[1:], strict=True):
        if count:
            total[:count] += np.exp(x[:count] * (-1j * step)) * weight
    return np.asarray(
        decibels(np.pi * x * np.abs(total) ** 2) + 20 / np.log(10) * x * roots[0].imag
    )


def _roots(q: complex) -> Complexes:
    """The roots of w′(t) = q·w(t), w being Airy's function of the third kind.

    For q = 0 they are the zeros of Ai′, turned by −60°. From there each obeys
    dt/dq = 1 / (t − q²), which Runge–Kutta steps follow to the wanted q.
    """
    t: Complexes = _airy_derivative_zeros() * np.exp(-1j * np.pi / 3)
    span = math.asinh(abs(q))
    stops = q / abs(q) * np.sinh(np.linspace(0, span, 6 + math.ceil(10 * span))) if q else [0]
    for start, stop in pairwise(map(complex, stops)):
        step = stop - start
        middle = (start + step / 2) ** 2
        a = step / (t - start**2)
        b = step / (t + a / 2 - middle)
        c = step / (t + b / 2 - middle)
        d = step / (t + c - (start + step) ** 2)
        t = t + (a + 2 * b + 2 * c + d) / 6
    return t


def _airy_derivative_zeros() -> Floats:
    """|a′ₛ|: the first three as tabulated, the rest by the expansion (DLMF 9.9.8 and 9.9.19)."""
    u = 3 * np.pi / 8 * (4 * np.arange(1, _ROOTS + 1) - 3)
    zeros: Floats = u ** (2 / 3) * (1 - 7 / 48 / u**2 + 35 / 288 / u**4)
    zeros[:3] = 1.0187929716, 3.2481975822, 4.8200992112
    return zeros
