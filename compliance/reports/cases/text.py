"""Cases as text, and the rows that their tables share with the workbook."""

from collections.abc import Iterable, Sequence
from typing import Any

from compliance.model.administrations import country
from compliance.model.cases import Case, CaseView, Decision
from compliance.model.check.assessment import Assessment
from compliance.model.check.doubt import Doubt
from compliance.model.check.proposal import PERIODS
from compliance.model.wording import kw, listed, site
from compliance.notes import Note
from compliance.reports.cases.attachments import attachment_lines
from compliance.reports.cases.incoming import incoming_sentences
from compliance.reports.check import our_side
from compliance.reports.table import table
from compliance.reports.terminal import note_lines, paragraphs
from compliance.studies.cases.reassessment import to_check_again


def moment(time: str) -> str:
    return f"{time[:10]} {time[11:16]}"


def as_shown(case: Case, assessment: Assessment) -> Assessment:
    """The assessment as its case shows it: once that is decided, it tells nobody to ask."""
    return assessment.model_copy(update={"is_decided": case.state != "open"})


def outcome(case: CaseView) -> str:
    """The sentence that leads every report of a case: its state, and the power decided on."""
    powers = [
        kw(part.after.power_kw) + (f" by {part.after.period}" if case.latest.parts else "")
        for part in case.latest.by_period
        if part.after
    ]
    what = f"at {listed(powers)}" if powers else "as a removal"
    if case.approval:
        return f"{case} is approved {what}{', and applied' * (case.state == 'applied')}."
    if case.state == "applied":
        return f"{case} is final {what}."
    return f"{case} is {case.state}."


def case_sentences(case: CaseView) -> list[str]:
    said = [outcome(case) + (f" Applicant: {case.applicant}" if case.applicant else "")]
    if case.needs_recheck:
        said.append("It must be checked again before you rely on its verdict.")
    if case.our_answer:
        said += incoming_sentences(case, case.our_answer)
    if approval := case.approval:
        said.append(f"Approved by {approval.person} on {approval.day}{_caps(case, approval)}.")
        if approval.exception:
            verdict = case.assessments[approval.assessment - 1].verdict
            said.append(f"Approved as an EXCEPTION, though {verdict}: {approval.exception}")
        if doubts := approval.doubts:
            said.append(_doubts_at_approval(doubts))
    elif case.state != "applied" and case.decisions and (last := case.decisions[-1]).reason:
        what = (
            "The approval lapsed"
            if last.outcome == "lapsed"
            else f"{last.outcome.capitalize()} by {last.person}"
        )
        said.append(f"{what} on {last.day}: {last.reason}")
    if expiry := case.expiry:
        said.append(
            f"Published on {expiry.published}. The last day to make it final "
            f"{'was' if expiry.status in ('expired', 'met') else 'is'} {expiry.last_day} "
            f"({expiry.source})."
        )
    return said


def _caps(case: Case, approval: Decision) -> str:
    caps_kw = {
        " by day" if case.latest.parts else "": approval.max_power_kw,
        " by night": approval.max_night_power_kw,
    }
    caps = [f"{kw(cap_kw)} at most{when}" for when, cap_kw in caps_kw.items() if cap_kw]
    return f", at {listed(caps)}" if caps else ""


def _doubts_at_approval(doubts: Sequence[Doubt]) -> str:
    safe: dict[str, float] = {}
    for doubt in doubts:
        safe.setdefault(f" by {doubt.period}" if doubt.period else "", doubt.max_power_kw or 0)
    return (
        f"Doubts that stood at approval: {listed(dict.fromkeys(d.code for d in doubts))}. "
        f"The safe power was {listed(kw(safe[when]) + when for when in sorted(safe))}."
    )


def case_warnings(cases: Iterable[CaseView]) -> list[Note]:
    """Each case's caution, and the time limits that are near or have passed."""
    found = (note for c in cases for note in (c.caution, c.expiry.note if c.expiry else None))
    return [note for note in found if note]


def verdict_of(case: CaseView) -> str:
    """For a list: the verdict, or of an incoming case what it does to us."""
    side = case.latest.our_side
    if side and case.is_incoming:
        return f"us: {our_side.effect(side)}"
    return case.verdict + ", to check again" * case.needs_recheck


def evidence_lines(case: Case) -> list[str]:
    return [
        f'Evidence for the rule "{found.rule}" at {site(found.latitude, found.longitude)}: '
        f"{found.verdict}. {found.reason} Attached by {exhibit.person} on {exhibit.day}: "
        f"{found.file}, SHA-256 {found.sha256}"
        for exhibit in case.evidence
        for found in [exhibit.finding]
    ]


def decision_row(case: Case, decision: Decision) -> dict[str, Any]:
    """Of a case for day and night, the first two powers are the day's."""
    gist = case.assessments[decision.assessment - 1]
    day, night = gist.during("day"), gist.parts[1] if gist.parts else None
    station = gist.after or gist.before
    assert station is not None
    return {
        "time": decision.time,
        "case": case.id,
        "file_reference": case.file_reference,
        "applicant": case.applicant,
        "station": station.name,
        "frequency_khz": station.frequency_khz,
        "power_before_kw": day.before.power_kw if day.before else None,
        "power_kw": day.after.power_kw if day.after else None,
        "night_power_before_kw": night.before.power_kw if night and night.before else None,
        "night_power_kw": night.after.power_kw if night and night.after else None,
        "verdict": gist.verdict,
        "outcome": decision.outcome,
        "person": decision.person,
        "author": case.revisions[gist.revision - 1].person,
        "exception": decision.exception,
        "reason": decision.reason,
    }


def _cell(value: object) -> str:
    return "" if value is None else f"{value:,.10g}" if isinstance(value, float) else str(value)


def _table(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    return table(headings, ([_cell(value) for value in row] for row in rows)) if rows else ""


def coordination_rows(case: CaseView) -> list[list[object]]:
    return [
        [
            country(p.administration),
            p.status + ("" if p.needed else " (not needed)"),
            p.asked,
            p.answered,
            p.due,
            p.max_power_kw,
        ]
        for p in case.coordination
    ]


def assessment_rows(case: Case) -> list[list[object]]:
    return [
        [
            number,
            moment(a.time),
            a.person,
            f"{a.step}, by {period}" if whole.parts else a.step,
            a.revision,
            a.after.power_kw if a.after else None,
            a.verdict,
            a.max_power_kw,
        ]
        for number, whole in enumerate(case.assessments, start=1)
        for period, a in zip(PERIODS, whole.by_period, strict=False)
    ]


def case_text(case: CaseView, assessment: str = "") -> str:
    """With the text of an assessment, it is the whole file."""
    waiting = f"Next: {case.next}{f', due {case.due}' if case.due else ''}. " if case.next else ""
    history = (
        _table(
            [">No.", "Assessed (UTC)", "By", "Step", ">Revision", ">kW", "Verdict", ">Max. kW"],
            assessment_rows(case),
        ),
        _table(
            ["Noted (UTC)", "By", "Internal note"],
            [[moment(n.time), n.person, n.text] for n in case.notes],
        ),
    )
    return paragraphs(
        "\n".join(case_sentences(case)),
        assessment,
        _table(
            ["Partner", "Status", "Asked", "Answered", "Due", ">Up to kW"], coordination_rows(case)
        ),
        *(history if assessment else ()),
        "\n".join(evidence_lines(case)),
        "\n".join(attachment_lines(case)),
        note_lines(case_warnings([case])),
        f"{waiting}Possible steps: {listed(case.steps)}.",
    )


def cases_text(cases: Sequence[CaseView]) -> str:
    headings = [">Case", "File", "State", "Station", ">kHz", "Verdict", "Author", "Due"]
    listing = _table(
        [*headings, "Last day", "Next"],
        [
            [
                c.id,
                c.file_reference,
                "incoming" if c.is_incoming and c.state == "open" else c.state,
                c.station.name + (f" ({c.station.administration})" if c.is_incoming else ""),
                f"{c.station.frequency_khz:g}",
                verdict_of(c),
                c.revisions[0].person,
                c.due,
                c.expiry.last_day if c.expiry else None,
                c.next,
            ]
            for c in cases
        ],
    )
    warnings = case_warnings(cases)
    if outdated := to_check_again(cases):  # one note for them all
        warnings = [outdated, *(note for note in warnings if note.code != outdated.code)]
    return paragraphs(listing, note_lines(warnings))


def decisions_text(rows: Sequence[dict[str, Any]]) -> str:
    def power(row: dict[str, Any]) -> str:
        night = f", by night {_cell(row['night_power_kw'])}" if row["night_power_kw"] else ""
        return _cell(row["power_kw"]) + night

    return _table(
        ["Time (UTC)", ">Case", "File", "Station", ">kW", "Verdict", "Decision", "By", "Reason"],
        [
            [
                moment(row["time"]),
                *(row[key] for key in ("case", "file_reference", "station")),
                power(row),
                *(row[key] for key in ("verdict", "outcome", "person")),
                f"Exception: {row['exception']}" if row["exception"] else row["reason"],
            ]
            for row in rows
        ],
    )
