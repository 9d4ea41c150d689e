"""Reads a station list: picks its table, reads its columns and tells how that went."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from compliance.errors import InputError
from compliance.files.stations.bands import frequency_problem, in_other_bands, takes_all_bands
from compliance.files.stations.cells.airtime import read_airtime
from compliance.files.stations.cells.amounts import HIGHEST_KHZ, LOWEST_KHZ, Amount, read_amounts
from compliance.files.stations.cells.sites import site_cautions
from compliance.files.stations.cells.values import read_values
from compliance.files.stations.columns.headings import IGNORE
from compliance.files.stations.columns.ignored import about_ignored
from compliance.files.stations.columns.layout import Column, Layout, find_layout
from compliance.files.stations.columns.roles import settle
from compliance.files.stations.entries import below_their_power, off_the_air, stations_of
from compliance.files.stations.formats.choose import tables_of
from compliance.files.stations.mapping import carried_mapping, overlaid
from compliance.files.stations.namesakes import named_by_site
from compliance.files.stations.rows import station_rows
from compliance.files.stations.status import about_status
from compliance.files.stations.timetable import without_overlaps
from compliance.files.tables.read import Table
from compliance.model.base import clean
from compliance.model.progress import Progress, silent
from compliance.model.stations.schedule import Schedule
from compliance.model.stations.station_list import ColumnReading, Fault, Mapping, StationList
from compliance.model.wording import counted, listed, some
from compliance.notes import Note

LIMIT_MB, LIMIT_ROWS = 200, 1_000_000

# The keys of a station that each field gives. The others stay as the register has them.
_GIVES = {
    "power": ("power_kw", "power_assumed"),
    "emrp": ("emrp_kw", "cmf_v"),
    "cmf": ("emrp_kw", "cmf_v"),
    **dict.fromkeys(("antenna", "directivity", "azimuth", "height"), ("antenna",)),
    "period": ("period",),
    "hours": ("hours_utc",),
    "weekdays": ("days",),
    **{name: (name,) for name in Schedule._fields},
    "licence": ("licence",),
    "audio_class": ("audio_class",),
    "network": ("network",),
    "conductivity": ("conductivity_ms_m",),
}


def read_station_list(path: Path, mapping: Mapping, progress: Progress = silent) -> StationList:
    tables = _tables(path, mapping)
    mapping = overlaid(carried_mapping(tables), mapping)
    layout = _choose_layout(path, tables, mapping)
    del tables
    table, frequency = layout.table, layout.all_of("frequency")[0]
    rows, remarks, faults = station_rows(layout)
    frequencies = read_amounts(layout, frequency, rows, decimal=mapping.decimal)
    faults += [Fault(number, None, None, problem) for number, problem in table.problems]
    if (all_bands := takes_all_bands(layout, mapping)) and frequency.note:
        raise InputError(
            f'{table.place}, "{frequency.label}": a list of all bands must state its unit. Add '
            f'--column "frequency_khz={frequency.label}", or _mhz.'
        )
    elsewhere = [False] * len(rows) if all_bands else in_other_bands(layout, rows, frequencies)
    skipped = [str(row[0]) for row, other in zip(rows, elsewhere, strict=True) if other]
    rows = [row for row, other in zip(rows, elsewhere, strict=True) if not other]
    if not rows and not faults:
        raise InputError(
            f"{table.place} holds no station between {LOWEST_KHZ} and {HIGHEST_KHZ:,} kHz. "
            "Check that it is the right file; for a list of higher bands, add --bands all."
        )
    progress("Reading", 0, len(rows))
    values = read_values(layout, rows, mapping) | read_airtime(layout, rows, all_bands=all_bands)
    values["frequency", None] = [
        _in_band(found, frequency, all_bands)
        for found, other in zip(frequencies, elsewhere, strict=True)
        if not other
    ]
    assumed: list[Note] = []
    entries = list(stations_of(layout, rows, values, faults, assumed, progress))
    entries = named_by_site(layout, entries)
    if layout.all_of("hours", "weekdays") and not layout.all_of(*Schedule._fields):
        entries = without_overlaps(entries, faults)

    warnings = [*table.warnings, *site_cautions([e.station.position for e in entries[:2000]])]
    warnings += [note for column in layout.columns for note in column.warnings]
    warnings += [*about_ignored(layout, rows), *about_status(layout, rows)]
    warnings += [*assumed, *below_their_power(entries)]
    warnings += off_the_air(entries) if any(period for _, period in values) else []
    if skipped:
        count = counted(len(skipped), "row")
        warnings.append(f"Skipped {count} of other bands than LF and MF: {some(skipped)}.")
    if remarks:
        count = counted(len(remarks), "row")
        warnings.append(f"Skipped {count} taken for remarks: {some(map(str, remarks), 10)}.")
    fields = {"name", "administration", "frequency_khz", "latitude", "longitude"}
    fields.update(key for name, _ in values for key in _GIVES.get(name, ()))
    fields.update("period" for _, period in values if period)
    return StationList(
        place=table.place,
        form=table.form,
        columns=tuple(map(_reading, layout.columns)),
        mapping=_for_next_time(layout, mapping),
        fields=frozenset(fields),
        entries=entries,
        faults=faults,
        cells=dict(layout.body),
        skipped=len(skipped) + len(remarks),
        warnings=tuple(warnings),
    )


def headings_of(path: Path, mapping: Mapping) -> list[str]:
    """Those of the likeliest table, for a list that cannot be read as it is."""
    layouts = [find_layout(table, ()) for table in _tables(path, mapping) if table.rows]
    best = min(layouts, key=lambda layout: len(layout.lacks), default=None)
    return [column.label for column in best.columns] if best else []


def _tables(path: Path, mapping: Mapping) -> list[Table]:
    return tables_of(path, mapping, limit_mb=LIMIT_MB, limit_rows=LIMIT_ROWS)


def _choose_layout(path: Path, tables: Sequence[Table], mapping: Mapping) -> Layout:
    """The one table that lists LF or MF stations."""
    layouts = [find_layout(table, mapping.columns) for table in tables if table.rows]
    if not layouts:
        raise InputError(f"{path} is empty. Check that it is the right file.")
    complete = [layout for layout in layouts if not layout.lacks]
    if len(complete) > 1:
        complete = [each for each in complete if _has_lf_or_mf(each, mapping)] or complete[:1]
    if len(complete) > 1:
        names = [f'"{layout.table.sheet}"' for layout in complete]
        raise InputError(
            f"{path} has stations on the sheets {listed(names)}. Import one at a time, as with "
            f"--sheet {names[0]}."
        )
    layout = complete[0] if complete else min(layouts, key=lambda each: len(each.lacks))
    settle(layout, mapping.columns)
    if layout.lacks:
        headings = [f'"{clean(c.heading)[:40]}"' for c in layout.columns if c.heading]
        found = f"Its headings are {some(headings, 30)}." if headings else "It has no header row."
        raise InputError(
            f"{layout.table.place} has no column for the {listed(layout.lacks)}. {found} If a "
            "column holds what is missing, name it with --column FIELD=HEADING, as in "
            '--column "power_kw=Output", or by its number: --column "latitude=#4".'
        )
    return layout


def _has_lf_or_mf(layout: Layout, mapping: Mapping) -> bool:
    with suppress(InputError):  # a sheet that raises a question is not ruled out by that
        column = layout.all_of("frequency")[0]
        found = read_amounts(layout, column, layout.body, decimal=mapping.decimal)
        return any(isinstance(f, Amount) and not frequency_problem(f, "") for f in found)
    return True


def _in_band(found: Any, column: Column, all_bands: bool) -> Any:
    if found is None:
        return ValueError("it is empty. Fill it in.")
    problem = (
        frequency_problem(found, column.label, all_bands=all_bands)
        if isinstance(found, Amount)
        else None
    )
    return ValueError(problem) if problem else found


def _reading(column: Column) -> ColumnReading:
    meaning = column.meaning if column.kind != IGNORE else None
    field = meaning and meaning._replace(unit=None).option
    return ColumnReading(heading=column.label, field=field, unit=column.unit, note=column.note)


def _for_next_time(layout: Layout, mapping: Mapping) -> Mapping:
    """With every column named and its unit settled, so that other figures cannot change it."""
    headings = [column.heading for column in layout.columns]
    columns = [
        f"{meaning._replace(unit=meaning.unit if meaning.unit != '?' else None).option}="
        + (c.label if headings.count(c.heading) == 1 else f"#{c.index + 1}")
        for c in sorted(layout.columns, key=lambda c: c.rank)
        if (meaning := c.meaning)
    ]
    return mapping.model_copy(update={"columns": tuple(columns)})
