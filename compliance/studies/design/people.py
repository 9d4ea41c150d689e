"""Whom a station serves: the inhabitants of the towns in which its field beats the usable field."""

from dataclasses import dataclass
from functools import lru_cache
from typing import get_args

import numpy as np
from numpy.typing import NDArray

from compliance.model.check.assessment import Inputs
from compliance.model.design.coverage import Wanted
from compliance.model.design.people import Change, People, Town
from compliance.model.stations.station import Station
from compliance.notes import Note
from compliance.radio.earth.geodesy import Points, Position, destination, distance_and_azimuth
from compliance.radio.earth.towns import SMALLEST, Towns, towns_within
from compliance.radio.levels import Floats
from compliance.radio.methods.method import DayOrNight, Wave
from compliance.radio.waves.smooth_earth import SHORTEST_KM
from compliance.studies.check.situations import Same
from compliance.studies.design.reach import FARTHEST_KM, Reach, plan_for_coverage, reach_of
from compliance.studies.design.thresholds import Fixed, Listeners, Threshold, threshold_for

ONLY_TOWNS = Note(
    "only-towns-counted",
    f"People are the inhabitants of towns of {SMALLEST:,} or more (GeoNames), not the whole "
    "population. A town counts whole or not at all.",
    "minor",
)

_MOST_NAMED = 10
_CELL_DEG, _CELL_SHARE = 3, 0.05
"""Towns within so much of azimuth, and this share of distance, are tried at one point."""
_MINOR_SHARE = 0.01
"""A wave this far below a fixed field adds nothing to the other."""
_SHAPES_INTERFERENCE = (
    "position",
    "frequency_khz",
    "modulation",
    "station_class",
    "audio_class",
    "network",
    "conductivity_ms_m",
    "hours_utc",
)


def people_served(inputs: Inputs, station: Station, period: DayOrNight) -> People:
    """The people whom the station would serve, by ground wave or sky wave, on the inputs' channel.

    The usable field at the towns is kept between calls with the same `inputs` object, so other
    antennas and powers are quick. Where no plan gives a usable field, the default field counts.
    """
    return people_among(_audience_for(inputs, station, period), inputs, station, period)


def people_among(
    audience: "Audience", inputs: Inputs, station: Station, period: DayOrNight
) -> People:
    """Those of the audience whom the station serves, under the plan's method."""
    wanted = Wanted(night=period == "night")
    reach = reach_of(station, audience.threshold, plan_for_coverage(inputs), wanted)
    return people_in(audience.towns_served(reach), station.administration)


def notes_on_people(inputs: Inputs, station: Station, period: DayOrNight) -> list[Note]:
    """What a result must say that shows the figures of `people_served`."""
    return notes_on_counting(_audience_for(inputs, station, period).threshold)


def notes_on_counting(threshold: Threshold) -> list[Note]:
    return [ONLY_TOWNS, *([default_field_used(threshold)] if isinstance(threshold, Fixed) else [])]


def default_field_used(default: Fixed) -> Note:
    return Note(
        "interference-left-out",
        f"No plan gives this station a usable field, so {default.level_dbuv_m:g} dBµV/m counts as "
        "service. Interference from other stations is left out, so the true service is smaller, "
        "above all at night.",
    )


@dataclass(frozen=True)
class Cells:
    """The towns around a site, gathered in cells that grow with the distance, the nearest first."""

    towns: Towns
    of_town: NDArray[np.intp]
    points: Points
    """Each cell's centre of population."""
    distance_km: Floats


@lru_cache(maxsize=4)
def cells_around(site: Position, within_km: float = FARTHEST_KM) -> Cells:
    towns = towns_within(within_km, site)
    distance_km, azimuth_deg = distance_and_azimuth(site, towns.points)
    distance_km = np.maximum(distance_km, SHORTEST_KM)
    ring = np.floor(np.log(distance_km) / _CELL_SHARE)
    of_town = np.unique(ring * 360 + azimuth_deg // _CELL_DEG, return_inverse=True)[1]
    people = np.bincount(of_town, towns.inhabitants)
    km, deg = (
        np.bincount(of_town, towns.inhabitants * each) / people
        for each in (distance_km, azimuth_deg)
    )
    return Cells(towns, of_town, destination(site, azimuth_deg=deg, distance_km=km), km)


class Audience:
    """The towns around a site, and the field that they need."""

    def __init__(self, site: Position, threshold: Threshold) -> None:
        self.cells, self.threshold = cells_around(site), threshold
        self._listeners = Listeners(self.cells.points, threshold)

    def towns_served(self, reach: Reach) -> Towns:
        minimum = self.threshold.minimum(reach.station)
        least = minimum * (_MINOR_SHARE if isinstance(self.threshold, Fixed) else 1)
        served = self._listeners.served_by(waves_in(self.cells, reach, least), minimum)[1]
        return self.cells.towns.at(np.flatnonzero(served[self.cells.of_town]))


def people_in(towns: Towns, home: str) -> People:
    at_home = int(towns.inhabitants[towns.symbols == home].sum())
    abroad = int(towns.inhabitants.sum()) - at_home
    return People(at_home=at_home, abroad=abroad, towns=towns.numbers.size)


def only_in(towns: Towns, others: Towns, home: str) -> Change:
    """The first towns, without the others."""
    towns = towns.at(~np.isin(towns.numbers, others.numbers))
    largest = towns.at(np.argsort(-towns.inhabitants, kind="stable")[:_MOST_NAMED])
    named = (
        Town(
            name=name,
            administration=largest.symbols[n],
            **largest.points.position(n)._asdict(),
            inhabitants=int(largest.inhabitants[n]),
        )
        for n, name in enumerate(largest.names)
    )
    return Change(**dict(people_in(towns, home)), largest=tuple(named))


def waves_in(cells: Cells, reach: Reach, least: float) -> Floats:
    """The ground wave and the sky wave in each cell; 0 where one cannot reach the `least` power."""
    found = np.zeros((2, cells.distance_km.size))
    for row, wave in enumerate(get_args(Wave)):
        near = cells.distance_km <= reach.farthest_km(wave, least)
        if near.any():
            found[row, near] = reach.waves(reach.predict(cells.points.at(near), wave))[row]
    return found


def _audience_for(inputs: Inputs, station: Station, period: DayOrNight) -> Audience:
    alike = all(getattr(station, k) == getattr(inputs.station, k) for k in _SHAPES_INTERFERENCE)
    return _audience(Same(inputs), inputs.station if alike else station, period)


@lru_cache(maxsize=4)
def _audience(same: Same, station: Station, period: DayOrNight) -> Audience:
    return Audience(station.position, threshold_for(same.inputs, station, period))
