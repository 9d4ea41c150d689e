"""Finds a site that lies on the other side of Region 2's edge than the plans of its country."""

from collections.abc import Sequence

from compliance.model.plan.plan import Plan
from compliance.model.stations.station import Station
from compliance.model.wording import listed
from compliance.radio.earth.regions import (
    is_in_region_2,
)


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
