"""A plan's protection ratios and minimum fields for DRM, as the ITU's Section B7 sets them out."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from compliance.model.base import AudioClass, Frozen, Level, Text
from compliance.model.stations.modulation import drm_of
from compliance.model.stations.station import Station

_CODINGS = {(16, 0), (16, 1), (64, 0), (64, 1), (64, 2), (64, 3)}


class Coding(Frozen):
    """The figures for a wanted signal of one order of QAM and one protection level."""

    qam: Literal[16, 64]
    level: Annotated[int, Field(strict=True, ge=0, le=3)]
    correction_db: Level
    mf_dbuv_m: Level
    with_sky_wave_dbuv_m: Level
    lf_dbuv_m: Level


class DrmMode(Frozen):
    """One robustness mode. Each list has a relative ratio for every offset of the rule's ratios."""

    mode: Literal["A", "B"]
    into_am_db: tuple[Level, ...]
    """For a wanted AM signal, over its co-channel ratio."""
    from_am_db: tuple[Level, ...]
    from_am_si_db: Level
    from_drm_db: tuple[Level, ...]
    from_drm_si_db: Level
    codings: tuple[Coding, ...]

    @model_validator(mode="after")
    def _has_each_coding(self) -> Self:
        if sorted((coding.qam, coding.level) for coding in self.codings) != sorted(_CODINGS):
            raise ValueError(
                'give "codings" once for each level: 0 and 1 of 16-QAM, and 0 to 3 of 64-QAM.'
            )
        return self


class DrmTable(Frozen):
    source: Text
    audio_class: AudioClass
    """The class of the wanted AM signal for which `into_am_db` holds."""
    analogue_min_field_dbuv_m: Level
    """The minimum fields hold where that of AM is this. Elsewhere they differ by as much."""
    modes: tuple[DrmMode, ...]

    @model_validator(mode="after")
    def _has_each_mode(self) -> Self:
        if sorted(mode.mode for mode in self.modes) != ["A", "B"]:
            raise ValueError('give "modes" once for A and once for B.')
        return self

    def fitting(self, station: Station) -> list[tuple[DrmMode, Coding]]:
        """The modes and codings that the station may have. There is one if it names all parts."""
        drm = drm_of(station.modulation)
        return [
            (mode, coding)
            for mode in self.modes
            for coding in mode.codings
            if drm
            and drm.mode in (None, mode.mode)
            and drm.qam in (None, coding.qam)
            and drm.level in (None, coding.level)
        ]
