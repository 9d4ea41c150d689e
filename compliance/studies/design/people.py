"""Whom a station serves: the inhabitants of the towns in which its field beats the usable field."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import get_args

import numpy as np
from numpy.typing import NDArray

from compliance.model.check.assessment import Inputs
from compliance.model.design.coverage import Wanted
from compliance.model.design.people import People
from compliance.model.stations.station import Station
from compliance.notes import Note
from compliance.radio.earth.geodesy import Points, Position, destination, distance_and_azimuth
from compliance.radio.earth.towns import SMALLEST, Towns, towns_within
from compliance.radio.levels import Bools, Floats
from compliance.radio.methods.method import DayOrNight, Wave
from compliance.radio.waves.smooth_earth import SHORTEST_KM
from compliance.studies.check.situations import Same
from compliance.studies.design.reach import FARTHEST_KM, Reach, plan_for_coverage, reach_of
from compliance.studies.design.thresholds import Fixed, Threshold, threshold_for

ONLY_TOWNS = Note(
    "only-towns-counted",
    f"People are the inhabitants of towns of {SMALLEST:,} or more (GeoNames), not the whole "
    "population. A town counts whole or not at all.",
    "minor",
)

_CELL_DEG, _CELL_SHARE = 2, 0.035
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
    audience = _audience_for(inputs, station, period)
    wanted = Wanted(night=period == "night")
    reach = reach_of(station, audience.threshold, plan_for_coverage(inputs), wanted)
    return audience.people(reach)


def notes_on_people(inputs: Inputs, station: Station, period: DayOrNight) -> list[Note]:
    """What a result must say that shows the figures of `people_served`."""
    threshold = _audience_for(inputs, station, period).threshold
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
    """The towns around a site, with the field that they need, found only where it matters."""

    def __init__(self, cells: Cells, threshold: Threshold) -> None:
        self.cells, self.threshold = cells, threshold
        self._least = np.full(cells.distance_km.size, np.nan)
        self._nuisance = np.full((2, cells.distance_km.size), np.nan)

    def people(self, reach: Reach) -> People:
        towns, served = self.cells.towns, self.is_served(reach)
        inhabitants = towns.inhabitants[served]
        at_home = int(inhabitants[towns.symbols[served] == reach.station.administration].sum())
        abroad = int(inhabitants.sum()) - at_home
        return People(at_home=at_home, abroad=abroad, towns=inhabitants.size)

    def is_served(self, reach: Reach) -> Bools:
        """For each town, whether the station serves it."""
        threshold, minimum = self.threshold, self.threshold.minimum(reach.station)
        if isinstance(threshold, Fixed):
            served = waves_in(self.cells, reach, _MINOR_SHARE * minimum).sum(axis=0) >= minimum
            return np.asarray(served[self.cells.of_town])
        waves = waves_in(self.cells, reach, minimum)
        stronger = waves.max(axis=0)
        served = stronger >= minimum
        if reach.conditions.period == "night":
            least = self._kept(self._least, threshold.least_nuisance, served)
            served[served] = stronger[served] >= threshold.usable(minimum, least)
        usable = threshold.usable(minimum, self._kept(self._nuisance, threshold.nuisance, served))
        served[served] = (waves[:, served] >= usable).any(axis=0)
        return np.asarray(served[self.cells.of_town])

    def _kept(self, known: Floats, compute: Callable[[Points], Floats], chosen: Bools) -> Floats:
        """The values in the chosen cells. Those that are still missing are computed and kept."""
        missing = chosen & np.isnan(np.atleast_2d(known)[0])
        if missing.any():
            known[..., missing] = compute(self.cells.points.at(missing))
        return known[..., chosen]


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
    return Audience(cells_around(station.position), threshold_for(same.inputs, station, period))
