"""What requests and answers alike take from an assessment."""

import datetime
from collections.abc import Sequence

from compliance.model.cases import Partner
from compliance.model.check.assessment import Assessment, Inputs
from compliance.model.letters.letter import Deadline, Operation
from compliance.model.plan.plan import Plan
from compliance.model.stations.station import Station


def as_others_know_it(inputs: Inputs) -> Station | None:
    """The station before the change: on record, as the register may hold what nobody agreed to."""
    governing = {plan.id for plan in inputs.plans if plan.governs(inputs.station)}
    recorded = [each.before for each in inputs.records if each.plan in governing]
    return next(filter(None, recorded), None) if recorded else inputs.before


def operations_of(assessment: Assessment, affected: Sequence[str]) -> tuple[Operation, ...]:
    """With the findings that fail for those administrations."""
    return tuple(
        Operation(
            before=as_others_know_it(part.inputs),
            after=part.inputs.after,
            findings=tuple(
                finding
                for finding in part.findings
                if finding.administration in affected
                and finding.verdict in ("needs-coordination", "non-compliant")
            ),
            agreed_caps=tuple(c for c in part.inputs.agreed_caps if c.administration in affected),
        )
        for part in assessment.parts
    )


def plans_behind(assessment: Assessment, operations: Sequence[Operation]) -> tuple[Plan, ...]:
    """The plans of the findings, or if there are none, all that govern the station."""
    parts = [part.inputs for part in assessment.parts]
    named = {finding.plan for operation in operations for finding in operation.findings}
    governing = tuple(
        dict.fromkeys(p for each in parts for p in each.plans if p.governs(each.station))
    )
    return tuple(plan for plan in governing if plan.id in named) or governing


def deadline_under(
    plans: Sequence[Plan], terms: Partner | None, *, start: datetime.date, due: datetime.date | None
) -> Deadline:
    """It cites a plan only if that plan's own terms are the ones that count.

    They are not where a rule, or another plan, takes away the consent by silence.
    """
    is_consent = bool(terms and terms.silence_is_consent)
    days = terms.reply_time.days if terms else 0
    setting = (
        plan
        for plan in plans
        if (plan.reply_days or 7 * (plan.reply_weeks or 0), plan.silence_is_consent)
        == (days, is_consent)
    )
    plan = next(setting, None) if due else None
    return Deadline(
        start=start,
        due=due,
        weeks=plan.reply_weeks if plan else None,
        days=plan.reply_days if plan else None,
        added_weeks=((due - start).days - days) // 7 or None if due else None,
        silence_is_consent=is_consent,
        plan=plan,
    )
