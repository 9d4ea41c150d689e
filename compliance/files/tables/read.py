"""Reads a CSV file or a workbook into rows of cells, going by its content and not by its name."""

import csv
import io
import re
import statistics
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from compliance.errors import InputError
from compliance.files import text as texts
from compliance.files.tables.cells import Row, exported
from compliance.files.tables.sheets.looks import Looks
from compliance.files.tables.workbooks import is_workbook, read_sheets
from compliance.model.stations.station_list import Cell
from compliance.notes import Mend, Note

_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_CODE_PAGES = [
    f"cp{n}" for n in (1250, 1251, 1253, 1254, 1255, 1256, 1257, 874, 932, 936, 949, 950)
]
_LINES_ABOVE_THE_DATA = 100
# The apostrophe with which a CSV file keeps a spreadsheet from reading text as a formula.
ESCAPED = re.compile(r"'*(?:[-=+@#]|//)")
_VALUES_ONLY = Note(
    "values-only",
    "Only the bare values of this workbook can be read: errors look empty, and units in number "
    "formats, struck text and hidden rows are not seen. Save it as xlsx to have them checked.",
)
_NAME_ENCODING = Mend("name-encoding", "cp1250")


@dataclass(frozen=True, kw_only=True)
class Table:
    place: str
    form: str
    """The kind of file, in words."""
    rows: list[tuple[int, list[Cell]]]
    """The rows that hold anything, each with its number."""
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    ends_open: bool = False
    """The last line has no line break, as when a file is cut off."""
    warnings: tuple[Note | str, ...] = ()
    problems: tuple[tuple[int, str], ...] = ()
    """The rows that could not be split into cells, and why."""
    skipped: tuple[tuple[int, str], ...] = ()
    """The rows that the file's format itself leaves out, each with the reason for the tally."""
    other_sheets: tuple[tuple[str, str | None], ...] = ()
    """The workbook's other sheets, each with the reason if it is not offered to the reader."""
    looks: Looks = field(default_factory=Looks)

    def spread(self, rows: list[Row], alike: Callable[[int, int], bool]) -> list[Row]:
        """With a merged cell in each column that it covers and that is `alike` its first one.

        Only a reader can tell that, as titles, headings and remarks are merged across too.
        """
        across = [(first, last) for first, last in self.looks.merged if last[1] > first[1]]
        if not across or not rows:
            return rows
        by_number = dict(rows)
        for (top, left), (bottom, right) in across:
            for number in range(top + 1, min(bottom + 1, rows[-1][0]) + 1):
                row = by_number.get(number, [])
                if len(row) - row.count("") > 1:
                    by_number[number] = [
                        row[left] if left < n <= right and alike(left, n) else cell
                        for n, cell in enumerate(row)
                    ]
        return list(by_number.items())


def read_tables(
    path: Path,
    *,
    what: str,
    limit_mb: int,
    limit_rows: int,
    encoding: str | None,
    sheet: str | None,
) -> Iterator[Table]:
    """The one table of a text file, or each sheet of a workbook."""
    content = texts.read_bytes(path, limit_mb=limit_mb, what=what)

    def check_length(rows: int) -> None:
        if rows > limit_rows:
            raise InputError(
                f"{path} has more than the limit of {limit_rows:,} rows for {what}. Split it."
            )

    if is_workbook(content):
        for name, rows, looks, others in read_sheets(
            content, str(path), sheet, limit_mb, check_length
        ):
            yield Table(
                place=f'{path}, sheet "{name}"',
                form="a workbook",
                rows=rows,
                sheet=name,
                warnings=() if looks else (_VALUES_ONLY,),
                other_sheets=others,
                looks=looks or Looks(),
            )
        return
    if max(content.count(b"\n"), content.count(b"\r")) > limit_rows:
        wide = texts.marked_encoding(content)
        narrow = content.decode(wide, "replace").encode() if wide else content
        filled = re.finditer(rb"[\w\x80-\xff][^\r\n]*", narrow)
        check_length(sum(1 for _ in islice(filled, limit_rows + 2)) - 1)
    yield text_table(content, str(path), encoding)


def text_table(content: bytes, place: str, given: str | None) -> Table:
    text, encoding, warnings = _decoded(content, place, given)
    if text.count("\0", 0, 4000) > 2 or re.match(r"\s*(<[!?a-zA-Z]|%PDF|[\[{]\s*[\[{\"])", text):
        raise InputError(
            f"{place} is neither a table of text nor a workbook. Open it in a spreadsheet program "
            "and save it as xlsx or CSV."
        )
    separator = _separator(text)
    return Table(
        place=place,
        form=f"{encoding} text, separated by {_SEPARATORS[separator]}",
        rows=list(_rows(text, separator, place)),
        encoding=encoding,
        separator=separator,
        ends_open=not text.endswith(("\n", "\r")),
        warnings=warnings,
    )


def _decoded(content: bytes, place: str, given: str | None) -> tuple[str, str, tuple[Note, ...]]:
    """The text, its encoding, and a warning if that is a guess."""
    advice = "Save it as UTF-8, or name its encoding."
    encoding = given or texts.usual_encoding(content, place=place) or _code_page(content)
    if encoding is None:
        raise InputError(f"{place}: the encoding cannot be told. {advice}", _NAME_ENCODING)
    text = texts.decode_as(content, encoding, place=place, advice=advice, mends=[_NAME_ENCODING])
    text = text.rstrip("\x1a\0")
    if given or encoding.startswith("utf"):
        return text, encoding.removesuffix("-sig"), ()
    sample = texts.foreign_lines(content).decode(encoding, "replace")
    words = dict.fromkeys(w for w in re.findall(r"[^\W\d]{2,}", sample) if not w.isascii())
    if not words:
        return text, encoding, ()
    shown = ", ".join(f'"{word}"' for word in islice(words, 3))
    warning = f"The file was read as {encoding}, which gives {shown}. If not so, name another."
    return text, encoding, (Note("guessed-encoding", warning, mend=_NAME_ENCODING),)


def _code_page(content: bytes) -> str | None:
    from charset_normalizer import from_bytes

    # The words alone: among figures and separators the detector finds no language.
    words = re.findall(rb"[@-\xff]*[\x80-\xff][@-\xff]*", texts.foreign_lines(content))
    best = from_bytes(b" ".join(words), cp_isolation=[*_CODE_PAGES, "gbk"]).best()
    return best.encoding if best else None


def _separator(text: str) -> str:
    """The one that most lines hold most often. Commas count for less, being in figures too."""
    if (told := re.match(r'"?sep=(.)', text)) and told[1] in _SEPARATORS:
        return told[1]
    lines = [line for line in text[:200_000].splitlines() if line.strip()]
    lines = [re.sub('"[^"]*"', "", line) for line in lines if not line.startswith("#")] or lines

    def score(separator: str) -> float:
        counts = [line.count(separator) for line in lines[: 2 * _LINES_ABOVE_THE_DATA]]
        usual = statistics.median([count for count in counts if count] or [0])
        return sum(min(count, usual) for count in counts) / (2 if separator == "," else 1)

    return max(_SEPARATORS, key=score)


def _rows(text: str, separator: str, place: str) -> Iterator[tuple[int, list[Cell]]]:
    csv.field_size_limit(2**31 - 1)
    source = io.StringIO(text, newline="")
    reader = csv.reader(source, delimiter=separator, skipinitialspace=True)
    seen: dict[str, str] = {}  # so that equal cells take memory once
    number, has_errors = 1, "#" in text or "Err:" in text
    for cells in reader:
        if reader.line_num > number and any(_has_swallowed_rows(c, separator) for c in cells):
            raise InputError(
                f"{place}, row {number}: a quotation mark opens a cell and is not closed. "
                "Close it or remove it."
            )
        stripped = list(map(str.strip, cells))
        row: list[Cell] = list(map(seen.setdefault, stripped, stripped))
        if has_errors and len(row) - row.count("") > 1:  # a cell on its own is a comment
            row = [exported(seen[cell]) for cell in stripped]
        if any(row):
            yield number, row
        number = reader.line_num + 1


def _has_swallowed_rows(cell: str, separator: str) -> bool:
    return any(line.count(separator) >= 4 for line in cell.splitlines()[1:])


def as_text(cell: Cell) -> str:
    """A cell as it was typed: a licence number has no decimals."""
    return cell if isinstance(cell, str) else f"{cell:.15g}"
