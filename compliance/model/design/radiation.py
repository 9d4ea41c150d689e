"""What an antenna radiates."""

from typing import Annotated

from compliance.model.antenna import Antenna
from compliance.model.base import Frozen, Study, unwritten_at
from compliance.model.row_counts import RowCounts
from compliance.notes import Note


class Direction(Frozen):
    azimuth_deg: float
    elevation_deg: float
    field_mv_m: float
    """Unattenuated at 1 km, at the given power. It equals the c.m.f. in V."""
    gain_db: float | None
    """Over a short vertical."""


class TowerLoss(Frozen):
    """The figures of Rio de Janeiro 1981, Annex 2, Appendix 3, 2.1 to 2.6, at the given power."""

    loss_ohm: float
    no_loss_k_mv_m: float
    loss_kw: float
    k_with_loss_mv_m: float
    rms_mv_m: float
    """Of the theoretical pattern along the ground, with the loss."""


class Radiation(Study):
    """An antenna's figures, as in Ebert 1970, Table II, for the constant that is used."""

    k_mv_m: float
    """The constant that is used: 1 kW gives k·L mV/m at 1 km, where L is the pattern."""
    integrated_k_mv_m: float
    """The constant that follows from integrating the pattern."""
    radiation_resistance_ohm: float
    pattern_max: float
    """The greatest L."""
    field_max_mv_m: float
    gain: float
    gain_db: float
    gain_dbi: float
    peak: Direction
    front_to_back_db: float | None
    """The peak over the opposite azimuth, at its elevation. None if that has no field."""
    horizon_rms_mv_m: float
    tower_loss: Annotated[TowerLoss | None, unwritten_at(None)] = None
    """Of towers with a loss."""
    directions: tuple[Direction, ...]
    antenna: Antenna
    frequency_khz: float | None
    power_kw: float
    file_rows: RowCounts | None
    """Of the pattern's file, if one was read."""
    notes: tuple[Note, ...]
    warnings: tuple[str, ...]
