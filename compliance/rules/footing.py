"""The assumptions on which a change is judged. A doubt turns some of them against the proposal."""

import math
from dataclasses import dataclass, field

from compliance.model.plan.rule import At

WET_SOIL_MS_M, DRY_SOIL_MS_M = 30.0, 1.0
"""The wet ground and the medium dry ground of ITU-R P.368."""
IDEAL_NULL_DB = 30
"""No real antenna keeps a null that is deeper."""
CURTAIN_DBI = 21
"""A usual curtain of four rows of four dipoles before a reflector."""
ARRAY_GAIN_DB = 6
"""Over a short vertical, in the main lobe of an array of four towers or so."""
FINE_RADIALS = 360
SHORT_MOVE_KM = 50
"""After a shorter move, a path crosses much the same soil."""


@dataclass(frozen=True, kw_only=True)
class Background:
    """How the other stations are taken."""

    dry_soil: bool = False
    """Takes the interferers' soil as dry where it is not known."""
    wet_service_areas: bool = False
    """Takes the protected stations' soil as wet where it is not known."""
    stated_soil: bool = False
    """Takes each station's own soil against a conductivity map, wherever that is stricter."""
    half_wave_masts: bool = False
    """Takes other stations' unknown antennas, and the present one, as half waves where stricter."""
    known_patterns_only: bool = False
    """Leaves out the directional interferers whose pattern is not known."""
    strong_arrays: bool = False
    """Gives `ARRAY_GAIN_DB` to the protected directional stations whose radiation is not known."""
    synchronised: bool = False
    """Takes one administration's stations that name no network as synchronised."""
    lowest_audio_class: bool = False
    """Gives an interferer that names no audio class the one with the lowest ratio."""
    fine_boundaries: bool = False
    """Traces the service boundaries on `FINE_RADIALS`."""


AS_RECORDED = Background()
QUIETEST = Background(
    dry_soil=True,
    wet_service_areas=True,
    stated_soil=True,
    half_wave_masts=True,
    known_patterns_only=True,
    strong_arrays=True,
    synchronised=True,
    lowest_audio_class=True,
)


@dataclass(frozen=True, kw_only=True)
class Footing:
    """What is assumed where the data are silent. The defaults are those of the verdict."""

    at: At | None = None
    """Points to try besides the rule's own and the user's."""
    integrated_constants: bool = False
    """Sets aside every declared antenna constant that is lower than its pattern's."""
    null_floor_db: float | None = None
    """Fills the station's nulls, before and after, up to this far below the peak."""
    steeper_rays: bool = False
    night_ground_wave: bool = False
    """Adds the ground wave where a rule protects against the sky wave alone."""
    strong_antenna: bool = False
    """Puts an antenna of high gain in place of an assumed short vertical."""
    strong_others: bool = False
    """Does the same for the other stations that share a limit with it."""
    horizon_restored: bool = False
    nulls_fill_upwards: bool = False
    """For a table that holds only the horizon."""
    wet_soil: bool = False
    """Takes the soil of the proposed station's paths as wet where it is not known."""
    recorded_soil: bool = False
    other_sea_gain: bool = False
    other_polarisation_loss: bool = False
    """These two count a correction that the plan leaves out, and leave out one that it counts."""
    keeps_boundaries: bool = False
    """Leaves the boundaries on record as they are under those two, for a first look."""
    background: Background = AS_RECORDED
    partners: tuple[str, ...] = ()
    """If any, only the findings on these are wanted. A rule that searches for the strictest
    station then looks at theirs alone, so that another partner's cannot hide them."""
    lists_all_of: tuple[str, ...] = field(default=(), compare=False)
    """The administrations whose stations a finding lists, whether affected or not."""
    ample_db: float = math.inf
    """A station with a wider margin than this is not at stake, even if it is the strictest."""
    below_kw: float | None = field(default=None, compare=False)
    """Under a doubt, the usual maximum. A rule may then leave out what cannot fall below it."""

    def wants(self, administration: str) -> bool:
        """Whether the findings on that administration are wanted."""
        return not self.partners or administration in self.partners


USUAL = Footing()
