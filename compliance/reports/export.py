"""The register's stations as a workbook, a CSV file or GeoJSON."""

import csv
import io
import json
from collections.abc import Callable, Sequence

from compliance.errors import InputError
from compliance.files.tables import ESCAPED
from compliance.model.station import Station
from compliance.model.wording import exact

_HEADINGS = [key for key in Station.model_fields if key != "power_assumed"]
_LONGEST_CELL = 32_767


def _cells(station: Station) -> list[object]:
    """An assumed power is left out, so that it stays an assumption when it is imported."""
    row = station.row() | ({"power_kw": None} if station.power_assumed else {})
    return [row[key] for key in _HEADINGS]


def _xlsx(stations: Sequence[Station]) -> bytes:
    from compliance.reports.workbook.grid import add_grid, fitted
    from compliance.reports.workbook.sheet import new_workbook, workbook_bytes

    for station in stations:
        if len(station.antenna.short_form) > _LONGEST_CELL:
            raise InputError(f"The antenna of {station} is too large for a cell. Export as .csv.")
    rows = [_cells(station) for station in stations]
    workbook = new_workbook("Stations", write_only=True)
    add_grid(workbook, "Stations", fitted(_HEADINGS, rows), rows)
    return workbook_bytes(workbook)


def _csv(stations: Sequence[Station]) -> bytes:
    """With a byte-order mark, without which Excel misreads UTF-8."""

    def text(value: object) -> object:
        if isinstance(value, str) and ESCAPED.match(value):
            return f"'{value}"
        return exact(value) if isinstance(value, float) else value

    file = io.StringIO(newline="")
    csv.writer(file).writerows([_HEADINGS, *(map(text, _cells(s)) for s in stations)])
    return file.getvalue().encode("utf-8-sig")


def _geojson(stations: Sequence[Station]) -> bytes:
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [station.longitude, station.latitude]},
            "properties": station.row(),
        }
        for station in stations
    ]
    collection = {"type": "FeatureCollection", "features": features}
    return json.dumps(collection, ensure_ascii=False).encode()


WRITERS: dict[str, Callable[[Sequence[Station]], bytes]] = {
    ".xlsx": _xlsx,
    ".csv": _csv,
    ".geojson": _geojson,
}
