"""Where the sun stands."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from compliance.radio.earth.geodesy import Points, Position, unit_vectors
from compliance.radio.levels import Floats

DUSK_COSINE = -0.1045
"""cos χ with the sun 6° below the horizon, where civil twilight ends."""
SUNSET_COSINE = -0.0145
"""cos χ as the sun's upper edge meets the horizon, with refraction: 0.833° below it."""


class Occasion(NamedTuple):
    """What the state of the ionosphere depends on."""

    month: int
    hour_utc: float
    sunspot_number: float


def columns(occasions: Sequence[Occasion]) -> tuple[Floats, Floats, Floats]:
    figures = np.fromiter(chain.from_iterable(occasions), np.float64, 3 * len(occasions))
    month, hour_utc, sunspot_number = figures.reshape(-1, 3).T
    return month, hour_utc, sunspot_number


def overhead(occasions: Sequence[Occasion]) -> Floats:
    """A unit vector towards the sun for each occasion, in the middle of its month."""
    month, hour_utc, _ = columns(occasions)
    return overhead_in(month, hour_utc)


def overhead_in(month: Floats, hour_utc: Floats) -> Floats:
    return _towards(2 * np.pi * (month - 0.53) / 12, hour_utc)


def overhead_at(unix_s: Floats) -> Floats:
    return _towards(2 * np.pi * unix_s / 86_400 / 365.2422, unix_s / 3600 % 24)


def _towards(year_rad: Floats, hour_utc: Floats) -> Floats:
    """The direction of the sun, by Spencer's series of 1971."""

    def series(*terms: float) -> Floats:
        waves = [wave(n * year_rad) for n in (1, 2) for wave in (np.cos, np.sin)]
        return np.asarray(np.degrees(terms[0] + np.array(terms[1:]) @ np.array(waves)))

    declination = series(0.006918, -0.399912, 0.070257, -0.006758, 0.000907)
    ahead = series(0.000075, 0.001868, -0.032077, -0.014615, -0.040849)
    return unit_vectors(Points(declination, 180 - 15 * hour_utc - ahead))


def zenith_cosine(sun: Floats, points: Points) -> Floats:
    """cos χ, with one more axis in front for the occasions."""
    return np.clip(np.tensordot(sun, unit_vectors(points), axes=(-1, -1)), -1, 1)


def sunrise_and_sunset_min(site: Position | Points, unix_days: Floats) -> tuple[Floats, Floats]:
    """Each day's sunrise and sunset in minutes after 0 UTC, perhaps below 0 or above 1,440.

    The two are equal in the polar night, and a whole day apart under the midnight sun.
    """
    overhead_at_noon = Points.towards(overhead_at((unix_days + 0.5) * 86_400))
    noon_min = 720 + 4 * (overhead_at_noon.longitude - site.longitude)
    declination, latitude = np.radians(overhead_at_noon.latitude), np.radians(site.latitude)
    hour_cosine = (SUNSET_COSINE - np.sin(latitude) * np.sin(declination)) / (
        np.cos(latitude) * np.cos(declination)
    )
    half_day_min = 4 * np.degrees(np.arccos(np.clip(hour_cosine, -1, 1)))
    return noon_min - half_day_min, noon_min + half_day_min


class Span(NamedTuple):
    """Part of an hour in some month, in minutes from 0 UTC. It may be a single moment."""

    month: int
    first_min: float
    last_min: float

    @classmethod
    def at(cls, month: int, hour_utc: float) -> "Span":
        minute = round(hour_utc * 60, 6)
        return cls(month, minute, minute)


def ends_of(spans: Sequence[Span]) -> list[tuple[int, float]]:
    """The month and hour UTC of each start and end."""
    return sorted({(month, end / 60 % 24) for month, *ends in spans for end in ends})
