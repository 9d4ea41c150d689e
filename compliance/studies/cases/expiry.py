"""The last day on which a published proposal can become final (under GE75, Article 4, 3.2.12)."""

import calendar
import datetime
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Literal

from compliance.model.cases import Case, Coordination, Exchange
from compliance.model.time_limit import Expiry, TimeLimit
from compliance.model.wording import counted
from compliance.notes import Mend, Note


def months_later(day: datetime.date, months: int) -> datetime.date:
    """The same day of that calendar month, or the month's last day if it is shorter."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return datetime.date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def strictest(limits: Iterable[TimeLimit | None]) -> TimeLimit | None:
    """The shortest limit, and of equal ones that which reminds first."""
    return min(
        filter(None, limits),
        key=lambda limit: (limit.months, -(limit.reminder_months or 0)),
        default=None,
    )


def expiry_of(
    case: Case, coordination: Sequence[Coordination], today: datetime.date
) -> Expiry | None:
    """The case's time limit on that day, given where its partners stand.

    It has none if nobody must agree under a plan with a limit, if nobody has been asked yet, or
    if it was rejected or withdrawn.
    """
    limit = strictest(partner.time_limit for partner in case.latest.partners)
    published = min(_dates_of_asking(case, coordination), default=None)
    if not (limit and published) or case.state in ("rejected", "withdrawn"):
        return None
    last_day = months_later(published, limit.months)
    warns_from = months_later(last_day, -limit.reminder_months) if limit.reminder_months else None
    reckoning = f"{counted(limit.months, 'month')} after its publication on {published}"
    status: Literal["running", "ending", "expired", "met"] = "running"
    note = None
    if case.state == "applied":
        status = "met"
    elif today > last_day:
        status = "expired"
        note = Note(
            "time-limit-expired",
            f"{case} had to be final by {last_day}, {reckoning}. The procedure must be started "
            "anew, and every partner asked again.",
            mend=Mend("restart-case", str(case.id)),
        )
    elif warns_from and today >= warns_from:
        status = "ending"
        note = Note(
            "time-limit-ending",
            f"{case} must be approved and applied by {last_day}, {reckoning}. After that day the "
            "procedure must be started anew.",
        )
    return Expiry(
        published=published,
        last_day=last_day,
        warns_from=warns_from,
        status=status,
        source=limit.source,
        note=note,
    )


def has_lapsed(
    case: Case, coordination: Sequence[Coordination], today: datetime.date, limit: TimeLimit | None
) -> bool:
    """Whether the answers are too old to count, even if nobody must agree to the case any more.

    `limit` holds besides those of the partners that any check of the case has named.
    """
    named = (partner.time_limit for each in case.assessments for partner in each.partners)
    limit = strictest([limit, *named])
    published = min(_dates_of_asking(case, coordination), default=None)
    return bool(limit and published and today > months_later(published, limit.months))


def _dates_of_asking(case: Case, coordination: Sequence[Coordination]) -> Iterator[datetime.date]:
    """Those of the present revision that count.

    A date that was corrected goes on counting while an agreement stands that is older than the
    correction. So a slip can be mended, but no old agreement gains time by it.
    """
    exchanges = [each for each in case.exchanges if each.revision == len(case.revisions)]
    for partner in coordination:
        requests = [
            each
            for each in exchanges
            if (each.administration, each.reply) == (partner.administration, "asked")
        ]
        yield from (request.date for request in requests[-1:])
        for request, correction in pairwise(requests):
            if any(_agreed_before(case, exchanges, each, correction) for each in coordination):
                yield request.date


def _agreed_before(
    case: Case, exchanges: Sequence[Exchange], partner: Coordination, correction: Exchange
) -> bool:
    """Whether the partner's agreement stands, and was given before the correction was recorded."""
    if partner.status == "agreed-by-silence":
        return partner.due is not None and partner.due < correction.day
    if partner.status != "agreed":
        return False
    symbol = partner.administration
    # An agreement in words does not make an earlier one by silence any younger.
    silent_before = any(
        partner.asked + terms.reply_time < correction.day
        for terms in case.latest.partners
        if terms.administration == symbol
        and terms.silence_is_consent
        and terms.reply_time
        and partner.asked
    )
    return silent_before or any(
        each.time < correction.time or each.date < correction.day
        for each in exchanges
        if (each.administration, each.reply) == (symbol, "agreed")
    )
