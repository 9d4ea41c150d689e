"""Which cases that were kept off a record still count against their administration's rises.

Imports and editions split, merge and round rows. So an exception is followed through all rows of
its transmitter, by day and by night apart.
"""

from collections.abc import Iterator, Mapping, Sequence

from compliance.model.plan.record import Amendment, Record, stays_within
from compliance.model.stations.station import (
    DUPLICATE_KHZ,
    Station,
    is_near_duplicate,
    times_of_day,
)
from compliance.radio.methods.method import DayOrNight

_Rows = Mapping[int, Station]
"""By their ids in the register."""


def standing_amendments(
    record: Record, amendments: Sequence[Amendment], registered: _Rows
) -> Iterator[Amendment]:
    """The amendments, with only what is left of those off the record.

    What an edition has taken over is on record like any other step. `registered` are the rows of
    the register but the one that changes, as the proposal takes the place of its exception.
    """
    for place, each in enumerate(amendments):
        if not each.off_record:
            yield each
            continue
        later = amendments[place + 1 :]
        recorded = _before_later_cases(record, each, later)
        halves = [
            step
            for period in times_of_day(each.station.period)
            for step in _steps(
                each,
                period,
                _successors(each, period, recorded),
                _not_replaced(each, period, registered, later),
            )
        ]
        yield from _joined(halves)


def _before_later_cases(record: Record, exception: Amendment, later: Sequence[Amendment]) -> _Rows:
    """The rows on record around it, each as it was before the next case changed it."""
    near = record.near(exception.station.frequency_khz, DUPLICATE_KHZ)
    ids = (exception.station_id, *(entry.station_id for entry in near))
    rows = {id_: record.station_of(id_) for id_ in ids}
    rows |= {each.station_id: each.before for each in reversed(later)}
    return {id_: row for id_, row in rows.items() if row}


def _in_its_times(exception: Amendment, period: DayOrNight, rows: _Rows) -> _Rows:
    """Its own row and the others of its transmitter, as far as they share that period with it."""
    excused = exception.station
    return {
        id_: row.during(period)
        for id_, row in rows.items()
        if row.administration == excused.administration
        and (id_ == exception.station_id or is_near_duplicate(row, excused))
        and period in times_of_day(row.period)
        and (id_ == exception.station_id or row.schedule.meets(excused.schedule))
    }


def _successors(exception: Amendment, period: DayOrNight, recorded: _Rows) -> _Rows:
    """The rows on record that stand for it: its own, or else those that have got its times.

    A row that is older than a new station is none of them.
    """
    own_id, rows = exception.station_id, _in_its_times(exception, period, recorded)
    if own_id in rows and rows[own_id].schedule.covers(exception.station.schedule):
        return {own_id: rows[own_id]}
    return {id_: row for id_, row in rows.items() if exception.before or id_ >= own_id}


def _not_replaced(
    exception: Amendment, period: DayOrNight, registered: _Rows, later: Sequence[Amendment]
) -> list[Station]:
    """Its rows in the register that no later case has changed, nor a row that they were part of."""
    changed = {each.station_id for each in later}
    wholes = [a.after for a in later if a.after and a.station_id == exception.station_id]
    return [
        row
        for id_, row in _in_its_times(exception, period, registered).items()
        if id_ not in changed
        and not any(
            period in times_of_day(whole.period) and whole.schedule.covers(row.schedule)
            for whole in wholes
        )
    ]


def _steps(
    exception: Amendment, period: DayOrNight, recorded: _Rows, registered: Sequence[Station]
) -> Iterator[Amendment]:
    """The part of it that editions have put on record, and the rest that the register still has."""
    before, excused = exception.before, exception.station.during(period)

    def is_raised(row: Station) -> bool:
        return not (before and stays_within(row, before))

    taken: dict[int, Station] = {}
    for id_, row in recorded.items():
        part = _as_far_as(excused, row)
        is_taken_over = is_raised(row) and is_near_duplicate(row, excused)
        if is_taken_over and not any(map(part.radiates_as, taken.values())):
            taken[id_] = part
            yield exception.model_copy(
                update={"station_id": id_, "after": part, "off_record": False}
            )
    if any(
        is_raised(row) and not any(stays_within(row, each) for each in recorded.values())
        for row in registered
    ):
        start = next(iter(taken.values()), before)
        yield exception.model_copy(update={"before": start, "after": excused})


def _as_far_as(excused: Station, row: Station) -> Station:
    """The row in the exception's times. What it plainly has beyond that is the edition's rise."""
    there = excused.model_copy(update={"latitude": row.latitude, "longitude": row.longitude})
    if there.radiates_no_more_than(row) and not row.radiates_no_more_than(there):
        return excused
    return row.model_copy(update=excused.schedule._asdict())


def _joined(halves: Sequence[Amendment]) -> list[Amendment]:
    """With one step for each two that are the same by day and by night."""
    wholes = [each.model_copy(update={"after": each.station.during("always")}) for each in halves]
    return [
        whole if wholes.count(whole) > 1 else half
        for place, (half, whole) in enumerate(zip(halves, wholes, strict=True))
        if whole not in wholes[:place]
    ]
