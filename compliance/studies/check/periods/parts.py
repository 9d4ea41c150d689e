"""Takes a proposal for day and night apart, into the change of one row for each."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from compliance.errors import InputError
from compliance.model.check.proposal import PERIODS, Proposal
from compliance.model.snapshot import Snapshot
from compliance.model.stations.airtime import goes_by_the_clock, times_on_air
from compliance.model.stations.station import Station
from compliance.radio.methods.method import DayOrNight, band_of
from compliance.studies.check.change import (
    Change,
    as_published,
    choice_needed,
    fitting,
    new_station,
    proposed,
    require_no_clash,
    resolve,
)
from compliance.studies.check.periods.siblings import require_no_row_widened
from compliance.studies.plan.split import split_caps, split_record

_UNSAVED = -(2**32)
"""Added to a row's id, it gives the id of a night row that is split off only in a snapshot."""


class Part(NamedTuple):
    """The change of one row, with the register as that change is judged against it."""

    snapshot: Snapshot
    change: Change
    counterpart: Station | None = None
    """The station as it is proposed for the other period."""


def parts_of(
    snapshot: Snapshot, proposal: Proposal, published: Sequence[Station] = ()
) -> list[Part]:
    """The proposal's one part, or that of the day and that of the night.

    The `published` rows, one for each part, stand whatever the register has come to hold.
    """
    snapshot, changes = _changes(snapshot, proposal)
    if published:
        changes = as_published(changes, published, snapshot.stations)
    require_no_row_widened(snapshot, changes)
    if len(changes) == 1:
        return [Part(snapshot, changes[0])]
    day, night = changes
    return [_part(snapshot, day, night), _part(snapshot, night, day)]


def _changes(snapshot: Snapshot, proposal: Proposal) -> tuple[Snapshot, list[Change]]:
    """The change of each row, and the snapshot in which each of them has a row of its own."""
    if not proposal.has_periods:
        return snapshot, [resolve(proposal, snapshot.stations)]
    rows = [] if proposal.action == "add" else _rows(proposal, snapshot.stations)
    if proposal.action == "remove" and len(rows) == 1:
        return snapshot, [Change(rows[0], None)]
    if rows and rows[0].period == "always" and len(times_on_air(rows[0])) > 1:
        snapshot, rows = split(snapshot, rows[0])
    elif len(rows) > 1:
        snapshot = _with_split_records(snapshot, *(snapshot.ids.get(row.key) for row in rows))
    held = {times_on_air(row)[0]: row for row in rows}
    return snapshot, [_change(proposal, period, held, snapshot.stations) for period in PERIODS]


def split(snapshot: Snapshot, row: Station) -> tuple[Snapshot, list[Station]]:
    """The snapshot with a row for day and night made into one for each, and those two rows."""
    day, night = (row.during(period) for period in PERIODS)
    kept = (station for station in snapshot.stations if station is not row)
    snapshot = replace(snapshot, stations=(*kept, day, night))
    if (day_id := snapshot.ids.get(row.key)) is None:
        return snapshot, [day, night]
    night_id = _UNSAVED + day_id
    ids = {key: id_ for key, id_ in snapshot.ids.items() if key != row.key}
    snapshot = replace(
        _with_split_records(snapshot, day_id, night_id),
        ids=ids | {day.key: day_id, night.key: night_id},
        agreed_caps=split_caps(snapshot.agreed_caps, day_id, night_id),
    )
    return snapshot, [day, night]


def _with_split_records(snapshot: Snapshot, day_id: int | None, night_id: int | None) -> Snapshot:
    if day_id is None or night_id is None:
        return snapshot
    records = snapshot.records.items()
    return replace(snapshot, records={id_: split_record(r, day_id, night_id) for id_, r in records})


def _rows(proposal: Proposal, stations: Sequence[Station]) -> list[Station]:
    """The row that the proposal picks and any row of its other period, the day's first."""
    chosen = fitting(proposal, stations)
    row, name = chosen[0], proposal.station
    others = [
        other
        for other in stations
        if other.assignment == row.assignment and {row.period, other.period} == set(PERIODS)
    ]
    if len(chosen) > 2 or any(each not in others for each in chosen[1:]):
        raise choice_needed(f'{len(chosen)} stations are named "{name}":', chosen)
    if len(others) > 1:
        others = (
            chosen[1:] or [other for other in others if other.schedule == row.schedule] or others
        )
    if len(others) > 1:
        raise InputError(
            f"{name} has {len(others)} rows by {others[0].period}, so none is the one that goes "
            f"with {row}. Change each row by a proposal of its own."
        )
    return sorted([row, *others], key=lambda each: each.period)


def _change(
    proposal: Proposal,
    period: DayOrNight,
    held: dict[DayOrNight, Station],
    stations: Sequence[Station],
) -> Change:
    """A period that has no row yet starts from the other one's."""
    before, own = held.get(period), proposal.during(period)
    if proposal.action == "remove":
        return Change(before, None)
    present = before or next(iter(held.values()), None)
    after = proposed(present, own) if present else new_station(own)
    require_no_clash(after, (row for row in stations if row not in held.values()))
    if band_of(after.frequency_khz) != "lf-mf":
        raise InputError(
            "Only at long and medium wave can one proposal set day and night apart. Propose each "
            "transmission with its hours."
        )
    if period not in times_on_air(after.during("always")):
        raise InputError(
            f"With the hours {after.hours_utc} UTC, {after.name} is never on the air by {period}. "
            "Propose longer hours, or a change of the one period."
        )
    return Change(before, after)


def _part(snapshot: Snapshot, change: Change, other: Change) -> Part:
    """In its register the other period is changed already.

    That row is left out where it only takes turns with this one, on the same transmitter.
    """
    rows = [row for row in snapshot.stations if row is not other.before]
    own, theirs = change.after, other.after
    if own and theirs and (not theirs.is_transmitter_of(own) or goes_by_the_clock(theirs, [own])):
        rows.append(theirs)
    return Part(replace(snapshot, stations=tuple(rows)), change, theirs)
