"""Loaded and sectionalised towers, alone and in arrays."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from compliance.model.antenna.base import BaseAntenna, Turnable
from compliance.model.base import Azimuth, Flag, Frozen, Number
from compliance.model.wording import counted, exact
from compliance.radio.antennas.patterns import Pattern, wavelength_m
from compliance.radio.antennas.towers import Element, standard_pattern, tower_array

Length = Annotated[Number, Field(ge=0, le=3600)]
LENGTHS = ("height", "top_loading", "section", "section_loading", "spacing")


class _Shape(Frozen):
    """Each length is in electrical degrees or in metres."""

    height_deg: Length | None = None
    height_m: Length | None = None
    top_loading_deg: Length | None = None
    top_loading_m: Length | None = None
    section_deg: Length | None = None
    section_m: Length | None = None
    section_loading_deg: Length | None = None
    section_loading_m: Length | None = None

    def _given(self, length: str) -> tuple[float | None, float | None]:
        return getattr(self, f"{length}_deg", None), getattr(self, f"{length}_m", None)

    @model_validator(mode="after")
    def _is_one_tower(self) -> Self:
        for length in LENGTHS:
            if None not in self._given(length):
                raise ValueError(f'give "{length}_deg" or "{length}_m", not both.')
        if not any(self._given("height")):
            raise ValueError('give the tower a "height_deg" or a "height_m" above 0.')
        if any(self._given("section")) != any(self._given("section_loading")):
            raise ValueError(
                "a sectionalised tower needs both its section and its section_loading."
            )
        pairs = zip(self._given("section"), self._given("height"), strict=True)
        if any(section and not section < (height or 0) for section, height in pairs):
            raise ValueError("give the section in the unit of the height, and below the top.")
        return self

    def element(self, frequency_khz: float) -> Element:
        def radians(degrees: float | None, metres: float | None) -> float:
            return math.radians(degrees or 360 * (metres or 0) / wavelength_m(frequency_khz))

        return Element(*(radians(*self._given(length)) for length in LENGTHS))

    def lengths_in_metres(self, frequency_khz: float) -> dict[str, Any]:
        changes: dict[str, Any] = {}
        for length in LENGTHS:
            if degrees := self._given(length)[0]:
                changes[f"{length}_deg"] = None
                changes[f"{length}_m"] = degrees / 360 * wavelength_m(frequency_khz)
        return changes


class Tower(_Shape, BaseAntenna):
    kind: Literal["tower"] = "tower"

    def ideal(self, frequency_khz: float) -> Pattern:
        return tower_array((self.element(frequency_khz),))

    def __str__(self) -> str:
        loaded = "top-loaded " if any(self._given("top_loading")) else ""
        height = f"{self.height_deg:.4g}°" if self.height_deg else f"{self.height_m:.4g} m"
        return f"a {'sectionalised ' if any(self._given('section')) else loaded}tower of {height}"

    def _in_metres(self, frequency_khz: float) -> dict[str, Any]:
        return self.lengths_in_metres(frequency_khz)

    def _short_parts(self) -> list[str]:
        return [
            f"{length.replace('_', '-')}={exact(value)}{unit}".removeprefix("height=")
            for length in LENGTHS
            for value, unit in zip(self._given(length), ("deg", "m"), strict=True)
            if value is not None
        ]


class ArrayTower(_Shape):
    field_ratio: Annotated[Number, Field(gt=0, le=1000)] = 1
    phase_deg: Annotated[Number, Field(ge=-720, le=720)] = 0
    spacing_deg: Length | None = None
    spacing_m: Length | None = None
    bearing_deg: Azimuth = 0
    """With the spacing, the tower's place as seen from the array's reference point."""

    def element(self, frequency_khz: float) -> Element:
        return (
            super()
            .element(frequency_khz)
            ._replace(
                field_ratio=self.field_ratio,
                phase=math.radians(self.phase_deg),
                bearing=math.radians(self.bearing_deg),
            )
        )


class TowerArray(Turnable):
    kind: Literal["tower-array"] = "tower-array"
    towers: Annotated[tuple[ArrayTower, ...], Field(min_length=1, max_length=24)]
    standard_pattern: Flag = False

    def ideal(self, frequency_khz: float) -> Pattern:
        return tower_array(self._elements(frequency_khz))

    def as_built(self, ideal: Pattern, frequency_khz: float) -> Pattern:
        if self.standard_pattern:
            ideal = standard_pattern(ideal, self._elements(frequency_khz))
        return super().as_built(ideal, frequency_khz)

    def __str__(self) -> str:
        return f"an array of {counted(len(self.towers), 'tower')}{self._turn}"

    def _elements(self, frequency_khz: float) -> tuple[Element, ...]:
        return tuple(tower.element(frequency_khz) for tower in self.towers)

    def _in_metres(self, frequency_khz: float) -> dict[str, Any]:
        towers = (t.model_copy(update=t.lengths_in_metres(frequency_khz)) for t in self.towers)
        return {"towers": tuple(towers)}

    def _short_parts(self) -> None:
        return None
