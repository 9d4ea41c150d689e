"""What the steps of all cases share: their guards, and putting a step on file."""

import datetime
import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from compliance.errors import InputError, RefusedError
from compliance.model.cases import (
    FORMAT_WITH_RECORD,
    Act,
    Assessed,
    AssessedPart,
    Case,
    Decision,
    Step,
)
from compliance.model.check.assessment import Assessment
from compliance.model.check.finding import worst
from compliance.model.check.proposal import Proposal
from compliance.model.plan.rule import At
from compliance.model.stations.station import Station, is_near_duplicate
from compliance.model.wording import listed
from compliance.notes import Mend
from compliance.studies.cases.coordination import (
    partners_of,
)
from compliance.studies.cases.our_answer import our_terms_under
from compliance.studies.cases.periods import Caps, published_rows, with_caps


@dataclass(frozen=True, kw_only=True)
class StepContext:
    """Who takes a step and when, and how it reaches the register within its transaction."""

    act: Act
    today: datetime.date
    assess: Callable[[Proposal, At | None, Sequence[Station]], Assessment]
    """Its last argument holds the rows that a neighbour has published, if they are known."""
    stored: Callable[[int], Assessment]
    """The case's assessment of that number."""
    is_approver: bool = True
    """Where people have no roles, anybody is."""
    made: dict[str, str] = field(default_factory=dict)
    """The assessments that the step has made, as JSON by their SHA-256."""


def require_possible(case: Case, step: Step) -> None:
    if step not in case.possible_steps:
        state = "incoming" if case.is_incoming and case.state == "open" else case.state
        raise RefusedError(
            f'{case} is {state}, so "{step}" is not possible. Possible: '
            f"{listed(case.possible_steps)}."
        )


def require_in_order(context: StepContext, date: datetime.date, first: datetime.date) -> None:
    """Refuses a date in the future, or before the first day on which the step was possible."""
    if not min(first, context.today) <= date <= context.today:
        raise InputError(
            f"The date {date} lies in the future, or before the step that it follows. Correct it."
        )


def require_same_station(case: Case, now: Assessment) -> None:
    if is_another_station(case, now):
        raise RefusedError(
            f"The entry of {case.station.name} has changed since {case} was checked. Recheck it "
            "first."
        )


def as_proposed(case: Case) -> list[Assessed]:
    """What the partners and the approver were shown, for each of the proposal's parts."""
    return next(each for each in case.assessments if each.revision == len(case.revisions)).by_period


def is_another_station(case: Case, now: Assessment) -> bool:
    """Whether the proposal now makes, or closes, another station than the one that was shown."""
    shown = as_proposed(case)
    return len(shown) != len(now.parts) or any(map(_is_another_row, shown, now.parts))


def _is_another_row(shown: Assessed, now: Assessment) -> bool:
    then, present = shown.before, now.inputs.before
    if shown.after is None and then and present:
        return then.power_kw != present.power_kw or not is_near_duplicate(then, present)
    return now.inputs.after != shown.after


def assess_case(
    context: StepContext, case: Case, caps: Caps | None = None, at: At | None = None
) -> Assessment:
    """An assessment of the case's present proposal, at the caps if there are any."""
    proposal, at = case.revisions[-1].proposal, at or case.revisions[-1].at
    try:
        shown = [part.after for part in as_proposed(case)]
        published = published_rows(shown, caps or Caps()) if case.is_incoming else []
        return context.assess(with_caps(proposal, shown, caps or Caps()), at, published)
    except InputError as error:
        mends = [Mend("restate-case", str(case.id))] if case.is_incoming else error.mends
        raise RefusedError(
            f"The proposal of {case} no longer fits the register. {error}", *mends
        ) from None


def with_assessment(context: StepContext, case: Case, step: Any, assessment: Assessment) -> Case:
    """The case with a summary of the assessment, whose full text goes to `context.made`."""
    text = assessment.model_dump_json()
    sha256 = hashlib.sha256(text.encode()).hexdigest()
    context.made[sha256] = text
    parts = [_gist_of_part(part, step) for part in assessment.parts]
    gist = Assessed(
        **dict(context.act),
        step=step,
        revision=len(case.revisions),
        before=assessment.inputs.before,
        after=assessment.inputs.after,
        verdict=worst(part.verdict for part in parts),
        max_power_kw=assessment.max_power_kw,
        safe_power_kw=assessment.safe_power_kw,
        partners=partners_of(assessment),
        our_side=assessment.our_side,
        our_terms=our_terms_under(assessment),
        sha256=sha256,
        format=FORMAT_WITH_RECORD,
        parts=(parts[0], parts[1]) if assessment.other_period else None,
    )
    return appended(case, assessments=gist)


def _gist_of_part(part: Assessment, step: str) -> AssessedPart:
    # A decision answers for every plan in force, not only for those that the proposal names.
    left_out = part.passed_over if step in ("approve", "apply") else ()
    return AssessedPart(
        before=part.inputs.before,
        after=part.inputs.after,
        verdict=worst([part.verdict, *(plan.verdict for plan in left_out)]),
        max_power_kw=part.max_power_kw,
        safe_power_kw=part.safe_power_kw,
        partners=tuple(partner.administration for partner in partners_of(part)),
    )


def decided(context: StepContext, case: Case, outcome: Any, **terms: Any) -> Case:
    decision = Decision(
        **dict(context.act), outcome=outcome, assessment=len(case.assessments), **terms
    )
    return appended(case, decisions=decision).model_copy(
        update={"state": "open" if outcome == "lapsed" else outcome}
    )


def appended(case: Case, **entries: Act) -> Case:
    """The case with each entry added to its list of that name."""
    return case.model_copy(
        update={key: (*getattr(case, key), entry) for key, entry in entries.items()}
    )
