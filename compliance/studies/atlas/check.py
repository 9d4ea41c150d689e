"""The stations that a check names, each with its site and the boundary that was tested."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from compliance.errors import InputError
from compliance.model.check.assessment import Assessment, Inputs
from compliance.model.check.finding import OwnServices, Service, ServiceFinding
from compliance.model.plan.plan import Plan
from compliance.model.stations.airtime import times_on_air
from compliance.model.stations.station import Station
from compliance.radio.earth.geodesy import Points, Position, apart_km, distance_and_azimuth
from compliance.radio.waves.service_areas import boundary_points
from compliance.rules.contours.outline import Contour
from compliance.rules.footing import AS_RECORDED
from compliance.studies.atlas.channel import CONTOUR_RADIALS, service_areas


class Protected(NamedTuple):
    service: Service
    station: Station | None
    radii_km: tuple[float, ...]
    """Empty if the boundary cannot be drawn from what the result holds."""


def protected_stations(assessment: Assessment) -> Iterator[Protected]:
    """Those of the findings, and the office's own."""
    inputs = assessment.inputs
    plans = {plan.id: plan for plan in inputs.plans}
    services: dict[Service, Plan | None] = dict.fromkeys(assessment.own_stations)
    for finding in assessment.findings:
        if isinstance(finding, ServiceFinding | OwnServices):
            services |= dict.fromkeys(finding.stations, plans.get(finding.plan or ""))
    named, stored = defaultdict(list), defaultdict(list)
    for station in (*inputs.others, *(case.station for case in inputs.earlier_cases)):
        named[station.name, station.administration, station.frequency_khz].append(station)
    for boundary in inputs.boundaries:
        stored[inputs.others[boundary.station], boundary.period].append(boundary.radii_km)
    for service, plan in services.items():
        point = Position(service.latitude, service.longitude)
        rows = [
            row
            for row in named[service.name, service.administration, service.frequency_khz]
            if row.licence == service.licence and service.period in times_on_air(row)
        ]
        # A name may stand for several rows, and a row have several boundaries.
        known = [(row, radii) for row in rows for radii in stored[row, service.period]]
        if known and not service.contour:
            yield Protected(service, *min(known, key=lambda each: _miss_km(point, *each)))
        elif rows:
            row = min(rows, key=lambda row: apart_km(row.position, point))
            yield Protected(service, row, _traced_km(inputs, plan, row, service))
        else:
            yield Protected(service, None, ())


def _miss_km(point: Position, station: Station, radii_km: tuple[float, ...]) -> float:
    ring = boundary_points(Points.of(station.position), np.array([radii_km]))
    return float(distance_and_azimuth(point, ring)[0].min())


def _traced_km(
    inputs: Inputs, plan: Plan | None, station: Station, service: Service
) -> tuple[float, ...]:
    plan = plan or next((each for each in inputs.plans if each.governs(station)), None)
    if plan is None:
        return ()
    try:
        if service.contour:
            level, by_sky_wave = service.contour.contour_dbuv_m, service.service == "sky-wave"
            contour = Contour(plan, station, level, AS_RECORDED, CONTOUR_RADIALS, by_sky_wave)
            return tuple(contour.radii_km(contour.azimuths_deg).tolist())
        present = [*inputs.registered, *filter(None, [inputs.before])]
        for area in service_areas(plan, [station], present, None):
            if (area.period, area.service) == (service.period, service.service):
                return area.radii_km
    except InputError:  # a stored result names its ground map, but does not hold it
        pass
    return ()
