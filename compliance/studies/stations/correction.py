"""Works out what a corrected name or licence touches, and refuses one that changes protection."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from compliance.errors import InputError, RefusedError
from compliance.model.cases import Case
from compliance.model.check.proposal import Proposal, Selection
from compliance.model.plan.record import AgreedCap, Record
from compliance.model.snapshot import Snapshot
from compliance.model.stations.airtime import times_on_air
from compliance.model.stations.corrections import Correction, Rewording
from compliance.model.stations.station import Station, is_near_duplicate, times_of_day
from compliance.rules.service_areas.interferers import is_itself
from compliance.studies.check.change import find_station, fitting
from compliance.studies.check.periods.parts import parts_of


def row_named(name: str, select: Selection | None, held: Mapping[int, Station]) -> int:
    """The id of the station. Its rows for day and night need no selection."""
    fitting = [
        id_
        for id_, station in held.items()
        if station.name.casefold() == name.casefold() and (select or Selection()).fits(station)
    ]
    if len({held[id_].assignment for id_ in fitting}) != 1:
        find_station(Proposal(station=name, select=select), list(held.values()))  # it says why
    return fitting[0]


class Relabelling:
    """A correction of one row of the register, with the other rows of its station."""

    def __init__(self, held: Mapping[int, Station], id_: int, correction: Correction) -> None:
        self._held, self._chosen, self._correction = held, held[id_], correction
        self.rows = {i: s for i, s in held.items() if _are_one_station(s, self._chosen)}
        """As they were."""
        self._assignments = {row.assignment for row in self.rows.values()}
        self.renamed = {i: new for i, s in self.rows.items() if (new := self._row(s, i)) != s}
        """Those that get another name or licence, as they will be."""

    def _row(self, station: Station, id_: int | None = None) -> Station:
        """Any form of a station, as it will be called. `id_` is the row that it is a form of."""
        row = self.rows.get(id_ or 0)
        if row is None and station.assignment not in self._assignments:
            return station
        new, values = self._correction, {}
        if new.name:
            values["name"] = new.name
        # Rows for day and night that have a licence each keep them apart.
        if "licence" in new.model_fields_set and (row or station).licence == self._chosen.licence:
            values["licence"] = new.licence  # type: ignore[assignment]
        return station.model_copy(update=values)

    def record(self, record: Record) -> Record:
        """The record with the new name and licence, and nothing else changed."""
        entries = (replace(e, station=self._row(e.station, e.station_id)) for e in record.entries)
        amendments = (
            each.model_copy(
                update={
                    key: self._row(station, each.station_id)
                    for key, station in (("before", each.before), ("after", each.after))
                    if station
                }
            )
            for each in record.amendments
        )
        return replace(record, entries=tuple(entries), amendments=tuple(amendments))

    def terms(self, cap: AgreedCap) -> AgreedCap:
        return cap.model_copy(update={"station": self._row(cap.station, cap.station_id)})

    def require_same_protection(
        self, records: Sequence[Record], pending: Sequence[Case], *, reach_khz: float
    ) -> None:
        """Refuses if two stations would become one, or one two.

        The rules take namesakes with one licence for one transmitter, which does not interfere
        with itself. That holds in the register, on record, and among what cases propose.
        """
        forms = [(station, id_) for id_, station in self._held.items()]
        forms += [(e.station, e.station_id) for record in records for e in record.entries]
        forms += [
            (part.after, self._subject_of(c) or 0)
            for c in pending
            for part in c.latest.by_period
            if part.after
        ]
        ours, others = {}, []
        for station, id_ in forms:
            if id_ in self.rows or station.assignment in self._assignments:
                ours[station] = self._row(station, id_)
            elif station.administration == self._chosen.administration:
                others.append(station)
        for old, new in ours.items():
            near = [s for s in others if abs(s.frequency_khz - old.frequency_khz) < reach_khz]
            if merged := [s for s in near if _look_alike(new, s) and not _look_alike(old, s)]:
                raise _merging(merged[0])
            was_one, is_one = is_itself([old, new], near)
            for place in np.flatnonzero(was_one != is_one):
                if is_one[place]:
                    raise _merging(near[place])
                if not set(times_on_air(old)).isdisjoint(times_on_air(near[place])):
                    raise _parting(old, near[place])
        rows = [self._row(station, id_) for id_, station in self.rows.items()]
        if len({row.key for row in rows}) < len(rows):
            raise _merging(self._chosen)

    def _subject_of(self, case: Case) -> int | None:
        """The id of the row that a case would change, or else of the one that it adds a row to."""
        proposal = case.revisions[-1].proposal
        if proposal.action == "add":
            added = case.station.assignment
            return next((id_ for id_, row in self.rows.items() if row.assignment == added), None)
        station = _found(proposal, list(self._held.values()))
        return next((id_ for id_, row in self._held.items() if row is station), None)

    def rewordings(self, pending: Sequence[Case]) -> Iterator[tuple[int, Rewording]]:
        """For each case that needs other words, with the id of the row that it is filed under."""
        corrected = {**self._held, **self.renamed}
        stations = list(corrected.values())
        for case in pending:
            present, id_ = case.revisions[-1].proposal, self._subject_of(case)
            if id_ is None:
                continue
            is_own = id_ in self.renamed
            proposal = _reworded(present, self._held[id_], corrected[id_]) if is_own else present
            if proposal.action != "add" and _found(proposal, stations) is not corrected[id_]:
                keys = {key: getattr(corrected[id_], key) for key in Selection.model_fields}
                proposal = proposal.model_copy(update={"select": Selection(**keys)})
            if not is_own and proposal == present:
                continue
            if _fits(present, list(self._held.values())) and not _fits(proposal, stations):
                raise RefusedError(
                    f"After this correction the proposal of {case} would not tell its station "
                    "from another. Choose another name or licence, or close that case first."
                )
            filed_under = id_ if is_own else next(iter(self.renamed))
            yield filed_under, Rewording(case=case.id, proposal=proposal, is_own=is_own)


def _are_one_station(row: Station, other: Station) -> bool:
    """Whether they are the same station's rows for different times, or the same row."""
    if row.assignment[:3] != other.assignment[:3]:
        return False
    shares_period = not set(times_of_day(row.period)).isdisjoint(times_of_day(other.period))
    at_once = shares_period and row.schedule.meets(other.schedule)
    return row.licence == other.licence or (is_near_duplicate(row, other) and not at_once)


def _look_alike(one: Station, other: Station) -> bool:
    """Whether a row of a station list could mean either."""
    has_two_licences = one.licence and other.licence and one.licence != other.licence
    return one.assignment[:3] == other.assignment[:3] and not has_two_licences


def _merging(other: Station) -> RefusedError:
    return RefusedError(
        f"That would make it one station with {other}. Choose another name, or first give each a "
        "licence of its own."
    )


def _parting(station: Station, other: Station) -> RefusedError:
    return RefusedError(
        f"{station} and {other} count as one transmitter, by their name and licence. To part them "
        "changes their protection, so it needs a case that gives one of them another licence."
    )


def _reworded(proposal: Proposal, old: Station, new: Station) -> Proposal:
    values: dict[str, object] = {"station": new.name}
    if proposal.select and proposal.select.licence:
        values["select"] = proposal.select.model_copy(update={"licence": new.licence})
    if proposal.licence == old.licence and (old.licence or proposal.action == "add"):
        values["licence"] = new.licence
    return proposal.model_copy(update=values)


def _found(proposal: Proposal, stations: Sequence[Station]) -> Station | None:
    """The row that the proposal changes, or one of the two if it changes day and night."""
    try:
        if proposal.has_periods:
            rows = fitting(proposal, stations)
            return rows[0] if len({row.assignment for row in rows}) == 1 else None
        return find_station(proposal, stations)
    except InputError:
        return None


def _fits(proposal: Proposal, stations: Sequence[Station]) -> bool:
    try:
        parts_of(Snapshot(plans=(), stations=tuple(stations)), proposal)
    except InputError:
        return False
    return True
