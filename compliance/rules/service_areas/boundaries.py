"""The service boundaries at which a rise of the usable field is judged."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache

import numpy as np

from compliance.model.plan.record import RecordEntry
from compliance.model.plan.service_terms import UsableFieldIncrease
from compliance.model.stations.station import Station, is_near_duplicate
from compliance.radio.earth.geodesy import Points, distance_and_azimuth
from compliance.radio.levels import Bools
from compliance.radio.methods.method import DayOrNight
from compliance.radio.waves.service_areas import boundary_points
from compliance.radio.waves.smooth_earth import reach_km
from compliance.radio.waves.transmitters import Singles
from compliance.rules.footing import AS_RECORDED, QUIETEST, Footing
from compliance.rules.service_areas.allowed_increase import with_allowed_increase
from compliance.rules.service_areas.interferers import Emitter, interferers, on_air_together
from compliance.rules.service_areas.protected_stations import protected_entries
from compliance.rules.service_areas.service_points import ServicePoints
from compliance.rules.service_areas.usable_field import (
    UsableFields,
    usable_fields_by_channel,
)
from compliance.rules.situation import Situation

_RecordedRadii = tuple[tuple[float, ...] | None, ...]
"""For each protected station, the radii of its boundary in km, or None if none are on record."""
_SLACK_DB = {"night": 6, "day": 20}
"""How much less a far station may allow when its boundary is traced on many more radials."""
_SURELY = 0.99
"""Of a distance, as a method may have its own radius of the earth."""
_NEAR_KM = 300
"""A service area this close to the proposed station is always at stake."""

_sure_interferers = lru_cache(maxsize=4)(interferers)


@lru_cache(maxsize=32)
def service_points(rule: UsableFieldIncrease, situation: Situation) -> tuple[ServicePoints, ...]:
    """The test points of all protected stations, grouped by channel and time of day."""
    plan, footing, background = situation.plan, situation.footing, situation.footing.background
    on_record, off_record = protected_entries(rule, situation)
    entries: dict[Station, RecordEntry] = {}
    for entry in sorted((*on_record, *off_record), key=lambda entry: entry.since):
        if _is_wanted(rule, situation, entry.station.administration):
            entries.setdefault(entry.station, entry)  # of equal ones, that with the oldest baseline
    if not entries:
        return ()
    unrecorded = {entry.station for entry in off_record}
    recorded = [entry.station for entry in on_record]
    turns_corrections = situation.corrections != (plan.sea_gain, plan.polarisation_loss)
    as_recorded = background == AS_RECORDED and (footing.keeps_boundaries or not turns_corrections)
    groups = []
    for period in rule.periods_for(situation.after):
        if period == "day" and turns_corrections:
            continue  # they belong to the sky wave
        if turns_corrections and not footing.keeps_boundaries:
            first_look = replace(footing, keeps_boundaries=True)
            wanted = _stations_at_stake(rule, situation, period, first_look, first_look)
        elif background not in (AS_RECORDED, QUIETEST):
            usual = replace(footing, background=AS_RECORDED)
            strictest = replace(footing, wet_soil=True, background=QUIETEST)
            wanted = _stations_at_stake(rule, situation, period, usual, strictest)
        elif as_recorded and period == "day":
            wanted = _without_unreached_by_day(rule, situation.after, entries)
        else:
            wanted = list(entries)
        if not wanted:
            continue
        without, present = interferers_beside(situation, period)
        for channel in usable_fields_by_channel(
            plan, rule, without, wanted, period, background, all_rows=recorded
        ):
            protected = [entries[station] for station in channel.wanted]
            stored = tuple(
                entry.radii_km(rule.boundary_name, period) if as_recorded else None
                for entry in protected
            )
            if turns_corrections:
                channel = replace(channel, corrections=situation.corrections)
            # A boundary that is not on record is traced with the station as it is.
            today = replace(channel, interferers=(*channel.interferers, *present))
            points, nuisance = _points_and_nuisance(
                channel, stored, today if None in stored else None
            )
            groups.append(
                with_allowed_increase(
                    rule, situation, channel, protected, unrecorded, points, nuisance
                )
            )
    return tuple(groups)


def _is_wanted(rule: UsableFieldIncrease, situation: Situation, administration: str) -> bool:
    """The proposer's own stations decide nothing, so they count only on request."""
    is_partner = administration != situation.after.administration or administration in rule.protects
    return situation.footing.wants(administration) and (is_partner or situation.with_own_stations)


def _without_unreached_by_day(
    rule: UsableFieldIncrease, proposed: Station, entries: Mapping[Station, RecordEntry]
) -> list[Station]:
    """The stations, but for those that no ground wave reaches and that are judged at night."""
    if "night" not in rule.periods_for(proposed):
        return list(entries)
    sites = Points.of(*(station.position for station in entries))
    beyond_km = distance_and_azimuth(proposed.position, sites)[0] * _SURELY
    beyond_km -= reach_km(proposed.frequency_khz)
    return [
        station
        for (station, entry), km in zip(entries.items(), beyond_km, strict=True)
        if "night" not in rule.served_periods(station)
        or km <= max(entry.radii_km(rule.boundary_name, "day") or [math.inf])
    ]


def interferers_beside(
    situation: Situation, period: DayOrNight
) -> tuple[list[Emitter], list[Emitter]]:
    """The interferers without the station that changes, and that station as it is today."""
    present = [situation.given_up] if situation.given_up else []
    changing = [*present, situation.after]
    background = _sure_interferers(situation.recorded, situation.others, period)
    (together,) = on_air_together([situation.after], (), background, period)
    return (
        [
            emitter
            for emitter, counts in zip(background, together, strict=True)
            if counts
            and not any(is_near_duplicate(emitter.rows[0], station) for station in changing)
        ],
        interferers(present, present, period),
    )


def _stations_at_stake(
    rule: UsableFieldIncrease,
    situation: Situation,
    period: DayOrNight,
    usual: Footing,
    strictest: Footing,
) -> list[Station]:
    """The stations that could set the maximum once their boundaries are traced under a doubt.

    The `usual` footing gives the margin to beat, and the `strictest` the least that each station
    could allow.
    """
    home, footing = situation.after.administration, situation.footing

    def partner_stations(footing: Footing) -> Iterator[tuple[ServicePoints, Station, Bools]]:
        for group in service_points(rule, replace(situation, footing=footing)):
            for number, station in enumerate(group.stations):
                if station.administration != home or home in rule.protects:
                    yield group, station, group.station_index == number

    margins_db = (group.margin_db[own].min() for group, _, own in partner_stations(usual))
    least_db = min([*margins_db, footing.ample_db])
    slack_db = _SLACK_DB[period] if footing.background.fine_boundaries else _SLACK_DB["night"] / 2
    found = []
    for group, station, own in partner_stations(strictest):
        if group.period != period:
            continue
        radius_km = distance_and_azimuth(station.position, group.points.at(own))[0].max()
        is_near = group.field.prediction.distance_km[own].min() < _NEAR_KM + radius_km
        if is_near or group.margin_db[own].min() < least_db + slack_db:
            found.append(station)
    return found


@lru_cache(maxsize=64)
def _points_and_nuisance(
    channel: UsableFields, stored: _RecordedRadii, today: UsableFields | None
) -> tuple[Points, Singles]:
    """The test points of a channel's boundaries, and each interferer's nuisance at each.

    Neither depends on what is proposed. A boundary that is not `stored` is traced against the
    interferers of `today`.
    """
    if today:
        today_km = today.boundaries_km()
        stored = tuple(
            tuple(traced) if radii is None else radii
            for radii, traced in zip(stored, today_km, strict=True)
        )
    radii_km = np.array(stored)
    points = boundary_points(channel.sites, radii_km)
    # Under a doubt all boundaries are traced anew, and the paths found for that serve again.
    summed = (
        today if today and (channel.background != AS_RECORDED or channel.corrections) else channel
    )
    nuisance = summed.nuisance(radii_km).reshape(radii_km.size, -1)[:, : len(channel.interferers)]
    return Points(points.latitude.ravel(), points.longitude.ravel()), nuisance
