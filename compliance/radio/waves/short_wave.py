"""The modes of a short-wave path and their absorption, as Glinz 1954 has them.

Arrays have a row for each occasion and a column for each path.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M
from compliance.radio.earth import sun
from compliance.radio.earth.geodesy import Points, Position, destination, distance_and_azimuth
from compliance.radio.ionosphere.f_layer import Ionosphere
from compliance.radio.levels import Bools, Floats, dbuv_m
from compliance.radio.waves.hops import Ray, hop_km, reflect

RADIUS_KM = 6367.0
GROUND_LOSS_DB, FADING_LOSS_DB = 4, 4.6
DECILES = {90: (0.85, -8.0), 50: (1.0, 0.0), 10: (1.15, 5.0)}
"""By share of the time: the MUF over its median, and the fading in dB (Glinz 1954, section 6)."""
LOWEST_RAD = math.radians(1)
"""Glinz counts a mode that leaves at 2°24′, and none at 0°27′."""
LOWEST_KHZ, HIGHEST_KHZ = 1800, 35_000
F_MODES = 7
_USUAL_F_KM, _HIGHEST_F_KM = 300, 1000


def free_field_dbuv_m(ray: Ray, hops: Floats | int, ground_loss_db: float) -> Floats:
    """The free-space field of 1 kW on an antenna that gives 300 mV/m at 1 km (Table III)."""
    loss_db = ground_loss_db * (hops - 1) + FADING_LOSS_DB
    return dbuv_m(SHORT_VERTICAL_MV_M / ray.length_km) - loss_db


@dataclass(frozen=True, kw_only=True)
class Mode:
    name: str
    hops: int
    ray: Ray
    height_km: Floats
    muf_mhz: Floats
    exists: Bools
    free_field_dbuv_m: Floats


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

    def f_modes(self) -> Iterator[Mode]:
        """The MUF is the least over a mode's reflection points, by the secant law."""
        distance_km = self.bearings[0]
        last = self._fewest(_USUAL_F_KM) + F_MODES - 1
        for hops in range(int(self._fewest(_HIGHEST_F_KM).min()), int(last.max()) + 1):
            points = self._reflections(hops)
            fo_mhz, _, heights_km = self.ionosphere(points, self.occasions)
            local = reflect(distance_km, hops=hops, height_km=heights_km, radius_km=RADIUS_KM)
            height_km = heights_km.mean(axis=1)
            ray = reflect(distance_km, hops=hops, height_km=height_km, radius_km=RADIUS_KM)
            yield Mode(
                name=f"{hops}F",
                hops=hops,
                ray=ray,
                height_km=height_km,
                muf_mhz=(fo_mhz / np.cos(local.incidence_rad)).min(axis=1),
                exists=(ray.elevation_rad >= LOWEST_RAD) & (hops <= last),
                free_field_dbuv_m=free_field_dbuv_m(ray, hops, GROUND_LOSS_DB),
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
