"""The rows that an import rejected, to be corrected and imported again."""

from collections import defaultdict

from compliance.files.stations.mapping import MAPPING_SHEET, mapping_toml
from compliance.model.stations.station_list import Import
from compliance.reports.stations.imports import fault_text
from compliance.reports.workbook.grid import Marked, add_grid, fitted
from compliance.reports.workbook.sheet import VERDICT_FILLS, Column, new_workbook, workbook_bytes


def rejects_workbook(result: Import) -> bytes:
    headings = [column.heading for column in result.listed.columns]
    by_row = defaultdict(list)
    for fault in result.faults:
        by_row[fault.row].append(fault)
    rows = []
    for number, faults in by_row.items():
        written = result.listed.cells.get(number, [])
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
    add_grid(workbook, "Rejected rows", columns, rows)
    mapping = result.listed.mapping.model_copy(update={"sheet": None, "encoding": None})
    lines = [[line] for line in mapping_toml(mapping).splitlines()[1:]]
    add_grid(workbook, MAPPING_SHEET, [Column("# How the import reads these rows", 60)], lines)
    return workbook_bytes(workbook)
