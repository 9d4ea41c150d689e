"""Tables as a workbook or a CSV file, and the register's stations also as GeoJSON."""

import csv
import io
import json
from collections.abc import Callable, Sequence

from compliance.errors import InputError
from compliance.files.stations.cells.amounts import HIGHEST_KHZ, LOWEST_KHZ
from compliance.files.tables.read import ESCAPED
from compliance.model.stations.schedule import Schedule
from compliance.model.stations.station import Station
from compliance.model.wording import exact

_LONGEST_CELL = 32_767


def _listed(stations: Sequence[Station]) -> tuple[list[str], list[list[object]]]:
    """An assumed power is left out, so that it stays an assumption when it is imported.

    The columns of a schedule tell an import to take all bands, so only such lists get them.
    """
    plain = all(
        LOWEST_KHZ <= s.frequency_khz <= HIGHEST_KHZ and not any(s.schedule) for s in stations
    )
    headings = [
        key
        for key in Station.written_keys().values()
        if key not in ("power_assumed", *Schedule._fields * plain)
    ]
    rows = (s.row() | ({"power_kw": None} if s.power_assumed else {}) for s in stations)
    return headings, [[_cell(row[key]) for key in headings] for row in rows]


def _cell(value: object) -> object:
    return ("yes" if value else "no") if isinstance(value, bool) else value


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
    ".xlsx": lambda stations: table_xlsx("Stations", *_listed(stations)),
    ".csv": lambda stations: table_csv(*_listed(stations)),
    ".geojson": _geojson,
}
