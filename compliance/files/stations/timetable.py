"""Gives a station one entry for each span of its hours, and has no minute count twice."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import lru_cache

from compliance.files.stations.cells.clock import DAY_MIN, Span
from compliance.model.stations.schedule import WEEKDAYS, Schedule
from compliance.model.stations.station import Station, times_of_day
from compliance.model.stations.station_list import Fault, Listed
from compliance.model.wording import listed, some

_WEEK_MIN = 7 * DAY_MIN


@lru_cache(maxsize=4096)
def schedule_of(span: Span, days: frozenset[int]) -> Schedule:
    """The days move with a span that starts on another day in UTC."""
    moved = sorted((day + span.start_min // DAY_MIN) % 7 for day in days)
    names = " ".join(WEEKDAYS[day] for day in moved)
    return Schedule(span.hours_utc, names if len(moved) < 7 else None)


def without_overlaps(entries: Sequence[Listed], faults: list[Fault]) -> list[Listed]:
    """Where a station's rows overlap, the longest stands and the others keep what it leaves.

    A row that is left with nothing repeats the one before it, and so counts as a duplicate.
    Rows that overlap and differ in more than their times are appended to `faults`.
    """
    groups: dict[Hashable, list[Listed]] = defaultdict(list)
    for entry in entries:
        groups[entry.station.assignment].append(entry)
    kept: list[Listed] = []
    for group in groups.values():
        if len({entry.station.schedule for entry in group}) == 1:
            kept += group
            continue
        alike: dict[Station, list[Listed]] = defaultdict(list)
        for entry in group:
            alike[entry.station.model_copy(update={"hours_utc": None, "days": None})].append(entry)
        clashes = {fault.row: fault for fault in _clashes(alike)}
        faults += clashes.values()
        for same in alike.values():
            kept += _trimmed([entry for entry in same if entry.row not in clashes])
    return sorted(kept, key=lambda entry: entry.row)


def _clashes(alike: dict[Station, list[Listed]]) -> Iterator[Fault]:
    for one, entries in alike.items():
        rivals = [
            (other, rival)
            for other, theirs in alike.items()
            if other is not one and set(times_of_day(one.period)) & set(times_of_day(other.period))
            for rival in theirs
        ]
        for entry in entries:
            own = _minutes(entry.station.schedule)
            if met := [(o, r.row) for o, r in rivals if own & _minutes(r.station.schedule)]:
                rows = map(str, sorted({entry.row, *(row for _, row in met)}))
                keys = [k for k, v in one if any(getattr(other, k) != v for other, _ in met)]
                problem = (
                    f"rows {some(rows, 8)} all describe {one.name} at the same time of day, but "
                    f"differ in {listed(keys)}. Keep one, or tell them apart by name, licence, "
                    "period or hours."
                )
                yield Fault(entry.row, None, None, problem)


def _trimmed(entries: Iterable[Listed]) -> Iterator[Listed]:
    """Of entries that differ in nothing but their hours and days."""

    def longest_first(entry: Listed) -> tuple[int, str]:
        return -_minutes(entry.station.schedule).bit_count(), str(entry.station.schedule)

    taken, stations = 0, []
    for row, station in sorted(entries, key=longest_first):
        own = _minutes(station.schedule)
        if not own & taken:
            stations = [station]
        elif own & ~taken:
            stations = [
                station.model_copy(update={"hours_utc": rest.hours_utc, "days": rest.days})
                for rest in _remainder(station.schedule, taken)
            ]
        else:
            stations = stations[:1]
        taken |= own
        yield from (Listed(row, each) for each in stations)


def _remainder(schedule: Schedule, taken: int) -> list[Schedule]:
    days: dict[Span, set[int]] = defaultdict(set)
    for start, length in _weekly_spans(schedule):
        stop = start + length
        first = None
        for minute in range(start, stop + 1):
            is_free = minute < stop and not taken >> minute % _WEEK_MIN & 1
            if is_free and first is None:
                first = minute
            elif not is_free and first is not None:
                days[Span(first % DAY_MIN, minute - first)].add(first // DAY_MIN % 7)
                first = None
    return [schedule_of(span, frozenset(on)) for span, on in days.items()]


def _weekly_spans(schedule: Schedule) -> list[Span]:
    """Each transmission of the week, counted from Monday 0000."""
    first, *past_midnight = schedule.stretches()
    length = sum(part.stop_min - part.start_min for part in (first, *past_midnight))
    return [Span(day * DAY_MIN + first.start_min, length) for day in sorted(first.weekdays)]


@lru_cache(maxsize=4096)
def _minutes(schedule: Schedule) -> int:
    """A bit for each minute of the week in which it is on the air."""
    bits = sum(((1 << length) - 1) << start for start, length in _weekly_spans(schedule))
    return (bits | bits >> _WEEK_MIN) & ((1 << _WEEK_MIN) - 1)
