"""Warns of columns that are not read, but look as if they matter."""

import re
from collections.abc import Callable, Iterator, Sequence

from compliance.errors import InputError
from compliance.files.stations.cells.clock import is_hours, split_zone
from compliance.files.stations.cells.signals import may_be_drm, names_drm
from compliance.files.stations.cells.weekdays import languages_of
from compliance.files.stations.cells.words import is_blank
from compliance.files.stations.columns.headings import AXES, interpret, names_omnidirectional
from compliance.files.stations.columns.layout import Column, Layout, Row
from compliance.files.stations.columns.radiated import split_reference
from compliance.files.stations.columns.unread import names_antenna, quote_unread
from compliance.files.stations.status import mentions
from compliance.files.tables.cells import count_figures
from compliance.files.tables.read import as_text
from compliance.files.values.units import UNITS, unit_key
from compliance.files.values.vocabulary import meaning_of, tokens
from compliance.model.wording import counted, some
from compliance.notes import Mend, Note

_TIME_OF_DAY = re.compile(r"(?:[01]?\d|2[0-4])[:.h]?[0-5]\d(?::00)?")
_HOUR = re.compile(r"(?:[01]?\d|2[0-4])(?:[:.h]?[0-5]\d)?")


def about_ignored(layout: Layout, rows: Sequence[Row]) -> Iterator[Note]:
    """What each column may hold or, where nothing tells, what it does hold."""
    unexplained = []
    for column in (column for column in layout.columns if not column.meaning):
        notes = [
            *_about_radiation(layout, column, rows),
            *_about_signals(layout, column, rows),
            *_about_airtime(layout, column, rows),
            *_about_limits(column, rows),
            *(() if column.note else _about_figures(layout, column, rows)),
        ]
        yield from notes
        if not (notes or column.note or column.warnings):
            unexplained.append(column)
    yield from quote_unread(unexplained, rows)
    yield from _about_shifted_cells(layout, rows)


def _about_radiation(layout: Layout, column: Column, rows: Sequence[Row]) -> Iterator[Note]:
    """Columns that may say where the power goes, or how much of it."""
    texts = column.filled(rows)
    answers = any(meaning_of(text, "yes", "no") for text in texts)
    on_antenna = names_antenna(column.heading) and (answers or count_figures([*texts]) < len(texts))
    on_pattern = names_omnidirectional(column.heading) or mentions(column.heading, "beamed")
    if (on_antenna and not layout.all_of("antenna", "directivity")) or (
        on_pattern and answers and not layout.all_of("directivity")
    ):
        yield _unread(
            column,
            ". It may say which antennas are directional.",
            Mend("confirm-column", f"directivity={column.label}"),
        )
    sense = split_reference(column.heading)[0]
    if sense and texts and not layout.all_of("emrp", "cmf"):
        yield _unread(
            column,
            ", so the radiation follows from the power alone. It may give the radiated power.",
            Mend("name-power", f"{sense}_kw={column.label}"),
        )


def _about_signals(layout: Layout, column: Column, rows: Sequence[Row]) -> Iterator[Note]:
    """Columns that may say which stations send DRM, or serve by sky wave."""
    texts = {text for text in column.filled(rows) if not meaning_of(text, "no")}
    if not layout.all_of("modulation") and any(map(may_be_drm, texts)):
        yield _unread(
            column,
            ", so every station counts as AM. It may say which send DRM.",
            Mend("confirm-column", f"modulation={column.label}"),
        )
    elif texts and names_drm(column.heading):
        yield _unread(
            column, '. If it says which stations send DRM, write that under "Modulation".'
        )
    on_sky_wave = mentions(column.heading, "sky_wave") or any(
        meaning_of(text, "sky_wave") for text in texts
    )
    if texts and on_sky_wave and not layout.all_of("sky_wave_service"):
        yield _unread(
            column,
            ", so no station has a sky-wave service. It may say which have one.",
            Mend("confirm-column", f"sky_wave_service={column.label}"),
        )


def _about_figures(layout: Layout, column: Column, rows: Sequence[Row]) -> Iterator[Note]:
    """Columns that may say what the figures of another are, or hold more of them."""
    texts = [text for text in column.filled(rows) if not is_blank(text)]
    words = tokens(column.heading)
    left = layout.columns[column.index - 1] if column.index else column
    if any(sense and not tokens(rest) for sense, rest in map(split_reference, texts)):
        yield _unread(
            column,
            ". It may say which powers are radiated ones. Put those in a column of their own, "
            'such as "ERP (kW)".',
        )
    elif (not words or mentions(column.heading, "unit")) and any(map(unit_key, texts)):
        yield _unread(
            column, '. It may give a unit. If so, head it with the quantity, as in "Power unit".'
        )
    elif not count_figures(texts):
        return
    elif any((found := interpret(word)) and found.field == "frequency" for word in words):
        yield _unread(column, ". If it gives further frequencies, give each a row of its own.")
    elif not column.heading and left.heading and left.kind in UNITS:
        yield _unread(
            column, f', as it has no heading. Its figures may belong to "{left.label}". Head it.'
        )


def _about_shifted_cells(layout: Layout, rows: Sequence[Row]) -> Iterator[Note]:
    """A decimal comma between commas splits a figure, and pushes another into a column of words."""
    last = layout.columns[-1]
    if layout.table.separator != "," or last.meaning or last.note:
        return
    texts = [text for text in map(as_text, last.cells(rows)) if text]
    if not mentions(last.heading, "remarks", "status") and count_figures(texts) >= len(texts) / 2:
        return
    starts = [column.index for column in layout.all_of(*UNITS, *AXES)]
    if numbers := [
        str(number)
        for (number, row), cell in zip(rows, last.cells(rows), strict=True)
        if re.fullmatch(r"-?[\d.]+", as_text(cell))
        and any(re.fullmatch(r"-?\d+,\d+", ",".join(map(as_text, row[n : n + 2]))) for n in starts)
    ]:
        yield Note(
            "cells-shifted",
            f'"{last.label}" holds a bare figure in {counted(len(numbers), "row")}: '
            f"{some(numbers, 10)}. A decimal comma may have split a cell and shifted the rest. "
            "If so, write it with a point.",
        )


def _about_limits(column: Column, rows: Sequence[Row]) -> Iterator[Note]:
    """Columns that may give a station less power, or less of the year, than is read."""
    texts = {text for text in column.filled(rows) if not is_blank(text)}
    said = mentions(column.heading, "dates", "night_figure") if texts else set()
    words = tokens(column.heading)
    if "dates" in said:
        yield _unread(
            column,
            ", so every station counts all year, and whatever its dates. Take out those that are "
            "no longer, or not yet, assigned.",
        )
    elif "night_figure" in said or (texts and any(word.startswith("nacht") for word in words)):
        yield _unread(
            column,
            ", so it changes nothing at night. It may give the power then.",
            Mend("name-power", f"night_power_kw={column.label}"),
        )
    elif (
        any(text[0].isdigit() for text in texts)
        and not split_reference(column.heading)[0]
        and any((found := interpret(word)) and found.field == "power" for word in words)
    ):
        yield _unread(
            column,
            ". It may give the power that counts.",
            Mend("name-power", f"power_kw={column.label}"),
        )


def _about_airtime(layout: Layout, column: Column, rows: Sequence[Row]) -> Iterator[Note]:
    """Unread, such a column would have a day station count at night."""
    texts = column.filled(rows)
    if not texts:
        return
    named = max(languages_of(t for t in texts if len(t) > 2).values(), default=0)
    headed = interpret(column.heading)
    in_words = headed and headed.field == "weekdays" and count_figures(list(texts)) < len(texts)
    is_week = "1234567" in texts or named > len(texts) / 2 or in_words
    if is_week and not layout.all_of("weekdays", "days"):
        yield _unread(
            column,
            ", so every station counts on all days. It may give the days of operation.",
            Mend("confirm-column", f"weekdays={column.label}"),
        )
    if any(hours.filled(rows) for hours in layout.all_of("hours", "hours_utc")):
        return

    def mostly(fits: Callable[[str], object]) -> bool:
        return sum(bool(fits(text)) for text in texts) >= len(texts) / 2

    zone = split_zone(column.heading)[0]
    if mostly(is_hours) and (zone or mostly(_TIME_OF_DAY.match)):
        if zone or any(map(_is_hours_heading, tokens(column.heading))):
            raise InputError(
                f'{layout.table.place}: "{column.label}" may hold the hours of operation.',
                Mend("confirm-column", f"hours={column.label}"),
                Mend("ignore-column", column.label),
            )
        advice, field = "It may give the hours of operation.", "hours"
    elif (mostly(_TIME_OF_DAY.fullmatch) and (zone or mostly(lambda text: ":" in text))) or (
        mentions(column.heading, "start_or_stop") and mostly(_HOUR.fullmatch)
    ):
        advice = 'If it gives a start or a stop, join the two in a column "Hours": 0600-1800.'
        field = None
    elif not layout.all_of("period") and mostly(_names_a_period):
        advice, field = "It may say when they are on the air.", "period"
    else:
        return
    mend = Mend("confirm-column", f"{field}={column.label}") if field else None
    yield _unread(column, f", so it limits no station's time on the air. {advice}", mend)


def _unread(column: Column, sequel: str, mend: Mend | None = None) -> Note:
    return Note("column-unread", f'"{column.label}" is not read{sequel}', mend=mend)


def _is_hours_heading(text: str) -> bool:
    meaning = interpret(text)
    return bool(meaning and meaning.field == "hours")


def _names_a_period(text: str) -> bool:
    return len(text) > 2 and bool(meaning_of(text, "day", "night"))
