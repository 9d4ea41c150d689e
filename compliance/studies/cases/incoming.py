"""The steps of an incoming case, in which a neighbour proposes and we answer."""

import datetime
from itertools import compress

from compliance.errors import InputError, RefusedError
from compliance.model.administrations import country
from compliance.model.cases import Answer, Assessed, Case, OurReply, Publication
from compliance.model.check.assessment import Assessment
from compliance.model.check.our_side import EFFECTS, OurSide
from compliance.model.check.proposal import Proposal
from compliance.model.plan.rule import At
from compliance.model.wording import kw
from compliance.notes import Mend
from compliance.studies.cases import filing, steps
from compliance.studies.cases.filing import StepContext
from compliance.studies.cases.our_answer import has_open_question, our_answer_to, signed_answers
from compliance.studies.cases.periods import Cap, Caps, bound_by_our_cap, require_two_powers
from compliance.studies.cases.reassessment import what_got_worse


def received(context: StepContext, case: Case, published: datetime.date, revision: int = 1) -> Case:
    """The case as an incoming one, with that revision published on that day."""
    if published > context.today:
        raise InputError(f"The date of publication, {published}, lies in the future. Correct it.")
    if sent := [
        a.date for a in case.answers if a.revision >= revision and a.date and a.date < published
    ]:
        raise InputError(
            f"We answered on {sent[0]}, so it was not published on {published}. Correct that date."
        )
    entry = Publication(**dict(context.act), revision=revision, date=published)
    return filing.appended(case, publications=entry).model_copy(update={"direction": "incoming"})


def recheck(
    context: StepContext,
    case: Case,
    *,
    proposal: Proposal | None = None,
    at: At | None = None,
    restart: bool = False,
    published: datetime.date | None = None,
) -> Case:
    """The case with a new assessment.

    A changed proposal, or one that starts anew, has a publication of its own and needs a new
    answer. Otherwise `published` corrects the date.
    """
    is_new = restart or proposal not in (None, case.revisions[-1].proposal)
    if is_new and not published:
        raise InputError(
            "A neighbour's changed proposal needs the date of its publication.",
            Mend("name-publication"),
        )
    case = steps.recheck(context, case, proposal=proposal, at=at, restart=restart)
    revision = len(case.revisions) if is_new else case.publications[-1].revision
    return received(context, case, published, revision) if published else case


def answer(
    context: StepContext,
    case: Case,
    *,
    answer: OurReply,
    max_power_kw: Cap = None,
    reason: str | None = None,
    date: datetime.date | None = None,
) -> Case:
    """The case with our answer: signed if the person may sign, and otherwise as a draft.

    An agreement is checked once more, so that it rests on no stale figure.
    """
    filing.require_possible(case, "answer")
    if max_power_kw is not None and answer != "agreed":
        raise InputError("Only an agreement can hold a power. Leave it out.")
    earlier = signed_answers(case)
    if answer == "information-requested" and earlier:
        raise RefusedError(
            f'{case} has our answer "{earlier[-1].answer}" already. Now we can agree or object.'
        )
    first = (earlier[-1].date if earlier else None) or case.publications[-1].date
    if date:
        filing.require_in_order(context, date, first)
    if answer == "agreed":
        case = _checked_again(context, case)
    is_signed = _may_sign(context, case)
    return filing.appended(
        case,
        answers=Answer(
            **dict(context.act),
            revision=len(case.revisions),
            assessment=len(case.assessments),
            answer=answer,
            date=date or (context.today if is_signed else None),
            max_power_kw=_cap_kw(case, max_power_kw),
            reason=reason,
            signed=is_signed,
        ),
    )


def sign(
    context: StepContext,
    case: Case,
    *,
    max_power_kw: Cap = None,
    max_night_power_kw: Cap = None,
    exception: str | None = None,
    reason: str | None = None,
    reason_needed: bool = False,
) -> Case:
    """The case with its draft signed as it stands. It takes the terms of an approval."""
    draft = case.draft
    if (max_power_kw, max_night_power_kw) != (None, None) or exception:
        raise InputError("A draft is signed as it stands. For other terms, give another answer.")
    if draft is None:
        if case.state == "open" and signed_answers(case):
            return case
        raise RefusedError(
            f"{case} has no answer that waits for a signature.", Mend("answer-case", str(case.id))
        )
    if not _may_sign(context, case) or draft.person.casefold() == context.act.person.casefold():
        raise RefusedError(
            f"{context.act.person} recorded {case} or drafted its answer. Another person must "
            "sign it."
        )
    if draft.answer == "agreed":
        _require_no_worse(
            case, context.stored(draft.assessment), context.stored(len(case.assessments))
        )
    return answer(
        context,
        case,
        answer=draft.answer,
        max_power_kw=draft.max_power_kw,
        reason=draft.reason,  # the signer's own is for the trail, and not for the letter
        date=draft.date,
    )


def make_final(
    context: StepContext,
    case: Case,
    *,
    max_power_kw: float | None = None,
    max_night_power_kw: float | None = None,
    reason: str | None = None,
) -> Case:
    """The case marked as applied, at the final power. By default that is our cap, if we set one.

    The caller then makes the change of the latest assessment, in the same transaction.
    """
    filing.require_possible(case, "apply")
    ours = our_answer_to(case, context.today)
    filing.require_same_station(case, filing.assess_case(context, case))
    final = _final_powers(case, max_power_kw, max_night_power_kw, ours.max_power_kw)
    case = filing.with_assessment(context, case, "apply", filing.assess_case(context, case, final))
    is_agreed = ours.status == "agreed" and _is_within(case, ours.max_power_kw)
    is_agreed &= case.latest.verdict != "non-compliant"  # our word cannot waive the treaty
    if not (is_agreed or _may_sign(context, case)):
        raise RefusedError(
            f"No signed agreement of ours settles this change, so an approver who did not record "
            f"{case} must put it on record."
        )
    if not (is_agreed or reason) and (obstacle := _why_not_final(context, case)):
        raise RefusedError(
            f"{obstacle} If it has been published as final all the same, give a reason that names "
            "that publication."
        )
    return filing.decided(context, case, "applied", reason=reason, **final._asdict())


def _final_powers(
    case: Case, given_kw: float | None, night_kw: float | None, agreed_kw: float | None
) -> Caps:
    """For each part the power that was given, or else our cap if that binds it, or else None."""
    require_two_powers(case, night_kw)
    proposed_kw = [part.after.power_kw if part.after else 0 for part in filing.as_proposed(case)]
    if (given_kw or 0) > max(proposed_kw) or (night_kw or 0) > proposed_kw[-1]:
        raise InputError(
            "The final power cannot exceed the proposal's. Record a higher one as a changed "
            "proposal, with its own publication."
        )
    final = []
    for own_kw, most_kw, is_bound in zip(
        (None, night_kw), proposed_kw, bound_by_our_cap(case), strict=False
    ):
        choices = (own_kw, given_kw, agreed_kw if is_bound else None)
        final.append(next((each for each in choices if each and each <= most_kw), None))
    return Caps(*final)


def _bound_parts(case: Case) -> list[Assessed]:
    """Those of the latest assessment that a cap of ours binds."""
    return list(compress(case.latest.by_period, bound_by_our_cap(case)))


def _is_within(case: Case, cap_kw: float | None) -> bool:
    """Whether a cap of ours, if there is one, covers the station of the latest assessment."""
    powers_kw = (part.after.power_kw for part in _bound_parts(case) if part.after)
    return not cap_kw or max(powers_kw, default=0) <= cap_kw


def _why_not_final(context: StepContext, case: Case) -> str | None:
    ours, side = our_answer_to(case, context.today), case.latest.our_side
    proposer = country(case.station.administration)
    if case.latest.verdict == "non-compliant":
        return f"The proposal of {proposer} is non-compliant, so it cannot become final."
    if side and side.effect == "not-affected":
        return None
    if ours.status == "objected":
        return f"We objected on {ours.answered}, so {proposer} cannot make it final."
    if ours.max_power_kw and not _is_within(case, ours.max_power_kw):
        return f"We agreed only up to {kw(ours.max_power_kw)}."
    if ours.status == "missed" and ours.silence_is_consent and not has_open_question(case):
        return None
    return f"We have not answered yet, so {proposer} cannot make it final."


def _may_sign(context: StepContext, case: Case) -> bool:
    return context.is_approver and not case.is_author(context.act.person)


def _checked_again(context: StepContext, case: Case) -> Case:
    now = filing.assess_case(context, case)
    filing.require_same_station(case, now)
    _require_no_worse(case, context.stored(len(case.assessments)), now)
    return filing.with_assessment(context, case, "answer", now)


def _require_no_worse(case: Case, seen: Assessment, now: Assessment) -> None:
    """Refuses if the proposal harms us more now than in the assessment that the person saw."""
    for then, part in zip(seen.parts, now.parts, strict=True):
        _require_part_no_worse(case, then, part)


def _require_part_no_worse(case: Case, seen: Assessment, now: Assessment) -> None:
    then, side = seen.our_side, now.our_side
    if not (then and side):
        return
    worse = what_got_worse(_towards(seen, side), _towards(now, side))
    if worse or EFFECTS.index(side.effect) > EFFECTS.index(then.effect):
        head = f"{case} harms us more than when it was checked. Recheck it, and then answer again."
        raise RefusedError("\n".join([head, *worse]))


def _towards(assessment: Assessment, side: OurSide) -> Assessment:
    ours = tuple(f for f in assessment.findings if f.administration in side.administrations)
    return assessment.model_copy(update={"findings": ours})


def _cap_kw(case: Case, cap: Cap) -> float | None:
    """The power up to which we agree; None for all that is proposed."""
    if cap is None:
        return None
    parts = _bound_parts(case)
    proposed_kw = [part.after.power_kw for part in parts if part.after]
    if not proposed_kw:
        raise InputError("A station that closes has no power to cap. Leave the cap out.")
    if cap != "admissible":
        return cap if cap < max(proposed_kw) else None
    sides = filter(None, (part.our_side for part in parts))
    sparing_kw = [side.max_power_kw for side in sides if side.effect != "not-affected"]
    if not all(sparing_kw):
        raise RefusedError(f"{case} has no power above 0 that is sure to leave us unaffected.")
    return min(filter(None, sparing_kw), default=None)
