"""Where the office stands on a neighbour's proposal, and by when it must answer."""

import datetime
import math
from typing import Any

from compliance.model.cases import Answer, Case, Exchange, OurAnswer, Partner
from compliance.model.check.assessment import Assessment
from compliance.model.wording import kw
from compliance.notes import Note


def our_terms_under(assessment: Assessment) -> Partner | None:
    """The time that we have to answer; None unless the proposal is a neighbour's.

    Of several plans the shortest time counts, and silence is consent if any says so: the reverse
    of what we grant a partner, as here a longer time would be the costly error.
    """
    side, inputs = assessment.our_side, [part.inputs for part in assessment.parts]
    if side is None:
        return None
    rules = {
        (f.plan, f.rule)
        for part in assessment.parts
        for f in part.findings
        if f.verdict == "needs-coordination" and f.administration in side.administrations
    }
    terms = [
        p
        for part in assessment.parts
        for plan in part.passed_over
        for p in plan.partners
        if p.administration in side.administrations
    ]
    for plan in (plan for each in inputs for plan in each.plans if plan.governs(each.station)):
        breached = [rule for rule in plan.rules if (plan.id, rule.id) in rules]
        must_reply = any(rule.needs_reply for rule in breached)
        terms.append(
            Partner(
                administration=side.administrations[0],
                reply_weeks=plan.reply_weeks,
                reply_days=plan.reply_days,
                information_weeks=plan.information_weeks,
                silence_is_consent=plan.silence_is_consent and not must_reply,
            )
        )
    timed = [each for each in terms if each.reply_time]
    if not timed:
        return None
    return min(timed, key=lambda each: each.reply_time).model_copy(
        update={
            "information_weeks": min(each.information_weeks or 0 for each in timed) or None,
            "silence_is_consent": any(each.silence_is_consent for each in timed),
            "time_limit": None,
        }
    )


def signed_answers(case: Case) -> list[Answer]:
    """Those that count. An agreement to another station than is now proposed does not, and nor
    does an objection that it had replaced."""
    signed = [each for each in case.round_of_answers if each.signed]
    outdated = (a for a in signed if a.answer == "agreed" and a.revision < len(case.revisions))
    void_until = max((each.time for each in outdated), default="")
    return [a for a in signed if a.time > void_until or a.answer == "information-requested"]


def our_answer_to(case: Case, today: datetime.date) -> OurAnswer:
    """Where we stand on that day. An objection or a cap that came too late is a missed deadline."""
    published, terms, side = case.publications[-1].date, case.latest.our_terms, case.latest.our_side
    answers, due = signed_answers(case), _due(case)
    is_consent = bool(terms and terms.silence_is_consent)
    said = [each for each in answers if each.answer != "information-requested"]
    today = today if case.state == "open" else min(today, case.decisions[-1].day)
    status: Any
    most_kw = said[-1].max_power_kw if said else None
    if said:
        in_time = [each for each in said if not (is_consent and due) or _day(each) <= due]
        granted_kw = _granted_kw(in_time[-1]) if in_time else math.inf
        status = said[-1].answer
        if _granted_kw(said[-1]) < granted_kw:
            status, most_kw = "missed", in_time[-1].max_power_kw if in_time else None
    elif side and not side.needs_answer and not answers:
        status = "not-needed"
    elif due and today > due:
        status = "missed"
    else:
        status = "information-requested" if answers else "to-answer"
    return OurAnswer(
        status=status,
        published=published,
        due=due,
        days_left=(due - today).days if due and not said and case.state == "open" else None,
        silence_is_consent=is_consent,
        answered=answers[-1].date if answers else None,
        max_power_kw=most_kw,
    )


def _granted_kw(answer: Answer) -> float:
    return (answer.max_power_kw or math.inf) if answer.answer == "agreed" else 0


def has_agreed_by_silence(case: Case, today: datetime.date) -> bool:
    """Whether we have, by the shortest time and by that of each plan that needs our agreement."""
    gist = case.latest
    us = gist.our_side.administrations if gist.our_side else ()
    for terms in (gist.our_terms, *(each for each in gist.partners if each.administration in us)):
        last = gist.model_copy(update={"our_terms": terms})
        timed = case.model_copy(update={"assessments": (*case.assessments[:-1], last)})
        ours = our_answer_to(timed, today)
        if ours.status != "missed" or not ours.silence_is_consent or _has_open_question(timed):
            return False
    return True


def _has_open_question(case: Case) -> bool:
    """Whether we asked for information in time, under a plan that gives no more time for that.

    Such a request may count as our comment, or not (Rio 1981, 4.2.16).
    """
    terms, due = case.latest.our_terms, _due(case)
    asked = (a for a in signed_answers(case) if a.answer == "information-requested")
    return bool(
        terms and due and not terms.information_weeks and any(_day(a) <= due for a in asked)
    )


def _due(case: Case) -> datetime.date | None:
    """Only a request for information that was made in time gains more."""
    terms = case.latest.our_terms
    if terms is None:
        return None
    due = case.publications[-1].date + terms.reply_time
    if any(a.answer == "information-requested" and _day(a) <= due for a in signed_answers(case)):
        due += datetime.timedelta(weeks=terms.information_weeks or 0)
    return due


def _day(answer: Answer) -> datetime.date:
    return answer.date or answer.day


def incoming_keys(case: Case, today: datetime.date) -> dict[str, Any]:
    """What the view of an incoming case has in place of its partners' standing."""
    ours, is_open = our_answer_to(case, today), case.state == "open"
    tasks = {
        "to-answer": "our answer",
        "information-requested": "our answer",
        "missed": "our overdue answer",
    }
    task = "the neighbour's final notice"
    if ours.days_left is not None or ours.status != "missed":
        task = tasks.get(ours.status, task)
    is_running = ours.days_left is not None and (ours.days_left >= 0 or ours.status == "missed")
    return {
        "coordination": (),
        "our_answer": ours,
        "caution": _missed(case, ours)
        if ours.status == "missed" and case.state != "withdrawn"
        else None,
        "next": ("an approver's signature" if case.draft else task) if is_open else None,
        "due": ours.due if is_running else None,
        "expiry": None,
    }


def _missed(case: Case, ours: OurAnswer) -> Note:
    said = [each for each in signed_answers(case) if each.answer != "information-requested"]
    late = f", and our last was given only on {ours.answered}" if said else ""
    if not ours.silence_is_consent:
        then = "Our silence is no consent, so the neighbour is still waiting."
    elif ours.max_power_kw:
        then = f"We count as having agreed up to {kw(ours.max_power_kw)}."
    elif _has_open_question(case):
        then = "Unless our request for information counts as a comment, we have agreed."
    else:
        then = "We count as having agreed."
    return Note("deadline-missed", f"Our answer in {case} was due on {ours.due}{late}. {then}")


def as_the_proposer_has_it(case: Case) -> Case:
    """An incoming case with its publication and our answers as exchanges with us.

    So the record and the agreed terms take our word as they take a partner's.
    """
    side, publication = case.latest.our_side, case.publications[-1]
    if side is None:
        return case
    said: list[dict[str, Any]] = [{**dict(publication), "reply": "asked", "max_power_kw": None}]
    said += [
        {key: value for key, value in each if key in Exchange.model_fields} | {"reply": each.answer}
        for each in signed_answers(case)
    ]
    exchanges = (
        Exchange(**keys, administration=us) for us in side.administrations for keys in said
    )
    return case.model_copy(update={"exchanges": tuple(exchanges)})
