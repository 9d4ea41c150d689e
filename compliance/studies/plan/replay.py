"""Derives the records and the partners' terms from the trail of a register that had none."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass, field

from compliance.model.cases import Case
from compliance.model.plan.plan import Plan
from compliance.model.plan.record import AgreedCap, Record
from compliance.model.plan.reference import Reference, basis_of
from compliance.model.snapshot import Snapshot
from compliance.model.stations.station import Station
from compliance.model.trail import Entry
from compliance.studies.cases.agreed_caps import terms_after
from compliance.studies.cases.coordination import agreed_under, partners_under
from compliance.studies.check.inputs import inputs_for
from compliance.studies.check.judgement import outcome_of
from compliance.studies.plan.record import (
    after_case,
    corrected,
    new_edition,
    stays_off_record,
    traced,
)


@dataclass
class Replay:
    """The register as the entries so far have left it."""

    stations: dict[int, Station] = field(default_factory=dict)
    plans: dict[str, Plan] = field(default_factory=dict)
    references: dict[str, Reference] = field(default_factory=dict)
    records: dict[str, Record] = field(default_factory=dict)
    terms: tuple[AgreedCap, ...] = ()
    unreadable: list[str] = field(default_factory=list)
    left_off: dict[str, list[str]] = field(default_factory=dict)
    """By plan, a sentence for each case that is not on record."""

    @property
    def warnings(self) -> list[str]:
        return [*self.unreadable, *(text for texts in self.left_off.values() for text in texts)]


def replay(entries: Iterable[Entry]) -> Replay:
    """The register and its records, rebuilt from the trail's entries.

    Each fixing of a reference is an edition, and each applied case is judged again.
    """
    state, applied = Replay(), {}
    for entry in entries:
        try:
            if entry.subject == "case" and (case := _newly_applied(entry)):
                applied[entry.batch] = case
            elif entry.subject == "station":
                _change_station(state, entry, applied.pop(entry.batch, None))
            elif entry.subject == "plan":
                _load_plan(state, Plan.model_validate_json(entry.after or ""))
            elif entry.subject == "reference":
                _fix_reference(state, Reference.model_validate_json(entry.after or ""))
        except (ValueError, KeyError):
            state.unreadable.append(
                f"Entry {entry.id} of the trail cannot be followed, and put nothing on record."
            )
    return state


def _newly_applied(entry: Entry) -> Case | None:
    before, after = entry.states
    is_new = after.get("state") == "applied" and before.get("state") != "applied"
    return Case.model_validate(after) if is_new else None


def _load_plan(state: Replay, plan: Plan) -> None:
    earlier, state.plans[plan.id] = state.plans.get(plan.id), plan
    reference = state.references.get(plan.id)
    if reference and plan.referenced_rules and reference.basis != basis_of(plan):
        state.references[plan.id] = reference.model_copy(update={"basis": basis_of(plan)})
        state.records[plan.id] = corrected(plan, earlier, state.records[plan.id], reference.basis)


def _fix_reference(state: Replay, reference: Reference) -> None:
    plan = state.plans[reference.plan]
    record, _ = new_edition(state.records.get(plan.id, Record()), state.stations, whole=True)
    state.records[plan.id], state.left_off[plan.id] = traced(plan, record), []
    state.references[plan.id] = reference.model_copy(update={"basis": basis_of(plan)})


def _change_station(state: Replay, entry: Entry, case: Case | None) -> None:
    station_id = int(entry.subject_id)
    if case:
        _apply_case(state, case, station_id, datetime.date.fromisoformat(entry.time[:10]))
    if entry.after:
        state.stations[station_id] = Station.model_validate_json(entry.after)
    else:
        del state.stations[station_id]


def _apply_case(state: Replay, case: Case, station_id: int, day: datetime.date) -> None:
    snapshot = Snapshot(
        plans=tuple(state.plans.values()),
        stations=tuple(state.stations.values()),
        references=state.references,
        records=dict(state.records),
        ids={station.key: id_ for id_, station in state.stations.items()},
        agreed_caps=state.terms,
    )
    before, after = state.stations.get(station_id), case.latest.after
    for plan_id, record in snapshot.records.items():
        plan = state.plans[plan_id]
        outcome = outcome_of(inputs_for(snapshot, before, after, [plan], day))
        to_ask = partners_under([plan], outcome.findings)
        unasked = set(outcome.administrations_to_ask) - set(agreed_under(to_ask, case, day))
        sound = outcome.verdict in ("compliant", "needs-coordination") and not unasked
        state.records[plan_id] = after_case(
            plan, record, case, station_id, day, judged=sound, to_ask=to_ask
        )
        if stays_off_record(plan, case, judged=sound):
            why = f"it is {outcome.verdict}" if not sound else "it is an exception"
            why = f"{', '.join(sorted(unasked))} did not agree to it" if unasked else why
            state.left_off[plan_id].append(
                f"{case}, {case.station.name}, stays in the register but is not on record under "
                f"{plan.name}: {why}."
            )
    state.terms = terms_after(case, station_id, state.terms, list(state.plans.values()), day)
