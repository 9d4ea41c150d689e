"""Opens a logger's text file or workbook, and gives its samples part by part."""

import io
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from compliance.errors import InputError
from compliance.files.measurements.recording import samples
from compliance.files.measurements.recording.clock import find_timing
from compliance.files.measurements.recording.head import COMMENTS, read_head
from compliance.files.measurements.recording.layout import Layout, find_layout
from compliance.files.measurements.recording.remarks import quote_remarks
from compliance.files.measurements.recording.spaced import refuse_loose_headings, spaced_rows
from compliance.files.remarks import text_beside
from compliance.files.tables.ledger import notes_on_looks
from compliance.files.tables.read import Table, read_tables, text_table
from compliance.files.tables.workbooks import is_workbook
from compliance.files.text import marked_encoding, opened
from compliance.model.measurements.recording import Logger
from compliance.model.progress import Progress
from compliance.model.stations.station_list import Cell, as_notes
from compliance.model.wording import some
from compliance.notes import Mend, Note

LIMIT_SAMPLES, WORKBOOK_LIMIT_MB = 50_000_000, 200
_HEAD_BYTES, _HEAD_ROWS, _PART_CHARACTERS, _SHORTEST_LINE = 200_000, 600, 2_000_000, 4


class LoggerFile(NamedTuple):
    place: str
    layout: Layout
    parts: Callable[[], Iterator[samples.Samples]]
    most_samples: int
    """No more than the limit."""
    skipped_sheets: dict[str, str]
    notes: list[Note]


def open_recording(path: Path, logger: Logger, progress: Progress) -> LoggerFile:
    with opened(path, what="a recording") as stream:
        head = stream.read(_HEAD_BYTES)
    return _workbook(path, logger) if is_workbook(head) else _text(path, head, logger, progress)


def too_long(place: str) -> InputError:
    return InputError(f"{place} has more than the limit of {LIMIT_SAMPLES:,} samples. Split it.")


def _workbook(path: Path, logger: Logger) -> LoggerFile:
    limits = {"limit_mb": WORKBOOK_LIMIT_MB, "limit_rows": LIMIT_SAMPLES}
    tables = list(
        read_tables(path, what="a recording", encoding=None, sheet=logger.sheet, **limits)
    )
    if not tables:
        raise InputError(f"{path} has no visible sheet.", Mend("name-sheet", "NAME"))
    if len(timed := list(filter(_has_samples, tables))) > 1:
        names = [table.sheet or "" for table in timed]
        raise InputError(
            f"{path} has samples on each of the sheets {some(names, 10)}. Put them on one, or "
            "choose one.",
            Mend("name-sheet", names[0]),
        )
    table = max(timed or tables, key=lambda table: len(table.rows))
    layout = find_layout(table.place, table.rows[:_HEAD_ROWS], logger)
    rows = [row for row in table.rows if row[0] >= layout.first_row]
    read = {n: layout.headings[n] for n in (*layout.timing.columns, layout.level)}
    beside = quote_remarks(list(text_beside(table, tables)), [], layout.unit, layout.timing.zone)
    return LoggerFile(
        table.place,
        layout,
        lambda: iter([samples.from_rows(rows, layout)]),
        len(rows),
        {name: why or "no samples" for name, why in table.other_sheets},
        [*as_notes("file", table.warnings), *notes_on_looks(table, dict(rows), read), *beside],
    )


def _has_samples(table: Table) -> bool:
    """Whether it has a column of times, and another of figures."""
    with suppress(InputError):
        head = read_head(table.place, table.rows[:_HEAD_ROWS])
        timed = find_timing(head, {}).columns
        return any(head.figures(n) for n in range(len(head.kinds)) if n not in timed)
    return False


def _text(path: Path, head: bytes, logger: Logger, progress: Progress) -> LoggerFile:
    size = path.stat().st_size
    if size > len(head) and not (marked_encoding(head) or "").startswith(("utf-16", "utf-32")):
        head = head[: max(head.rfind(b"\n"), head.rfind(b"\r")) + 1]
    table = text_table(head, str(path), logger.encoding)
    encoding = "utf-8-sig" if table.encoding == "utf-8" else table.encoding or "utf-8"
    all_lines = io.StringIO(head.decode(encoding, "replace"), newline=None).readlines()
    lines = all_lines[:_HEAD_ROWS]
    data = [line for line in lines if line.strip() and not line.lstrip().startswith(COMMENTS)]
    separator, rows = table.separator, table.rows[:_HEAD_ROWS]
    spaced = [line for line in data if samples.is_spaced(line, separator or ",")]
    loose: list[list[Cell]] = []
    if 2 * len(spaced) > len(data):
        separator, (rows, loose) = None, spaced_rows(lines)
    notes = list(as_notes("file", table.warnings))
    try:
        layout = find_layout(table.place, rows, logger, separator)
    except InputError as error:  # a wrong guess of the encoding may be the cause
        text = " ".join([str(error), *(note.text for note in notes)])
        raise InputError(text, *error.mends, *(n.mend for n in notes if n.mend)) from None
    refuse_loose_headings(layout, loose, logger)
    # Counting costs a second or two, which a file that is well within the limit is spared.
    is_long = size * len(all_lines) > 0.8 * LIMIT_SAMPLES * len(head)
    if is_long and _surely_too_long(path, encoding, layout.first_row - 1):
        raise too_long(table.place)

    def read_parts() -> Iterator[samples.Samples]:
        with opened(path, what="a recording") as stream:
            text = io.TextIOWrapper(stream, encoding, "replace")
            for _ in range(layout.first_row - 1):
                text.readline()
            while part := text.read(_PART_CHARACTERS) + text.readline():
                progress("Reading (MB)", stream.tell() // 10**6, size // 10**6 + 1)
                yield samples.from_text(part, separator, layout)

    most = min(size // _SHORTEST_LINE + 1, LIMIT_SAMPLES)
    return LoggerFile(table.place, layout, read_parts, most, {}, notes)


def _surely_too_long(path: Path, encoding: str, lines_above: int) -> bool:
    """Counts the lines that are neither empty nor comments, without splitting them."""
    begins_sample = np.ones(256, dtype=bool)
    begins_sample[list(f"\r\n\t,|\x1a{''.join(COMMENTS)}".encode())] = False
    count, last = 0, b""
    with opened(path, what="a recording") as stream:
        text = io.TextIOWrapper(stream, encoding, "replace")
        for _ in range(lines_above):
            text.readline()
        while count <= LIMIT_SAMPLES and (part := text.read(_PART_CHARACTERS)):
            block = (last or b"\n") + part.encode("ascii", "replace")
            codes, last = np.frombuffer(block, dtype=np.uint8), block[-1:]
            count += int(begins_sample[codes[1:][codes[:-1] == ord("\n")]].sum())
    return count > LIMIT_SAMPLES
