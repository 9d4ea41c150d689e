"""Reads an antenna's pattern from a file, in whichever form it is."""

import math
import re
from pathlib import Path
from typing import Any, NamedTuple

from compliance.errors import InputError
from compliance.files.design.context import quote_remarks
from compliance.files.design.figures import KINDS
from compliance.files.design.heads import find_head
from compliance.files.design.programs import program_pattern
from compliance.files.design.readings import Reading, grid, rounded
from compliance.files.design.scales import MOST_EXCESS_DB
from compliance.files.design.table import read_table
from compliance.files.remarks import text_beside
from compliance.files.tables.cells import Row, count_figures
from compliance.files.tables.read import Table, read_tables
from compliance.files.tables.workbooks import is_workbook
from compliance.files.text import marked_encoding, read_bytes
from compliance.model.antenna.tabulated import HIGHEST_GAIN_DB, Tabulated
from compliance.model.row_counts import RowCounts
from compliance.model.validation import build
from compliance.model.wording import some
from compliance.notes import Mend, Note
from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M

LIMIT_MB, LIMIT_ROWS = 10, 200_000
_MOST_LOSS_DB = 15
"""Fields weaker still are of another power or distance, or are no fields at all."""
_OTHER_FORMATS = {
    ".ez": "an EZNEC model",
    ".maa": "an MMANA model",
    ".ant": "a pattern for Radio Mobile",
    ".pat": "a pattern for EDX",
    ".adf": "a pattern in the format of TIA-804",
    ".ffe": "a far field from FEKO",
    ".ffs": "a far field from CST",
    ".ffd": "a far field from HFSS",
    ".pf": "a plot in the format OpenPF",
    ".voa": "an antenna for VOACAP",
    ".13": "an antenna for VOACAP",
    ".t13": "an antenna for VOACAP",
}
_NEC_CARDS = re.compile(r"^GW[ ,\t]+\d.*^GE\b", re.MULTILINE | re.DOTALL)


class PatternFile(NamedTuple):
    keys: dict[str, Any]
    """Those of a tabulated antenna."""
    rows: RowCounts
    notes: tuple[Note, ...]
    """How the file was understood."""


def read_pattern(
    path: Path, *, has_axis: bool, values: str | None = None, sheet: str | None = None
) -> PatternFile:
    """`values` says what a table's figures are, in the words of a heading."""
    reading = _reading(path, values, sheet)
    if reading.from_x_axis and not has_axis:
        raise InputError(
            f"{path} counts its angles from the model's x axis. Say in the proposal where that "
            'points: under [antenna], give "file" and "axis_azimuth_deg" (0 north, 90 east).'
        )
    keys, scale = grid(reading), reading.scale
    if (peak_db := max(map(max, keys["gains_db"]))) > HIGHEST_GAIN_DB:
        raise InputError(
            f"{reading.place}: as {scale.name}, the peak is {peak_db:.0f} dB over a short "
            f"vertical, past the limit of {HIGHEST_GAIN_DB} dB. Check what the figures are.",
            Mend("name-pattern-values", "KIND"),
        )
    if reading.real_ground:
        keys["real_ground"] = True
    antenna = build(Tabulated, keys, place=reading.place)
    if scale.offset_db is None or scale.power_assumed:
        excess_db = 20 * math.log10(SHORT_VERTICAL_MV_M / antenna.ideal(1).k_mv_m)
        if scale.offset_db is None:
            keys["gains_db"] = [[rounded(g - excess_db) for g in row] for row in keys["gains_db"]]
        elif not -_MOST_LOSS_DB <= excess_db <= MOST_EXCESS_DB:
            than = "more than 1 kW can give" if excess_db > 0 else "less than 1 kW gives at 1 km"
            raise InputError(
                f"{reading.place}: the heading names no power, and the fields are "
                f"{abs(excess_db):.1f} dB {than}. Put their power in the heading.",
                Mend("name-pattern-values", scale.name.split()[2] + " for 50 kW at 1 km"),
            )
    rows = RowCounts.of(reading.tally)
    understood = Note("values-read-as", f"The figures are read as {scale.name}.", "minor")
    return PatternFile(keys, rows, (understood, *reading.notes, *rows.notes))


def _reading(path: Path, values: str | None, sheet: str | None) -> Reading:
    content = read_bytes(path, limit_mb=LIMIT_MB, what="a pattern")
    encoding = marked_encoding(content) or "utf-8"
    text = "" if is_workbook(content) else content.decode(encoding, "replace")
    if reading := program_pattern(text, str(path)):
        if values:
            raise InputError(
                f'{path} is in a format that says what its figures are. Leave "{values}" out.'
            )
        return reading
    other = _OTHER_FORMATS.get(path.suffix.lower())
    other = "a model for NEC, and not its output" if _NEC_CARDS.search(text[:200_000]) else other
    limits = {"limit_mb": LIMIT_MB, "limit_rows": LIMIT_ROWS}
    try:
        tables = list(read_tables(path, what="a pattern", encoding=None, sheet=sheet, **limits))
    except InputError as error:
        if not other:  # a pattern's encoding cannot be named
            raise InputError(str(error).replace(", or name its encoding", "")) from None
        tables = []
    heads = [head for head in map(find_head, tables) if head]
    if not heads and not other and (spaced := find_head(_spaced_table(text, str(path)))):
        heads = [spaced]
    if not heads and other:
        raise InputError(
            f"{path} seems to be {other}, which cannot be read. Save the pattern as CSV, as NEC's "
            "output, as EZNEC's far-field table or in the MSI format."
        )
    if not heads:
        raise InputError(
            f"{path} has no column of azimuths. Head the columns azimuth_deg, elevation_deg or "
            f"both, and one of {KINDS}."
        )
    if len(heads) > 1:
        names = [head.table.sheet or "" for head in heads]
        raise InputError(
            f"{path} has a pattern on each of the sheets {some(names, 10)}.",
            Mend("name-pattern-sheet", names[0]),
        )
    reading = read_table(heads[0], values, {t.sheet: "no pattern" for t in tables if t.sheet})
    beside = quote_remarks(text_beside(heads[0].table, tables), reading.scale, ())
    return reading._replace(notes=(*reading.notes, *beside))


def _spaced_table(text: str, place: str) -> Table:
    """Columns that only spaces part. It is empty if a cell may be missing or have been split."""
    rows: list[Row] = []
    for number, line in enumerate(map(str.strip, text.splitlines()[:LIMIT_ROWS]), start=1):
        if count_figures([line]):
            rows.append((number, [*line.split()]))
        elif line:
            rows.append((number, [*re.split(r"\s{2,}" if "  " in line else r"\s(?![(\[])", line)]))
    table = Table(place=place, form="text", rows=rows)
    head, widths = find_head(table), {len(row) for _, row in rows if count_figures(row[:1])}
    is_even = head and widths == {len(head.headings)} and text.count("\n") < LIMIT_ROWS
    return table if is_even else Table(place=place, form="text", rows=[])
