"""Plain masts, the high-angle array, and the stand-ins for antennas that are not known."""

import re
from typing import Literal, Self

from pydantic import Field, model_validator

from compliance.model.antenna.base import BaseAntenna, Dipoles, Metres, Turnable, Wavelengths
from compliance.model.base import Azimuth
from compliance.model.wording import exact
from compliance.radio.antennas import patterns
from compliance.radio.antennas.patterns import Pattern, wavelength_m


class _Raised(BaseAntenna):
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


class ShortVertical(BaseAntenna):
    kind: Literal["short-vertical"] = "short-vertical"

    def ideal(self, frequency_khz: float) -> Pattern:
        return patterns.short_vertical()

    def __str__(self) -> str:
        return "a short vertical"


class AssumedVertical(BaseAntenna):
    """Stands in for an antenna that a list does not describe."""

    kind: Literal["assumed-short-vertical"] = "assumed-short-vertical"

    def ideal(self, frequency_khz: float) -> Pattern:
        return patterns.short_vertical()

    def __str__(self) -> str:
        return "an assumed short vertical"


class Directional(BaseAntenna):
    """A directional antenna whose pattern is not known. Its station says what it radiates."""

    kind: Literal["directional"] = "directional"

    def ideal(self, frequency_khz: float) -> Pattern:
        return patterns.uniform(patterns.SHORT_VERTICAL_MV_M)

    def __str__(self) -> str:
        return "a directional antenna with no pattern"


class Vertical(_Raised):
    kind: Literal["vertical"] = "vertical"

    def ideal(self, frequency_khz: float) -> Pattern:
        return patterns.vertical(self.electrical_height(frequency_khz))

    def __str__(self) -> str:
        height = f"{self.height_m:.4g} m" if self.height_m else f"{self.height_wavelengths:.4g} λ"
        return f"{'an' if re.match(r'8|1[18][ .]', height) else 'a'} {height} vertical"


class DipoleArray(_Raised, Turnable):
    kind: Literal["dipole-array"] = "dipole-array"
    dipoles_per_row: Dipoles
    axis_azimuth_deg: Azimuth = Field()
    """The direction in which the dipoles point."""
    dipole_length_m: Metres | None = None
    """Also the distance between the rows. Half a wavelength if left out."""

    def ideal(self, frequency_khz: float) -> Pattern:
        length_m = self.dipole_length_m
        return patterns.dipole_array(
            dipoles_per_row=self.dipoles_per_row,
            height_wavelengths=self.electrical_height(frequency_khz),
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
