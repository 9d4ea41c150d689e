"""Who has agreed to a case, and what is due when."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Sequence

from compliance.model.administrations import country
from compliance.model.cases import Case, Coordination, Exchange, Partner
from compliance.model.check.assessment import Assessment
from compliance.model.check.finding import ROUNDING_NOISE, Finding
from compliance.model.plan.plan import Plan
from compliance.model.time_limit import TimeLimit
from compliance.model.wording import kw
from compliance.studies.cases.expiry import has_lapsed, strictest
from compliance.studies.cases.periods import by_period

AGREED = ("agreed", "agreed-by-silence")


def partners_of(assessment: Assessment, plan_id: str | None = None) -> tuple[Partner, ...]:
    """The partners that must agree under that plan, or any in force, named by it or not."""
    found: list[Partner] = []
    for part in assessment.parts:
        applied = [plan for plan in part.inputs.plans if plan_id in (None, plan.id)]
        passed_over = (each for each in part.passed_over if plan_id in (None, each.plan))
        found += partners_under(applied, part.findings)
        found += (partner for plan in passed_over for partner in plan.partners)
    return _merged(found)


def partners_under(plans: Sequence[Plan], findings: Sequence[Finding]) -> tuple[Partner, ...]:
    """The partners that must agree according to these findings, with the terms of these plans."""
    return _merged(
        Partner(
            administration=finding.administration,
            reply_weeks=plan.reply_weeks,
            reply_days=plan.reply_days,
            information_weeks=plan.information_weeks,
            silence_is_consent=plan.silence_is_consent
            and not any(rule.needs_reply for rule in plan.rules if rule.id == finding.rule),
            time_limit=plan.time_limit,
        )
        for plan in plans
        for finding in findings
        if (finding.plan, finding.verdict) == (plan.id, "needs-coordination")
    )


def _merged(partners: Iterable[Partner]) -> tuple[Partner, ...]:
    """Each partner once, with its longest terms of reply and the shortest time limit.

    Silence counts only if every plan says so.
    """
    by_symbol = defaultdict(list)
    for partner in partners:
        by_symbol[partner.administration].append(partner)
    return tuple(
        Partner(
            administration=symbol,
            reply_weeks=max(each.reply_weeks or 0 for each in terms) or None,
            reply_days=max(each.reply_days or 0 for each in terms) or None,
            information_weeks=max(each.information_weeks or 0 for each in terms) or None,
            silence_is_consent=all(each.silence_is_consent for each in terms),
            time_limit=strictest(each.time_limit for each in terms),
        )
        for symbol, terms in sorted(by_symbol.items())
    )


def exchanges_with(case: Case, administration: str) -> list[Exchange]:
    """The requests to a partner and its replies, since the proposal was last changed."""
    revision = len(case.revisions)
    return [
        e for e in case.exchanges if (e.revision, e.administration) == (revision, administration)
    ]


def coordination_of(case: Case, today: datetime.date) -> tuple[Coordination, ...]:
    """Where each partner of the case stands on that day."""
    needed = {partner.administration: partner for partner in case.latest.partners}
    consulted = (e.administration for e in case.exchanges if e.revision == len(case.revisions))
    return tuple(
        _standing(symbol, needed.get(symbol), exchanges_with(case, symbol), today)
        for symbol in sorted({*needed, *consulted})
    )


def _standing(
    symbol: str, terms: Partner | None, exchanges: list[Exchange], today: datetime.date
) -> Coordination:
    last = exchanges[-1] if exchanges else None
    asked, due = next((e.date for e in reversed(exchanges) if e.reply == "asked"), None), None
    status: str = last.reply if last else "to-ask"
    if asked and terms and terms.reply_time and status in ("asked", "information-requested"):
        extra = (terms.information_weeks or 0) * (status == "information-requested")
        due = asked + terms.reply_time + datetime.timedelta(weeks=extra)
        if today > due:
            status = "agreed-by-silence" if terms.silence_is_consent else "overdue"
    return Coordination.model_validate(
        {
            "administration": symbol,
            "status": status,
            "needed": terms is not None,
            "asked": asked,
            "answered": last.date if last and last.reply != "asked" else None,
            "due": due,
            "max_power_kw": last.max_power_kw if last else None,
        }
    )


def missing_agreements(case: Case, today: datetime.date) -> list[str]:
    """A sentence for each partner that has not agreed to the latest assessment's power."""
    missing = []
    for partner in coordination_of(case, today):
        name, most_kw = country(partner.administration), partner.max_power_kw
        if partner.needed and partner.status not in AGREED:
            said = {"to-ask": "has not been asked", "objected": "has objected"}.get(
                partner.status, "has not answered"
            )
            missing.append(f"{name} {said}{f' (due {partner.due})' if partner.due else ''}.")
        elif most_kw:
            missing += [
                f"{name} has agreed only up to {kw(most_kw)}"
                + (f", and is affected by {part.station.period}." if case.latest.parts else ".")
                for part in by_period(case)
                if exceeds(part, most_kw)
                and any(p.administration == partner.administration for p in part.latest.partners)
            ]
    return missing


def exceeds(case: Case, cap_kw: float) -> bool:
    return case.station.power_kw > cap_kw * (1 + ROUNDING_NOISE)


def agreed_by(case: Case, today: datetime.date, limit: TimeLimit | None = None) -> tuple[str, ...]:
    """The administrations whose agreement covers the station of the latest assessment that day.

    None does once the case's time limit has passed, or the further `limit`.
    """
    coordination = coordination_of(case, today)
    if has_lapsed(case, coordination, today, limit):
        return ()
    return tuple(
        partner.administration
        for partner in coordination
        if partner.status in AGREED
        and not (partner.max_power_kw and exceeds(case, partner.max_power_kw))
    )


def agreed_under(
    partners: Sequence[Partner], case: Case, today: datetime.date, limit: TimeLimit | None = None
) -> tuple[str, ...]:
    """Those of `agreed_by` that count for one plan, under which `partners` must agree.

    Silence counts only by that plan's own time and rule. What a partner granted because another
    plan asked for it does not count at all.
    """
    own = {partner.administration: partner for partner in partners}
    needed = {partner.administration for partner in case.latest.partners}
    return tuple(
        symbol
        for symbol in agreed_by(case, today, limit)
        if (symbol in own or symbol not in needed)
        and _standing(symbol, own.get(symbol), exchanges_with(case, symbol), today).status in AGREED
    )
