"""Reads a station list: a CSV file whose headings are the fields of a station."""

import csv
import io
from contextlib import suppress
from pathlib import Path
from typing import Any

from compliance.errors import InputError
from compliance.files.text import decode, read_bytes
from compliance.model.station import Station
from compliance.model.validation import build

LIMIT_MB = 200
_NUMBERS = ("frequency_khz", "latitude", "longitude", "power_kw")


def read_stations(path: Path) -> list[Station]:
    text = decode(read_bytes(path, limit_mb=LIMIT_MB, what="a station list"), place=str(path))
    rows = csv.DictReader(io.StringIO(text, newline=""), restkey="an extra cell")
    stations: list[Station] = []
    for row in rows:
        values: dict[str, Any] = {key: cell for key, cell in row.items() if cell}
        for key in values.keys() & _NUMBERS:
            with suppress(ValueError):
                values[key] = float(values[key])
        station = build(Station, values, place=f"{path}, row {rows.line_num}")
        if station not in stations:
            if any(station.clashes_with(other) for other in stations):
                raise InputError(f"{path}, row {rows.line_num}: {station} stands twice. Keep one.")
            stations.append(station)
    return stations
