"""Reads a pattern from a CSV file or a workbook."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from compliance.errors import InputError
from compliance.files.design import context
from compliance.files.design.figures import (
    check_decibels,
    check_ratios,
    check_signs,
    is_key,
    scale_of,
)
from compliance.files.design.heads import Head, filled, is_words
from compliance.files.design.readings import BELOW, Reading, Sample, direction
from compliance.files.design.scales import (
    Scale,
    bare_words,
    has_unit,
    scale_in,
    words_of,
)
from compliance.files.tables.cells import Row, Unreadable, count_figures, is_comment
from compliance.files.tables.ledger import ABOVE, COMMENTS, REPEATED, Ledger, notes_on_looks
from compliance.files.tables.read import as_text
from compliance.files.values.marks import DoubtfulMarkError, decimal_mark
from compliance.files.values.numbers import Mark, figure
from compliance.files.values.vocabulary import folded, meaning_of, tokens, with_degree_signs
from compliance.model.stations.station_list import Cell
from compliance.model.wording import some
from compliance.notes import Note


def read_table(head: Head, told: str | None, other_sheets: dict[str, str]) -> Reading:
    """One row for each direction; or one for each azimuth, with a column for each elevation.

    A table of elevations alone holds in every azimuth. `told` says what its figures are.
    """
    table, angles, headings = head.table, head.angles, head.headings
    ledger = Ledger(table)
    body = list(_body(head, ledger))
    all_round = not angles.keys() & {"azimuth", "phi"}
    around = angles.get("azimuth", angles.get("phi", angles.get("elevation", 0)))
    up = angles.get("elevation", angles.get("theta"))
    across = {n: _angle(text) for n, text in enumerate(headings) if n != around and text}
    if has_unit(headings[around]) and set(angles.values()) == {around}:  # a corner
        across = {n: angle for n, angle in across.items() if angle is not None}
    is_matrix = not all_round and len(across) > 1 and None not in across.values()
    wide = is_matrix and "theta" not in angles and any((a or 0) > 90 for a in across.values())
    if wide or (all_round and len(across) > 2 and None not in across.values()):
        raise InputError(
            f"{head.place}: the azimuths run along the row. Transpose the table, so that each has "
            'a row. With several elevations, head its corner as in "Azimuth (gain in dB)".'
        )
    _check_angles(head, is_matrix)
    named = around if is_matrix else _value_column(head, body, told)
    columns = list(across) if is_matrix else [named]
    scale, notes = scale_of(head, headings[named], told, is_matrix)
    notes += _check_context(head, body, columns, told or headings[named], scale, bool(told))
    _check_percentages(head, body, columns)
    mark = _mark(head, body, columns, scale)

    def value(
        number: int, row: list[Cell], n: int, convert: Callable[[float], float] = float
    ) -> float:
        cell = row[n] if n < len(row) else ""
        try:
            if isinstance(cell, Unreadable):
                raise ValueError(cell.problem)
            found = figure(cell)
            heading = f"{headings[n]} {headings[named]} {told or ''} deg"
            if not _is_unit_of(found.unit, heading):
                raise ValueError("write the figure alone, with its sign in front.")
            return convert(found.value(mark))
        except ValueError as error:
            where = f'{table.place}, row {number}, "{headings[n]}" = "{as_text(cell)[:40]}"'
            raise InputError(f"{where}: {error}") from None

    samples = []
    for number, row in body:
        if table.separator and any(row[len(headings) :]):
            raise InputError(
                f"{table.place}, row {number} has more cells than there are headings. Check its "
                "separators."
            )
        azimuth = value(number, row, around)
        for n in columns:
            elevation = (
                (across[n] or 0) if is_matrix else 0 if up is None else value(number, row, up)
            )
            way = (-azimuth if "phi" in angles else azimuth, elevation)
            if "theta" in angles:
                way = direction(elevation, azimuth)
            gain_db = value(number, row, n, scale.gain_db)
            azimuths = range(0, 360, 45) if all_round else [way[0]]
            samples += [Sample(number, each, way[1], gain_db) for each in azimuths if way[1] >= 0]
    taken = {sample.row for sample in samples}
    ledger.skip(BELOW, (number for number, _ in body if number not in taken))
    gains_db = [sample.gain_db for sample in samples]
    check_signs(head, headings[named], told, scale, gains_db)
    if not told:
        notes += check_ratios(head, headings[named], scale, gains_db)
        check_decibels(head, headings[named], scale, gains_db)
    read = {n: headings[n] for n in (*angles.values(), *columns)}
    notes += [note for note in table.warnings if isinstance(note, Note)]
    return Reading(
        table.place,
        samples,
        scale,
        ledger.close(taken=taken, rejected=(), sheets=other_sheets),
        from_x_axis="theta" in angles or "phi" in angles,
        notes=(*notes, *notes_on_looks(table, taken, read)),
    )


def _is_unit_of(unit: str, heading: str) -> bool:
    if with_degree_signs(unit) in ("", "°", "%"):
        return unit != "%" or "db" not in folded(heading)
    return bool(tokens(unit)) and set(tokens(unit)) <= set(tokens(heading))


def _body(head: Head, ledger: Ledger) -> Iterator[Row]:
    """The rows that must be figures. The others are entered in the ledger."""
    heading = dict(head.rows)
    for number, row in head.table.rows:
        if number in heading:
            ledger.head([number])
        elif is_comment(row):
            ledger.skip(COMMENTS, [number])
        elif number < head.rows[0][0]:
            ledger.skip(ABOVE, [number])
        elif row in heading.values():
            ledger.skip(REPEATED, [number])
        elif filled(row) == 1 and is_words(row):
            ledger.skip("remarks", [number])
        else:
            yield number, row


def _check_angles(head: Head, is_matrix: bool) -> None:
    """Each angle has one column, whose heading is understood whole."""
    for n, heading in enumerate(head.headings):
        found = (meaning_of(w, "azimuth", "elevation", "theta", "phi") for w in tokens(heading))
        if roles := [role for role, column in head.angles.items() if column == n]:
            context.check_angle(head.place, heading, roles, corner=is_matrix)
        elif is_matrix and _angle(heading) is not None:
            context.check_angle(head.place, figure(heading).unit, ["elevation"], corner=False)
        elif any(found) and heading in head.headings[:n]:
            raise InputError(
                f'{head.place}: "{heading}" stands twice. Put the parts of the table below each '
                "other, under one row of headings."
            )


def _check_context(
    head: Head, body: list[Row], columns: list[int], read_as: str, scale: Scale, told: bool
) -> Iterator[Note]:
    """Of the columns and the rows that are not read."""
    sides = [
        (heading or f"#{n + 1}", cells)
        for n, heading in enumerate(head.headings)
        if n not in (*columns, *head.angles.values())
        and (cells := {as_text(cell) for _, row in body for cell in row[n : n + 1]} - {""})
    ]
    yield from context.check_side_columns(head.place, sides, read_as, scale, told=told)
    read, headings = {number for number, _ in body}, [row for _, row in head.rows]
    remarks = {
        number: " ".join(map(as_text, row)).strip()
        for number, row in head.table.rows
        if number not in read and row not in headings
    }
    # Some words in the row of headings are remarks too: over no column, or beside dBi.
    used = {*columns, *head.angles.values()}
    loose = [
        heading
        for n, heading in enumerate(head.headings)
        if (columns == [n] and not told and bare_words(heading))
        or not (n in used or heading in dict(sides) or meaning_of(heading, "remarks"))
    ]
    remarks[head.rows[0][0]] = " ".join(loose).strip()
    place = head.table.place
    if "azimuth" in head.angles and not head.angles.keys() & {"phi", "theta"}:
        context.refuse_anticlockwise(place, remarks)
    if not (told or is_key(read_as)):
        context.check_remarks(place, remarks, read_as, scale)
    angles = {*head.angles, *["elevation"] * (len(columns) > 1 and "theta" not in head.angles)}
    if "theta" in angles:  # a model's azimuth is its φ, whatever the heading calls it
        angles = {"theta", "phi"}
    yield from context.quote_remarks(remarks.values(), scale, angles)


def _check_percentages(head: Head, body: list[Row], columns: list[int]) -> None:
    """A bare 1 among percentages may be 1 % or 100 %."""
    cells = [(number, as_text(c)) for number, row in body for n in columns for c in row[n : n + 1]]
    bare = [(number, text) for number, text in cells if "%" not in text and _angle(text)]
    if bare and any("%" in text for _, text in cells):
        raise InputError(
            f'{head.table.place}, row {bare[0][0]}: "{bare[0][1]}" stands among percentages. Write '
            "all figures with %, or none."
        )


def _value_column(head: Head, body: list[Row], told: str | None) -> int:
    """Columns that name a unit go before those that only hold figures. Of several, the total."""
    headings = head.headings
    others = [n for n in range(len(headings)) if n not in head.angles.values()]
    figures = [n for n in others if any(count_figures(row[n : n + 1]) for _, row in body)]
    found = [n for n in others if has_unit(headings[n])] or figures or others[:1]
    if told:
        found = [n for n in found if scale_in(headings[n]) == scale_in(told)] or found
    else:  # makers print the decibels beside the ratio
        found = [n for n in found if words_of(headings[n]) != {"db"}] or found
    totals = [n for n in found if {"total", "tot"} & set(tokens(headings[n]))]
    if not found:
        raise InputError(f"{head.place}: no column beside the angles holds a pattern. Add one.")
    if len(found := totals or found) > 1:
        raise InputError(
            f"{head.place}: several columns could hold the pattern: "
            f"{some((headings[n] or f'#{n + 1}' for n in found), 6)}. Keep one."
        )
    return found[0]


def _mark(head: Head, body: list[Row], columns: list[int], scale: Scale) -> Mark:
    """No figure in decibels or degrees reaches a thousand, so there any mark is a decimal one."""
    cells = [cell for _, row in body for n in columns for cell in row[n : n + 1]]
    if scale.per_decade:
        try:
            if mark := decimal_mark(cells, comma_likely=head.table.separator == ";"):
                return mark
        except DoubtfulMarkError as error:
            raise InputError(
                f"{head.table.place}: {error} Write the figures with no mark for thousands, or "
                "with other than three decimals."
            ) from None
    read = (*columns, *head.angles.values())
    texts = (as_text(cell) for _, row in body for n in read for cell in row[n : n + 1])
    return "comma" if any("," in text for text in texts) else "point"


def _angle(cell: Cell) -> float | None:
    with suppress(ValueError):
        return figure(cell).value("point")
    return None
