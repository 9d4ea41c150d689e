"""Matches headings of several words to their columns, in a log that only spaces part."""

import re
from collections.abc import Sequence

from compliance.errors import InputError
from compliance.files.measurements.recording.head import COMMENTS
from compliance.files.measurements.recording.layout import Layout
from compliance.files.measurements.recording.samples import split
from compliance.files.measurements.recording.times import parts_of
from compliance.files.tables.cells import Row
from compliance.files.tables.read import as_text
from compliance.model.measurements.recording import Logger
from compliance.model.stations.station_list import Cell
from compliance.notes import Mend

_BLOCK = re.compile(r"\S+(?: \S+)*")


def spaced_rows(lines: Sequence[str]) -> tuple[list[Row], list[list[Cell]]]:
    """The rows, and those lines of words among them that do not stand over the columns."""
    numbered = [(n, line) for n, line in enumerate(lines, start=1) if line.strip()]
    timed = [line for _, line in numbered[len(numbered) // 2 :] if _is_sample(line)]
    sample = sorted(timed, key=lambda line: len(split(line)))[len(timed) // 2] if timed else ""
    rows, loose = [], []
    for number, line in numbered:
        placed = None if _is_sample(line) else _over_columns(line, sample)
        rows.append((number, placed or split(line)))
        if not (placed or _is_sample(line)):
            loose.append(split(line))
    return rows, loose


def refuse_loose_headings(layout: Layout, loose: list[list[Cell]], logger: Logger) -> None:
    """With more words than columns, a heading may have slipped onto its neighbour's figures."""
    width = len(layout.headings)
    is_numbered = any(re.fullmatch(r"level *= *#\d+", told.strip()) for told in logger.columns)
    if is_numbered or width - len(layout.timing.columns) < 2:
        return
    for row in layout.heading_rows:
        if row in loose and sum(word not in COMMENTS for word in row) > width:
            raise InputError(
                f'{layout.place}: the headings "{" ".join(row)[:80]}" cannot be matched to the '
                f"{width} columns. Put each above its column, two spaces from the next.",
                Mend("name-recording-column", "level=#NUMBER"),
            )


def _is_sample(line: str) -> bool:
    return line.lstrip()[0] in '0123456789"'


def _over_columns(line: str, sample: str) -> list[Cell] | None:
    """The line's headings, if two spaces part them and each stands over a cell of the sample."""
    marks = re.escape("".join(COMMENTS))
    blocks = [
        b for b in _BLOCK.finditer(line.expandtabs()) if not re.fullmatch(f"[{marks}]+", b[0])
    ]
    if len(blocks) < 2:
        return None
    below: list[list[str]] = [[] for _ in blocks]
    sample, end = sample.expandtabs(), 0
    for cell in map(as_text, split(sample)):
        start = sample.find(cell, end)
        end = start + len(cell)
        overlaps = [min(end, block.end()) - max(start, block.start()) for block in blocks]
        below[overlaps.index(max(overlaps))].append(cell)
    last = max((n for n, cells in enumerate(below) if cells), default=-1)
    headings: list[Cell] = []
    for n, (block, cells) in enumerate(zip(blocks, below, strict=True)):
        words = split(block[0].lstrip("".join(COMMENTS) + " "))
        is_stamp = n == 0 and list(map(parts_of, cells)) == [{"date"}, {"time"}]
        if len(cells) > 1 and len(words) == len(cells) and not is_stamp:
            headings += words
        elif len(cells) == 1 or is_stamp or (n > last >= 0):  # the last columns may be empty
            headings.append(block[0])
        else:
            return None
    return headings
