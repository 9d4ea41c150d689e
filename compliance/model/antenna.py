"""Antennas as users describe them, in full or in short form."""

import re
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from compliance.model.base import Azimuth, Frozen, Number
from compliance.model.wording import exact
from compliance.radio import patterns
from compliance.radio.patterns import Pattern, wavelength_m

Metres = Annotated[Number, Field(ge=0.01, le=2000)]
Wavelengths = Annotated[Number, Field(ge=0.0001, le=10)]
Constant = Annotated[Number, Field(ge=0.001, le=1e12)]
Dipoles = Annotated[int, Field(strict=True, ge=1, le=16)]


class _Antenna(Frozen):
    kind: str
    declared_k_mv_m: Constant | None = None

    def pattern(self, frequency_khz: float) -> Pattern:
        """The pattern with its integrated constant."""
        raise NotImplementedError

    def declared_pattern(self, frequency_khz: float) -> Pattern:
        """The pattern with the declared constant, if there is one."""
        pattern = self.pattern(frequency_khz)
        return replace(pattern, k_mv_m=self.declared_k_mv_m) if self.declared_k_mv_m else pattern

    def retuned(self, *, from_khz: float) -> Self:
        """The same structure for use on another frequency.

        Its size is fixed in metres, and a constant declared for the old frequency lapses.
        """
        return self.model_copy(update={"declared_k_mv_m": None, **self._in_metres(from_khz)})

    @property
    def short_form(self) -> str:
        declared = [f"k={exact(self.declared_k_mv_m)}"] if self.declared_k_mv_m else []
        return ":".join([self.kind, *self._short_parts(), *declared])

    def _in_metres(self, frequency_khz: float) -> dict[str, float | None]:
        return {}

    def _short_parts(self) -> list[str]:
        return []


class _Raised(_Antenna):
    height_m: Metres | None = None
    height_wavelengths: Wavelengths | None = None

    @model_validator(mode="after")
    def _has_one_height(self) -> Self:
        if (self.height_m is None) == (self.height_wavelengths is None):
            raise ValueError('give the height once, as "height_m" or as "height_wavelengths".')
        return self

    def electrical_height(self, frequency_khz: float) -> float:
        """The height in wavelengths."""
        return self.height_wavelengths or (self.height_m or 0) / wavelength_m(frequency_khz)

    def _in_metres(self, frequency_khz: float) -> dict[str, float | None]:
        height_m = self.electrical_height(frequency_khz) * wavelength_m(frequency_khz)
        return {"height_m": self.height_m or height_m, "height_wavelengths": None}

    def _short_parts(self) -> list[str]:
        if self.height_wavelengths:
            return [f"{exact(self.height_wavelengths)}wl"]
        return [f"{exact(self.height_m or 0)}m"]


class ShortVertical(_Antenna):
    kind: Literal["short-vertical"] = "short-vertical"

    def pattern(self, frequency_khz: float) -> Pattern:
        return patterns.short_vertical()

    def __str__(self) -> str:
        return "a short vertical"


class AssumedVertical(_Antenna):
    """Stands in for an antenna that a list does not describe."""

    kind: Literal["assumed-short-vertical"] = "assumed-short-vertical"

    def pattern(self, frequency_khz: float) -> Pattern:
        return patterns.short_vertical()

    def __str__(self) -> str:
        return "an assumed short vertical"


class Directional(_Antenna):
    """A directional antenna whose pattern is not known. Its station says what it radiates."""

    kind: Literal["directional"] = "directional"

    def pattern(self, frequency_khz: float) -> Pattern:
        return patterns.uniform(patterns.SHORT_VERTICAL_MV_M)

    def __str__(self) -> str:
        return "a directional antenna with no pattern"


class Vertical(_Raised):
    kind: Literal["vertical"] = "vertical"

    def pattern(self, frequency_khz: float) -> Pattern:
        return patterns.vertical(self.electrical_height(frequency_khz))

    def __str__(self) -> str:
        height = f"{self.height_m:.4g} m" if self.height_m else f"{self.height_wavelengths:.4g} λ"
        return f"{'an' if re.match(r'8|1[18][ .]', height) else 'a'} {height} vertical"


class DipoleArray(_Raised):
    kind: Literal["dipole-array"] = "dipole-array"
    dipoles_per_row: Dipoles
    axis_azimuth_deg: Azimuth
    dipole_length_m: Metres | None = None
    """Also the distance between the rows. Half a wavelength if left out."""

    def pattern(self, frequency_khz: float) -> Pattern:
        length_m = self.dipole_length_m
        return patterns.dipole_array(
            dipoles_per_row=self.dipoles_per_row,
            height_wavelengths=self.electrical_height(frequency_khz),
            axis_azimuth_deg=self.axis_azimuth_deg,
            dipole_wavelengths=length_m / wavelength_m(frequency_khz) if length_m else 0.5,
        )

    def __str__(self) -> str:
        return f"a dipole array, axis {self.axis_azimuth_deg:g}°"

    def _in_metres(self, frequency_khz: float) -> dict[str, float | None]:
        length_m = self.dipole_length_m or wavelength_m(frequency_khz) / 2
        return {**super()._in_metres(frequency_khz), "dipole_length_m": length_m}

    def _short_parts(self) -> list[str]:
        length = [f"dipole={exact(self.dipole_length_m)}m"] if self.dipole_length_m else []
        size = f"{self.dipoles_per_row}x{self.dipoles_per_row}"
        return [size, *super()._short_parts(), f"{exact(self.axis_azimuth_deg)}deg", *length]


_NUMBER = r"(-?\d*\.?\d+(?:e[-+]?\d+)?)"
_SHORT_PARTS = {
    "height_wavelengths": rf"{_NUMBER}(?:wl|λ)",
    "height_m": rf"{_NUMBER}m",
    "dipoles_per_row": r"(\d{1,3})[x×]\1",
    "axis_azimuth_deg": rf"{_NUMBER}(?:deg|°)",
    "dipole_length_m": rf"dipole={_NUMBER}m",
    "declared_k_mv_m": rf"k={_NUMBER}",
}


def _expand_short_form(given: Any) -> Any:
    if not isinstance(given, str):
        return given
    kind, *parts = "".join(given.lower().split()).split(":")
    keys: dict[str, Any] = {}
    for part in parts:
        for key, form in _SHORT_PARTS.items():
            if match := re.fullmatch(form, part):
                keys[key] = int(match[1]) if key == "dipoles_per_row" else float(match[1])
    if len(keys) != len(parts) or (kind in ("vertical", "dipole-array") and not parts):
        raise ValueError(
            f'"{given}" is not an antenna. Write short-vertical, vertical:0.5wl, vertical:96m '
            "or dipole-array:2x2:0.2wl:20.6deg."
        )
    return {"kind": kind, **keys}


Antenna = Annotated[
    ShortVertical | AssumedVertical | Directional | Vertical | DipoleArray,
    Field(discriminator="kind"),
    BeforeValidator(_expand_short_form),
]
