"""An import as text and as JSON."""

from typing import Any

from compliance.files.tables.read import as_text
from compliance.model.base import clean
from compliance.model.plan.record import EditionChanges
from compliance.model.stations.station_list import Difference, Fault, Import, StationList
from compliance.model.wording import some
from compliance.reports.table import table


def reading_text(listed: StationList) -> str:
    """How each column was read."""
    read = [column for column in listed.columns if column.field or column.note]
    columns = table(
        ["Column", "Read as", "Unit", "Note"],
        ([clean(c.heading), c.field or "", c.unit or "", clean(c.note or "")] for c in read),
    )
    lines = [f"Read {listed.place}: {listed.form}.", "", columns]
    if ignored := [clean(c.heading) for c in listed.columns if c not in read]:
        lines.append(f"Ignored: {some(ignored, 60)}.")
    if symbol := listed.mapping.administration:
        lines.append(f"A station with no country of its own belongs to {symbol}.")
    if not listed.fields & {"period", "hours_utc"}:
        lines.append("No column gives the period. New stations are on the air day and night.")
    return "\n".join(lines)


def counts_text(result: Import) -> str:
    optional = ("duplicates", "skipped")
    shown = {key: n for key, n in result.counts.items() if n or key not in optional}
    return ", ".join(f"{count:,} {key}" for key, count in shown.items()) + "."


def differences_text(result: Import) -> str:
    return "\n".join(map(difference_text, result.differences))


def difference_text(difference: Difference) -> str:
    before, after = difference.before, difference.after
    if before is None or after is None:
        return f"+ {after}" if after else f"- {before}"
    return f"~ {before}: {difference.in_words()}"


def faults_text(result: Import) -> str:
    return "\n".join(
        f"{result.listed.place}, row {fault.row}{fault_text(fault)}" for fault in result.faults
    )


def fault_text(fault: Fault) -> str:
    """What follows the row's number."""
    column = f', "{clean(fault.column)}"' if fault.column else ""
    value = "" if fault.value in (None, "") else f' = "{clean(as_text(fault.value or 0.0))[:60]}"'
    return f"{column}{value}: {fault.problem}"


def edition_json(changes: EditionChanges) -> dict[str, Any]:
    return {
        "raised": [{"before": old.row(), "after": new.row()} for old, new in changes.raised],
        "lowered": [{"before": old.row(), "after": new.row()} for old, new in changes.lowered],
        "added": [station.row() for station in changes.added],
        "taken_off": [station.row() for station in changes.taken_off],
    }


def import_json(result: Import, *, dry_run: bool) -> dict[str, Any]:
    document = {
        **result.counts,
        "warnings": result.warnings,
        "dry_run": dry_run,
        "columns": [column.model_dump() for column in result.listed.columns],
        "faults": [fault._asdict() for fault in result.faults],
    }
    if result.editions:
        document["editions"] = [
            {"plan": plan_id, **edition_json(changes)} for plan_id, changes in result.editions
        ]
    if dry_run:
        document["differences"] = [
            {
                "row": d.row,
                "before": d.before and d.before.row(),
                "after": d.after and d.after.row(),
            }
            for d in result.differences
        ]
    return document
