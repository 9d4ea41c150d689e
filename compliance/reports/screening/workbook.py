"""The workbook of a screening."""

from collections.abc import Iterator

from openpyxl import Workbook

from compliance.model.administrations import country
from compliance.model.screening.result import Screened, Screening
from compliance.model.wording import BEYOND_ANY_TRANSMITTER_KW
from compliance.notes import major_first
from compliance.reports.screening import sentences
from compliance.reports.screening.text import power
from compliance.reports.workbook.grid import Marked, add_grid
from compliance.reports.workbook.sheet import (
    LEVEL,
    MARGIN,
    VERDICT_FILLS,
    Column,
    Sheet,
    new_workbook,
    workbook_bytes,
)

_NUMBER = "General"
_ROW = (Column("Row", 8, _NUMBER), Column("Station", 40))
_FOR_US = (Column("For us", 15), Column("We could agree up to (kW)", 15, _NUMBER))
_HARM = (
    *_ROW,
    Column("Affected station", 26),
    Column("Country", 11),
    Column("Frequency (kHz)", 14, _NUMBER),
    Column("Period", 10),
    Column("Rise of the usable field (dB)", 17, MARGIN),
    Column("Field (dBµV/m)", 13, LEVEL),
    Column("Limit (dBµV/m)", 13, LEVEL),
    Column("Margin (dB)", 12, MARGIN),
    Column("Unaffected up to (kW)", 15, _NUMBER),
)
_READING = (Column("Column"), Column("Read as"), Column("Unit"), Column("Note"))


def screening_workbook(screening: Screening) -> bytes:
    workbook = new_workbook(f"Screening of {screening.source}")
    footer = f"frequency-compliance {screening.software_version}"
    _add_summary(workbook, screening, footer)
    columns = (
        *_ROW,
        Column("Country", 11),
        Column("Frequency (kHz)", 14, _NUMBER),
        Column("Power (kW)", 11, _NUMBER),
        Column("Change", 20),
        *(_FOR_US if screening.office else ()),
        Column("Verdict", 27),
        Column("Maximum power (kW)", 14, _NUMBER),
        Column("Safe from doubts up to (kW)", 16, _NUMBER),
        Column("To ask", 20),
        Column("Case", 8, _NUMBER),
    )
    rows = (_line(each, bool(screening.office)) for each in screening.proposals)
    add_grid(workbook, "Proposals", columns, rows, footer=footer)
    if harms := list(_harms(screening)):
        add_grid(workbook, "Affected stations", _HARM, harms, footer=footer)
    _add_particulars(workbook, screening, footer)
    return workbook_bytes(workbook)


def _add_summary(workbook: Workbook, screening: Screening, footer: str) -> None:
    sheet = Sheet(workbook, "Summary", (30, 20, 12, 40), footer=footer)
    sheet.title(f"Screening of {screening.source}")
    for sentence in sentences.summary(screening):
        sheet.text(sentence, bold=True, fill=VERDICT_FILLS[sentences.tone(screening)])
    sheet.note(f"{sentences.ALONE} {sentences.DOUBTS}")
    sheet.gap()
    sheet.pair("Office", country(screening.office) if screening.office else "None is set")
    if screening.published:
        sheet.pair("Published on", screening.published)
    sheet.pair("Screened on", screening.date)
    warnings = [note.text for note in major_first(sentences.all_notes(screening))]
    shared = list(map(sentences.shared, screening.shared_stations))
    for heading, texts in (("Several rows together", shared), ("Warnings", warnings)):
        if texts:
            sheet.heading(heading)
        for text in texts:
            sheet.text(text)
    sheet.heading("How the columns were read")
    sheet.table(
        _READING, ((c.heading, c.field or "not read", c.unit, c.note) for c in screening.columns)
    )


def _line(each: Screened, has_office: bool) -> list[object]:
    after = each.after
    effect = Marked(sentences.effect(each), VERDICT_FILLS[sentences.effect_tone(each)])
    return [
        each.row,
        sentences.station(each),
        each.administration,
        after and after.frequency_khz,
        after and after.power_kw,
        sentences.change(each),
        *((effect, _power(sentences.agreeable_kw(each))) if has_office else ()),
        # For a neighbour's row, the colour that matters is that of its effect.
        sentences.verdict(each)
        if each.is_incoming
        else Marked(sentences.verdict(each), VERDICT_FILLS[sentences.verdict_tone(each)]),
        _power(each.max_power_kw),
        each.safe_power_kw,
        " ".join(each.administrations_to_ask),
        each.case,
    ]


def _power(power_kw: float | None) -> float | str | None:
    return power(power_kw) if power_kw and power_kw > BEYOND_ANY_TRANSMITTER_KW else power_kw


def _harms(screening: Screening) -> Iterator[list[object]]:
    for each in screening.proposals:
        for s in each.own_stations:
            station = [s.name, s.administration, s.frequency_khz, s.period]
            figures = [s.increase_db, s.field_dbuv_m, s.limit_dbuv_m, s.margin_db, s.max_power_kw]
            yield [each.row, sentences.station(each), *station, *figures]


def _add_particulars(workbook: Workbook, screening: Screening, footer: str) -> None:
    rows = [
        (each.row, sentences.station(each), " ".join(said))
        for each in screening.proposals
        if (said := [each.problem.text] if each.problem else sentences.particulars(each, 10))
    ]
    if rows:
        sheet = Sheet(workbook, "Particulars", (8, 40, 90), footer=footer, landscape=True)
        sheet.grid.freeze_panes, sheet.grid.print_title_rows = "A2", "1:1"
        sheet.table((*_ROW, Column("What there is to say")), rows)
