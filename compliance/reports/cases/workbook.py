"""The workbooks of a case, for the file and for a partner, and that of a period's decisions."""

import datetime
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook

from compliance.model.administrations import country
from compliance.model.cases import CaseView
from compliance.model.check.assessment import Assessment
from compliance.model.check.proposal import PERIODS
from compliance.model.stations.station import Station
from compliance.model.trail import Entry
from compliance.reports.cases import text as cases
from compliance.reports.cases.attachments import attachment_lines
from compliance.reports.cases.incoming import answer_rows
from compliance.reports.cases.notice import add_notice, notice_fits
from compliance.reports.check import sentences
from compliance.reports.check.sheets.summary import add_doubts
from compliance.reports.check.workbook import (
    assessment_workbook,
    footer_of,
    put_first,
    sealed,
)
from compliance.reports.trail import change_of
from compliance.reports.workbook.grid import Marked, add_grid
from compliance.reports.workbook.sheet import (
    HEAD,
    POWER,
    VERDICT_FILLS,
    Column,
    Sheet,
    new_workbook,
    workbook_bytes,
)
from compliance.rules.situation import RAISES_NOTHING
from compliance.studies.cases.coordination import AGREED
from compliance.studies.check.situations import situations
from compliance.studies.letters.extract import extract_for
from compliance.version import VERSION

_DECISIONS = {
    "time": Column("Time (UTC)", 19),
    "case": Column("Case", 9, "General"),
    "file_reference": Column("File", 16),
    "applicant": Column("Applicant", 22),
    "station": Column("Station", 24),
    "frequency_khz": Column("Frequency (kHz)", 14, "General"),
    "power_before_kw": Column("Power before (kW)", 13, "General"),
    "power_kw": Column("Power (kW)", 12, "General"),
    "night_power_before_kw": Column("By night before (kW)", 13, "General"),
    "night_power_kw": Column("By night (kW)", 12, "General"),
    "verdict": Column("Verdict", 20),
    "outcome": Column("Decision", 13),
    "person": Column("By", 16),
    "author": Column("Author", 16),
    "exception": Column("Exception", 36),
    "reason": Column("Reason", 36),
}


def case_workbook(case: CaseView, assessment: Assessment, history: Sequence[Entry]) -> bytes:
    assessment = cases.as_shown(case, assessment)
    workbook, footer = assessment_workbook(assessment), footer_of(assessment)
    _add_decision(workbook, case, assessment, footer)
    put_first(workbook)
    _add_history(workbook, case, history, footer)
    if case.latest.after and not case.is_incoming:
        final = (
            "As approved." if case.approval else f"Not for notification: the case is {case.state}."
        )
        remark = f"{case}. {final} {_agreements(case, assessment)}"
        _add_notices(workbook, [part.after for part in case.latest.by_period], assessment, remark)
    return sealed(workbook, assessment)


def _agreements(case: CaseView, assessment: Assessment) -> str:
    """What a notice must say of the other administrations."""
    if not case.coordination:
        under_plans = [each for part in assessment.parts for each in situations(part.inputs)]
        if under_plans and all(each.has_record and each.raises_nothing for each in under_plans):
            return RAISES_NOTHING
        return "No administration was found to be affected. One may still object on publication."
    agreed = [each.administration for each in case.coordination if each.status in AGREED]
    sought = [each.administration for each in case.coordination if each.status not in AGREED]
    parts = (("Agreed", agreed), ("Agreement sought", sought))
    return " ".join(f"{label}: {', '.join(symbols)}." for label, symbols in parts if symbols)


def partner_workbook(case: CaseView, assessment: Assessment, symbol: str) -> bytes:
    """With that administration's findings and what they rest on, and the case's reference."""
    theirs = extract_for(cases.as_shown(case, assessment), symbol)
    workbook = assessment_workbook(theirs)
    if theirs.inputs.after:
        remark = (
            f"For {country(symbol)}, with its findings alone. Our reference: {case.file_reference}."
        )
        if notice_fits(theirs.inputs.after):
            stations = [part.inputs.after for part in theirs.parts]
            _add_notices(workbook, stations, assessment, remark, shown=theirs)
    return sealed(workbook, theirs, symbol)


def _add_notices(
    workbook: Workbook,
    stations: Sequence[Station | None],
    assessment: Assessment,
    remark: str,
    *,
    shown: Assessment | None = None,
) -> None:
    """One for the station's only row, or one each for the day's and the night's.

    `shown` is the extract that the workbook holds, which may lack the station's own interferers.
    """
    for period, station in zip(PERIODS, stations, strict=False):
        if station:
            footer = footer_of((shown or assessment).during(period))
            add_notice(workbook, station, assessment.during(period).inputs, remark, footer)
            workbook.worksheets[-1].title += f" by {period}" if len(stations) > 1 else ""


def _add_decision(workbook: Workbook, case: CaseView, assessment: Assessment, footer: str) -> None:
    sheet = Sheet(workbook, "Decision", (20, 20, 14, 14, 14, 14), footer=footer, one_page=True)
    head, *rest = cases.case_sentences(case)
    excused = case.approval and case.approval.exception
    sheet.title(f"{case}: {assessment.inputs.title or case.station.name}")
    sheet.text(sentences.change(assessment))
    sheet.gap()
    fill = VERDICT_FILLS["non-compliant"] if excused else HEAD
    sheet.text(head, size=13, bold=True, fill=fill)
    for sentence in (*rest, f"{sentences.verdict(assessment)} {sentences.maximum(assessment)}"):
        sheet.text(sentence, fill=fill)
    for note in cases.case_warnings([case]):
        urgency = "non-compliant" if case.has_expired or case.caution else "needs-coordination"
        sheet.text(note.text, bold=True, fill=VERDICT_FILLS[urgency])
    sheet.heading("Decisions")
    sheet.table(
        (Column("Time (UTC)"), Column("By"), Column("Decision"), Column("Reason", span=3)),
        [
            (cases.moment(case.revisions[0].time), case.revisions[0].person, "opened", None),
            *(
                (
                    cases.moment(d.time),
                    d.person,
                    d.outcome,
                    " ".join(filter(None, [d.exception and f"Exception: {d.exception}", d.reason])),
                )
                for d in case.decisions
            ),
        ],
    )
    if case.approval:
        add_doubts(
            sheet, "Doubts that stood at approval", case.approval.doubts or (), verdict_span=1
        )
    if case.is_incoming:
        _add_answers(sheet, case)
        return
    sheet.heading("Coordination")
    if case.coordination:
        headings = (
            Column(heading) for heading in ("Partner", "Status", "Asked", "Answered", "Due")
        )
        sheet.table(
            (*headings, Column("Agreed up to (kW)", form=POWER)), cases.coordination_rows(case)
        )
    else:
        sheet.text("No administration has to agree.")


def _add_answers(sheet: Sheet, case: CaseView) -> None:
    sheet.heading("Our answers")
    if not case.answers:
        sheet.text("None.")
        return
    texts = (Column(heading) for heading in ("By", "Answer", "Date"))
    sheet.table(
        (*texts, Column("Up to (kW)", form=POWER), Column("Reason", span=2)),
        (row[1:] for row in answer_rows(case)),
    )


def _add_history(workbook: Workbook, case: CaseView, history: Sequence[Entry], footer: str) -> None:
    sheet = Sheet(
        workbook, "History", (8, 17, 18, 22, 11, 12, 20, 14), footer=footer, landscape=True
    )
    number, when, who = Column("No.", form="0"), Column("Time (UTC)"), Column("By")
    version, power = Column("Version", form="0"), Column("Power (kW)", form=POWER)
    sheet.title(f"History of {case}")
    sheet.heading("Assessments")
    sheet.table(
        (
            number,
            when,
            who,
            Column("Step"),
            version,
            power,
            Column("Verdict"),
            Column("Max. power (kW)", form=POWER),
        ),
        cases.assessment_rows(case),
    )
    if case.exchanges:
        sheet.heading("Exchanges with other administrations")
        sheet.table(
            (
                number,
                when,
                who,
                Column("Partner"),
                version,
                Column("Date"),
                Column("Reply"),
                Column("Up to (kW)", form=POWER),
            ),
            (
                (
                    n,
                    cases.moment(e.time),
                    e.person,
                    country(e.administration),
                    e.revision,
                    e.date,
                    e.reply,
                    e.max_power_kw,
                )
                for n, e in enumerate(case.exchanges, start=1)
            ),
        )
    if case.evidence:
        sheet.heading("Evidence")
    for line in cases.evidence_lines(case):
        sheet.text(line)
    if case.attachments:
        sheet.heading("Attachments")
    for line in attachment_lines(case):
        sheet.text(line)
    if case.notes:
        sheet.heading("Internal notes")
        rows = (
            (n, cases.moment(note.time), note.person, note.text)
            for n, note in enumerate(case.notes, start=1)
        )
        sheet.table((number, when, who, Column("Note", span=5)), rows)
    sheet.heading("Entries in the trail")
    sheet.table(
        (number, when, who, Column("Reason", span=3), Column("Change", span=2)),
        ((e.id, cases.moment(e.time), e.person, e.reason, change_of(e)) for e in history),
    )
    sheet.note(f"Hash of the last of these entries: {history[-1].hash}" if history else "None.")


def decisions_workbook(
    rows: Sequence[dict[str, Any]], first: datetime.date, last: datetime.date
) -> bytes:
    def cell(row: dict[str, Any], key: str) -> object:
        if key == "verdict":
            return Marked(row[key], VERDICT_FILLS[row[key]])
        return cases.moment(row[key]) if key == "time" else row[key]

    workbook = new_workbook(f"Decisions from {first} to {last}")
    cells = ([cell(row, key) for key in _DECISIONS] for row in rows)
    add_grid(
        workbook,
        f"{first} to {last}",
        list(_DECISIONS.values()),
        cells,
        footer=f"Decisions; frequency-compliance {VERSION}",
    )
    return workbook_bytes(workbook)
