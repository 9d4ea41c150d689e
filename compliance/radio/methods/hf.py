"""The method `hf`: the highest monthly field of a short-wave station while it is on the air."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product

import numpy as np

from compliance.notes import Note
from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M
from compliance.radio.earth import sun
from compliance.radio.earth.geodesy import Points, Position, apart_km, distance_and_azimuth
from compliance.radio.earth.sun import Occasion
from compliance.radio.levels import Bools, Floats, decibels, power_ratio
from compliance.radio.methods import ground_wave
from compliance.radio.methods.method import (
    Component,
    Conditions,
    DayOrNight,
    Method,
    Prediction,
    Quantity,
    Transmitter,
    paths_from,
)
from compliance.radio.waves.p533 import EXCESS_LOSS_DB, VERIFIED_KM, Modes, Routes
from compliance.radio.waves.short_wave import HIGHEST_KHZ, LOWEST_KHZ, RADIUS_KM
from compliance.radio.waves.worst_time import Signals, cells_of, search

SHORTEST_KM, LONGEST_KM = 30, 9000
SOLAR_CYCLE = (10.0, 80.0, 150.0)
"""The sunspot numbers that are tried where none is named."""
_FIELDS_AT_A_TIME, _PATHS_AT_A_TIME = 20_000, 500
_LAST_LIGHT = np.sin(np.radians(-1))


def sunspot_numbers(conditions: Conditions) -> tuple[float, ...]:
    named = dict(conditions.constants).get("sunspot_number")
    return SOLAR_CYCLE if named is None else (named,)


def occasions_for(position: Position, conditions: Conditions) -> tuple[Occasion, ...]:
    """Day and night are those at the transmitter."""
    spans = conditions.spans
    times = product(range(1, 13), range(24)) if spans is None else sun.ends_of(spans)
    found = [Occasion(m, h, r) for m, h in times for r in sunspot_numbers(conditions)]
    return tuple(
        o for o, fits in zip(found, _on_air(conditions, position, found), strict=True) if fits
    )


def _on_air(conditions: Conditions, position: Position, occasions: Sequence[Occasion]) -> Bools:
    place = conditions.period_at or position
    return during(conditions.period, place, occasions) | conditions.any_period


def during(period: DayOrNight, position: Position, occasions: Sequence[Occasion]) -> Bools:
    """For each occasion, whether it is that time of day there on any day of the month."""
    months, hours, _ = sun.columns(occasions)
    suns = (sun.overhead_in(months + later, hours) for later in (-0.5, 0, 0.5))
    heights = np.array([sun.zenith_cosine(each, Points.of(position))[:, 0] for each in suns])
    # The sun is seen until it is a degree below the horizon, so those minutes count as both.
    return np.asarray((heights > _LAST_LIGHT if period == "day" else heights <= 0).any(axis=0))


def in_range(frequency_khz: float, distance_km: Floats) -> Bools:
    return (
        (LOWEST_KHZ <= frequency_khz <= HIGHEST_KHZ)
        & (distance_km >= SHORTEST_KM)
        & (distance_km <= LONGEST_KM)
    )


def fields_dbuv_m(
    transmitter: Transmitter,
    points: Points,
    conditions: Conditions,
    occasions: tuple[Occasion, ...],
) -> Floats:
    """The field of 1 kW, with a row for each occasion and a column for each point."""
    azimuth_deg = distance_and_azimuth(transmitter.position, points, radius_km=RADIUS_KM)[1]
    ground = power_ratio(_ground_wave(transmitter, points, conditions).field_dbuv_m)
    total = np.tile(ground, (len(occasions), 1))
    step = _FIELDS_AT_A_TIME // min(ground.size, _PATHS_AT_A_TIME)
    for path, row in product(
        range(0, ground.size, _PATHS_AT_A_TIME), range(0, len(occasions), step)
    ):
        paths, rows = slice(path, path + _PATHS_AT_A_TIME), slice(row, row + step)
        elevation_rad, power = _sky_waves(
            transmitter.position,
            np.array(points)[:, paths].tobytes(),
            occasions[rows],
            transmitter.frequency_khz,
            int(conditions.time_percent),
        )
        gain = _gain(transmitter, elevation_rad, azimuth_deg[paths])
        total[rows, paths] += (power * gain).sum(axis=0)
    return decibels(total)


@lru_cache(maxsize=32)
def _routes(start: Position, ends: bytes) -> Routes:
    """For a row of latitudes and a row of longitudes. A search asks for them again and again."""
    return Routes(start, Points(*np.frombuffer(ends).reshape(2, -1)))


@lru_cache(maxsize=128)
def _sky_waves(
    start: Position,
    ends: bytes,
    occasions: tuple[Occasion, ...],
    frequency_khz: float,
    percent: int,
) -> tuple[Floats, Floats]:
    """Each mode's elevation and squared field, cached because a check tries several antennas."""
    modes = _routes(start, ends).modes(occasions)
    power = power_ratio(modes.field_dbuv_m(frequency_khz / 1000, percent))
    arrives = power.any(axis=(1, 2))
    return modes.ray.elevation_rad[arrives], power[arrives]


def _gain(transmitter: Transmitter, elevation_rad: Floats, azimuth_deg: Floats) -> Floats:
    """The antenna's gain in power over a short vertical."""
    radiated = transmitter.pattern.field_mv_m(np.maximum(elevation_rad, 0), np.radians(azimuth_deg))
    return np.square(radiated / SHORT_VERTICAL_MV_M)


def _ground_wave(
    transmitter: Transmitter,
    points: Points,
    conditions: Conditions,
) -> Component:
    in_band = replace(transmitter, frequency_khz=min(transmitter.frequency_khz, HIGHEST_KHZ))
    return ground_wave.component(paths_from(in_band, points, radius_km=RADIUS_KM)[0], conditions)


def predict(transmitter: Transmitter, points: Points, conditions: Conditions) -> Prediction:
    bearings = distance_and_azimuth(transmitter.position, points, radius_km=RADIUS_KM)
    if conditions.spans and conditions.to_the_minute:
        each = (points.at([n]) for n in range(points.latitude.size))
        found = [_highest(transmitter, point, conditions) for point in each]
        highest, occasion = np.array([level for level, _ in found]), found[0][1]
    else:
        occasions = occasions_for(transmitter.position, conditions)
        fields = fields_dbuv_m(transmitter, points, conditions, occasions)
        highest = fields.max(axis=0, initial=-np.inf)
        occasion = occasions[int(fields[:, 0].argmax())] if fields.size else None
    if points.latitude.size != 1:
        occasion = None
    components = []
    if occasion:
        modes = _routes(transmitter.position, np.array(points).tobytes()).modes((occasion,))
        components = _components(modes, transmitter, bearings[1], conditions)
        wave = _ground_wave(transmitter, points, conditions)
        if wave.counted[0]:
            components.append(wave)
    return Prediction(
        distance_km=bearings[0],
        azimuth_deg=bearings[1],
        field_dbuv_m=highest,
        in_range=in_range(transmitter.frequency_khz, bearings[0]),
        components=tuple(components),
        occasion=occasion,
    )


def _highest(
    transmitter: Transmitter, point: Points, conditions: Conditions
) -> tuple[float, Occasion | None]:
    """The highest field is the worst for a wanted signal that never changes."""

    def signals(occasions: tuple[Occasion, ...]) -> Signals:
        fields = fields_dbuv_m(transmitter, point, conditions, occasions)
        on_air = _on_air(conditions, transmitter.position, occasions)
        return Signals(np.zeros_like(fields), fields, on_air[:, None])

    occasions, tried, reserve_db = search(
        cells_of(conditions.spans or (), sunspot_numbers(conditions)), 0, signals
    )
    rows = np.flatnonzero(tried.on_air)
    if not rows.size:
        return -np.inf, None
    row = rows[tried.unwanted_dbuv_m[rows].argmax()]
    return float(tried.unwanted_dbuv_m[row, 0]) + reserve_db, occasions[row]


def _components(
    modes: Modes, transmitter: Transmitter, azimuth_deg: Floats, conditions: Conditions
) -> list[Component]:
    frequency_mhz, percent = transmitter.frequency_khz / 1000, int(conditions.time_percent)
    gain_db = decibels(_gain(transmitter, modes.ray.elevation_rad, azimuth_deg))
    field_dbuv_m = modes.field_dbuv_m(frequency_mhz, percent)
    values = {
        "elevation_deg": np.degrees(modes.ray.elevation_rad),
        "path_km": modes.ray.length_km,
        "muf_mhz": modes.muf_mhz,
        "free_field_dbuv_m": modes.free_field_dbuv_m,
        "gain_db": gain_db,
        "absorption_db": modes.absorption_db(frequency_mhz),
        "above_muf_db": modes.above_muf_db(frequency_mhz, percent),
    }
    return [
        Component(
            name=modes.name(n),
            field_dbuv_m=field_dbuv_m[n, 0] + gain_db[n, 0],
            counted=field_dbuv_m[n, 0] > -np.inf,
            values={key: value[n, 0] for key, value in values.items()},
        )
        for n in np.flatnonzero(modes.exists).tolist()
    ]


def omissions(transmitter: Transmitter, point: Position, conditions: Conditions) -> list[Note]:
    said = [
        Note(
            "hf-accuracy",
            "The method hf errs by about 9 dB from one path and hour to the next. It leaves out "
            "sporadic E and the long way round the earth.",
        )
    ]
    if apart_km(transmitter.position, point) > VERIFIED_KM:
        said.append(
            Note(
                "hf-unverified-distance",
                f"The method hf has not been held to measurements beyond {VERIFIED_KM:,} km.",
            )
        )
    if "sunspot_number" not in dict(conditions.constants):
        said.append(
            Note(
                "worst-sunspots",
                "No sunspot number is named, so the worst of the solar cycle counts.",
                "minor",
            )
        )
    return said


METHOD = Method(
    name="hf",
    source="After ITU-R P.533-12 and Glinz 1954, on the CCIR's maps",
    summary=(
        "The root of the sum of the squares of the E and F modes and the ground wave, in the month "
        "and at the hour that decide. Each mode has its free field and the antenna's gain, less "
        f"absorption, a loss near and above its MUF and {EXCESS_LOSS_DB:g} dB. It fades out as it "
        "nears the horizon or the E layer screens it. For 10 % of the time the MUF is 15 % higher "
        "and the field 5 dB."
    ),
    range="1.8–35 MHz and 30–9,000 km",
    radius_km=RADIUS_KM,
    quantities={
        "elevation_deg": Quantity("Elevation (°)", "Table II", 2, "Elevation"),
        "path_km": Quantity("Path (km)", "Table III", 1, "Path km"),
        "muf_mhz": Quantity("MUF (MHz)", "P.533, eqs. 1 and 3", 2, "MUF"),
        "free_field_dbuv_m": Quantity(
            "Free field (dBµV/m)", "Table III, 2 dB a reflection", 2, "Free"
        ),
        "gain_db": Quantity("Gain (dB)", "over 300 mV/m", 2, "Gain"),
        "absorption_db": Quantity("Absorption (dB)", "P.533, eq. 20 and Table 2", 2, "Absorbed"),
        "above_muf_db": Quantity("Above the MUF (dB)", "", 2, "Above MUF"),
    },
    field_equation=f"less {EXCESS_LOSS_DB:g} dB",
    predict=predict,
    band="hf",
    service_areas=False,
    time_percents=(50, 10),
    constants={"sunspot_number": SOLAR_CYCLE[1]},
    omissions=omissions,
)
