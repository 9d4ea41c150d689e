"""A protection ratio at short wave, where both fields are compared at the same moment."""

from dataclasses import replace

import numpy as np

from compliance.model.plan.service_terms import ProtectionRatio
from compliance.model.stations.schedule import shared_spans
from compliance.model.stations.station import UNDESCRIBED, Station
from compliance.radio.antennas.patterns import ISOTROPIC_MV_M, uniform
from compliance.radio.earth.geodesy import Points, Position, distance_and_azimuth
from compliance.radio.earth.sun import Occasion, Span
from compliance.radio.levels import Bools, Floats, decibels
from compliance.radio.methods import hf
from compliance.radio.methods.method import DayOrNight
from compliance.radio.waves.short_wave import RADIUS_KM
from compliance.radio.waves.worst_time import Signals, cells_of, search
from compliance.rules.antenna_readings import has_one_reading, has_unknown_mast, least_pattern
from compliance.rules.service_areas.minimum_field import minimum_field_dbuv_m
from compliance.rules.service_areas.protection_ratios import ratios_db
from compliance.rules.service_areas.service_points import ServicePoints, field_of
from compliance.rules.situation import Situation

_HIGHEST_GAIN_DBI = 25
"""Bounds a wanted field whose antenna is unknown."""


def worst_moment(
    rule: ProtectionRatio, situation: Situation, station: Station, period: DayOrNight
) -> tuple[ServicePoints | None, str | None]:
    """The test point and time with the least margin, or else why that cannot be judged.

    Short wave serves abroad, so a transmission is protected at each of the plan's points at which
    it gives the minimum field. Where its field is not known, it is taken to give just that.
    """
    after, minimum_dbuv_m = situation.after, minimum_field_dbuv_m(situation.plan, rule, station)
    points = Points.of(*(Position(p.latitude, p.longitude) for p in situation.plan.points))
    conditions = situation.conditions(rule, after, period)
    in_range = _in_range(rule, station, points)
    known = in_range & (station.antenna.kind not in UNDESCRIBED and not has_unknown_mast(station))
    judged = _in_range(rule, after, points)

    def signals(occasions: tuple[Occasion, ...]) -> Signals:
        wanted = _fields(rule, situation, station, points, occasions, percent=50)
        if not has_one_reading(situation.plan, station):
            # It is served by its highest reading, and protected as if it had its lowest.
            least = _fields(rule, situation, station, points, occasions, percent=50, least=True)
            wanted = np.minimum(wanted, np.maximum(least, minimum_dbuv_m))
        wanted = np.where(in_range | np.isneginf(wanted), wanted, minimum_dbuv_m)
        on_air = np.ones((len(occasions), 2), dtype=bool)
        on_air[:, 0] = hf.during(period, after.position, occasions)
        if station.period != "always":
            on_air[:, 1] = hf.during(station.period, station.position, occasions)
        unwanted = np.full(wanted.shape, -np.inf)
        if on_air[:, 0].any():
            unwanted = _fields(
                rule, situation, after, points, occasions, percent=conditions.time_percent
            )
        return Signals(
            np.where(known, wanted, np.minimum(wanted, minimum_dbuv_m)), unwanted, on_air
        )

    cells = cells_of(shared_spans(after.schedule, station.schedule), hf.sunspot_numbers(conditions))
    if not cells:
        return None, None
    occasions, (wanted, unwanted, on_air), reserve_db = search(cells, minimum_dbuv_m, signals)
    served = on_air.all(axis=1, keepdims=True) & (wanted >= minimum_dbuv_m)
    if not served.any():
        return None, None
    wanted = wanted - reserve_db
    ratio_db = ratios_db(rule, [station], [after])[0]
    # First a path that cannot be judged, then a breach that is certain, then the least margin.
    margin_db = np.where(
        served, np.minimum(np.where(served, wanted, 0) - ratio_db - unwanted, 999), np.inf
    )
    rank = margin_db - 1e4 * (known & (margin_db < 0)) - 1e5 * ~judged
    when, where = np.unravel_index(rank.argmin(), rank.shape)
    # A point of unknown wanted field that may allow less leaves the maximum power unknown too.
    least = int(margin_db.min(axis=0).argmin())
    obstacle = None
    if not known[least] and margin_db.min() < 0:
        lacking = " above the horizon" * (station.antenna.kind not in UNDESCRIBED)
        cause = (
            f"its antenna has no pattern{lacking}"
            if in_range[least]
            else "the path is outside the range of hf"
        )
        obstacle = (
            f"{station} may be affected at {situation.plan.points[least].name}. Its wanted field "
            f"there is unknown, as {cause}."
        )
    if obstacle and not known[where]:
        return None, obstacle
    before, before_dbuv_m = situation.before, np.full(1, -np.inf)
    if before and situation.in_network(before, period) and before.schedule == after.schedule:
        before_dbuv_m = _fields(
            rule, situation, before, points, (occasions[when],), percent=conditions.time_percent
        )[0, [where]]
    month, hour_utc, sunspots = occasions[when]
    then = replace(
        conditions, spans=(Span.at(month, hour_utc),), constants=(("sunspot_number", sunspots),)
    )
    group = ServicePoints(
        rule=rule,
        situation=situation,
        period=period,
        stations=[station],
        station_index=np.zeros(1, dtype=np.intp),
        points=points.at([where]),
        conditions=then,
        field=field_of(rule, situation, after, points.at([where]), then),
        ratio_db=ratio_db,
        limit_dbuv_m=wanted[when, where] - ratio_db,
        before_dbuv_m=before_dbuv_m,
        details=lambda *_: {"wanted_dbuv_m": float(wanted[when, where])},
        occasion=occasions[when],
    )
    return group, obstacle


def _fields(
    rule: ProtectionRatio,
    situation: Situation,
    station: Station,
    points: Points,
    occasions: tuple[Occasion, ...],
    *,
    percent: float,
    least: bool = False,
) -> Floats:
    """The station's field in dBµV/m, with a row for each occasion and a column for each point."""
    transmitter = situation.transmitter(station)
    is_wanted = station not in (situation.after, situation.before)
    if least:
        transmitter = replace(transmitter, pattern=least_pattern(situation.plan, station))
    elif not station.radiation_known or (is_wanted and has_unknown_mast(station)):
        peak_mv_m = station.stated_mv_m or ISOTROPIC_MV_M * 10 ** (_HIGHEST_GAIN_DBI / 20)
        transmitter = replace(transmitter, pattern=uniform(peak_mv_m))
    conditions = replace(situation.conditions(rule, station, "night"), time_percent=percent)
    beyond = _distance_km(station, points) > rule.within_km
    fields = np.full((len(occasions), beyond.size), -np.inf)
    if not beyond.all():
        fields[:, ~beyond] = hf.fields_dbuv_m(
            transmitter, points.at(~beyond), conditions, occasions
        )
    return np.asarray(fields + decibels(station.power_kw))


def _distance_km(station: Station, points: Points) -> Floats:
    return distance_and_azimuth(station.position, points, radius_km=RADIUS_KM)[0]


def _in_range(rule: ProtectionRatio, station: Station, points: Points) -> Bools:
    distance_km = _distance_km(station, points)
    return hf.in_range(station.frequency_khz, distance_km) | (distance_km > rule.within_km)
