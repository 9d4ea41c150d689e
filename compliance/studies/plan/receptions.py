"""How well stations are received: their usable fields, interferers and service ranges."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from compliance.model.plan.audit import Reception
from compliance.model.plan.plan import Plan
from compliance.model.plan.service_terms import ServiceRule, UsableFieldIncrease
from compliance.model.snapshot import Snapshot
from compliance.model.stations.station import Key, times_of_day
from compliance.radio.levels import decibels
from compliance.radio.methods.method import DayOrNight
from compliance.radio.waves.usable_field_sum import usable_field_squared
from compliance.rules.contours.reception import co_channel_rules, receptions_on_contours
from compliance.rules.service_areas.interferers import interferers
from compliance.rules.service_areas.usable_field import (
    UsableFields,
    strongest_interferers,
    usable_fields_by_channel,
)
from compliance.studies.plan.blocks import Block, beside


def service_rule(plan: Plan) -> ServiceRule | None:
    """The rule whose ratios and minimum define a usable field."""
    rules = (*plan.traced_rules, *plan.rules)
    return next(
        (r for r in rules if isinstance(r, ServiceRule) and plan.method_of(r).service_areas), None
    )


def receptions_in(
    snapshot: Snapshot, plan: Plan, block: Block
) -> dict[Key, dict[DayOrNight, Reception]]:
    """The reception of each station of the block, at each time of day at which it serves."""
    found: dict[Key, dict[DayOrNight, Reception]] = defaultdict(dict)
    rule, record = service_rule(plan), snapshot.record_of(plan)
    reach_khz = rule.surely_within_khz if rule else plan.reach_khz
    registered = beside(block, snapshot.stations, reach_khz)
    recorded = beside(block, record.stations, reach_khz) if record else registered
    if rule is None:
        for period in times_of_day("always") if co_channel_rules(plan) else ():
            background = interferers(recorded, registered, period)
            for station, reception in receptions_on_contours(plan, background, block, period):
                found[station.key][period] = reception
        return found
    channels_khz = {station.frequency_khz for station in block}
    near = (entry for khz in channels_khz for entry in (record.near(khz, 1) if record else ()))
    entries = {entry.station: entry for entry in near}
    for period in times_of_day(rule.period):
        background = interferers(recorded, registered, period)
        for group in usable_fields_by_channel(
            plan, rule, background, block, period, all_rows=registered, joined=True
        ):
            stored = [
                entries[station].radii_km(rule.id, period) if station in entries else None
                for station in group.wanted
            ]
            for station, reception in zip(group.wanted, receptions_of(group, stored), strict=True):
                found[station.key][period] = reception
        for by_sky_wave in rule.by_service[1:] if isinstance(rule, UsableFieldIncrease) else ():
            for group in usable_fields_by_channel(
                plan, by_sky_wave, background, block, period, all_rows=registered
            ):
                ranges_km = np.median(group.ranges_km(), axis=1).round(2).tolist()
                for station, range_km in zip(group.wanted, ranges_km, strict=True):
                    ranged = {"sky_wave_range_km": range_km}
                    found[station.key][period] = found[station.key][period].model_copy(
                        update=ranged
                    )
    return found


def receptions_of(
    channel: UsableFields, boundaries: Sequence[tuple[float, ...] | None] = ()
) -> list[Reception]:
    """The reception of each wanted station of a channel, in their order.

    `boundaries` are the radii on record, for each wanted station that has them.
    """
    nuisance = channel.at_sites[0]
    usable = usable_field_squared(channel.minimum_power, nuisance)
    boundary: list[float | None] = [None] * usable.size
    if known := next(filter(None, boundaries), None):
        radii_km = np.array([radii or known for radii in boundaries])
        around = usable_field_squared(
            channel.minimum_power[:, None], channel.nuisance(radii_km, summed=True)
        )
        highest = decibels(around.max(axis=1))
        boundary = [
            level if radii else None
            for level, radii in zip(highest.tolist(), boundaries, strict=True)
        ]
    ranges_km = np.quantile(channel.ranges_km(), [0.5, 0, 1], axis=1).T.round(2).tolist()
    return [
        Reception(
            usable_field_dbuv_m=level,
            boundary_dbuv_m=boundary[n],
            service_range_km=ranges_km[n][0],
            shortest_km=ranges_km[n][1],
            longest_km=ranges_km[n][2],
            interferers=strongest_interferers(channel.stations, nuisance[n], usable[n]),
        )
        for n, level in enumerate(decibels(usable).tolist())
    ]
