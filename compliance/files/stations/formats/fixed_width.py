"""Splits text whose columns are aligned with spaces, as programs print it."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from compliance.files.stations.columns.headings import interpret
from compliance.files.tables.read import Table
from compliance.model.stations.station_list import Cell

_Span = tuple[int, int]

_BLOCK = re.compile(r"\S+(?: \S+)*")
_RULE = re.compile(r"[-=_+ ]{8,}")
_SEPARATOR = re.compile(r"[;\t|]|,.*,.*,")
_FEWEST_COLUMNS = 4
_LINES_SEARCHED = 100
_LINES_SAMPLED = 2000
_MISALIGNED = "its cells are not under their headings. Align it with the other rows."


def in_columns(text: str, table: Table) -> Table | None:
    """The table with its rows split anew; None for text that is not aligned."""
    numbered = enumerate(re.split(r"\r\n|\r|\n", text.replace("\xa0", " ")), start=1)
    lines = [(number, line.rstrip()) for number, line in numbered if line.strip()]
    sample = [line for _, line in lines[:_LINES_SAMPLED]]
    header = next((n for n, line in enumerate(sample[:_LINES_SEARCHED]) if _is_header(line)), None)
    body = [line for line in sample[0 if header is None else header + 1 :] if _is_row(line)]
    if header is None:
        aligned = [line for line in body if not _SEPARATOR.search(line)]
        spans = _filled(body) if len(aligned) > len(sample) / 2 else []
    else:
        spans = _headings(sample[header], body)
    if len(spans) < _FEWEST_COLUMNS:
        return None
    inked = Counter(n for line in body for n, character in enumerate(line) if character != " ")
    cuts = [_cut(range(end, start), inked) for (_, end), (start, _) in pairwise(spans)]
    rows: list[tuple[int, list[Cell]]] = []
    problems = []
    for index, (number, line) in enumerate(lines):
        fits = not any(line[cut : cut + 1].strip() for cut in cuts)
        if index + 1 == header and "  " in line and not (_RULE.fullmatch(line) or _is_row(line)):
            rows.append((number, _upper_headings(line, cuts)))
        elif index < (header or 0) or _RULE.fullmatch(line) or not (fits or _is_row(line)):
            rows.append((number, [line.strip()]))
        elif fits:
            rows.append((number, [line[a:b].strip() for a, b in pairwise([0, *cuts, None])]))
        else:
            problems.append((number, _MISALIGNED))
    form = f"{table.encoding} text in columns of fixed width"
    return replace(table, form=form, rows=rows, separator=None, problems=tuple(problems))


def _upper_headings(line: str, cuts: Sequence[int]) -> list[Cell]:
    """The line above the header, with each text in the column where it starts."""
    blocks = [(bisect(cuts, block.start()), block[0]) for block in _BLOCK.finditer(line)]
    return [" ".join(text for at, text in blocks if at == n) for n in range(len(cuts) + 1)]


def _is_header(line: str) -> bool:
    if _SEPARATOR.search(line):
        return False
    words = re.sub(r"[(\[].*?[)\]]", " ", line).split()
    parts = words if all(map(interpret, words)) else _BLOCK.findall(line)
    return len({found.field for part in parts if (found := interpret(part))}) > 2


def _is_row(line: str) -> bool:
    """As opposed to a title, a rule or a remark."""
    figures = len(re.findall(r"\d+", line))
    return figures > 3 or (figures > 0 and len(_BLOCK.findall(line)) >= _FEWEST_COLUMNS)


def _headings(header: str, body: Sequence[str]) -> list[_Span]:
    """Two spaces part headings. So does one, between two that are known and have a gap below."""
    spans = []
    for block in _BLOCK.finditer(header):
        start, end = block.span()
        for space in (n for n in range(start, end) if header[n] == " "):
            if (
                not interpret(header[start:end])
                and interpret(header[start:space])
                and header[space + 1] not in "(["
                and (after := interpret(header[space:end].split()[0])) is not None
                and not after.unit
                and not any(line[space : space + 1].strip() for line in body)
            ):
                spans.append((start, space))
                start = space + 1
        spans.append((start, end))
    return spans


def _filled(lines: Sequence[str]) -> list[_Span]:
    """The stretches between the gaps that run through all lines."""
    inked = {n for line in lines for n, character in enumerate(line) if character != " "}
    mask = "".join("#" if n in inked else " " for n in range(max(inked, default=-1) + 1))
    return [block.span() for block in _BLOCK.finditer(mask)]


def _cut(gap: range, inked: Counter[int]) -> int:
    """Between two headings, a place in the widest stretch that the fewest rows reach into."""
    fewest = min(inked[n] for n in gap)
    runs = [list(run) for count, run in groupby(gap, inked.__getitem__) if count == fewest]
    return max(reversed(runs), key=len)[-1]
