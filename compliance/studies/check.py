"""The check: may this change be allowed, and at what power at most?"""

import datetime
from collections.abc import Iterator

from compliance.errors import InputError
from compliance.model.assessment import Assessment, Inputs, PassedOver, ReferenceUse, Transmission
from compliance.model.assumptions import assumptions
from compliance.model.finding import FieldFinding, Verdict, worst
from compliance.model.proposal import Proposal
from compliance.model.snapshot import Snapshot
from compliance.model.terms import At
from compliance.model.wording import at_most, listed
from compliance.rules.services import protected_stations
from compliance.rules.situation import Situation
from compliance.studies.alternatives import explore
from compliance.studies.cautions import cautions, provisional_rules
from compliance.studies.competition import competitors, earlier_steps
from compliance.studies.inputs import gather
from compliance.studies.judgement import Judgement, judge, outcome_of, situations
from compliance.version import VERSION


def assess(
    snapshot: Snapshot, proposal: Proposal, *, today: datetime.date, at: At | None = None
) -> Assessment:
    inputs = gather(snapshot, proposal, today=today, at=at)
    judgement = judge(inputs)
    result = _assessment(inputs, judgement)
    passed_over = tuple(_passed_over(snapshot, proposal, inputs, today))
    warnings = [
        *map(_told, passed_over),
        *earlier_steps(snapshot, inputs, judgement),
        *competitors(snapshot, inputs),
        *result.warnings,
        *cautions(snapshot, inputs, judgement),
    ]
    return result.model_copy(
        update={"warnings": tuple(dict.fromkeys(warnings)), "passed_over": passed_over}
    )


def reassess(inputs: Inputs) -> Assessment:
    """With no register, and so without the warnings and other plans that come from one."""
    return _assessment(inputs, judge(inputs))


def for_partner(assessment: Assessment, symbol: str) -> Assessment:
    """Only what concerns one other administration."""
    inputs = assessment.inputs
    theirs = Judgement(tuple(f for f in assessment.findings if f.administration == symbol))
    if not theirs.findings or symbol == inputs.station.administration:
        partners = sorted(
            {f.administration for f in assessment.findings} - {inputs.station.administration}
        )
        raise InputError(
            f"No finding concerns {symbol} as a partner. "
            f"{f'There are: {listed(partners)}.' if partners else 'None does any.'}"
        )
    paths = (
        c.path for f in theirs.findings if isinstance(f, FieldFinding) for c in f.contributions
    )
    # What is unsure about the station itself, or about the register, concerns every partner.
    doubts = [
        f.reason
        for f in assessment.findings
        if f.verdict == "undetermined" and f.administration == inputs.station.administration
    ]
    warnings = [
        *doubts,
        *provisional_rules(theirs.findings),
        *(text for path in paths for text in path.warnings),
        *assumptions([inputs.station]),
    ]
    least: Verdict = "undetermined" if doubts else "compliant"
    return assessment.model_copy(
        update={
            "verdict": worst([theirs.verdict, least]),
            "max_power_kw": None if doubts else theirs.max_power_kw,
            "limited_by": None if doubts else theirs.limited_by,
            "warnings": tuple(dict.fromkeys(warnings)),
            "findings": theirs.findings,
            "administrations_to_ask": theirs.administrations_to_ask,
            "own_stations": (),
            "overlapping": tuple(t for t in assessment.overlapping if t.administration == symbol),
            "alternatives": (),
            "passed_over": (),
        }
    )


def _assessment(inputs: Inputs, judgement: Judgement) -> Assessment:
    alternatives, warnings = explore(inputs, judgement)
    return Assessment(
        verdict=judgement.verdict,
        max_power_kw=judgement.max_power_kw,
        limited_by=judgement.limited_by,
        warnings=tuple(warnings),
        findings=judgement.findings,
        administrations_to_ask=judgement.administrations_to_ask,
        own_stations=judgement.own_stations,
        overlapping=_overlapping(inputs),
        references=tuple(_reference_use(s) for s in situations(inputs) if s.plan.referenced_rules),
        alternatives=tuple(alternatives),
        inputs=inputs,
        fingerprint=inputs.fingerprint(),
        software_version=VERSION,
    )


def _overlapping(inputs: Inputs) -> tuple[Transmission, ...]:
    others = inputs.others if any(s.plan.is_short_wave for s in situations(inputs)) else ()
    return tuple(
        Transmission(**{key: getattr(station, key) for key in Transmission.model_fields})
        for station in sorted(
            others, key=lambda s: abs(s.frequency_khz - inputs.station.frequency_khz)
        )
    )


def _reference_use(situation: Situation) -> ReferenceUse:
    rules = [rule for rule in situation.plan.referenced_rules if rule in situation.rules]
    considered = {s.key for rule in rules for s in protected_stations(rule, situation)}
    reference = None if situation.lack_of_reference else situation.reference
    return ReferenceUse(
        plan=situation.plan.id,
        date=reference.date if reference else None,
        edition=reference.edition if reference else None,
        foreign_stations=sum(key[0] != situation.after.administration for key in considered),
    )


def _passed_over(
    snapshot: Snapshot, proposal: Proposal, inputs: Inputs, today: datetime.date
) -> Iterator[PassedOver]:
    """What each plan in force would say, where the proposal's plan or date passes it over."""
    for plan in snapshot.plans:
        days = [day for day in (inputs.date, today) if plan.in_force(day)]
        if inputs.after and days and plan not in inputs.plans and plan.governs(inputs.after):
            named = proposal.model_copy(update={"plan": plan.id})
            outcome = outcome_of(gather(snapshot, named, today=inputs.date, at=inputs.at))
            yield PassedOver(
                plan=plan.id,
                plan_name=plan.name,
                date=days[0],
                verdict=outcome.verdict,
                max_power_kw=outcome.max_power_kw,
            )


def _told(plan: PassedOver) -> str:
    return (
        f"{plan.plan_name} is in force on {plan.date}, but was not applied. "
        f"Under it the verdict is {plan.verdict}{at_most(plan.max_power_kw)}."
    )
