"""Reads a station list: picks its table, reads its columns and tells how that went."""

from collections import defaultdict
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
from compliance.files.stations.entries import below_their_power, off_the_air, stations_of
from compliance.files.stations.formats.choose import tables_of
from compliance.files.stations.mapping import carried_mapping, overlaid
from compliance.files.stations.namesakes import named_by_site
from compliance.files.stations.rows import station_rows, telling_columns
from compliance.files.stations.sheets import choose_sheet
from compliance.files.stations.status import (
    about_drm_in_names,
    about_status,
    about_titles,
    without_closed,
)
from compliance.files.stations.timetable import without_overlaps
from compliance.files.tables.ledger import NO_DATA, Ledger, notes_on_looks
from compliance.files.tables.read import Table
from compliance.model.progress import Progress, silent
from compliance.model.stations.schedule import Schedule
from compliance.model.stations.station_list import (
    ANTENNA_TYPE,
    ColumnReading,
    Fault,
    Mapping,
    StationList,
    as_notes,
)
from compliance.model.wording import counted, some
from compliance.notes import Mend, Note

LIMIT_MB, LIMIT_ROWS = 200, 1_000_000

# The keys of a station that each field gives. The others stay as the register has them.
_GIVES = {
    "power": ("power_kw", "power_assumed"),
    "emrp": ("emrp_kw", "cmf_v"),
    "cmf": ("emrp_kw", "cmf_v"),
    **dict.fromkeys(("antenna", "directivity"), ("antenna", ANTENNA_TYPE)),
    **dict.fromkeys(("azimuth", "height"), ("antenna",)),
    "period": ("period",),
    "hours": ("hours_utc",),
    "weekdays": ("days",),
    **{name: (name,) for name in Schedule._fields},
    "licence": ("licence",),
    "audio_class": ("audio_class",),
    "class": ("station_class",),
    "network": ("network",),
    "modulation": ("modulation",),
    "sky_wave_service": ("sky_wave_service",),
    "conductivity": ("conductivity_ms_m",),
}


def read_station_list(
    path: Path, mapping: Mapping, progress: Progress = silent, *, each_alone: bool = False
) -> StationList:
    """With `each_alone`, the rows of one station stay as they are, though their hours overlap."""
    tables = _tables(path, mapping)
    mapping = overlaid(carried_mapping(tables), mapping)
    layout, other_sheets, notes = choose_sheet(path, tables, mapping)
    del tables
    table, frequency = layout.table, layout.all_of("frequency")[0]
    ledger = Ledger(table)
    rows, faults, about_rows = station_rows(layout, ledger)
    rows, about_closed = without_closed(layout, rows, ledger)
    if about_closed and not (rows or faults):
        raise InputError(
            f"{table.place} marks every station as closed.",
            *(note.mend for note in about_closed if note.mend),
        )
    frequencies = read_amounts(layout, frequency, rows, decimal=mapping.decimal)
    faults += [Fault(number, None, None, problem) for number, problem in table.problems]
    if (all_bands := takes_all_bands(layout, mapping)) and frequency.note:
        raise InputError(
            f'{table.place}, "{frequency.label}": a list of all bands must state its unit.',
            Mend("name-frequency-unit", frequency.label),
        )
    elsewhere = [False] * len(rows) if all_bands else in_other_bands(layout, rows, frequencies)
    skipped = [row[0] for row, other in zip(rows, elsewhere, strict=True) if other]
    ledger.skip("other bands", skipped)
    rows = [row for row, other in zip(rows, elsewhere, strict=True) if not other]
    if not rows and not faults:
        raise InputError(
            f"{table.place} holds no station between {LOWEST_KHZ} and {HIGHEST_KHZ:,} kHz. "
            "Check that it is the right file.",
            Mend("take-all-bands"),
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
    if (
        not each_alone
        and layout.all_of("hours", "weekdays")
        and not layout.all_of(*Schedule._fields)
    ):
        entries = without_overlaps(entries, faults)

    tally = ledger.close(
        taken=(entry.row for entry in entries),
        rejected=(fault.row for fault in faults),
        sheets=other_sheets,
    )
    notes += as_notes("file", table.warnings)
    notes += _left_out_by_the_format(table)
    notes += notes_on_looks(
        table,
        tally.taken,
        {c.index: c.label for c in telling_columns(layout) if c.meaning or c.note},
    )
    notes += site_cautions([entry.station.position for entry in entries[:2000]])
    notes += [note for column in layout.columns for note in column.warnings]
    notes += [*about_closed, *about_titles(layout)]
    notes += [*about_ignored(layout, rows), *about_status(layout, rows)]
    notes += about_drm_in_names(layout, rows)
    notes += [*assumed, *below_their_power(entries)]
    if any(period for _, period in values):
        notes += off_the_air(entries)
    if skipped:
        count = counted(len(skipped), "row")
        text = f"Skipped {count} of other bands than LF and MF: {some(map(str, skipped))}."
        notes.append(Note("other-bands-skipped", text))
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
        cells=dict(table.rows),
        tally=tally,
        skipped=sum(len(rows) for why, rows in tally.skipped.items() if why not in NO_DATA),
        notes=(*notes, *about_rows),
    )


def headings_of(path: Path, mapping: Mapping) -> list[str]:
    """Those of the likeliest table, for a list that cannot be read as it is."""
    layouts = [find_layout(table, ()) for table in _tables(path, mapping) if table.rows]
    best = min(layouts, key=lambda layout: len(layout.lacks), default=None)
    return [column.label for column in best.columns] if best else []


def _tables(path: Path, mapping: Mapping) -> list[Table]:
    return tables_of(path, mapping, limit_mb=LIMIT_MB, limit_rows=LIMIT_ROWS)


def _left_out_by_the_format(table: Table) -> list[Note]:
    rows = defaultdict(list)
    for number, reason in table.skipped:
        if reason not in NO_DATA:
            rows[reason].append(str(number))
    return [
        Note(
            "rows-skipped", f"Skipped {counted(len(numbers), 'row')} ({why}): {some(numbers, 10)}."
        )
        for why, numbers in rows.items()
    ]


def _in_band(found: Any, column: Column, all_bands: bool) -> Any:
    if found is None:
        return ValueError("it is empty. Fill it in.")
    problem = (
        frequency_problem(found, column.label, all_bands=all_bands)
        if isinstance(found, Amount)
        else None
    )
    return problem or found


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
