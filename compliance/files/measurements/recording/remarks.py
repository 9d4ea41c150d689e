"""What a logger's file says beside its samples: in remarks, and in columns that are not read."""

import re
from collections.abc import Collection, Iterable, Iterator

from compliance.errors import InputError
from compliance.files.measurements.recording.head import Head, figure_in, names
from compliance.files.measurements.recording.times import ZONE, ZONE_NAMES
from compliance.files.measurements.recording.units import Unit, names_unit, other_words, unit_in
from compliance.files.remarks import unread_remarks
from compliance.files.tables.read import as_text
from compliance.files.values.vocabulary import meaning_of, tokens
from compliance.model.wording import some
from compliance.notes import Mend, Note

_ABOUT_ZONES = {"all", "times", "timestamps", "dates", "and", "are", "is", "in", "zone", "tz"}
_ABOUT_ZONES |= {"timezone", "zeiten", "zeitzone", "alle"}
_MOST_STATES = 5
# What makes a remark or a column major. Those without it are named too.
_CORRECTION = re.compile(
    r"\d ?dB|\bdB\b|\b[x×] ?\d|[×*÷] ?10|\d ?[x×](?![a-z\d])|\b(?:att|pad)\b"
    r"|att?[eé]nu|dämpf|preamp|range|gain|offset|s[ck]al|fa[ck]?t(?:o|eu)r|[ck]alib|[ck]orre[ckg]",
    re.IGNORECASE,
)
_OTHER_ZONE = re.compile(r"\b[A-Z]{1,2}[SD]T\b|(?i:zone)")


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


def is_weighty(line: str) -> bool:
    """Whether a remark seems to correct the levels or the times."""
    return bool(_CORRECTION.search(line) or _OTHER_ZONE.search(line) or zones_in(line))


def quote_remarks(above: list[str], among: list[str], unit: Unit, zone: str | None) -> list[Note]:
    """Every remark is quoted, unless all that it says is the frequency, or the unit or zone in use.

    A new one among the samples is major, as it may tell of a change.
    """

    def is_read(line: str) -> bool:
        if not (noted_tuning(line) or noted_unit(line) == unit):
            return bool(zone) and noted_zone(line) == zone
        return len(tokens(line)) < 6 and not _CORRECTION.search(line.removesuffix("dB"))

    def is_major(line: str) -> bool:
        return is_weighty(line) or tuple(tokens(line)) not in at_top or bool(noted_unit(line))

    at_top = {tuple(tokens(line)) for line in above}
    unread = [line for line in (*above, *among) if not is_read(line)]
    outcome = "Levels and times count as they are written."
    advice = " If they need a correction, work it in."
    return [
        *unread_remarks(filter(is_major, unread), outcome + advice),
        *unread_remarks((line for line in unread if not is_major(line)), outcome, "minor"),
    ]


def unread_zones(headings: Iterable[str]) -> Iterator[Note]:
    """Notes on what may be a zone in the headings of times, such as EST or "(Eastern)"."""
    for heading in headings:
        for word in re.findall(r"[^\W\d_]+", heading):
            known = re.fullmatch(r"(?i)(?:(.)\1+)+|[AP]M|ISO|lo[ck]ale?|serial|excel", word)
            bracketed = len(word) > 3 and re.search(rf"[(\[][^)\]]*{word}", heading)
            if (bracketed or (word.isupper() and 1 < len(word) < 5)) and not (
                known or meaning_of(word, "time", "date", "hour")
            ):
                text = f'"{word}" in "{heading}" may name a time zone, and is not read.'
                yield Note("remark-unread", text, mend=Mend("name-timezone"))


def unread_heading(heading: str) -> list[Note]:
    """A note if the level's heading seems to hold a correction beside its unit."""
    rest = " ".join(other_words(heading))
    text = f'Of "{heading}", only the unit is read. If the levels need a correction, work it in.'
    return [Note("remark-unread", text)] if _CORRECTION.search(rest) else []


def unread_columns(head: Head, level: int, read: Collection[int | None]) -> Iterator[Note]:
    """Names each. Those that may tell a sample's status, unit, time or correction are major."""
    others = []
    for n, heading in enumerate(head.headings):
        if n == level or n in read:
            continue
        states = list(dict.fromkeys(map(as_text, head.columns[n])))
        worded = head.kinds[n] == "text"
        if head.named(n, "status") or (worded and 1 < len(states) <= _MOST_STATES):
            _refuse_failed_readings(head, level, n)
            weighty = True
        elif worded:
            half_day = states[0].upper() == "AM" and not head.kinds[n - 1].endswith("number")
            sparse = len(head.columns[n]) < len(head.rows)
            weighty = half_day or sparse or head.named(n, "time") or all(map(names_unit, states))
        else:
            weighty = False
        corrects = any(map(_CORRECTION.search, (heading, *states[:_MOST_STATES])))
        if states and (
            weighty or head.named(n, "unit") or (corrects and not head.named(n, "other_level"))
        ):
            text = f'"{heading}" is not read. It holds {some(states)}, and every row counts '
            yield Note("column-unread", text + "whatever it says.")
        elif corrects and not states:
            yield from unread_remarks([heading], "The levels count as they are written.")
        elif states or heading != f"#{n + 1}":
            others.append(f'"{heading}"')
    if others:
        yield Note("column-unread", f"Not read, and so of no effect: {some(others, 20)}.", "minor")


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
