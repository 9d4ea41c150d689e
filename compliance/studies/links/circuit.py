"""A short-wave circuit between two places, mode by mode and hour by hour (Glinz 1954)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import repeat

import numpy as np

from compliance.errors import InputError
from compliance.model.antenna import Antenna
from compliance.model.check.path import finite
from compliance.model.links.short_wave import CircuitStudy, HfLink, Hour, Mode
from compliance.notes import Mend, Note, noted
from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M
from compliance.radio.earth.geodesy import Points, Position, distance_and_azimuth
from compliance.radio.earth.sun import Occasion
from compliance.radio.ionosphere import f_layer
from compliance.radio.ionosphere.sunspots import series_notes
from compliance.radio.levels import Floats, decibels, root_sum_square
from compliance.radio.waves import p533, short_wave
from compliance.radio.waves.hops import Ray
from compliance.radio.waves.short_wave import DECILES, Circuits

SHORTEST_KM, LONGEST_KM = 1, 19_800
"""At either end no one great circle joins the places."""
_USUAL_HOUR = 12.0
_LOWEST_USABLE_DEG = 3.5  # Guldemann 1943, C.1
_LONG_PATH_KM = 3000
_WORTH_DB = 6
"""A lower frequency has more noise, so it must give this much more field."""


def study_circuit(link: HfLink) -> CircuitStudy:
    """The modes, usable frequencies and field between two places, now and at every hour."""
    day = _Day(link)
    if not SHORTEST_KM <= day.distance_km <= LONGEST_KM:
        raise InputError(
            f"The places are {day.distance_km:,.1f} km apart, so the path has no one direction. "
            f"Give places between {SHORTEST_KM} and {LONGEST_KM:,} km apart, or only a distance.",
            Mend("give-distance"),
        )
    now, *hours = map(day.hour, range(len(day.circuits.occasions)))
    modes = day.modes_at(0, now.frequency_mhz)
    highest = max(modes, key=lambda mode: mode.muf_mhz)
    return CircuitStudy(
        **dict(now),
        hops=highest.hops,
        elevation_deg=highest.elevation_deg,
        distance_km=day.distance_km,
        azimuth_deg=day.azimuths_deg[0],
        back_azimuth_deg=day.azimuths_deg[1],
        model=link.chosen_model,
        absorption_index=day.index[0] if day.as_published and link.absorption_db is None else None,
        modes=tuple(modes),
        hours=tuple(hours),
        **noted(_notes(day, now)),
        inputs=link,
    )


@dataclass(frozen=True)
class _Day:
    """A circuit on 25 occasions: the hour that was asked for, then each hour of the day."""

    link: HfLink

    @cached_property
    def as_published(self) -> bool:
        return self.link.chosen_model == "glinz-1954"

    @cached_property
    def circuits(self) -> Circuits:
        link = self.link
        assert link.start and link.end
        hours = (_USUAL_HOUR if link.hour_utc is None else link.hour_utc, *range(24))
        return Circuits(
            Position(*link.start),
            Points.of(Position(*link.end)),
            [Occasion(link.month or 1, hour, link.classic_sunspots) for hour in hours],
            f_layer.typed(link.fo_mhz or [1], link.heights_km)
            if link.heights_km
            else f_layer.mapped,
        )

    @cached_property
    def distance_km(self) -> float:
        return float(self.circuits.bearings[0][0])

    @cached_property
    def azimuths_deg(self) -> tuple[float, float]:
        back = distance_and_azimuth(self.circuits.ends.position(0), Points.of(self.circuits.start))
        return float(self.circuits.bearings[1][0]), float(back[1][0])

    @cached_property
    def index(self) -> list[float]:
        return list(self.circuits.absorption_index()[:, 0])

    @cached_property
    def full_model(self) -> p533.Modes:
        paths, heights_km = self.circuits, self.link.heights_km
        if not heights_km:
            return p533.Routes(paths.start, paths.ends).modes(paths.occasions)
        routes = p533.Routes(paths.start, paths.ends, highest_km=max(heights_km))
        return routes.modes(paths.occasions, paths.ionosphere)

    def _rays_of_full_model(self) -> Iterator[short_wave.Mode]:
        modes = self.full_model
        for n, hops in enumerate(modes.hops.flat):
            yield short_wave.Mode(
                name=modes.name(n),
                hops=int(hops),
                ray=Ray(*(each[n] for each in modes.ray)),
                height_km=modes.height_km[n],
                muf_mhz=modes.muf_mhz[n],
                exists=modes.exists[n],
                free_field_dbuv_m=modes.free_field_dbuv_m[n],
            )

    def _losses(self, at: int, frequency_mhz: float, percent: int) -> Floats:
        """For each mode of the full model: its absorption, loss above the MUF, and field."""
        modes = self.full_model
        figures = (
            modes.absorption_db(frequency_mhz),
            modes.above_muf_db(frequency_mhz, percent),
            modes.field_dbuv_m(frequency_mhz, percent),
        )
        return np.array(figures)[:, :, at, 0].T

    @cached_property
    def rays(self) -> list[short_wave.Mode]:
        found = list(self.circuits.f_modes() if self.as_published else self._rays_of_full_model())
        if self.link.muf_mhz:
            above_ground = (mode for mode in found if mode.ray.elevation_rad[0, 0] > 0)
            found = [
                replace(mode, muf_mhz=np.full_like(mode.muf_mhz, muf_mhz))
                for mode, muf_mhz in zip(above_ground, self.link.muf_mhz, strict=False)
            ]
        if not np.any([mode.exists for mode in found], axis=0).all():
            lowest_deg = (
                math.degrees(short_wave.LOWEST_RAD) if self.as_published else p533.LOWEST_DEG
            )
            raise InputError(
                f"No mode leaves the ground at {lowest_deg:g}° or more. "
                "Give a higher layer, or more MUFs."
            )
        return found

    def modes_at(self, at: int, frequency_mhz: float, percent: int = 50) -> list[Mode]:
        losses = repeat(None) if self.as_published else self._losses(at, frequency_mhz, percent)
        return [
            self._mode(ray, at, frequency_mhz, percent, its_losses)
            for ray, its_losses in zip(self.rays, losses, strict=False)
            if ray.exists[at, 0]
        ]

    def _mode(
        self,
        mode: short_wave.Mode,
        at: int,
        frequency_mhz: float,
        percent: int,
        losses: Floats | None,
    ) -> Mode:
        link, elevation_rad, muf_mhz = self.link, mode.ray.elevation_rad[at, 0], mode.muf_mhz[at, 0]
        sent_db, received_db = (
            _gain_db(antenna, frequency_mhz, elevation_rad, azimuth_deg)
            for antenna, azimuth_deg in zip(
                (link.antenna, link.receiving_antenna), self.azimuths_deg, strict=True
            )
        )
        added_db = 10 * math.log10(link.power_kw) + sent_db + received_db
        free_dbuv_m = mode.free_field_dbuv_m[at, 0]
        if losses is None:
            absorption_db = link.absorption_db
            if absorption_db is None:
                absorption_db = short_wave.glinz_absorption_db(self.index[at], frequency_mhz)
            above_db = 0 if frequency_mhz <= muf_mhz * DECILES[percent][0] else math.inf
            level = free_dbuv_m - absorption_db - above_db + DECILES[percent][1]
        else:
            absorption_db, above_db, level = losses
        return Mode(
            name=mode.name,
            hops=mode.hops,
            elevation_deg=math.degrees(elevation_rad),
            path_km=mode.ray.length_km[at, 0],
            height_km=mode.height_km[at, 0],
            **_deciles(muf_mhz),
            free_field_dbuv_m=free_dbuv_m,
            transmitting_gain_db=finite(sent_db),
            receiving_gain_db=finite(received_db),
            unabsorbed_field_dbuv_m=finite(free_dbuv_m + added_db),
            absorption_db=absorption_db,
            above_muf_db=finite(above_db),
            screened=losses is not None and bool(level == -math.inf),
            field_dbuv_m=finite(level + added_db),
        )

    def hour(self, at: int) -> Hour:
        rays = [ray for ray in self.rays if ray.exists[at, 0]]
        advised_mhz = self._advised_mhz(at, rays)
        frequency_mhz = (self.link.frequency_khz or 0) / 1000 or advised_mhz
        arriving = {percent: self._arriving(at, frequency_mhz, percent) for percent in DECILES}
        return Hour(
            hour_utc=self.circuits.occasions[at].hour_utc,
            **_deciles(max(ray.muf_mhz[at, 0] for ray in rays)),
            advised_mhz=advised_mhz,
            advised_field_dbuv_m=_sum(self._arriving(at, advised_mhz, 50)),
            frequency_mhz=frequency_mhz,
            field_90_dbuv_m=_sum(arriving[90]),
            field_dbuv_m=_sum(arriving[50]),
            field_10_dbuv_m=_sum(arriving[10]),
            arrival_angles_deg=tuple(angle for _, angle in (arriving[50] or arriving[10])[:2]),
        )

    def _advised_mhz(self, at: int, rays: list[short_wave.Mode]) -> float:
        """85 % of the MUF of the highest mode that is usable, and not far weaker than another."""
        usable = [r for r in rays if r.ray.elevation_rad[at, 0] >= math.radians(_LOWEST_USABLE_DEG)]
        tried_mhz = sorted(
            (DECILES[90][0] * float(r.muf_mhz[at, 0]) for r in usable or rays), reverse=True
        )[:4]
        if self.as_published:
            return tried_mhz[0]
        levels = [root_sum_square([db for db, _ in self._arriving(at, f, 50)]) for f in tried_mhz]
        return next(
            f for f, db in zip(tried_mhz, levels, strict=True) if db >= max(levels) - _WORTH_DB
        )

    def _arriving(self, at: int, frequency_mhz: float, percent: int) -> list[tuple[float, float]]:
        """Each mode's field and angle, the strongest first."""
        modes = self.modes_at(at, frequency_mhz, percent)
        return sorted(
            ((m.field_dbuv_m, m.elevation_deg) for m in modes if m.field_dbuv_m is not None),
            reverse=True,
        )


def _gain_db(
    antenna: Antenna | None, frequency_mhz: float, elevation_rad: float, azimuth_deg: float
) -> float:
    if antenna is None:
        return 0
    pattern = antenna.declared_pattern(1000 * frequency_mhz)
    field_mv_m = pattern.field_mv_m(np.array([elevation_rad]), np.radians([azimuth_deg]))[0]
    return 2 * float(decibels(field_mv_m / SHORT_VERTICAL_MV_M))


def _deciles(muf_mhz: float) -> dict[str, float]:
    keys = {"muf_mhz": 50, "muf_lower_decile_mhz": 90, "muf_upper_decile_mhz": 10}
    return {key: muf_mhz * DECILES[percent][0] for key, percent in keys.items()}


def _sum(arriving: list[tuple[float, float]]) -> float | None:
    return finite(root_sum_square([level for level, _ in arriving]))


def _notes(day: _Day, now: Hour) -> Iterator[Note]:
    link = day.link
    yield from series_notes(link.sunspot_series)
    if link.receiving_antenna:
        yield Note(
            "receiving-gain-included",
            "The fields include the receiving antenna's gain over a short vertical, as Glinz's do.",
            "minor",
        )
    if link.heights_km and max(len(link.fo_mhz), len(link.heights_km)) == 1:
        yield Note(
            "layer-held-constant",
            "The layer that was typed in is taken to hold at every hour.",
            "minor",
        )
    if day.as_published:
        yield Note(
            "glinz-model",
            "Glinz's model has no E layer, and no field above the MUF. For interference, take the "
            "model hf.",
        )
        if link.absorption_db is None and (
            now.frequency_mhz < 10 or day.distance_km < _LONG_PATH_KM
        ):
            yield Note(
                "glinz-absorption",
                "Its absorption is for long paths from 10 MHz up. Below 10 MHz it is too high, "
                "and on a short path too low.",
            )
        return
    yield Note(
        "hf-accuracy",
        "The model hf errs by about 9 dB from one path and hour to the next. It leaves out "
        "sporadic E and the ground wave, and its fields include an excess loss of "
        f"{p533.EXCESS_LOSS_DB:g} dB.",
    )
    if day.distance_km > p533.VERIFIED_KM:
        yield Note(
            "hf-unverified-distance",
            f"It has not been held to measurements beyond {p533.VERIFIED_KM:,} km.",
        )
