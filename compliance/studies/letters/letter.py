"""The letter that a case calls for, whichever way it runs."""

import datetime
from collections.abc import Callable
from contextlib import suppress

from compliance.errors import RefusedError
from compliance.model.cases import CaseView
from compliance.model.check.assessment import Assessment
from compliance.model.letters.letter import Letter
from compliance.model.office import LETTER_KINDS, Language, LetterKind, Office
from compliance.studies.letters.answers import answer_letter, answer_to_send
from compliance.studies.letters.requests import kind_of_request, request_letter


def letter_of(
    case: CaseView,
    symbol: str,
    *,
    stored: Callable[[int], Assessment],
    office: Office,
    today: datetime.date,
    kind: LetterKind | None = None,
    language: Language | None = None,
    their_reference: str | None = None,
) -> Letter:
    """Raises `RefusedError` for a letter that would say something untrue."""
    compose = answer_letter if case.is_incoming else request_letter
    letter = compose(case, symbol, stored=stored, office=office, today=today, kind=kind)
    return letter.model_copy(
        update={
            "language": language or letter.language,
            "their_reference": their_reference or letter.their_reference,
        }
    )


def possible_letters(case: CaseView, today: datetime.date) -> dict[str, list[LetterKind]]:
    """By recipient, the kinds that can be written today."""
    partners = [each.administration for each in case.coordination]
    found: dict[str, list[LetterKind]] = {}
    for symbol in [case.station.administration] if case.is_incoming else partners:
        for kind in LETTER_KINDS:
            with suppress(RefusedError):
                if case.is_incoming:
                    answer_to_send(case, symbol, kind)
                else:
                    kind_of_request(case, symbol, today, kind)
                found.setdefault(symbol, []).append(kind)
    return found
