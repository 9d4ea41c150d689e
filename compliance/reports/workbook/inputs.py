"""The sheet "Inputs": all that the assessment rests on."""

import datetime

from openpyxl import Workbook

from compliance.model.assessment import Assessment
from compliance.model.base import Frozen
from compliance.radio.methods import METHODS
from compliance.reports.listings import term_text
from compliance.reports.workbook.sheet import Sheet


def add_inputs(workbook: Workbook, assessment: Assessment, footer: str) -> None:
    inputs = assessment.inputs
    sheet = Sheet(workbook, "Inputs", (36, 68), footer=footer)
    sheet.title("Inputs")
    sheet.note("Names are those of the plan and proposal files, and end in their unit.")
    sheet.pair("Software", f"frequency-compliance {assessment.software_version}")
    sheet.pair("Fingerprint of the inputs (SHA-256)", assessment.fingerprint)
    sheet.pair("title", inputs.title)
    sheet.pair("date", inputs.date)
    sheet.pair("at (points added to the plans' own)", inputs.at or "none")

    for name in dict.fromkeys(finding.method for finding in assessment.field_findings):
        method = METHODS[name]
        sheet.heading(f"Method {name}")
        sheet.pair("Source", method.source)
        sheet.pair("What it computes", method.summary)
        sheet.pair("Range", method.range)
        sheet.pair("Earth's radius (km)", method.radius_km)

    records = [
        ("The station at present", inputs.before),
        ("The station as proposed", inputs.after),
        *(("Another station on the channel", station) for station in inputs.others),
        *((f"Plan {plan.id}", plan) for plan in inputs.plans),
    ]
    for heading, record in records:
        if record:
            first = sheet.row
            sheet.heading(heading)
            _record(sheet, record)
            sheet.keep_together(first)


def _record(sheet: Sheet, record: Frozen, prefix: str = "") -> None:
    for key, value in record:
        if value is None or value == ():
            continue
        if key in ("polygons", "regions"):  # the fingerprint covers them
            sheet.pair(prefix + key, len(value))
        elif key == "gains_db":
            for number, row in enumerate(value, start=1):
                sheet.pair(f"{prefix}{key} {number}", term_text(row))
        elif isinstance(value, Frozen):
            _record(sheet, value, f"{prefix}{key}: ")
        elif (
            isinstance(value, tuple)
            and isinstance(value[0], Frozen)
            and not hasattr(value[0], "label")
        ):
            for number, entry in enumerate(value, start=1):
                _record(sheet, entry, f"{prefix}{key} {number}: ")
        else:
            native = isinstance(value, int | float | datetime.date) and not isinstance(value, bool)
            sheet.pair(prefix + key, value if native else term_text(value))
