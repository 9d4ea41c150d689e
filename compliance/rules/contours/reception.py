"""The usable field and the range of stations under a plan that protects contours."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from compliance.model.check.finding import Interferer
from compliance.model.plan.audit import Reception
from compliance.model.plan.contour_terms import ProtectedContour
from compliance.model.plan.plan import Plan
from compliance.model.stations.station import Station
from compliance.radio.levels import decibels
from compliance.radio.methods.method import DayOrNight
from compliance.radio.waves import exclusion
from compliance.rules.contours.nominal_fields import nominals_of
from compliance.rules.contours.outline import Contour
from compliance.rules.contours.sums import Interference, strongest
from compliance.rules.footing import AS_RECORDED
from compliance.rules.service_areas.interferers import Emitter

_RADIALS = 18


def co_channel_rules(plan: Plan) -> list[ProtectedContour]:
    """Those whose contours are the stations' service areas."""
    return [r for r in plan.rules if isinstance(r, ProtectedContour) and 0 in r.offsets_khz]


def lowest_contours(
    plan: Plan, stations: Sequence[Station], period: DayOrNight
) -> dict[Station, tuple[float, ProtectedContour]]:
    """The field of each station's lowest co-channel contour in dBµV/m, and the rule that has it."""
    chosen: dict[Station, tuple[float, ProtectedContour]] = {}
    for rule in co_channel_rules(plan):
        served = (s for s in stations if plan.governs(s) and period in rule.served_periods(s))
        for station, nominal in nominals_of(plan, rule, served, period, None).items():
            if station not in chosen or nominal < chosen[station][0]:
                chosen[station] = nominal, rule
    return chosen


def receptions_on_contours(
    plan: Plan, emitters: Sequence[Emitter], stations: Sequence[Station], period: DayOrNight
) -> Iterator[tuple[Station, Reception]]:
    """Each station's reception on its lowest co-channel contour."""
    for contour, usable, interferers in service_contours(plan, emitters, stations, period):
        yield contour.station, _reception(contour, usable, interferers)


def service_contours(
    plan: Plan, emitters: Sequence[Emitter], stations: Sequence[Station], period: DayOrNight
) -> Iterator[tuple[Contour, float, tuple[Interferer, ...]]]:
    """Each station's lowest co-channel contour, its usable field in dBµV/m and its interferers."""
    chosen = lowest_contours(plan, stations, period)
    alike = defaultdict(list)
    for station, (_, rule) in chosen.items():
        alike[rule.id, station.frequency_khz].append(station)
    for wanted in alike.values():
        rule = chosen[wanted[0]][1]
        channel = Interference.on_channel(plan, rule, wanted, emitters, AS_RECORDED)
        for number, station in enumerate(wanted):
            nominal = usable = chosen[station][0]
            interferers: tuple[Interferer, ...] = ()
            if rule.exclusion_share:
                terms = channel.at_site_uv_m(number)
                summed = 2 * decibels(exclusion.usable_uv_m(terms, rule.exclusion_share)[0])
                usable = max(nominal, float(summed))
                interferers = strongest(channel.named_terms(number, terms[0]))
            level = usable if rule.summed == "at-site" else nominal
            contour = Contour(plan, station, level, AS_RECORDED, _RADIALS, rule.sky_wave_contour)
            yield contour, usable, interferers


def _reception(
    contour: Contour, usable_dbuv_m: float, interferers: tuple[Interferer, ...]
) -> Reception:
    ranges_km = np.sort(contour.ground_radii_km(contour.azimuths_deg)).round(2)
    by_sky_km = contour.sky_radii_km(contour.azimuths_deg)
    return Reception(
        usable_field_dbuv_m=usable_dbuv_m,
        boundary_dbuv_m=None,
        service_range_km=round(float(np.median(ranges_km)), 2),
        shortest_km=ranges_km[0],
        longest_km=ranges_km[-1],
        sky_wave_range_km=round(float(np.median(by_sky_km)), 2) if by_sky_km.any() else None,
        interferers=interferers,
    )
