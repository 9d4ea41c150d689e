"""The modes of a short-wave path (Glinz 1954), and what the ionosphere takes from each.

Arrays have a row for each occasion and a column for each path.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M
from compliance.radio.earth import sun
from compliance.radio.earth.geodesy import Points, Position, destination, distance_and_azimuth
from compliance.radio.levels import Bools, Floats, dbuv_m
from compliance.radio.waves.hops import Ray, hop_km, reflect, secant
from compliance.radio.waves.ionosphere import Ionosphere

RADIUS_KM = 6367.0
GROUND_LOSS_DB, FADING_LOSS_DB = 4, 4.6
DECILES = {90: (0.85, -8.0), 50: (1.0, 0.0), 10: (1.15, 5.0)}
"""By share of the time: the MUF over its median, and the fading in dB (Glinz 1954, section 6)."""
LOWEST_RAD = math.radians(1)
"""Glinz counts a mode that leaves at 2°24′, and none at 0°27′."""
LOWEST_KHZ, HIGHEST_KHZ = 1800, 35_000
VERIFIED_KM = 7000
"""The measurements reach this far."""
F_MODES, E_MODES = 7, 3
E_HEIGHT_KM, ABSORBING_KM, GYRO_MHZ = 110, 100, 1.2
_USUAL_F_KM, _HIGHEST_F_KM, _SCREENING = 300, 1000, 1.05


class Fitted(NamedTuple):
    """The only constants that are fitted to measurements."""

    absorption_factor: float
    above_muf_db: float
    excess_loss_db: float


FITTED = Fitted(0.56, 37.0, 8.0)
"""Least squares on the CCIR's data bank D1. tests/benchmarks/short_wave.py repeats the fit."""


@dataclass(frozen=True, kw_only=True)
class Mode:
    layer: str
    hops: int
    ray: Ray
    height_km: Floats
    muf_mhz: Floats
    exists: Bools
    screened_below_mhz: Floats
    absorbing: Floats
    """The sum of the absorption index times the secant, over the hops."""

    @property
    def name(self) -> str:
        return f"{self.hops}{self.layer}"

    @cached_property
    def free_field_dbuv_m(self) -> Floats:
        """The free-space field of 1 kW on an antenna that gives 300 mV/m at 1 km (Table III)."""
        loss_db = GROUND_LOSS_DB * (self.hops - 1) + FADING_LOSS_DB
        return dbuv_m(SHORT_VERTICAL_MV_M / self.ray.length_km) - loss_db

    def arrives(self, frequency_mhz: float) -> Bools:
        return self.exists & (frequency_mhz >= self.screened_below_mhz)

    def absorption_db(self, frequency_mhz: float, fitted: Fitted = FITTED) -> Floats:
        """The ionosphere's absorption, by Lucas and Haydon 1966."""
        per_unit_db = 677.2 / ((frequency_mhz + GYRO_MHZ) ** 1.98 + 10.2)
        return np.asarray(fitted.absorption_factor * per_unit_db * self.absorbing)

    def above_muf_db(
        self, frequency_mhz: float, percent: int = 50, fitted: Fitted = FITTED
    ) -> Floats:
        """The loss above the MUF, in the form that ITU-R P.533 gives it."""
        over = np.maximum(frequency_mhz / (self.muf_mhz * DECILES[percent][0]) - 1, 0)
        return np.asarray(fitted.above_muf_db * np.sqrt(over))

    def field_dbuv_m(
        self, frequency_mhz: float, percent: int = 50, fitted: Fitted = FITTED
    ) -> Floats:
        """The free field less all losses; no field where the mode does not arrive."""
        loss_db = (
            self.absorption_db(frequency_mhz, fitted)
            + self.above_muf_db(frequency_mhz, percent, fitted)
            + fitted.excess_loss_db
        )
        level = self.free_field_dbuv_m - loss_db + DECILES[percent][1]
        return np.where(self.arrives(frequency_mhz), level, -np.inf)


@dataclass(frozen=True)
class Circuits:
    start: Position
    ends: Points
    occasions: Sequence[sun.Occasion]
    ionosphere: Ionosphere

    @cached_property
    def bearings(self) -> tuple[Floats, Floats]:
        """Distance and azimuth."""
        return distance_and_azimuth(self.start, self.ends, radius_km=RADIUS_KM)

    @cached_property
    def _sun(self) -> Floats:
        return sun.overhead(self.occasions)

    @cached_property
    def _sunspots(self) -> Floats:
        return sun.columns(self.occasions)[2][:, None, None]

    def _along(self, shares: Floats) -> Points:
        """A row of points for each share of the way."""
        distance_km, azimuth_deg = self.bearings
        return destination(
            self.start,
            azimuth_deg=azimuth_deg,
            distance_km=shares[:, None] * distance_km,
            radius_km=RADIUS_KM,
        )

    def _reflections(self, hops: int) -> Points:
        return self._along((np.arange(hops) + 0.5) / hops)

    def _fewest(self, height_km: Floats | float) -> Floats:
        longest_km = hop_km(np.array(LOWEST_RAD), height_km, RADIUS_KM)
        return np.maximum(np.ceil(self.bearings[0] / longest_km), 1)

    def _sunlight(self, points: Points) -> tuple[Floats, Floats]:
        """The absorption index (Lucas and Haydon 1966), and foE in MHz (Davies 1965)."""
        cosine = sun.zenith_cosine(self._sun, points)
        lit = np.maximum(np.cos(0.881 * np.arccos(cosine)), 0) ** 1.3
        index = np.maximum((1 + 0.0037 * self._sunspots) * lit, 0.1)
        foe_mhz = 0.9 * ((180 + 1.44 * self._sunspots) * np.maximum(cosine, 0)) ** 0.25
        return index, np.maximum(foe_mhz, 0.5)

    def f_modes(self) -> Iterator[Mode]:
        """The MUF is the least over a mode's reflection points, by the secant law."""
        distance_km = self.bearings[0]
        last = self._fewest(_USUAL_F_KM) + F_MODES - 1
        for hops in range(int(self._fewest(_HIGHEST_F_KM).min()), int(last.max()) + 1):
            points = self._reflections(hops)
            fo_mhz, heights_km = self.ionosphere(points, self.occasions)
            local = reflect(distance_km, hops=hops, height_km=heights_km, radius_km=RADIUS_KM)
            height_km = heights_km.mean(axis=1)
            ray = reflect(distance_km, hops=hops, height_km=height_km, radius_km=RADIUS_KM)
            index, foe_mhz = self._sunlight(points)
            yield Mode(
                layer="F",
                hops=hops,
                ray=ray,
                height_km=height_km,
                muf_mhz=(fo_mhz / np.cos(local.incidence_rad)).min(axis=1),
                exists=(ray.elevation_rad >= LOWEST_RAD) & (hops <= last),
                screened_below_mhz=_SCREENING
                * foe_mhz.max(axis=1)
                * secant(ray.elevation_rad, E_HEIGHT_KM, RADIUS_KM),
                absorbing=index.sum(axis=1) * secant(ray.elevation_rad, ABSORBING_KM, RADIUS_KM),
            )

    def e_modes(self) -> Iterator[Mode]:
        fewest = self._fewest(E_HEIGHT_KM)
        height_km = np.full((len(self.occasions), fewest.size), float(E_HEIGHT_KM))
        for hops in range(int(fewest.min()), int(fewest.max()) + E_MODES):
            ray = reflect(self.bearings[0], hops=hops, height_km=height_km, radius_km=RADIUS_KM)
            index, foe_mhz = self._sunlight(self._reflections(hops))
            yield Mode(
                layer="E",
                hops=hops,
                ray=ray,
                height_km=height_km,
                muf_mhz=foe_mhz.min(axis=1) / np.cos(ray.incidence_rad),
                exists=(ray.elevation_rad >= LOWEST_RAD) & (hops < fewest + E_MODES),
                screened_below_mhz=np.zeros_like(height_km),
                absorbing=index.sum(axis=1) * secant(ray.elevation_rad, ABSORBING_KM, RADIUS_KM),
            )

    def modes(self) -> Iterator[Mode]:
        return (
            mode for kind in (self.e_modes, self.f_modes) for mode in kind() if mode.exists.any()
        )

    def absorption_index(self) -> Floats:
        """Ad = Kd·J·Q of Table XI, with K = 0.142 + 0.858 cos χ as in NBS Circular 462."""
        points = self._along((np.arange(50) + 0.5) / 50)
        k = np.maximum(0.142 + 0.858 * sun.zenith_cosine(self._sun, points), 0)
        month = sun.columns(self.occasions)[0][:, None, None]
        northern = np.where(points.latitude >= 0, month, (month + 5) % 12 + 1).astype(np.intp)
        seasonal = np.array([1.3, 1.3, 1.15, 1.15, 1, 1, 1, 1, 1.15, 1.15, 1.3, 1.3])[northern - 1]
        index = k * seasonal * (1 + 0.005 * self._sunspots)
        return np.asarray(index.mean(axis=1) * self.bearings[0] / 1000)


def glinz_absorption_db(index: float, frequency_mhz: float) -> float:
    """Follows Table XII from 10 to 35 MHz. Below that the table has less."""
    return float(505 * index / frequency_mhz**1.92)
