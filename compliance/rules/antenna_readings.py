"""The highest and the lowest reading of what a station radiates, where its data leave a range."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from compliance.model.antenna.simple import Vertical
from compliance.model.antenna.towers import Towers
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
from compliance.radio.antennas.towers import share_left_by_loss
from compliance.radio.methods.method import band_of
from compliance.rules.footing import CURTAIN_DBI

TOLERATED_DB = 0.5
_LEAST_SHARE_OF_K = 0.9
"""A stated loss takes K_L at most a tenth below the plan's (Rio 1981, Appendix 3, note to 2.4)."""
_ROUNDING_DB = 0.01


def plain_constant_mv_m(plan: Plan, station: Station) -> float:
    """The constant that needs no claim of the station: the integrated one, with the plan's loss."""
    antenna = station.antenna
    if plan.tower_loss_ohm is not None and isinstance(antenna, Towers):
        return antenna.constant_with_loss(station.frequency_khz, plan.tower_loss_ohm)
    return antenna.pattern(station.frequency_khz).k_mv_m


def constant_with_own_loss_mv_m(plan: Plan, station: Station) -> float:
    """The plain constant, but with the antenna's own loss as far as the plan allows one."""
    antenna, plain = station.antenna, plain_constant_mv_m(plan, station)
    if plan.tower_loss_ohm is None or not isinstance(antenna, Towers) or antenna.loss_ohm is None:
        return plain
    own = antenna.constant_with_loss(station.frequency_khz, antenna.loss_ohm)
    return max(own, _LEAST_SHARE_OF_K * plain)


def shortfall_db(plan: Plan, station: Station, k_mv_m: float | None) -> float:
    """How far a constant lies below the plain one; 0 for none."""
    return 20 * math.log10(plain_constant_mv_m(plan, station) / k_mv_m) if k_mv_m else 0.0


def declared_counts(plan: Plan, station: Station) -> bool:
    """Whether the declared constant is used.

    It is if the plan accepts it, if it is low by little, or if the antenna's loss explains it.
    """
    declared = station.antenna.stated_k_mv_m
    if declared is None or any(each.describes(station) for each in plan.accepted_antennas):
        return True
    loss_db = shortfall_db(plan, station, constant_with_own_loss_mv_m(plan, station))
    return shortfall_db(plan, station, declared) <= max(TOLERATED_DB, loss_db + _ROUNDING_DB)


def counted_constant_mv_m(plan: Plan, station: Station) -> float:
    """The constant of the station's highest reading."""
    declared = station.antenna.stated_k_mv_m
    if declared and declared_counts(plan, station):
        return declared
    return constant_with_own_loss_mv_m(plan, station)


def _least_constant_mv_m(plan: Plan, station: Station) -> float:
    return min(
        plain_constant_mv_m(plan, station),
        constant_with_own_loss_mv_m(plan, station),
        station.antenna.stated_k_mv_m or math.inf,
    )


def emrp_per_kw(pattern: Pattern) -> float:
    """The e.m.r.p. that 1 kW gives in the strongest direction, whatever its elevation."""
    return round((pattern.peak_mv_m / SHORT_VERTICAL_MV_M) ** 2, 12)


def pattern_under(plan: Plan, station: Station, *, integrated: bool) -> Pattern:
    """The station's pattern as the plan counts it. `integrated` allows no shortfall at all."""
    k_mv_m = counted_constant_mv_m(plan, station)
    if integrated:
        with_loss = constant_with_own_loss_mv_m(plan, station)
        k_mv_m = max(k_mv_m, with_loss, plain_constant_mv_m(plan, station))
    pattern = station.pattern(k_mv_m=k_mv_m)
    return pattern if station.horizon_known else pattern.with_horizon()


def least_pattern(plan: Plan, station: Station) -> Pattern:
    """The weakest reading of a station, for where its field would help a proposal.

    A declared constant, a stated loss or a stated radiation counts if it gives the lower figure,
    or the only one. A table gives nothing above its last row.
    """
    if station.antenna.kind == "directional":
        return uniform(station.stated_mv_m) if station.stated_mv_m else station.pattern()
    antenna, stated_mv_m = station.antenna, station.stated_mv_m
    k_mv_m = _least_constant_mv_m(plan, station)
    pattern = antenna.pattern(station.frequency_khz, k_mv_m=k_mv_m, power_kw=station.power_kw)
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


def least_of_any_mast(plan: Plan, station: Station) -> Pattern:
    """The weakest reading, if an assumed short vertical may also be a half-wave mast.

    That radiates far less at steep angles.
    """
    if not station.assumes_short_mast:
        return least_pattern(plan, station)
    if station.antenna.kind == "tabulated":
        masts = (station, _on_half_waves(station))
        return weakest([least_pattern(plan, each) for each in masts], [1, 1])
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


def with_like_losses(plan: Plan, before: Station, after: Station) -> Station:
    """The present station, with the plan's loss in its mast if the change gives it towers.

    Otherwise a mast would gain power by being described as a tower.
    """
    mast, loss_ohm = before.antenna, plan.tower_loss_ohm
    if not (loss_ohm and isinstance(mast, Vertical) and isinstance(after.antenna, Towers)):
        return before
    k_mv_m = mast.pattern(before.frequency_khz).k_mv_m
    height_rad = 2 * math.pi * mast.electrical_height(before.frequency_khz)
    current_a = k_mv_m / 60 * math.sin(min(height_rad, math.pi / 2))
    k_mv_m *= share_left_by_loss([current_a], loss_ohm)
    lossy = mast.model_copy(update={"declared_k_mv_m": min(k_mv_m, mast.declared_k_mv_m or k_mv_m)})
    return before.model_copy(update={"antenna": lossy})


@lru_cache(maxsize=4096)
def has_one_reading(plan: Plan, station: Station) -> bool:
    """Whether its highest and its lowest reading are the same."""
    stated = station.stated_mv_m and not station.power_assumed
    two_constants = counted_constant_mv_m(plan, station) != _least_constant_mv_m(plan, station)
    return station.horizon_known and not (stated or two_constants or _end_of_table_deg(station))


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
