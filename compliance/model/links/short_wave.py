"""A short-wave link: what is asked, and what the study finds."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from compliance.errors import InputError
from compliance.model.antenna import Antenna
from compliance.model.antenna.simple import ShortVertical
from compliance.model.base import Frozen, HourUtc, Month, Number, PowerKw, Site, Study, Sunspots
from compliance.notes import Mend, Note
from compliance.radio.ionosphere.sunspots import SunspotSeries, classic_number
from compliance.radio.waves.short_wave import HIGHEST_KHZ, LOWEST_KHZ

LOWEST_LAYER_KM, HIGHEST_LAYER_KM = 50, 1000
HALF_LIGHT_KM_MS = 150
"""Guldemann 1943, eq. 1."""
Megahertz = Annotated[Number, Field(ge=0.1, le=100)]
Model = Literal["glinz-1954", "hf"]


class HfLink(Frozen):
    """A short-wave path, as it was asked for."""

    distance_km: Annotated[Number, Field(ge=0, le=40_000)] | None = None
    start: Site | None = None
    """The transmitter's latitude and longitude."""
    end: Site | None = None
    """The receiver's."""
    fo_mhz: tuple[Annotated[Megahertz, Field(le=30)], ...] = ()
    """The critical frequency: one figure, or one for each hour from 0 UTC."""
    height_km: tuple[Annotated[Number, Field(ge=LOWEST_LAYER_KM, le=HIGHEST_LAYER_KM)], ...] = ()
    """The layer's virtual height, likewise."""
    echo_delay_ms: Annotated[Number, Field(ge=0.34, le=6.66)] | None = None
    muf_mhz: tuple[Megahertz, ...] = ()
    """For each F mode from the lowest, in place of a critical frequency."""
    month: Month | None = None
    sunspot_number: Sunspots | None = None
    sunspot_series: SunspotSeries | None = None
    hour_utc: HourUtc | None = None
    frequency_khz: Annotated[Number, Field(ge=LOWEST_KHZ, le=HIGHEST_KHZ)] | None = None
    power_kw: PowerKw = 1
    antenna: Antenna = ShortVertical()
    receiving_antenna: Antenna | None = None
    absorption_db: Annotated[Number, Field(ge=0, le=1000)] | None = None
    model: Model | None = None

    @property
    def heights_km(self) -> tuple[float, ...]:
        return (self.echo_delay_ms * HALF_LIGHT_KM_MS,) if self.echo_delay_ms else self.height_km

    @property
    def classic_sunspots(self) -> float:
        return classic_number(self.sunspot_number or 0, self.sunspot_series)

    @property
    def chosen_model(self) -> Model:
        """An ionosphere that is typed in is treated as in the papers."""
        return self.model or ("glinz-1954" if self.heights_km else "hf")

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.echo_delay_ms and self.height_km:
            raise InputError("the echo's delay gives the layer's height. Leave one of them out.")
        if self.start or self.end:
            self._suits_two_places()
        else:
            self._suits_a_distance()
        return self

    def _suits_a_distance(self) -> None:
        plain = ("distance_km", "fo_mhz", "height_km", "echo_delay_ms")
        if (
            any(
                value != HfLink.model_fields[key].default for key, value in self if key not in plain
            )
            or max(len(self.fo_mhz), len(self.height_km)) > 1
        ):
            raise InputError(
                "fields and hours need two places. With a distance, give only a critical frequency "
                "and a height.",
                Mend("give-places"),
            )
        if not (self.fo_mhz and self.heights_km) and not (
            self.distance_km is None and (self.fo_mhz or self.echo_delay_ms)
        ):
            raise InputError(
                "give a distance, a critical frequency and a height, or two places, a month and a "
                "sunspot number.",
                Mend("give-hop-or-circuit"),
            )

    def _suits_two_places(self) -> None:
        if not (self.start and self.end) or self.distance_km is not None:
            raise InputError("give both places, or else a distance.", Mend("give-places"))
        if bool(self.fo_mhz) + bool(self.muf_mhz) != bool(self.heights_km):
            raise InputError(
                "to type the ionosphere in, give its height and either the critical frequency or "
                "the modes' MUFs.",
                Mend("give-layer"),
            )
        if {len(self.fo_mhz), len(self.height_km)} - {0, 1, 24}:
            raise InputError(
                "give one critical frequency and height, or 24 from 0 UTC, with spaces between."
            )
        if self.chosen_model == "hf" and (self.muf_mhz or self.absorption_db is not None):
            raise InputError(
                "the model hf finds MUFs and absorption itself. Leave them out, or take glinz-1954."
            )
        sunless = self.heights_km and self.absorption_db is not None
        if not sunless and (self.month is None or self.sunspot_number is None):
            raise InputError("give the month and the sunspot number.", Mend("give-month"))


class Hop(Frozen):
    """The geometry and the MUF of one mode."""

    name: str
    hops: int
    elevation_deg: float
    path_km: float
    muf_mhz: float


class HopStudy(Study):
    """The hops for a distance, after Guldemann 1943. What the inputs do not give is None."""

    hops: int | None = None
    elevation_deg: float | None = None
    muf_mhz: float | None = None
    advised_mhz: float | None = None
    usable_band_mhz: tuple[float, float] | None = None
    """The layer's, for take-off angles from 28° to 12°."""
    height_km: float | None
    electron_density_per_cm3: float | None
    modes: tuple[Hop, ...] = ()
    inputs: HfLink


class Mode(Hop):
    """One mode of a circuit, with each step to its field."""

    height_km: float
    muf_lower_decile_mhz: float
    muf_upper_decile_mhz: float
    free_field_dbuv_m: float
    """Of 1 kW, as in Glinz's Table III."""
    transmitting_gain_db: float | None
    receiving_gain_db: float | None
    unabsorbed_field_dbuv_m: float | None
    """With the power and both gains, as in Table VII."""
    absorption_db: float
    above_muf_db: float | None
    screened: bool
    """Whether the E layer screens it."""
    field_dbuv_m: float | None


class Hour(Frozen):
    """A circuit at one hour."""

    hour_utc: float
    muf_mhz: float
    muf_lower_decile_mhz: float
    muf_upper_decile_mhz: float
    advised_mhz: float
    advised_field_dbuv_m: float | None
    frequency_mhz: float
    """The link's own, else the advised one."""
    field_90_dbuv_m: float | None
    """The field for 90 % of the time."""
    field_dbuv_m: float | None
    """The median field."""
    field_10_dbuv_m: float | None
    """The field for 10 % of the time."""
    arrival_angles_deg: tuple[float, ...]
    """Of the two strongest modes."""


class CircuitStudy(Study, Hour):
    """A circuit between two places: the figures of one hour, and the whole day."""

    hops: int
    """Of the mode with the highest MUF."""
    elevation_deg: float
    """Of that mode."""
    distance_km: float
    azimuth_deg: float
    back_azimuth_deg: float
    model: Model
    absorption_index: float | None
    modes: tuple[Mode, ...]
    hours: tuple[Hour, ...]
    """The same figures for all hours."""
    notes: tuple[Note, ...]
    warnings: tuple[str, ...]
    inputs: HfLink
