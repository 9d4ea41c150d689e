"""Loaded and sectionalised towers, alone and in arrays."""

import math
from functools import lru_cache
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from compliance.model.antenna.base import BaseAntenna, Turnable
from compliance.model.base import Azimuth, Flag, Frozen, Number, PowerKw, unwritten_at
from compliance.model.wording import counted, exact
from compliance.radio.antennas.expanded import (
    Q_SCALES_FROM_KW,
    Patch,
    expanded,
    in_order,
    normal_quadrature_mv_m,
)
from compliance.radio.antennas.patterns import Pattern, wavelength_m
from compliance.radio.antennas.towers import Element, constant_with_loss, placed_from, tower_array

Length = Annotated[Number, Field(ge=0, le=3600)]
LossOhm = Annotated[Number, Field(ge=0, le=100)]
FieldMvM = Annotated[Number, Field(gt=0, le=1e6)]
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


class Towers(BaseAntenna):
    """One tower or several, whose currents are known and so can be given a loss."""

    loss_ohm: Annotated[LossOhm | None, unwritten_at(None)] = None
    """Of each tower, in place of the plan's."""

    def elements(self, frequency_khz: float) -> tuple[Element, ...]:
        raise NotImplementedError

    def ideal(self, frequency_khz: float) -> Pattern:
        return tower_array(self.elements(frequency_khz))

    def constant_with_loss(self, frequency_khz: float, loss_ohm: float) -> float:
        """K_L for 1 kW, with that loss resistance in each tower."""
        return _constant_with_loss(self, frequency_khz, loss_ohm)


@lru_cache(maxsize=16_384)
def _constant_with_loss(antenna: Towers, frequency_khz: float, loss_ohm: float) -> float:
    return constant_with_loss(antenna.elements(frequency_khz), loss_ohm)


class Tower(_Shape, Towers):
    kind: Literal["tower"] = "tower"

    def elements(self, frequency_khz: float) -> tuple[Element, ...]:
        return (self.element(frequency_khz),)

    def __str__(self) -> str:
        loaded = "top-loaded " if any(self._given("top_loading")) else ""
        height = f"{self.height_deg:.4g}°" if self.height_deg else f"{self.height_m:.4g} m"
        return f"a {'sectionalised ' if any(self._given('section')) else loaded}tower of {height}"

    def _in_metres(self, frequency_khz: float) -> dict[str, Any]:
        return self.lengths_in_metres(frequency_khz)

    def _short_parts(self) -> list[str]:
        lengths = [
            f"{length.replace('_', '-')}={exact(value)}{unit}".removeprefix("height=")
            for length in LENGTHS
            for value, unit in zip(self._given(length), ("deg", "m"), strict=True)
            if value is not None
        ]
        return lengths if self.loss_ohm is None else [*lengths, f"loss={exact(self.loss_ohm)}ohm"]


class ArrayTower(_Shape):
    field_ratio: Annotated[Number, Field(gt=0, le=1000)] = 1
    phase_deg: Annotated[Number, Field(ge=-720, le=720)] = 0
    spacing_deg: Length | None = None
    spacing_m: Length | None = None
    bearing_deg: Azimuth = 0
    """With the spacing, the tower's place as seen from the array's reference point."""
    from_previous: Annotated[Flag, unwritten_at(False)] = False
    """They are measured from the tower before this one instead."""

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


class Augmentation(Frozen):
    """A patch on the expanded pattern. Its azimuth turns with the array's axis."""

    azimuth_deg: Azimuth
    span_deg: Annotated[Number, Field(ge=1, le=360)]
    field_mv_m: FieldMvM
    """At 1 km along the ground, in the central azimuth."""


class TowerArray(Towers, Turnable):
    kind: Literal["tower-array"] = "tower-array"
    towers: Annotated[tuple[ArrayTower, ...], Field(min_length=1, max_length=24)]
    standard_pattern: Flag = False
    """Takes the expanded pattern in place of the theoretical one."""
    quadrature_mv_m: Annotated[FieldMvM | None, unwritten_at(None)] = None
    """A special Q₀, in place of the normal one."""
    augmentations: Annotated[tuple[Augmentation, ...], Field(max_length=64), unwritten_at(())] = ()
    pattern_power_kw: Annotated[PowerKw | None, unwritten_at(None)] = None
    """The power for which those two are stated."""
    raise_only: Annotated[Flag, unwritten_at(False)] = False
    """They count only where they raise the field, as they were stated for another frequency."""

    @model_validator(mode="after")
    def _is_one_pattern(self) -> Self:
        if self.towers[0].from_previous:
            raise ValueError('the first tower has none before it. Remove its "from_previous".')
        stated = '"augmentations" and "quadrature_mv_m"'
        if self.states_fields and not self.standard_pattern:
            raise ValueError(f"{stated} change the expanded pattern. Add standard_pattern = true.")
        if self.states_fields and not self.pattern_power_kw:
            raise ValueError(f'{stated} hold for one power. Give it as "pattern_power_kw".')
        if not self.states_fields and (self.pattern_power_kw or self.raise_only):
            raise ValueError(
                f'"pattern_power_kw" and "raise_only" bear only on {stated}. Give one of those, '
                "or remove the key."
            )
        return self

    @property
    def states_fields(self) -> bool:
        """Whether it has augmentations or a special quadrature factor."""
        return bool(self.augmentations or self.quadrature_mv_m)

    def elements(self, frequency_khz: float) -> tuple[Element, ...]:
        placed: list[Element] = []
        for tower in self.towers:
            element = tower.element(frequency_khz)
            placed.append(placed_from(placed[-1], element) if tower.from_previous else element)
        return tuple(placed)

    def expanded(self, ideal: Pattern, frequency_khz: float, power_kw: float) -> Pattern:
        if not self.standard_pattern:
            return ideal
        towers, root_kw = self.elements(frequency_khz), math.sqrt(self.pattern_power_kw or 1)
        quadrature_mv_m = (self.quadrature_mv_m or 0) / root_kw
        if self._takes_normal_quadrature:
            normal_mv_m = normal_quadrature_mv_m(towers, k_mv_m=ideal.k_mv_m, power_kw=power_kw)
            quadrature_mv_m = max(quadrature_mv_m, normal_mv_m)
        patches = (
            Patch(each.azimuth_deg, each.span_deg, each.field_mv_m / root_kw)
            for each in self.augmentations
        )
        return expanded(
            ideal,
            towers,
            quadrature_mv_m=quadrature_mv_m,
            patches=in_order(patches, axis_deg=self.axis_azimuth_deg),
            raise_only=self.raise_only,
        )

    @property
    def scales_from_kw(self) -> float:
        return Q_SCALES_FROM_KW if self.standard_pattern and self._takes_normal_quadrature else 0.0

    @property
    def _takes_normal_quadrature(self) -> bool:
        return self.raise_only or not self.quadrature_mv_m

    def retuned(self, *, from_khz: float) -> Self:
        retuned = super().retuned(from_khz=from_khz)
        return retuned.model_copy(update={"raise_only": self.states_fields})

    def __str__(self) -> str:
        count = len(self.augmentations)
        patches = f" with {counted(count, 'augmentation')}" if count else ""
        return f"an array of {counted(len(self.towers), 'tower')}{patches}{self._turn}"

    def _in_metres(self, frequency_khz: float) -> dict[str, Any]:
        towers = (t.model_copy(update=t.lengths_in_metres(frequency_khz)) for t in self.towers)
        return {"towers": tuple(towers)}

    def _short_parts(self) -> None:
        return None
