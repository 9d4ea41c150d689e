"""Finds a site that lies on the other side of Region 2's edge than the plans of its country."""

from collections.abc import Sequence

from compliance.model.administrations import administrations
from compliance.model.plan.plan import Plan
from compliance.model.stations.station import Station
from compliance.model.wording import listed
from compliance.radio.earth.geodesy import apart_km
from compliance.radio.earth.regions import is_in_region_2
from compliance.radio.earth.territories import countries_within, territory


def as_of_its_area(station: Station) -> Station:
    """The station under the symbol of its site, if that is overseas; else as it is."""
    site = station.position

    def is_of_that_side(symbol: str) -> bool:
        return (administrations()[symbol].region == 2) == is_in_region_2(site)

    if is_of_that_side(station.administration):
        return station
    area = min(
        filter(is_of_that_side, countries_within(site, 0)),
        key=lambda symbol: apart_km(site, territory(symbol).nearest_point(site)),
        default=station.administration,
    )
    return station.model_copy(update={"administration": area})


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
