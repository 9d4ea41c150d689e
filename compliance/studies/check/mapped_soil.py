"""What a check must say and suppose where a map of the ITU's gives the ground or the noise."""

from collections.abc import Iterator

import numpy as np

from compliance.model.check.assessment import Inputs
from compliance.model.stations.station import Station
from compliance.model.wording import exact
from compliance.notes import Note
from compliance.radio.earth.geodesy import Points, destination
from compliance.radio.waves.smooth_earth import LEAST_REACH_KM
from compliance.rules.situation import Situation

_SERVICE_AREA_KM = 300


def is_all_mapped(case: Situation) -> bool:
    """Whether the map knows all land on the proposed station's paths and round the others."""
    if not case.plan.soil_map:
        return False
    surface = case.plan.surface_for(case.after)
    sites = Points.of(*dict.fromkeys(station.position for station in _stations(case)))
    for origins, radials, distance_km in (
        (Points.of(case.after.position), 180, LEAST_REACH_KM),
        (sites, 9, _SERVICE_AREA_KM),
    ):
        starts = origins.at(np.repeat(np.arange(origins.latitude.size), radials))
        azimuth_deg = np.arange(starts.latitude.size) * 360 / radials
        ends = destination(starts, azimuth_deg=azimuth_deg, distance_km=distance_km)
        if not surface.kinds(starts, ends).all():
            return False
    return True


def states_better_soil(case: Situation) -> bool:
    """Whether any station, as proposed, registered or recorded, has better soil than the map."""
    return bool(case.plan.soil_map) and any(map(case.plan.soil_above_map, _stations(case)))


def _stations(case: Situation) -> list[Station]:
    recorded = (entry.station for entry in case.entries)
    return [case.after, *filter(None, [case.before]), *case.others, *case.pending, *recorded]


def about_maps(inputs: Inputs) -> Iterator[Note]:
    """Names the maps that the check rests on, and says if one overrules the station's soil."""
    station = inputs.station
    plans = [plan for plan in inputs.plans if plan.governs(station)]
    yield from (name.as_note for plan in plans for name in plan.maps)
    for plan in plans:
        mapped_ms_m = plan.mapped_soil_ms_m(station)
        if mapped_ms_m and station.conductivity_ms_m not in (None, mapped_ms_m):
            yield Note(
                "soil-from-map",
                f"The map has {exact(mapped_ms_m)} mS/m at the site. The station's "
                f"{exact(station.conductivity_ms_m or 0)} mS/m counts only on land that it lacks.",
                "minor",
            )
