"""`protection-ratio`: each wanted field must stay a ratio above the proposed station's."""

from dataclasses import replace

import numpy as np

from compliance.errors import InputError
from compliance.model.administrations import country
from compliance.model.check.finding import Finding, Service
from compliance.model.plan.service_terms import ProtectionRatio
from compliance.model.progress import report
from compliance.model.stations.airtime import times_on_air
from compliance.model.stations.station import Station
from compliance.model.wording import listed
from compliance.notes import Mend
from compliance.radio.earth.geodesy import Points, Position
from compliance.radio.methods.method import DayOrNight
from compliance.radio.waves.service_areas import boundary_points
from compliance.rules.allowed_fields import AllowedField
from compliance.rules.antenna_readings import least_pattern, with_strong_antenna
from compliance.rules.service_areas.findings import conclude
from compliance.rules.service_areas.minimum_field import minimum_field_dbuv_m
from compliance.rules.service_areas.protected_stations import is_protected
from compliance.rules.service_areas.protection_ratios import ratios_db
from compliance.rules.service_areas.service_points import ServicePoints, allowed_fields_of, field_of
from compliance.rules.service_areas.short_wave import worst_moment
from compliance.rules.service_areas.usable_field import UsableFields
from compliance.rules.situation import Situation


def judge(rule: ProtectionRatio, situation: Situation) -> list[Finding]:
    """A finding for each partner, and an undetermined one for whatever cannot be judged."""
    groups, obstacles = _service_points(rule, situation)
    findings = conclude(rule, situation, groups, breach="non-compliant", describe=_describe)
    foreign = set(situation.administrations) - {situation.after.administration}
    missing = [
        country(s) for s in rule.protects if s not in (*foreign, situation.after.administration)
    ]
    if missing or not (foreign or rule.protects):
        whose = listed(missing or ["any other administration"])
        obstacles.append(
            f"The register holds no station of {whose} in this band, or not for the whole time, "
            "so they cannot be protected. Import them, or give the proposal their season."
        )
    return findings + [situation.undetermined(rule, obstacle) for obstacle in obstacles]


def allowed_fields(
    rule: ProtectionRatio, situation: Situation, thorough: bool
) -> list[AllowedField]:
    """The highest field that the proposal may give at each partner's test points."""
    if situation.plan.method_of(rule).band == "hf":
        raise InputError(
            f'The best axis cannot be found under the rule "{rule.id}", which compares fields hour '
            "by hour. Check each axis in question.",
            Mend("name-axis"),
        )
    return allowed_fields_of(_service_points(rule, situation)[0])


def _describe(service: Service) -> str:
    """The sentence on the ratio that one station keeps."""
    if service.margin_db is None:
        return "The method predicts no field there."
    kept_db = service.ratio_db + service.margin_db
    return (
        f"{service.name} keeps a ratio of {kept_db:.2f} dB "
        f"{service.occasion or f'by {service.period}'}, and needs {service.ratio_db:g}."
    )


def _service_points(
    rule: ProtectionRatio, situation: Situation
) -> tuple[list[ServicePoints], list[str]]:
    """The test points of all protected stations, and why any station cannot be judged."""
    groups, obstacles = [], []
    is_hf = situation.plan.method_of(rule).band == "hf"
    points_of = worst_moment if is_hf else _points_at_lf_mf
    rows = [situation.as_licensed(station) for station in situation.others]
    rows += [situation.as_on_air(entry.station) for entry in situation.entries]
    protected = [
        station
        for station in dict.fromkeys(rows)
        if station.schedule.meets(situation.after.schedule)
        and is_protected(rule, situation, station)
    ]
    for done, station in enumerate(protected):
        if is_hf:
            report("Transmissions", done, len(protected))
        is_foreign = station.administration != situation.after.administration
        is_partner = station.administration in rule.protects if rule.protects else is_foreign
        for period in rule.periods_for(situation.after):
            group, obstacle = points_of(rule, situation, station, period)
            if group:
                groups.append(group)
            if obstacle and is_partner:
                obstacles.append(obstacle)
    return groups, list(dict.fromkeys(obstacles))


def _test_points(
    rule: ProtectionRatio, situation: Situation, station: Station, period: DayOrNight
) -> Points | None:
    """The plan's named points or the station's service boundary; None if none is named."""
    if rule.at == "named-points":
        named = situation.plan.points_in(station.administration)
        return Points.of(*(Position(p.latitude, p.longitude) for p in named)) if named else None
    alone = UsableFields(situation.plan, rule, period, (station,), (), situation.footing.background)
    return boundary_points(alone.sites, alone.boundaries_km()).at(0)


def _points_at_lf_mf(
    rule: ProtectionRatio, situation: Situation, station: Station, period: DayOrNight
) -> tuple[ServicePoints | None, str | None]:
    """The test points that one station serves, if any, and what hinders judging it, if any."""
    if period not in times_on_air(station):
        return None, None
    points = _test_points(rule, situation, station, period)
    if not points:
        return None, f"The plan names no point at which {station} is protected. Add one."
    median = replace(situation.conditions(rule, station, period, helps=True), time_percent=50)
    highest = median
    if situation.footing.background.wet_service_areas or situation.plan.soil_map:
        highest = replace(situation.conditions(rule, station, period), time_percent=50)
    strongest = (
        with_strong_antenna(station) if situation.footing.background.half_wave_masts else station
    )
    wanted, obstacle = field_of(rule, situation, strongest, points, highest), None
    lowest = replace(median, lowest_of_the_night=True)
    weakest = replace(
        situation.transmitter(station), pattern=least_pattern(situation.plan, station)
    )
    least_dbuv_m = field_of(rule, situation, station, points, lowest, weakest).dbuv_m
    minimum_dbuv_m = minimum_field_dbuv_m(situation.plan, rule, strongest, highest.surface)
    served = np.ones(points.latitude.size, dtype=bool)
    if rule.at == "named-points":
        served = wanted.known & (wanted.dbuv_m >= minimum_dbuv_m)
        if not wanted.known.all():
            obstacle = f"A protected point is outside the method's range from {station}."
    if not station.radiation_known:
        obstacle = f"The wanted field of {station} is unknown, as its radiation is."
    if not served.any():
        return None, obstacle
    points = points.at(served)
    wanted_dbuv_m = np.maximum(least_dbuv_m[served], minimum_dbuv_m)
    if station.has_unknown_pattern:
        # Only its maximum is known, and that may point elsewhere.
        wanted_dbuv_m[:] = minimum_dbuv_m
    ratio_db = np.full(wanted_dbuv_m.size, ratios_db(rule, [station], [situation.after])[0, 0])
    before, before_dbuv_m = situation.before, np.full(wanted_dbuv_m.size, -np.inf)
    if before and situation.in_network(before, period):
        before_dbuv_m = field_of(
            rule, situation, before, points, situation.conditions(rule, before, period)
        ).dbuv_m
    towards = station if rule.at == "service-boundary" else None
    conditions = situation.conditions(rule, situation.after, period, towards=towards)
    group = ServicePoints(
        rule=rule,
        situation=situation,
        period=period,
        stations=[station],
        station_index=np.zeros(wanted_dbuv_m.size, dtype=np.intp),
        points=points,
        conditions=conditions,
        field=field_of(rule, situation, situation.after, points, conditions),
        ratio_db=ratio_db,
        limit_dbuv_m=wanted_dbuv_m - ratio_db,
        before_dbuv_m=before_dbuv_m,
        details=lambda index, _: {"wanted_dbuv_m": float(wanted_dbuv_m[index])},
    )
    return group, obstacle
