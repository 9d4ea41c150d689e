"""The record of a plan: the stations that count under it, kept apart from the register."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from compliance.model.administrations import country
from compliance.model.base import Date, Frozen
from compliance.model.plan.plan import Plan
from compliance.model.stations.airtime import on_air_whenever, times_on_air
from compliance.model.stations.station import SAME_SITE_DEG, Station, is_near_duplicate, same_site
from compliance.model.stations.unlisted import Unlisted, unlisted_around
from compliance.model.wording import kw
from compliance.radio.earth.geodesy import Points, Position, distance_and_azimuth
from compliance.radio.methods.method import MF_FROM_KHZ, DayOrNight, is_lf

NEIGHBOURHOOD_KM = 2000
"""A record with no foreign station this close to a site is taken to be incomplete there."""

Boundaries = tuple[tuple[str, DayOrNight, tuple[float, ...]], ...]
"""A station's service boundaries: each a rule, a time of day, and the radii from north."""


@dataclass(frozen=True, kw_only=True)
class RecordEntry:
    station: Station
    station_id: int = 0
    """The register's number for the station, whose row may have changed or gone since."""
    since: int = 0
    """The number of the record's last amendment when the station was put on it."""
    superseded: bool = False
    """A case has changed or closed the station, which no edition has confirmed yet."""
    by_case: bool = False
    """A case has put it on record, which no edition has confirmed yet."""
    boundaries: Boundaries = ()
    forerunners: tuple["RecordEntry", ...] = field(default=(), compare=False)
    """Until it is traced, the earlier entries whose boundaries it may keep."""
    earlier_sites: tuple[Position, ...] = ()
    """Where it stood on record since partners last agreed to a move, the oldest first."""

    def sites_before(self, site: Position) -> tuple[Position, ...]:
        """The earlier sites of the entry that follows this one, at that site."""
        here = self.station.position
        return self.earlier_sites if site == here else (*self.earlier_sites, here)

    def interferes_for(self, administration: str) -> bool:
        """Whether it is part of the background of that administration's proposals.

        Until an edition confirms a case, others count the station as it was, if that is less.
        """
        own = self.station.administration == administration
        return not (self.superseded if own else self.by_case)

    def radii_km(self, rule: str, period: DayOrNight) -> tuple[float, ...] | None:
        return next((each[2] for each in self.boundaries if each[:2] == (rule, period)), None)


class Amendment(Frozen):
    """A case's change on record, which counts towards its administration's later rises."""

    number: int
    station_id: int
    case: int
    before: Station | None
    after: Station | None
    claimed_soil_ms_m: float | None = None
    """The soil as the case had it, which may be kinder than that of `after`."""
    agreed_by: tuple[str, ...] = ()
    agreed_at: str = ""
    """When the first of those agreements was given, in ISO 8601."""
    applied_at: str = ""

    @property
    def station(self) -> Station:
        station = self.after or self.before
        assert station is not None
        return station


class RecordedSite(NamedTuple):
    administration: str
    frequency_khz: float
    latitude: float
    longitude: float


@dataclass(frozen=True, kw_only=True)
class Record:
    entries: tuple[RecordEntry, ...] = ()
    amendments: tuple[Amendment, ...] = ()
    sites: tuple[RecordedSite, ...] = ()
    """Of all stations on record that the plan governs, where `entries` are only some."""

    def station_of(self, station_id: int | None) -> Station | None:
        """What is on record for a station of the register."""
        entry = self.entry_of(station_id)
        return entry.station if entry else None

    def entry_of(self, station_id: int | None) -> RecordEntry | None:
        return self._by_id.get(station_id or 0)

    def near(self, frequency_khz: float, within_khz: float) -> list[RecordEntry]:
        entries, frequencies_khz = self._by_frequency
        first = bisect_right(frequencies_khz, frequency_khz - within_khz)
        return entries[first : bisect_left(frequencies_khz, frequency_khz + within_khz)]

    def at_site(self, site: Position) -> list[RecordEntry]:
        entries, latitudes = self._by_latitude
        first, last = (
            bisect_left(latitudes, site.latitude + way * SAME_SITE_DEG) for way in (-1, 1)
        )
        return [entry for entry in entries[first:last] if same_site(entry.station.position, site)]

    def amendments_near(
        self, administration: str, frequency_khz: float, within_khz: float
    ) -> tuple[Amendment, ...]:
        """All amendments of that administration's stations which have ever been that close."""
        own = [each for each in self.amendments if each.station.administration == administration]
        near = {
            each.station_id
            for each in own
            for station in (each.before, each.after)
            if station and abs(station.frequency_khz - frequency_khz) < within_khz
        }
        return tuple(each for each in own if each.station_id in near)

    @property
    def last_number(self) -> int:
        return self.amendments[-1].number if self.amendments else 0

    @cached_property
    def stations(self) -> tuple[Station, ...]:
        """Those that interfere."""
        return tuple(entry.station for entry in self._by_id.values())

    @cached_property
    def administrations(self) -> tuple[str, ...]:
        return tuple(sorted({site.administration for site in self.sites}))

    def has_neighbour(self, station: Station) -> bool:
        """Whether it has a foreign station within `NEIGHBOURHOOD_KM`, and one in the same band."""
        if not self.sites:
            return False
        symbols, khz, points = self._places
        foreign, at_lf = symbols != station.administration, khz < MF_FROM_KHZ
        near = distance_and_azimuth(station.position, points)[0] <= NEIGHBOURHOOD_KM
        return bool(near[foreign].any() and (at_lf[foreign] == is_lf(station.frequency_khz)).any())

    def unlisted_around(self, plan: Plan, station: Station) -> Unlisted | None:
        """The part of the band around the station's channel that the foreign lists plainly lack.

        Those within `NEIGHBOURHOOD_KM` may show it, or all of them together.
        """
        bands = plan.bands_of(station.administration, station.frequency_khz)
        if not (self.sites and bands):
            return None
        low_khz, high_khz = min(b.from_khz for b in bands), max(b.to_khz for b in bands)
        symbols, khz, points = self._places
        foreign = (symbols != station.administration) & (low_khz <= khz) & (khz <= high_khz)
        near = distance_and_azimuth(station.position, points)[0] <= NEIGHBOURHOOD_KM
        found = (
            unlisted_around(
                station.frequency_khz,
                khz[chosen],
                band_khz=(low_khz, high_khz),
            )
            for chosen in (foreign & near, foreign)
        )
        return next(filter(None, found), None)

    @cached_property
    def _by_id(self) -> dict[int, RecordEntry]:
        return {entry.station_id: entry for entry in self.entries if not entry.superseded}

    @cached_property
    def _by_frequency(self) -> tuple[list[RecordEntry], list[float]]:
        entries = sorted(self.entries, key=lambda entry: entry.station.frequency_khz)
        return entries, [entry.station.frequency_khz for entry in entries]

    @cached_property
    def _by_latitude(self) -> tuple[list[RecordEntry], list[float]]:
        entries = sorted(self.entries, key=lambda entry: entry.station.latitude)
        return entries, [entry.station.latitude for entry in entries]

    @cached_property
    def _places(self) -> tuple[np.ndarray, np.ndarray, Points]:
        """Of each transmitter once, however many rows it has."""
        sites = dict.fromkeys(self.sites)
        symbols, khz, latitudes, longitudes = map(np.array, zip(*sites, strict=True))
        return symbols, khz, Points(latitudes, longitudes)


def stays_within(station: Station, recorded: Station) -> bool:
    """Whether it is plainly within what is on record: no more power, no other hours or class."""
    return (
        station.radiates_no_more_than(recorded)
        and on_air_whenever(recorded, station)
        and station.audio_class == recorded.audio_class
        and station.station_class == recorded.station_class
    )


def leaves_a_twin(before: Station, after: Station | None, others: Iterable[Station]) -> bool:
    """Whether the station leaves its transmitter, which another row keeps on the air."""

    def is_left(other: Station) -> bool:
        if after and after.is_transmitter_of(before):  # short steps may part the two rows too
            return other.is_transmitter_of(before) and not other.is_transmitter_of(after)
        return is_near_duplicate(other, before)

    return any(
        other.administration == before.administration
        and is_left(other)
        and other.schedule.meets(before.schedule)
        and not set(times_on_air(other)).isdisjoint(times_on_air(before))
        for other in others
    )


class EditionChanges(NamedTuple):
    """What a new edition does to a record."""

    raised: tuple[tuple[Station, Station], ...]
    """Each as it was on record and as it is now: with more power or hours, or otherwise changed."""
    lowered: tuple[tuple[Station, Station], ...]
    """Likewise, with less power or fewer hours."""
    added: tuple[Station, ...]
    taken_off: tuple[Station, ...]


class AgreedCap(Frozen):
    """A partner's terms: the power up to which it has agreed to a station."""

    administration: str
    max_power_kw: float
    plans: tuple[str, ...]
    case: int
    file_reference: str
    date: Date
    recorded_at: str
    """When the office recorded it, in ISO 8601."""
    station_id: int
    station: Station
    """As the partner was shown it, which a later revision of the case may have changed."""

    @property
    def sentence(self) -> str:
        signal = " with DRM" if self.station.is_digital else ""
        filed = f" ({self.file_reference})" if self.file_reference else ""
        return (
            f"{country(self.administration)} agreed on {self.date} only up to "
            f"{kw(self.max_power_kw)} on {self.station.antenna}{signal}, in case {self.case}"
            f"{filed}."
        )

    def binds(
        self, station_id: int | None, station: Station, holder: Station | None = None
    ) -> bool:
        """It follows the station through any change, and binds its transmitter's other rows.

        `holder` is the station with these terms as it is now, where that is known.
        """
        agreed = self.station
        return station_id == self.station_id or (
            station.administration == agreed.administration
            and any(is_near_duplicate(station, each) for each in (agreed, holder) if each)
            and not set(times_on_air(station)).isdisjoint(times_on_air(agreed))
            and station.schedule.meets(agreed.schedule)
        )
