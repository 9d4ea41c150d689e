"""The letter that gives our answer to a neighbour's proposal."""

import datetime
from collections.abc import Callable

from compliance.errors import RefusedError
from compliance.model.administrations import country
from compliance.model.cases import Answer, CaseView
from compliance.model.check.assessment import Assessment
from compliance.model.letters.letter import Letter
from compliance.model.office import LetterKind, Office
from compliance.notes import Mend
from compliance.studies.cases.our_answer import our_answer_to, signed_answers
from compliance.studies.cases.periods import bound_by_our_cap
from compliance.studies.letters.contents import deadline_under, operations_of, plans_behind


def answer_to_send(case: CaseView, symbol: str, wanted: LetterKind | None = None) -> Answer:
    """The draft, or else the signed answer that stands. Refuses if neither is what is wanted."""
    proposer = case.station.administration
    if case.state == "withdrawn":
        raise RefusedError(f"{case} is withdrawn, so there is nothing to answer.")
    if symbol != proposer:
        raise RefusedError(
            f"{case} is a proposal of {country(proposer)}, so our answer goes to {proposer}."
        )
    if wanted in ("request", "reminder"):
        raise RefusedError(f"{case} is a neighbour's proposal, so its only letter is our answer.")
    drafts = [case.draft] if case.draft and case.state == "open" else []
    standing = [*drafts, *signed_answers(case)[-1:]]
    for answer in standing:
        if wanted in (None, answer.answer):
            return answer
    matter = (
        f'Our answer in {case} is "{standing[0].answer}", not "{wanted}".'
        if standing
        else f"{case} has no answer of ours yet."
    )
    raise RefusedError(matter, *[Mend("answer-case", str(case.id))] * (case.state == "open"))


def answer_letter(
    case: CaseView,
    symbol: str,
    *,
    stored: Callable[[int], Assessment],
    office: Office,
    today: datetime.date,
    kind: LetterKind | None = None,
) -> Letter:
    """It shows the assessment on which the answer rests. A draft reads as if signed today."""
    answer = answer_to_send(case, symbol, kind)
    date, assessment = answer.date or today, stored(answer.assessment)
    as_signed = answer.model_copy(update={"signed": True, "date": date})
    ours = our_answer_to(case.model_copy(update={"answers": (*case.answers, as_signed)}), date)
    side = assessment.our_side
    as_then = case.model_copy(update={"assessments": case.assessments[: answer.assessment]})
    operations = tuple(
        operation.model_copy(update={"max_power_kw": answer.max_power_kw if is_bound else None})
        for operation, is_bound in zip(
            operations_of(assessment, side.administrations if side else office.symbols),
            bound_by_our_cap(as_then),
            strict=True,
        )
    )
    plans = plans_behind(assessment, operations)
    return Letter(
        case=case.id,
        kind=answer.answer,
        language=office.contact(symbol).language,
        is_draft=not answer.signed,
        date=date,
        sender=office,
        recipient=office.contact(symbol),
        our_reference=case.file_reference,
        their_reference=case.applicant,
        plans=plans,
        operations=operations,
        is_unaffected=answer.answer == "agreed" and side is not None and not side.needs_answer,
        deadline=deadline_under(plans, case.latest.our_terms, start=ours.published, due=ours.due),
        reason=answer.reason,
    )
