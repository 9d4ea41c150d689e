"""`contour-overlap`: the ground-wave contours of stations in two countries must not overlap.

The contours go on across borders (Rio 1981, Annex 2, 4.10.4.2). An overlap that is on record may
stay, but not grow. Whoever proposes, each contour lies on its station's soil, and on the far half
of each path on the other's, if that is better.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, reduce

import numpy as np

from compliance.model.check.finding import Finding, Service
from compliance.model.plan.contour_terms import ContourOverlap
from compliance.model.stations.station import Station
from compliance.radio.earth.geodesy import Points, Position
from compliance.radio.levels import Floats
from compliance.radio.methods.method import DayOrNight
from compliance.rules.allowed_fields import AllowedField
from compliance.rules.contours.claims import Claim, Emission
from compliance.rules.contours.findings import contour_fields, contour_findings
from compliance.rules.contours.outline import Contour, Spots, as_it_moves, shared
from compliance.rules.service_areas.protected_stations import protected_at
from compliance.rules.situation import Situation

_STEPS_INWARDS_DB = 0.05, 1, 3


def judge(rule: ContourOverlap, situation: Situation) -> list[Finding]:
    situation = replace(situation, tolerates_moves=False)  # no move excuses an overlap
    return contour_findings(rule, situation, _by_period, breach="non-compliant", describe=_describe)


def allowed_fields(
    rule: ContourOverlap, situation: Situation, thorough: bool
) -> list[AllowedField]:
    situation = replace(situation, tolerates_moves=False)
    return contour_fields(rule, situation, _by_period, thorough=thorough)


def _by_period(
    rule: ContourOverlap, situation: Situation
) -> Iterator[tuple[Emission, list[Claim]]]:
    home = situation.after.administration
    for period in rule.periods_for(situation.after):
        claims = [
            _claim(rule, situation, period, station, on_record)
            for station, on_record in protected_at(rule, situation, period).items()
            if station.administration != home or home in rule.protects
        ]
        yield Emission(rule=rule, situation=situation, period=period, wave="ground-wave"), claims


def _claim(
    rule: ContourOverlap,
    situation: Situation,
    period: DayOrNight,
    station: Station,
    on_record: bool,
) -> Claim:
    plan, after = situation.plan, situation.after

    apart_khz = abs(after.frequency_khz - station.frequency_khz)
    level_dbuv_m = 20 * math.log10(rule.contour_uv_m(apart_khz))

    def contour_of(one: Station, level_dbuv_m: float, *, towards: Station) -> Contour:
        background = as_it_moves(one, situation.footing.background)
        plain = Contour(plan, one, level_dbuv_m, background, rule.radials, within_country=False)
        far = situation.conditions(rule, one, period, towards=towards).surface.far_land
        is_better = far and far.conductivity_ms_m > plain.source.surface.land.conductivity_ms_m
        return shared(replace(plain, far_land=far) if is_better else plain)

    contour = contour_of(station, level_dbuv_m, towards=after)

    @cache
    def is_inside(site: Position) -> bool:
        return bool(contour.is_within_ground_wave(Points.of(site))[0])

    def permitted_dbuv_m(spots: Spots) -> Floats:
        """From within the other contour, any power at all makes an overlap."""
        return np.full(spots.places.size, -np.inf if is_inside(after.position) else level_dbuv_m)

    def ratio_db(state: Station) -> float | None:
        """No overlap follows to a new channel, nor a field from outside to a site within."""
        moves_in = is_inside(after.position) and not is_inside(state.position)
        return None if moves_in or state.frequency_khz != after.frequency_khz else 0

    def stronger_within(field_dbuv_m: float) -> Spots:
        """Over water both contours have tongues, which may meet between the other's radials."""
        lines = (
            contour_of(after, field_dbuv_m + step_db, towards=station).spots
            for step_db in _STEPS_INWARDS_DB
        )
        spots = reduce(Spots.joined, lines)
        return spots.at(contour.is_within_ground_wave(spots.points))

    return Claim(
        contour=contour,
        on_record=on_record,
        time_percent=plan.method_of(rule).time_percents[0],
        ratio_db=ratio_db,
        permitted_dbuv_m=permitted_dbuv_m,
        least_dbuv_m=level_dbuv_m,
        details=lambda _: {"zone": None, "nominal_dbuv_m": level_dbuv_m, "sum": None},
        stronger_within=stronger_within,
    )


def _describe(service: Service) -> str:
    assert service.contour is not None
    level_mv_m = 10 ** (service.contour.contour_dbuv_m / 20) / 1000
    contours = f"The {level_mv_m:.4g} mV/m contours of the station and {service.name}"
    if not service.affected:
        permitted = service.contour.permitted_dbuv_m
        is_apart = service.field_dbuv_m is None or (
            permitted is not None and service.field_dbuv_m <= permitted
        )
        return f"{contours} {'do not overlap' if is_apart else 'overlap no more than on record'}."
    return f"{contours} would overlap by {service.period}, which is forbidden."
