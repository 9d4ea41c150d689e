"""Turns many written times into seconds at once.

Times that have their digits in the same places share a shape. One pattern match on the shape says
where the fields are, and arithmetic on the bytes does the rest.
"""

import re
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from compliance.model.measurements.recording import Clock, DateOrder
from compliance.model.stations.schedule import WEEKDAYS
from compliance.model.wording import MONTHS
from compliance.radio.levels import Floats

_Years = TypeVar("_Years", int, NDArray[np.int64])
ZONE_NAMES = {
    name: f"+{hours:02}:00"
    for hours, names in {
        1: "CET MEZ WEST",
        2: "CEST MESZ EET",
        3: "EEST MSK",
        9: "JST",
        0: "WET",
    }.items()
    for name in names.split()
}
"""Only those that mean the same all over the world."""
ZONE = rf"Z|(?:UTC?|GMT)(?:[-+][01]?\d(?::?[0-5]\d)?)?|[-+][01]\d:[0-5]\d|{'|'.join(ZONE_NAMES)}"

_DATE = r"(?P<a>0{4}|00?)(?P<mark>[-/.])(?P<b>00?)(?P=mark)(?P<c>0{4}|00?)\.?"
_PART = r"(?:[.,:](?P<part>0{1,9}))?"
_TIME = rf"(?P<hour>0{{1,3}})[:h](?P<minute>00)(?::(?P<second>00?){_PART})?"
_PACKED_TIME = rf"(?P<hour>00)[:.-]?(?P<minute>00)(?:[:.-]?(?P<second>00){_PART})?"
_HALF = r"(?: ?(?P<half>[AP])\.? ?M\.?)?"
_PACKED_DATE = r"(?P<a>0{4})(?P<b>00)(?P<c>00)"
_END = _HALF + r"(?P<zone> ?(?:Z|UTC?|GMT)?(?:(?P<sign>[-+])(?P<zh>00?):?(?P<zm>00)?)?)"
_FORMS = [
    re.compile(form, re.IGNORECASE)
    for form in (
        rf"{_DATE}(?:[ T_,]+{_TIME}{_END})?",
        rf"{_TIME}{_END}",
        rf"{_PACKED_TIME} ?hrs{_END}",
        rf"{_PACKED_DATE}[ T_-]?{_PACKED_TIME}{_END}",
        rf"{_PACKED_DATE} {_TIME}{_END}",
        rf"{_DATE}[ T_,]+{_PACKED_TIME}{_END}",
        rf"{_DATE}[ T_,]+(?P<hour>0)\.(?P<minute>00)\.(?P<second>00){_END}",
    )
]
_MONTHS = {name[:3].lower(): number for number, name in enumerate(MONTHS, start=1)}
_WEEKDAY = re.compile(rf"^(?:{'|'.join(WEEKDAYS)})[a-z]*,? +", re.IGNORECASE)
_NAMED_ZONE = re.compile(rf" ?\b({'|'.join(ZONE_NAMES)})\b")
_TIME_FIRST = re.compile(r"^(\d\d?:\d\d[\d:.]*(?: ?[AP]M)?),? +(\d+[-/.]\w+[-/.]\d+)")
_MONTH = r"(?P<month>[A-Za-z]{3})[a-z]*\.?"
_WORDED = [
    re.compile(form)
    for form in (
        rf"(?P<day>\d\d?)\.?[- ]{_MONTH}[- ](?P<year>\d{{4}}|\d\d(?![\d:]))(?P<rest>.*)",
        rf"{_MONTH} +(?P<day>\d\d?),? (?P<year>\d{{4}})(?P<rest>.*)",
        rf"{_MONTH} +(?P<day>\d\d?)(?P<rest> .*) (?P<year>\d{{4}})",
    )
]


def _full_year(year: _Years) -> _Years:
    """Two digits mean 1950 to 2049."""
    full: _Years = year + (year < 100) * 1900 + (year < 50) * 100
    return full


def _in_digits(text: str) -> str:
    """With the date first, no weekday, and the names of months and zones as numbers."""
    plain = _TIME_FIRST.sub(r"\2 \1", _WEEKDAY.sub("", text.strip()))
    plain = _NAMED_ZONE.sub(lambda zone: ZONE_NAMES[zone[1]], plain)
    for form in _WORDED:
        if (found := form.fullmatch(plain)) and (month := _MONTHS.get(found["month"].lower())):
            year = _full_year(int(found["year"]))
            return f"{year}-{month:02}-{found['day']:0>2}{found['rest']}"
    return text if plain == text.strip() else plain


def _match(shape: str) -> re.Match[str] | None:
    return next(filter(None, (form.fullmatch(shape) for form in _FORMS)), None)


def parts_of(text: str) -> set[str]:
    """Which of "date" and "time" a text holds."""
    match = _match(re.sub(r"\d", "0", _in_digits(text)))
    groups = match.groupdict() if match else {}
    return {name for name, group in (("date", "a"), ("time", "hour")) if groups.get(group)}


@dataclass
class Stamps:
    """Reads the parts of one file, and remembers what they have shown."""

    order: DateOrder | None
    """As it was given, or as an earlier pass has found it."""
    doubtful: str | None = None
    """A date that can be read in several orders."""
    possible: set[DateOrder] = field(default_factory=lambda: {"dmy", "mdy", "ymd"})
    naive: bool = False

    def seconds(self, texts: NDArray[np.bytes_], clock: Clock) -> tuple[Floats, NDArray[np.bool_]]:
        """NaN for what is no time, and whether each is on the local clock."""
        if any(
            _in_digits(text) != text for text in np.strings.decode(texts[:5], "latin-1").tolist()
        ):
            texts = np.array(
                [_in_digits(t.decode("latin-1")).encode("latin-1") for t in texts.tolist()]
            )
        width = max(int(np.strings.str_len(texts).max(initial=1)), 1)
        codes = np.ascontiguousarray(texts).view(np.uint8).reshape(texts.size, -1)[:, :width]
        codes = np.ascontiguousarray(codes)
        digits = codes - np.uint8(48)
        shapes = (codes - digits * (digits < 10)).view(f"S{width}").ravel()
        found, local = np.full(texts.size, np.nan), np.zeros(texts.size, dtype=bool)
        alike = bool((shapes == shapes[:1]).all())
        for shape in shapes[:1] if alike else np.unique(shapes):
            text = shape.decode("latin-1")
            match = _match(text.strip())
            if match and bool(match.groupdict().get("a")) == (clock == "dated"):
                rows = slice(None) if alike else np.flatnonzero(shapes == shape)
                found[rows] = self._seconds(
                    match, digits[rows, len(text) - len(text.lstrip()) :], texts[rows]
                )
                local[rows] = is_local = not match.groupdict().get("zone")
                self.naive = self.naive or is_local
        return found, local

    def _seconds(
        self, match: re.Match[str], digits: NDArray[np.uint8], texts: NDArray[np.bytes_]
    ) -> Floats:
        groups = match.groupdict()

        def number(name: str) -> NDArray[np.int64]:
            total = np.zeros(len(digits), dtype=np.int64)
            for place in range(*match.span(name)) if groups.get(name) else ():
                total = total * 10 + digits[:, place]
            return total

        hour, minute, second = map(number, ("hour", "minute", "second"))
        valid = (minute < 60) & (second < 61)
        if groups.get("a"):  # without a date, the hours may count on
            valid &= hour * 3600 + minute * 60 + second <= 86_400
        if half := groups.get("half"):
            hour = hour % 12 + 12 * (half.upper() == "P")
        ahead_s = (number("zh") * 3600 + number("zm") * 60) * (
            -1 if groups.get("sign") == "-" else 1
        )
        seconds = (
            hour * 3600
            + minute * 60
            + second
            - ahead_s
            + number("part") / 10 ** len(groups.get("part") or "")
        )
        if groups.get("a"):
            fields = [number(name) for name in "abc"]
            order = self._order(groups, fields, texts)
            year, month, day = (fields[order.index(letter)] for letter in "ymd")
            year = _full_year(year)
            first, following = (
                ((year - 1970) * 12 + month - n).astype("M8[M]").astype("M8[D]").astype(np.int64)
                for n in (1, 0)
            )
            valid &= (
                (month >= 1)
                & (month <= 12)
                & (day >= 1)
                & (day <= following - first)
                & (year >= 1900)
                & (year < 2200)
            )
            seconds = seconds + (first + day - 1) * 86_400
        return np.where(valid, seconds, np.nan)

    def _order(
        self, groups: dict[str, str], fields: list[NDArray[np.int64]], texts: NDArray[np.bytes_]
    ) -> DateOrder:
        """Dots mean the day first. Else the order must be given, or a day above 12 must show it."""
        if len(groups["a"]) == 4:
            return "ymd"
        if self.order or groups["mark"] == ".":
            return self.order or "dmy"
        first, second, third = fields
        if len(groups["c"]) == 4:
            self.possible.discard("ymd")
        for order, month, day in (
            ("dmy", second, first),
            ("mdy", first, second),
            ("ymd", second, third),
        ):
            if (month > 12).any() or (day > 31).any():
                self.possible.discard(order)
        unlike = (first != second) | ("ymd" in self.possible)
        if unlike.any() or not self.possible:
            self.doubtful = self.doubtful or texts[np.argmax(unlike)].decode("latin-1").strip()
        return "dmy"


def days_passed(times_of_day_s: Floats) -> NDArray[np.int64]:
    """The midnights before each time. A step back of up to three hours is a clock being set."""
    return np.cumsum(np.diff(times_of_day_s, prepend=times_of_day_s[:1]) < -3 * 3600)


@dataclass
class DateCarrier:
    """Gives a time that has no date the last date above it, as a person reads a table."""

    stamps: Stamps
    carried: int = 0
    last_s: float = np.nan
    """The last time of the part before. NaN after one that cannot be read, as its date is lost."""

    def seconds(self, texts: NDArray[np.bytes_]) -> tuple[Floats, NDArray[np.bool_]]:
        """As `Stamps.seconds` gives them."""
        seconds, local = self.stamps.seconds(texts, "dated")
        if not (lacking := np.isnan(seconds)).any():
            self.last_s = seconds[-1]
            return seconds, local
        of_day = seconds % 86_400
        of_day[lacking], local[lacking] = self.stamps.seconds(texts[lacking], "time-of-day")
        bare = lacking & ~np.isnan(of_day)
        words = np.flatnonzero(np.isnan(of_day))
        counts = np.ones(texts.size, dtype=bool)
        counts[words] = [bool(re.search(rb"\d", text)) for text in texts[words].tolist()]
        # The rows that count, after the last one of the part before.
        dated = np.r_[self.last_s, seconds[counts]]
        clock = np.r_[self.last_s, of_day[counts]] % 86_400
        above = np.maximum.accumulate(
            np.where(np.r_[False, bare[counts]], 0, np.arange(dated.size))
        )
        days = days_passed(clock)
        whole = (dated[above] // 86_400 + days - days[above]) * 86_400 + clock
        seconds[bare], self.last_s = whole[1:][bare[counts]], whole[-1]
        self.carried += int(np.isfinite(seconds[bare]).sum())
        return seconds, local
