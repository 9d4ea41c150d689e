"""Reads a plain table whose columns have known names, one record for each row."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from pydantic import BaseModel

from compliance.errors import InputError, suggest
from compliance.files.tables.read import Table, as_text, read_tables
from compliance.files.values.numbers import Mark, figure
from compliance.files.values.vocabulary import folded, tokens
from compliance.model.base import clean
from compliance.model.stations.station_list import Cell
from compliance.model.validation import build
from compliance.model.wording import listed, some

LIMIT_MB, LIMIT_ROWS = 200, 1_000_000
_ROWS_SEARCHED, _MOST_FAULTS = 100, 20
Record = TypeVar("Record", bound=BaseModel)


class Field(NamedTuple):
    key: str
    """Of the record."""
    factor: float | None = 1
    """None for text."""


def told_columns(
    place: str, pairs: Iterable[str], headings: Sequence[str], fields: Iterable[str]
) -> dict[str, int]:
    """What each --column FIELD=HEADING says. A heading may be a number, as in #4."""
    found = {}
    for pair in pairs:
        name, _, heading = (part.strip() for part in pair.partition("="))
        if name not in fields or not heading:
            raise InputError(
                f'--column: write "{pair}" as FIELD=HEADING. The fields are {listed(fields)}.'
            )
        fitting = [n for n, h in enumerate(headings) if heading in (h, f"#{n + 1}")]
        if not (
            fitting := fitting
            or [n for n, h in enumerate(headings) if folded(h) == folded(heading)]
        ):
            raise InputError(
                f'--column: {place} has no column "{heading}". {suggest(heading, headings)}'
            )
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
) -> list[Record]:
    """A column is headed by a name of `fields`, in any spelling. `lacks` names what is missing."""
    known = {
        folded(name.replace("dbuv", mark)): name for name in fields for mark in ("dbuv", "dbµv")
    }
    tables = read_tables(
        path, what=what, limit_mb=LIMIT_MB, limit_rows=LIMIT_ROWS, encoding=None, sheet=sheet
    )
    wanted = {*known, *(folded(pair.partition("=")[2]) for pair in told)}
    heads = [(table, n) for table in tables for n in range(min(len(table.rows), _ROWS_SEARCHED))]
    if not heads:
        raise InputError(f"{path} is empty. Check that it is the right file.")
    table, top = max(
        heads, key=lambda head: sum(folded(as_text(c)) in wanted for c in head[0].rows[head[1]][1])
    )
    headings = [clean(as_text(cell)) for cell in table.rows[top][1]]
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
                f'thing. Choose one with --column "{name}=#{n + 1}".'
            )
    if missing := lacks(set(columns)):
        raise InputError(
            f"{table.place} has no column {listed(missing)}. Its headings are "
            f"{some(filter(None, headings), 20)}. Head it so, or name it with --column "
            "FIELD=HEADING."
        )
    return _records(
        table,
        top,
        model,
        {key: (n, headings[n], fields[name].factor) for key, (name, n) in columns.items()},
    )


def _records(
    table: Table,
    top: int,
    model: type[Record],
    columns: Mapping[str, tuple[int, str, float | None]],
) -> list[Record]:
    body = [
        (n, row)
        for n, row in table.rows[top + 1 :]
        if not as_text(row[0]).startswith(("#", "//")) and row != table.rows[top][1]
    ]
    mark = _mark(
        cell
        for _, row in body
        for n, _, factor in columns.values()
        if factor
        for cell in row[n : n + 1]
    )
    records, faults = [], []
    for number, row in body:
        place = f"{table.place}, row {number}"
        try:
            if table.separator and any(row[len(table.rows[top][1]) :]):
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
            values = {
                key: _value(cell, factor, mark, f'{place}, "{heading}"')
                for key, (cell, heading, factor) in cells.items()
            }
            records.append(build(model, values, place=place))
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


def _mark(cells: Iterable[Cell]) -> Mark | None:
    """None unless the figures prove one."""
    proofs = set()
    for cell in {cell for cell in cells if isinstance(cell, str) and ("," in cell or "." in cell)}:
        with suppress(ValueError):
            proofs.add(figure(cell).proves)
    return "point" if "point" in proofs else "comma" if "comma" in proofs else None


def _value(cell: Cell, factor: float | None, mark: Mark | None, place: str) -> Any:
    if factor is None:
        return clean(as_text(cell))
    try:
        found = figure(cell)
    except ValueError as error:
        raise InputError(f'{place} = "{as_text(cell)[:40]}": {error}') from None
    if found.unit and (unit := tokens(found.unit)) != tokens(place)[-len(unit) :]:
        raise InputError(
            f'{place} = "{as_text(cell)[:40]}": write the figure alone, in the unit of the heading.'
        )
    if found.is_ambiguous and not mark and "," in as_text(cell):
        raise InputError(
            f'{place} = "{cell}": the comma may mark decimals or thousands. Write it without one.'
        )
    return factor * found.value(mark or "point")
