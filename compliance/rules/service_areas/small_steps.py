"""What an administration's earlier changes on record have added to a station's usable field."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import dropwhile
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
    administration agreed settles itself and, if it is on record, all that were applied before that
    agreement.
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
            step.number == each.number
            or (
                not each.off_record
                and step.number < each.number
                and step.applied_at <= each.agreed_at
            )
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
    for amendment in (each for each in _on_record(situation) if each.number in numbers):
        place = open_run.get(amendment.station_id)
        if place is not None and _continues(amendment, runs[place]):
            runs[place] = NetChange(runs[place].then, amendment.after)
        else:
            open_run[amendment.station_id] = len(runs)
            runs.append(NetChange(amendment.before, amendment.after))
    standing = (
        NetChange(then, now)
        for then, now in runs
        if not (then and now and _is_undone(then, now, situation))
    )
    return [change for run in standing if (change := _as_counted(run, situation, period))]


def _on_record(situation: Situation) -> list[Amendment]:
    return [each for each in situation.amendments if not each.off_record]


def _changes_off_record(
    situation: Situation, numbers: Sequence[int], period: DayOrNight
) -> list[NetChange]:
    """Those that exceptions among the amendments have made to the register alone."""
    found = (each for each in situation.amendments if each.off_record and each.number in numbers)
    changes = (_as_counted(NetChange(each.before, each.after), situation, period) for each in found)
    return list(filter(None, changes))


def _as_counted(change: NetChange, situation: Situation, period: DayOrNight) -> NetChange | None:
    """The change as it counts at that time of day; None if the station is then silent."""
    then, now = change
    if now is None:
        return None
    if then and (then.period, bool(then.hours_utc)) == (now.period, bool(now.hours_utc)):
        then = by_the_clock(then, situation.present_rows)
    now = by_the_clock(now, situation.present_rows)
    season = Schedule(season=situation.after.schedule.days_touched)
    if period in times_on_air(now) and now.schedule.meets(season):
        return NetChange(then and credited(then, now, period), now)
    return None


def _is_undone(then: Station, now: Station, situation: Situation) -> bool:
    """Whether an edition has taken the transmitter back to what it was before its cases."""
    rows = [
        row
        for row in (*situation.recorded, *filter(None, [situation.before]))
        if row.administration == now.administration
        and is_near_duplicate(row, now)
        and {row.period, now.period} != {"day", "night"}
    ]
    return len(rows) == 1 and rows[0].radiates_as(then)


def _continues(amendment: Amendment, run: NetChange) -> bool:
    """Whether the amendment starts from the state in which the run left the station."""
    before, now = amendment.before, run.now
    return bool(before and now and before.radiates_as(now, but_for=("conductivity_ms_m",)))


class EarlierRise(NamedTuple):
    """The power that the administration's changes since the baseline add at each test point."""

    total: Floats
    by_exemption: Floats
    """The part of it that the present station has gained by changes that nobody had to judge."""
    off_record: Floats
    """What exceptions add besides, which the background lacks."""


def earlier_rise(
    rule: UsableFieldIncrease,
    situation: Situation,
    channel: UsableFields,
    protected: Sequence[RecordEntry],
    points: Points,
    station_index: Indices,
    on_record: Floats,
) -> EarlierRise:
    """What earlier changes have added. A fall at one station is not set against another's rise.

    `on_record` is the nuisance with which the present station is credited. Under a rule that
    goes step by step, only what exemptions have gained counts, as no step has judged that.
    """
    total, by_exemption, highest, off_record = np.zeros((4, station_index.size))
    if not situation.amendments:
        return EarlierRise(total, by_exemption, off_record)
    counted = [counted_amendments(rule, situation.amendments, e, channel.period) for e in protected]
    for numbers in dict.fromkeys(counted):
        own = np.array([each == numbers for each in counted])[station_index]
        rise_of = partial(_rise_of, rule, situation, channel, points.at(own), station_index[own])
        for change in net_changes(situation, numbers, channel.period):
            total[own] += np.maximum(rise_of(change), 0)
        for change in (
            () if rule.step_by_step else _changes_off_record(situation, numbers, channel.period)
        ):
            off_record[own] += np.maximum(rise_of(change), 0)
        for steps in _steps_of_present_station(situation, numbers, channel.period):
            gained = _gained_by_exemption(steps, rise_of)
            if gained is not None:
                by_exemption[own] = np.maximum(by_exemption[own], gained)
                highest[own] = np.maximum(highest[own], rise_of(NetChange(None, steps[-1][0].now)))
    by_exemption = np.minimum(by_exemption, total)
    if rule.step_by_step:
        total = by_exemption
    is_credited = situation.credited_before(channel.period) is not None
    # The gain was found on the station's highest reading. What its credit leaves out of that must
    # not be charged a second time.
    uncredited = np.clip(highest - on_record, 0, by_exemption) * is_credited
    return EarlierRise(total - uncredited, by_exemption - uncredited, off_record)


def _gained_by_exemption(
    steps: Sequence[tuple[NetChange, bool]], rise_of: Callable[[NetChange], Floats]
) -> Floats | None:
    """What is left of the exempt steps' rises; None if there is no such step.

    A fall uses up the gain, and a rise that was judged adds nothing to it.
    """
    gained = None
    for change, is_exempt in dropwhile(lambda step: not step[1], steps):
        rise = rise_of(change) if is_exempt else np.minimum(rise_of(change), 0)
        gained = np.maximum(rise if gained is None else gained + rise, 0)
    return gained


def _steps_of_present_station(
    situation: Situation, numbers: Sequence[int], period: DayOrNight
) -> list[list[tuple[NetChange, bool]]]:
    """The changes of each row of the present transmitter, and whether they may be exempt."""
    present = situation.before
    last = {amendment.station_id: amendment.after for amendment in _on_record(situation)}
    rows: dict[int, list[tuple[NetChange, bool]]] = {
        id_: [] for id_, now in last.items() if now and present and is_near_duplicate(now, present)
    }
    for each in _on_record(situation):
        if each.number in numbers and each.station_id in rows:
            change = _as_counted(NetChange(each.before, each.after), situation, period)
            rows[each.station_id] += [(change, _may_be_exempt(each, situation))] if change else []
    return list(rows.values())


def _may_be_exempt(amendment: Amendment, situation: Situation) -> bool:
    """Whether it is of a kind that can raise a nuisance and yet need no agreement.

    Those are a new modulation and a short move. The plan may have tolerated a longer one then.
    """
    then, now = amendment.before, amendment.after
    if not (then and now and then.frequency_khz == now.frequency_khz):
        return False
    within_km = max(situation.plan.move_tolerance_km, SHORT_MOVE_KM)
    differs = (then.modulation, then.position) != (now.modulation, now.position)
    return differs and same_site(then.position, now.position, within_km)


def _rise_of(
    rule: UsableFieldIncrease,
    situation: Situation,
    channel: UsableFields,
    points: Points,
    station_index: Indices,
    change: NetChange,
) -> Floats:
    """The power that one change adds at each test point; negative where it takes some away."""
    assert change.now is not None
    conditions = situation.conditions(rule, change.now, channel.period, towards=channel.wanted[0])
    level_dbuv_m = field_of(rule, situation, change.now, points, conditions).dbuv_m
    ratio_db = ratios_db(rule, channel.wanted, [change.now])[station_index, 0]
    former = field_before(rule, situation, channel, change, points, station_index)[1]
    return power_ratio(level_dbuv_m + ratio_db) - former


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
