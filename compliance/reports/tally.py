"""What became of a file's rows and sheets, as text and as JSON."""

from typing import Any

from compliance.model.base import clean
from compliance.model.tally import Tally
from compliance.model.wording import counted, some


def tally_lines(tally: Tally) -> list[str]:
    counts = tally.counts
    parts = ", ".join(f"{count:,} {fate}" for fate, count in counts.items() if count)
    lines = [f"{counted(sum(counts.values()), 'row')} with content: {parts}."]
    lines += [
        f"Skipped ({reason}): {'rows' if len(rows) > 1 else 'row'} {some(map(str, rows), 10)}."
        for reason, rows in tally.skipped.items()
    ]
    if sheets := [f'"{clean(name)}" ({why})' for name, why in tally.skipped_sheets.items()]:
        lines.append(f"Sheets skipped: {some(sheets, 20)}.")
    return lines


def tally_json(tally: Tally) -> dict[str, Any]:
    taken = [{"name": tally.sheet, "skipped": None}] if tally.sheet else []
    return {
        "rows": {
            "total": sum(tally.counts.values()),
            **tally.counts,
            "reasons": [{"reason": why, "rows": rows} for why, rows in tally.skipped.items()],
        },
        "sheets": taken + [{"name": n, "skipped": why} for n, why in tally.skipped_sheets.items()],
    }
