"""Other cases that draw on the same allowance as a proposal."""

from collections.abc import Iterator
from dataclasses import replace

from compliance.model.check.assessment import Inputs
from compliance.model.plan.rule import Rule, StationRule
from compliance.model.snapshot import CaseChange, Snapshot
from compliance.model.stations.station import Station, same_channel, times_of_day
from compliance.model.wording import at_most, some
from compliance.notes import Note
from compliance.studies.check.inputs import inputs_for
from compliance.studies.check.judgement import Judgement, outcome_of
from compliance.studies.check.periods.parts import split
from compliance.studies.check.situations import situations
from compliance.studies.plan.record import amended


def competitors(snapshot: Snapshot, inputs: Inputs, alone: Judgement) -> Iterator[Note]:
    """Notes on the pending cases about the same station, or that use the same allowance."""
    if not snapshot.pending:
        return
    before, after = inputs.before, inputs.after
    own = before or inputs.station
    same = [
        case
        for case in snapshot.pending
        if any(s and (s.key == own.key or s.clashes_with(own)) for s in (case.before, case.after))
    ]
    if same:
        yield Note(
            "station-in-pending-case",
            f"This station is also the subject of the pending {_case_names(same)}.",
        )
    rules = [rule for situation in situations(inputs) for rule in situation.rules] if after else []
    rivals = [
        case
        for case in snapshot.pending
        if case not in same
        and case.after
        and any(_shares(rule, inputs.station, case.after) for rule in rules)
    ]
    if not rivals:
        return
    both = inputs_for(_once_applied(snapshot, rivals), before, after, inputs.plans, inputs.date)
    outcome = outcome_of(
        both.model_copy(
            update={
                "at": inputs.at,
                "sea_gain_db": inputs.sea_gain_db,
                "soil_stated": inputs.soil_stated,
                "counterpart": inputs.counterpart,
            }
        )
    )
    is_one = len({case.id for case in rivals}) == 1
    yield Note(
        "competing-case",
        f"The pending {_case_names(rivals)} compete{'s' if is_one else ''} for the same "
        f"allowance. If {'it is' if is_one else 'they are'} applied first, the verdict "
        f"is {outcome.verdict}{at_most(outcome.max_power_kw)}.",
        "minor" if _gist(outcome, inputs) == _gist(alone, inputs) else "major",
    )


def _gist(outcome: Judgement, inputs: Inputs) -> object:
    """What a planner acts on: verdict, power and partners, and a neighbour's effect on us."""
    ours = [f for f in outcome.findings if f.administration in inputs.for_office]
    on_us = [(finding.verdict, finding.max_power_kw) for finding in ours]
    return outcome.verdict, outcome.max_power_kw, outcome.administrations_to_ask, on_us


def _once_applied(snapshot: Snapshot, cases: list[CaseChange]) -> Snapshot:
    """The register and the records, if these cases get their agreements and are applied."""
    wholes = {case.before.during("always") for case in cases if case.before}
    wholes -= {case.before for case in cases}
    for row in [station for station in snapshot.stations if station in wholes]:
        snapshot = split(snapshot, row)[0]
    gone = {station.key for case in cases for station in (case.before, case.after) if station}
    added = {case.after.key: case.after for case in cases if case.after}
    records = dict(snapshot.records)
    for number, case in enumerate(cases, start=1):
        station_id = snapshot.ids.get(case.before.key, -number) if case.before else -number
        for plan_id, record in records.items():
            records[plan_id] = amended(
                record, station_id, case.after, case=case.id, agreed_by=case.partners
            )
    kept = (station for station in snapshot.stations if station.key not in gone)
    return replace(snapshot, stations=(*kept, *added.values()), records=records)


def _shares(rule: Rule, station: Station, other: Station) -> bool:
    """Whether two stations draw on one allowance under this rule."""
    if set(rule.periods_for(station)).isdisjoint(times_of_day(other.period)):
        return False
    if isinstance(rule, StationRule):
        return abs(station.frequency_khz - other.frequency_khz) < rule.reach_khz
    return (
        rule.sums_network
        and station.administration == other.administration
        and same_channel(station.frequency_khz, other.frequency_khz)
    )


def _case_names(cases: list[CaseChange]) -> str:
    names = dict.fromkeys(f"{case.id} ({case.file_reference})" for case in cases)
    return f"case{'s' * (len(names) > 1)} {some(names, 5)}"
