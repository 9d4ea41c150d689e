"""Derives the records and the partners' terms from the trail of a register that had none."""

import datetime
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from compliance.model.administrations import country
from compliance.model.cases import Case
from compliance.model.plan.plan import Plan
from compliance.model.plan.record import AgreedCap, Record
from compliance.model.plan.reference import Reference, basis_of
from compliance.model.plan.terms import ChannelRaster
from compliance.model.snapshot import Snapshot
from compliance.model.stations.station import Station
from compliance.model.trail import Entry
from compliance.model.wording import khz, listed, some
from compliance.rules.kinds.channel_raster import channels_khz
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

_MOST_NAMED = 30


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
    imported: dict[str, set[int]] = field(default_factory=dict)
    """By plan, the stations that were last changed without a case, since its last fixing."""

    @property
    def warnings(self) -> list[str]:
        found = list(self.unreadable)
        for plan_id in self.records:
            found += self.left_off[plan_id]
            found += _about_imports(self, self.plans[plan_id])
            found += _about_the_raster(self.plans[plan_id], self.records[plan_id])
        return found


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
    state.imported[plan.id] = set()
    state.references[plan.id] = reference.model_copy(update={"basis": basis_of(plan)})


def _change_station(state: Replay, entry: Entry, case: Case | None) -> None:
    station_id = int(entry.subject_id)
    if case:
        _apply_case(state, case, station_id, datetime.date.fromisoformat(entry.time[:10]))
    for imported in state.imported.values():
        (imported.discard if case else imported.add)(station_id)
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
            why = "it is an exception" if sound else f"this version finds it {outcome.verdict}"
            state.left_off[plan_id].append(
                f"{case}, {case.station.name}, stays in the register but is not on record under "
                f"{plan.name}: {_why_unagreed(case, unasked) or why}. To put it on record, open a "
                "new case with the same power, or declare a new edition if the plan holds it."
            )
    state.terms = terms_after(case, station_id, state.terms, list(state.plans.values()), day)


def _why_unagreed(case: Case, symbols: set[str]) -> str:
    """Tells those that had to agree then from those that only this version finds affected."""
    needed_then = symbols & {partner.administration for partner in case.latest.partners}
    reasons = {
        "it lacks the agreement of {}": needed_then,
        "this version finds that it affects {}, whose agreement was not needed when it was "
        "approved": symbols - needed_then,
    }
    return ", and ".join(
        text.format(listed(sorted(map(country, who)))) for text, who in reasons.items() if who
    )


def _about_imports(state: Replay, plan: Plan) -> Iterator[str]:
    """Names the stations in which the register has left the record without a case."""
    unrecorded, gone = [], []
    for station_id in state.imported[plan.id]:
        station = state.stations.get(station_id)
        recorded = state.records[plan.id].station_of(station_id)
        if station and plan.protects(station) and not (recorded and station.radiates_as(recorded)):
            unrecorded.append(station)
        elif recorded and plan.protects(recorded) and not (station and plan.protects(station)):
            gone.append(recorded)
    if unrecorded:
        yield (
            f"Added or changed without a case since the reference situation of {plan.name} was "
            f"fixed, and so not on record as the register has them: {_names(unrecorded)}. A new "
            "edition puts them on record, and so does a case for a station of your own."
        )
    if gone:
        yield (
            f"Gone from the register without a case, but on record under {plan.name} until a new "
            f"edition takes them off: {_names(gone)}."
        )


def _about_the_raster(plan: Plan, record: Record) -> Iterator[str]:
    """Names the stations whose frequency passes only because it is on record."""
    rules = [rule for rule in plan.rules if isinstance(rule, ChannelRaster)]
    off_raster = [
        station
        for station in record.stations
        if plan.governs(station) and any(_is_off(rule, station) for rule in rules)
    ]
    if off_raster:
        yield (
            f"Off the channel raster of {plan.name}, but now on record, so that a check accepts "
            f"their frequency: {_names(off_raster)}. If the plan does not hold them, declare a "
            "new edition without them."
        )


def _is_off(rule: ChannelRaster, station: Station) -> bool:
    return (
        bool(rule.periods_for(station))
        and not any(raster.holds(station.frequency_khz) for raster in rule.rasters)
        and station.frequency_khz not in channels_khz(rule, station.administration)
    )


def _names(stations: Iterable[Station]) -> str:
    names = {f"{s.name} ({s.administration}, {khz(s.frequency_khz)})" for s in stations}
    return some(sorted(names), _MOST_NAMED)
