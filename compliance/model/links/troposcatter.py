"""A troposcatter link: what is asked, and what the study finds."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from compliance.errors import InputError
from compliance.model.base import Frozen, Number, PowerKw, Study
from compliance.notes import Mend, Note
from compliance.radio.fading.diversity import Combiner
from compliance.radio.waves import scatter

_Decibels = Annotated[Number, Field(ge=0, le=50)]
_Height = Annotated[Number, Field(ge=0, le=5000)]
_Angle = Annotated[Number, Field(ge=-50, le=200)]
_Diameter = Annotated[Number, Field(ge=0.03, le=150)]
_Positive = Annotated[Number, Field(ge=1e-6, le=1e9)]
_Refractivity = Annotated[Number, Field(ge=200, le=450)]


class TropoLink(Frozen):
    """The usual values are those of the system in Rappallier 1967, section 11, where it has any."""

    distance_km: Annotated[Number, Field(ge=0, le=scatter.LONGEST_KM)]
    frequency_khz: Annotated[
        Number, Field(ge=1000 * scatter.LOWEST_MHZ, le=1000 * scatter.HIGHEST_MHZ)
    ]
    heights_m: tuple[_Height, _Height] | None = None
    horizons_mrad: tuple[_Angle, _Angle] | None = None
    surface_refractivity: _Refractivity = 310
    sea_level_refractivity: _Refractivity = 315
    refractivity_gradient: Annotated[Number, Field(ge=0, le=120)] = 40
    power_kw: PowerKw = 1
    dishes_m: tuple[_Diameter, _Diameter] = (10, 10)
    feeder_loss_db: _Decibels = 2
    bandwidth_khz: _Positive = 3500
    noise_figure_db: _Decibels = 9
    threshold_ratio_db: _Decibels = 10
    diversity: Literal[1, 2, 4] = 2
    combiner: Combiner = "combining"
    long_term_sd_db: Annotated[Number, Field(ge=0, le=15)] = 6
    availability_percent: Annotated[Number, Field(ge=50, le=99.9999)] = 99.9
    channels: Annotated[int, Field(ge=12, le=2700)] = 120
    top_frequency_khz: _Positive = 552
    deviation_khz: _Positive = 100
    known_hop: tuple[_Positive, _Positive] | None = None
    """The intermodulation in pW and the delay spread in ns of a hop with the same baseband."""

    @model_validator(mode="after")
    def _has_horizons(self) -> Self:
        if (self.heights_m is None) == (self.horizons_mrad is None):
            raise InputError(
                "give either the masts' heights or the horizons' angles.", Mend("give-horizons")
            )
        return self


class DiversityOffer(Frozen):
    """The outcome with one kind of diversity."""

    diversity: int
    combiner: Combiner
    short_term_fading_db: float
    """At the wanted availability; negative where diversity gains more than fading takes."""
    availability_percent: float
    needed_power_kw: float
    """For the wanted availability."""


class NoiseLimit(Frozen):
    noise_class: int | None
    """None for the limit of both."""
    percent: float
    limit_pw: float
    noise_pw: float
    met: bool


class TropoStudy(Study, DiversityOffer):
    """The budget of a trans-horizon link. Availabilities and fading are of the worst month."""

    scatter_angle_mrad: float
    free_space_loss_db: float
    scatter_loss_db: float
    basic_loss_db: float
    """The median of the year."""
    worst_month_loss_db: float
    p617_loss_db: float
    """The same by ITU-R P.617, for comparison."""
    gains_dbi: tuple[float, float]
    coupling_loss_db: float
    transmission_loss_db: float
    received_dbm: float
    threshold_dbm: float
    margin_db: float
    """Of the worst month's median over the threshold."""
    long_term_fading_db: float
    spare_db: float
    """The margin less both fadings: M − A(x) of eq. 14."""
    offers: tuple[DiversityOffer, ...]
    """The outcome with each kind of diversity."""
    system_value_db: float
    sections: int
    noise_class: int | None
    noise_limits: tuple[NoiseLimit, ...]
    delay_spread_ns: float
    intermodulation_db: float
    """Over that of the paper's system."""
    intermodulation_pw: float | None
    notes: tuple[Note, ...]
    warnings: tuple[str, ...]
    inputs: TropoLink
