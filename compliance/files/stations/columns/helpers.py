"""Finds the units, hemispheres, minutes and seconds that stand in columns of their own."""

import re
from collections import defaultdict
from itertools import takewhile

from compliance.errors import InputError
from compliance.files.stations.columns.headings import AXES, interpret
from compliance.files.stations.columns.layout import Column, Layout
from compliance.files.values.units import UNITS, unit_key
from compliance.files.values.vocabulary import folded, meaning_of, tokens
from compliance.model.wording import listed
from compliance.notes import Mend


def attach_helpers(layout: Layout) -> None:
    """Such a column belongs to its neighbour, unless its heading says whose it is."""
    parts: dict[tuple[str, str | None], list[Column]] = defaultdict(list)
    owner: Column | None = None
    for column in layout.columns:
        cells = column.filled(layout.body)
        said = column.meaning.unit if column.meaning else None
        period = column.period or (owner.period if owner and owner.kind in AXES else None)
        measured = [] if column.kind else _measured_by(layout, column, owner)
        axis = _hemisphere_of(cells) if column.kind in ("", *AXES) else None
        if axis and _is_hemisphere(layout, column, axis, owner, is_unit=bool(measured)):
            parts[axis, period].append(column)
            continue
        after_minutes = column.kind in AXES and said == "south" and parts[column.kind, period]
        if column.kind in AXES and (said in ("minutes", "seconds") or after_minutes):
            parts[column.kind, period].append(column)
        elif column.kind:
            owner = column
        elif owner and owner.kind in AXES and cells and _is_part_of_angle(column, cells):
            parts[owner.kind, period].append(column)
        elif measured:
            for whole in measured:
                whole.helpers.append(column)
            column.note = "the unit of " + listed(f'"{whole.label}"' for whole in measured)
        else:
            if owner and cells:
                _ask_about_a_shared_heading(layout, column, owner)
            owner = None
    for (axis, period), helpers in parts.items():
        _refuse_seconds_first(layout, helpers)
        for helper in helpers:
            helper.meaning = None
        for whole in (c for c in layout.all_of(axis) if c.period == period):
            whole.helpers = sorted(
                helpers, key=lambda c: bool(_hemisphere_of(c.filled(layout.body)))
            )
            for helper in helpers:
                helper.note = f'part of "{whole.label}"'


def _refuse_seconds_first(layout: Layout, parts: list[Column]) -> None:
    """The parts of an angle are joined in the order in which they stand."""
    said = [
        column.meaning.unit if column.meaning else meaning_of(column.heading, "minutes", "seconds")
        for column in parts
    ]
    if "seconds" in said and "minutes" in said[said.index("seconds") :]:
        raise InputError(
            f'{layout.table.place}: "{parts[said.index("seconds")].label}" stands before the '
            "minutes. Put the columns of each coordinate in the order degrees, minutes, seconds."
        )


def _measured_by(layout: Layout, column: Column, owner: Column | None) -> list[Column]:
    """The columns whose unit it gives: those that it names, else its neighbours of one field."""
    words, cells = tokens(column.heading), column.filled(layout.body)
    rest = [word for word in words if not meaning_of(word, "unit")]
    named = interpret(" ".join(rest)) if rest != words else None
    if named and named.field in UNITS:
        found = [c for c in layout.all_of(named.field) if named.period in (None, c.period)]
    elif owner:
        before = reversed(layout.columns[: owner.index + 1])
        found = list(takewhile(lambda c: c.kind == owner.kind, before))[::-1]
    else:
        return []
    fitting = [bool(found) and unit_key(cell) in UNITS.get(found[0].kind, ()) for cell in cells]
    # Under a heading that says "unit", a mistyped one is its row's fault.
    are_units = any(fitting) and (all(fitting) or (rest != words and (named or not rest)))
    return [whole for whole in found if not whole.helpers] if are_units else []


def _is_hemisphere(
    layout: Layout, column: Column, axis: str, owner: Column | None, *, is_unit: bool
) -> bool:
    """For a column of N and S, or E and W. These may also be watts, or where a beam points."""
    word = folded(column.heading)
    is_headed = bool(meaning_of(word, "hemisphere"))
    if column.kind or (is_headed and (len(word) == 2 or word.startswith(("hem", "emis")))):
        return True
    follows = bool(owner and owner.kind in AXES)
    precedes = any(c.kind == axis for c in layout.columns[column.index + 1 : column.index + 2])
    may_be = is_headed or not column.heading
    if may_be and (follows or precedes) and not is_unit:
        return True
    if (may_be and (precedes or not is_unit)) or (owner and owner.kind == axis):
        raise InputError(
            f'{layout.table.place}: "{column.label}" may hold the hemisphere.',
            Mend("confirm-column", f"{axis}=#{column.index + 1}"),
            Mend("ignore-column", column.label),
        )
    return False


def _ask_about_a_shared_heading(layout: Layout, column: Column, owner: Column) -> None:
    """Of several columns under one merged heading, the first need not be the one that counts."""
    header = {number - 1 for number, _ in layout.header}
    if (
        owner.kind in UNITS
        and not column.heading
        and any(
            top in header and left <= owner.index < column.index <= right
            for (top, left), (_, right) in layout.table.looks.merged
        )
    ):
        raise InputError(
            f'{layout.table.place}: "{owner.label}" also stands over column {column.index + 1}. '
            "Give each column a full heading of its own, such as one for the day and one for "
            "the night.",
            Mend("ignore-column", column.label),
        )


def _hemisphere_of(cells: set[str]) -> str | None:
    sides = {
        "east" if cell.upper() == "O" else meaning_of(cell, "north", "south", "east", "west")
        for cell in cells
    }
    if sides and sides <= {"north", "south"}:
        return "latitude"
    return "longitude" if sides and sides <= {"east", "west"} else None


def _is_part_of_angle(column: Column, cells: set[str]) -> bool:
    if not column.heading:  # words with no heading are remarks
        return not all(re.search(r"[^\W\d]{3}", cell) for cell in cells)
    marks = ("'", '"', "′", "″")
    return column.heading in marks or bool(meaning_of(column.heading, "minutes", "seconds"))
