"""The hidden sheet by which a workbook can be verified.

It holds one JSON document, cut into cells: the assessment with its inputs, and the value that
each cell of the other sheets was given.
"""

import datetime
import json
from typing import Any

from openpyxl import Workbook

from compliance.model.check.assessment import Assessment, digest_of
from compliance.reports.workbook.sheet import ENTRY, put
from compliance.resources import build

SHEET, FORMAT = "Record", 1
_CELL_LENGTH = 30_000

Cells = dict[str, dict[str, Any]]
"""By sheet and coordinate."""


def cells_of(workbook: Workbook) -> Cells:
    """But for formulas, and for cells that are there to be typed in."""
    return {
        sheet.title: {
            cell.coordinate: plain(cell.value)
            for row in sheet.iter_rows()
            for cell in row
            if cell.value not in (None, "") and not str(cell.fill.start_color.rgb).endswith(ENTRY)
        }
        for sheet in workbook
        if sheet.title != SHEET
    }


def plain(value: object) -> object:
    """As a spreadsheet program may give it back."""
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    return value.replace("_x005F_", "_").strip() if isinstance(value, str) else value


def add_record(workbook: Workbook, assessment: Assessment, partner: str | None) -> None:
    document = {
        "format": FORMAT,
        "build": build(),
        "partner": partner,
        "assessment": _as_computed(assessment),
        "cells": cells_of(workbook),
    }
    # Nothing that a spreadsheet would trim, or take for an escape.
    text = (
        json.dumps(document, separators=(",", ":"))
        .replace(" ", "\\u0020")
        .replace("_x", "_\\u0078")
    )
    sheet = workbook.create_sheet(SHEET)
    sheet.sheet_state = "hidden"
    for row, start in enumerate(range(0, len(text), _CELL_LENGTH), start=1):
        put(sheet.cell(row, 1), text[start : start + _CELL_LENGTH])


def _as_computed(assessment: Assessment) -> dict[str, Any]:
    """A result of format 1 gets no later keys, which would not match its fingerprint."""
    document = assessment.model_dump(mode="json", exclude_unset=assessment.predates_record)
    if assessment.predates_record and digest_of(document["inputs"]) != assessment.fingerprint:
        document["inputs"] = assessment.inputs.model_dump(mode="json")  # cut down for a partner
    return document


def read_record(workbook: Workbook) -> dict[str, Any]:
    """Raises `ValueError` if it is damaged."""
    document: dict[str, Any] = json.loads(
        "".join(str(cell.value or "") for cell in workbook[SHEET]["A"])
    )
    return document
