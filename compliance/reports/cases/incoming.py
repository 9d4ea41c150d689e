"""An incoming case in sentences and rows, for every face."""

from compliance.model.administrations import country
from compliance.model.cases import Answer, CaseView, OurAnswer
from compliance.model.wording import counted, kw

_SAID = {
    "agreed": "agreed",
    "objected": "objected",
    "information-requested": "asked for information",
}


def incoming_sentences(case: CaseView, ours: OurAnswer) -> list[str]:
    """Whose proposal it is, what we have said, and how long we have."""
    proposer = country(case.station.administration)
    said = [f"It is a proposal of {proposer}, published on {ours.published}."]
    if case.state == "applied":
        final = case.decisions[-1]
        said.append(f"{final.person} put it on record on {final.day}{_because(final.reason)}")
    said += [
        f"We {_words(each)} on {each.date}, signed by {each.person}{_because(each.reason)}"
        for each in case.round_of_answers
        if each.signed
    ]
    if (draft := case.draft) and case.state == "open":
        said.append(
            f'{draft.person} has drafted the answer "{_words(draft)}". It counts for nothing until '
            f"an approver signs it{_because(draft.reason)}"
        )
    return [*said, *filter(None, [_deadline(case, ours)])]


def _words(answer: Answer) -> str:
    cap = f" up to {kw(answer.max_power_kw)}" if answer.max_power_kw else ""
    return _SAID[answer.answer] + cap


def _because(reason: str | None) -> str:
    return f". Reason: {reason}" if reason else "."


def _deadline(case: CaseView, ours: OurAnswer) -> str | None:
    if case.state != "open" or ours.status in ("agreed", "objected", "missed"):
        return None
    if ours.due is None or ours.days_left is None:
        return "No plan in the register gives a time to answer. Take it from the publication."
    if ours.status == "not-needed":
        are = "are" if ours.days_left >= 0 else "were"
        return f"We need not answer. Comments {are} due by {ours.due}."
    consent = " After that, our silence is consent." if ours.silence_is_consent else ""
    return f"We must answer by {ours.due} ({time_left(ours)}).{consent}"


def time_left(ours: OurAnswer) -> str:
    days = ours.days_left
    if days is None:
        return ""
    if days < 0:
        return f"{counted(-days, 'day')} ago"
    return f"in {counted(days, 'day')}" if days else "today"


def answer_rows(case: CaseView) -> list[list[object]]:
    """Every answer and draft: its revision, who gave it, what it says, its date, cap and reason."""
    return [
        [
            a.revision,
            a.person,
            a.answer + ("" if a.signed else " (draft)"),
            a.date,
            a.max_power_kw,
            a.reason,
        ]
        for a in case.answers
    ]
