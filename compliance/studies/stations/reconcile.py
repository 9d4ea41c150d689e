"""Sets a station list against the register: what is new, what has changed, what conflicts."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

from compliance.model.snapshot import CaseChange
from compliance.model.stations.assumptions import assumptions
from compliance.model.stations.schedule import Schedule
from compliance.model.stations.station import Station, feeding_kw, stated_cmf_v, times_of_day
from compliance.model.stations.station_list import (
    ANTENNA_TYPE,
    Difference,
    Fault,
    Import,
    Listed,
    StationList,
    as_notes,
)
from compliance.model.wording import listed, some
from compliance.studies.stations.double_counts import left_behind, other_times_kept, twins
from compliance.studies.stations.likeness import at_once, at_one_site, same_period
from compliance.studies.stations.misplaced import misplaced_stations

_MOST_NAMED = 20


def reconcile(
    station_list: StationList,
    held: Mapping[int, Station],
    applied: Sequence[CaseChange] = (),
    *,
    today: datetime.date,
) -> Import:
    entries, duplicates, faults = _distinct(station_list.entries)
    meant, pending, ambiguous = match_rows(station_list, entries, held, today)
    faults += ambiguous
    free = dict(held)
    differences: list[Difference] = []
    matched: dict[int, Station] = {}
    guesses: list[str] = []
    unchanged = 0
    for (row, new), ids in meant:
        before = free.pop(ids[0])
        is_same = before is new or before == new
        matched[ids[0]] = before if is_same else new
        after = before if is_same else updated(before, new, station_list.fields)
        differences += [Difference(row, i, free.pop(i), None) for i in ids[1:]]
        if is_same or after == before:
            unchanged += 1
            continue
        differences.append(Difference(row, ids[0], before, after))
        if _is_a_guess(before, after):
            guesses.append(f"Row {row}, {after}, takes the place of {before}.")
    taken = Wholes(
        _akin((s for id_, s in held.items() if id_ not in free), pending) if meant else ()
    )
    parts: dict[Station, Station] = {}
    for row, new in pending:
        after = taken.completed(new, station_list.fields)
        differences.append(Difference(row, None, None, after))
        if after is not new:
            parts[after] = new

    stations = [entry.station for entry in entries]
    rest = len(guesses) - _MOST_NAMED
    if rest > 0:
        guesses[_MOST_NAMED:] = [f"{rest:,} more rows change a name, frequency, time or licence."]
    notes = [
        *as_notes("overrules-case", _overwritten(differences, applied)[:_MOST_NAMED]),
        *station_list.notes,
        *misplaced_stations(stations),
        *assumptions([each.after for each in differences if each.after]),
        *as_notes("replaces-station", guesses),
        *as_notes("same-site-and-channel", twins(stations)),
        *as_notes("other-times-stay", other_times_kept(stations, list(free.values()))),
        *as_notes("may-count-twice", left_behind([e.station for e in pending], [*free.values()])),
    ]
    if free and len(pending) < len(entries):
        countries = {station.administration for station in stations}
        if absent := [s.name for s in free.values() if s.administration in countries]:
            text = f"Not in the list, and left in the register: {some(absent)}."
            notes += as_notes("not-in-list", [text])
    return Import(
        listed=station_list,
        differences=sorted(differences, key=lambda difference: difference.row),
        unchanged=unchanged,
        duplicates=duplicates,
        faults=sorted([*station_list.faults, *faults], key=lambda fault: fault.row),
        notes=tuple(notes),
        matched=matched,
        parts=parts,
    )


class Matches(NamedTuple):
    meant: list[tuple[Listed, list[int]]]
    """Each entry with the numbers of the stations whose place it takes."""
    new: list[Listed]
    faults: list[Fault]
    """Of the entries that fit several stations."""


def match_rows(
    station_list: StationList,
    entries: Sequence[Listed],
    held: Mapping[int, Station],
    today: datetime.date,
) -> Matches:
    """The stations of the register that these entries mean. No station is meant twice."""
    free, pending = dict(held), list(entries)
    meant, faults = [], []
    for match in _matches(station_list) if held else ():
        index = defaultdict(list)
        for id_, station in free.items() if pending else ():
            index[match.key(station)].append(id_)
        unmatched = []
        for entry in pending:
            new = entry.station
            ids = [
                i
                for i in index.get(match.key(new), ())
                if i in free and match.fits(free[i], new) and _may_give_way(free[i], new, today)
            ]
            if len(ids) > 1:
                ids = [i for i in ids if at_one_site(free[i], new)] or ids
            if not ids or (len(ids) > 1 and match.only_one):
                unmatched.append(entry)
            elif len(ids) > 1 and not _are_parts_of_one(station_list, [free[i] for i in ids]):
                fitting = "; ".join(str(free[i]) for i in ids[:4])
                problem = (
                    f"it fits several stations of the register: {fitting}. "
                    "Give the list a column for the licence, the period, the hours or the days."
                )
                faults.append(Fault(entry.row, None, None, problem))
            else:
                # Of rows that become one, that with a sky-wave service goes on, and keeps its mark.
                ids.sort(key=lambda id_: not free[id_].sky_wave_service)
                meant.append((entry, ids))
                for id_ in ids:
                    del free[id_]
        pending = unmatched
    return Matches(meant, pending, faults)


def _distinct(entries: Sequence[Listed]) -> tuple[list[Listed], int, list[Fault]]:
    """Each station once, the number of repeats, and the rows that contradict each other."""
    groups = defaultdict(list)
    for entry in entries:
        s = entry.station
        groups[s.assignment, s.hours_utc, s.days, s.season].append(entry)
    kept, duplicates, faults = [], 0, []
    for group in groups.values():
        if len(group) == 1:
            kept += group
            continue
        distinct = list({entry.station: entry for entry in reversed(group)}.values())[::-1]
        on_air = Counter(time for e in distinct for time in times_of_day(e.station.period))
        if max(on_air.values()) == 1:
            kept += distinct
            duplicates += len(group) - len(distinct)
            continue
        rows = [entry.station.row() for entry in distinct]
        keys = listed(key for key in rows[0] if any(row[key] != rows[0][key] for row in rows))
        problem = (
            f"rows {some((str(entry.row) for entry in group), 8)} all describe "
            f"{group[0].station.name} at the same time of day, but differ in {keys}. Keep one, "
            "or tell them apart by name, licence or period."
        )
        faults += [Fault(entry.row, None, None, problem) for entry in group]
    return kept, duplicates, faults


class _Match(NamedTuple):
    key: Callable[[Station], Hashable]
    fits: Callable[[Station, Station], bool]
    only_one: bool = False
    """Whether a row that fits several stations fits none."""


def _may_give_way(old: Station, new: Station, today: datetime.date) -> bool:
    """A row for another season leaves a station on the air until its own season is over."""
    return old.schedule.shares_season(new.schedule) or old.schedule.is_over(today)


def _overlap(old: Station, new: Station) -> bool:
    return same_period(old, new) and (
        old.schedule.meets(new.schedule) or bool(old.licence and old.licence == new.licence)
    )


def _relicensed(old: Station, new: Station) -> bool:
    alike = old.schedule == new.schedule and at_one_site(old, new)
    return _overlap(old, new) and (not (old.licence and new.licence) or alike)


def _renamed_or_retuned(old: Station, new: Station) -> bool:
    kept = old.name.casefold() == new.name.casefold() or old.frequency_khz == new.frequency_khz
    return _overlap(old, new) and kept and at_one_site(old, new)


# The ways in which a row can mean a station of the register, the surest first.
_MATCHES = (
    _Match(lambda s: (s.assignment, s.period, s.schedule), _overlap),
    _Match(lambda s: s.assignment, at_once),
    _Match(lambda s: s.assignment, _overlap),
    _Match(lambda s: s.assignment[:3], _relicensed),
    _Match(lambda s: (s.administration, s.licence) if s.licence else s.key, _renamed_or_retuned),
)


def _matches(station_list: StationList) -> list[_Match]:
    """A row takes over other hours of its station only where the list has all the station's rows.

    A workbook of rejected rows has not, nor has a list in which one of them is faulty.
    """
    if {"Source row", "Problem"} <= {column.heading for column in station_list.columns}:
        return [_only_at_once(match) for match in _MATCHES]
    if "hours_utc" not in station_list.fields:
        return list(_MATCHES)
    in_faulty_rows = {
        str(cell).casefold()
        for fault in station_list.faults
        for cell in station_list.cells.get(fault.row, ())
    }

    def rescheduled(old: Station, new: Station) -> bool:
        is_whole = new.name.casefold() not in in_faulty_rows
        return is_whole and same_period(old, new) and at_one_site(old, new)

    return [*_MATCHES, _Match(lambda s: (s.assignment, s.season), rescheduled, only_one=True)]


def _only_at_once(match: _Match) -> _Match:
    return _Match(match.key, lambda old, new: at_once(old, new) and match.fits(old, new))


def _akin(stations: Iterable[Station], entries: Sequence[Listed]) -> list[Station]:
    """Those with the name or licence of an entry. It takes one of these to mean a station."""
    if not entries:
        return []
    names = {entry.station.name.casefold() for entry in entries}
    licences = {entry.station.licence for entry in entries} - {None}
    return [s for s in stations if s.name.casefold() in names or s.licence in licences]


class Wholes:
    """Stations that a list may split into several rows, by period or by hours."""

    def __init__(self, stations: Iterable[Station]) -> None:
        self._index: dict[tuple[_Match, Hashable], list[Station]] = defaultdict(list)
        for station in stations:
            for match in _MATCHES:
                self._index[match, match.key(station)].append(station)

    def completed(self, row: Station, fields: frozenset[str]) -> Station:
        """The row with what the list has no column for, from any station that it is a part of."""
        for match in _MATCHES if self._index else ():
            for whole in self._index.get((match, match.key(row)), ()):
                other_times = (whole.period, whole.schedule) != (row.period, row.schedule)
                if other_times and at_once(whole, row) and match.fits(whole, row):
                    return updated(whole, row, fields)
        return row


def _is_a_guess(before: Station, after: Station) -> bool:
    renamed = (before.assignment, before.period) != (after.assignment, after.period)
    return renamed or not before.schedule.meets(after.schedule)


def _are_parts_of_one(station_list: StationList, stations: Sequence[Station]) -> bool:
    """Whether they are the periods or spans of a station that the list now gives as one.

    They must not differ in a time that the list has no column for, which would be lost.
    """
    unlisted = [key for key in ("period", *Schedule._fields) if key not in station_list.fields]
    return len({(s.assignment, *(getattr(s, key) for key in unlisted)) for s in stations}) == 1


def updated(before: Station, new: Station, fields: frozenset[str]) -> Station:
    """A station with the values of its row. What the list has no column for stays as it was."""
    values = {key: getattr(new, key) for key in fields - {ANTENNA_TYPE}}
    if before.power_assumed:
        values.setdefault("power_assumed", True)
    if "antenna" in fields and ANTENNA_TYPE not in fields:
        # A height, or an empty cell, undoes neither a directional antenna nor a stated radiation.
        antenna = values.pop("antenna")
        is_mast = before.antenna.kind.endswith("vertical")
        if antenna.kind != "assumed-short-vertical" and (is_mast or antenna.kind != "vertical"):
            kept = before.changed(values)
            values |= {"antenna": antenna, "cmf_v": kept.cmf_v, "emrp_kw": kept.emrp_kw}
    after = before.changed(values)
    if not after.power_assumed:
        return after
    stated_v = stated_cmf_v(new.cmf_v, new.emrp_kw)
    power_kw = feeding_kw(after.antenna, after.frequency_khz, stated_v)
    return after.changed({"power_kw": power_kw, "cmf_v": new.cmf_v, "emrp_kw": new.emrp_kw})


def _overwritten(differences: Sequence[Difference], applied: Sequence[CaseChange]) -> list[str]:
    """An office's list may be older than the cases that have been applied since."""
    made = {case.after: case for case in reversed(applied) if case.after}
    gone = {
        c.before.key: c
        for c in applied
        if c.before and (not c.after or c.after.key != c.before.key)
    }
    return [
        f"Row {row}, {after}, overrules what case {case.id} ({case.file_reference}) applied. "
        "Check that the list is up to date."
        for row, _, before, after in (differences if applied else ())
        if after
        and not (before and before.radiates_as(after))
        and (case := made.get(before) if before else gone.get(after.key))
    ]
