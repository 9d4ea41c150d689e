"""The values that fill a template's placeholders. Each is text, a flag, or a list of rows."""

from collections.abc import Iterable
from typing import Any

from compliance.model.check.finding import FieldFinding
from compliance.model.letters.letter import Letter
from compliance.model.office import LetterKind
from compliance.model.plan.plan import Plan
from compliance.reports.letters.effects import affected_rows
from compliance.reports.letters.language import Wording, wording_of
from compliance.reports.letters.station import NOTHING, characteristics

_CLAUSES: dict[LetterKind, str] = {
    "request": "request",
    "reminder": "request",
    "agreed": "agreement",
    "objected": "objection",
    "information-requested": "information",
}
"""The key of a plan's citation that each kind of letter rests on."""


def values_of(letter: Letter) -> dict[str, Any]:
    say, station = wording_of(letter.language), letter.station
    sender, recipient = letter.sender, letter.recipient
    findings = [finding for operation in letter.operations for finding in operation.findings]
    cited = ((plan, getattr(plan.letters, _CLAUSES[letter.kind], None)) for plan in letter.plans)
    sources = ((plan, f.source) for plan in letter.plans for f in findings if f.plan == plan.id)
    return {
        "sender": sender.name or say.words["administration"],
        "sender_address": _address(sender.address, say.country(sender.administration)),
        "recipient": recipient.name or say.words["administration"],
        "recipient_address": _address(recipient.address, say.country(recipient.administration)),
        "recipient_email": recipient.email or "",
        "date": say.date(letter.date),
        "our_reference": letter.our_reference,
        "their_reference": letter.their_reference or NOTHING,
        "treaty": "\n".join(_title(plan, say) for plan in letter.plans),
        "clause": _clauses(cited, letter, say),
        "station": f"{station.name} ({say.country(station.administration)}), "
        f"{say.frequency(station.frequency_khz)}",
        "operations": [
            {
                "title": _heading(letter, each.station.period, say),
                "rows": characteristics(each, say),
            }
            for each in letter.operations
        ],
        "affected": affected_rows(letter.operations, say),
        "unaffected": letter.is_unaffected,
        "criteria": _clauses(sources, letter, say),
        "has_margins": any(isinstance(finding, FieldFinding) for finding in findings),
        "provisional": any(finding.provisional for finding in findings),
        "max_power": _max_power(letter, say),
        "reason": letter.reason or "",
        "enclosures": letter.has_enclosures,
        **_deadline(letter, say),
    }


def _address(lines: tuple[str, ...], country: str) -> str:
    """It ends with the country, unless the last line names it already."""
    named = lines and lines[-1].casefold().rpartition(",")[2].strip() == country.casefold()
    return "\n".join(lines if named else (*lines, country))


def _title(plan: Plan, say: Wording) -> str:
    return getattr(plan.letters and plan.letters.titles, say.language, None) or plan.title


def _heading(letter: Letter, period: str, say: Wording) -> str:
    return say.words[f"by_{period}" if len(letter.operations) > 1 else "characteristics"]


def _clauses(cited: Iterable[tuple[Plan, str | None]], letter: Letter, say: Wording) -> str:
    """Each once, and with its treaty if the letter names several."""
    several = len(letter.plans) > 1
    clauses = (
        say.clause(clause) + f" [{_title(plan, say)}]" * several for plan, clause in cited if clause
    )
    return "; ".join(dict.fromkeys(clauses))


def _max_power(letter: Letter, say: Wording) -> str:
    several = len(letter.operations) > 1
    return ", ".join(
        say.power(each.max_power_kw) + f" {say.words[each.station.period]}" * several
        for each in letter.operations
        if each.max_power_kw
    )


def _deadline(letter: Letter, say: Wording) -> dict[str, Any]:
    deadline = letter.deadline
    plan, weeks, days = deadline.plan, deadline.weeks, deadline.days
    clause = _clauses([(plan, plan.letters.deadline)], letter, say) if plan and plan.letters else ""
    reply_time = say.duration(weeks, "week") if weeks else days and say.duration(days, "day")
    return {
        "start": say.date(deadline.start),
        "due": say.date(deadline.due) if deadline.due else "",
        "late": deadline.due is not None and letter.date > deadline.due,
        "reply_time": reply_time or "",
        "added_time": say.duration(deadline.added_weeks, "week") if deadline.added_weeks else "",
        "from_publication": bool(plan and plan.letters and plan.letters.from_publication),
        "silence_is_consent": deadline.silence_is_consent,
        "deadline_clause": f" ({clause})" if clause else "",
    }
