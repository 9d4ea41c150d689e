"""Reads a column of figures, settling its unit and decimal mark or asking for them."""

import re
import statistics
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from compliance.errors import InputError
from compliance.files.stations.cells.marks import unmarked
from compliance.files.stations.cells.words import by_cell, each, is_blank
from compliance.files.stations.columns.headings import AXES, interpret, is_electrical
from compliance.files.stations.columns.layout import Column, Layout, Row
from compliance.files.tables.read import as_text
from compliance.files.values.footnotes import without_mark
from compliance.files.values.numbers import Figure, Mark, figure
from compliance.files.values.units import UNITS, unit_key
from compliance.model.stations.station_list import Cell
from compliance.model.wording import exact, listed
from compliance.notes import Mend

LOWEST_KHZ, HIGHEST_KHZ = 148, 1710
PLAUSIBLE = {
    "frequency": (LOWEST_KHZ, HIGHEST_KHZ),
    "power": (1e-4, 5000),
    "emrp": (1e-5, 50_000),
    "cmf": (3, 70_000),
    "height": (0.01, 1000),
    "conductivity": (0.01, 10_000),
}
"""In each quantity's first unit. No LF or MF broadcasting station lies outside these."""

_SOIL_CLASS = re.compile(r"(?<=\d) *\(\d\)$")
_RAISED_COMMA = re.compile(r"\d+['’´]\d{3} *\D*")
"""Thousands to the Swiss, and decimals to some in Spain."""
_MARKS: tuple[Mark, ...] = ("point", "comma")


class Amount(NamedTuple):
    value: float
    """In the quantity's first unit; a height in metres or wavelengths."""
    unit: str
    """The unit in which it was written."""


def read_amounts(
    layout: Layout,
    column: Column,
    rows: Sequence[Row],
    *,
    decimal: Mark | None,
    radiated_kw: Callable[[], list[float | None]] | None = None,
) -> list[Any]:
    """For each row an `Amount`, None or a `ValueError`.

    `radiated_kw` gives each row's e.m.r.p., where that can help to tell the unit of a power.
    """
    assert column.meaning is not None
    units, cells = UNITS[column.kind], unmarked(column, rows)
    if column.kind == "conductivity":  # the Geneva plan writes its class after it: 0.3 (6)
        cells = [_SOIL_CLASS.sub("", cell) if isinstance(cell, str) else cell for cell in cells]
    if column.helpers:
        told = column.helpers[0].cells(rows)
        cells = [
            f"{_plain(c)} {u}" if not is_blank(c) else c for c, u in zip(cells, told, strict=True)
        ]
    figures = by_cell(_figure, cells)
    good = {cell: found for cell, found in figures.items() if isinstance(found, Figure)}

    unit = column.meaning.unit
    bare = {cell: found for cell, found in good.items() if not found.unit}
    if bare and unit not in units:
        sure = {
            cell: found.value("point") for cell, found in bare.items() if not found.is_ambiguous
        }
        values = [sure.get(cell) for cell in cells]
        if column.kind == "frequency" and not any(values):
            values = [found.value("point") for found in bare.values()]
        # A radiation may be in decibels, which look like any other figures.
        in_db = unit or column.meaning.sense == "radiation"
        unit = None if in_db else _likely_unit(column.kind, values, radiated_kw)
        if unit == "m" and is_electrical(column.full_heading):
            unit = "deg"
        if unit is None:
            keys = ["dbw", "dbkw"] if column.meaning.unit else [*units][:2] + ["dbkw"] * bool(in_db)
            first, *others = (column.meaning._replace(unit=key).option for key in keys)
            raise InputError(
                f'{layout.table.place}, "{column.label}": the unit is not stated, and the figures '
                "do not settle it.",
                column.read_as(first),
                *(Mend("or-column", f"{other}={column.label}") for other in others),
            )
        column.meaning, column.note = column.meaning._replace(unit=unit), "unit from the figures"
        if column.kind == "height" and unit == "m":
            column.warn(
                "unit-assumed",
                "states no unit, and is taken as metres. It may be in feet or degrees.",
                Mend("name-unit"),
            )
        elif unit == "deg":
            column.warn(
                "unit-assumed",
                "states no unit, and is taken as electrical degrees.",
                Mend("name-unit"),
            )
        elif column.kind in ("power", "emrp"):
            column.warn(
                "unit-assumed",
                f"states no unit. Its figures fit only {units[unit].symbol}.",
                Mend("name-unit"),
            )
    elif bare and unit == "mw" and column.rank >= 0 and not re.search(r"[(\[]", column.heading):
        column.warn(
            "unit-assumed",
            "is read in megawatts, though MW may stand for medium wave.",
            Mend("name-unit"),
        )

    headed = (interpret(column.full_heading) or column.meaning._replace(unit=None)).unit

    def amount(found: Figure, mark: Mark) -> Amount:
        key = unit_key(found.unit) if found.unit else unit
        if found.unit == "k" and unit == "w":  # 50k under "Power (W)"
            return Amount(found.value(mark), "kw")
        if key is None or key not in units:
            offered = listed(known.symbol for known in units.values())
            raise ValueError(f'"{found.unit}" is not a unit here. The units are {offered}.')
        if column.helpers and found.unit and headed in units and key != headed:
            raise ValueError(
                f'the heading says {units[headed].symbol}, but "{column.helpers[0].label}" says '
                f"{units[key].symbol}. Correct one, or take the unit out of the heading."
            )
        return Amount(units[key].convert(found.value(mark)), key)

    mark = decimal or _decimal_mark(layout, column, rows, good, amount)
    raised = next((c for c in good if isinstance(c, str) and _RAISED_COMMA.fullmatch(c)), None)
    if raised and column.kind != "frequency" and "comma" in _marks_elsewhere(layout, column, rows):
        column.warn(
            "apostrophe-as-thousands",
            f"has {raised}, which is read as thousands. If it has decimals, write a comma.",
        )
    amounts = figures | by_cell(lambda cell: amount(good[cell], mark), good)
    used = {found.unit for found in amounts.values() if isinstance(found, Amount)}
    column.unit = ", ".join(known.symbol for key, known in units.items() if key in used) or None
    return [amounts[cell] for cell in cells]


def _plain(cell: Cell) -> str:
    """A workbook's number, as text that leaves no doubt about its decimal mark."""
    return cell if isinstance(cell, str) else f"{cell:.15e}"


def _figure(cell: Cell) -> Figure | None:
    return None if is_blank(cell) else figure(cell)


def _likely_unit(
    quantity: str,
    column: Sequence[float | None],
    radiated_kw: Callable[[], list[float | None]] | None,
) -> str | None:
    """Only on evidence that a few mistyped cells cannot give."""
    values = [value for value in column if value]
    if not values:
        return None if None in column else next(iter(UNITS[quantity]))
    median = statistics.median(values)
    if quantity == "frequency":
        units = UNITS[quantity]
        counts = {
            key: sum(LOWEST_KHZ <= units[key].convert(value) <= HIGHEST_KHZ for value in values)
            for key in ("khz", "mhz", "hz")
        }
        return max(counts, key=counts.__getitem__)
    if quantity == "height":
        return "m" if median > 3 else "wavelengths" if max(values) <= 1 else None
    if quantity == "conductivity":
        return "s_m" if median < 0.05 else "ms_m" if median >= 1 else None
    if quantity == "cmf":
        return "v" if median >= 100 else None
    pairs = zip(column, radiated_kw() if radiated_kw else (), strict=False)
    if ratios := [value / known for value, known in pairs if value and known]:
        ratio = statistics.median(ratios)
        return "kw" if 0.1 < ratio < 10 else "w" if 100 < ratio < 10_000 else None
    highest_kw = PLAUSIBLE[quantity][1]
    if sum(value > highest_kw for value in values) > len(values) / 4 and min(values) >= 1:
        return "w"
    # No broadcasting station has less than a watt, and a level in decibels would not be so small.
    if (
        sum(value < 1 for value in values) > max(len(values) / 20, 4)
        and 0 < min(values) <= max(values) <= highest_kw
    ):
        return "kw"
    return None


def _decimal_mark(
    layout: Layout,
    column: Column,
    rows: Sequence[Row],
    figures: dict[Cell, Figure],
    amount: Callable[[Figure, Mark], Amount],
) -> Mark:
    """How to read 1,562 and 1.562: by the column, the plausible range, then the other columns."""
    doubtful = {as_text(cell): found for cell, found in figures.items() if found.is_ambiguous}
    proofs = {found.proves for found in figures.values() if found.proves}
    if len(proofs) == 1 or not doubtful:
        return proofs.pop() if proofs else "point"
    written: set[Mark] = {"comma" if "," in cell else "point" for cell in doubtful}
    elsewhere = _marks_elsewhere(layout, column, rows)
    if not elsewhere and layout.table.separator == ",":
        elsewhere = {"point"}
    low, high = PLAUSIBLE[column.kind]

    def is_plausible(mark: Mark) -> bool:
        amounts = each(lambda found: amount(found, mark), list(doubtful.values()))
        return all(low <= found.value <= high for found in amounts if isinstance(found, Amount))

    # Points are usual, but only a file of commas rules out that they mark thousands.
    is_sure = layout.table.separator != ";" or (
        is_plausible("point") and not any(re.search(r"\.\d00\b", cell) for cell in doubtful)
    )
    if written == elsewhere == {"point"} and not proofs:
        if is_sure:
            return "point"
        elsewhere = set()
    if len(fitting := [mark for mark in _MARKS if is_plausible(mark)]) == 1:
        return fitting[0]
    if len(written) == 1 and not proofs:
        # 500 beside 2,000, 10,000 and 50,000: nobody writes three idle decimals on some rows only.
        round_thousands = sum(bool(re.search(r"[.,]000\b", cell)) for cell in doubtful) >= 3
        if round_thousands and len(doubtful) < len(figures):
            return "comma" if "point" in written else "point"
        if written == elsewhere:
            return written.pop()
    cell, found = next(iter(doubtful.items()))
    raise InputError(
        f'{layout.table.place}, "{column.label}": {cell} could mean {exact(found.value("point"))} '
        f"or {exact(found.value('comma'))}.",
        Mend("choose-decimal"),
    )


def _marks_elsewhere(layout: Layout, column: Column, rows: Sequence[Row]) -> set[Mark]:
    marks: set[Mark] = set()
    for other in layout.all_of(*UNITS, *AXES):
        texts = {cell for cell in other.cells(rows[:2000]) if isinstance(cell, str)}
        for text in texts if other is not column else ():
            if other.kind in AXES:
                marks.update(
                    m for m, sign in zip(_MARKS, ".,", strict=True) if text.count(sign) == 1
                )
            elif (
                isinstance(found := each(_figure, [without_mark(text)])[0], Figure) and found.proves
            ):
                marks.add(found.proves)
    return marks
