"""Sets a change before each plan that governs it, with that plan's record."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from compliance.model.check.assessment import Inputs, OnRecord, RecordExtract
from compliance.model.plan.plan import Plan
from compliance.model.plan.record import Amendment, RecordEntry
from compliance.model.stations.airtime import by_the_clock, goes_by_the_clock
from compliance.model.stations.station import DUPLICATE_KM, Station, same_site
from compliance.model.stations.unlisted import Unlisted
from compliance.radio.earth.geodesy import Position
from compliance.rules.antenna_readings import has_unknown_mast, with_strong_antenna
from compliance.rules.footing import USUAL, Footing
from compliance.rules.situation import Situation
from compliance.studies.check.kinder_facts import (
    no_kinder_than_on_record,
    or_assumed,
    unstated_soil_ms_m,
)
from compliance.studies.check.periods.lone_rows import outlasts_the_record


def situations(inputs: Inputs, footing: Footing = USUAL) -> list[Situation]:
    """The change as each plan that governs the station sees it."""
    return [_on_footing(situation, footing) for situation in _usual(Same(inputs))]


@dataclass(frozen=True)
class Same:
    """Compares inputs by identity, as comparing their thousands of stations would take long."""

    inputs: Inputs

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Same) and other.inputs is self.inputs

    def __hash__(self) -> int:
        return id(self.inputs)


@lru_cache(maxsize=2)
def _usual(same: Same) -> list[Situation]:
    inputs = same.inputs
    return [_situation(inputs, plan) for plan in inputs.plans if plan.governs(inputs.station)]


def with_pending(situation: Situation) -> Situation:
    """The situation as if the register, though not the record, also held the pending stations.

    It can only add to the findings of the plain one, lest those stations help the proposal.
    """
    return replace(situation, others=tuple(dict.fromkeys([*situation.others, *situation.pending])))


def with_and_without_sea_gain(situation: Situation) -> list[Situation]:
    """The situation, and if it states a sea gain, a second one without it.

    A stated sea gain lifts the present station too, so it must never be the only reading.
    """
    if not situation.sea_gain_db:
        return [situation]
    return [situation, replace(situation, sea_gain_db=None)]


def _situation(inputs: Inputs, plan: Plan) -> Situation:
    extract = next((each for each in inputs.records if each.plan == plan.id), None)
    # A plan with no record of its own sums a network from the register and the other records.
    recorded = (
        inputs.others[entry.station]
        for each in ([extract] if extract else inputs.records)
        for entry in each.entries
        if not entry.superseded
    )
    entries = _entries(inputs, plan, extract)
    before, after = _by_the_clock(inputs, extract, entries)
    rows = (entry.station for entry in entries)
    after = no_kinder_than_on_record(after, before, rows, soil_too=not inputs.soil_stated)
    earlier_sites = tuple(Position(*site) for site in extract.earlier_sites) if extract else ()
    if extract and before and not same_site(before.position, after.position):
        before = _on_its_poorest_soil(before, earlier_sites, extract.amendments)
    return Situation(
        plan=plan,
        before=before,
        after=after,
        others=inputs.registered,
        pending=tuple(each.station for each in inputs.earlier_cases if each.plan == plan.id),
        entries=entries,
        on_any_record=tuple(dict.fromkeys(recorded)),
        has_record=extract is not None,
        has_neighbour=extract.has_neighbour if extract else True,
        unlisted=Unlisted(*extract.unlisted_khz) if extract and extract.unlisted_khz else None,
        earlier_sites=earlier_sites,
        amendments=extract.amendments if extract else (),
        agreed_caps=inputs.agreed_caps,
        reference=next((each for each in inputs.references if each.plan == plan.id), None),
        administrations=inputs.administrations,
        sea_gain_db=inputs.sea_gain_db,
        at=inputs.at,
    )


def _on_its_poorest_soil(
    station: Station, earlier_sites: Sequence[Position], amendments: Iterable[Amendment]
) -> Station:
    """The station on the poorest soil that it has had, or that a case has claimed for its site.

    The sites close by that it has left with nobody's agreement count too. Power that was gained on
    a poor soil is so never credited on a better one.
    """
    left = [site for site in earlier_sites if same_site(site, station.position, DUPLICATE_KM)]
    soils = [station.conductivity_ms_m]
    for each in amendments:
        if each.before and each.before.position in left:
            soils.append(each.before.conductivity_ms_m)
        was_there = any(same_site(each.station.position, s) for s in (station.position, *left))
        if each.claimed_soil_ms_m and was_there:
            soils.append(each.claimed_soil_ms_m)
    return station.model_copy(update={"conductivity_ms_m": min(soils, key=or_assumed)})


def _by_the_clock(
    inputs: Inputs, extract: RecordExtract | None, entries: Sequence[RecordEntry]
) -> tuple[Station | None, Station]:
    """The station before and after, where its clock hours and not its period decide."""
    before = extract.before if extract else inputs.before
    after, counterpart = inputs.station, inputs.counterpart
    present = [entry.station for entry in entries if not entry.superseded]
    recorded = [*present, *filter(None, [before])]
    if not (
        goes_by_the_clock(after, [counterpart] if counterpart else present)
        or (not counterpart and outlasts_the_record(after, inputs.registered, recorded))
    ):
        return before, after
    if before and before.hours_utc and before.period == after.period:
        # Hours that a row of the other period holds, or held with less, are not this row's.
        former = _given_up_since(before, entries, extract.amendments if extract else ())
        weaker = [row for row in former if not before.radiates_no_more_than(row)]
        before = by_the_clock(before, [*present, *weaker])
    return before, after.model_copy(update={"period": "always"})


def _given_up_since(
    row: Station, entries: Sequence[RecordEntry], amendments: Sequence[Amendment]
) -> list[Station]:
    """The rows for another period that cases have changed since one last judged this row."""
    steps = [each for each in amendments if not each.off_record]
    judged = max((each.number for each in steps if each.after == row), default=0)
    earlier = {each.before for each in steps if each.number <= judged}
    earlier -= {each.before for each in steps if each.number > judged}
    former = (e.station for e in entries if e.superseded and e.station.period != row.period)
    return [station for station in former if station not in earlier]


def _entries(inputs: Inputs, plan: Plan, extract: RecordExtract | None) -> tuple[RecordEntry, ...]:
    boundaries = defaultdict(list)
    for each in inputs.boundaries:
        if each.plan == plan.id:
            boundaries[each.station].append((each.rule, each.period, each.radii_km))
    if extract:
        on_record = list(extract.entries)
    else:
        places = sorted(set(range(len(inputs.others))) - set(inputs.only_on_record))
        on_record = [
            OnRecord(station=place, since=0, superseded=False, by_case=False) for place in places
        ]
    return tuple(
        RecordEntry(
            station=inputs.others[entry.station],
            since=entry.since,
            superseded=entry.superseded,
            by_case=entry.by_case,
            boundaries=tuple(boundaries[entry.station]),
        )
        for entry in on_record
    )


def _on_footing(situation: Situation, footing: Footing) -> Situation:
    """The situation with the station itself as the footing supposes it."""
    before, after = situation.before, situation.after
    stays = before is not None and same_site(before.position, after.position)
    if footing.strong_antenna and has_unknown_mast(after):
        after = with_strong_antenna(after)
        before = with_strong_antenna(before) if before and stays else before
    if footing.recorded_soil:
        soil_ms_m = unstated_soil_ms_m(after, before, (e.station for e in situation.entries))
        after = after.model_copy(update={"conductivity_ms_m": soil_ms_m})
    if footing.background.stated_soil and situation.plan.soil_map:
        # The best soil that the proposal or the record states, so that a kinder one buys nothing.
        rows = (entry.station for entry in situation.entries)
        best = no_kinder_than_on_record(situation.after, situation.before, rows)
        stated = filter(None, (s.conductivity_ms_m for s in (after, situation.after, best)))
        after = after.model_copy(update={"conductivity_ms_m": max(stated, default=None)})
    return replace(situation, before=before, after=after, footing=footing)
