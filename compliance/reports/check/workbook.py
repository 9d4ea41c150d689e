"""The workbook of an assessment."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path

from openpyxl import Workbook

from compliance.model.check.assessment import Assessment
from compliance.model.design.coverage import Coverage
from compliance.model.design.orientation import Orientation
from compliance.reports.charts.canvas import rendered
from compliance.reports.charts.paths import path_map
from compliance.reports.charts.pattern import vertical_pattern
from compliance.reports.check.seal import add_record
from compliance.reports.check.sheets.calculation import add_calculation
from compliance.reports.check.sheets.contours import add_contours, add_night_sums
from compliance.reports.check.sheets.findings import add_findings
from compliance.reports.check.sheets.inputs import add_inputs
from compliance.reports.check.sheets.recompute import add_recompute
from compliance.reports.check.sheets.stations import add_services
from compliance.reports.check.sheets.summary import add_summary, add_summary_of_periods
from compliance.reports.design.sheets import add_coverage, add_orientation, add_territories
from compliance.reports.saving import check_target, save
from compliance.reports.workbook.sheet import Sheet, new_workbook, workbook_bytes

AddSheets = Callable[[Workbook, Assessment, str], None]


def write_workbook(
    assessment: Assessment,
    path: str | os.PathLike[str],
    *,
    orientation: Orientation | None = None,
    coverage: Coverage | None = None,
) -> None:
    """Writes the audit workbook to an .xlsx file, whole or not at all."""
    check_target(Path(path), ".xlsx")
    workbook = assessment_workbook(assessment)
    if orientation:
        add_orientation(workbook, orientation, footer_of(assessment))
    if coverage:
        add_coverage(workbook, coverage, footer_of(assessment))
    save(Path(path), sealed(workbook, assessment))


def workbook_file(assessment: Assessment) -> bytes:
    return sealed(assessment_workbook(assessment), assessment)


def sealed(workbook: Workbook, assessment: Assessment, partner: str | None = None) -> bytes:
    """The file, with the record by which it can be verified."""
    add_record(workbook, assessment, partner)
    return workbook_bytes(workbook)


def footer_of(assessment: Assessment) -> str:
    return (
        f"frequency-compliance {assessment.software_version}, inputs {assessment.fingerprint[:16]}"
    )


def figures_workbook(assessment: Assessment, *more: AddSheets) -> Workbook:
    """The sheets that have no pictures, and any `more`."""
    workbook = new_workbook(assessment.inputs.title or assessment.inputs.station.name)
    adds = (
        add_summary,
        add_findings,
        add_services,
        add_contours,
        add_night_sums,
        add_calculation,
        add_inputs,
        add_recompute,
    )
    _add_for_each_part(workbook, assessment, [*adds, *more])
    if assessment.other_period:
        add_summary_of_periods(workbook, assessment, footer_of(assessment))
        put_first(workbook)
    return workbook


def assessment_workbook(assessment: Assessment) -> Workbook:
    return figures_workbook(assessment, _add_figures, add_territories)


def _add_for_each_part(
    workbook: Workbook, assessment: Assessment, adds: Sequence[AddSheets]
) -> None:
    """Where there are two parts, each sheet's name says which it is of."""
    for part in assessment.parts:
        known = len(workbook.worksheets)
        for add in adds:
            add(workbook, part, footer_of(part))
        for sheet in workbook.worksheets[known:] if assessment.other_period else ():
            sheet.title += f" by {part.inputs.station.period}"


def put_first(workbook: Workbook) -> None:
    """Moves the last sheet to the front."""
    workbook.move_sheet(workbook.sheetnames[-1], 1 - len(workbook.sheetnames))


def _add_figures(workbook: Workbook, assessment: Assessment, footer: str) -> None:
    sheet = Sheet(workbook, "Figures", [100], footer=footer, one_page=True)
    sheet.title("Figures")
    sheet.picture(rendered(path_map(assessment)), width_px=680)
    sheet.picture(rendered(vertical_pattern(assessment)), width_px=680)
    sheet.note(
        "Distances and azimuths from the station are true on the map. Borders are from Natural "
        "Earth and imply no position on any territory. The pattern is that over perfect ground; "
        "its marks are the modes that count."
    )
