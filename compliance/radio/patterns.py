"""Radiation patterns over perfect ground (Ebert 1970, section 3).

An antenna fed with 1 kW gives k·L mV/m at 1 km. L is its shape, a function of elevation and
azimuth in radians. The constant k follows from the power that L carries through the half space.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache

import numpy as np

from compliance.radio.levels import Floats

SPEED_OF_LIGHT_KM_S = 299_792.458
SHORT_VERTICAL_MV_M = 300.0

Shape = Callable[[Floats, Floats], Floats]


@dataclass(frozen=True, kw_only=True)
class Pattern:
    shape: Shape
    k_mv_m: float
    omnidirectional: bool

    def relative(self, elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
        """|L|. What rounding leaves in an exact null is set to zero."""
        value = np.abs(self.shape(*np.broadcast_arrays(elevation_rad, azimuth_rad)))
        return np.where(value * self.k_mv_m < 1e-9, 0.0, value)

    def field_mv_m(self, elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
        """The unattenuated field of 1 kW at 1 km (eq. 10)."""
        return self.k_mv_m * self.relative(elevation_rad, azimuth_rad)

    @cached_property
    def envelope_mv_m(self) -> Floats:
        """The strongest field in any azimuth, at each whole degree of elevation."""
        azimuths = np.radians(np.arange(1 if self.omnidirectional else 360))
        return np.asarray(self.field_mv_m(np.radians(np.arange(91)), azimuths[:, None]).max(axis=0))

    def reaching(self, peak_mv_m: float) -> "Pattern":
        """The pattern, raised if need be so that it gives a stated maximum radiation.

        A mast so tall that its main lobe has left the ground cannot be scaled to a figure that
        holds at the horizon. It is given a short vertical's radiation besides its own.
        """
        horizon, peak = float(self.envelope_mv_m[0]), float(self.envelope_mv_m.max())
        if not self.omnidirectional or horizon >= peak:
            return replace(self, k_mv_m=self.k_mv_m * max(peak_mv_m / peak, 1))
        if horizon >= peak_mv_m:
            return self

        def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
            stated = peak_mv_m / self.k_mv_m * np.cos(elevation_rad)
            return np.maximum(self.relative(elevation_rad, azimuth_rad), stated)

        return replace(self, shape=shape)


def wavelength_m(frequency_khz: float) -> float:
    return SPEED_OF_LIGHT_KM_S / frequency_khz


@cache
def short_vertical() -> Pattern:
    """The reference antenna of Table II, with L = cos Δ."""

    def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
        return np.cos(elevation_rad)

    return Pattern(shape=shape, k_mv_m=_constant(shape, 1, True), omnidirectional=True)


def uniform(k_mv_m: float) -> Pattern:
    """The same field in every direction: no real antenna, but a bound on one."""

    def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
        return np.ones_like(elevation_rad)

    return Pattern(shape=shape, k_mv_m=k_mv_m, omnidirectional=True)


@lru_cache(maxsize=4096)
def vertical(height_wavelengths: float) -> Pattern:
    """A thin mast with a sinusoidal current (eq. 21)."""

    def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
        return _wire(2 * np.pi * height_wavelengths, np.sin(elevation_rad))

    k_mv_m = _constant(shape, height_wavelengths, True)
    return Pattern(shape=shape, k_mv_m=k_mv_m, omnidirectional=True)


def dipole_array(
    *,
    dipoles_per_row: int,
    height_wavelengths: float,
    axis_azimuth_deg: float,
    dipole_wavelengths: float = 0.5,
) -> Pattern:
    """n rows of n horizontal dipoles, all in phase, one dipole's length apart (eq. 23).

    The paper's dipoles are half a wavelength long. Other lengths describe the same structure on
    another frequency.
    """
    size = (dipoles_per_row, height_wavelengths, dipole_wavelengths)
    shape = _array_shape(*size, math.radians(axis_azimuth_deg))
    return Pattern(shape=shape, k_mv_m=_array_constant(*size), omnidirectional=False)


def _array_shape(count: int, height: float, length: float, axis_rad: float) -> Shape:
    def row(cosine: Floats) -> Floats:
        # sin(n·x) / sin(x) as a sum of cosines, which is its own limit where that is 0/0.
        orders = np.arange(1 - count, count, 2)
        return np.asarray(np.cos(np.pi * length * cosine[..., None] * orders).sum(axis=-1))

    def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
        along = np.cos(elevation_rad) * np.cos(azimuth_rad - axis_rad)  # M
        across = np.cos(elevation_rad) * np.sin(azimuth_rad - axis_rad)  # N
        image: Floats = np.sin(2 * np.pi * height * np.sin(elevation_rad))
        return row(along) * row(across) * _wire(np.pi * length, along) * image

    return shape


@lru_cache(maxsize=256)
def _array_constant(count: int, height: float, length: float) -> float:
    return _constant(_array_shape(count, height, length, 0), height + count * length, False)


def _wire(half_length_rad: float, cosine: Floats) -> Floats:
    """(cos(G·c) − cos G) / √(1 − c²), in a form that is exact for short wires and at c = ±1."""
    half = half_length_rad / 2
    lobes = np.sinc(half * (1 + cosine) / np.pi) * np.sinc(half * (1 - cosine) / np.pi)
    return np.asarray(2 * half**2 * lobes * np.sqrt(np.maximum(1 - cosine**2, 0)))


def _constant(shape: Shape, size_wavelengths: float, omnidirectional: bool) -> float:
    """k from the radiation resistance (eqs. 10a and 22, the latter averaged over azimuth)."""
    count = min(32 + 8 * math.ceil(size_wavelengths), 1024)  # several nodes to each lobe
    nodes, weights = _gauss_legendre(count)
    elevation = (nodes + 1) * np.pi / 4
    azimuth = np.linspace(0, 2 * np.pi, 1 if omnidirectional else 2 * count, endpoint=False)
    mean_square = (shape(*np.meshgrid(elevation, azimuth)) ** 2).mean(axis=0)
    resistance_ohm = 60 * np.pi / 4 * float(weights @ (mean_square * np.cos(elevation)))
    return 60 * math.sqrt(1000 / resistance_ohm)


@cache
def _gauss_legendre(count: int) -> tuple[Floats, Floats]:
    return np.polynomial.legendre.leggauss(count)
