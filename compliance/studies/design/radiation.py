"""An antenna's constants and gain."""

import math
import re
from collections.abc import Sequence

import numpy as np

from compliance.errors import InputError
from compliance.model.antenna import Antenna
from compliance.model.antenna.towers import Towers
from compliance.model.check.path import finite
from compliance.model.design.radiation import Direction, Radiation, TowerLoss
from compliance.model.row_counts import RowCounts
from compliance.notes import Mend, Note, noted
from compliance.radio.antennas.lobes import main_lobe
from compliance.radio.antennas.patterns import SHORT_VERTICAL_DBI, SHORT_VERTICAL_MV_M, Pattern
from compliance.radio.levels import decibels

_ANY_KHZ = 1000.0


def pattern_of(
    antenna: Antenna,
    frequency_khz: float | None,
    *,
    k_mv_m: float | None = None,
    power_kw: float = 1,
) -> Pattern:
    """The pattern with its stated constant, or else this. Only sizes in metres need a frequency."""
    if frequency_khz is None and re.search(r'(?<!_mv)_m":\d', antenna.model_dump_json()):
        raise InputError(
            "The antenna has sizes in metres, so it needs a frequency.", Mend("name-frequency")
        )
    k_mv_m = antenna.stated_k_mv_m or k_mv_m
    return antenna.pattern(frequency_khz or _ANY_KHZ, k_mv_m=k_mv_m, power_kw=power_kw)


def _tower_loss(
    antenna: Antenna, *, frequency_khz: float, power_kw: float, loss_ohm: float | None
) -> TowerLoss | None:
    """The constants with that loss, or else with the antenna's own; None if neither is given."""
    if not isinstance(antenna, Towers):
        if loss_ohm is not None:
            raise InputError(f"Only towers take a loss, not {antenna}. Describe it as a tower.")
        return None
    loss_ohm = antenna.loss_ohm if loss_ohm is None else loss_ohm
    if loss_ohm is None:
        return None
    ideal, root_kw = antenna.ideal(frequency_khz), math.sqrt(power_kw)
    k_mv_m = antenna.constant_with_loss(frequency_khz, loss_ohm)
    return TowerLoss(
        loss_ohm=loss_ohm,
        no_loss_k_mv_m=ideal.k_mv_m * root_kw,
        loss_kw=power_kw * ((ideal.k_mv_m / k_mv_m) ** 2 - 1),
        k_with_loss_mv_m=k_mv_m * root_kw,
        rms_mv_m=_horizon_rms_mv_m(ideal) * k_mv_m / ideal.k_mv_m * root_kw,
    )


def _horizon_rms_mv_m(pattern: Pattern) -> float:
    horizon = pattern.field_mv_m(np.zeros(1), np.radians(np.arange(0, 360, 0.5)))
    return math.sqrt((horizon**2).mean())


def radiation(
    antenna: Antenna,
    *,
    frequency_khz: float | None,
    power_kw: float,
    loss_ohm: float | None = None,
    azimuths_deg: Sequence[float] = (),
    elevations_deg: Sequence[float] = (),
    file_rows: RowCounts | None = None,
    file_notes: Sequence[Note] = (),
) -> Radiation:
    """An antenna's constants, gain and peak, and its field in the given directions."""
    at_khz = frequency_khz or _ANY_KHZ
    loss = _tower_loss(antenna, frequency_khz=at_khz, power_kw=power_kw, loss_ohm=loss_ohm)
    with_loss = loss.k_with_loss_mv_m / math.sqrt(power_kw) if loss else None
    pattern = pattern_of(antenna, frequency_khz, k_mv_m=with_loss, power_kw=power_kw)
    integrated = antenna.pattern(at_khz).k_mv_m
    undeclared = with_loss or integrated

    def direction(azimuth_deg: float, elevation_deg: float) -> Direction:
        field = float(pattern.field_mv_m(np.radians([elevation_deg]), np.radians([azimuth_deg]))[0])
        return Direction(
            azimuth_deg=azimuth_deg,
            elevation_deg=elevation_deg,
            field_mv_m=field * math.sqrt(power_kw),
            gain_db=finite(2 * decibels(field / SHORT_VERTICAL_MV_M)),
        )

    lobe = main_lobe(pattern)
    peak = direction(lobe.azimuth_deg, lobe.elevation_deg)
    gain = (lobe.field_mv_m / SHORT_VERTICAL_MV_M) ** 2
    notes = list(file_notes)
    apart_db = 20 * math.log10(undeclared / pattern.k_mv_m)
    if abs(apart_db) >= 0.05:
        notes.append(
            Note(
                "stated-constant-used",
                f"These figures use the stated constant. The pattern's is {undeclared:.1f} mV/m, "
                f"which gives {abs(apart_db):.2f} dB {'more' if apart_db > 0 else 'less'}.",
            )
        )
    usual_azimuths = [0] if pattern.omnidirectional else range(0, 360, 10)
    return Radiation(
        k_mv_m=pattern.k_mv_m,
        integrated_k_mv_m=integrated,
        radiation_resistance_ohm=1000 * (60 / pattern.k_mv_m) ** 2,  # eq. 10a
        pattern_max=lobe.field_mv_m / pattern.k_mv_m,
        field_max_mv_m=peak.field_mv_m,
        gain=gain,
        gain_db=10 * math.log10(gain),
        gain_dbi=10 * math.log10(gain) + SHORT_VERTICAL_DBI,
        peak=peak,
        front_to_back_db=lobe.front_to_back_db,
        horizon_rms_mv_m=_horizon_rms_mv_m(pattern) * math.sqrt(power_kw),
        tower_loss=loss,
        directions=tuple(
            direction(azimuth, elevation)
            for azimuth in azimuths_deg or usual_azimuths
            for elevation in elevations_deg or range(0, 91, 10)
        ),
        antenna=antenna,
        frequency_khz=frequency_khz,
        power_kw=power_kw,
        file_rows=file_rows,
        **noted(notes),
    )
