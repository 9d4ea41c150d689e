"""The assumptions on which a change is judged. A doubt turns some of them against the proposal."""

from dataclasses import dataclass

from compliance.model.plan.terms import At

WET_SOIL_MS_M, DRY_SOIL_MS_M = 30.0, 1.0
"""The wet ground and the medium dry ground of ITU-R P.368."""
IDEAL_NULL_DB = 30
"""No real antenna keeps a null that is deeper."""
CURTAIN_DBI = 21
"""A usual curtain of four rows of four dipoles before a reflector."""
FINE_RADIALS = 360


@dataclass(frozen=True, kw_only=True)
class Background:
    """How the other stations are taken."""

    dry_soil: bool = False
    """Where their soil is not known."""
    wet_service_areas: bool = False
    """Those of protected stations whose soil is not known."""
    known_patterns_only: bool = False
    synchronised: bool = False
    """Those of one administration that name no network."""
    lowest_audio_class: bool = False
    """For those that name none."""
    fine_boundaries: bool = False


AS_RECORDED = Background()
QUIETEST = Background(
    dry_soil=True,
    wet_service_areas=True,
    known_patterns_only=True,
    synchronised=True,
    lowest_audio_class=True,
)


@dataclass(frozen=True, kw_only=True)
class Footing:
    at: At | None = None
    """Points to try besides the rule's own and the user's."""
    integrated_constants: bool = False
    """Sets aside every declared antenna constant that is lower than its pattern's."""
    null_floor_db: float | None = None
    """Fills the station's nulls, before and after, up to this far below the peak."""
    steeper_rays: bool = False
    strong_antenna: bool = False
    """In place of an assumed short vertical."""
    horizon_restored: bool = False
    wet_soil: bool = False
    """Where the soil of the proposed station's paths is not known."""
    recorded_soil: bool = False
    recorded_audio_class: bool = False
    background: Background = AS_RECORDED


USUAL = Footing()
