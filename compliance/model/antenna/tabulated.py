"""An antenna that is known by a table of its gains."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from compliance.model.antenna.base import Turnable
from compliance.model.base import Elevation, Flag, Number
from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M, Pattern
from compliance.radio.antennas.tabulated import tabulated

NO_FIELD_DB, HIGHEST_GAIN_DB = -200, 30
WIDEST_GAP_DEG = 45


def _as_rows(given: Any) -> Any:
    is_flat = isinstance(given, list | tuple) and given and not isinstance(given[0], list | tuple)
    return [given] if is_flat else given


_Gain = Annotated[Number, Field(ge=NO_FIELD_DB, le=HIGHEST_GAIN_DB)]
_Row = Annotated[tuple[_Gain, ...], Field(min_length=1)]


class Tabulated(Turnable):
    kind: Literal["tabulated"] = "tabulated"
    azimuths_deg: tuple[Annotated[Number, Field(ge=0, lt=360)], ...] = ()
    """Even steps from north if left out."""
    elevations_deg: tuple[Elevation, ...] = (0,)
    gains_db: Annotated[tuple[_Row, ...], Field(min_length=1), BeforeValidator(_as_rows)]
    """Over a short vertical. A row for each elevation, and in it a gain for each azimuth."""
    real_ground: Flag = False
    """Computed over finite ground, where the far field vanishes at the horizon. Such a table
    says nothing of the ground wave."""

    @property
    def azimuths(self) -> tuple[float, ...]:
        count = len(self.gains_db[0])
        return self.azimuths_deg or tuple(360 * n / count for n in range(count))

    @model_validator(mode="after")
    def _covers_the_sky(self) -> Self:
        azimuths, elevations = self.azimuths, self.elevations_deg
        if len(self.gains_db) != len(elevations):
            raise ValueError(
                f'"gains_db" has {len(self.gains_db)} rows for {len(elevations)} "elevations_deg". '
                "Give one row for each."
            )
        for number, row in enumerate(self.gains_db, start=1):
            if len(row) != len(azimuths):
                raise ValueError(
                    f'row {number} of "gains_db" has {len(row)} gains for {len(azimuths)} '
                    "azimuths. Give one for each."
                )
        if max(map(max, self.gains_db)) <= NO_FIELD_DB:
            raise ValueError("the table has no field in any direction. Check its figures.")
        if elevations[0] != 0:
            raise ValueError(f"the elevations start at {elevations[0]:g}°. Add the horizon, 0°.")
        circle = (*azimuths, azimuths[0] + 360) if len(azimuths) > 1 else ()
        for name, angles in (("azimuths", circle), ("elevations", elevations)):
            for low, high in pairwise(angles):
                if not 0 < high - low <= WIDEST_GAP_DEG:
                    raise ValueError(
                        f"the {name} go from {low:g}° to {high % 360:g}°. List them in rising "
                        f"order, at most {WIDEST_GAP_DEG}° apart."
                    )
        return self

    @property
    def stated_k_mv_m(self) -> float:
        return self.declared_k_mv_m or SHORT_VERTICAL_MV_M

    def ideal(self, frequency_khz: float) -> Pattern:
        return tabulated(self.azimuths, self.elevations_deg, self.gains_db)

    def __str__(self) -> str:
        return f"a tabulated antenna{self._turn}"

    def _short_parts(self) -> None:
        return None
