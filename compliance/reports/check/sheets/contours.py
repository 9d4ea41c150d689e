"""The sheets "Stations" and "Night sums" under the rules that protect contours."""

from openpyxl import Workbook

from compliance.model.check.assessment import Assessment
from compliance.reports.check import contours, sentences
from compliance.reports.check.contours import Protected
from compliance.reports.check.night_sums import night_sums
from compliance.reports.workbook.sheet import (
    DEGREES,
    LEVEL,
    MARGIN,
    POWER,
    VERDICT_FILLS,
    Column,
    Sheet,
)

_COLUMNS = (
    Column("Station", 24),
    Column("Adm.", 7),
    Column("Class", 7),
    Column("Frequency (kHz)", 11, "General"),
    Column("Rule", 12),
    Column("When", 9),
    Column("Worst point (° north)", 11, DEGREES),
    Column("Worst point (° east)", 11, DEGREES),
    Column("Contour (dBµV/m)", 10, LEVEL),
    Column("Ratio (dB)", 7, "General"),
    Column("Field (dBµV/m)", 10, LEVEL),
    Column("Limit (dBµV/m)", 10, LEVEL),
    Column("Limit set by", 17),
    Column("Margin (dB)", 8, MARGIN),
    Column("Max. power (kW)", 12, POWER),
    Column("People lost", 11, "#,##0"),
    Column("Interferers in the night sum (with their ratios, dBµV/m)", 32),
)
_SUM_WIDTHS = (34, 7, 10, 10, 7, 13, 13, 10, 10, 36)


def add_contours(workbook: Workbook, assessment: Assessment, footer: str) -> None:
    tables = {
        "Affected": contours.affected(assessment),
        sentences.own_heading(assessment): contours.own(assessment),
        "Not affected: the stations that come closest": contours.closest(assessment),
    }
    if not any(tables.values()):
        return
    name = "Contours" if "Stations" in workbook else "Stations"
    sheet = Sheet(workbook, name, (c.width for c in _COLUMNS), footer=footer, landscape=True)
    sheet.title(name)
    for sentence in sentences.coordination(assessment):
        sheet.text(sentence)
    sheet.note("Field and limit are the proposed station's, on the other station's contour.")
    if key := sentences.people_key(assessment):
        sheet.note(key)
    for heading, listed in tables.items():
        sheet.heading(heading)
        if listed:
            sheet.table(_COLUMNS, map(_row, listed))
        else:
            sheet.text("None.")


def _row(protected: Protected) -> list[object]:
    service, point = protected.service, protected.point
    return [
        service.name,
        service.administration,
        point.station_class or "?",
        service.frequency_khz,
        protected.rule,
        sentences.when(service),
        service.latitude,
        service.longitude,
        point.contour_dbuv_m,
        None if protected.rule == "overlap" else service.ratio_db,
        service.field_dbuv_m,
        contours.NONE_ALLOWED if service.limit_dbuv_m is None else service.limit_dbuv_m,
        protected.limit_set_by,
        service.margin_db,
        service.max_power_kw,
        service.people_lost,
        sentences.interferers(service.interferers),
    ]


def add_night_sums(workbook: Workbook, assessment: Assessment, footer: str) -> None:
    if not (sums := night_sums(assessment)):
        return
    sheet = Sheet(workbook, "Night sums", _SUM_WIDTHS, footer=footer, landscape=True)
    sheet.title("Night sums")
    sheet.note(
        "The sky waves on the channel, the strongest first. A contribution is the field times the "
        "protection ratio, and the RSS is the root of the sum of the squares of those that count. "
        "Only the first few that are excluded are listed."
    )
    for each in sums:
        first = sheet.row
        sheet.heading(each.title)
        sheet.outlined(each.terms)
        fill = VERDICT_FILLS["needs-coordination"] if each.affected else None
        sheet.text(" ".join(each.conclusion), fill=fill)
        sheet.keep_together(first)
