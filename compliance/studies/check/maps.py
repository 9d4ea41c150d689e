"""What a result must say and suppose about the maps of ground and noise, or about their lack."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from compliance.model.check.assessment import Inputs
from compliance.model.check.finding import Finding, ServiceFinding
from compliance.model.plan.mapped_soil import differs_from_map, mapped_soil_ms_m
from compliance.model.plan.plan import Plan
from compliance.model.plan.service_terms import ServiceRule
from compliance.model.stations.station import Station
from compliance.model.wording import exact, listed, some
from compliance.notes import Mend, Note
from compliance.radio.earth.geodesy import Points
from compliance.rules.service_areas.minimum_field import minimum_field_dbuv_m
from compliance.rules.situation import Situation


def states_other_soil(case: Situation) -> bool:
    """Whether any station, as proposed, registered or recorded, has other soil than the map."""
    cells, recorded = case.plan.soil_map, (entry.station for entry in case.entries)
    stations = (case.after, *filter(None, [case.before]), *case.others, *case.pending, *recorded)
    return cells is not None and any(differs_from_map(cells, station) for station in stations)


def maps_in_a_check(inputs: Inputs, findings: Sequence[Finding]) -> Iterator[Note]:
    """`about_maps`, what the map makes of the station's soil, and the named stations' Emin."""
    station = inputs.station
    for plan in (plan for plan in inputs.plans if plan.governs(station)):
        named = {
            (service.administration, service.name, service.frequency_khz)
            for finding in findings
            if isinstance(finding, ServiceFinding) and finding.plan == plan.id
            for service in finding.stations
        }
        protected = [
            s for s in inputs.others if (s.administration, s.name, s.frequency_khz) in named
        ]
        yield from about_maps(plan, protected)
        yield from _minimum_fields(plan, protected)
        mapped_ms_m = plan.soil_map and mapped_soil_ms_m(plan.soil_map, station)
        if plan.soil_map and not mapped_ms_m:
            yield Note(
                "site-off-the-map",
                "The conductivity map has no value at the site. Land that it lacks has the "
                "stations' own soil, or an assumed one.",
            )
        if mapped_ms_m and station.conductivity_ms_m not in (None, mapped_ms_m):
            yield Note(
                "soil-from-map",
                f"The map has {exact(mapped_ms_m)} mS/m at the site. The station's "
                f"{exact(station.conductivity_ms_m or 0)} mS/m counts only on land that it lacks.",
                "minor",
            )


def about_maps(plan: Plan, stations: Iterable[Station]) -> Iterator[Note]:
    """Names the plan's maps, and the noise zone that is assumed where no map tells it."""
    for name in plan.maps:
        yield from name.notes
    rule, stations = _zoned_rule(plan), [s for s in stations if plan.governs(s)]
    if not rule:
        return
    level = rule.min_field_dbuv_m
    zones = [zone for zone, zone_level in rule.noise_zones if zone_level == level]
    assumed = f"noise zone {zones[0]}" if zones else "less noise than in any zone"
    assumed += f" is assumed, with a minimum field of {level:g} dBµV/m"
    assumed += " before its correction" if rule.min_field_corrections else " at every frequency"
    assumed += ", where the plan makes no exception" if rule.min_fields else ""
    if not (cells := plan.office_map("noise-zones")):
        text = f"Without a map of the zones, {assumed}."
        yield Note("noise-zone-assumed", text, "minor", Mend("load-map"))
    elif stations:
        found = cells.map.grid.at(Points.of(*(station.position for station in stations)))
        if outside := [stations[index].name for index in np.flatnonzero(np.isnan(found))]:
            text = f"The map has no zone at {some(outside, 8)}, so {assumed}."
            yield Note("noise-zone-assumed", text)


def _minimum_fields(plan: Plan, stations: Sequence[Station]) -> Iterator[Note]:
    rule = _zoned_rule(plan)
    if not (rule and stations and plan.office_map("noise-zones")):
        return
    names: dict[float, list[str]] = defaultdict(list)
    for station in stations:
        names[round(minimum_field_dbuv_m(plan, rule, station), 1)].append(station.name)
    parts = (f"{level:g} dBµV/m for {some(names[level], 5)}" for level in sorted(names))
    yield Note(
        "minimum-fields",
        f"By noise zone, the ground wave's minimum field is {listed(parts)}.",
        "minor",
    )


def _zoned_rule(plan: Plan) -> ServiceRule | None:
    return next((r for r in plan.rules if isinstance(r, ServiceRule) and r.noise_zones), None)
