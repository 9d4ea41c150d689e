"""The request for a partner's agreement, and the reminder of it."""

import datetime
from collections.abc import Callable

from compliance.errors import RefusedError
from compliance.model.administrations import country
from compliance.model.cases import CaseView, Coordination, Partner
from compliance.model.check.assessment import Assessment
from compliance.model.letters.letter import Letter
from compliance.model.office import LetterKind, Office
from compliance.model.wording import listed
from compliance.notes import Mend
from compliance.studies.cases.coordination import exchanges_with
from compliance.studies.letters.contents import deadline_under, operations_of, plans_behind

_UNANSWERED = ("asked", "information-requested", "overdue")


def require_partners(case: CaseView) -> None:
    """Refuses a case in which nobody can truly be asked."""
    if case.is_incoming:
        raise RefusedError(f"{case} is a neighbour's proposal, so we ask nobody for agreement.")
    if case.caution:
        raise RefusedError(case.caution.text, *filter(None, [case.caution.mend]))
    if case.state in ("withdrawn", "rejected"):
        raise RefusedError(f"{case} is {case.state}, so there is nothing to agree to.")
    if case.has_expired and case.expiry and case.expiry.note:
        raise RefusedError(case.expiry.note.text, *filter(None, [case.expiry.note.mend]))
    if not case.latest.partners:
        raise RefusedError(f"{case} needs no administration's agreement, so nobody is asked.")


def kind_of_request(
    case: CaseView, symbol: str, today: datetime.date, wanted: LetterKind | None = None
) -> LetterKind:
    """The wanted kind, or else the one that is due. Refuses one that would not be true."""
    require_partners(case)
    standing, name = _standing(case, symbol), country(symbol)
    if wanted not in (None, "request", "reminder"):
        raise RefusedError(
            f"{case} is our own proposal, so its letters are the request and the reminder."
        )
    if wanted == "request":
        return wanted
    if standing.status == "to-ask":
        if wanted:
            raise RefusedError(
                f"{name} has not been asked yet, so there is nothing to remind it of.",
                Mend("ask-partners", str(case.id)),
            )
        return "request"
    if standing.status not in _UNANSWERED:
        said = {"agreed": "has agreed", "objected": "has objected"}
        raise RefusedError(
            f"{name} {said.get(standing.status, 'counts as having agreed, by its silence')}, so "
            "no letter is due.",
            Mend("copy-request"),
        )
    is_fresh = standing.status == "asked" and standing.asked == today
    return wanted or ("request" if is_fresh else "reminder")


def _standing(case: CaseView, symbol: str) -> Coordination:
    needed = {each.administration: each for each in case.coordination if each.needed}
    if symbol not in needed:
        raise RefusedError(
            f"{case} does not need the agreement of {country(symbol)}. It needs that of "
            f"{listed(f'{country(each)} ({each})' for each in needed)}."
        )
    return needed[symbol]


def assessment_shown(case: CaseView, symbol: str) -> int:
    """The number of the assessment on which the partner was asked, or would be asked now."""
    asked = [each.time for each in exchanges_with(case, symbol) if each.reply == "asked"]
    naming_it = {
        number: each.time
        for number, each in enumerate(case.assessments, start=1)
        if each.revision == case.revision
        and any(partner.administration == symbol for partner in each.partners)
    }
    known_then = [number for number, time in naming_it.items() if not asked or time <= asked[-1]]
    return max(known_then, default=min(naming_it))


def request_letter(
    case: CaseView,
    symbol: str,
    *,
    stored: Callable[[int], Assessment],
    office: Office,
    today: datetime.date,
    kind: LetterKind | None = None,
) -> Letter:
    """A request bears the day of asking, so a later copy reads as the first one did."""
    kind, standing = kind_of_request(case, symbol, today, kind), _standing(case, symbol)
    assessment = stored(assessment_shown(case, symbol))
    operations = operations_of(assessment, [symbol])
    if not any(operation.findings for operation in operations):
        raise RefusedError(
            f"{country(symbol)} must agree under a plan that the proposal of {case} leaves out, "
            "so the letter could not say how it is affected. Take the plan and the date out of "
            "the proposal, and recheck the case with it."
        )
    terms = next(each for each in case.latest.partners if each.administration == symbol)
    start = standing.asked or today
    due = _first_due(terms, start) if kind == "request" else standing.due
    plans = plans_behind(assessment, operations)

    return Letter(
        case=case.id,
        kind=kind,
        language=office.contact(symbol).language,
        is_draft=False,
        date=start if kind == "request" else today,
        sender=office,
        recipient=office.contact(symbol),
        our_reference=case.file_reference,
        their_reference=None,
        plans=plans,
        operations=operations,
        deadline=deadline_under(plans, terms, start=start, due=due),
    )


def _first_due(terms: Partner, asked: datetime.date) -> datetime.date | None:
    return asked + terms.reply_time if terms.reply_time else None
