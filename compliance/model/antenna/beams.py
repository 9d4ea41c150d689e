"""Curtains for short wave, and dishes."""

from typing import Annotated, Literal

from pydantic import Field

from compliance.errors import InputError
from compliance.model.antenna.base import Dipoles, Metres, Turnable, Wavelengths
from compliance.model.base import Azimuth, Flag, FrequencyKhz, Number
from compliance.model.wording import exact, khz
from compliance.radio.antennas import beams
from compliance.radio.antennas.patterns import Pattern


class Curtain(Turnable):
    """HR m/n/h, in the notation of ITU-R BS.705."""

    kind: Literal["curtain"] = "curtain"
    dipoles_per_row: Dipoles
    rows: Dipoles
    height_wavelengths: Wavelengths
    """Of the lowest row."""
    axis_azimuth_deg: Azimuth = Field()
    """The beam's direction without slew."""
    slew_deg: Annotated[Number, Field(ge=-45, le=45)] = 0
    reflector: Flag = True
    design_frequency_khz: FrequencyKhz | None = None
    """The station's own if left out."""

    def ratio(self, frequency_khz: float) -> float:
        ratio = frequency_khz / (self.design_frequency_khz or frequency_khz)
        if not 0.1 <= ratio <= 10:
            raise InputError(
                f"The curtain is not built for {khz(frequency_khz)}. Check its design frequency."
            )
        return ratio

    def ideal(self, frequency_khz: float) -> Pattern:
        keys = ("dipoles_per_row", "rows", "height_wavelengths", "slew_deg", "reflector")
        return beams.curtain(
            **{key: getattr(self, key) for key in keys}, ratio=self.ratio(frequency_khz)
        )

    def __str__(self) -> str:
        size = f"{self.dipoles_per_row}/{self.rows}/{self.height_wavelengths:g}"
        slew = f", slewed {self.slew_deg:+g}°" if self.slew_deg else ""
        return f"a curtain H{'R' * self.reflector} {size}, axis {self.axis_azimuth_deg:g}°{slew}"

    def _in_metres(self, frequency_khz: float) -> dict[str, float]:
        return {"design_frequency_khz": self.design_frequency_khz or frequency_khz}

    def _short_parts(self) -> list[str]:
        return [
            f"{self.dipoles_per_row}x{self.rows}",
            f"{exact(self.height_wavelengths)}wl",
            f"{exact(self.axis_azimuth_deg)}deg",
            *([f"slew={exact(self.slew_deg)}deg"] if self.slew_deg else []),
            *(
                [f"design={exact(self.design_frequency_khz)}khz"]
                if self.design_frequency_khz
                else []
            ),
            *([] if self.reflector else ["no-reflector"]),
        ]


class Dish(Turnable):
    kind: Literal["dish"] = "dish"
    diameter_m: Annotated[Number, Field(ge=0.03, le=150)]
    axis_azimuth_deg: Azimuth = Field()
    height_m: Metres = 10
    """Of its centre above the surrounding land."""

    def ideal(self, frequency_khz: float) -> Pattern:
        return beams.dish(
            diameter_m=self.diameter_m, height_m=self.height_m, frequency_khz=frequency_khz
        )

    def __str__(self) -> str:
        return (
            f"a dish of {self.diameter_m:g} m, {self.height_m:g} m up, axis "
            f"{self.axis_azimuth_deg:g}°"
        )

    def _short_parts(self) -> list[str]:
        return [
            f"{exact(self.diameter_m)}m",
            f"{exact(self.axis_azimuth_deg)}deg",
            f"height={exact(self.height_m)}m",
        ]
