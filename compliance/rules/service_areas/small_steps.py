"""What an administration's earlier changes on record have added to a station's usable field."""

from collections.abc import Sequence
from typing import NamedTuple

from compliance.model.plan.record import Amendment, RecordEntry
from compliance.model.plan.terms import UsableFieldIncrease
from compliance.model.stations.airtime import times_on_air
from compliance.model.stations.station import Station
from compliance.radio.methods.method import DayOrNight
from compliance.rules.situation import Situation, credited


class NetChange(NamedTuple):
    """One station, from its state at the baseline to its state on record now."""

    then: Station | None
    now: Station | None


def baseline(
    rule: UsableFieldIncrease,
    amendments: Sequence[Amendment],
    protected: RecordEntry,
    period: DayOrNight,
) -> int:
    """The number of the last amendment that does not count against a protected station.

    That is the one before it was recorded, or a later one on its channel or beside it to which its
    administration agreed.
    """
    station = protected.station
    agreed = (
        amendment.number
        for amendment in amendments
        if station.administration in amendment.agreed_by
        and abs(amendment.station.frequency_khz - station.frequency_khz) < rule.widest_khz
        and period in times_on_air(amendment.station)
    )
    return max([protected.since, *agreed])


def changes_since(situation: Situation, number: int, period: DayOrNight) -> list[NetChange]:
    """The net change of each station since that amendment, at the proposal's hours.

    Where an edition changed a station between two of its cases, each run of cases counts apart.
    """
    runs: list[NetChange] = []
    open_run: dict[int, int] = {}
    for amendment in (each for each in situation.amendments if each.number > number):
        place = open_run.get(amendment.station_id)
        if place is not None and _continues(amendment, runs[place]):
            runs[place] = NetChange(runs[place].then, amendment.after)
        else:
            open_run[amendment.station_id] = len(runs)
            runs.append(NetChange(amendment.before, amendment.after))
    return [
        NetChange(then and credited(then, now, period), now)
        for then, now in runs
        if now and period in times_on_air(now) and now.schedule.meets(situation.after.schedule)
    ]


def _continues(amendment: Amendment, run: NetChange) -> bool:
    before, now = amendment.before, run.now
    return bool(before and now and before.radiates_as(now, but_for=("conductivity_ms_m",)))
