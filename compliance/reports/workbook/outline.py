"""The workbook of a study that has an outline."""

from openpyxl import Workbook

from compliance.notes import major_first, texts_of
from compliance.reports.charts.canvas import rendered
from compliance.reports.charts.results import chart_of
from compliance.reports.check.sheets.inputs import add_keys
from compliance.reports.outline import Outline, Table
from compliance.reports.workbook.sheet import (
    VERDICT_FILLS,
    Sheet,
    new_workbook,
    workbook_bytes,
)
from compliance.version import VERSION

_FOOTER = f"frequency-compliance {VERSION}"
_WIDTHS = (56, 20, 24)


def outline_workbook(outline: Outline) -> bytes:
    """The answer with its single figures and chart, a sheet for each list, and the inputs."""
    workbook = new_workbook(outline.title)
    sheet = Sheet(workbook, "Summary", _WIDTHS, footer=_FOOTER)
    sheet.title(outline.title)
    for sentence in outline.answer:
        leads = sentence is outline.answer[0]
        sheet.text(sentence, bold=leads, fill=VERDICT_FILLS.get(outline.verdict) if leads else None)
    for part in (part for part in outline.tables if part.rows):
        if part.title == part.headings[0]:
            sheet.gap()
            first = sheet.row
            sheet.outlined(part)
            sheet.keep_together(first)
        else:
            _add_list(workbook, part)
    warnings = texts_of(major_first(outline.notes))
    if warnings:
        sheet.heading("Warnings")
    for warning in warnings:
        sheet.text(warning)
    if outline.chart:
        sheet.gap()
        first = sheet.row
        sheet.picture(rendered(chart_of(outline.result)), width_px=680)
        sheet.keep_together(first)
    sheet = Sheet(workbook, "Inputs", (36, 68), footer=_FOOTER)
    sheet.title("Inputs")
    sheet.pair("Method", outline.source)
    add_keys(sheet, outline.inputs)
    return workbook_bytes(workbook)


def _add_list(workbook: Workbook, part: Table) -> None:
    longest = (max(len(str(cell)) for cell in column) for column in zip(*part.rows, strict=True))
    widths = [min(max(length + 4, 13), 50) for length in longest]
    sheet = Sheet(workbook, part.title[:31], widths, footer=_FOOTER, landscape=len(widths) > 7)
    sheet.title(part.title)
    if part.note:
        sheet.note(part.note)
    sheet.grid.freeze_panes = f"A{sheet.row + 1}"
    sheet.grid.print_title_rows = f"{sheet.row}:{sheet.row}"
    sheet.outlined(part)
