"""The sheet "Calculation": each deciding path, mode by mode."""

from openpyxl import Workbook

from compliance.model.administrations import country
from compliance.model.check.assessment import Assessment
from compliance.model.check.finding import FieldFinding, ServiceFinding
from compliance.model.check.path import PathField
from compliance.model.wording import kw, site
from compliance.radio.methods import METHODS
from compliance.reports.check import sentences
from compliance.reports.workbook.sheet import LEVEL, MUTED, Column, Sheet


def add_calculation(workbook: Workbook, assessment: Assessment, footer: str) -> None:
    findings = assessment.deciding_findings
    steps = max((len(METHODS[finding.method].quantities) for finding in findings), default=4)
    widths = [13, *[12.5] * (steps + 2), 7]
    sheet = Sheet(workbook, "Calculation", widths, footer=footer)
    sheet.title("Calculation")
    if not findings:
        sheet.text("No finding rests on a field strength.")
    for finding in findings:
        if finding is not findings[0] and not isinstance(finding, ServiceFinding):
            sheet.new_page(sheet.row)
        sheet.heading(place_of(finding))
        method = METHODS[finding.method]
        sheet.note(f"Method {method.name}: {method.source}. {method.summary}")
        for contribution in finding.contributions:
            _path(sheet, contribution.station, contribution.path)
            if contribution.reference:
                _path(sheet, f"Reference at {contribution.station}", contribution.reference)


def place_of(finding: FieldFinding) -> str:
    place = country(finding.administration)
    if isinstance(finding, ServiceFinding) and finding.stations[0].contour:
        place += f", contour of {finding.stations[0].name}"
    return (
        f"{place}, {site(finding.latitude, finding.longitude)}, "
        f"by {finding.period} (rule {finding.rule})"
    )


def _path(sheet: Sheet, name: str, path: PathField) -> None:
    method = METHODS[path.method]
    sheet.gap()
    first = sheet.row
    sheet.text(f"{name}: {kw(path.power_kw)} on {path.antenna}", bold=True)
    givens = {
        Column("Power (kW)", form="General"): path.power_kw,
        Column("Frequency (kHz)", form="General"): path.frequency_khz,
        Column("Constant k (mV/m)", form="0.00"): path.k_mv_m,
        Column("Distance (km)", form="#,##0.00"): path.distance_km,
        Column("Azimuth (°)", form="0.00"): path.azimuth_deg,
    }
    sheet.table(list(givens), [list(givens.values())])
    if path.occasion:
        sheet.note(f"The field is that {path.occasion}.")
    if path.time_percent != 50:
        sheet.note(f"It is exceeded for {path.time_percent:g} % of the time.")
    if path.sections:
        sheet.note(sentences.grounds(path))
    sheet.gap()

    quantities = method.quantities
    columns = [
        Column("Component"),
        *(Column(q.heading, form="0." + "0" * q.decimals) for q in quantities.values()),
        Column("Field of 1 kW (dBµV/m)", form=LEVEL),
        Column("Field (dBµV/m)", form=LEVEL),
        Column("In the sum"),
    ]
    sheet.header(columns)
    equations = [
        None,
        *(q.equation for q in quantities.values()),
        method.field_equation,
        None,
        None,
    ]
    sheet.line(columns, equations, size=9, colour=MUTED)
    for part in path.components:
        values = (part.values.get(key) for key in quantities)
        fields = (part.field_1kw_dbuv_m, part.field_dbuv_m)
        sheet.line(columns, [part.name, *values, *fields, "yes" if part.counted else "no"])
    sheet.line(
        columns, ["Sum", *[None] * (len(quantities) + 1), path.field_dbuv_m, None], bold=True
    )

    if path.stages:
        sheet.gap()
        sheet.table(
            (
                Column("From hours after sunset", form="0.0"),
                Column("foE from (MHz)", form="0.000"),
                Column("foE to (MHz)", form="0.000"),
                Column("Sum (dBµV/m)", form=LEVEL),
                Column("Components as the night goes on", span=3),
            ),
            (
                (
                    stage.from_hours_after_sunset,
                    stage.foe_from_mhz,
                    stage.foe_to_mhz,
                    stage.field_dbuv_m,
                    ", ".join(stage.components),
                )
                for stage in path.stages
            ),
        )
    sheet.keep_together(first)
