"""Reads a plain table whose columns have known names, one record for each row."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from pydantic import BaseModel

from compliance.errors import InputError, suggest
from compliance.files.tables.body import body_rows, find_header, other_sheets
from compliance.files.tables.cells import Row, Unreadable
from compliance.files.tables.headings import check_heading
from compliance.files.tables.ledger import Ledger, notes_on_looks
from compliance.files.tables.read import Table, as_text, read_tables
from compliance.files.values import coordinates
from compliance.files.values.marks import DoubtfulMarkError
from compliance.files.values.numbers import Mark, figure
from compliance.files.values.vocabulary import folded, tokens
from compliance.model.base import clean
from compliance.model.stations.station_list import Cell, as_notes
from compliance.model.tally import Tally
from compliance.model.validation import build
from compliance.model.wording import listed, some
from compliance.notes import Mend, Note

LIMIT_MB, LIMIT_ROWS = 200, 1_000_000
_MOST_FAULTS = 20
Record = TypeVar("Record", bound=BaseModel)


class Field(NamedTuple):
    key: str
    """Of the record."""
    factor: float | None = 1
    """None for text."""


class Records(list[Record]):
    """The records of a table, with the account of its rows and what else is to be said of it."""

    def __init__(self, records: Iterable[Record], tally: Tally, notes: Sequence[Note]) -> None:
        super().__init__(records)
        self.tally, self.notes = tally, notes


def told_columns(
    place: str, pairs: Iterable[str], headings: Sequence[str], fields: Iterable[str]
) -> dict[str, int]:
    """The column that each FIELD=HEADING names. A heading may be a number, as in #4."""
    found = {}
    for pair in pairs:
        name, _, heading = (part.strip() for part in pair.partition("="))
        if name not in fields or not heading:
            raise InputError(
                f'Write the column "{pair}" as FIELD=HEADING. The fields are {listed(fields)}.'
            )
        fitting = [n for n, h in enumerate(headings) if heading in (h, f"#{n + 1}")]
        if not (
            fitting := fitting
            or [n for n, h in enumerate(headings) if folded(h) == folded(heading)]
        ):
            raise InputError(f'{place} has no column "{heading}". {suggest(heading, headings)}')
        found[name] = fitting[0]
    return found


def read_records(
    path: Path,
    model: type[Record],
    fields: Mapping[str, Field],
    *,
    what: str,
    told: Sequence[str],
    sheet: str | None,
    lacks: Callable[[set[str]], list[str]],
) -> Records[Record]:
    """A column is headed by a name of `fields`, in any spelling. `lacks` names what is missing."""
    known = {
        folded(name.replace("dbuv", mark)): name for name in fields for mark in ("dbuv", "dbµv")
    }
    limits = {"limit_mb": LIMIT_MB, "limit_rows": LIMIT_ROWS}
    tables = list(read_tables(path, what=what, encoding=None, sheet=sheet, **limits))
    by_heading = (pair.partition("=")[2].strip() for pair in told)
    wanted = {*known, *(folded(h) for h in by_heading if not h.startswith("#"))}
    headers = [find_header(table, wanted) for table in tables if table.rows]
    if not headers:
        raise InputError(f"{path} is empty. Check that it is the right file.")
    table, top, _ = max(headers, key=lambda header: header.known)
    unheaded = [""] * max(len(row) for _, row in table.rows)
    headings = unheaded if top is None else [clean(as_text(c)) for c in table.rows[top][1]]
    named = [(known[folded(h)], n) for n, h in enumerate(headings) if folded(h) in known]
    chosen = told_columns(table.place, told, headings, fields)
    columns: dict[str, tuple[str, int]] = {
        fields[name].key: (name, n) for name, n in chosen.items()
    }
    for name, n in named:
        key = fields[name].key
        if (
            n not in chosen.values()
            and columns.setdefault(key, (name, n))[1] != n
            and columns[key][0] not in chosen
        ):
            raise InputError(
                f'{table.place}: "{headings[columns[key][1]]}" and "{headings[n]}" give the same '
                "thing. Choose one.",
                Mend("name-column", f"{name}=#{n + 1}"),
            )
    if missing := lacks(set(columns)):
        raise InputError(
            f"{table.place} has no column {listed(missing)}. Its headings are "
            f"{some(filter(None, headings), 20)}. Head it so.",
            Mend("name-missing-column"),
        )
    read = {
        key: (n, headings[n] or f"#{n + 1}", fields[name].factor)
        for key, (name, n) in columns.items()
    }
    labels = {n: heading for n, heading, _ in read.values()}
    doubts = []
    for name, n in chosen.items():
        if fields[name].factor:
            alike = [other for other, field in fields.items() if field.key == fields[name].key]
            doubts += check_heading(table.place, headings[n], name, alike)
    ledger = Ledger(table)
    body = body_rows(table, top, [n for n, _, factor in read.values() if factor], ledger)
    body = table.spread(body, lambda one, other: one in labels and other in labels)
    records = _records(table, body, len(headings), model, read)
    skipped, notes = other_sheets(table, tables)
    tally = ledger.close(taken=records, rejected=(), sheets=skipped)
    notes += [*as_notes("file", table.warnings), *notes_on_looks(table, tally.taken, labels)]
    doubts += _unread_columns(headings, body, labels)
    return Records(records.values(), tally, [*notes, *doubts])


def _unread_columns(
    headings: Sequence[str], body: Sequence[Row], read: Mapping[int, str]
) -> list[Note]:
    unread = [
        f'"{heading}"' if heading else f"#{n + 1}"
        for n, heading in enumerate(headings)
        if n not in read and any(row[n : n + 1] not in ([], [""]) for _, row in body)
    ]
    if not unread:
        return []
    return [Note("column-unread", f"Not read, and so of no effect: {some(unread, 20)}.")]


def _records(
    table: Table,
    body: Sequence[Row],
    width: int,
    model: type[Record],
    columns: Mapping[str, tuple[int, str, float | None]],
) -> dict[int, Record]:
    """By the number of their row. One bad row refuses the table."""
    mark = _mark(
        cell
        for _, row in body
        for n, _, factor in columns.values()
        if factor
        for cell in row[n : n + 1]
    )
    mark = mark or ("point" if table.separator == "," and not _has_commas(body, columns) else None)
    records, faults = {}, []
    for number, row in body:
        place = f"{table.place}, row {number}"
        try:
            if table.separator and any(row[width:]):
                raise InputError(
                    f"{place} has more cells than there are headings. Check its separators."
                )
            cells = {
                key: (row[n], heading, factor)
                for key, (n, heading, factor) in columns.items()
                if row[n : n + 1] not in ([], [""])
            }
            for key, (_, heading, _) in columns.items():
                if (
                    key not in cells
                    and (field := model.model_fields.get(key))
                    and field.is_required()
                ):
                    raise InputError(f'{place}, "{heading}" is empty. Fill it, or remove the row.')
            sites = _sites(cells, place)
            values = sites | {
                key: _value(cell, factor, mark, f'{place}, "{heading}"')
                for key, (cell, heading, factor) in cells.items()
                if key not in sites
            }
            records[number] = build(model, values, place=place)
        except InputError as error:
            faults.append(str(error))
    if faults:
        rest = [f"And {len(faults) - _MOST_FAULTS:,} more rows."] * (len(faults) > _MOST_FAULTS)
        raise InputError("\n".join([*faults[:_MOST_FAULTS], *rest]))
    if not records:
        raise InputError(
            f"{table.place} has no row below its headings. Check that it is the right file."
        )
    return records


def _has_commas(body: Sequence[Row], columns: Mapping[str, tuple[int, str, float | None]]) -> bool:
    figures = [n for n, _, factor in columns.values() if factor]
    return any("," in as_text(cell) for _, row in body for n in figures for cell in row[n : n + 1])


def _sites(cells: Mapping[str, tuple[Cell, str, float | None]], place: str) -> dict[str, float]:
    """Each pair of a latitude and a longitude, written in any way that a station list may be."""
    found: dict[str, float] = {}
    for north in (key for key in cells if key.endswith("latitude")):
        keys = (north, north.replace("latitude", "longitude"))
        pair = [cells[key] for key in keys if key in cells]
        if len(pair) == 2 and not any(isinstance(cell, Unreadable) for cell, _, _ in pair):
            try:
                site = coordinates.position(as_text(pair[0][0]), as_text(pair[1][0]))
            except coordinates.CoordinateError as error:
                cell, heading, _ = pair[error.axis == "longitude"]
                raise InputError(
                    f'{place}, "{heading}" = "{as_text(cell)[:40]}": {error}'
                ) from None
            found.update(zip(keys, site, strict=True))
    return found


def _mark(cells: Iterable[Cell]) -> Mark | None:
    """None unless the figures prove one."""
    proofs = set()
    for cell in {cell for cell in cells if isinstance(cell, str) and ("," in cell or "." in cell)}:
        with suppress(ValueError):
            proofs.add(figure(cell).proves)
    return "point" if "point" in proofs else "comma" if "comma" in proofs else None


def _value(cell: Cell, factor: float | None, mark: Mark | None, place: str) -> Any:
    if isinstance(cell, Unreadable):
        raise InputError(f'{place} = "{cell}": {cell.problem}')
    if factor is None:
        return clean(as_text(cell))
    try:
        found = figure(cell)
    except ValueError as error:
        raise InputError(f'{place} = "{as_text(cell)[:40]}": {error}') from None
    unit = tokens(found.unit.replace("µ", "u").replace("μ", "u"))
    headed = tokens(place.replace("µ", "u").replace("μ", "u"))
    if found.unit not in ("", "°") and unit != headed[-len(unit) :]:
        raise InputError(
            f'{place} = "{as_text(cell)[:40]}": write the figure alone, in the unit of the heading.'
        )
    if found.is_ambiguous and not mark:
        raise InputError(f"{place}: {DoubtfulMarkError(as_text(cell))} Write it without one.")
    return factor * found.value(mark or "point")
