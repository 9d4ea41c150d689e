"""The modes of a short-wave path and their losses, after ITU-R P.533-12.

Arrays have an axis for the modes, one for the occasions and one for the paths. Where P.533 has a
step in time, this has a ramp, so that a search for the worst moment can close in on it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial.polynomial import polyval

from compliance.radio.earth import magnetism, sun
from compliance.radio.earth.geodesy import Points, Position, destination, distance_and_azimuth
from compliance.radio.ionosphere import f_layer, lower_layers
from compliance.radio.ionosphere.f_layer import Ionosphere, Layer
from compliance.radio.levels import Bools, Floats, decibels
from compliance.radio.waves.hops import Ray, hop_km, reflect, secant
from compliance.radio.waves.short_wave import DECILES, RADIUS_KM, free_field_dbuv_m

EXCESS_LOSS_DB = 5.0
"""The one constant that is fitted to measurements. tests/benchmarks/short_wave.py fits it."""
VERIFIED_KM = 7000
"""The measurements reach this far."""
LOWEST_DEG = 2.5
"""A mode fades in over the next degree. P.533 counts it from 3°."""
_GROUND_LOSS_DB = 2
_E_MODES, _F_MODES = 3, 6
_IS_E = (np.arange(_E_MODES + _F_MODES) < _E_MODES)[:, None, None]
_ABSORBING_KM, _E_HEIGHT_KM, _USUAL_F_KM = 90, 110, 300
_LONGEST_E_HOP_KM, _LONGEST_F_HOP_KM, _LONG_HOP_KM = 2000, 4000, 2500
_E_REACH_KM = 4000
"""On a longer path the E layer neither carries nor screens."""
_SHARES = np.linspace(0, 1, 13)
"""Where along a path the lower ionosphere is computed. It is interpolated in between."""


@dataclass(frozen=True, kw_only=True)
class Modes:
    hops: Floats
    ray: Ray
    height_km: Floats
    muf_mhz: Floats
    exists: Bools
    e_secant: Floats
    foe_mhz: Floats
    """Where the mode is absorbed."""
    screening_mhz: Floats
    absorbing: Floats
    """The absorption term of eq. 20, summed over the hops, times the secant."""
    gyro_mhz: Floats
    auroral_db: Floats

    def name(self, mode: int) -> str:
        """On the first path."""
        return f"{self.hops[mode, 0, 0]:.0f}{'E' if mode < _E_MODES else 'F'}"

    @cached_property
    def free_field_dbuv_m(self) -> Floats:
        return free_field_dbuv_m(self.ray, self.hops, _GROUND_LOSS_DB)

    def passing(self, frequency_mhz: float) -> Floats:
        """The share of a mode's power that clears the horizon and the E layer (eq. 11)."""
        risen = np.clip(np.degrees(self.ray.elevation_rad) - LOWEST_DEG, 0, 1)
        unscreened = np.clip(10 * (frequency_mhz / self.screening_mhz - 0.95), 0, 1)
        return np.asarray(self.exists * risen * unscreened)

    def absorption_db(self, frequency_mhz: float) -> Floats:
        """Eq. 20, with the auroral loss."""
        factor = lower_layers.penetration(frequency_mhz / (self.e_secant * self.foe_mhz))
        return self.absorbing * factor / (frequency_mhz + self.gyro_mhz) ** 2 + self.auroral_db

    def above_muf_db(self, frequency_mhz: float, percent: int = 50) -> Floats:
        """P.533's loss for short paths. Its first 5 dB set in from the MUF's lower decile."""
        over = frequency_mhz / (self.muf_mhz * DECILES[percent][0]) - 1
        onset_db = 5 * np.clip(1 + over / (1 - DECILES[90][0]), 0, 1)
        loss_db = onset_db + np.where(_IS_E, 46, 36) * np.sqrt(np.maximum(over, 0))
        return np.asarray(np.minimum(loss_db, np.where(_IS_E, 58, 60)))

    def field_dbuv_m(self, frequency_mhz: float, percent: int = 50) -> Floats:
        """The free field less all losses; no field where a mode does not arrive."""
        loss_db = self.absorption_db(frequency_mhz) + self.above_muf_db(frequency_mhz, percent)
        added_db = decibels(self.passing(frequency_mhz)) + (DECILES[percent][1] - EXCESS_LOSS_DB)
        return self.free_field_dbuv_m - loss_db + added_db


class Routes:
    """What stays the same at all times on the paths from one place."""

    def __init__(self, start: Position, ends: Points, *, highest_km: float = 500) -> None:
        self.distance_km, azimuth_deg = distance_and_azimuth(start, ends, radius_km=RADIUS_KM)
        distance_km = np.maximum(self.distance_km, 1e-3)

        def along(shares: Floats) -> Points:
            way_km = shares * distance_km
            return destination(
                start, azimuth_deg=azimuth_deg, distance_km=way_km, radius_km=RADIUS_KM
            )

        reach_km = float(hop_km(np.array(math.radians(LOWEST_DEG)), highest_km, RADIUS_KM))
        fewest_f = np.ceil(distance_km / min(reach_km, _LONGEST_F_HOP_KM))
        fewest_e = np.ceil(distance_km / _LONGEST_E_HOP_KM)
        hops = np.array(
            [*(fewest_e + n for n in range(_E_MODES)), *(fewest_f + n for n in range(_F_MODES))]
        )
        self.hops = hops[:, None]
        # Table 1: mid-path, the lowest F mode's first and last reflection, 1,000 km from each end.
        first, near = 0.5 / fewest_f, np.minimum(1000 / distance_km, 0.5)
        controls = np.array([np.full_like(first, 0.5), first, 1 - first, near, 1 - near])
        self.f_points = along(controls[:3])
        self.f_gyro_mhz = magnetism.gyrofrequency_1960_mhz(self.f_points, 300)
        self.to_controls = _weights(controls)
        self.to_crossings = _crossing_weights(distance_km, hops)
        samples = along(_SHARES[:, None])
        self.climate = lower_layers.climate_at(samples)
        dip_rad = np.radians(magnetism.dip_1960_deg(samples))
        along_field = magnetism.gyrofrequency_1960_mhz(samples, 100) * np.abs(np.sin(dip_rad))
        self.gyro_mhz = _weighted(self.to_crossings, along_field[None])
        self._auroral_db = np.array(
            [
                lower_layers.auroral_losses_db(along(controls), long_hops).mean(axis=1)
                for long_hops in (False, True)
            ]
        )

    def modes(self, occasions: Sequence[sun.Occasion], typed: Ionosphere | None = None) -> Modes:
        """In the maps' ionosphere, or under a typed layer, which obeys the secant law."""
        months, hours, sunspots = sun.columns(occasions)
        layer = (typed or f_layer.mapped)(self.f_points, occasions)
        foe_mhz, absorbing = lower_layers.foe_and_absorption(
            self.climate,
            sun.overhead_in(months, hours),
            months,
            np.minimum(sunspots, f_layer.SATURATED_SUNSPOTS),
        )
        control_foe_mhz = _weighted(self.to_controls, foe_mhz)
        height_km = np.where(_IS_E, _E_HEIGHT_KM, layer.height_km.mean(axis=1))
        ray = reflect(self.distance_km, hops=self.hops, height_km=height_km, radius_km=RADIUS_KM)
        e_secant = secant(ray.elevation_rad, _E_HEIGHT_KM, RADIUS_KM)
        if typed:
            f_muf_mhz = layer.fo_mhz.min(axis=1) / np.cos(ray.incidence_rad[_E_MODES:])
        else:
            f_muf_mhz = self._f_muf_mhz(layer, control_foe_mhz)
        e_muf_mhz = control_foe_mhz[3:].min(axis=0) * e_secant[:_E_MODES]
        has_e = self.distance_km < _E_REACH_KM
        mean_absorbing = _weighted(self.to_crossings, absorbing)
        return Modes(
            hops=self.hops,
            ray=ray,
            height_km=height_km,
            muf_mhz=np.concatenate([e_muf_mhz, f_muf_mhz]),
            exists=(ray.elevation_rad > math.radians(LOWEST_DEG)) & (has_e | ~_IS_E),
            e_secant=e_secant,
            foe_mhz=_weighted(self.to_crossings, absorbing * foe_mhz) / mean_absorbing,
            screening_mhz=np.where(
                has_e & ~_IS_E, 1.05 * control_foe_mhz[3:].max(axis=0) * e_secant, 1e-9
            ),
            absorbing=self.hops * mean_absorbing * e_secant,
            gyro_mhz=self.gyro_mhz,
            auroral_db=self._auroral_loss_db(months, hours),
        )

    def _f_muf_mhz(self, layer: Layer, control_foe_mhz: Floats) -> Floats:
        """The basic MUF of eqs. 3 to 6, at the weaker of the two control points."""
        found = []
        for n in (1, 2) if (self.hops[_E_MODES] > 1).any() else (1,):
            fo_mhz, factor = layer.fo_mhz[:, n], layer.m3000[:, n]
            x = np.maximum(fo_mhz / control_foe_mhz[n], 2)
            b = factor - 0.124 + (factor**2 - 4) * (0.0215 + 0.005 * np.sin(7.854 / x - 1.9635))
            slope_km = polyval(1 / x**2, (12_610, 2140, -49_720, 688_900))
            longest_km = np.minimum(4780 + slope_km * (1 / b - 0.303), _LONGEST_F_HOP_KM)
            share = np.minimum(self.distance_km / self.hops[_E_MODES:] / longest_km, 1)
            gain = _distance_factor(share) / _distance_factor(3000 / longest_km) * (b - 1)
            found.append((1 + gain) * fo_mhz + self.f_gyro_mhz[n] / 2 * (1 - share))
        return np.asarray(np.min(found, axis=0))

    def _auroral_loss_db(self, months: Floats, hours_utc: Floats) -> Floats:
        """The first column of Table 2 is taken to hold at 02:30 local time."""
        column = (hours_utc[:, None] + self.f_points.longitude[0] / 15 - 2.5) / 3 % 8
        month, path = months.astype(np.intp)[:, None] - 1, np.arange(self.distance_km.size)
        whole = column.astype(np.intp)
        before, after = (self._auroral_db[:, month, path, (whole + n) % 8] for n in (0, 1))
        short_db, long_db = before + (after - before) * (column - whole)
        is_long = self.distance_km / self.hops > _LONG_HOP_KM
        return np.asarray(np.where(is_long, long_db, short_db))


def _distance_factor(share: Floats) -> Floats:
    """Cd of eq. 4, for a hop that is this share of the longest."""
    terms = (0.74, -0.591, -0.424, -0.090, 0.088, 0.181, 0.096)
    return np.asarray(polyval(1 - 2 * share, terms))


def _weights(shares: Floats) -> Floats:
    """For rows of shares of the way, the weight of each sample on each path."""
    apart = np.abs(shares[:, None] - _SHARES[:, None]) / _SHARES[1]
    return np.asarray(np.maximum(1 - apart, 0))


def _crossing_weights(distance_km: Floats, hops: Floats) -> Floats:
    """Weights that average over the places where each mode crosses the absorbing layer."""
    height_km = np.where(_IS_E[:, 0], float(_E_HEIGHT_KM), _USUAL_F_KM)
    ray = reflect(distance_km, hops=hops, height_km=height_km, radius_km=RADIUS_KM)
    rise = hop_km(np.maximum(ray.elevation_rad, 0), _ABSORBING_KM, RADIUS_KM) / 2 / distance_km
    upwards = np.sum(
        [_weights(n / hops + rise) * (n < hops)[:, None] for n in range(int(hops.max()))], axis=0
    )
    return np.asarray((upwards + upwards[:, ::-1]) / (2 * hops[:, None]))


def _weighted(weights: Floats, samples: Floats) -> Floats:
    """Sums over the samples, which are the middle axis of both; the paths are the last."""
    by_path = [np.ascontiguousarray(each) for each in (weights.transpose(2, 0, 1), samples.T)]
    return np.ascontiguousarray((by_path[0] @ by_path[1]).transpose(1, 2, 0))
