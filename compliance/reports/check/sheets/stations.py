"""The sheet "Stations": the other stations that a change affects."""

from collections.abc import Sequence

from openpyxl import Workbook

from compliance.model.check.assessment import Assessment
from compliance.model.check.finding import Service
from compliance.reports.check import sentences
from compliance.reports.workbook.sheet import DEGREES, LEVEL, MARGIN, POWER, Column, Sheet

_COLUMNS = {
    "name": Column("Station", 22),
    "administration": Column("Adm.", 7),
    "frequency_khz": Column("Frequency (kHz)", 11, "General"),
    "period": Column("When", 11),
    "latitude": Column("Worst point (° north)", 11, DEGREES),
    "longitude": Column("Worst point (° east)", 11, DEGREES),
    "wanted_dbuv_m": Column("Wanted (dBµV/m)", 10, LEVEL),
    "field_dbuv_m": Column("Our field (dBµV/m)", 10, LEVEL),
    "ratio_db": Column("Ratio (dB)", 7, "General"),
    "usable_before_dbuv_m": Column("Usable before (dBµV/m)", 10, LEVEL),
    "usable_after_dbuv_m": Column("Usable after (dBµV/m)", 10, LEVEL),
    "increase_db": Column("Rise (dB)", 8, MARGIN),
    "earlier_increase_db": Column("Of it earlier (dB)", 8, MARGIN),
    "margin_db": Column("Margin (dB)", 8, MARGIN),
    "max_power_kw": Column("Max. power (kW)", 12, POWER),
    "people_lost": Column("People lost", 11, "#,##0"),
    "interferers": Column("Largest interferers (with their ratios, dBµV/m)", 36),
}


def add_services(workbook: Workbook, assessment: Assessment, footer: str) -> None:
    foreign, own = sentences.services(assessment), sentences.own_services(assessment)
    if not (foreign or own):
        return
    keys = [
        key
        for key in _COLUMNS
        if any(getattr(s, key) not in (None, ()) for s in (*foreign, *own))
        and (key != "earlier_increase_db" or any(s.earlier_increase_db for s in (*foreign, *own)))
    ]
    sheet = Sheet(
        workbook, "Stations", (_COLUMNS[key].width for key in keys), footer=footer, landscape=True
    )
    sheet.title("Stations")
    for sentence in sentences.coordination(assessment):
        sheet.text(sentence)
    if key := sentences.people_key(assessment):
        sheet.note(key)
    _table(sheet, "Affected", keys, [service for service in foreign if service.affected])
    _table(sheet, sentences.own_heading(assessment), keys, own)
    _table(
        sheet,
        "Not affected: the station of each other partner that comes closest",
        keys,
        [s for s in foreign if not s.affected],
    )


def _table(sheet: Sheet, heading: str, keys: list[str], services: Sequence[Service]) -> None:
    sheet.heading(heading)
    if not services:
        sheet.text("None.")
        return
    sheet.table(
        [_COLUMNS[key] for key in keys],
        (
            [
                {
                    "interferers": sentences.interferers(s.interferers),
                    "period": sentences.when(s),
                }.get(key, getattr(s, key))
                for key in keys
            ]
            for s in services
        ),
    )
