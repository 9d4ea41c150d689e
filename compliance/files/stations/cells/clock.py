"""Reads hours of the clock and their time zones."""

import re
from typing import NamedTuple

from compliance.files.values.vocabulary import meaning_of

DAY_MIN = 1440
OTHER_ZONE = "local"
"""A zone that is given by name, and so may or may not keep summer time."""

_OFFSET = re.compile(
    r"(?<![a-z])(?:utc|gmt|ut) ?([-+−–]) ?(1[0-4]|0?\d)(?::?([0-5]\d))? ?h?(?!\.?\d)", re.IGNORECASE
)
_TIME = r"(\d\d?)(?:[:.h]?(\d\d)(?::00)?)? ?(?:([ap])\.? ?m\b\.?|horas|hrs|hs|h|uhr)?"
_SPAN = re.compile(
    rf"(?:(?:from|von|de|das) )?{_TIME} ?(?:[-–—−]|to|bis|[àa]s?) ?{_TIME}(?!\d)", re.IGNORECASE
)
_BETWEEN = re.compile(r"(?:[\s,;/&+]|and|und|et|e|y)*", re.IGNORECASE)


class Span(NamedTuple):
    start_min: int
    """After midnight; negative or past 1440 where a change of zone moves it to another day."""
    length_min: int

    @property
    def hours_utc(self) -> str | None:
        """As a station has them: None for the whole day."""
        if self.length_min >= DAY_MIN:
            return None
        start = self.start_min % DAY_MIN
        stop = (start + self.length_min) % DAY_MIN or DAY_MIN
        return "-".join(f"{minute // 60:02}{minute % 60:02}" for minute in (start, stop))


WHOLE_DAY = Span(0, DAY_MIN)


def split_zone(text: str) -> tuple[str | None, str]:
    """The zone that a text names, as "gmt", "utc+1", "utc-3:30" or `OTHER_ZONE`, and the rest."""
    zone = None
    if match := _OFFSET.search(text):
        minutes = f":{match[3]}" if int(match[3] or 0) else ""
        zone = f"utc{'+' if match[1] == '+' else '-'}{int(match[2])}{minutes}"
        text = _OFFSET.sub(" ", text)
    named = {word: meaning_of(word, "utc", "other_zone") for word in re.findall(r"[^\W\d_]+", text)}
    rest = re.sub(r"[^\W\d_]+", lambda word: " " if named[word[0]] else word[0], text)
    if not zone and any(named.values()):
        zone = OTHER_ZONE if "other_zone" in named.values() else "gmt"
    return zone, " ".join(re.sub(r"[(\[]\s*[)\]]", "", rest).split())


def offset_min(zone: str | None) -> int:
    """How far the zone's clocks are ahead of UTC."""
    if not (match := _OFFSET.fullmatch(zone or "")):
        return 0
    return (int(match[2]) * 60 + int(match[3] or 0)) * (1 if match[1] == "+" else -1)


def is_hours(text: str) -> bool:
    """Whether it is written as spans of the clock, possible ones or not."""
    rest = split_zone(text)[1]
    return bool(_SPAN.match(rest) and _BETWEEN.fullmatch(_SPAN.sub("", rest)))


def spans_in(text: str) -> list[Span]:
    """In the text's own zone. A span that ends when it starts takes the whole day."""
    spans = []
    for match in _SPAN.finditer(split_zone(text)[1]):
        start, stop = _minute(*match.group(1, 2, 3)), _minute(*match.group(4, 5, 6))
        is_unpadded = len(match[4]) == 1 and not match[1].startswith("0") and not match[6]
        if bool(match[3]) != bool(match[6]) or (is_unpadded and 60 <= stop <= start < 13 * 60):
            raise ValueError(
                f"{match[0].strip()} may mean a time in the morning or in the afternoon. Write "
                "four digits for each time, as in 0600-1800."
            )
        spans.append(Span(start % DAY_MIN, (stop - start) % DAY_MIN or DAY_MIN))
    return spans


def _minute(hours: str, minutes: str | None, half: str | None) -> int:
    """`half` is the a of a.m. or the p of p.m. 12 a.m. is midnight."""
    hour = int(hours) % 12 + 12 * (half in "pP") if half else int(hours)
    minute = hour * 60 + int(minutes or 0)
    if int(minutes or 0) > 59 or minute > DAY_MIN or (half and int(hours) > 12):
        raise ValueError(
            f"{hours}:{minutes or '00'}{f' {half}.m.' if half else ''} is no time of day. Write "
            "start and stop as in 0600-1800."
        )
    return minute
