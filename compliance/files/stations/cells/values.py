"""Reads every column of a layout, each by the reader for its field."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from compliance.files.stations.cells import signals
from compliance.files.stations.cells import words as cells
from compliance.files.stations.cells.amounts import Amount, read_amounts
from compliance.files.stations.cells.classes import choose_class_column, station_class
from compliance.files.stations.cells.countries import read_countries
from compliance.files.stations.cells.sites import read_sites
from compliance.files.stations.columns.headings import names_omnidirectional
from compliance.files.stations.columns.layout import Column, Layout, Row
from compliance.files.stations.columns.marks import marked_field
from compliance.files.stations.columns.radiated import REFERENCES
from compliance.files.tables.read import as_text
from compliance.files.values.vocabulary import folded, meaning_of
from compliance.model.base import clean
from compliance.model.stations.schedule import Schedule
from compliance.model.stations.station_list import Cell, Mapping
from compliance.model.wording import counted, some
from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M

Values = dict[tuple[str, str | None], list[Any]]
"""By field and time of day, a value or a `ValueError` for each row."""

_WORDS: dict[str, Callable[[Cell], Any]] = {
    "licence": lambda cell: None if cells.is_blank(cell) else as_text(cell),
    "network": cells.network,
    "class": station_class,
    "modulation": signals.modulation,
    "sky_wave_service": signals.yes_or_no,
    "audio_class": lambda cell: None if cells.is_blank(cell) else as_text(cell).upper(),
    **dict.fromkeys(Schedule._fields, lambda cell: None if cells.is_blank(cell) else as_text(cell)),
    "antenna": cells.antenna,
    "directivity": cells.directivity,
    "azimuth": cells.azimuth,
}
_CITATION = re.compile(r"(?<=\S)(?:\[\d\d?\])+$")
"""As an encyclopaedia's tables have it. Other marks may be part of a name."""
_NOTES = {
    ("height", "bare"): "taken as the mast's height",
    ("network", "bare"): "taken as the synchronised network",
    ("class", "bare"): "taken as the class under the plan",
}


def read_values(layout: Layout, rows: Sequence[Row], mapping: Mapping) -> Values:
    """All but the frequencies, which have picked the rows, and the times on the air."""
    sites = read_sites(layout, rows, mapping)
    values: Values = {
        ("name", None): _names(layout, rows),
        ("administration", None): read_countries(layout, rows, sites[None], mapping),
        **{("site", period): found for period, found in sites.items()},
    }
    powers = layout.all_of("power", "emrp")
    # Those with a unit come first, as they can give away the unit of the others.
    powers.sort(key=lambda column: not (column.meaning and column.meaning.unit))
    for column in (*layout.all_of("cmf", "height", "conductivity"), *powers):
        radiated_kw = partial(_radiated_kw, values, column.kind)
        amounts = read_amounts(
            layout, column, rows, decimal=mapping.decimal, radiated_kw=radiated_kw
        )
        if column.meaning and (reference := REFERENCES.get(column.meaning.sense)):
            amounts = [
                a._replace(value=a.value * reference.to_emrp) if isinstance(a, Amount) else a
                for a in amounts
            ]
            column.note = "; ".join(filter(None, (column.note, reference.note)))
        values[_key(column)] = amounts
    choose_class_column(layout, rows, values["administration", None])
    for column in layout.all_of(*_WORDS):
        written = _unescaped(layout, column, rows)
        if column.kind == "azimuth" and sum(c in ("0", 0) for c in written) > len(rows) / 2:
            written = ["" if cell in ("0", 0) else cell for cell in written]
            column.note = "0 is taken as no direction"
        read = _WORDS[column.kind]
        if column.kind == "azimuth" and any(meaning_of(t, "yes") for t in column.filled(rows)):
            read = partial(cells.azimuth, answers=True)
        if column.kind == "directivity" and names_omnidirectional(column.heading):
            read = partial(cells.directivity, asks_if_omnidirectional=True)
        if column.kind == "modulation" == marked_field(column.heading):
            read = signals.drm_mark
        values[_key(column)] = cells.each(read, written)
        if column.kind == "network":
            _warn_of_doubtful_networks(column, rows, values[_key(column)])
        if read is signals.modulation:
            signals.warn_of_other_modulations(column, rows)
    _warn_of_idle_azimuths(layout, rows, values)
    for column in layout.columns:
        if column.meaning and not column.note and column.filled(rows):
            column.note = _NOTES.get((column.kind, column.meaning.sense))
        if column.guessed:
            column.note = "; ".join(filter(None, ("a guess from the heading", column.note)))
    return values


def _warn_of_doubtful_networks(column: Column, rows: Sequence[Row], networks: list[Any]) -> None:
    """In a column that answers yes or no, another word may be an answer too, and not a name."""
    names = sorted({name for name in networks if isinstance(name, str)} - {"synchronised"})
    asks = re.fullmatch(r"sync(?:hroni[sz]ed)?", folded(column.heading)) or any(
        meaning_of(text, "yes", "no") for text in column.filled(rows)
    )
    if asks and (quoted := [f'"{name}"' for name in names if not re.search(r"\d", name)]):
        column.warn(
            "network-assumed",
            f"is taken to name synchronised networks: {some(quoted)}. Where a station is in "
            "none, leave the cell empty.",
        )


def _warn_of_idle_azimuths(layout: Layout, rows: Sequence[Row], values: Values) -> None:
    """A word that says there is no pattern goes before a direction of maximum radiation."""
    for column in layout.all_of("azimuth"):
        period = _key(column)[1]
        says = layout.one("directivity", period) or layout.one("antenna", period)
        if not says:
            continue
        cells_of_rows = zip(
            rows, column.cells(rows), values[_key(column)], values[_key(says)], strict=True
        )
        if idle := [
            str(number)
            for (number, _), cell, azimuth, word in cells_of_rows
            if (azimuth, word) == ("directional", "omnidirectional") and cell not in ("0", 0)
        ]:
            column.warn(
                "idle-azimuth",
                f"gives a direction for {counted(len(idle), 'row')} that "
                f'"{says.label}" calls omnidirectional: {some(idle)}. They count as radiating '
                "all round.",
            )


def _key(column: Column) -> tuple[str, str | None]:
    return column.kind, column.period


def _unescaped(layout: Layout, column: Column, rows: Sequence[Row]) -> list[Cell]:
    written = column.cells(rows)
    return [cells.unescaped(as_text(c)) for c in written] if layout.table.separator else written


def _names(layout: Layout, rows: Sequence[Row]) -> list[Any]:
    """From the best column; where that is empty, from the next."""
    names = [""] * len(rows)
    columns = sorted(layout.all_of("name"), key=lambda c: c.rank)
    for column in columns:
        written: Iterable[str] = map(as_text, _unescaped(layout, column, rows))
        if column.heading != "name":  # as in an export, which has the register's own names
            written = (_CITATION.sub("", text) for text in written)
        filled = [name or clean(text) for name, text in zip(names, written, strict=True)]
        if gained := names.count("") - filled.count(""):
            column.note = f"for {gained:,} with no other name" if any(names) else None
        elif column is not columns[0]:
            column.meaning = None
        names = filled
    empty = ValueError("it is empty. Give the station a name.")
    return [name or empty for name in names]


def _radiated_kw(values: Values, besides: str) -> list[float | None]:
    """Each row's power or e.m.r.p., from another field. Day and night say nothing of each other."""
    for (name, _), column in values.items():
        if name in {"cmf", "emrp", "power"} - {besides} and any(
            isinstance(a, Amount) for a in column
        ):
            known = [a.value if isinstance(a, Amount) else None for a in column]
            return [v and (v / SHORT_VERTICAL_MV_M) ** 2 for v in known] if name == "cmf" else known
    return []
