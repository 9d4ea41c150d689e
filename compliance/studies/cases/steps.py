"""The steps of a case. Each returns a copy of the case with the step on file, or refuses."""

import datetime

from compliance.errors import InputError, RefusedError
from compliance.model.administrations import country
from compliance.model.cases import (
    Case,
    Exchange,
    Note,
    Reply,
    Revision,
)
from compliance.model.check.assessment import Assessment
from compliance.model.check.proposal import Proposal
from compliance.model.plan.rule import At
from compliance.model.wording import kw, listed
from compliance.notes import Note as Caution
from compliance.studies.cases.agreed_caps import overtaken_agreements
from compliance.studies.cases.coordination import (
    coordination_of,
    exchanges_with,
    missing_agreements,
)
from compliance.studies.cases.expiry import expiry_of
from compliance.studies.cases.filing import (
    StepContext,
    appended,
    assess_case,
    decided,
    is_another_station,
    require_in_order,
    require_possible,
    require_same_station,
    with_assessment,
)
from compliance.studies.cases.periods import Cap, Caps, by_period, caps_for
from compliance.studies.cases.reassessment import to_check_again, what_got_worse

RESTARTED = "The procedure was started anew."
_FOLLOWS: dict[Reply | None, tuple[Reply, ...]] = {
    None: ("asked",),
    "asked": ("asked", "information-requested", "agreed", "objected"),
    "information-requested": ("agreed", "objected"),
    "agreed": ("agreed", "objected"),
    "objected": ("agreed",),
}


def open_case(
    context: StepContext,
    number: int,
    proposal: Proposal,
    *,
    at: At | None,
    file_reference: str | None,
    applicant: str | None,
) -> Case:
    """A new case with the proposal as its first revision, and a first assessment."""
    case = Case(
        id=number,
        state="open",
        file_reference=file_reference or f"{context.today.year}-{number:04}",
        applicant=applicant,
        revisions=(Revision(**dict(context.act), proposal=proposal, at=at),),
        assessments=(),
    )
    return with_assessment(context, case, "open", context.assess(proposal, at, ()))


def recheck(
    context: StepContext,
    case: Case,
    *,
    proposal: Proposal | None = None,
    at: At | None = None,
    restart: bool = False,
) -> Case:
    """The case with a new assessment, and with a new revision if the proposal has changed.

    With `restart` it gets a new revision in any event, so that every partner is asked again.
    An approval lapses with a new revision, or if the result has got worse.
    """
    require_possible(case, "recheck")
    present = case.revisions[-1]
    proposal, at = proposal or present.proposal, at or present.at
    now = (
        context.assess(proposal, at, ())
        if proposal != present.proposal or (restart and case.is_incoming)
        else assess_case(context, case, at=at)
    )
    # The same words make another station if the register has changed what they leave out.
    reworded = (proposal, at) != (present.proposal, present.at)
    if reworded or restart or is_another_station(case, now):
        author = context.act if reworded else present
        revision = Revision(person=author.person, time=context.act.time, proposal=proposal, at=at)
        why = RESTARTED if restart else "The proposed station was changed."
        case = appended(_lapsed(context, case, why), revisions=revision)
    elif case.approval:
        approval = case.approval
        caps = Caps(approval.max_power_kw, approval.max_night_power_kw)
        capped = assess_case(context, case, caps, at) if any(caps) else now
        worse = what_got_worse(context.stored(approval.assessment), capped)
        if not worse:
            return with_assessment(context, case, "recheck", capped)
        return _lapsed(
            context, with_assessment(context, case, "recheck", now), " ".join(worse)[:2000]
        )
    return with_assessment(context, case, "recheck", now)


def coordinate(
    context: StepContext,
    case: Case,
    *,
    administration: str,
    reply: Reply,
    date: datetime.date | None = None,
    max_power_kw: float | None = None,
    reason: str | None = None,
) -> Case:
    """The case with a request to a partner, or the partner's reply, on file.

    Asking again corrects the date of asking. An approval lapses if an agreement is now missing.
    """
    require_possible(case, "coordinate")
    date, earlier = date or context.today, exchanges_with(case, administration)
    if administration == case.station.administration:
        raise InputError(f"{administration} is the station's own administration. Name a partner.")
    if max_power_kw and reply != "agreed":
        raise InputError("Only an agreement can hold a power. Leave it out.")
    possible = _FOLLOWS[earlier[-1].reply if earlier else None]
    if reply not in possible:
        raise RefusedError(
            f'"{reply}" cannot be recorded for {country(administration)} now. Possible: '
            f"{listed(possible)}."
        )
    first = datetime.date.min
    if earlier and reply != "asked":
        first = earlier[-1].date
    elif len(case.revisions) > 1:
        first = case.revisions[-1].day
    require_in_order(context, date, first)
    exchange = Exchange(
        **dict(context.act),
        revision=len(case.revisions),
        administration=administration,
        reply=reply,
        date=date,
        max_power_kw=max_power_kw,
    )
    case = appended(case, exchanges=exchange)
    # One that is not affected yet has no deadline, but may get one later.
    could_be_silent = any(
        partner.administration == administration
        and (partner.status == "agreed-by-silence" or not partner.needed)
        for partner in coordination_of(case, context.today)
    )
    if could_be_silent and reply == "asked" and date < case.revisions[0].day and not reason:
        raise RefusedError(
            f"{date} is before {case} was opened, and so long ago that {country(administration)} "
            "could have agreed by silence already. Check the date. If it is right, give a reason."
        )
    missing = missing_agreements(case, context.today)
    return _lapsed(context, case, " ".join(missing)) if missing else case


def approve(
    context: StepContext,
    case: Case,
    *,
    max_power_kw: Cap = None,
    max_night_power_kw: Cap = None,
    exception: str | None = None,
    reason: str | None = None,
    reason_needed: bool = False,
) -> Case:
    """The approved case, checked once more at the capped power so that no figure is stale.

    With `reason_needed`, a compliant case above its safe power is approved only with a reason.
    """
    require_possible(case, "approve")
    if case.is_author(context.act.person):
        raise RefusedError(
            f"{context.act.person} wrote the proposal of {case}. Another person must approve it."
        )
    now = assess_case(context, case)
    caps = caps_for(case, now, max_power_kw, max_night_power_kw)
    require_same_station(case, now)
    seen, outdated = context.stored(len(case.assessments)), to_check_again([case])
    capped = assess_case(context, case, caps) if any(caps) else now
    fails = capped.failure
    if fails and not exception:
        offer = (
            f"Cap it at {kw(capped.max_power_kw)} or less{capped.when}, or approve"
            if capped.max_power_kw and fails == capped.verdict
            else "Approve"
        )
        raise _refusal([f"{case} is {fails}. {offer} it as an exception, with a reason."], outdated)
    if fails and (worse := what_got_worse(seen, now)):
        raise RefusedError(
            "\n".join([f"{case} has got worse since its last check. Recheck it first.", *worse])
        )
    case = with_assessment(context, case, "approve", capped)
    _require_in_time(context, case)
    if missing := _lacking(context, case, capped):
        head = f"{case} needs every affected administration's agreement."
        raise _refusal([head, *missing], outdated)
    doubtful = [part for part in capped.parts if part.is_doubtful or part.is_doubtful_elsewhere]
    if reason_needed and doubtful and not (reason or (fails and exception)):
        safe = kw(doubtful[0].standing_doubts[0].max_power_kw or 0)
        raise RefusedError(
            f"{case} is above its safe power of {safe}{doubtful[0].when}, so a doubt could "
            "overturn it. Give a reason, or cap it at the safe power."
        )
    return decided(
        context,
        case,
        "approved",
        reason=reason,
        exception=exception if fails else None,
        **caps._asdict(),
        doubts=capped.standing_doubts,
    )


def apply(context: StepContext, case: Case) -> Case:
    """The case marked as applied, after a last check that nothing has got worse.

    The caller then makes the change of the latest assessment, in the same transaction.
    """
    require_possible(case, "apply")
    approval = case.approval
    assert approval is not None
    now = assess_case(context, case, Caps(approval.max_power_kw, approval.max_night_power_kw))
    case = with_assessment(context, case, "apply", now)
    _require_in_time(context, case)
    worse = what_got_worse(context.stored(approval.assessment), now)
    obstacles = worse or _lacking(context, case, now)
    if obstacles:
        head = f"{case} was not applied, as things have changed since its approval. Recheck it."
        raise RefusedError("\n".join([head, *obstacles]))
    return decided(context, case, "applied")


def reject(context: StepContext, case: Case, *, reason: str | None = None) -> Case:
    """The case, closed as rejected."""
    require_possible(case, "reject")
    return decided(context, case, "rejected", reason=reason)


def withdraw(context: StepContext, case: Case, *, reason: str | None = None) -> Case:
    """The case, closed as withdrawn."""
    require_possible(case, "withdraw")
    return decided(context, case, "withdrawn", reason=reason)


def note(context: StepContext, case: Case, *, text: str) -> Case:
    """The case with one more internal note."""
    return appended(case, notes=Note(**dict(context.act), text=text))


def _refusal(sentences: list[str], caution: Caution | None) -> RefusedError:
    if not caution:
        return RefusedError("\n".join(sentences))
    return RefusedError("\n".join([*sentences, caution.text]), *filter(None, [caution.mend]))


def _require_in_time(context: StepContext, case: Case) -> None:
    expiry = expiry_of(case, coordination_of(case, context.today), context.today)
    if expiry and expiry.status == "expired" and expiry.note:
        raise RefusedError(expiry.note.text, *filter(None, [expiry.note.mend]))


def _lacking(context: StepContext, case: Case, assessment: Assessment) -> list[str]:
    """A sentence for each agreement that is missing, or that the partner has since withdrawn."""
    overtaken = (
        sentence
        for part, judged in zip(by_period(case), assessment.parts, strict=True)
        for sentence in overtaken_agreements(part, judged.inputs.agreed_caps, judged.inputs.plans)
    )
    return missing_agreements(case, context.today) or list(dict.fromkeys(overtaken))


def _lapsed(context: StepContext, case: Case, reason: str) -> Case:
    """The case, open again if it was approved."""
    return decided(context, case, "lapsed", reason=reason) if case.state == "approved" else case
