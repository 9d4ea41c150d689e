"""An import as text and as JSON."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from compliance.files.tables.read import as_text
from compliance.model.base import clean
from compliance.model.plan.record import EditionChanges
from compliance.model.stations.station_list import Difference, Fault, Import, StationList
from compliance.model.wording import counted, some
from compliance.notes import Mend
from compliance.reports.table import table
from compliance.reports.tally import tally_json
from compliance.reports.terminal import with_mends

_ALL_FAULTS_UP_TO, _MOST_OF_A_CAUSE, _MOST_CAUSES = 20, 5, 30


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
    """Without the skipped rows, which the tally tells."""
    shown = {key: n for key, n in result.counts.items() if n or key != "duplicates"}
    del shown["skipped"]
    return ", ".join(f"{count:,} {key}" for key, count in shown.items()) + "."


def differences_text(result: Import) -> str:
    return "\n".join(map(difference_text, result.differences))


def difference_text(difference: Difference) -> str:
    before, after = difference.before, difference.after
    if before is None or after is None:
        return f"+ {after}" if after else f"- {before}"
    return f"~ {before}: {difference.in_words()}"


def faults_text(result: Import) -> str:
    return "\n".join(fault_lines(result.faults, f"{result.listed.place}, row", with_mends))


def fault_lines(
    faults: Sequence[Fault], row: str, mended: Callable[[str, Sequence[Mend]], str]
) -> Iterator[str]:
    """Of many faults, the first few of each cause and the count. `row` goes before each number."""

    def line(fault: Fault) -> str:
        return mended(f"{row} {fault.row}{fault_text(fault)}", fault.mends)

    if len(faults) <= _ALL_FAULTS_UP_TO:
        yield from map(line, faults)
        return
    by_cause = defaultdict(list)
    for fault in faults:
        by_cause[fault.column, _cause(fault.problem)].append(fault)
    causes = list(by_cause.values())
    for alike in causes[:_MOST_CAUSES]:
        yield from map(line, alike[:_MOST_OF_A_CAUSE])
        if rest := {fault.row for fault in alike[_MOST_OF_A_CAUSE:]}:
            yield f"And {counted(len(rest), 'more row')} like that, up to row {max(rest)}."
    if rest := {fault.row for alike in causes[_MOST_CAUSES:] for fault in alike}:
        yield f"And {counted(len(rest), 'row')} with other faults."


def _cause(problem: str) -> tuple[str, ...]:
    """Its first words, without the figures, names and quotations that differ from row to row."""
    words = re.findall(r"\b[a-z]+\b", re.sub(r'"[^"]*"', "", problem))
    return tuple(word for word in words if word not in ("and", "more"))[:3]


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


def _fault_json(fault: Fault) -> dict[str, Any]:
    problem = with_mends(fault.problem, fault.mends)
    return {"row": fault.row, "column": fault.column, "value": fault.value, "problem": problem}


def import_json(result: Import, *, dry_run: bool) -> dict[str, Any]:
    document = {
        **result.counts,
        **tally_json(result.tally),
        "warnings": result.warnings,
        "notes": [
            {"code": note.code, "text": note.text, "weight": note.weight} for note in result.notes
        ],
        "dry_run": dry_run,
        "columns": [column.model_dump() for column in result.listed.columns],
        "faults": [_fault_json(fault) for fault in result.faults],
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
