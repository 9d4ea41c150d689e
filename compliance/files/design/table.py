"""Reads a pattern from a CSV file or a workbook."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

from compliance.errors import InputError
from compliance.files.design import context
from compliance.files.design.readings import BELOW, Reading, Sample, direction
from compliance.files.design.scales import (
    MOST_EXCESS_DB,
    RELATIVE_DB,
    Scale,
    bare_words,
    has_unit,
    scale_in,
    words_of,
)
from compliance.files.tables.cells import Row, Unreadable, count_figures, is_comment
from compliance.files.tables.ledger import ABOVE, COMMENTS, REPEATED, Ledger, notes_on_looks
from compliance.files.tables.read import Table, as_text
from compliance.files.values.marks import DoubtfulMarkError, decimal_mark
from compliance.files.values.numbers import Mark, figure
from compliance.files.values.vocabulary import folded, meaning_of, tokens, with_degree_signs
from compliance.model.stations.station_list import Cell
from compliance.model.wording import some
from compliance.notes import Mend, Note

KINDS = (
    "gain_db (over a short vertical), gain_dbi, attenuation_db, relative_db, relative_field, "
    'relative_power, or a field with its power and distance, as in "mV/m for 50 kW at 1 km"'
)
_DEFINED_KEYS = ("field_mv_m", "relative_db", "gain_db")
"""Their distance and reference antenna hold whatever a title says."""
_KEYS = (
    *_DEFINED_KEYS,
    "gain_dbi",
    "gain_dbd",
    "attenuation_db",
    "relative_field",
    "relative_power",
)
_ROWS_SEARCHED = 100


class Head(NamedTuple):
    table: Table
    rows: list[Row]
    """That of the headings, and perhaps one of units."""
    angles: dict[str, int]
    """The column of each of "azimuth", "elevation", "theta" and "phi" that the table has."""

    @property
    def place(self) -> str:
        return f"{self.table.place}, row {self.rows[0][0]}"

    @property
    def headings(self) -> list[str]:
        width = max(len(row) for _, row in self.rows)
        return [
            " ".join(as_text(cell) for _, row in self.rows for cell in row[n : n + 1]).strip()
            for n in range(width)
        ]


def find_head(table: Table) -> Head | None:
    """The last row above the figures that names an angle and something else."""
    rows, found = [row for row in table.rows[:_ROWS_SEARCHED] if not is_comment(row[1])], None
    for index, (number, header) in enumerate(rows):
        angles: dict[str, int] = {}
        for n, cell in enumerate(header):
            for word in tokens(as_text(cell)):
                if role := meaning_of(word, "azimuth", "elevation", "theta", "phi"):
                    angles.setdefault(role, n)
        if _filled(header) > 1 and angles.keys() & {"azimuth", "phi", "elevation"}:
            units = [
                (n, row)
                for n, row in rows[index + 1 : index + 2]
                if _is_words(row) and any(row[1:])
            ]
            if not (found and (number, header) in found.rows):  # units may name an angle too
                found = Head(table, [(number, header), *units], angles)
        elif found and count_figures(header) > 1:
            break
    return found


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
    scale, notes = _scale(head, headings[named], told, is_matrix)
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
    _check_signs(head, headings[named], told, scale, gains_db)
    if not told:
        notes += _check_ratios(head, headings[named], scale, gains_db)
        _check_decibels(head, headings[named], scale, gains_db)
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


def _filled(row: list[Cell]) -> int:
    return len(row) - row.count("")


def _is_words(row: list[Cell]) -> bool:
    return not count_figures(row) and not any(isinstance(cell, Unreadable) for cell in row)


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
        elif _filled(row) == 1 and _is_words(row):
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
    if not (told or _is_key(read_as)):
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


def _scale(head: Head, heading: str, told: str | None, corner: bool) -> tuple[Scale, list[Note]]:
    stated = scale_in(heading, beside_angle=corner)
    if told:
        if not (scale := scale_in(told)):
            raise InputError(
                f'{head.table.place}: "{told}" is no kind of figure for a pattern. Write {KINDS}.'
            )
        notes = []
        if stated and not stated.converts_as(scale):
            text = f"The heading says {stated.name}, which is overruled."
            notes.append(Note("heading-overruled", text))
        return scale._replace(power_assumed=False), notes
    if not stated:
        raise _what_figures(head, heading, corner)
    return stated._replace(power_assumed=stated.power_assumed and not _is_key(heading)), []


def _what_figures(head: Head, heading: str, corner: bool) -> InputError:
    """The question to ask of a heading that leaves its figures open."""
    if words_of(heading) == {"db"}:
        text = (
            "does not say whether more is stronger or weaker, nor over what. Head the column "
            "relative_db if the highest figure is the peak, attenuation_db if the lowest is, or "
            "gain_db for gains over a short vertical."
        )
    else:
        unknown = [] if corner else sorted(bare_words(heading))
        cause = f' ("{unknown[0]}" is not understood)' if unknown else ""
        text = (
            f"does not say what its figures are{cause}. They could be losses, gains over another "
            f"antenna, or levels of an unknown power. Head the column {KINDS}."
        )
    return InputError(f'{head.place}: "{heading}" {text}', Mend("name-pattern-values", "KIND"))


def _is_key(heading: str) -> bool:
    """Whoever writes a heading as the manual does means what the manual says."""
    return heading.lower() in _KEYS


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


def _check_signs(
    head: Head, heading: str, told: str | None, scale: Scale, gains_db: list[float]
) -> None:
    """Offices write attenuations with either sign, and call them relative levels too."""
    lowest, highest = min(gains_db, default=0), max(gains_db, default=0)
    if scale.sign < 0 and highest > max(-lowest, 0):
        raise InputError(
            f'{head.place}: the attenuations under "{heading}" are negative, which would make them '
            "gains. If they are levels below the peak, head the column relative_db.",
            Mend("name-pattern-values", "relative_db"),
        )
    if scale == RELATIVE_DB:
        rises = lowest >= 0 and highest > lowest
    else:
        is_gain = not scale.per_decade and scale.offset_db is not None
        rises = is_gain and 0 <= lowest - (scale.offset_db or 0) < 1 and highest > MOST_EXCESS_DB
    if rises and not (told or _is_key(heading)):
        raise InputError(
            f'{head.place}: the figures under "{heading}" rise from 0, as attenuations do. Head '
            "the column attenuation_db or, if the highest is the peak, relative_db or gain_db.",
            Mend("name-pattern-values", "attenuation_db"),
        )


def _check_ratios(head: Head, heading: str, scale: Scale, gains_db: list[float]) -> list[Note]:
    """Ratios to the peak reach 1 or 100, give or take a tenth. Other figures may be decibels."""
    if not scale.per_decade or scale.offset_db is not None or not gains_db:
        return []
    ratios = sorted({10 ** (gain_db / scale.per_decade) for gain_db in gains_db})
    # A lone 99 or 100 far above the rest is how a table of attenuations writes a null.
    is_null = len(ratios) > 2 and ratios[0] == 0 and ratios[-2] < ratios[-1] / 2
    if ratios[-1] <= 1.1 or (90 <= ratios[-1] <= 110 and not is_null):
        return []
    text = (
        f'the figures under "{heading}" reach {ratios[-1]:g}, but {scale.name} rise smoothly to 1 '
        "or 100 %. If they are decibels below the peak, head the column attenuation_db"
    )
    if _is_key(heading):
        return [Note("values-doubtful", f"T{text[1:]}.")] if ratios[0] == 0 else []
    raise InputError(
        f"{head.place}: {text}; if the highest is the peak, relative_field or relative_power.",
        Mend("name-pattern-values", "KIND"),
    )


def _check_decibels(head: Head, heading: str, scale: Scale, gains_db: list[float]) -> None:
    """Figures that rise to just 1, or from above 0 to just 100, may be ratios."""
    if scale.per_decade or scale.offset_db or _is_key(heading):
        return
    figures = sorted({scale.sign * gain_db for gain_db in gains_db})
    if len(figures) > 2 and (
        (figures[0] >= 0 and figures[-1] == 1) or (figures[0] > 0 and figures[-1] == 100)
    ):
        raise InputError(
            f'{head.place}: the figures under "{heading}" rise to {figures[-1]:g}, as ratios do. '
            "Head the column relative_field or relative_power or, if they are decibels, "
            "attenuation_db, relative_db or gain_db.",
            Mend("name-pattern-values", "KIND"),
        )


def _angle(cell: Cell) -> float | None:
    with suppress(ValueError):
        return figure(cell).value("point")
    return None
