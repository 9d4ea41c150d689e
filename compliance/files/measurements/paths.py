"""Reads tables of fields that were measured on many paths."""

from collections.abc import Sequence
from pathlib import Path

from compliance.files.remarks import unread_remarks
from compliance.files.tables.columns import (
    LIMIT_MB,
    LIMIT_ROWS,
    Field,
    Record,
    Records,
    read_records,
)
from compliance.files.tables.ledger import ABOVE, COMMENTS
from compliance.files.tables.read import as_text, read_tables
from compliance.files.text import checksum
from compliance.model.base import clean
from compliance.model.measurements.paths import Measurement, Origin, PathResult

_STATION = {
    "frequency_khz": Field("frequency_khz"),
    "frequency_mhz": Field("frequency_khz", 1000),
    "power_kw": Field("power_kw"),
    "power_w": Field("power_kw", 0.001),
    "antenna": Field("antenna", None),
}
_RESULTS = _STATION | {
    "path": Field("path", None),
    **{
        key: Field(key)
        for key in (
            "distance_km",
            "azimuth_deg",
            "median_dbuv_m",
            "upper_decile_dbuv_m",
            "lower_decile_dbuv_m",
        )
    },
}
_SITES = ("from_latitude", "from_longitude", "to_latitude", "to_longitude")
_HOUR = ("month", "hour_utc", "sunspot_number")
_MEASUREMENTS = _STATION | {
    "period": Field("period", None),
    **{
        key: Field(key)
        for key in (
            *_SITES,
            *_HOUR,
            "measured_dbuv_m",
            "eirp_kw",
            "hours_after_sunset",
            "conductivity_ms_m",
        )
    },
}


def origin_of(path: Path) -> Origin:
    return Origin(file=clean(path.name), sha256=checksum(path, what="measurements"))


def read_path_results(path: Path, *, told: Sequence[str], sheet: str | None) -> Records[PathResult]:
    def lacks(keys: set[str]) -> list[str]:
        return [key for key in ("distance_km", "power_kw", "median_dbuv_m") if key not in keys]

    records = read_records(
        path, PathResult, _RESULTS, what="measurements", told=told, sheet=sheet, lacks=lacks
    )
    return _with_remarks(path, records)


def read_measurements(
    path: Path, *, hourly: bool, told: Sequence[str], sheet: str | None
) -> Records[Measurement]:
    def lacks(keys: set[str]) -> list[str]:
        needed = ("frequency_khz", *_SITES, "measured_dbuv_m", *(_HOUR if hourly else ()))
        return [key for key in needed if key not in keys] + ["eirp_kw or power_kw"] * (
            not keys & {"eirp_kw", "power_kw"}
        )

    records = read_records(
        path, Measurement, _MEASUREMENTS, what="measurements", told=told, sheet=sheet, lacks=lacks
    )
    return _with_remarks(path, records)


def _with_remarks(path: Path, records: Records[Record]) -> Records[Record]:
    """A title may say that the levels are for 1 kW already, or in another unit."""
    tally = records.tally
    if not (numbers := {*tally.skipped.get(ABOVE, ()), *tally.skipped.get(COMMENTS, ())}):
        return records
    limits = {"limit_mb": LIMIT_MB, "limit_rows": LIMIT_ROWS}
    table, *_ = read_tables(path, what="measurements", encoding=None, sheet=tally.sheet, **limits)
    lines = (" ".join(map(as_text, row)) for number, row in table.rows if number in numbers)
    notes = unread_remarks(lines, "The figures count as their headings say.")
    return Records(records, tally, [*records.notes, *notes])
