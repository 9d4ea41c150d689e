"""What an administration's earlier changes on record have added to a station's usable field."""

from collections.abc import Sequence
from typing import NamedTuple

from compliance.model.airtime import times_on_air
from compliance.model.record import Amendment, RecordEntry
from compliance.model.station import Station
from compliance.model.terms import UsableFieldIncrease
from compliance.radio.propagation import DayOrNight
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
    """The net change of each station since that amendment, at the proposal's hours."""
    by_station: dict[int, NetChange] = {}
    for amendment in situation.amendments:
        if amendment.number > number:
            earlier = by_station.get(amendment.station_id)
            then = earlier.then if earlier else amendment.before
            by_station[amendment.station_id] = NetChange(then, amendment.after)
    return [_as_counted(change, situation.after, period) for change in by_station.values()]


def _as_counted(change: NetChange, proposed: Station, period: DayOrNight) -> NetChange:
    """The present state counts where it may be on the air, the former only where it surely was."""
    then, now = change
    if now and period in times_on_air(now) and now.schedule.meets(proposed.schedule):
        return NetChange(then and credited(then, now, period), now)
    sure = (
        then
        and then.antenna.kind != "directional"
        and period in times_on_air(then)
        and then.schedule.covers(proposed.schedule)
    )
    return NetChange(then if sure else None, None)
