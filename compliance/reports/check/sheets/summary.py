"""The sheet "Summary": one page to sign."""

from collections.abc import Callable, Sequence

from openpyxl import Workbook
from openpyxl.styles import Border, Side

from compliance.model.administrations import country
from compliance.model.check.assessment import Assessment
from compliance.model.check.doubt import Doubt
from compliance.model.stations.station import Station
from compliance.model.wording import listed
from compliance.notes import texts_of
from compliance.reports.check import contours, periods, sentences
from compliance.reports.workbook.sheet import (
    DEGREES,
    HEAD,
    LEVEL,
    MARGIN,
    MUTED,
    POWER,
    TENTHS,
    VERDICT_FILLS,
    Column,
    Sheet,
)

_PARTNERS = (
    Column("Partner", 19),
    Column("Period", 9),
    Column("Distance (km)", 11, TENTHS),
    Column("Before (dBµV/m)", 11, LEVEL),
    Column("After (dBµV/m)", 11, LEVEL),
    Column("Limit (dBµV/m)", 11, LEVEL),
    Column("Margin (dB)", 11, MARGIN),
    Column("Max. power (kW)", 13, POWER),
)
_PERIODS = (
    Column("When"),
    Column("Proposed (kW)", form=POWER),
    Column("Verdict", span=2),
    Column("Max. power (kW)", form=POWER),
    Column("Safe power (kW)", form=POWER),
    Column("Set by", span=2),
)
_STATION: tuple[tuple[str, Callable[[Station], object], str], ...] = (
    ("Frequency (kHz)", lambda station: station.frequency_khz, "General"),
    ("Power (kW)", lambda station: station.power_kw, POWER),
    ("Antenna", lambda station: station.antenna.label, "General"),
    ("Latitude (° north)", lambda station: station.latitude, DEGREES),
    ("Longitude (° east)", lambda station: station.longitude, DEGREES),
    ("On the air", lambda station: station.on_air, "General"),
    ("Class", lambda station: station.station_class, "General"),
)
_MOST_PARTNERS = 10


def add_summary(workbook: Workbook, assessment: Assessment, footer: str) -> None:
    inputs = assessment.inputs
    sheet = Sheet(workbook, "Summary", (c.width for c in _PARTNERS), footer=footer, one_page=True)
    sheet.title(inputs.title or f"Treaty check for {inputs.station.name}")
    sheet.text(sentences.change(assessment), colour=MUTED)
    sheet.gap()
    fill = VERDICT_FILLS[sentences.tone(assessment)]
    sheet.text(sentences.verdict(assessment), size=15, bold=True, fill=fill)
    if maximum := sentences.maximum(assessment):
        sheet.text(maximum, size=11.5, fill=fill)
    if safe_power := sentences.safe_power(assessment):
        sheet.text(safe_power, bold=assessment.is_doubtful, fill=fill)
    for sentence in sentences.coordination(assessment):
        sheet.text(sentence, fill=fill)
    sheet.gap()
    sheet.pair("Station", str(inputs.station), indent=2)
    sheet.pair("Date of the proposal", inputs.date, indent=2)
    judged_under = {finding.plan for finding in assessment.findings}
    titles = [plan.title for plan in inputs.plans if plan.id in judged_under]
    plans = listed(titles) if titles else "none"
    sheet.pair("Plans applied", plans, indent=2)
    if assessment.max_power_kw is not None:
        sheet.pair("Maximum power (kW)", assessment.max_power_kw, indent=2, form=POWER, bold=True)
    if assessment.safe_power_kw is not None:
        sheet.pair("Safe power (kW)", assessment.safe_power_kw, indent=2, form=POWER, bold=True)
    if assessment.our_side and (ours_kw := assessment.our_side.max_power_kw) is not None:
        sheet.pair("We could agree up to (kW)", ours_kw, indent=2, form=POWER, bold=True)

    _change(sheet, inputs.before, inputs.after)
    _findings(sheet, assessment)
    add_doubts(sheet, "Doubts", sentences.doubts(assessment), verdict_span=2)
    sheet.heading("Warnings")
    for warning in texts_of(assessment.notes_to_show) or ["None."]:
        sheet.text(warning)
    if assessment.when:
        sheet.gap()
        sheet.note(f'This is the result{assessment.when} alone. "Summary" has that of the whole.')
    else:
        _signatures(sheet)


def add_summary_of_periods(workbook: Workbook, assessment: Assessment, footer: str) -> None:
    """The page to sign for day and night together. Each has a summary of its own too."""
    inputs, parts = assessment.inputs, assessment.parts
    sheet = Sheet(workbook, "Summary", (c.width for c in _PARTNERS), footer=footer, one_page=True)
    sheet.title(inputs.title or f"Treaty check for {inputs.station.name}, by day and by night")
    for part in parts:
        sheet.text(sentences.change(part), colour=MUTED)
    sheet.gap()
    fill = VERDICT_FILLS[sentences.tone(assessment)]
    sheet.text(sentences.verdict(assessment), size=15, bold=True, fill=fill)
    for sentence in (*sentences.breaches(assessment), *sentences.coordination(assessment)):
        sheet.text(sentence, fill=fill)
    sheet.gap()
    sheet.header(_PERIODS)
    for part in parts:
        proposed_kw, most_kw, safe_kw = periods.powers_kw(part)
        values = (periods.label(part), proposed_kw, periods.verdict_word(part), most_kw, safe_kw)
        row_fill = VERDICT_FILLS[sentences.tone(part)]
        sheet.line(_PERIODS, (*values, periods.limiter(part)), fill=row_fill)
    add_doubts(sheet, "Doubts", periods.doubts(assessment), verdict_span=2)
    sheet.heading("Warnings")
    for warning in texts_of(periods.notes(assessment)) or ["None."]:
        sheet.text(warning)
    _signatures(sheet)


def _change(sheet: Sheet, before: Station | None, after: Station | None) -> None:
    sheet.heading("The change")
    for column, span, heading in ((1, 2, None), (3, 3, "Present"), (6, 3, "Proposed")):
        sheet.write(column, heading, span=span, bold=True, fill=HEAD)
    sheet.next_row()
    for label, read, form in _STATION:
        old, new = (read(station) if station else None for station in (before, after))
        if old is None and new is None:
            continue
        sheet.write(1, label, span=2, colour=MUTED, ruled=True)
        sheet.write(3, old, span=3, form=form, align="left", ruled=True)
        sheet.write(6, new, span=3, form=form, align="left", ruled=True, bold=old != new)
        sheet.next_row()


def _findings(sheet: Sheet, assessment: Assessment) -> None:
    sheet.heading("Findings")
    findings, own = assessment.deciding_findings, assessment.inputs.station.administration
    if len(findings) > _MOST_PARTNERS:
        findings.sort(key=lambda f: (f.max_power_kw is None, f.max_power_kw))
        sheet.note(f'The {_MOST_PARTNERS} strictest of {len(findings)}; "Findings" has them all.')
    if findings:
        sheet.header(_PARTNERS)
    for finding in findings[:_MOST_PARTNERS]:
        rule = contours.rule_of(assessment, finding)
        allows_none = rule and finding.limit_dbuv_m is None
        values = (
            country(finding.administration) + (f", {rule}" if rule else ""),
            finding.period,
            finding.distance_km,
            finding.field_before_dbuv_m,
            finding.field_dbuv_m,
            contours.NONE_ALLOWED if allows_none else finding.limit_dbuv_m,
            finding.margin_db,
            finding.max_power_kw,
        )
        failed = finding.verdict != "compliant"
        sheet.line(_PARTNERS, values, fill=VERDICT_FILLS[finding.verdict] if failed else None)
    for gap in assessment.findings if findings else ():
        if gap.verdict == "undetermined" and gap.administration != own:
            sheet.write(1, country(gap.administration), fill=VERDICT_FILLS[gap.verdict], ruled=True)
            sheet.write(2, gap.verdict, span=7, fill=VERDICT_FILLS[gap.verdict], ruled=True)
            sheet.next_row()
    for remark in sentences.remarks(assessment):
        sheet.text(remark)


def add_doubts(sheet: Sheet, heading: str, doubts: Sequence[Doubt], *, verdict_span: int) -> None:
    if not doubts:
        return
    sheet.heading(heading)
    columns = (
        Column("Doubt", span=len(sheet.widths) - 3 - verdict_span),
        Column("Settled by", span=2),
        Column("Verdict", span=verdict_span),
        Column("Max. power (kW)", form=POWER),
    )
    sheet.header(columns)
    for doubt in doubts:
        text = f"By {doubt.period}: {doubt.text}" if doubt.period else doubt.text
        sheet.line(columns, (text, doubt.settled_by, doubt.verdict, doubt.max_power_kw))


def _signatures(sheet: Sheet) -> None:
    sheet.heading("Signatures")
    fields = ((2, 3, "Name"), (5, 2, "Date"), (7, 2, "Signature"))
    for role in ("Prepared by", "Approved by"):
        sheet.make_room(32)
        sheet.next_row()
        sheet.write(1, role, bold=True)
        for column, span, label in fields:
            sheet.write(column, label, size=9, colour=MUTED)
            for index in range(column, column + span):
                sheet.grid.cell(sheet.row, index).border = Border(top=Side("thin", color=MUTED))
        sheet.next_row()
