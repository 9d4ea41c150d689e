"""When a transmission is on the air: its hours, days and season."""

import datetime
import math
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise, product
from typing import Annotated, NamedTuple

from pydantic import AfterValidator

from compliance.model.base import Name
from compliance.radio.earth.sun import Span

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_DAY_MIN = 1440
_ANY_YEAR = datetime.date(2001, 1, 1).toordinal(), datetime.date(2999, 1, 1).toordinal()


def _hours(text: str) -> str:
    clock = r"((?:[01]\d|2[0-3]):?[0-5]\d|24:?00)"
    match = re.fullmatch(rf"{clock} ?[-–] ?{clock}", text, re.ASCII)
    start, stop = (part.replace(":", "") for part in (match.groups() if match else ("", "")))
    start, stop = start.replace("2400", "0000"), "2400" if stop == "0000" else stop
    if start == stop:
        raise ValueError(f'"{text}" is no span of hours. Write start and stop in UTC: 2100-0130.')
    return f"{start}-{stop}"


def _days(text: str) -> str:
    """By name only: schedules differ on whether 1 is Sunday or Monday."""
    chosen = set()
    for part in re.split(r"[\s,;]+", re.sub(r" ?[-–] ?", "-", text.title())):
        ends = part.split("-")
        if len(ends) > 2 or not set(ends) <= set(WEEKDAYS):
            raise ValueError(f'"{text}" names no days. Write them as in Mon-Fri or Sat Sun.')
        first, last = WEEKDAYS.index(ends[0]), WEEKDAYS.index(ends[-1])
        chosen |= {(first + n) % 7 for n in range((last - first) % 7 + 1)}
    return " ".join(WEEKDAYS[day] for day in sorted(chosen))


def _season(text: str) -> str:
    try:
        first, last = (datetime.date.fromisoformat(part.strip()) for part in text.split("/"))
    except ValueError:
        raise ValueError(
            f'"{text}" is not a season. Write its first and last day: 2026-03-29/2026-10-24.'
        ) from None
    if last < first or not 1900 <= first.year <= last.year < 2999:
        raise ValueError(f"the season {text} cannot be. Check its years and their order.")
    return f"{first}/{last}"


HoursUtc = Annotated[Name, AfterValidator(_hours)]
Days = Annotated[Name, AfterValidator(_days)]
Season = Annotated[Name, AfterValidator(_season)]


class _Stretch(NamedTuple):
    """A part that does not run past midnight."""

    start_min: int
    stop_min: int
    weekdays: frozenset[int]
    dates: tuple[int, int] | None

    def holds(self, part: "_Stretch") -> bool:
        (first, last), (part_first, part_last) = (s.dates or (0, math.inf) for s in (self, part))
        return (
            self.start_min <= part.start_min
            and part.stop_min <= self.stop_min
            and part.weekdays <= self.weekdays
            and first <= part_first
            and part_last <= last
        )


class Schedule(NamedTuple):
    """What is left out is no bound. Days and season are those on which a transmission starts."""

    hours_utc: str | None = None
    days: str | None = None
    season: str | None = None

    def __str__(self) -> str:
        return ", ".join(
            filter(None, (self.hours_utc and f"{self.hours_utc} UTC", self.days, self.season))
        )

    def meets(self, other: "Schedule") -> bool:
        return not (any(self) or any(other)) or bool(shared_spans(self, other))

    def shares_season(self, other: "Schedule") -> bool:
        """The one day on which a season ends and the next begins does not count."""
        if not (self.season and other.season):
            return True
        (first, last), (next_first, next_last) = sorted(
            season.split("/") for season in (self.season, other.season)
        )
        return next_first < last or (next_first == last and (first == last or last == next_last))

    @property
    def days_touched(self) -> str | None:
        """The season, with the day after it if the last transmission runs on into that."""
        last = list(self.stretches())[-1]
        if not (self.season and last.dates):
            return None
        day = datetime.date.fromordinal(last.dates[1])
        if day.weekday() not in last.weekdays:
            return self.season
        return f"{self.season.partition('/')[0]}/{day}"

    def is_over(self, today: datetime.date) -> bool:
        return all(s.dates and s.dates[1] < today.toordinal() for s in self.stretches())

    def covers(self, other: "Schedule") -> bool:
        """Whether it is on the air whenever the other is."""
        return not any(self) or all(
            any(own.holds(part) for own in self.stretches()) for part in other.stretches()
        )

    def stretches(self) -> Iterator[_Stretch]:
        start, stop = (
            int(t[:2]) * 60 + int(t[2:]) for t in (self.hours_utc or "0000-2400").split("-")
        )
        days = [WEEKDAYS.index(day) for day in self.days.split()] if self.days else range(7)
        dates = [
            datetime.date.fromisoformat(d).toordinal() for d in (self.season or "").split("/") if d
        ]
        for later, span in enumerate(
            [(start, stop)] if start < stop else [(start, _DAY_MIN), (0, stop)]
        ):
            shifted = (dates[0] + later, dates[1] + later) if dates else None
            yield _Stretch(*span, frozenset((day + later) % 7 for day in days), shifted)


def spanned(season: str | None, seasons: Iterable[str | None]) -> bool:
    """Whether each day of the season lies in one of the seasons. None is all time."""

    def days(of: str | None) -> tuple[float, float]:
        return next(Schedule(season=of).stretches()).dates or (0, math.inf)

    reached, last = days(season)
    for first, end in sorted(map(days, seasons)):
        if first <= reached:
            if end >= last:
                return True
            reached = max(reached, end + 1)
    return False


@lru_cache(maxsize=4096)
def shared_spans(*schedules: Schedule) -> tuple[Span, ...]:
    """When all are on the air: months, each with a first and last minute within one hour."""
    spans: set[Span] = set()
    for parts in product(*(schedule.stretches() for schedule in schedules)):
        start, stop = max(p.start_min for p in parts), min(p.stop_min for p in parts)
        if start >= stop:
            continue
        firsts, lasts = zip(*([p.dates for p in parts if p.dates] or [_ANY_YEAR]), strict=True)
        dates = map(
            datetime.date.fromordinal, range(max(firsts), min(*lasts, max(firsts) + 400) + 1)
        )
        weekdays = frozenset.intersection(*(p.weekdays for p in parts))
        months = {date.month for date in dates if date.weekday() in weekdays}
        minutes = sorted({start, stop, *range(start + -start % 60, stop, 60)})
        spans.update(Span(month, *span) for month in months for span in pairwise(minutes))
    return tuple(sorted(spans))
