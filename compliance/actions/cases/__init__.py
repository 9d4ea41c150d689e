"""Takes each step of a case in one transaction, and reads cases back."""

import datetime
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from sqlalchemy import Connection

from compliance.actions.cases.changes import make_change
from compliance.errors import InputError, RefusedError
from compliance.model.cases import PENDING, Act, Case, CaseView, Decision, Step
from compliance.model.check.assessment import Assessment, digest_of
from compliance.model.check.proposal import Proposal
from compliance.model.office import NO_OFFICE
from compliance.model.plan.rule import At
from compliance.model.stations.corrections import as_called_now
from compliance.model.stations.station import Station
from compliance.model.trail import Entry
from compliance.notes import Mend
from compliance.register import cases, tables
from compliance.register.database import Location, reading, writing
from compliance.register.history import Batch, entries, now
from compliance.register.maps import ever_had_a_map
from compliance.register.office import load_office
from compliance.register.snapshots import snapshot_of
from compliance.register.stations import load_renamings
from compliance.studies.cases import filing, incoming, steps
from compliance.studies.cases.direction import misdirection, require_direction
from compliance.studies.cases.our_answer import as_the_proposer_has_it, our_answer_to
from compliance.studies.cases.reassessment import with_changes_of_maps
from compliance.studies.cases.versions import check_seen, check_shown
from compliance.studies.cases.view import view
from compliance.studies.check.assess import assess

_STEPS: dict[Step, Callable[..., Case]] = {
    "recheck": steps.recheck,
    "coordinate": steps.coordinate,
    "answer": incoming.answer,
    "approve": steps.approve,
    "reject": steps.reject,
    "withdraw": steps.withdraw,
    "apply": steps.apply,
    "note": steps.note,
}
_INCOMING_STEPS: dict[Step, Callable[..., Case]] = {
    **_STEPS,
    "recheck": incoming.recheck,
    "approve": incoming.sign,
    "apply": incoming.make_final,
}
_ONLY_INCOMING = {
    "recheck": ("published",),
    "apply": ("max_power_kw", "max_night_power_kw", "reason"),
}


class File(NamedTuple):
    """A case with one of its assessments, and its entries in the trail."""

    case: CaseView
    assessment: Assessment
    history: list[Entry]


def open_case(
    proposal: Proposal,
    *,
    db: Location,
    person: str,
    at: At | None = None,
    file_reference: str | None = None,
    applicant: str | None = None,
    published: datetime.date | None = None,
    idempotency_key: str | None = None,
    shown: Sequence[Station] = (),
) -> CaseView:
    """With the date on which it was `published`, it is a neighbour's proposal.

    If the same person sends the same key again, that gives the first case and opens none.
    `shown` are the stations of the result that the person saw, which the case must be about.
    """
    key_hash = digest_of([person.casefold(), idempotency_key])
    request = [proposal.model_dump(mode="json", exclude_none=True), at, file_reference, applicant]
    request_hash = digest_of([*request, str(published)] if published else request)
    with writing(db) as connection:
        today, office = datetime.date.today(), load_office(connection)
        if idempotency_key and (earlier := cases.opened_under(connection, key_hash)):
            if earlier[0] != request_hash:
                raise InputError(
                    f"This key has opened case {earlier[1]}, with another request. Use a new key."
                )
            return view(cases.load_case(connection, earlier[1]), today, office)
        names = {"file_reference": file_reference, "applicant": applicant}
        case = open_within(connection, proposal, person=person, at=at, published=published, **names)
        check_shown(case, shown)
        if idempotency_key:
            cases.note_opening(connection, key_hash, request_hash, case.id)
    return view(case, today, office)


def open_within(
    connection: Connection,
    proposal: Proposal,
    *,
    person: str,
    at: At | None = None,
    file_reference: str | None = None,
    applicant: str | None = None,
    published: datetime.date | None = None,
) -> Case:
    """Opens a case in the caller's transaction."""
    context = step_context(connection, person, None, published=published)
    office = load_office(connection)
    if published and not office:
        raise InputError(NO_OFFICE.text, Mend("set-office"))
    number = cases.next_case_number(connection)
    case = steps.open_case(
        context, number, proposal, at=at, file_reference=file_reference, applicant=applicant
    )
    case = incoming.received(context, case, published) if published else case
    require_direction(case, office)
    batch = Batch(person=person, reason=f"{case}: {'receive' if published else 'open'}")
    cases.save_case(connection, None, case, context.made, batch)
    return case


def take_step(
    case_id: int,
    step: Step,
    *,
    db: Location,
    person: str,
    is_approver: bool = True,
    revision: int | None = None,
    version: int | None = None,
    **terms: Any,
) -> CaseView:
    """`terms` are those of the step's function. Raises `RefusedError`, and then changes nothing.

    `revision` and `version` are those of the case as the person saw it.
    """
    with writing(db) as connection:
        before, office = cases.load_case(connection, case_id), load_office(connection)
        check_seen(before, revision=revision, version=version)
        is_closing = step in ("withdraw", "note")
        if not is_closing and (caution := misdirection(before, office)):
            raise RefusedError(caution.text, Mend("receive-case"))
        for key in () if before.is_incoming else _ONLY_INCOMING.get(step, ()):
            if terms.pop(key, None) is not None:
                raise InputError(
                    f"{before} is our own. Only a neighbour's case takes a date of publication, or "
                    "a final power and reason."
                )
        context = replace(step_context(connection, person, before), is_approver=is_approver)
        case = (_INCOMING_STEPS if before.is_incoming else _STEPS)[step](context, before, **terms)
        if case is before:
            return view(case, context.today, office)
        if not is_closing:
            require_direction(case, office)
        why = terms.get("exception") or terms.get("reason")
        why = steps.RESTARTED if terms.get("restart") else why
        batch = Batch(person=person, reason=f"{case}: {step}" + (f". {why}" if why else ""))
        cases.save_case(connection, before, case, context.made, batch)
        if step == "apply":
            final = as_the_proposer_has_it(case) if case.is_incoming else case
            make_change(connection, final, batch, context.today)
            recheck_harmless_cases(connection, person)
    return view(case, context.today, office)


def recheck_harmless_cases(connection: Connection, person: str) -> None:
    """Checks again the incoming cases that need no answer, while there is time to give one.

    Only a result that now needs an answer is stored.
    """
    columns, today = tables.cases.c, datetime.date.today()
    for before in cases.load_cases(
        connection, columns.direction == "incoming", columns.state == "open"
    ):
        ours = our_answer_to(before, today)
        if ours.status != "not-needed" or (ours.due and ours.due < today):
            continue
        context = step_context(connection, person, before)
        try:
            case = incoming.recheck(context, before)
        except RefusedError:  # its station has gone, or has been added by another way
            continue
        if our_answer_to(case, today).status != "not-needed":
            batch = Batch(person=person, reason=f"{case}: recheck. It now needs our answer.")
            cases.save_case(connection, before, case, context.made, batch)


def step_context(
    connection: Connection, person: str, case: Case | None, published: datetime.date | None = None
) -> filing.StepContext:
    today = datetime.date.today()

    def assessed(proposal: Proposal, at: At | None) -> Assessment:
        snapshot = snapshot_of(connection, proposal)
        snapshot = snapshot.for_case(case.id) if case else snapshot
        if published:  # it does not wait its turn behind the cases that were opened since
            snapshot = replace(snapshot, time=published.isoformat())
        result = assess(snapshot, proposal, today=today, at=at)
        if case and ever_had_a_map(connection):
            return with_changes_of_maps(stored(len(case.assessments)), result)
        return result

    def stored(number: int) -> Assessment:
        assert case is not None
        result, made = cases.load_assessment(connection, case, number), case.assessments[number - 1]
        return as_called_now(result, made.time, load_renamings(connection), case.id)

    return filing.StepContext(
        act=Act(person=person, time=now()), today=today, assess=assessed, stored=stored
    )


def list_cases(db: Location, *, closed_too: bool = False) -> list[CaseView]:
    """Those that wait for our answer first, and then by their deadlines."""
    with reading(db) as connection:
        found = cases.load_cases(
            connection, *([] if closed_too else [tables.cases.c.state.in_(PENDING)])
        )
        office = load_office(connection)
    views = (view(case, datetime.date.today(), office) for case in found)
    return sorted(views, key=lambda case: case.urgency)


def case_file(case_id: int, *, db: Location, assessment: int | None = None) -> File:
    """By default with the latest assessment."""
    with reading(db) as connection:
        return file_of(connection, case_id, assessment)


def file_of(connection: Connection, case_id: int, assessment: int | None = None) -> File:
    columns = tables.history.c
    case = cases.load_case(connection, case_id)
    number = len(case.assessments) if assessment is None else assessment
    own = entries(connection, columns.subject == "case", columns.subject_id == str(case_id))
    return File(
        view(case, datetime.date.today(), load_office(connection)),
        cases.load_assessment(connection, case, number),
        list(own),
    )


def decisions(
    db: Location, first: datetime.date, last: datetime.date
) -> list[tuple[Case, Decision]]:
    """Those taken on these days, by UTC, or between them. Our signed answers are among them."""
    with reading(db) as connection:
        found = [
            (case, decision)
            for case in cases.load_cases(connection)
            for decision in (*case.decisions, *(a.as_decision for a in case.answers if a.signed))
        ]
    return sorted(
        (pair for pair in found if first <= pair[1].day <= last), key=lambda pair: pair[1].time
    )
