"""Radiation patterns over perfect ground (Ebert 1970, section 3).

An antenna fed with 1 kW gives k·L mV/m at 1 km. L is its shape, a function of elevation and
azimuth in radians. The constant k follows from the power that L carries through the half space.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache

import numpy as np

from compliance.errors import InputError
from compliance.radio.levels import Floats

SPEED_OF_LIGHT_KM_S = 299_792.458
SHORT_VERTICAL_MV_M = 300.0
SHORT_VERTICAL_DBI = 10 * math.log10(3)
ISOTROPIC_MV_M = SHORT_VERTICAL_MV_M / math.sqrt(3)

Shape = Callable[[Floats, Floats], Floats]


@dataclass(frozen=True, kw_only=True)
class Pattern:
    shape: Shape
    k_mv_m: float
    omnidirectional: bool
    axis_deg: float = 0
    height_m: float | None = None
    """Of a dish above the ground, which sets its horizon."""

    def relative(self, elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
        """The relative field |L|. What rounding leaves in an exact null is set to zero."""
        value = np.abs(self.shape(*np.broadcast_arrays(elevation_rad, azimuth_rad)))
        return np.where(value * self.k_mv_m < 1e-9, 0.0, value)

    def field_mv_m(self, elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
        """The unattenuated field of 1 kW at 1 km (eq. 10)."""
        return self.k_mv_m * self.relative(elevation_rad, azimuth_rad)

    @cached_property
    def envelope_mv_m(self) -> Floats:
        """The strongest field in any azimuth, at each whole degree of elevation."""
        azimuths = np.radians(self.axis_deg + np.arange(1 if self.omnidirectional else 360))
        return np.asarray(self.field_mv_m(np.radians(np.arange(91)), azimuths[:, None]).max(axis=0))

    @property
    def peak_mv_m(self) -> float:
        return float(self.envelope_mv_m.max())

    def turned(self, clockwise_deg: float | Floats) -> "Pattern":
        def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
            return self.shape(elevation_rad, azimuth_rad - np.radians(clockwise_deg))

        return replace(
            self, shape=shape, axis_deg=self.axis_deg + float(np.ravel(clockwise_deg)[0])
        )

    def floored(self, depth_db: float) -> "Pattern":
        """The pattern with every null filled up to this far below the peak."""
        least = self.peak_mv_m / self.k_mv_m * 10 ** (-depth_db / 20)

        def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
            return np.asarray(np.maximum(np.abs(self.shape(elevation_rad, azimuth_rad)), least))

        return replace(self, shape=shape)

    def filled_below_lobes(self, depth_db: float) -> "Pattern":
        """With no elevation more than this far below the strongest one of the same azimuth."""
        azimuths = np.radians(self.axis_deg + np.arange(1 if self.omnidirectional else 360))
        lobes = self.relative(np.radians(np.arange(0, 91, 2)), azimuths[:, None]).max(axis=1)
        least = lobes * 10 ** (-depth_db / 20)

        def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
            floor = np.interp(azimuth_rad, azimuths, least, period=2 * np.pi)
            return np.asarray(np.maximum(np.abs(self.shape(elevation_rad, azimuth_rad)), floor))

        return replace(self, shape=shape)

    def spread_upwards(self) -> "Pattern":
        """With each null filled as it is above a row of towers.

        At an elevation, such an array radiates as it does along the ground in an azimuth that is at
        most as many degrees away.
        """

        def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
            turns = (azimuth_rad + share * elevation_rad for share in np.linspace(-1, 1, 13))
            return np.asarray(np.max([self.relative(elevation_rad, t) for t in turns], axis=0))

        return replace(self, shape=shape)

    def with_horizon(self) -> "Pattern":
        """With at least the radiation of a short vertical that is as strong as its peak."""
        peak = self.peak_mv_m / self.k_mv_m

        def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
            own = np.abs(self.shape(elevation_rad, azimuth_rad))
            return np.asarray(np.maximum(own, peak * np.cos(elevation_rad)))

        return replace(self, shape=shape)

    def cut_above(self, elevation_deg: float) -> "Pattern":
        """With no field at all above that elevation."""

        def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
            below = elevation_rad <= math.radians(elevation_deg) + 1e-9
            return np.asarray(self.shape(elevation_rad, azimuth_rad) * below)

        return replace(self, shape=shape)

    def reaching(self, peak_mv_m: float) -> "Pattern":
        """The pattern, raised if need be so that it gives a stated maximum radiation.

        A mast so tall that its main lobe has left the ground cannot be scaled to a figure that
        holds at the horizon. It is given a short vertical's radiation besides its own.
        """
        horizon, peak = float(self.envelope_mv_m[0]), self.peak_mv_m
        if not self.omnidirectional or horizon >= peak:
            return replace(self, k_mv_m=self.k_mv_m * max(peak_mv_m / peak, 1))
        if horizon >= peak_mv_m:
            return self

        def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
            stated = peak_mv_m / self.k_mv_m * np.cos(elevation_rad)
            return np.maximum(self.relative(elevation_rad, azimuth_rad), stated)

        return replace(self, shape=shape)


def weakest(patterns: Sequence[Pattern], powers_kw: Sequence[float]) -> Pattern:
    """In each direction, the least that any of them radiates with its own power."""

    def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
        fields = [
            pattern.field_mv_m(elevation_rad, azimuth_rad) * math.sqrt(power_kw)
            for pattern, power_kw in zip(patterns, powers_kw, strict=True)
        ]
        return np.asarray(np.min(fields, axis=0))

    return Pattern(shape=shape, k_mv_m=1, omnidirectional=all(p.omnidirectional for p in patterns))


def wavelength_m(frequency_khz: float) -> float:
    return SPEED_OF_LIGHT_KM_S / frequency_khz


@cache
def short_vertical() -> Pattern:
    """The reference antenna of Table II, with L = cos Δ."""

    def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
        return np.cos(elevation_rad)

    return integrated(shape, size_wavelengths=1, omnidirectional=True)


def uniform(k_mv_m: float) -> Pattern:
    """The same field in every direction: no real antenna, but a bound on one."""

    def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
        return np.ones_like(elevation_rad)

    return Pattern(shape=shape, k_mv_m=k_mv_m, omnidirectional=True)


@lru_cache(maxsize=4096)
def vertical(height_wavelengths: float) -> Pattern:
    """A thin mast with a sinusoidal current (eq. 21)."""

    def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
        return wire(2 * np.pi * height_wavelengths, np.sin(elevation_rad))

    return integrated(shape, size_wavelengths=height_wavelengths, omnidirectional=True)


@lru_cache(maxsize=256)
def dipole_array(
    *, dipoles_per_row: int, height_wavelengths: float, dipole_wavelengths: float = 0.5
) -> Pattern:
    """n rows of n horizontal dipoles that point north, in phase, one length apart (eq. 23).

    The paper's dipoles are half a wavelength long. Other lengths describe the same structure on
    another frequency.
    """

    def row(cosine: Floats) -> Floats:
        # sin(n·x) / sin(x) as a sum of cosines, which is its own limit where that is 0/0.
        total = np.full(cosine.shape, float(dipoles_per_row % 2))
        for order in range(dipoles_per_row - 1, 0, -2):
            total += 2 * np.cos(np.pi * dipole_wavelengths * order * cosine)
        return total

    def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
        level = np.cos(elevation_rad)
        along, across = level * np.cos(azimuth_rad), level * np.sin(azimuth_rad)  # M and N
        image: Floats = np.sin(2 * np.pi * height_wavelengths * np.sin(elevation_rad))
        return row(along) * row(across) * wire(np.pi * dipole_wavelengths, along) * image

    size = height_wavelengths + dipoles_per_row * dipole_wavelengths
    return integrated(shape, size_wavelengths=size, omnidirectional=False)


def wire(half_length_rad: float, cosine: Floats) -> Floats:
    """(cos(G·c) − cos G) / √(1 − c²), in a form that is exact for short wires and at c = ±1."""
    ahead, behind = 1 + cosine, 1 - cosine
    lobes = np.sin(half_length_rad / 2 * ahead) * np.sin(half_length_rad / 2 * behind)
    return np.asarray(2 * lobes / np.sqrt(np.maximum(ahead * behind, 1e-12)))


def integrated(shape: Shape, *, size_wavelengths: float, omnidirectional: bool) -> Pattern:
    """With k from the radiation resistance (eqs. 10a and 22, the latter averaged over azimuth)."""
    count = min(32 + 8 * math.ceil(size_wavelengths), 1024)  # several nodes to each lobe
    nodes, weights = _gauss_legendre(count)
    elevation = (nodes + 1) * np.pi / 4
    azimuth = np.arange(1 if omnidirectional else 2 * count) * (np.pi / count)
    mean_square = (shape(*np.broadcast_arrays(elevation, azimuth[:, None])) ** 2).mean(axis=0)
    resistance_ohm = 60 * np.pi / 4 * float(weights @ (mean_square * np.cos(elevation)))
    if not resistance_ohm > 1e-24:
        raise InputError("The antenna's parts cancel in every direction. Check their phases.")
    k_mv_m = 60 * math.sqrt(1000 / resistance_ohm)
    return Pattern(shape=shape, k_mv_m=k_mv_m, omnidirectional=omnidirectional)


@cache
def _gauss_legendre(count: int) -> tuple[Floats, Floats]:
    return np.polynomial.legendre.leggauss(count)
