"""Reads countries, written as ITU symbols, ISO codes or names."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from compliance.errors import InputError, nearest
from compliance.files.stations.cells.words import each
from compliance.files.stations.columns.layout import Column, Layout, Row
from compliance.files.tables.read import as_text
from compliance.files.values.vocabulary import folded, tokens
from compliance.model.administrations import administrations, country
from compliance.model.stations.station_list import Mapping
from compliance.model.wording import counted, some
from compliance.notes import Mend
from compliance.radio.earth.geodesy import Points, Position
from compliance.radio.earth.territories import OFFSHORE_KM, territory


@cache
def _lists() -> dict[str, dict[str, str]]:
    """ITU symbols by their spellings in each list of countries."""
    entries = administrations().values()
    return {
        "itu": {folded(a.symbol): a.symbol for a in entries},
        "iso": {folded(code): a.symbol for a in entries for code in (a.iso2, a.iso3)},
        "names": {folded(name): a.symbol for a in entries for name in (a.name, *a.other_names)},
    }


def symbols_for(text: str) -> dict[str, str]:
    """What the text means in each list that has it."""
    return {name: known[folded(text)] for name, known in _lists().items() if folded(text) in known}


def likely_countries(layout: Layout, rows: Sequence[Row], mapping: Mapping) -> list[str | None]:
    """Each row's symbol as far as its cell tells, for what must know it before the sites."""
    if not (column := layout.one("administration")):
        return [mapping.administration] * len(rows)
    return each(
        lambda cell: next(iter(symbols_for(as_text(cell)).values()), mapping.administration),
        column.cells(rows),
    )


def read_countries(
    layout: Layout, rows: Sequence[Row], sites: Sequence[object], mapping: Mapping
) -> list[Any]:
    """For each row a symbol or a `ValueError`."""
    column = layout.one("administration")
    if column is None:
        if mapping.administration is None:
            raise InputError(
                f"{layout.table.place} has no column for the country.",
                Mend("name-administration"),
                Mend("or-column", "administration=HEADING"),
            )
        return [mapping.administration] * len(rows)
    cells = list(map(as_text, column.cells(rows)))
    meanings = {cell: symbols_for(cell) for cell in set(cells)}
    for cell, found in meanings.items():
        if len(set(found.values())) > 1:
            own = [s for s, c in zip(sites, cells, strict=True) if c == cell]
            codes = mapping.country_codes or _codes(column, meanings, found, own)
            if codes is None:
                raise InputError(
                    f'{layout.table.place}, "{column.label}": {cell} is {country(found["itu"])} '
                    f"to the ITU and {country(found['iso'])} to ISO.",
                    Mend("name-country-codes"),
                )
            column.note = f"{cell} is {country(found[codes])}"
            meanings[cell] = {"settled": found[codes]}

    def read(cell: str) -> str:
        if meanings[cell]:
            return next(iter(meanings[cell].values()))
        if cell:
            names = {a.name: a.symbol for a in administrations().values()}
            guess = "".join(f" Did you mean {name}?" for name in nearest(cell, names)[:1])
            raise ValueError(
                f"this is no country's ITU symbol, ISO code or name.{guess or ' Write one.'}"
            )
        if mapping.administration is None:
            raise InputError("it is empty. Fill it in.", Mend("default-administration"))
        return mapping.administration

    symbols = each(read, cells)
    above, doubtful = mapping.administration, []
    for (number, _), cell, symbol in zip(rows, cells, symbols, strict=True):
        above = symbol if cell else above
        if symbol != above and mapping.administration:
            doubtful.append(str(number))
    if doubtful:
        column.warn(
            "country-assumed",
            f"is empty below another country in {counted(len(doubtful), 'row')}: "
            f"{some(doubtful, 10)}. They count for {mapping.administration}. If they belong to the "
            "country above, fill it in.",
        )
    return symbols


def _codes(
    column: Column,
    meanings: dict[str, dict[str, str]],
    doubtful: dict[str, str],
    sites: Sequence[object],
) -> str | None:
    """The list that the column follows: by its other codes, its heading, or else the sites."""
    used = {next(iter(found)) for found in meanings.values() if len(found) == 1}
    named = {"itu" if word == "uit" else word[:3] for word in tokens(column.heading)}
    placed = [site for site in sites if isinstance(site, Position)]
    near = {
        codes
        for codes, symbol in doubtful.items()
        if placed and (territory(symbol).rough_distance_km(Points.of(*placed)) <= OFFSHORE_KM).all()
    }
    for evidence in (used, named, near):
        if len(lists := evidence & {"itu", "iso"}) == 1:
            return lists.pop()
    return None
