"""Tables as a workbook or a CSV file, and the register's stations also as GeoJSON."""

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


def table_xlsx(title: str, headings: Sequence[str], rows: Sequence[Sequence[object]]) -> bytes:
    from compliance.reports.workbook.grid import add_grid, fitted
    from compliance.reports.workbook.sheet import new_workbook, workbook_bytes

    for row in rows:
        if any(isinstance(cell, str) and len(cell) > _LONGEST_CELL for cell in row):
            raise InputError(
                f'The row of "{row[0]}" holds a text too long for a cell. Export as .csv.'
            )
    workbook = new_workbook(title, write_only=True)
    add_grid(workbook, title, fitted(headings, rows), rows)
    return workbook_bytes(workbook)


def table_csv(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> bytes:
    """With a byte-order mark, without which Excel misreads UTF-8."""

    def text(value: object) -> object:
        if isinstance(value, str) and ESCAPED.match(value):
            return f"'{value}"
        return exact(value) if isinstance(value, float) else value

    file = io.StringIO(newline="")
    csv.writer(file).writerows([headings, *(map(text, row) for row in rows)])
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
    ".xlsx": lambda stations: table_xlsx("Stations", _HEADINGS, list(map(_cells, stations))),
    ".csv": lambda stations: table_csv(_HEADINGS, list(map(_cells, stations))),
    ".geojson": _geojson,
}
