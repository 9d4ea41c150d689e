"""Picks the proposals of a screening that get a case, and finds the cases that they have."""

import datetime
import re
from collections.abc import Sequence

from compliance.errors import InputError
from compliance.model.cases import PENDING, Assessed, Case
from compliance.model.screening.result import Choice, Screened, Screening
from compliance.model.stations.station import Station
from compliance.model.wording import some
from compliance.notes import Mend
from compliance.studies.screening.screen import NO_OFFICE

_SPAN = re.compile(r"(\d{1,7})(?:-(\d{1,7}))?", re.ASCII)


def choice_of(text: str, *, place: str) -> Choice:
    """The word "affected", or the rows of a text such as "2,5-7"."""
    if text.strip() == "affected":
        return "affected"
    rows: set[int] = set()
    for part in text.split(","):
        match = _SPAN.fullmatch(part.strip())
        span = range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)
        if not 0 < len(span) <= 100_000:
            raise InputError(f'{place}: write "affected", or the numbers of rows, as in 2,5-7.')
        rows.update(span)
    return frozenset(rows)


def chosen(screening: Screening, choice: Choice) -> list[Screened]:
    """The proposals of those rows in the list's order. Refuses a row that cannot have a case."""
    in_order = sorted(screening.proposals, key=lambda each: each.row)
    if not screening.office and (choice == "affected" or screening.published):
        raise InputError(NO_OFFICE.text, Mend("set-office"))
    if choice == "affected":
        # A row is published as a whole, so its harmless periods come along.
        choice = frozenset(each.row for each in in_order if each.needs_answer)
        found = [each for each in in_order if each.row in choice and not each.problem]
    else:
        found = [each for each in in_order if each.row in choice]
    if missing := sorted(choice - {each.row for each in found}):
        rows = some(map(str, missing), 8)
        raise InputError(f"The list has no proposal in row {rows}. No case was opened.")
    for each in found:
        if each.problem:
            raise InputError(
                f"Row {each.row} was not judged, so no case was opened. {each.problem.text}"
            )
        if each.is_incoming and not screening.published:
            raise InputError(
                f"Row {each.row} is a neighbour's proposal, whose case needs the date of its "
                "publication. No case was opened.",
                Mend("name-publication"),
            )
    return found


def case_of(each: Screened, cases: Sequence[Case], published: datetime.date | None) -> int | None:
    """The latest of the cases that holds the proposal, as it was published on that day."""
    holding = (
        case.id
        for case in reversed(cases)
        if not each.problem
        and case.is_incoming == each.is_incoming
        and _is_of_that_publication(case, published)
        and any(_is_the_same(gist.after, each.after) for gist in _proposed(case))
    )
    return next(holding, None)


def _is_the_same(one: Station | None, other: Station | None) -> bool:
    """Whatever their names and licences, which the office may have corrected since."""
    return bool(one and other and one.radiates_as(other))


def _proposed(case: Case) -> list[Assessed]:
    """The assessments of its present proposal and, if it is a neighbour's, of the earlier ones."""
    present = len(case.revisions)
    gists = (gist for gist in case.assessments if case.is_incoming or gist.revision == present)
    return [part for gist in gists for part in gist.by_period]


def _is_of_that_publication(case: Case, published: datetime.date | None) -> bool:
    """Our own cases have no publication. One that was closed before that day does not count."""
    if published is None:
        return True
    if case.is_incoming:
        return any(each.date == published for each in case.publications)
    return case.state in (*PENDING, "applied") or case.decisions[-1].day >= published
