"""The check: may this change be allowed, and at what power at most?"""

import datetime
from collections.abc import Iterator, Sequence

from compliance.errors import InputError
from compliance.model.administrations import country
from compliance.model.check.assessment import (
    Assessment,
    Inputs,
    PassedOver,
    ReferenceUse,
    Transmission,
)
from compliance.model.check.finding import FieldFinding, Verdict, worst
from compliance.model.check.path import PathField
from compliance.model.check.proposal import Proposal
from compliance.model.plan.record import NEIGHBOURHOOD_KM
from compliance.model.plan.rule import At
from compliance.model.snapshot import Snapshot
from compliance.model.stations.assumptions import assumptions
from compliance.model.stations.station import Station
from compliance.model.wording import at_most, kw, listed
from compliance.notes import Note, noted, texts_of
from compliance.radio.earth.territories import countries_within
from compliance.rules.service_areas.protected_stations import protected_entries
from compliance.rules.situation import Situation
from compliance.studies.cases.coordination import partners_under
from compliance.studies.check.cautions import about_the_record, cautions
from compliance.studies.check.doubts import price_doubts
from compliance.studies.check.inputs import days_on_air, gather_part
from compliance.studies.check.judgement import Judgement, judge, outcome_of
from compliance.studies.check.other_cases.competing import competitors
from compliance.studies.check.other_cases.earlier import about_earlier_cases
from compliance.studies.check.our_side import (
    our_affected_stations,
    our_side_of,
    with_plans_passed_over,
)
from compliance.studies.check.overseas import as_of_nearest_areas
from compliance.studies.check.periods.joined import joined
from compliance.studies.check.periods.parts import Part, parts_of
from compliance.studies.check.rule_cautions import provisional_rules
from compliance.studies.check.situations import situations
from compliance.studies.design.losses import with_people_lost
from compliance.version import VERSION


def assess(
    snapshot: Snapshot,
    proposal: Proposal,
    *,
    today: datetime.date,
    at: At | None = None,
    published: Sequence[Station] = (),
) -> Assessment:
    """The full check of a proposal against the register: verdict, powers, doubts and notes.

    `published` are the rows that a neighbour has published for it, as in `parts_of`.
    """
    parts = parts_of(snapshot, proposal, published)
    return joined([_assess(part, proposal, today, at) for part in parts])


def _assess(part: Part, proposal: Proposal, today: datetime.date, at: At | None) -> Assessment:
    snapshot, inputs = part.snapshot, gather_part(part, proposal, today=today, at=at)
    judgement = with_people_lost(inputs, judge(inputs))
    result = _assessment(inputs, judgement)
    passed_over = tuple(plans_passed_over(part, proposal, inputs, today))
    leading = [*map(passed_over_note, passed_over), *competitors(snapshot, inputs, judgement)]
    leading += _no_plan_today(snapshot, inputs, today)
    leading += about_later_plans(part, proposal, inputs, passed_over)
    trailing = [
        *cautions(snapshot, inputs, judgement),
        *about_the_record(inputs, result.references),
        *snapshot.edition_notes([*(p.id for p in inputs.plans), *(p.plan for p in passed_over)]),
    ]
    notes = [*leading, *result.notes, *trailing]
    warnings = [*texts_of(leading), *result.warnings, *texts_of(trailing)]
    return result.model_copy(
        update={
            "notes": tuple(dict.fromkeys(notes)),
            "warnings": tuple(dict.fromkeys(warnings)),
            "passed_over": passed_over,
            "our_side": result.our_side and with_plans_passed_over(result.our_side, passed_over),
        }
    )


def reassess(inputs: Inputs) -> Assessment:
    """The check of stored inputs, without the people lost, and whatever needs a register."""
    return _assessment(inputs, judge(inputs))


def for_partner(assessment: Assessment, symbol: str) -> Assessment:
    """A copy of the assessment with only what concerns one other administration."""
    concerned = {f.administration for part in assessment.parts for f in part.findings}
    partners = sorted(concerned - {assessment.inputs.station.administration})
    if symbol not in partners:
        raise InputError(
            f"No finding concerns {symbol} as a partner. "
            f"{f'There are: {listed(partners)}.' if partners else 'None does any.'}"
        )
    return joined([_part_for_partner(part, symbol) for part in assessment.parts])


def _part_for_partner(assessment: Assessment, symbol: str) -> Assessment:
    inputs = assessment.inputs
    theirs = Judgement(tuple(f for f in assessment.findings if f.administration == symbol))
    paths = (
        c.path for f in theirs.findings if isinstance(f, FieldFinding) for c in f.contributions
    )
    # What is unsure about the station itself, or about the register, concerns every partner.
    unknowns = [
        f.note
        for f in assessment.findings
        if f.verdict == "undetermined" and f.administration == inputs.station.administration
    ]
    notes = [
        *unknowns,
        *about_earlier_cases(inputs, symbol),
        *provisional_rules(theirs.findings),
        *(note for path in paths for note in _notes_of(path)),
        *assumptions([inputs.station]),
    ]
    least: Verdict = "undetermined" if unknowns else "compliant"
    return assessment.model_copy(
        update={
            "verdict": worst([least, *(finding.verdict for finding in theirs.findings)]),
            "max_power_kw": None if unknowns else theirs.max_power_kw,
            "safe_power_kw": None,
            "doubts": (),
            "limited_by": None if unknowns else theirs.limited_by,
            **noted(notes),
            "findings": theirs.findings,
            "administrations_to_ask": theirs.administrations_to_ask,
            "own_stations": (),
            "our_side": None,
            "overlapping": tuple(t for t in assessment.overlapping if t.administration == symbol),
            "alternatives": (),
            "passed_over": (),
        }
    )


def on_inputs(assessment: Assessment, inputs: Inputs) -> Assessment:
    """The assessment with other inputs that give the same findings."""
    return assessment.model_copy(
        update={
            "inputs": inputs,
            "fingerprint": inputs.fingerprint(),
            "references": _reference_uses(inputs),
        }
    )


def _notes_of(path: PathField) -> Sequence[Note]:
    """The path's notes, or its warnings as notes if the first release stored it."""
    return path.notes or [Note("stored-warning", text) for text in path.warnings]


def _assessment(inputs: Inputs, judgement: Judgement) -> Assessment:
    pricing, earlier = price_doubts(inputs, judgement), about_earlier_cases(inputs)
    return Assessment(
        verdict=judgement.verdict,
        max_power_kw=judgement.max_power_kw,
        limited_by=judgement.limited_by,
        safe_power_kw=pricing.safe_power_kw,
        doubts=pricing.doubts,
        notes=(*earlier, *pricing.notes),
        warnings=(*texts_of(earlier), *pricing.warnings),
        findings=judgement.findings,
        administrations_to_ask=judgement.administrations_to_ask,
        own_stations=our_affected_stations(inputs, judgement)
        if inputs.for_office
        else judgement.own_stations,
        our_side=our_side_of(inputs, judgement),
        overlapping=_overlapping(inputs),
        references=_reference_uses(inputs),
        alternatives=pricing.alternatives,
        inputs=inputs,
        fingerprint=inputs.fingerprint(),
        software_version=VERSION,
    )


def _overlapping(inputs: Inputs) -> tuple[Transmission, ...]:
    """At short wave, the other transmissions of the inputs, the nearest in frequency first."""
    others = inputs.others if any(s.plan.is_short_wave for s in situations(inputs)) else ()
    return tuple(
        Transmission(**{key: getattr(station, key) for key in Transmission.model_fields})
        for station in sorted(
            others, key=lambda s: abs(s.frequency_khz - inputs.station.frequency_khz)
        )
    )


def _reference_uses(inputs: Inputs) -> tuple[ReferenceUse, ...]:
    return tuple(_reference_use(inputs, s) for s in situations(inputs) if s.plan.referenced_rules)


def _reference_use(inputs: Inputs, situation: Situation) -> ReferenceUse:
    """What the check took from a plan's reference situation, and what that lacks."""
    plan, after = situation.plan, situation.after
    considered, off_record = set(), set()
    for rule in (rule for rule in plan.referenced_rules if rule in situation.rules):
        recorded, unrecorded = protected_entries(rule, situation)
        considered |= {entry.station.key for entry in (*recorded, *unrecorded)}
        off_record |= {entry.station.key for entry in unrecorded}
    held = next((each.administrations for each in inputs.records if each.plan == plan.id), None)
    nothing_on_record = [
        symbol
        for symbol in (() if held is None else countries_within(after.position, NEIGHBOURHOOD_KM))
        if symbol not in (after.administration, *(held or ()))
        and (plan.bands_of(symbol, after.frequency_khz) or not plan.bands)
    ]
    reference = None if situation.lack_of_reference else situation.reference
    return ReferenceUse(
        plan=plan.id,
        date=reference.date if reference else None,
        edition=reference.edition if reference else None,
        foreign_stations=sum(key[0] != after.administration for key in considered),
        nothing_on_record=tuple(nothing_on_record),
        not_on_record=tuple(
            sorted({key[1] for key in off_record if key[0] != after.administration})
        ),
    )


def plans_passed_over(
    part: Part, proposal: Proposal, inputs: Inputs, today: datetime.date
) -> Iterator[PassedOver]:
    """What each plan in force would say, where the proposal passes it over.

    It may do so by its plan, by its date, or by a parent country's symbol for a site overseas.
    """
    after = inputs.after
    if after is None:
        return
    for plan in part.snapshot.plans:
        days = [day for day in (inputs.date, today) if plan.in_force(day)]
        days += filter(None, [plan.first_day_in(*days_on_air(after, today))])
        if not days or (plan in inputs.plans and plan.governs(after)):
            continue
        stations = [after] if plan.governs(after) else as_of_nearest_areas(after)
        named = proposal.model_copy(update={"plan": plan.id})
        parts = (
            part._replace(change=part.change._replace(after=station))
            for station in filter(plan.governs, stations)
        )
        readings = [gather_part(each, named, today=inputs.date, at=inputs.at) for each in parts]
        if not readings:
            continue
        under_it, outcome = readings[0], outcome_of(readings[0])
        partners = list(partners_under([plan], outcome.findings))
        for other in readings[1:]:  # it speaks only for the area whose symbol the first has taken
            theirs, area = outcome_of(other), readings[0].station.administration
            asked = [p for p in partners_under([plan], theirs.findings) if p.administration == area]
            partners += asked
            if asked and outcome.verdict == "compliant":
                under_it, outcome = other, theirs
        passes = outcome.verdict == "compliant"
        yield PassedOver(
            plan=plan.id,
            plan_name=plan.name,
            date=days[0],
            verdict=outcome.verdict,
            max_power_kw=outcome.max_power_kw,
            partners=tuple(p for p in partners if p.administration != after.administration),
            doubts=price_doubts(under_it, outcome).doubts if passes else (),
        )


def _no_plan_today(snapshot: Snapshot, inputs: Inputs, today: datetime.date) -> list[Note]:
    """A note if the verdict is of a past date, and no plan of today could give one."""
    governing = [plan for plan in snapshot.plans if plan.governs(inputs.station)]
    if not inputs.after or not governing or inputs.date >= today:
        return []
    if any(plan.in_force(today) for plan in governing):
        return []
    text = (
        f"The verdict is that of {inputs.date}. No plan in the register governs the station today."
    )
    return [Note("no-plan-today", text)]


def passed_over_note(plan: PassedOver) -> Note:
    partners = sorted(country(partner.administration) for partner in plan.partners)
    text = (
        f"{plan.plan_name} is in force on {plan.date}, but was not applied. "
        f"Under it the verdict is {plan.verdict}{at_most(plan.max_power_kw)}."
    )
    if plan.doubts and plan.doubts[0].max_power_kw is not None:
        text += f" Its safe power is {kw(plan.doubts[0].max_power_kw)}."
    if partners:
        text += f" {listed(partners)} must agree all the same."
    return Note("plan-passed-over", text)


def about_later_plans(
    part: Part, proposal: Proposal, inputs: Inputs, passed_over: tuple[PassedOver, ...]
) -> Iterator[Note]:
    """A note for each plan not yet in force that would not pass it. A season has met its plans."""
    after = inputs.after
    if after is None or after.season:
        return
    judged = {plan.id for plan in inputs.plans} | {plan.plan for plan in passed_over}
    for plan in (plan for plan in part.snapshot.plans if plan.id not in judged):
        if plan.valid_from and plan.valid_from > inputs.date and plan.governs(after):
            named = proposal.model_copy(update={"plan": plan.id})
            outcome = outcome_of(gather_part(part, named, today=inputs.date, at=inputs.at))
            if outcome.verdict != "compliant":
                yield Note(
                    "plan-in-force-later",
                    f"{plan.name} comes into force on {plan.valid_from}. Under it the verdict "
                    f"would be {outcome.verdict}{at_most(outcome.max_power_kw)}.",
                )
