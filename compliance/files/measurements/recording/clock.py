"""Finds which columns of a logger's file tell the time, and in what form."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from compliance.errors import InputError
from compliance.files.measurements.recording.head import Head
from compliance.files.measurements.recording.remarks import noted_zone, zones_in
from compliance.files.measurements.recording.times import ZONE
from compliance.files.tables.read import as_text
from compliance.files.values.numbers import Figure
from compliance.files.values.vocabulary import meaning_of, tokens
from compliance.model.measurements.recording import Clock
from compliance.model.wording import some
from compliance.notes import Mend, Note

SERIAL_DAYS = (86_400, -25_569 * 86_400)
"""The scale of a spreadsheet's dates, which are on the local clock."""
_SECONDS = {"ms": 1e-3, "min": 60, "minutes": 60, "h": 3600, "hour": 3600, "hours": 3600}
_DAYS = {"d": 86_400, "day": 86_400, "days": 86_400}
_UNITS = {"s", "sec", "seconds", *_SECONDS, *_DAYS}
_FIRST_UNIX_S, _FIRST_SERIAL_DAY, _UNIX_JULIAN_DAY = 1e8, 20_000, 2_440_587.5
_FIELDS = {"year": "", "month": "-", "day_of_month": "-", "hour": " ", "minute": ":", "second": ":"}
"""Each with what stands before it in a time."""
_PACKED_DATE = r"(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d"


class Piece(NamedTuple):
    """A column that holds a time, or a part of one."""

    column: int
    before: str = ""
    digits: int = 0
    """To which it is filled with zeros, as a spreadsheet drops the leading ones."""
    serial: bool = False
    """It is a date as a spreadsheet counts them."""


class Timing(NamedTuple):
    pieces: tuple[Piece, ...]
    clock: Clock
    scale: tuple[float, float] | None = None
    """For times that are numbers: the factor and the offset that give seconds."""
    zone: str | None = None
    """As a heading states it."""

    @property
    def columns(self) -> list[int]:
        return [piece.column for piece in self.pieces]


def find_timing(head: Head, told: Mapping[str, int]) -> Timing:
    free = [n for n in range(len(head.kinds)) if n != told.get("level")]
    pieces = [] if "time" in told else _field_by_field(head, free)
    pieces = pieces or _date_and_time(head, free, told)
    first = pieces[0].column
    if len(pieces) == 1 and head.kinds[first] == "number":
        clock, scale = _numeric_clock(head.headings[first], head.figures(first))
        if clock != "elapsed" or not (digits := _digits_of_a_clock(head, first)):
            return Timing(tuple(pieces), clock, scale, _stated_zone(head, pieces))
        pieces = [Piece(first, digits=digits)]
    dated = len(pieces) > 1 or "date" in head.kinds[first]
    for heading in (head.headings[piece.column] for piece in pieces):
        if re.search(r"(?i)(?<![:a-z])m(?:m|in)?:s", heading):
            raise InputError(
                f'{head.place}: "{heading}" has no hours. Write the times as in 00:01:30, or as '
                "seconds."
            )
    others = [n for n in free if n not in (piece.column for piece in pieces)]
    halves = [Piece(n, " ") for n in others if _is_half_day(head, n)]
    zones = [Piece(n, " ") for n in others if head.all_are(n, ZONE)]
    clock = "dated" if dated else "time-of-day"
    return Timing((*pieces, *halves[:1], *zones[:1]), clock, None, _stated_zone(head, pieces))


def _digits_of_a_clock(head: Head, column: int) -> int:
    """Of bare figures that are times of day, such as 2130. 0 if they count elapsed time."""
    heading, texts = head.headings[column], list(map(as_text, head.columns[column]))
    words = set(tokens(heading))
    if words & {"hhmm", "hhmmss"}:
        return _packed_digits(head, column)
    if words & {"elapsed", *_UNITS}:
        return 0
    if _has_dotted_minutes(texts):
        raise InputError(
            f'{head.place}: {texts[0]} under "{heading}" may be a time of day. Write those as in '
            '21:30, or head the column with its unit, as in "Time (s)" or "Time (h)".'
        )
    is_zoned = bool(zones_in(heading.upper()))
    digits = max(map(len, texts)) if is_zoned else len(texts[0])
    packed = [text.zfill(digits) for text in texts]
    fits = all(re.fullmatch(r"([01]\d|2[0-4])([0-5]\d){1,2}", text) for text in packed)
    # A count of seconds would not leave out 60 to 99 on its way past a hundred.
    skips = len({text[:-2] for text in packed}) > 1 and len({text[-2:] for text in packed}) > 1
    if fits and (is_zoned or skips):
        return digits
    return _packed_digits(head, column) if is_zoned else 0


def _has_dotted_minutes(texts: list[str]) -> bool:
    """As 21.50, 22 and 22.1 have. Elapsed time would start near 0, or pass through 21.6."""
    fits = all(re.fullmatch(r"([01]?\d|2[0-4])([.,][0-5]\d?)?", text) for text in texts)
    return fits and not all(map(str.isdigit, texts)) and not re.match(r"0(?!\d)", texts[0])


def about_elapsed_time(timing: Timing, headings: Sequence[str]) -> list[Note]:
    heading = headings[timing.columns[0]]
    if timing.clock != "elapsed" or _UNITS.intersection(tokens(heading)):
        return []
    text = (
        f'"{heading}" names no unit that is known, and is taken as elapsed seconds. If it is not, '
        'head it as in "Time (min)", "Time (h)" or "Time (hhmm)".'
    )
    return [Note("time-unit-assumed", text)]


def _is_half_day(head: Head, column: int) -> bool:
    """Whether it holds AM and PM. AM alone may be the receiver's mode, unless the heading says."""
    return head.all_are(column, r"[AaPp]\.? ?[Mm]\.?") and (
        any(as_text(cell)[0] in "Pp" for cell in head.columns[column])
        or not {"pm", "ampm", "meridiem"}.isdisjoint(tokens(head.headings[column]))
    )


def _field_by_field(head: Head, free: list[int]) -> list[Piece]:
    """Year, month, day, hour, minute and perhaps second, each in a column."""
    pieces = []
    for name, before in _FIELDS.items():
        if not (found := [n for n in free if meaning_of(head.headings[n], name)]):
            break
        pieces.append(Piece(found[0], before, 2))
    if 3 <= len(pieces) < 5 and not head.of_kind("date time"):
        if not (times := head.of_kind("time")):
            raise InputError(
                f"{head.place} has a year, a month and a day, but no hour and minute. Add them."
            )
        return [*pieces[:3], Piece(times[0], " ")]
    return pieces if len(pieces) >= 5 else []


def _date_and_time(head: Head, free: list[int], told: Mapping[str, int]) -> list[Piece]:
    kinds, headings = head.kinds, head.headings
    dates = [n for n in free if kinds[n] == "date" or head.all_are(n, _PACKED_DATE)]
    serial = [n for n in free if head.named(n, "date") and head.all_are(n, r"[2-7]\d{4}")]
    dates += serial if head.of_kind("time") else []
    date = told.get("date", next(iter(dates), None))
    others = [n for n in free if n != date]
    ranked = (
        [n for n in free if kinds[n] == "date time" and zones_in(headings[n].upper())],
        [n for n in free if kinds[n] == "date time"],
        [n for n in free if kinds[n] == "time"],
        [n for n in others if n in dates and head.all_are(n, r"\d\d?\.\d\d\.\d\d")],
        [n for n in others if kinds[n] == "number" and head.named(n, "time")],
        [n for n in dates if kinds[n] == "date" or head.named(n, "time")],
        [n for n in free[:1] if kinds[n] == "number" and (len(kinds) == 2 or headings[n] == "#1")],
    )
    time = told.get("time", next((n for group in ranked for n in group), None))
    if time is None or kinds[time] in ("", "text"):
        cells = [head.columns[n][0] for n in free if head.columns[n] and head.named(n, "time")]
        if cells:
            raise InputError(
                f'{head.place}: the time "{as_text(cells[0])[:40]}" cannot be read. Write times as '
                "in 2021-12-04 21:00:00, or as Unix seconds."
            )
        raise InputError(
            f"{head.place} has no column of times that can be read, such as 2021-12-04 21:00:00 "
            f"or Unix seconds. Its headings are {some(headings, 20)}.",
            Mend("name-recording-column", "time=HEADING"),
        )
    if time == date and (kinds[time] == "number" or _repeats(head, time)):
        raise InputError(
            f'{head.place}: "{headings[time]}" has dates, but no column has a time of day. Write '
            "those as in 21:00:00.",
            Mend("name-recording-column", "time=HEADING"),
        )
    counted = kinds[time] == "number" and head.figures(time)[0].value("point") >= _FIRST_UNIX_S
    if date is None or time == date or kinds[time] == "date time" or counted:
        return [Piece(time)]
    if kinds[time] != "number":
        return [Piece(date, serial=date in serial), Piece(time, " ")]
    return [Piece(date), Piece(time, " ", _packed_digits(head, time))]


def _repeats(head: Head, column: int) -> bool:
    return 2 * len(set(head.columns[column])) <= len(head.columns[column])


def _packed_digits(head: Head, column: int) -> int:
    """Of 210000. A shorter figure may lack the seconds or the leading zeros."""
    words = set(tokens(head.headings[column]))
    if "hhmm" in words:
        return 4
    if "hhmmss" in words or head.all_are(column, r"([01]\d|2[0-3])[0-5]\d[0-5]\d"):
        return 6
    raise InputError(
        f'{head.place}: "{head.headings[column]}" is no time of day. Write those as in 21:00:00, '
        'or head the column "Time (hhmm)" or "Time (hhmmss)".'
    )


def _stated_zone(head: Head, pieces: list[Piece]) -> str | None:
    headings = " ".join(head.headings[piece.column] for piece in pieces)
    noted = filter(None, (noted_zone(" ".join(row)) for row in head.above))
    return next(iter([*zones_in(headings.upper()), *noted]), None)


def _numeric_clock(heading: str, numbers: list[Figure]) -> tuple[Clock, tuple[float, float]]:
    first, last = (min(n.value("point"), n.value("comma")) for n in (numbers[0], numbers[-1]))
    words = tokens(heading)
    if first >= _FIRST_UNIX_S:
        return "dated", (next((per for per in (1, 1e-3, 1e-6) if first * per < 1e10), 1e-9), 0)
    if "mjd" in words:
        return "dated", (86_400, -40_587 * 86_400)
    in_days = any(meaning_of(word, "date") or word in ("jd", *_DAYS) for word in words) or (
        {"s", "seconds", *_SECONDS}.isdisjoint(words) and abs(last - first) < len(numbers) / 20
    )
    if in_days and _FIRST_SERIAL_DAY <= first < 4 * _FIRST_SERIAL_DAY:
        return "dated", SERIAL_DAYS
    if in_days and 0 <= first - _UNIX_JULIAN_DAY < 4 * _FIRST_SERIAL_DAY:
        return "dated", (86_400, -_UNIX_JULIAN_DAY * 86_400)
    steps_s = _SECONDS | _DAYS
    return "elapsed", (next((steps_s[word] for word in words if word in steps_s), 1), 0)
