"""The check: may this change be allowed, and at what power at most?"""

import datetime
from collections.abc import Iterator

from compliance.errors import InputError
from compliance.model.assessment import Assessment, Inputs, ReferenceUse, Transmission
from compliance.model.assumptions import assumptions
from compliance.model.finding import FieldFinding, Verdict, worst
from compliance.model.proposal import Proposal
from compliance.model.snapshot import Snapshot
from compliance.model.terms import At
from compliance.model.wording import kw, listed
from compliance.rules.services import protected_stations
from compliance.rules.situation import Situation
from compliance.studies.alternatives import explore
from compliance.studies.cautions import cautions, provisional_rules
from compliance.studies.competition import competitors
from compliance.studies.inputs import gather
from compliance.studies.judgement import Judgement, judge, outcome_of, situations
from compliance.version import VERSION


def assess(
    snapshot: Snapshot, proposal: Proposal, *, today: datetime.date, at: At | None = None
) -> Assessment:
    inputs = gather(snapshot, proposal, today=today, at=at)
    judgement = judge(inputs)
    result = _assessment(inputs, judgement)
    warnings = [
        *_skipped_plans(snapshot, proposal, inputs, today),
        *competitors(snapshot, inputs),
        *result.warnings,
        *cautions(snapshot, inputs, judgement),
    ]
    return result.model_copy(update={"warnings": tuple(dict.fromkeys(warnings))})


def reassess(inputs: Inputs) -> Assessment:
    """With no register, and so without the warnings that come from one."""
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
    warnings = [
        *provisional_rules(theirs.findings),
        *(text for path in paths for text in path.warnings),
        *assumptions([inputs.station]),
    ]
    unfixed = any(use.date is None for use in assessment.references)
    least: Verdict = "undetermined" if unfixed else "compliant"
    return assessment.model_copy(
        update={
            "verdict": worst([theirs.verdict, least]),
            "max_power_kw": None if unfixed else theirs.max_power_kw,
            "limited_by": None if unfixed else theirs.limited_by,
            "warnings": tuple(dict.fromkeys(warnings)),
            "findings": theirs.findings,
            "administrations_to_ask": theirs.administrations_to_ask,
            "own_stations": (),
            "overlapping": tuple(t for t in assessment.overlapping if t.administration == symbol),
            "alternatives": (),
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


def _skipped_plans(
    snapshot: Snapshot, proposal: Proposal, inputs: Inputs, today: datetime.date
) -> Iterator[str]:
    """What each plan in force would say, where the proposal's plan or date passes it over."""
    for plan in snapshot.plans:
        days = [day for day in (inputs.date, today) if plan.in_force(day)]
        if inputs.after and days and plan not in inputs.plans and plan.governs(inputs.after):
            named = proposal.model_copy(update={"plan": plan.id})
            outcome = outcome_of(gather(snapshot, named, today=inputs.date, at=inputs.at))
            most = "" if outcome.max_power_kw is None else f" ({kw(outcome.max_power_kw)} at most)"
            yield (
                f"{plan.name} is in force on {days[0]}, but was not applied. "
                f"Under it the verdict is {outcome.verdict}{most}."
            )
