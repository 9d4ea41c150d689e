"""Writes a case's letters, and asks all its partners in one step."""

import datetime
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import cache, partial
from typing import NamedTuple

from sqlalchemy import Connection

from compliance.actions.cases import step_context
from compliance.actions.letters.templates import sending_office, template_of
from compliance.errors import RefusedError
from compliance.model.cases import Case, CaseView
from compliance.model.letters.letter import Letter
from compliance.model.office import Language, LetterKind
from compliance.notes import Mend
from compliance.register import cases
from compliance.register.database import Location, reading, writing
from compliance.register.history import Batch
from compliance.reports.letters.document import letter_file
from compliance.reports.letters.package import Request, package_file
from compliance.studies.cases import steps
from compliance.studies.cases.versions import check_seen
from compliance.studies.cases.view import view
from compliance.studies.letters.letter import letter_of
from compliance.studies.letters.requests import assessment_shown, require_partners

_ALONE = nullcontext()


class Package(NamedTuple):
    case: CaseView
    letters: list[Letter]
    content: bytes
    asked: Sequence[str] = ()
    """The partners that this step has recorded as asked."""


def write_letter(
    case_id: int,
    symbol: str,
    *,
    db: Location,
    kind: LetterKind | None = None,
    language: Language | None = None,
    their_reference: str | None = None,
) -> tuple[Letter, bytes]:
    """The letter and its Word file. It records nothing."""
    today = datetime.date.today()
    with reading(db) as connection:
        office, case = sending_office(connection), cases.load_case(connection, case_id)
        letter = letter_of(
            view(case, today, office),
            symbol,
            stored=partial(cases.load_assessment, connection, case),
            office=office,
            today=today,
            kind=kind,
            language=language,
            their_reference=their_reference,
        )
        template = template_of(connection, office, letter.kind, letter.language)
    return letter, letter_file(letter, template)


def fetch_package(
    case_id: int, *, db: Location, drawing: AbstractContextManager[object] = _ALONE
) -> Package:
    """For all partners that have been asked, as on the day of asking. It records nothing."""
    with reading(db) as connection:
        case = _with_partners(connection, cases.load_case(connection, case_id))
        asked = [each.administration for each in case.coordination if each.needed and each.asked]
        if not asked:
            raise RefusedError(
                f"No partner has been asked in {case} yet.", Mend("ask-partners", str(case_id))
            )
        requests = _requests(connection, case, asked)
    with drawing:
        return Package(case, [each.letter for each in requests], package_file(case, requests))


def ask_partners(
    case_id: int,
    *,
    db: Location,
    person: str,
    deliver: Callable[[bytes], None] = lambda _: None,
    drawing: AbstractContextManager[object] = _ALONE,
    date: datetime.date | None = None,
    reason: str | None = None,
    revision: int | None = None,
    version: int | None = None,
) -> Package:
    """Records "asked" for all that are still to ask; if none is, gives the earlier requests.

    Nothing is recorded unless `deliver` takes the archive. That is made first, so that the
    register is not held while the workbooks are computed. `drawing` is held meanwhile, where
    threads must take turns at their pictures.
    """
    with reading(db) as connection:
        before = cases.load_case(connection, case_id)
        check_seen(before, revision=revision, version=version)
        seen = _with_partners(connection, before)
        to_ask = [each.administration for each in seen.coordination if each.status == "to-ask"]
        with_requests = partial(_asked, person, to_ask, date or datetime.date.today(), reason)
        case = _with_partners(connection, with_requests(connection, before))
        requests = _requests(connection, case, to_ask)
    if not to_ask:
        package = fetch_package(case_id, db=db, drawing=drawing)
        deliver(package.content)
        return package
    with drawing:
        content = package_file(case, requests)
    with writing(db) as connection:
        before = cases.load_case(connection, case_id)
        check_seen(before, revision=None, version=seen.version)
        after = with_requests(connection, before)
        why = f"{after}: ask {', '.join(to_ask)}" + (f". {reason}" if reason else "")
        cases.save_case(connection, before, after, {}, Batch(person=person, reason=why))
        case = _with_partners(connection, after)
        deliver(content)
    return Package(case, [each.letter for each in requests], content, to_ask)


def _with_partners(connection: Connection, case: Case) -> CaseView:
    shown = view(case, datetime.date.today(), sending_office(connection))
    require_partners(shown)
    return shown


def _asked(
    person: str,
    symbols: Sequence[str],
    date: datetime.date,
    reason: str | None,
    connection: Connection,
    case: Case,
) -> Case:
    context = step_context(connection, person, case)
    for symbol in symbols:
        case = steps.coordinate(
            context, case, administration=symbol, reply="asked", date=date, reason=reason
        )
    return case


def _requests(connection: Connection, case: CaseView, symbols: Sequence[str]) -> list[Request]:
    office, today = sending_office(connection), datetime.date.today()
    stored = cache(partial(cases.load_assessment, connection, case))
    letters = (
        letter_of(case, symbol, stored=stored, office=office, today=today, kind="request")
        for symbol in symbols
    )
    return [
        Request(
            letter.model_copy(update={"has_enclosures": True}),
            template_of(connection, office, letter.kind, letter.language),
            stored(assessment_shown(case, letter.recipient.administration)),
        )
        for letter in letters
    ]
