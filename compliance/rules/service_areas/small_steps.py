"""What an administration's earlier changes on record have added to a station's usable field."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from compliance.model.plan.record import Amendment, RecordEntry
from compliance.model.plan.service_terms import UsableFieldIncrease
from compliance.model.stations.airtime import by_the_clock, times_on_air
from compliance.model.stations.schedule import Schedule
from compliance.model.stations.station import Station, is_near_duplicate, same_site
from compliance.radio.earth.geodesy import Points
from compliance.radio.levels import Floats, power_ratio
from compliance.radio.methods.method import DayOrNight
from compliance.radio.waves.transmitters import Indices
from compliance.rules.footing import SHORT_MOVE_KM, Background
from compliance.rules.service_areas.protection_ratios import ratios_db
from compliance.rules.service_areas.service_points import field_of
from compliance.rules.service_areas.usable_field import UsableFields
from compliance.rules.situation import Situation, credited


class NetChange(NamedTuple):
    """One station, from its state at the baseline to its state on record now."""

    then: Station | None
    now: Station | None


def counted_amendments(
    rule: UsableFieldIncrease,
    amendments: Sequence[Amendment],
    protected: RecordEntry,
    period: DayOrNight,
) -> tuple[int, ...]:
    """The numbers of the amendments that count against a protected station.

    Those are the ones since it was recorded. An amendment on its channel or beside it to which its
    administration agreed settles itself, and all that were applied before that agreement.
    """
    station = protected.station
    agreed = [
        amendment
        for amendment in amendments
        if station.administration in amendment.agreed_by
        and abs(amendment.station.frequency_khz - station.frequency_khz) < rule.widest_khz
        and period in times_on_air(amendment.station)
    ]

    def is_settled(step: Amendment) -> bool:
        return any(
            step is each or (step.number < each.number and step.applied_at <= each.agreed_at)
            for each in agreed
        )

    return tuple(a.number for a in amendments if a.number > protected.since and not is_settled(a))


def net_changes(
    situation: Situation, numbers: Sequence[int], period: DayOrNight
) -> list[NetChange]:
    """The net change of each station through those amendments, at that time of day.

    Where an edition changed a station between two of its cases, each run of cases counts apart.
    """
    runs: list[NetChange] = []
    open_run: dict[int, int] = {}
    for amendment in (each for each in situation.amendments if each.number in numbers):
        place = open_run.get(amendment.station_id)
        if place is not None and _continues(amendment, runs[place]):
            runs[place] = NetChange(runs[place].then, amendment.after)
        else:
            open_run[amendment.station_id] = len(runs)
            runs.append(NetChange(amendment.before, amendment.after))
    changes, season = [], Schedule(season=situation.after.season)
    for then, now in runs:
        if now is None or (then and _is_undone(then, now, situation)):
            continue
        if then and (then.period, bool(then.hours_utc)) == (now.period, bool(now.hours_utc)):
            then = by_the_clock(then, situation.present_rows)
        now = by_the_clock(now, situation.present_rows)
        if period in times_on_air(now) and now.schedule.meets(season):
            changes.append(NetChange(then and credited(then, now, period), now))
    return changes


def _is_undone(then: Station, now: Station, situation: Situation) -> bool:
    """Whether an edition has taken the transmitter back to what it was before its cases."""
    rows = [
        row
        for row in (*situation.recorded, *filter(None, [situation.before]))
        if row.administration == now.administration and is_near_duplicate(row, now)
    ]
    return len(rows) == 1 and rows[0].radiates_as(then)


def _continues(amendment: Amendment, run: NetChange) -> bool:
    """Whether the amendment starts from the state in which the run left the station."""
    before, now = amendment.before, run.now
    return bool(before and now and before.radiates_as(now, but_for=("conductivity_ms_m",)))


def earlier_rise(
    rule: UsableFieldIncrease,
    situation: Situation,
    channel: UsableFields,
    protected: Sequence[RecordEntry],
    points: Points,
    station_index: Indices,
) -> Floats:
    """The power that the administration's changes since the baseline add at each test point.

    A fall at one of its stations is not set against a rise at another.
    """
    rise, period = np.zeros(station_index.size), channel.period
    if rule.step_by_step or not situation.amendments:
        return rise
    counted = [counted_amendments(rule, situation.amendments, e, period) for e in protected]
    for numbers in dict.fromkeys(counted):
        own = np.array([each == numbers for each in counted])[station_index]
        for change in net_changes(situation, numbers, period):
            assert change.now is not None
            conditions = situation.conditions(rule, change.now, period, towards=channel.wanted[0])
            level_dbuv_m = field_of(rule, situation, change.now, points.at(own), conditions).dbuv_m
            ratio_db = ratios_db(rule, channel.wanted, [change.now])[station_index[own], 0]
            former = field_before(
                rule, situation, channel, change, points.at(own), station_index[own]
            )[1]
            rise[own] += np.maximum(power_ratio(level_dbuv_m + ratio_db) - former, 0)
    return rise


def field_before(
    rule: UsableFieldIncrease,
    situation: Situation,
    channel: UsableFields,
    change: NetChange,
    points: Points,
    station_index: Indices,
) -> tuple[Floats, Floats]:
    """A station's field before a change in dBµV/m, and its nuisance as a power in (µV/m)².

    What the change leaves as it is, such as the site's soil, is read alike before and after.
    """
    then, now = change
    if then is None:
        return np.full(station_index.size, -np.inf), np.zeros(station_index.size)
    stays = bool(now and same_site(then.position, now.position, SHORT_MOVE_KM))
    conditions = situation.conditions(
        rule, then, channel.period, towards=channel.wanted[0], helps=not stays
    )
    field = field_of(
        rule, situation, then, points, conditions, situation.former_transmitter(then, now)
    )
    background: Background | None = situation.footing.background
    if now and now.is_digital != then.is_digital:
        background = Background(lowest_audio_class=True)  # an unknown class no longer cancels out
    elif now and (now.frequency_khz, now.modulation) == (then.frequency_khz, then.modulation):
        background = None
    ratio_db = ratios_db(rule, channel.wanted, [then], background=background)
    level_dbuv_m = np.where(field.known, field.dbuv_m, -np.inf)
    return level_dbuv_m, power_ratio(level_dbuv_m + ratio_db[station_index, 0])
