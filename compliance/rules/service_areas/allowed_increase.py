"""How much field a proposal may give at a test point before the usable field rises too far."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from compliance.model.check.finding import ROUNDING_NOISE
from compliance.model.plan.record import RecordEntry
from compliance.model.plan.service_terms import UsableFieldIncrease
from compliance.model.stations.airtime import is_on_at_midnight
from compliance.model.stations.station import Station
from compliance.radio.earth.geodesy import Points
from compliance.radio.levels import decibels, power_ratio
from compliance.radio.waves.transmitters import Singles
from compliance.radio.waves.usable_field_sum import usable_field_squared
from compliance.rules.service_areas.protection_ratios import ratios_db
from compliance.rules.service_areas.service_points import ServicePoints, field_of
from compliance.rules.service_areas.small_steps import NetChange, earlier_rise, field_before
from compliance.rules.service_areas.usable_field import UsableFields, strongest_interferers
from compliance.rules.situation import Situation

_NO_ROOM = 1e-20
"""In (µV/m)². It stands for nothing at all, and keeps a level in decibels finite."""


def with_allowed_increase(
    rule: UsableFieldIncrease,
    situation: Situation,
    channel: UsableFields,
    protected: Sequence[RecordEntry],
    unrecorded: set[Station],
    points: Points,
    nuisance: Singles,
) -> ServicePoints:
    """One channel's test points, each with the field at which the usable field rises too far.

    All sums here are powers: squared nuisance fields, in (µV/m)².
    """
    after, period = situation.after, channel.period
    station_index = np.repeat(np.arange(len(protected)), points.latitude.size // len(protected))
    conditions = situation.conditions(rule, after, period, towards=channel.wanted[0])
    field = field_of(rule, situation, after, points, conditions)
    ratio_db = ratios_db(rule, channel.wanted, [after])[station_index, 0]

    change = NetChange(situation.credited_before(period), after)
    before_dbuv_m, on_record = field_before(rule, situation, channel, change, points, station_index)
    is_sure = period == "day" or (change.then is not None and is_on_at_midnight(change.then))
    present = on_record * is_sure
    earlier, by_exemption, off_record = earlier_rise(
        rule, situation, channel, protected, points, station_index, on_record
    )
    minimum = channel.minimum_power[station_index]
    background = usable_field_squared(minimum, nuisance)
    # The rise is measured from the baseline, which lacks the administration's earlier changes.
    at_baseline = np.maximum(background + present - earlier, minimum)
    earlier = earlier + off_record
    without = at_baseline + earlier - present
    # "Or more": a rise of exactly the rule's figure already needs agreement.
    room = (at_baseline * power_ratio(rule.increase_db) - without) * (1 - 10 * ROUNDING_NOISE)
    # However little is left, a change may keep the field that the station has on record. What an
    # exemption has gained of it, only a change that is itself exempt may keep.
    kept = np.maximum(on_record - by_exemption, _NO_ROOM)
    unraised = power_ratio(field.dbuv_m + ratio_db) * situation.unraised_kw / after.power_kw
    room = np.fmax(np.maximum(room, kept), unraised)

    def details(index: int, field_dbuv_m: float) -> dict[str, Any]:
        own = float(power_ratio(field_dbuv_m + ratio_db[index]))
        rest = max(without[index], minimum[index])
        return {
            "usable_without_dbuv_m": float(decibels(rest)),
            "usable_before_dbuv_m": float(decibels(at_baseline[index])),
            "usable_after_dbuv_m": float(decibels(rest + own)),
            "increase_db": float(decibels((rest + own) / at_baseline[index])),
            "earlier_increase_db": float(decibels(1 + earlier[index] / at_baseline[index])),
            "on_record": channel.wanted[station_index[index]] not in unrecorded
            if situation.has_record
            else None,
            "interferers": strongest_interferers(
                (*(each.rows[0] for each in channel.interferers), after),
                np.append(nuisance[index], own),
                rest + own,
            ),
        }

    return ServicePoints(
        rule=rule,
        situation=situation,
        period=period,
        stations=channel.wanted,
        station_index=station_index,
        points=points,
        conditions=conditions,
        field=field,
        ratio_db=ratio_db,
        limit_dbuv_m=decibels(room) - ratio_db,
        before_dbuv_m=before_dbuv_m,
        details=details,
    )
