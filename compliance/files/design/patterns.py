"""Reads an antenna's pattern from a table, or from the output of NEC-2."""

import math
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from compliance.errors import InputError
from compliance.files.tables.read import Table, as_text, read_tables
from compliance.files.text import read_bytes
from compliance.files.values.numbers import Mark, figure
from compliance.files.values.vocabulary import meaning_of, tokens
from compliance.model.antenna.tabulated import NO_FIELD_DB, Tabulated
from compliance.model.stations.station_list import Cell
from compliance.model.validation import build
from compliance.radio.antennas.patterns import SHORT_VERTICAL_DBI, SHORT_VERTICAL_MV_M

LIMIT_MB, LIMIT_ROWS = 10, 200_000


def _of_field(ratio: float) -> float:
    if ratio < 0:
        raise ValueError(
            "a field cannot be negative. If the figures are in dB, say so in the heading."
        )
    return 20 * math.log10(ratio) if ratio else NO_FIELD_DB


# By the words of a heading, how to get decibels over a short vertical, and whether those are
# absolute. The first that fits counts.
_SCALES: tuple[tuple[set[str], Callable[[float], float], bool], ...] = (
    ({"dbi"}, lambda level: level - SHORT_VERTICAL_DBI, True),
    ({"relative", "db"}, float, False),
    ({"attenuation", "db"}, lambda level: -level, False),
    ({"db"}, float, True),
    ({"mv", "m"}, lambda field: _of_field(field / SHORT_VERTICAL_MV_M), True),
    ({"relative"}, _of_field, False),
)
_OTHER_REFERENCES = {"i", "iso", "isotropic", "isotrop", "isotrope", "d", "dipole", "dipol"}
_HEADINGS = (
    "Head the columns azimuth_deg, elevation_deg or both, and one of gain_db (over a short "
    "vertical), gain_dbi, field_mv_m (of 1 kW at 1 km), relative_field or relative_db."
)
# A model over perfect ground may still reflect its far field from a finite one (a "cliff").
_FINITE_GROUND = re.compile(
    r"\bFINITE +GROUND\W+(?:REFLECTION|SOMMERFELD)"
    r"|^[ \t*-]*(?:FINITE +GROUND|RADIAL WIRE GROUND SCREEN|FAR FIELD GROUND PARAMETERS)[ .*\r-]*$"
    r"|^[ \t*]*RELATIVE DIELECTRIC CONST",
    re.IGNORECASE | re.MULTILINE,
)


class _Sample(NamedTuple):
    place: str
    azimuth_deg: float
    elevation_deg: float
    gain_db: float


class _Reading(NamedTuple):
    samples: list[_Sample]
    absolute: bool
    from_x_axis: bool
    """Azimuths were counted anticlockwise from a model's x axis."""
    real_ground: bool = False


def read_pattern(path: Path, *, has_axis: bool) -> dict[str, Any]:
    """The keys of a tabulated antenna."""
    content = read_bytes(path, limit_mb=LIMIT_MB, what="a pattern")
    if b"RADIATION PATTERNS" in content:
        text = content.decode("latin-1")
        reading = _Reading(
            list(_nec(text, str(path))),
            absolute=True,
            from_x_axis=True,
            real_ground=bool(_FINITE_GROUND.search(text)),
        )
    else:
        limits = {"limit_mb": LIMIT_MB, "limit_rows": LIMIT_ROWS}
        tables = read_tables(path, what="a pattern", encoding=None, sheet=None, **limits)
        reading = _table(
            next((t for t in tables if t.rows), Table(place=str(path), form="", rows=[]))
        )
    if reading.from_x_axis and not has_axis:
        raise InputError(
            f"{path} counts its angles from the model's x axis. Say in the proposal where that "
            'points: under [antenna], give "file" and "axis_azimuth_deg" (0 north, 90 east).'
        )
    keys = _grid(reading.samples, str(path))
    if reading.real_ground:
        keys["real_ground"] = True
    antenna = build(Tabulated, keys, place=str(path))
    if not reading.absolute:
        raise_db = 20 * math.log10(antenna.ideal(1).k_mv_m / SHORT_VERTICAL_MV_M)
        keys["gains_db"] = [[_rounded(gain + raise_db) for gain in row] for row in keys["gains_db"]]
    return keys


def _rounded(gain_db: float) -> float:
    return round(max(gain_db, NO_FIELD_DB), 3) + 0.0


def _nec(text: str, place: str) -> Iterator[_Sample]:
    """Rows of θ, φ and three gains in dBi, the last being the total."""
    if len(set(re.findall(r"FREQUENCY\s*[:=]\s*(\S+)\s*MHZ", text, re.IGNORECASE))) > 1:
        raise InputError(f"{place} holds several frequencies. Run the model for one.")
    row = re.compile(r"\s*" + r"(-?\d+\.\d+)\s*" * 5 + r"\d+\.\d+\s*-?\d+\.\d+\s")
    start = text.count("\n", 0, text.index("RADIATION PATTERNS"))
    for number, line in enumerate(text.split("\n")[start:], start=start + 1):
        if match := row.match(line):
            theta, phi, _, _, total = map(float, match.groups())
            yield _Sample(
                f"{place}, line {number}", *_direction(theta, phi), total - SHORT_VERTICAL_DBI
            )


def _direction(theta_deg: float, phi_deg: float) -> tuple[float, float]:
    """Azimuth and elevation. A negative θ leans over the zenith."""
    return (180 if theta_deg < 0 else 0) - phi_deg, 90 - abs(theta_deg)


def _table(table: Table) -> _Reading:
    """One row for each direction; or one for each azimuth, with a column for each elevation.

    A table of elevations alone holds in every azimuth.
    """
    rows = [(n, row) for n, row in table.rows if not as_text(row[0]).startswith(("#", "//"))]
    for index, (number, header) in enumerate(rows[:100]):
        words = [set(tokens(as_text(cell))) for cell in header]
        roles = [
            {meaning_of(word, "azimuth", "elevation", "theta", "phi") for word in cell}
            for cell in words
        ]
        found = {role: n for n, cell in reversed(list(enumerate(roles))) for role in cell if role}
        if len(header) > 1 and found.keys() & {"azimuth", "phi", "elevation"}:
            body, place = rows[index + 1 :], f"{table.place}, row {number}"
            break
    else:
        raise InputError(f"{table.place} has no column of azimuths. {_HEADINGS}")

    all_round = not found.keys() & {"azimuth", "phi"}
    around, up = (
        found.get("azimuth", found.get("phi", found.get("elevation", 0))),
        found.get("elevation", found.get("theta")),
    )
    elevations = {n: _angle(cell) for n, cell in enumerate(header) if n != around}
    is_matrix = not all_round and len(elevations) > 1 and None not in elevations.values()
    scaled = {
        n: scale
        for n in ([around] if is_matrix else range(len(header)))
        if (scale := next((scale for scale in _SCALES if scale[0] <= words[n]), None))
    }
    totals = [n for n in scaled if words[n] & {"total", "tot"}]
    if len(totals or scaled) != 1:
        raise InputError(
            f"{place}: {'several columns give' if scaled else 'no heading names the unit of'} the "
            f"gain. {_HEADINGS}"
        )
    column = next(iter(totals or scaled))
    named_by, to_db, absolute = scaled[column]
    if named_by == {"db"} and words[column] & _OTHER_REFERENCES:
        raise InputError(
            f'{place}: "{as_text(header[column])}" may be a gain over another antenna than a short '
            f"vertical. For a gain over a dipole, add 2.15 dB and call it gain_dbi. {_HEADINGS}"
        )
    mark: Mark = (
        "comma" if any(isinstance(c, str) and "," in c for _, row in body for c in row) else "point"
    )

    def value(
        number: int, row: list[Cell], n: int, convert: Callable[[float], float] = float
    ) -> float:
        cell = row[n] if n < len(row) else ""
        try:
            found = figure(cell)
            known = set(tokens(found.unit)) <= {"deg", *words[n], *words[around]}
            if found.unit not in ("", "°") and not (tokens(found.unit) and known):
                raise ValueError("write the figure alone, with its sign in front.")
            return convert(found.value(mark))
        except ValueError as error:
            where = f'{table.place}, row {number}, "{as_text(header[n])}" = "{as_text(cell)[:40]}"'
            raise InputError(f"{where}: {error}") from None

    samples = []
    for number, row in body:
        where, azimuth = f"{table.place}, row {number}", value(number, row, around)
        if table.separator and any(row[len(header) :]):
            raise InputError(
                f"{where} has more cells than there are headings. Check its separators."
            )
        if is_matrix:
            samples += [
                _Sample(where, azimuth, e or 0, value(number, row, n, to_db))
                for n, e in elevations.items()
            ]
            continue
        elevation = 0 if up is None else value(number, row, up)
        if "theta" in found:
            azimuth, elevation = _direction(elevation, azimuth)
        elif "phi" in found:
            azimuth = -azimuth
        gain_db = value(number, row, column, to_db)
        azimuths = range(0, 360, 45) if all_round else [azimuth]
        samples += [_Sample(where, each, elevation, gain_db) for each in azimuths]
    return _Reading(samples, absolute, "theta" in found or "phi" in found)


def _angle(cell: Cell) -> float | None:
    try:
        return figure(cell).value("point")
    except ValueError:
        return None


def _grid(samples: list[_Sample], place: str) -> dict[str, Any]:
    gains: dict[tuple[float, float], float] = {}
    for where, azimuth, elevation, gain_db in samples:
        if abs(azimuth) > 360 or abs(elevation) > 90:
            raise InputError(
                f"{where}: an azimuth is at most 360°, and an elevation 90°. Correct it."
            )
        direction, gain_db = (round(azimuth % 360, 6), round(elevation, 6) + 0.0), _rounded(gain_db)
        if elevation >= 0 and abs(gains.setdefault(direction, gain_db) - gain_db) > 0.1:
            raise InputError(
                f"{where}: azimuth {direction[0]:g}° at elevation {elevation:g}° stands twice, "
                "with different gains. Keep one."
            )
    if not gains:
        raise InputError(
            f"{place} holds no gain above the ground. Check that it is the right file."
        )
    azimuths, elevations = (sorted(set(angles)) for angles in zip(*gains, strict=True))
    zenith = next((gain for (_, elevation), gain in gains.items() if elevation == 90), None)
    for elevation in elevations:
        for azimuth in azimuths:
            if elevation == 90 and zenith is not None:
                gains.setdefault((azimuth, elevation), zenith)
            elif (azimuth, elevation) not in gains:
                raise InputError(
                    f"{place} has no gain for azimuth {azimuth:g}° at elevation {elevation:g}°. "
                    "Add it."
                )
    if len(azimuths) == 1:
        raise InputError(f"{place} holds only the azimuth {azimuths[0]:g}°. Give the whole circle.")
    return {
        "azimuths_deg": azimuths,
        "elevations_deg": elevations,
        "gains_db": [
            [gains[azimuth, elevation] for azimuth in azimuths] for elevation in elevations
        ],
    }
