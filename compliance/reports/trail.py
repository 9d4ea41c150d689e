"""The trail and its verification as text, and the trail as a file."""

from collections.abc import Sequence

from compliance.model.base import clean
from compliance.model.trail import Entry, RegisterVerification, WorkbookVerification
from compliance.model.wording import some
from compliance.reports.cases.text import moment
from compliance.reports.table import table
from compliance.reports.terminal import paragraphs, warning_lines

_MOST_PROBLEMS = 50


def subject_of(entry: Entry) -> str:
    before, after = entry.states
    name = (after or before).get("name") if entry.subject == "station" else None
    return f"{entry.subject} {entry.subject_id}" + (f" ({name})" if name else "")


def change_of(entry: Entry) -> str:
    before, after = entry.states
    if not (before and after):
        return "added" if after else "removed"

    def told(key: str) -> str:
        old, new = before.get(key), after.get(key)
        if key == "exchanges" and isinstance(new, list) and new and isinstance(new[-1], dict):
            return " ".join(str(new[-1].get(k)) for k in ("administration", "reply", "date"))
        if key == "renamings":
            return "former names"
        if key == "sha256":
            return "recorded anew"
        if (
            isinstance(old, dict | list)
            or isinstance(new, dict | list)
            or key.endswith(("sha256", "basis"))
        ):
            return f"{key} changed"
        values = (f"{v:.10g}" if isinstance(v, float) else str(v)[:40] for v in (old, new))
        return f"{key} {' → '.join(values)}"

    keys = [key for key in after | before if before.get(key) != after.get(key)]
    if entry.subject == "corrections" and "remark" in keys:
        return told("remark")  # the station's own entry tells of the name
    return some(map(told, keys), 5) if keys else "unchanged"


def entries_text(entries: Sequence[Entry]) -> str:
    rows = (
        [str(e.id), moment(e.time), e.person, subject_of(e), change_of(e), e.reason]
        for e in entries
    )
    return table(
        [">Entry", "Time (UTC)", "Person", "Subject", "Change", "Reason"],
        ([clean(cell) for cell in row] for row in rows),
    )


def register_text(result: RegisterVerification) -> str:
    rest = len(result.problems) - _MOST_PROBLEMS
    head = (
        "The register agrees with its trail, and the trail is unbroken."
        if result.ok
        else "VERIFICATION FAILED."
    )
    problems = [
        *map(clean, result.problems[:_MOST_PROBLEMS]),
        *([f"And {rest:,} more, in the JSON."] if rest > 0 else []),
    ]
    return paragraphs(
        head,
        "\n".join(problems),
        f"Head of the trail, at entry {result.entries:,}: {clean(result.head)}",
    )


def workbook_text(result: WorkbookVerification) -> str:
    head = {
        None: "The workbook is confirmed: its figures are unedited, and follow from its inputs.",
        "edited": "VERIFICATION FAILED: the workbook was edited.",
        "other-version": (
            "VERIFICATION FAILED: no edit was found, but another version of the software computed "
            "the workbook, and this version cannot confirm its figures."
        ),
    }[result.cause]
    inputs = f"Fingerprint of its inputs: {clean(result.fingerprint)}" if result.fingerprint else ""
    return paragraphs(head, "\n".join(result.problems), warning_lines(result.warnings), inputs)
