"""The workbook of an audit."""

from collections import defaultdict
from itertools import compress
from statistics import median

from compliance.model.administrations import country
from compliance.model.check.finding import SEVERITY
from compliance.model.plan.audit import Audit, Reception, Standing
from compliance.reports.charts.canvas import rendered
from compliance.reports.charts.channels import channel_use
from compliance.reports.check.sentences import interferers
from compliance.reports.plan.audit import audit_sentences, by_administration
from compliance.reports.workbook.grid import Marked, add_grid
from compliance.reports.workbook.sheet import (
    TENTHS,
    VERDICT_FILLS,
    Column,
    Sheet,
    new_workbook,
    workbook_bytes,
)

_BOUNDARY = "On the boundary"
_STATIONS = (
    Column("Station", 30),
    Column("Adm.", 9),
    Column("Frequency (kHz)", 14, "General"),
    Column("Period", 11),
    Column("Licence", 13),
    Column("Power (kW)", 11, "General"),
    Column("Modulation", 16),
    Column("Class", 9),
    Column("Verdict", 20),
    *(
        Column(f"{heading} by {period} ({unit})", 15, TENTHS)
        for period in ("night", "day")
        for heading, unit in (
            ("Usable field", "dBµV/m"),
            (_BOUNDARY, "dBµV/m"),
            ("Range", "km"),
        )
    ),
    Column("Range of a sky-wave service (km)", 17, TENTHS),
    Column("Main interferers, with their protection ratios (dBµV/m)", 70),
    Column("Why it is not compliant", 70),
)
_ADMINISTRATIONS = (
    Column("Administration", 32),
    Column("Symbol", 12),
    Column("Stations", 13, "#,##0"),
    *(Column(verdict.capitalize(), 18, "#,##0") for verdict in SEVERITY),
    Column("Median usable field (dBµV/m)", 18, TENTHS),
    Column("Median range (km)", 16, TENTHS),
)


def audit_workbook(audit: Audit) -> bytes:
    title, footer = (
        f"Audit under {audit.plan_name}",
        f"frequency-compliance {audit.software_version}, {audit.date}",
    )
    workbook = new_workbook(title)
    sheet = Sheet(workbook, "Summary", [50, 50], footer=footer, one_page=True)
    sheet.title(title)
    for sentence in audit_sentences(audit):
        sheet.text(sentence)
    sheet.gap()
    sheet.picture(rendered(channel_use(audit)), width_px=680)
    receptions = (each for s in audit.stations for each in (s.night, s.day) if each)
    has_boundaries = any(each.boundary_dbuv_m is not None for each in receptions)
    sheet.note(
        "The usable field is that at a station's site"
        + ", and the highest on its recorded boundary" * has_boundaries
        + ". The range is the median of the radials to the edge of its ground-wave service. "
        "Medians and interferers are the night's, unless a station has only the day."
    )
    sheet.heading("Warnings")
    for warning in audit.warnings or ["None."]:
        sheet.text(warning)

    served = defaultdict(list)
    for station in audit.stations:
        if station.usable_field_dbuv_m is not None:
            served[station.administration].append(
                (station.usable_field_dbuv_m, station.service_range_km)
            )
    summary = (
        (
            country(symbol) if symbol else "unreadable",
            symbol,
            counts.total(),
            *(counts[verdict] for verdict in SEVERITY),
            *([median(column) for column in zip(*served[symbol], strict=True)] or (None, None)),
        )
        for symbol, counts in by_administration(audit.stations).items()
    )
    add_grid(workbook, "Administrations", _ADMINISTRATIONS, summary, footer=footer)
    shown = [has_boundaries or not c.heading.startswith(_BOUNDARY) for c in _STATIONS]
    rows = (list(compress(_row(station), shown)) for station in audit.stations)
    add_grid(workbook, "Stations", list(compress(_STATIONS, shown)), rows, footer=footer)
    return workbook_bytes(workbook)


def _row(station: Standing) -> list[object]:
    def figures(reception: Reception | None) -> list[float | None]:
        keys = ("usable_field_dbuv_m", "boundary_dbuv_m", "service_range_km")
        return [getattr(reception, key, None) for key in keys]

    return [
        *(
            getattr(station, key)
            for key in (
                "name",
                "administration",
                "frequency_khz",
                "period",
                "licence",
                "power_kw",
                "modulation",
                "station_class",
            )
        ),
        Marked(station.verdict, VERDICT_FILLS[station.verdict]),
        *figures(station.night),
        *figures(station.day),
        station.night and station.night.sky_wave_range_km,
        interferers(station.interferers),
        " ".join(station.reasons),
    ]
