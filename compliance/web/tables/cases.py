"""The columns and filters of the list of cases."""

from collections.abc import Iterable

from compliance.actions.stations import Filter
from compliance.model.cases import CaseView
from compliance.model.check.finding import SEVERITY
from compliance.model.span import within
from compliance.reports.check import our_side
from compliance.web import forms
from compliance.web.tables import spans
from compliance.web.tables.view import Column


def _state(case: CaseView) -> str:
    return "incoming" if case.is_incoming and case.state == "open" else case.state


def _verdict(case: CaseView) -> str:
    if case.latest.our_side:
        return f"us: {our_side.effect(case.latest.our_side)}"
    if case.needs_recheck:
        return f"{case.latest.verdict}, to check again"
    return case.latest.verdict + ", with doubts" * case.latest.is_doubtful


COLUMNS: dict[str, Column[CaseView]] = {
    "number": Column("Number", lambda c: c.id),
    "case": Column("Case", lambda c: c.file_reference),
    "station": Column("Station", lambda c: c.station.name),
    "administration": Column("Country", lambda c: c.station.administration),
    "frequency": Column("Frequency (kHz)", lambda c: c.station.frequency_khz),
    "state": Column("State", _state),
    "verdict": Column(
        "Verdict",
        _verdict,
        lambda c: (not c.latest.our_side, SEVERITY.index(c.latest.verdict), _verdict(c)),
    ),
    "author": Column("Author", lambda c: c.revisions[0].person),
    "next": Column("Next", lambda c: c.next),
    "due": Column("Due", lambda c: c.due),
    "last_day": Column("Last day", lambda c: c.expiry and c.expiry.last_day),
}


def fitting(cases: Iterable[CaseView], form: forms.Typed) -> list[CaseView]:
    """Each word of the search must stand somewhere in the case."""
    words = [Filter(name=word) for word in form.values.get("text", "").split()]
    symbol = form.read("administration", forms.administration)
    frequencies = form.read("frequency", spans.frequencies)
    state, verdict = form.read("state", str), form.read("verdict", str)
    return [
        case
        for case in cases
        if all(word.names(*_texts(case)) for word in words)
        and symbol in (None, case.station.administration, *_partners(case))
        and within(frequencies, case.station.frequency_khz)
        and state in (None, case.state, _state(case))
        and verdict in (None, case.latest.verdict)
    ]


def _partners(case: CaseView) -> list[str]:
    return [partner.administration for partner in case.coordination]


def _texts(case: CaseView) -> list[str | None]:
    return [
        case.file_reference,
        case.applicant,
        case.station.name,
        case.station.licence,
        *(text for each in case.revisions for text in (each.person, each.proposal.title)),
        *(note.text for note in case.notes),
    ]
