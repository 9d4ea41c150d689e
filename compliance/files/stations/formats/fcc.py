"""Turns the output of the FCC's AM Query, in fixed width or with bars, into a table."""

import re
from collections import defaultdict

from compliance.errors import InputError
from compliance.files.tables.ledger import ABOVE
from compliance.files.tables.read import Table
from compliance.model.stations.station_list import Cell

_START = re.compile(r"^\S+ \d{3,4} kHz AM .*\b(?:Daytime|Nighttime|Unlimited)")
_BETWEEN = re.compile(r'[\s|;,"]+')
"""Spaces or bars, or what a spreadsheet has put in their place."""
_RECORD = re.compile(
    r"(?P<call>\S+) (?P<khz>\d+) kHz AM (?:\S+ ){0,2}?"
    r"(?P<hours>Daytime|Nighttime|Unlimited|Critical(?: Hours)?) "
    r"(?P<classes>(?:[A-D-]\d? ){0,2})(?:(?P<status>LIC|APP|CP(?: MOD| OFF)?|MOD|STA) |- )?"
    r"(?P<place>.+?) (?:\S\S|-) (?P<country>[A-Z]{2}) (?:\S+ ){0,2}?(?P<kw>\d+\.?\d*|\.\d+|-) kW "
    r"(?P<directional>Directional )?(?:\S{1,3} ){0,3}?(?P<facility>\d+|-) "
    r"(?P<latitude>[NS] \d+ \d+ [\d.]+) (?P<longitude>[EW] \d+ \d+ [\d.]+)(?: |$)"
)
_COLUMNS = (
    "name administration frequency_khz latitude longitude power_kw antenna period licence class"
)
_PERIODS = {"Daytime": "day", "Nighttime": "night", "Unlimited": "always"}
_LONGEST_LINE = 1000


def recognises(start: str) -> bool:
    return any(_START.match(_plain(line)) for line in start.splitlines())


def _plain(line: str) -> str:
    return _BETWEEN.sub(" ", line[:_LONGEST_LINE]).strip()


def read(text: str, place: str, limit_rows: int) -> Table:
    """Takes what is licensed, and the foreign records that have no status.

    The name is the call sign, and the licence the facility's number."""
    lines = re.split(r"\r*\n|\r", text.rstrip("\x1a"))
    if len(lines) > limit_rows + 1:
        raise InputError(f"{place} has more than the limit of {limit_rows:,} rows. Split it.")
    records: dict[int, re.Match[str]] = {}
    problems, skipped = [], []
    for number, line in enumerate(lines, start=1):
        if not (words := _plain(line)):
            continue
        if not (record := _RECORD.match(words)):
            if records or re.search(r"(?i)\d kW\b|\d kHz AM\b", words):
                problems.append((number, "this is no whole line of the AM Query. Copy it again."))
            else:
                skipped.append((number, ABOVE))
        elif record["status"] != "LIC" and (record["status"] or record["country"] == "US"):
            skipped.append((number, "applications and permits"))
        elif record["hours"] not in _PERIODS:
            skipped.append((number, "critical hours"))
        else:
            records[number] = record
    periods = defaultdict(set)
    for record in records.values():
        periods[record.group("call", "facility", "khz")].add(_PERIODS[record["hours"]])
    rows: list[tuple[int, list[Cell]]] = [(0, [*_COLUMNS.split()])]
    rows += [
        (n, _cells(r, periods[r.group("call", "facility", "khz")])) for n, r in records.items()
    ]
    return Table(
        place=place,
        form="the FCC's AM Query",
        rows=rows,
        problems=tuple(problems),
        skipped=tuple(skipped),
    )


def _cells(record: re.Match[str], periods: set[str]) -> list[Cell]:
    """Beside a record for the day or for the night, an unlimited one counts for the other."""
    period = _PERIODS[record["hours"]]
    if period == "always" and len(rest := {"day", "night"} - periods) == 1:
        period = rest.pop()
    classes = record["classes"].split()  # the domestic class, then that of Region 2
    return [
        record["place"] if record["call"] in ("NEW", "-") else record["call"],
        record["country"],
        float(record["khz"]),
        record["latitude"],
        record["longitude"],
        float(record["kw"]) if record["kw"] != "-" else "",
        "directional" if record["directional"] else "omnidirectional",
        period,
        record["facility"],
        classes[1] if len(classes) == 2 and classes[1] in "ABC" else "",
    ]
