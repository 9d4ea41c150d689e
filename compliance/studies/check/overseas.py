"""Finds a site that lies on the other side of Region 2's edge than the plans of its country."""

import math
from collections.abc import Sequence

from compliance.model.administrations import administrations
from compliance.model.plan.plan import Plan
from compliance.model.stations.station import Station
from compliance.model.wording import listed
from compliance.radio.earth.geodesy import apart_km
from compliance.radio.earth.regions import is_in_region_2
from compliance.radio.earth.territories import countries_within, territory


def as_of_nearest_areas(station: Station) -> list[Station]:
    """The station under the symbols of the two areas nearest to its site, if that is overseas.

    The nearest, however far off, may be a neighbour. Only under another symbol is that one asked.
    """
    site = station.position

    def is_of_that_side(symbol: str) -> bool:
        return (administrations()[symbol].region == 2) == is_in_region_2(site)

    def distance_km(symbol: str) -> float:
        return apart_km(site, territory(symbol).nearest_point(site))

    if is_of_that_side(station.administration):
        return []
    roughly = list(filter(is_of_that_side, countries_within(site, math.inf)))
    near = {*roughly[:2], *filter(is_of_that_side, countries_within(site, distance_km(roughly[0])))}
    areas = sorted(sorted(near), key=distance_km)[:2]
    return [station.model_copy(update={"administration": area}) for area in areas]


def why_overseas(station: Station, plans: Sequence[Plan]) -> str | None:
    """A sentence if only the Region of its administration puts the station under these plans."""
    if not all(plan.bands for plan in plans):
        return None
    regions = {
        region
        for plan in plans
        for band in plan.bands_of(station.administration, station.frequency_khz)
        for region in band.regions
    }
    inside = is_in_region_2(station.position)
    if not regions.isdisjoint({2} if inside else {1, 3}):
        return None
    return (
        f"The site of {station.name} is in {'Region 2' if inside else 'Region 1 or 3'}, outside "
        f"the Regions of {listed(plan.name for plan in plans)}."
    )
