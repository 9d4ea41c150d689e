"""The sheet "Inputs": all that the assessment rests on."""

import datetime
from collections import defaultdict

from openpyxl import Workbook
from pydantic import BaseModel

from compliance.model.administrations import country
from compliance.model.base import Frozen
from compliance.model.check.assessment import Assessment, Inputs
from compliance.model.plan.record import Amendment
from compliance.model.wording import site
from compliance.radio.methods import METHODS
from compliance.reports.plan.listings import term_text
from compliance.reports.workbook.grid import add_grid, fitted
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
    if inputs.sea_gain_db is not None:
        sheet.pair("sea_gain_db", inputs.sea_gain_db)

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
        *((f"The station on the record of {each.plan}", each.before) for each in inputs.records),
        *(
            (
                f"Amendment {amendment.number} {_where(amendment)} of {each.plan}",
                amendment,
            )
            for each in inputs.records
            for amendment in each.amendments
        ),
        *((f"Pending case {each.case}", each) for each in inputs.earlier_cases),
        *((f"Terms of {country(cap.administration)}", cap) for cap in inputs.agreed_caps),
        *((f"Reference situation of {r.plan}", r) for r in inputs.references),
        *((f"Plan {plan.id}", plan) for plan in inputs.plans),
    ]
    for heading, record in records:
        if record:
            first = sheet.row
            sheet.heading(heading)
            add_keys(sheet, record)
            sheet.keep_together(first)
    for extract in (each for each in inputs.records if each.earlier_sites):
        sheet.heading(f"The station's earlier sites on the record of {extract.plan}")
        for number, place in enumerate(extract.earlier_sites, start=1):
            sheet.pair(f"site {number}", site(*place, decimals=4))
    if inputs.others:
        _add_others(workbook, inputs, footer)


def _add_others(workbook: Workbook, inputs: Inputs, footer: str) -> None:
    boundaries: dict[int, list[str]] = defaultdict(list)
    for boundary in inputs.boundaries:
        boundaries[boundary.station].append(f"{boundary.period}: {term_text(boundary.radii_km)}")
    on_record = defaultdict(list)
    for extract in inputs.records:
        for entry in extract.entries:
            on_record[entry.station].append(extract.plan + " (superseded)" * entry.superseded)
    rows = [
        station.row()
        | {
            "antenna": station.antenna.short_form[:2000],
            "on_record": ", ".join(on_record[n]) or None,
            "only_on_record": n in inputs.only_on_record,
            "boundary_radii_km": "; ".join(boundaries[n]) or None,
        }
        for n, station in enumerate(inputs.others)
    ]
    keys = [
        key
        for key in rows[0]
        if any(row[key] not in (None, False, "am") for row in rows)
        or key in ("latitude", "longitude")
    ]
    cells = [[row[key] for key in keys] for row in rows]
    add_grid(workbook, "Other stations", fitted(keys, cells), cells, footer=footer)


def add_keys(sheet: Sheet, record: BaseModel, prefix: str = "") -> None:
    for attribute, value in record:
        key = type(record).model_fields[attribute].serialization_alias or attribute
        if value is None or value == ():
            continue
        if key in ("polygons", "regions"):  # the fingerprint covers them
            sheet.pair(prefix + key, len(value))
        elif key in ("method_constants", "by_audio_class", "provisional_figures", "noise_zones"):
            for name, number in value:
                sheet.pair(f"{prefix}{key}: {name}", number)
        elif key in ("gains_db", "caps", "contours", "overlaps"):
            for number, row in enumerate(value, start=1):
                sheet.pair(f"{prefix}{key} {number}", term_text(row))
        elif key == "office_maps":
            for name in value:
                sheet.pair(f"{prefix}{key}: {name.kind}", f"{name.file} (SHA-256 {name.sha256})")
        elif isinstance(value, Frozen):
            add_keys(sheet, value, f"{prefix}{key}: ")
        elif (
            isinstance(value, tuple)
            and isinstance(value[0], Frozen)
            and not hasattr(value[0], "label")
        ):
            for number, entry in enumerate(value, start=1):
                add_keys(sheet, entry, f"{prefix}{key} {number}: ")
        else:
            native = isinstance(value, int | float | datetime.date) and not isinstance(value, bool)
            sheet.pair(prefix + key, value if native else term_text(value))


def _where(amendment: Amendment) -> str:
    return "off the record" if amendment.off_record else "on the record"
