"""Sets a station list against the register: what is new, what has changed, what conflicts."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import NamedTuple

from compliance.model.assumptions import assumptions
from compliance.model.snapshot import CaseChange
from compliance.model.station import Station, feeding_kw, stated_cmf_v, times_of_day
from compliance.model.station_list import Difference, Fault, Import, Listed, StationList
from compliance.model.wording import counted, listed, some
from compliance.studies.misplaced import misplaced_stations

_SAME_SITE_DEG = 0.01
_MOST_NAMED = 20


def reconcile(
    station_list: StationList, held: Mapping[int, Station], applied: Sequence[CaseChange] = ()
) -> Import:
    entries, duplicates, faults = _distinct(station_list.entries)
    free = dict(held)
    differences: list[Difference] = []
    guesses: list[str] = []
    unchanged = 0
    pending = entries
    for match in _MATCHES if held else ():
        index = defaultdict(list)
        for id_, station in free.items() if pending else ():
            index[match.key(station)].append(id_)
        unmatched = []
        for entry in pending:
            new = entry.station
            ids = [
                i for i in index.get(match.key(new), ()) if i in free and match.fits(free[i], new)
            ]
            if len(ids) > 1:
                ids = [i for i in ids if _same_site(free[i], new)] or ids
            if not ids:
                unmatched.append(entry)
            elif len(ids) > 1 and not _are_day_and_night(station_list, [free[i] for i in ids]):
                fitting = "; ".join(str(free[i]) for i in ids[:4])
                problem = (
                    f"it fits several stations of the register: {fitting}. "
                    "Give the list a column for the licence or the period."
                )
                faults.append(Fault(entry.row, None, None, problem))
            else:
                before = free.pop(ids[0])
                after = before if before == new else _updated(before, new, station_list.fields)
                differences += [Difference(entry.row, i, free.pop(i), None) for i in ids[1:]]
                if after == before:
                    unchanged += 1
                    continue
                differences.append(Difference(entry.row, ids[0], before, after))
                if (before.assignment, before.period) != (after.assignment, after.period):
                    guesses.append(f"Row {entry.row}, {after}, takes the place of {before}.")
        pending = unmatched
    differences += [Difference(entry.row, None, None, entry.station) for entry in pending]

    stations = [entry.station for entry in entries]
    rest = len(guesses) - _MOST_NAMED
    warnings = [
        *_overwritten(differences, applied)[:_MOST_NAMED],
        *station_list.warnings,
        *misplaced_stations(stations),
        *assumptions([difference.after for difference in differences if difference.after]),
        *guesses[:_MOST_NAMED],
        *([f"{rest:,} more rows change a name, frequency, period or licence."] if rest > 0 else []),
        *_twins(stations),
        *_left_behind([entry.station for entry in pending], list(free.values())),
    ]
    if free and len(pending) < len(entries):
        countries = {station.administration for station in stations}
        if absent := [s.name for s in free.values() if s.administration in countries]:
            warnings.append(f"Not in the list, and left in the register: {some(absent)}.")
    return Import(
        listed=station_list,
        differences=sorted(differences, key=lambda difference: difference.row),
        unchanged=unchanged,
        duplicates=duplicates,
        faults=sorted([*station_list.faults, *faults], key=lambda fault: fault.row),
        warnings=tuple(warnings),
    )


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


def _overlap(old: Station, new: Station) -> bool:
    at_once = "always" in (old.period, new.period) or old.period == new.period
    return at_once and (
        old.schedule.meets(new.schedule) or bool(old.licence and old.licence == new.licence)
    )


def _relicensed(old: Station, new: Station) -> bool:
    alike = old.schedule == new.schedule and _same_site(old, new)
    return _overlap(old, new) and (not (old.licence and new.licence) or alike)


def _renamed_or_retuned(old: Station, new: Station) -> bool:
    kept = old.name.casefold() == new.name.casefold() or old.frequency_khz == new.frequency_khz
    return _overlap(old, new) and kept and _same_site(old, new)


# The ways in which a row can mean a station of the register, the surest first.
_MATCHES = (
    _Match(lambda s: (s.assignment, s.period, s.schedule), _overlap),
    _Match(lambda s: s.assignment, _overlap),
    _Match(lambda s: s.assignment[:3], _relicensed),
    _Match(lambda s: (s.administration, s.licence or id(s)), _renamed_or_retuned),
)


def _same_site(one: Station, other: Station) -> bool:
    apart = (one.latitude - other.latitude, one.longitude - other.longitude)
    return max(map(abs, apart)) < _SAME_SITE_DEG


def _are_day_and_night(station_list: StationList, stations: Sequence[Station]) -> bool:
    """Whether they are the two halves of a station that the list now gives as one."""
    return "period" in station_list.fields and len({s.assignment for s in stations}) == 1


def _updated(before: Station, new: Station, fields: frozenset[str]) -> Station:
    """What the list has no column for stays as the register has it."""
    values = {key: getattr(new, key) for key in fields}
    if before.power_assumed:
        values.setdefault("power_assumed", True)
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


def _twins(stations: Sequence[Station]) -> list[str]:
    first: dict[Hashable, Station] = {}
    twins = [
        f"{other.name} / {s.name}"
        for s in stations
        if (
            other := first.setdefault(
                (s.frequency_khz, s.latitude, s.longitude, s.period, s.hours_utc, s.days, s.season),
                s,
            )
        )
        is not s
    ]
    if not twins:
        return []
    return [f"These share a site and a channel, and each is counted: {some(twins)}."]


def _left_behind(added: Sequence[Station], absent: Sequence[Station]) -> list[str]:
    """New stations that may be old ones under another name or on another frequency."""
    if not absent:
        return []

    def marks(station: Station) -> list[Hashable]:
        return [station.assignment[:2], (station.frequency_khz, *station.position)]

    known = {mark for station in absent for mark in marks(station)}
    if not (alike := [s.name for s in added if not known.isdisjoint(marks(s))]):
        return []
    return [
        f"Added {counted(len(alike), 'station')} beside one of the register with the same name, "
        f"or the same site and channel: {some(alike)}. If one was retuned or renamed, both "
        "now count."
    ]
