"""The highest and the lowest reading of what a station radiates, where its data leave a range."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from compliance.model.antenna.simple import Vertical
from compliance.model.plan.plan import Plan
from compliance.model.stations.station import Station
from compliance.radio.antennas.patterns import (
    ISOTROPIC_MV_M,
    SHORT_VERTICAL_MV_M,
    Pattern,
    short_vertical,
    uniform,
    weakest,
)
from compliance.radio.methods.method import band_of
from compliance.rules.footing import CURTAIN_DBI

TOLERATED_DB = 0.5


def shortfall_db(station: Station) -> float:
    """How far the declared constant lies below the integrated one; 0 if none is declared."""
    declared = station.antenna.stated_k_mv_m
    if declared is None:
        return 0.0
    return 20 * math.log10(station.antenna.pattern(station.frequency_khz).k_mv_m / declared)


def declared_counts(plan: Plan, station: Station) -> bool:
    """Whether the declared constant is used: the plan accepts it, or it is low by little."""
    accepted = any(antenna.describes(station) for antenna in plan.accepted_antennas)
    return accepted or shortfall_db(station) <= TOLERATED_DB


def emrp_per_kw(pattern: Pattern) -> float:
    """The e.m.r.p. that 1 kW gives in the strongest direction, whatever its elevation."""
    return round((pattern.peak_mv_m / SHORT_VERTICAL_MV_M) ** 2, 12)


def pattern_under(plan: Plan, station: Station, *, integrated: bool) -> Pattern:
    """The station's pattern as the plan counts it. `integrated` allows no shortfall at all."""
    lenient = not integrated and declared_counts(plan, station)
    pattern = station.pattern(declared=lenient or shortfall_db(station) <= 0)
    return pattern if station.horizon_known else pattern.with_horizon()


def least_pattern(station: Station) -> Pattern:
    """The weakest reading of a station, for where its field would help a proposal.

    A declared constant or a stated radiation counts if it is the lower figure, or the only one.
    A table gives nothing above its last row.
    """
    if station.antenna.kind == "directional":
        return uniform(station.stated_mv_m) if station.stated_mv_m else station.pattern()
    antenna, stated_mv_m = station.antenna, station.stated_mv_m
    lower = antenna.declared_pattern if shortfall_db(station) > 0 else antenna.pattern
    pattern = lower(station.frequency_khz)
    if top_deg := _end_of_table_deg(station):
        pattern = pattern.cut_above(top_deg)
    if stated_mv_m and stated_mv_m < pattern.peak_mv_m:
        return replace(pattern, k_mv_m=pattern.k_mv_m * stated_mv_m / pattern.peak_mv_m)
    only_figure = antenna.kind == "assumed-short-vertical" or station.power_assumed
    return pattern.reaching(stated_mv_m) if stated_mv_m and only_figure else pattern


def _end_of_table_deg(station: Station) -> float:
    """The last elevation of a table that stops between the horizon and the zenith; else 0."""
    antenna = station.antenna
    return antenna.elevations_deg[-1] % 90 if antenna.kind == "tabulated" else 0


def least_of_any_mast(station: Station) -> Pattern:
    """The weakest reading, if an assumed short vertical may also be a half-wave mast.

    That radiates far less at steep angles.
    """
    if not station.assumes_short_mast:
        return least_pattern(station)
    if station.antenna.kind == "tabulated":
        return weakest([least_pattern(station), least_pattern(_on_half_waves(station))], [1, 1])
    return _short_or_half_wave(round(station.stated_mv_m, 6), station.frequency_khz)


@lru_cache(maxsize=1024)
def _short_or_half_wave(stated_mv_m: float, frequency_khz: float) -> Pattern:
    masts = [short_vertical(), Vertical(height_wavelengths=0.5).pattern(frequency_khz)]
    return weakest(masts, [(stated_mv_m / mast.peak_mv_m) ** 2 or 1 for mast in masts])


@lru_cache(maxsize=256)
def _on_half_waves(station: Station) -> Station:
    """The station with half-wave masts in place of the short ones that are assumed."""
    antenna, mast = station.antenna, Vertical(height_wavelengths=0.5)
    if antenna.kind != "tabulated":
        return station.model_copy(update={"antenna": mast})
    elevations_deg = np.arange(0.0, 91, 2)
    falls = mast.pattern(station.frequency_khz).relative(np.radians(elevations_deg), np.zeros(1))
    falls_db = 20 * np.log10(np.maximum(falls / falls[0], 1e-5))
    gains_db = np.add.outer(falls_db, antenna.gains_db[0])
    table = {
        "elevations_deg": tuple(elevations_deg.tolist()),
        "gains_db": tuple(map(tuple, gains_db.tolist())),
    }
    return station.model_copy(update={"antenna": antenna.model_copy(update=table)})


def has_one_reading(station: Station) -> bool:
    """Whether its highest and its lowest reading are the same."""
    stated = station.stated_mv_m and not station.power_assumed
    return station.horizon_known and not (
        stated or shortfall_db(station) or _end_of_table_deg(station)
    )


def has_unknown_mast(station: Station) -> bool:
    """Whether the station's short vertical is only assumed, and that could matter.

    At LF and MF a stated e.m.r.p. settles it. At short wave it says nothing of the steep rays.
    """
    settled = station.stated_mv_m > 0 and band_of(station.frequency_khz) == "lf-mf"
    return station.assumes_short_mast and not settled


def with_strong_antenna(station: Station) -> Station:
    """A station of unknown mast with a half wave, or at short wave a curtain's gain all round."""
    if not has_unknown_mast(station):
        return station
    if band_of(station.frequency_khz) == "lf-mf":
        return _on_half_waves(station)
    peak_mv_m = station.stated_mv_m or ISOTROPIC_MV_M * 10 ** (CURTAIN_DBI / 20)
    cmf_v = peak_mv_m * math.sqrt(station.power_kw)
    return station.changed({"antenna": "directional", "cmf_v": cmf_v})
