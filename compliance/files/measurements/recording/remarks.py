"""What a logger's file says beside its samples: in remarks, and in columns that are not read."""

import re
from collections.abc import Collection, Iterator

from compliance.errors import InputError
from compliance.files.measurements.recording.head import Head, figure_in, names
from compliance.files.measurements.recording.times import ZONE, ZONE_NAMES
from compliance.files.measurements.recording.units import Unit, names_unit, unit_in
from compliance.files.tables.read import as_text
from compliance.files.values.vocabulary import meaning_of, tokens
from compliance.model.wording import some
from compliance.notes import Mend, Note

_ABOUT_ZONES = {"all", "times", "timestamps", "dates", "and", "are", "is", "in", "zone", "tz"}
_ABOUT_ZONES |= {"timezone", "zeiten", "zeitzone", "alle"}
_MOST_STATES = 5


def noted_tuning(line: str) -> float | None:
    """The figure of a remark such as "Frequency: 999 kHz"."""
    found = re.fullmatch(r"(\D+?)[\s:=]+(\d[\d.,' ]*[kM]?Hz)", line.strip())
    named = found and names(found[1], "tuning") and not names(found[1], "offset")
    if found and named and (figure := figure_in(found[2])):
        return figure.value("point")
    return None


def noted_unit(line: str) -> Unit | None:
    """That of a remark such as "Unit: mV/m". "Peak level: 40 dBm" is about something else."""
    if not (names(line, "unit") or names(line, "level")) or names(line, "other_level"):
        return None
    text = re.split(r"[:=]|\bin\b", line)[-1]
    return unit_in(text) if len(tokens(text)) < 4 and not re.match(r"\W*\d", text) else None


def zones_in(text: str) -> list[str]:
    """The time zones that a text names in capitals."""
    words = re.findall(r"\b[A-Z]+(?:[-+]\d[\d:]*)?\b", re.sub(r" (?=[-+]\d)|_", _closed_up, text))
    zones = (word for word in words if word != "Z" and re.fullmatch(ZONE, word))
    return [ZONE_NAMES.get(zone) or re.sub(r"^UT\b", "UTC", zone) for zone in zones]


def _closed_up(found: re.Match[str]) -> str:
    return " " if found[0] == "_" else ""


def noted_zone(line: str) -> str | None:
    """That of a remark such as "Times are UTC", if every word of it is understood."""
    rest = tokens(re.sub(rf"\b(?:{ZONE})\b", " ", re.sub(r" (?=[-+]\d)", "", line)))
    plain = all(word in _ABOUT_ZONES or meaning_of(word, "time") for word in rest)
    return zones[0] if plain and len(zones := zones_in(line)) == 1 else None


def unread_zones(head: Head) -> Iterator[Note]:
    """Notes on the remarks that name a zone in words that are not understood."""
    for line in (" ".join(row).strip() for row in head.above if row not in head.heading_rows):
        if zones_in(line) and not noted_zone(line):
            text = f'The remark "{line[:80]}" names a time zone, and is not read.'
            yield Note("remark-unread", text, mend=Mend("name-timezone"))


def unread_columns(head: Head, level: int, read: Collection[int | None]) -> Iterator[Note]:
    """Notes on the columns that may tell a sample's status, unit or time of day."""
    for n, cells in enumerate(head.columns):
        if n == level or n in read or not cells:
            continue
        states = list(dict.fromkeys(map(as_text, cells)))
        worded = head.kinds[n] == "text"
        half_day = states[0].upper() == "AM" and not head.kinds[n - 1].endswith("number")
        if head.named(n, "status") or (worded and 1 < len(states) <= _MOST_STATES):
            _refuse_failed_readings(head, level, n)
        elif not head.named(n, "unit") and not (
            worded and (head.named(n, "time") or all(map(names_unit, states)) or half_day)
        ):
            continue
        text = (
            f'"{head.headings[n]}" is not read. It holds {some(states)}, and every row counts '
            "whatever it says."
        )
        yield Note("column-unread", text)


def _refuse_failed_readings(head: Head, level: int, status: int) -> None:
    """A status that has only zeros, among other levels, marks rows with no reading."""
    zero_only: dict[str, bool] = {}
    for row in head.rows:
        if found := figure_in(row[level]):
            state = as_text(row[status])
            zero_only[state] = zero_only.get(state, True) and found.value("point") == 0
    if any(zero_only.values()) and not all(zero_only.values()):
        state = next(state for state, zero in zero_only.items() if zero)
        raise InputError(
            f'{head.place}: the level is 0 wherever "{head.headings[status]}" is "{state[:40]}", '
            "so these may be no readings. Empty those levels or, if they are true, remove that "
            "column."
        )
