"""The rows that an import rejected, to be corrected and imported again."""

from collections import defaultdict

from compliance.model.station_list import Import
from compliance.reports.imports import fault_text
from compliance.reports.workbook.grid import Marked, add_grid, fitted
from compliance.reports.workbook.sheet import VERDICT_FILLS, new_workbook, workbook_bytes


def rejects_workbook(result: Import) -> bytes:
    headings = [column.heading for column in result.listed.columns]
    by_row = defaultdict(list)
    for fault in result.faults:
        by_row[fault.row].append(fault)
    rows = []
    for number, faults in by_row.items():
        written = result.listed.cells[number]
        cells = [*written, *[""] * len(headings)]
        blamed = {fault.column for fault in faults}
        marked = [
            Marked(cell, VERDICT_FILLS["non-compliant"]) if heading in blamed else cell
            for heading, cell in zip(headings, cells, strict=False)
        ]
        problems = " ".join(fault_text(fault).lstrip(",: ") for fault in faults)
        if extra := [str(cell) for cell in written[len(headings) :] if cell != ""]:
            problems += f" Left over: {', '.join(extra)}"
        rows.append([*marked, number, problems])
    workbook = new_workbook("Rejected rows", write_only=True)
    columns = fitted([*headings, "Source row", "Problem"], rows, most=140)
    add_grid(workbook, result.listed.mapping.sheet or "Rejected rows", columns, rows)
    return workbook_bytes(workbook)
