"""A station: one transmitter at one site, on one channel, for one period."""

import math
import sys
from collections.abc import Mapping
from functools import lru_cache
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from compliance.model.administrations import Symbol
from compliance.model.antenna import Antenna
from compliance.model.antenna.base import Turnable
from compliance.model.base import (
    AudioClass,
    ConductivityMsM,
    Flag,
    FrequencyKhz,
    Latitude,
    Longitude,
    Name,
    Number,
    Numerous,
    Period,
    PowerKw,
    StationClass,
    unwritten_at,
    written_as,
)
from compliance.model.stations.modulation import AM, Modulation, in_words
from compliance.model.stations.schedule import Days, HoursUtc, Schedule, Season
from compliance.model.wording import khz, kw, site
from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M, Pattern, uniform
from compliance.radio.earth.geodesy import Position
from compliance.radio.methods.method import DayOrNight, band_of

SAME_CHANNEL_KHZ = 1
"""A carrier that is offset by less than this does not escape its channel's limits."""

SAME_SITE_KM = 2
"""Lists round a site to the minute of arc, so rows this close describe one place."""
DUPLICATE_KM, DUPLICATE_KHZ = 15, 4.5
_KM_PER_DEGREE = 111.2
SAME_SITE_DEG = SAME_SITE_KM / _KM_PER_DEGREE
_LOSSIEST_MV_M = SHORT_VERTICAL_MV_M / math.sqrt(2)
"""A directional antenna whose stated maximum is weaker than this is not believed."""
_STRONGEST_MAST_MV_M = 450
"""No single mast gives more at the horizon: 3.5 dB over a short vertical, at 0.64 wavelengths."""
UNDESCRIBED = ("directional", "assumed-short-vertical")
"""The kinds of antenna whose gain is not known."""

Key = tuple[str, str, float, str, str, str]
_schedule = lru_cache(maxsize=4096)(Schedule)


def times_of_day(period: Period) -> tuple[DayOrNight, ...]:
    return ("night", "day") if period == "always" else (period,)


def same_channel(one_khz: float, other_khz: float) -> bool:
    return abs(one_khz - other_khz) < SAME_CHANNEL_KHZ


def same_site(one: Position, other: Position, within_km: float = SAME_SITE_KM) -> bool:
    north_deg = one.latitude - other.latitude
    east_deg = (one.longitude - other.longitude + 180) % 360 - 180
    apart_deg = math.hypot(north_deg, east_deg * math.cos(math.radians(one.latitude)))
    return apart_deg * _KM_PER_DEGREE < within_km


def is_near_duplicate(one: "Station", other: "Station") -> bool:
    """Whether two rows may well be one transmitter, as two real ones would jam each other."""
    near_khz = abs(one.frequency_khz - other.frequency_khz) < DUPLICATE_KHZ
    return near_khz and same_site(one.position, other.position, DUPLICATE_KM)


def _to_the_centimetre(degrees: float) -> float:
    return round(degrees, 7) + 0.0


@lru_cache(maxsize=8192)
def _to_twelve_digits(value: float) -> float:
    return float(f"{value:.12g}")


# Figures are kept to a precision that every spreadsheet holds, so an export imports unchanged.
_Degrees, _Digits = AfterValidator(_to_the_centimetre), AfterValidator(_to_twelve_digits)


def feeding_kw(antenna: Antenna, frequency_khz: float, cmf_v: float) -> float:
    """The power with which the antenna gives a cymomotive force."""
    pattern = antenna.pattern(frequency_khz)
    return float(f"{(cmf_v / pattern.peak_mv_m) ** 2:.6g}")


def stated_cmf_v(cmf_v: float | None, emrp_kw: float | None) -> float:
    """The higher of two ways to state the maximum radiation, as a c.m.f.; 0 for neither."""
    return max(cmf_v or 0, SHORT_VERTICAL_MV_M * math.sqrt(emrp_kw or 0))


def _unturned(antenna: object) -> object:
    return antenna.with_axis(0) if isinstance(antenna, Turnable) else antenna


class Station(Numerous):
    """A transmitter, for one period or span of hours."""

    name: Name
    administration: Annotated[Symbol, AfterValidator(sys.intern)]
    frequency_khz: FrequencyKhz
    latitude: Annotated[Latitude, _Degrees]
    longitude: Annotated[Longitude, _Degrees]
    power_kw: Annotated[PowerKw, _Digits]
    antenna: Antenna
    period: Period = "always"
    hours_utc: HoursUtc | None = None
    days: Days | None = None
    season: Season | None = None
    licence: Name | None = None
    network: Name | None = None
    """Names the synchronised network, among its administration's stations on its channel."""
    audio_class: AudioClass | None = None
    conductivity_ms_m: Annotated[ConductivityMsM, _Digits] | None = None
    cmf_v: Annotated[Number, Field(gt=0), _Digits] | None = None
    emrp_kw: Annotated[Number, Field(gt=0), _Digits] | None = None
    power_assumed: Flag = False
    """The power was not given, and follows from the c.m.f. or e.m.r.p."""
    modulation: Annotated[Modulation, unwritten_at(AM)] = AM
    sky_wave_service: Annotated[Flag, unwritten_at(False)] = False
    """At night it serves by its sky wave too."""
    station_class: Annotated[StationClass | None, unwritten_at(None), written_as("class")] = None
    """Its class under a plan that has classes, such as A, B or C."""

    @property
    def is_digital(self) -> bool:
        return self.modulation != AM

    @property
    def stated_mv_m(self) -> float:
        """The stated maximum radiation, as the field of 1 kW at 1 km; 0 if none is stated."""
        if not (self.cmf_v or self.emrp_kw):
            return 0.0
        return stated_cmf_v(self.cmf_v, self.emrp_kw) / math.sqrt(self.power_kw)

    @property
    def emrp_per_kw(self) -> float:
        """As stated, or else as the antenna gives it in its strongest direction."""
        return ((self.stated_mv_m or self.pattern().peak_mv_m) / SHORT_VERTICAL_MV_M) ** 2

    @property
    def radiation_known(self) -> bool:
        return self.antenna.kind != "directional" or self.stated_mv_m > 0

    @property
    def has_unknown_pattern(self) -> bool:
        """Whether it is directional, by its own word or by its gain, and no more is known."""
        if self.antenna.kind == "assumed-short-vertical":
            return (
                self.stated_mv_m > _STRONGEST_MAST_MV_M and band_of(self.frequency_khz) == "lf-mf"
            )
        return self.antenna.kind == "directional"

    @property
    def assumes_short_mast(self) -> bool:
        """Whether nothing tells how its radiation falls off above the horizon."""
        antenna = self.antenna
        only_horizon = antenna.kind == "tabulated" and len(antenna.elevations_deg) == 1
        return only_horizon or antenna.kind == "assumed-short-vertical"

    @property
    def horizon_known(self) -> bool:
        """A table that was computed over real ground says nothing of the ground wave."""
        real_ground = getattr(self.antenna, "real_ground", False)
        return not real_ground or band_of(self.frequency_khz) != "lf-mf"

    def pattern(self, *, k_mv_m: float | None = None) -> Pattern:
        """What each kW radiates, with the given constant or the integrated one.

        A stated maximum counts wherever it exceeds the antenna's own.
        """
        stated, antenna = self.stated_mv_m, self.antenna
        if stated and antenna.kind == "directional":
            return uniform(stated if stated >= _LOSSIEST_MV_M else SHORT_VERTICAL_MV_M)
        pattern = antenna.pattern(self.frequency_khz, k_mv_m=k_mv_m, power_kw=self.power_kw)
        return pattern.reaching(stated) if stated else pattern

    def changed(self, values: Mapping[str, Any]) -> "Station":
        """The station with new values, and with what follows from them.

        An antenna keeps its metres on another frequency. The stated radiation follows the power,
        and lapses with the antenna that it was stated for, though not with a turn of it. The soil
        does not follow to another site.
        """
        follows: dict[str, Any] = {}
        if values.get("frequency_khz", self.frequency_khz) != self.frequency_khz:
            follows["antenna"] = self.antenna.retuned(from_khz=self.frequency_khz)
        site = (values.get("latitude", self.latitude), values.get("longitude", self.longitude))
        if not same_site(self.position, Position(*site)):
            follows["conductivity_ms_m"] = None
        if not self.has_antenna(values.get("antenna", self.antenna)):
            follows |= {"cmf_v": None, "emrp_kw": None, "power_assumed": False}
        elif values.get("power_assumed", self.power_assumed) == self.power_assumed:
            ratio = values.get("power_kw", self.power_kw) / self.power_kw
            follows["cmf_v"] = self.cmf_v and self.cmf_v * math.sqrt(ratio)
            follows["emrp_kw"] = self.emrp_kw and self.emrp_kw * ratio
        return Station(**{**vars(self), **follows, **values})

    def during(self, period: Period) -> "Station":
        """The same row for another period."""
        return self.model_copy(update={"period": period})

    def has_antenna(self, antenna: object) -> bool:
        """However it is turned."""
        return _unturned(antenna) == _unturned(self.antenna)

    @property
    def position(self) -> Position:
        return Position(self.latitude, self.longitude)

    @property
    def schedule(self) -> Schedule:
        return _schedule(self.hours_utc, self.days, self.season)

    @property
    def on_air(self) -> str:
        """The period and the schedule, in words."""
        period = self.period * (self.period != "always" or not any(self.schedule))
        return ", ".join(filter(None, (period, str(self.schedule))))

    @property
    def emission(self) -> str:
        """What it radiates, where and when, in words."""
        what = f"{kw(self.power_kw)} on {self.antenna}"
        what += f", {in_words(self.modulation)}" if self.is_digital else ""
        what += f", class {self.station_class}" if self.station_class else ""
        return f"{what}, {khz(self.frequency_khz)}, at {site(*self.position)}, {self.on_air}"

    @property
    def assignment(self) -> tuple[str, str, float, str]:
        """What a day entry and a night entry of the same station share."""
        return (self.administration, self.name.casefold(), self.frequency_khz, self.licence or "")

    @property
    def key(self) -> "Key":
        """Unique in a register."""
        return (
            self.administration,
            self.name,
            self.frequency_khz,
            self.licence or "",
            self.period,
            str(self.schedule) if self.hours_utc or self.days or self.season else "",
        )

    def radiates_as(self, other: "Station", *, but_for: tuple[str, ...] = ()) -> bool:
        """Whether they differ only in name and licence, and in the keys of `but_for`."""
        return all(
            value == getattr(other, key)
            for key, value in vars(self).items()
            if key not in ("name", "licence", *but_for)
        )

    def is_transmitter_of(self, other: "Station") -> bool:
        """Whether both rows describe one transmitter, whatever their names and licences."""
        return same_channel(self.frequency_khz, other.frequency_khz) and same_site(
            self.position, other.position
        )

    def radiates_no_more_than(self, other: "Station") -> bool:
        """Whether it is the same signal from the same antenna and site, with no more power."""
        return (
            (self.frequency_khz, self.modulation, self.position, self.antenna)
            == (other.frequency_khz, other.modulation, other.position, other.antenna)
            and self.power_kw <= other.power_kw
            and stated_cmf_v(self.cmf_v, self.emrp_kw) <= stated_cmf_v(other.cmf_v, other.emrp_kw)
        )

    def clashes_with(self, other: "Station") -> bool:
        """Whether both describe the same station at the same time of day."""
        overlap = set(times_of_day(self.period)) & set(times_of_day(other.period))
        return (
            self.assignment == other.assignment
            and bool(overlap)
            and self.schedule.meets(other.schedule)
        )

    def row(self) -> dict[str, Any]:
        """The station in the columns of a station list."""
        keys = self.written_keys()
        values = {keys[name]: value for name, value in vars(self).items()}
        return values | {"antenna": self.antenna.short_form}

    def __hash__(self) -> int:
        """Of a few keys only, as the sums look stations up by the million."""
        return hash((self.name, self.frequency_khz, self.latitude, self.power_kw, self.hours_utc))

    def __str__(self) -> str:
        details = [f"{self.name} ({self.administration})", khz(self.frequency_khz)]
        details += [f"by {self.period}"] if self.period != "always" else []
        details += [str(self.schedule)] if any(self.schedule) else []
        details += [f"licence {self.licence}"] if self.licence else []
        return ", ".join(details)
