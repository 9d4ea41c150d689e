"""The order of a list, its page and its export, as the address asks for them."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from fastapi import Response

from compliance.errors import InputError
from compliance.files.values.vocabulary import folded
from compliance.reports.stations.export import table_csv, table_xlsx
from compliance.web.forms import Typed
from compliance.web.responses import PAGE_SIZE, XLSX, download

Row = TypeVar("Row")
CSV = "text/csv; charset=utf-8"


class Column(NamedTuple, Generic[Row]):
    heading: str
    value: Callable[[Row], Any]
    """As it is exported."""
    rank: Callable[[Row], Any] | None = None
    """What it sorts by, if not by its value."""


def order_of(form: Typed, keys: Collection[str], default: str = "") -> tuple[str, bool]:
    """The key, and whether it descends: `sort=-power`. The form then holds the order in force."""
    asked = form.values.get("sort") or default
    if asked and asked.removeprefix("-") not in keys:
        form.fail("", f"The list cannot be sorted by that. Sort by one of {', '.join(keys)}.")
        asked = default
    form.values["sort"] = asked
    return asked.removeprefix("-"), asked.startswith("-")


def in_order(
    rows: Iterable[Row], columns: Mapping[str, Column[Row]], form: Typed, default: str = ""
) -> list[Row]:
    """Rows that tie keep their order, and empty cells come last either way."""
    key, descending = order_of(form, columns, default)
    if not key:
        return list(rows)
    rank = columns[key].rank or columns[key].value
    ranked = [(rank(row), row) for row in rows]
    filled = [(folded(r) if isinstance(r, str) else r, row) for r, row in ranked if r is not None]
    filled.sort(key=lambda pair: pair[0], reverse=descending)
    return [row for _, row in filled] + [row for r, row in ranked if r is None]


def paged(rows: Sequence[Row], number: int) -> Sequence[Row]:
    return rows[(number - 1) * PAGE_SIZE : number * PAGE_SIZE]


def require_sound(form: Typed) -> None:
    """A file has no place for a field's error, and would pass for the filtered list."""
    for name, text in form.errors.items():
        raise InputError(f'The filter "{name}": {text}' if name else text)


def exported(
    name: str, rows: Iterable[Row], columns: Mapping[str, Column[Row]], form: Typed
) -> Response:
    """All pages of the view, in the format that `export` names."""
    require_sound(form)
    headings = [column.heading for column in columns.values()]
    cells = [[column.value(row) for column in columns.values()] for row in rows]
    match form.values["export"]:
        case "csv":
            return download(table_csv(headings, cells), name, ".csv", CSV)
        case "xlsx":
            return download(table_xlsx(name.capitalize(), headings, cells), name, ".xlsx", XLSX)
    raise InputError("A list is exported as csv or as xlsx.")
